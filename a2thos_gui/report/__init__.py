"""Results as sentences, tables, pictures and JSON, for the window, the command line and the report alike.

`saving.save_report` makes the report: `study` runs the engines, `contents` makes an `outline` of the study for the
HTML and PDF writers, and `spreadsheets` makes its tables. The other modules each word or tabulate one kind of result.
"""
