"""The model file and the foreign formats.

`opening.read_model` and `exporting.write_model` are the ways in and out. Each format has a package of its own:
`model_file`, `spreadsheets`, `open_psa`, `dot`, `drawio` and `manifests`. A reader only fills a draft, which
`importing` makes into a checked model. `tables` knows cells and rows, and also serves the window and the report.
"""
