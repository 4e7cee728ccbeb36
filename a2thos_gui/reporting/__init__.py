"""Results as sentences, tables, pictures and JSON, for the window, the command line and the report alike.

`saving.save_report` makes the report: `data` runs the engines, `sections` makes a `document` of the results for the
HTML and PDF writers, and `spreadsheets` makes its tables. The other modules each word or tabulate one kind of result.
"""
