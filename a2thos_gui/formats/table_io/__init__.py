"""Tables of any kind: cells as people type them, rows from text and workbooks, typed and pasted tables, and writing."""
