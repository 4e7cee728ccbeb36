"""A model in spreadsheets: finding the tables on a sheet, a reader for each kind of table, and the export."""
