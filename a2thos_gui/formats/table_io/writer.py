"""Writing tables as XLSX, CSV or TSV. Text stays text: no spreadsheet will run a name such as =1+1."""

import csv
import io
import math
import re
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from a2thos_gui.errors import InputError
from a2thos_gui.formats.files import write_atomically
from a2thos_gui.model.edits.references import fresh_name
from a2thos_gui.text.escaping import guard_formula, xml_safe
from a2thos_gui.text.numbers import format_number

Cell = str | int | float | Decimal | Fraction | None
"""A `Fraction` is a figure: it is shown in percent, and rounded down where it has more than `FIGURE_DECIMALS`."""

FIGURE_DECIMALS = 14
LONGEST_TEXT = 32_767


class OutputTable(NamedTuple):
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]


def write_tables(path: Path, tables: Sequence[OutputTable]) -> None:
    """Save in one step, in the format that the extension names."""
    write_atomically(path, tables_bytes(tables, path.suffix.lower()))


def tables_bytes(tables: Sequence[OutputTable], suffix: str) -> bytes:
    """A file's content: XLSX or TSV if the suffix says so, and else CSV."""
    if suffix == ".xlsx":
        return xlsx_bytes(tables)
    # Without the byte-order mark, Excel takes UTF-8 for the local code page.
    return delimited_text(tables, "\t" if suffix == ".tsv" else ",").encode("utf-8-sig")


def delimited_text(tables: Sequence[OutputTable], separator: str = ",") -> str:
    """The tables below each other; each after the first has an empty row and its title above it."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator)
    for position, table in enumerate(tables):
        if position:
            writer.writerows([[], [_cell_text(table.title)]])
        writer.writerows([_cell_text(cell) for cell in row] for row in (table.header, *table.rows) if row)
    return text.getvalue()


def xlsx_bytes(tables: Sequence[OutputTable]) -> bytes:
    """A workbook with a sheet for each table. Text beyond a cell's `LONGEST_TEXT` is cut, ending in an ellipsis."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def cell_of(sheet: Any, value: Cell) -> Any:
        if value == "":
            return None
        if isinstance(value, Fraction):
            percent = _percent(value)
            cell = WriteOnlyCell(sheet, float(percent.scaleb(-2)))
            # Every decimal is shown, so that the spreadsheet never rounds a guarantee up.
            cell.number_format = f"0.{'0' * -int(percent.as_tuple().exponent)}".rstrip(".") + "%"
        elif isinstance(value, str) or (isinstance(value, Decimal) and Decimal(f"{value:.15g}") != value):
            # A workbook writes a control character as _x0007_, so a text that looks like that needs escaping itself.
            text = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", str(value))
            text = xml_safe(text, lambda match: f"_x{ord(match[0]):04X}_" if match[0] < " " else "\ufffd")
            cell = WriteOnlyCell(sheet, text if len(text) <= LONGEST_TEXT else text[: LONGEST_TEXT - 1] + "…")
            cell.data_type = "s"
            if guard_formula(text) != text:
                cell.quotePrefix = True  # It stays text when the cell is edited, too.
        else:
            return value
        return cell

    if long := next((table for table in tables if len(table.rows) >= 2**20), None):
        raise InputError(f'the table "{long.title}" has more rows than a workbook holds; save it as CSV')
    book, bold = Workbook(write_only=True), Font(bold=True)
    titles: set[str] = set()
    for table in tables:
        title = re.sub(r"[\[\]:*?/\\\x00-\x1f]", " ", table.title)[:27].strip("' ") or "Table"
        title = fresh_name(title, titles)
        titles.add(title)
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        for column, heading in enumerate(table.header):
            texts = [heading, *(_cell_text(row[column]) for row in table.rows[:200] if column < len(row))]
            sheet.column_dimensions[get_column_letter(column + 1)].width = min(60, max(map(len, texts)) + 3)
        headings = [cell_of(sheet, heading) for heading in table.header]
        for heading_cell in headings:
            heading_cell.font = bold
        sheet.append(headings)
        for row in table.rows:
            sheet.append([cell_of(sheet, value) for value in row])
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def _percent(figure: Fraction) -> Decimal:
    digits = Decimal(math.floor(figure * 10**FIGURE_DECIMALS)).scaleb(2 - FIGURE_DECIMALS)
    return Decimal(f"{digits.normalize():f}")


def _cell_text(cell: Cell) -> str:
    if isinstance(cell, str):
        # Control characters may stay, apart from the zero, which would mark the file as binary.
        return guard_formula(xml_safe(cell, lambda match: match[0] if "\0" < match[0] < " " else "\ufffd"))
    if isinstance(cell, Fraction):
        return f"{_percent(cell):f}%"
    if isinstance(cell, Decimal):
        return format_number(cell)
    return "" if cell is None else str(cell)
