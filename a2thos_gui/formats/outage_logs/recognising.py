"""Telling an outage log from a file to import, by its first lines."""

import re
import zipfile
from contextlib import suppress
from itertools import islice
from pathlib import Path

from a2thos_gui.errors import InputError
from a2thos_gui.formats.outage_logs.headings import MOST_ROWS_ABOVE, guess_meanings, heading_row
from a2thos_gui.formats.outage_logs.options import DURATION, END, START, STATE
from a2thos_gui.formats.table_io.reader import read_sheets
from a2thos_gui.formats.table_io.rows import Row, each_row
from a2thos_gui.runtime.control import Cancelled, Control

TEXT_SUFFIXES = ("csv", "tsv", "txt", "log", "json")
WORKBOOK_SUFFIXES = ("xlsx", "xlsm", "ods", "xls")
_HEAD_BYTES = 1 << 16
_SECONDS = 0.5
_OF_A_MODEL = re.compile(r"depends.on|dependencies|needs|availability\W*|price|child", re.IGNORECASE)
"""A list of contracts has starts and ends too."""


def is_outage_log(path: Path) -> bool:
    """Quick enough for the GUI thread. A log that is not recognised can still be opened from the menu."""
    suffix = path.suffix.lower().removeprefix(".")
    try:
        if suffix in WORKBOOK_SUFFIXES:
            return any(_is_log(rows) for rows in _first_rows(path))
        if suffix not in TEXT_SUFFIXES:
            return False
        with path.open("rb") as file:
            head = file.read(_HEAD_BYTES).replace(b"\0", b"").decode(errors="ignore").lstrip("\ufeff \r\n\t")
        if head.startswith(("{", "[")):
            return bool(re.search(r'"(?:incidents|incident_updates)"\s*:\s*\[', head))
        return _is_log(_rows_of(head))
    except (InputError, OSError, Cancelled):
        return False


def _rows_of(head: str) -> list[Row]:
    rows: list[Row] = []
    with suppress(InputError):  # The head may end inside a quoted cell.
        rows.extend(islice(each_row(head), 2 * MOST_ROWS_ABOVE))
    return rows


def _first_rows(path: Path) -> list[list[Row]]:
    try:
        return [it.rows[: 2 * MOST_ROWS_ABOVE] for it in read_sheets(path, control=Control().limited(_SECONDS))]
    except Cancelled:
        if not zipfile.is_zipfile(path) or path.suffix.lower() == ".ods":
            raise
    return [_head_of_large_workbook(path)]


def _head_of_large_workbook(path: Path) -> list[Row]:
    from openpyxl import load_workbook

    try:
        with path.open("rb") as file:
            values = load_workbook(file, read_only=True, data_only=True).worksheets[0].iter_rows(values_only=True)
            lines = [["" if it is None else str(it) for it in line] for line in islice(values, 2 * MOST_ROWS_ABOVE)]
    except Exception:  # The importer then says what is wrong with the file.
        return []
    return [Row(number, cells) for number, cells in enumerate(lines, 1) if any(cells)]


def _is_log(rows: list[Row]) -> bool:
    if (top := heading_row(rows)) is None:
        return False
    below = [row for row in rows if row.number > top.number]
    meanings = guess_meanings(top.cells, below, frozenset())
    roles = {it.role for it in meanings}
    if START not in roles or not roles & {END, DURATION, STATE}:
        return False
    starts = [row.cell(at) for at, it in enumerate(meanings) if it.role == START for row in below]
    timed = any(":" in text or (text.isdecimal() and len(text) > 8) for text in starts)
    names = [it for it in top.cells if _OF_A_MODEL.fullmatch(it)]
    return not names and (timed or DURATION in roles)
