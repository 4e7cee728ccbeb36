"""Rows of cells from CSV or TSV text, pasted or in a file."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice
from types import MappingProxyType
from typing import NamedTuple

from a2thos_gui.errors import InputError
from a2thos_gui.formats.files import MAX_BYTES
from a2thos_gui.runtime.control import Control
from a2thos_gui.text.escaping import unguard_formula

MAX_ROWS = 2_000_000
ZIP_MARK = b"PK\x03\x04"
UNCALCULATED = "#NOT CALCULATED"
"""The text of a cell whose formula has no result."""
NEVER_CALCULATED = "its formula was never calculated; open the workbook in a spreadsheet program and save it"

_SEPARATORS = "\t;,|"
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?[\t;,]*(?:\r\n?|\n)', re.IGNORECASE)
_LONE_NUMBER = re.compile(r"\s*[^\w\s,;]?\s*\d[\d. ]*(?:,\d+|(?:,\d{3})+(?:\.\d+)?)\s*(?:[^\w\s,;]|[a-zA-Z]{1,7})?\s*")
_SAMPLE_ROWS = 200
_INDENTED_COLUMNS = 4
_SAMPLE_CHARACTERS = 1 << 17


class Row(NamedTuple):
    number: int
    """As a spreadsheet shows it, from 1."""
    cells: list[str]
    """Trimmed; there is at least one, and the last is not empty."""
    width: int = 0
    """How many cells it had with the empty ones at its end."""
    indents: Mapping[int, int] = MappingProxyType({})
    """Column → how far its text is indented, in spaces."""

    @property
    def filled(self) -> int:
        """How many of its cells are not empty."""
        return sum(map(bool, self.cells))

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


@dataclass
class Looks:
    """What a workbook shows of a sheet besides its cells' text. A cell is a row's number and a column from 0."""

    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    outline: dict[int, int] = field(default_factory=dict)
    """Row number → how many groups of rows it lies in."""
    struck: dict[tuple[int, int], str] = field(default_factory=dict)
    """A cell with text that is struck through → the rest of its text."""
    comments: dict[tuple[int, int], str] = field(default_factory=dict)

    def note_row(self, number: int, *, hidden: bool, outline: int) -> None:
        if hidden:
            self.hidden_rows.add(number)
        if outline:
            self.outline[number] = outline


class Sheet(NamedTuple):
    name: str
    """Empty for a text file."""
    rows: list[Row]
    """Empty rows are left out."""
    looks: Looks | None = None
    """None for a text file."""


def cell_name(row_number: int, column: int) -> str:
    """
    >>> cell_name(7, 2), cell_name(1, 26)
    ('C7', 'AA1')
    """
    return f"{column_letters(column)}{row_number}"


def column_letters(column: int) -> str:
    letters = ""
    column += 1
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return letters


def rows_of_text(text: str, separator: str | None = None, control: Control | None = None) -> list[Row]:
    """The rows that are not empty. Unless given, the separator is worked out; a lone column of 99,9 has none."""
    return list(each_row(text, separator, control))


def each_row(text: str, separator: str | None = None, control: Control | None = None) -> Iterator[Row]:
    """As `rows_of_text`, one row at a time, so that a reader can stop early."""
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if declared := _DECLARED_SEPARATOR.match(text):
        separator, text = declared[1], text[declared.end() :]
    number = count = 0
    separator = separator or _separator_of(text)
    indented = re.search(
        rf'(?:^|{re.escape(separator)})"?[ \xa0\u3000]|^"?(?!{re.escape(separator)})\t|\r ', text, re.MULTILINE
    )
    try:
        for number, (cells, line) in enumerate(_split(text, separator), start=1):
            if control is not None:
                control.check()
            if row := trimmed_row(number, [unguard_formula(cell.strip()) for cell in cells]):
                if (count := count + 1) > MAX_ROWS:
                    raise InputError(f"it has more rows than the limit of {MAX_ROWS:,}")
                yield row._replace(indents=_indents(cells, line, separator)) if indented else row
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
            widths.update(islice((len(cells) for cells, _ in _split(sample, separator) if cells), _SAMPLE_ROWS))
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


def _indents(cells: list[str], line: str, separator: str) -> dict[int, int]:
    """The reader has dropped the spaces in front of unquoted cells, so they are looked up in the line."""
    plain = line.split(separator)
    indents = {}
    for column, cell in enumerate(cells[:_INDENTED_COLUMNS]):
        text = plain[column] if column < len(plain) and plain[column].strip() == cell.strip() else cell
        if text[:1].isspace() and (rest := text.lstrip()):
            indents[column] = len(text[: -len(rest)].expandtabs(4))
    return indents


def _split(text: str, separator: str) -> Iterator[tuple[list[str], str]]:
    """Each row's cells, and its last line."""
    csv.field_size_limit(max(csv.field_size_limit(), MAX_BYTES))
    end = "\ud800"  # No decoded text holds it, so it shows whether the last quoted cell was closed.
    line = ""
    lines = (line := it for it in io.StringIO(f"{text}\n{end}", newline=""))
    for cells in csv.reader(lines, delimiter=separator, skipinitialspace=separator != " "):
        if cells and cells[-1].endswith(end):
            if cells != [end]:
                raise csv.Error
            return
        yield cells, line
