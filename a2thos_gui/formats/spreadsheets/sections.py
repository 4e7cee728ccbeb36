"""Finding the tables on a sheet: below a title, between empty rows, or one under another."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NoReturn, TypeVar

from a2thos_gui.errors import InputError
from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.importing.fields import is_blank
from a2thos_gui.formats.spreadsheets.headings import ColumnRole, TableKind, columns_of, kind_of, misspelt_role
from a2thos_gui.formats.table_io.rows import Row, Sheet, cell_name
from a2thos_gui.text.escaping import is_error_value
from a2thos_gui.text.spelling import tidy

T = TypeVar("T")

CLIPBOARD = Path("clipboard")
"""The path of a table that was pasted."""

_MOST_TITLE_ROWS = 50
_MOST_COLUMNS = 256
TOTAL = re.compile(r"(?:(?:grand |sub-?)?totals?|sum|average|summe|gesamt|totaal):?", re.IGNORECASE)
_SPLIT_NUMBER = re.compile(r"(?:^|\0)\d+\0\d+ ?%?(?:\0|$)")


@dataclass
class SheetTable:
    """One table on a sheet: its headings, what they mean, and its rows."""

    kind: TableKind
    path: Path
    sheet: str
    header: Row
    columns: dict[ColumnRole, list[int]]
    rows: list[Row] = field(default_factory=list)

    def column(self, role: ColumnRole | int | None) -> int | None:
        """The best column for a role, if it has any. A column's number is passed through."""
        return self.columns.get(role, [None])[0] if isinstance(role, ColumnRole) else role

    def cell(self, row: Row, role: ColumnRole) -> str:
        return row.cell(self.column(role))

    def text(self, row: Row, role: ColumnRole) -> str:
        """Empty where the column is missing or the cell says "n/a" or the like."""
        text = self.cell(row, role)
        return "" if is_blank(text) else text

    def has(self, *roles: ColumnRole) -> bool:
        """Whether any of these has a column."""
        return not self.columns.keys().isdisjoint(roles)

    def gives(self, row: Row, *roles: ColumnRole) -> bool:
        """Whether the row has text for any of these."""
        return any(self.text(row, role) for role in roles)

    def name(self, row: Row, column: ColumnRole | int | None) -> str:
        """The tidied text of a cell that holds a name. A spreadsheet's error value is refused."""
        text = row.cell(self.column(column))
        if is_error_value(text):
            self.refuse(row, column, f"the cell holds the error {text}")
        return tidy(text)

    def is_total(self, row: Row) -> bool:
        """Whether the row sums up those above it."""
        return bool(TOTAL.fullmatch(next(filter(None, row.cells))))

    def parsed(self, row: Row, column: ColumnRole | int, parse: Callable[[str], T]) -> T:
        """What `parse` makes of a cell; its error gets the cell's name."""
        try:
            return parse(row.cell(self.column(column)))
        except InputError as error:
            self.refuse(row, column, error.cause)

    def place(self, row: Row, column: ColumnRole | int | None = None) -> str:
        index = self.column(column)
        spot = f"row {row.number}" if index is None else f"cell {cell_name(row.number, index)}"
        return f'sheet "{self.sheet}", {spot}' if self.sheet else spot

    def refuse(self, row: Row, column: ColumnRole | int | None, cause: str) -> NoReturn:
        raise InputError(cause, self.place(row, column), str(self.path))

    def report(self, draft: Draft, held: str) -> None:
        draft.report(self.path, (f'sheet "{self.sheet}", ' if self.sheet else "") + f"{self.kind.value}, {held}")

    def skip_other_columns(self, draft: Draft, known: Iterable[ColumnRole | int | None]) -> None:
        """Say which columns are not read. A misspelt or repeated heading of one that matters is an error."""
        filled = {column for row in self.rows for column, text in enumerate(row.cells) if text}
        used = set(map(self.column, known))
        read = {self.header.cell(column).casefold() for column in used}
        skipped = []
        for column in sorted(filled.difference(used)):
            heading = self.header.cell(column)
            if heading and heading.casefold() in read:
                self.refuse(self.header, column, f'two columns are headed "{heading}"; rename or remove one')
            self.check_spelling(column)
            skipped.append(heading or f"column {cell_name(1, column)[:-1]}")
        draft.warn_of(self.path, f"skipped columns of the {self.kind.value}", skipped)

    def check_spelling(self, column: int) -> None:
        heading = self.header.cell(column)
        if (role := misspelt_role(heading)) is not None and role not in self.columns:
            self.refuse(self.header, column, f'unknown heading "{heading}"; did you mean "{role}"?')


def first_header(rows: list[Row]) -> int | None:
    """Where the first table starts. A title can pass for a weak header, so one with more known headings wins."""
    best, most = None, 0
    for index, row in enumerate(rows[:_MOST_TITLE_ROWS]):
        if kind_of(row.cells) is not None and (known := len(columns_of(row.cells))) > most:
            best, most = index, known
            if known > 1:
                break
    return best


def sections_of(sheet: Sheet, path: Path, draft: Draft) -> Iterator[SheetTable]:
    """The tables on a sheet. A further one starts with known headings after an empty row or a title."""
    if (start := first_header(sheet.rows)) is None:
        return
    above = [f"row {row.number}" for row in sheet.rows[:start] if row.filled > 2]
    draft.warn_of(path, "skipped what stands above the headings", above, quote=False)
    section = _section(sheet, sheet.rows[start], path)
    last_gap = -1
    for index in range(start + 1, len(sheet.rows)):
        draft.control.check()
        row = sheet.rows[index]
        if row.number > sheet.rows[index - 1].number + 1:
            last_gap = index
        if row.cells == section.header.cells:
            continue
        titled = bool(section.rows) and last_gap >= index - 1 and section.rows[-1].filled == 1
        if (last_gap == index or titled) and _starts_table(row):
            if titled and _is_title(section.rows[-1], last_gap == index):
                section.rows.pop()
            yield section
            section = _section(sheet, row, path)
        else:
            if not sheet.name and row.width > section.header.width:
                _check_width(section, row)
            section.rows.append(row)
    yield section


def _section(sheet: Sheet, header: Row, path: Path) -> SheetTable:
    if len(header.cells) > _MOST_COLUMNS:
        raise InputError(f"a table can have at most {_MOST_COLUMNS} columns", f"row {header.number}")
    return SheetTable(kind_of(header.cells) or TableKind.NODES, path, sheet.name, header, columns_of(header.cells))


def _starts_table(row: Row) -> bool:
    if any(text[:1].isdigit() for text in row.cells):
        return False
    return len(columns_of(row.cells)) > 1 and kind_of(row.cells) is not None


def _is_title(row: Row, stands_apart: bool) -> bool:
    # A lone name with an empty row after it may as well be the last part of the table before.
    titles = ("nodes", "dependencies", "catalogues", "prices", *(kind.value for kind in TableKind))
    return not stands_apart or row.cells[-1].casefold() in titles


def _check_width(section: SheetTable, row: Row) -> None:
    """An unquoted separator inside a cell shifts every later cell into the wrong column."""
    if row.filled > 1 and (len(row.cells) > section.header.width or _SPLIT_NUMBER.search("\0".join(row.cells))):
        cause = f"it has {row.width} cells, but there are {section.header.width} headings"
        section.refuse(row, None, f'{cause}; put quotes round a cell that holds the separator, such as "99,9"')
