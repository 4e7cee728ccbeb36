"""The model file and the foreign formats.

`opening.read_model` and `exporting.write_model` are the ways in and out, and `registry` lists the formats, each of
which has a folder. A reader only fills a draft (`importing`), which `merge` makes into a checked model. `table_io`
knows cells and rows, and also serves the window and the report.
"""
