"""A replay as sentences, tables, JSON and a section of the report."""
