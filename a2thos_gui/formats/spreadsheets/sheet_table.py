"""One table on a sheet: its headings, what they mean, and its rows."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import NoReturn, TypeVar

from a2thos_gui.errors import InputError
from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.importing.fields import is_blank
from a2thos_gui.formats.spreadsheets.roles import REPEATABLE, ColumnRole, ColumnUnit, TableKind
from a2thos_gui.formats.table_io.columns import TableName
from a2thos_gui.formats.table_io.rows import Looks, Row, cell_name, column_letters
from a2thos_gui.text.escaping import is_error_value
from a2thos_gui.text.lists import quoted
from a2thos_gui.text.spelling import tidy

T = TypeVar("T")

CLIPBOARD = Path("clipboard")
"""The path of a table that was pasted."""
TOTAL = re.compile(r"(?:(?:grand |sub-?)?totals?|sum|average|summe|gesamt|totaal|totale|razem|summa):?", re.IGNORECASE)
_SAMPLE = 300


@dataclass(eq=False)
class SheetTable:
    """Once it is settled, `columns` holds just the columns that are read; all others are reported as left out."""

    kind: TableKind
    path: Path
    sheet: str
    header: Row
    columns: dict[ColumnRole, list[int]]
    rows: list[Row] = field(default_factory=list)
    number: int = 1
    """Of the table on its sheet."""
    headings_at: str = ""
    titles: list[Row] = field(default_factory=list)
    """The rows above the headings."""
    looks: Looks = field(default_factory=Looks)
    turned_from: list[int] = field(default_factory=list)
    """If its headings ran down the side, the row that each column was. A row's number is then its column's."""
    units: dict[int, ColumnUnit] = field(default_factory=dict)
    chosen: set[int] = field(default_factory=set)
    """The columns whose meaning the user gave."""
    guesses: dict[str, list[int]] = field(default_factory=dict)
    """What was guessed from cells alone, such as "read as tiers" → the columns. Each becomes a doubt."""
    remarks: dict[tuple[int, int], str] = field(default_factory=dict)
    """A row's number and a column → the words that stood beside the figure there."""

    @property
    def title(self) -> TableName:
        return TableName(self.path.name, self.sheet, self.number)

    @property
    def width(self) -> int:
        return len(self.header.cells)

    def column(self, role: ColumnRole | int | None) -> int | None:
        """The best column for a role, if it has any. A column's number is passed through."""
        return self.columns.get(role, [None])[0] if isinstance(role, ColumnRole) else role

    def all_of(self, *roles: ColumnRole) -> list[int]:
        """The columns with these roles, from left to right."""
        return sorted(column for role in roles for column in self.columns.get(role, ()))

    def role_of(self, column: int) -> ColumnRole | None:
        return next((role for role, columns in self.columns.items() if column in columns), None)

    def unit(self, column: ColumnRole | int | None) -> ColumnUnit:
        index = self.column(column)
        return ColumnUnit() if index is None else self.units.get(index, ColumnUnit())

    def assign(self, column: int, role: ColumnRole | None, guess: str = "") -> None:
        """Give a column a role, or none. What the user has chosen stays."""
        taken = role is not None and role not in REPEATABLE and not self.chosen.isdisjoint(self.all_of(role))
        if column in self.chosen or taken:
            return
        self.columns = {it: rest for it, its in self.columns.items() if (rest := [c for c in its if c != column])}
        if role is not None:
            self.columns.setdefault(role, []).append(column)
        if guess:
            self.guesses.setdefault(guess, []).append(column)

    def free_columns(self, *roles: ColumnRole) -> list[int]:
        """The visible columns that a guess may use: those with no role, or one of these."""
        taken = {column for role, columns in self.columns.items() if role not in roles for column in columns}
        return sorted(set(range(self.width)) - taken - self.chosen - self.looks.hidden_columns)

    def texts(self, column: int) -> Iterator[str]:
        return (text for row in self.rows if not is_blank(text := row.cell(column)))

    def sample(self, column: int) -> list[str]:
        return list(islice(self.texts(column), _SAMPLE))

    def cell(self, row: Row, role: ColumnRole) -> str:
        return row.cell(self.column(role))

    def text(self, row: Row, role: ColumnRole) -> str:
        """Empty where the column is missing or the cell says "n/a" or the like."""
        if role not in self.columns:
            return ""
        text = row.cell(self.columns[role][0])
        return "" if is_blank(text) else text

    def has(self, *roles: ColumnRole) -> bool:
        """Whether any of these has a column."""
        return not self.columns.keys().isdisjoint(roles)

    def gives(self, row: Row, *roles: ColumnRole) -> bool:
        """Whether the row has text for any of these."""
        return any(self.text(row, role) for role in roles if role in self.columns)

    def name(self, row: Row, column: ColumnRole | int | None) -> str:
        """The tidied text of a cell that holds a name. A spreadsheet's error value is refused."""
        text = row.cell(self.column(column))
        if is_error_value(text):
            self.refuse(row, column, f"the cell holds the error {text}")
        return tidy(text)

    def is_total(self, row: Row) -> bool:
        """Whether the row sums up those above it."""
        return bool(TOTAL.fullmatch(next(filter(None, row.cells), "").strip("*")))

    def captions(self) -> list[str]:
        """The text round the table that may speak of all of it: its titles, and rows of one cell such as footnotes."""
        alone = [row.cells[-1] for row in self.rows if not any(row.cells[:-1]) and not row.cells[-1][:1].isdigit()]
        return [" ".join(filter(None, row.cells)) for row in self.titles] + alone

    def parsed(self, row: Row, column: ColumnRole | int, parse: Callable[[str], T]) -> T:
        """What `parse` makes of a cell; its error gets the cell's name."""
        try:
            return parse(row.cell(self.column(column)))
        except InputError as error:
            self.refuse(row, column, error.cause)

    def label(self, column: int) -> str:
        """A column as a message names it."""
        if heading := self.header.cell(column):
            return quoted(tidy(heading))
        return f"row {self.turned_from[column]}" if self.turned_from else f"column {column_letters(column)}"

    def place(self, row: Row, column: ColumnRole | int | None = None) -> str:
        index = self.column(column)
        if self.turned_from:
            letters = column_letters(row.number - 1)
            spot = f"column {letters}" if index is None else f"cell {letters}{self.turned_from[index]}"
        elif row.number == 0:
            spot = "the table" if index is None else self.label(index)
        else:
            spot = f"row {row.number}" if index is None else f"cell {cell_name(row.number, index)}"
        return f'sheet "{self.sheet}", {spot}' if self.sheet else spot

    def refuse(self, row: Row, column: ColumnRole | int | None, cause: str) -> NoReturn:
        raise InputError(cause, self.place(row, column), str(self.path))

    def report(self, draft: Draft, held: str) -> None:
        draft.report(self.path, (f'sheet "{self.sheet}", ' if self.sheet else "") + f"{self.kind.value}, {held}")
