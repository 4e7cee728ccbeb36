"""Rows of cells from CSV or TSV text, pasted or in a file."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from a2thos_gui.errors import InputError
from a2thos_gui.formats.files import MAX_BYTES
from a2thos_gui.runtime.control import Control
from a2thos_gui.text.escaping import unguard_formula

MAX_ROWS = 2_000_000
ZIP_MARK = b"PK\x03\x04"

_SEPARATORS = "\t;,|"
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?[\t;,]*(?:\r\n?|\n)', re.IGNORECASE)
_LONE_NUMBER = re.compile(r"\s*[^\w\s,;]?\s*\d[\d. ]*(?:,\d+|(?:,\d{3})+(?:\.\d+)?)\s*(?:[^\w\s,;]|[a-zA-Z]{1,7})?\s*")
_SAMPLE_ROWS = 200
_SAMPLE_CHARACTERS = 1 << 17


class Row(NamedTuple):
    number: int
    """As a spreadsheet shows it, from 1."""
    cells: list[str]
    """Trimmed; there is at least one, and the last is not empty."""
    width: int = 0
    """How many cells it had with the empty ones at its end."""

    @property
    def filled(self) -> int:
        """How many of its cells are not empty."""
        return sum(map(bool, self.cells))

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


class Sheet(NamedTuple):
    name: str
    """Empty for a text file."""
    rows: list[Row]
    """Empty rows are left out."""


def cell_name(row_number: int, column: int) -> str:
    """
    >>> cell_name(7, 2), cell_name(1, 26)
    ('C7', 'AA1')
    """
    letters = ""
    column += 1
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{row_number}"


def rows_of_text(text: str, separator: str | None = None, control: Control | None = None) -> list[Row]:
    """The rows that are not empty. Unless given, the separator is worked out; a lone column of 99,9 has none."""
    return list(each_row(text, separator, control))


def each_row(text: str, separator: str | None = None, control: Control | None = None) -> Iterator[Row]:
    """As `rows_of_text`, one row at a time, so that a reader can stop early."""
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if declared := _DECLARED_SEPARATOR.match(text):
        separator, text = declared[1], text[declared.end() :]
    number = count = 0
    try:
        for number, cells in enumerate(_split(text, separator or _separator_of(text)), start=1):
            if control is not None:
                control.check()
            if row := trimmed_row(number, [unguard_formula(cell.strip()) for cell in cells]):
                if (count := count + 1) > MAX_ROWS:
                    raise InputError(f"it has more rows than the limit of {MAX_ROWS:,}")
                yield row
    except csv.Error as error:
        raise InputError('a quotation mark (") opens a cell here and is never closed', f"row {number + 1}") from error


def trimmed_row(number: int, cells: list[str]) -> Row | None:
    """The row without the empty cells at its end; None if nothing is left."""
    width = len(cells)
    while cells and not cells[-1]:
        cells.pop()
    return Row(number, cells, width) if cells else None


def likely_separators(text: str) -> list[str]:
    """The separators that split the text at all, the one that splits it most evenly first."""
    sample = text[:_SAMPLE_CHARACTERS]
    evenness = {}
    for separator in _SEPARATORS:
        widths: Counter[int] = Counter()
        try:
            widths.update(len(cells) for cells in islice(filter(None, _split(sample, separator)), _SAMPLE_ROWS))
        except csv.Error:
            widths[1] += 1
        if split := {width: count for width, count in widths.items() if width > 1}:
            # Tabs and semicolons are seldom anything but separators, whereas commas also stand in numbers and lists.
            evenness[separator] = (sum(split.values()) + max(split.values())) * (0.7 if separator in ",|" else 1)
    return sorted(evenness, key=lambda separator: -evenness[separator])


def _separator_of(text: str) -> str:
    separator = next(iter(likely_separators(text)), "\t")
    if separator == ",":
        with_commas = [line for line in text[:_SAMPLE_CHARACTERS].splitlines()[:_SAMPLE_ROWS] if "," in line]
        if all(len(line) < 100 and _LONE_NUMBER.fullmatch(line) for line in with_commas):
            return "\t"
    return separator


def _split(text: str, separator: str) -> Iterator[list[str]]:
    csv.field_size_limit(max(csv.field_size_limit(), MAX_BYTES))
    end = "\ud800"  # No decoded text holds it, so it shows whether the last quoted cell was closed.
    lines = io.StringIO(f"{text}\n{end}", newline="")
    for cells in csv.reader(lines, delimiter=separator, skipinitialspace=separator != " "):
        if cells and cells[-1].endswith(end):
            if cells != [end]:
                raise csv.Error
            return
        yield cells
