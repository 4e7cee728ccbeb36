"""Workbooks of Excel 97 to 2003, through xlrd. It gives a formula's saved result, but not that it is a formula's."""

import io
from datetime import timedelta
from itertools import pairwise
from typing import Any

import xlrd

from a2thos_gui.errors import InputError
from a2thos_gui.formats.table_io.number_formats import shown_value
from a2thos_gui.formats.table_io.sheet_builder import INDENT, SheetBuilder


def read_xls(data: bytes, builder: SheetBuilder) -> None:
    try:
        book = xlrd.open_workbook(
            file_contents=data, logfile=io.StringIO(), formatting_info=True, on_demand=True, ragged_rows=True
        )
    except xlrd.XLRDError as error:
        cause = "this Office file is password-protected, or is no workbook; save it as XLSX or CSV, with no password"
        raise InputError(cause) from error
    zeros = False
    for index in range(book.nsheets):
        sheet = book.sheet_by_index(index)
        if sheet.visibility:
            builder.skip_hidden_sheet(sheet.name)
        else:
            zeros |= _read_sheet(book, sheet, builder)
        book.unload_sheet(index)
    if zeros:
        builder.warn("in an .xls file, a formula that was never calculated cannot be told from 0; check the zeros")


def _read_sheet(book: Any, sheet: Any, builder: SheetBuilder) -> bool:
    """Returns whether any cell shows 0."""
    looks, zeros = builder.looks, False
    looks.hidden_columns.update(column for column, it in sheet.colinfo_map.items() if it.hidden or not it.width)
    for row, info in sheet.rowinfo_map.items():
        looks.note_row(row + 1, hidden=bool(info.hidden), outline=info.outline_level)
    looks.comments |= {(row + 1, column): note.text for (row, column), note in sheet.cell_note_map.items()}
    for row in range(sheet.nrows):
        texts, indents = [], {}
        for column, cell in enumerate(sheet.row(row)):
            if cell.value == "":
                texts.append("")
                continue
            style = book.xf_list[cell.xf_index]
            number_format = book.format_map.get(style.format_key)
            text = _text(cell, (number_format and number_format.format_str) or "", book.datemode)
            texts.append(text)
            zeros |= text == "0"
            runs = [(0, style.font_index), *sheet.rich_text_runlist_map.get((row, column), ()), (len(text), None)]
            kept = "".join(
                text[at:end] for (at, font), (end, _) in pairwise(runs) if not book.font_list[font].struck_out
            )
            if kept != text:
                looks.struck[row + 1, column] = kept.strip()
            if style.alignment.indent_level:
                indents[column] = style.alignment.indent_level * INDENT
        builder.add_row(row + 1, texts, indents)
    builder.end_sheet(
        sheet.name, [(left + 1, top + 1, right, bottom) for top, bottom, left, right in sheet.merged_cells]
    )
    return zeros


def _text(cell: Any, number_format: str, date_mode: int) -> str:
    if cell.ctype == xlrd.XL_CELL_TEXT:
        return str(cell.value)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return str(bool(cell.value))
    if cell.ctype == xlrd.XL_CELL_DATE:
        is_length = cell.value < 1 or any(it in number_format.lower() for it in ("[h", "[m", "[s"))
        return shown_value(timedelta(cell.value) if is_length else xlrd.xldate_as_datetime(cell.value, date_mode))
    return shown_value(cell.value, number_format)
