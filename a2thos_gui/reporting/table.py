"""A table of results, ready for a terminal, a panel, a page or a spreadsheet."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum, auto
from fractions import Fraction
from typing import NamedTuple

from a2thos_gui.analysis.result import Verdict
from a2thos_gui.text.figures import format_expected, format_percent
from a2thos_gui.text.prices import format_price


class ColumnKind(Enum):
    TEXT = auto()
    SHARE = auto()
    NUMBER = auto()
    MINUTES = auto()
    PRICE = auto()


class Column(NamedTuple):
    title: str
    kind: ColumnKind = ColumnKind.TEXT
    hint: str = ""
    """What the column means, for a tooltip or a key."""

    @property
    def numeric(self) -> bool:
        return self.kind is not ColumnKind.TEXT


class Cell(NamedTuple):
    text: str
    """Plain text, which may hold users' names: escape it for wherever it goes."""
    value: Fraction | Decimal | float | None = None
    """The number behind the text, for sorting and spreadsheets."""
    verdict: Verdict | None = None


Row = tuple[Cell, ...]

BLANK = Cell("")
NONE = Cell("–")


@dataclass(frozen=True)
class Table:
    title: str
    columns: tuple[Column, ...]
    rows: Sequence[Row]
    total: Row | None = None

    def without(self, *titles: str) -> "Table":
        """The table less the columns with these titles."""
        kept = [index for index, column in enumerate(self.columns) if column.title not in titles]
        rows = [tuple(row[index] for index in kept) for row in self.rows]
        total = self.total and tuple(self.total[index] for index in kept)
        return Table(self.title, tuple(self.columns[index] for index in kept), rows, total)

    def without_empty(self, *titles: str) -> "Table":
        """The table less those of these columns that hold no value."""
        numbered = ((index, column.title) for index, column in enumerate(self.columns) if column.title in titles)
        return self.without(*(title for index, title in numbered if all(row[index] is NONE for row in self.rows)))


def titled_with(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title


def share_cell(share: Fraction | None) -> Cell:
    return NONE if share is None else Cell(format_percent(share), share)


def expected_cell(unavailability: float | None) -> Cell:
    if unavailability is None:
        return NONE
    return Cell(format_expected(unavailability), 1 - Fraction(f"{unavailability:.12g}"))


def price_cell(price: Decimal | None, currency: str = "") -> Cell:
    return NONE if price is None else Cell(format_price(price, currency), price)


def count_cell(count: int) -> Cell:
    return Cell(f"{count:,}", count)
