"""Spreadsheets: cells as people type them, rows from text and workbooks, and the tables that make a model."""
