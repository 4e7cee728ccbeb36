"""The rows behind a `ResultsTable`."""

import re
from collections.abc import Hashable, Iterable
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, Qt

from a2thos_gui.reporting.table import Cell, Row, Table
from a2thos_gui.ui.widgets.editing.text_grid import ROOT, Index, Role
from a2thos_gui.ui.widgets.text import tooltip

NO_TABLE = Table("", (), ())
INDENT = "\u2003"
"""Keeps words clear of the numbers in the column before."""
_LONG_TEXT = 24
_LONG_HEADING = 12
_LONGEST_TOOLTIP = 2000


class ResultsModel(QAbstractTableModel):
    """A report's `Table` as Qt's item model. Sorting reorders row numbers, and never the table."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.table = NO_TABLE
        self.dimmed = False
        self.wrapped = False
        """Long headings take two lines."""
        self._keys: list[Hashable | None] = []
        self._order: list[int] = []
        self._sorting = (-1, Qt.SortOrder.AscendingOrder)
        self._bar_column: int | None = None
        self._longest_bar = 0.0

    def fill(self, table: Table, keys: Iterable[Hashable] | None, bar_column: int | None) -> None:
        self.beginResetModel()
        self.table, self._bar_column = table, bar_column
        self._keys = [*(range(len(table.rows)) if keys is None else keys), None]
        if bar_column is not None:
            self._longest_bar = max((float(row[bar_column].value or 0) for row in table.rows), default=0.0)
        self._order = self._sorted()
        self.endResetModel()

    def key(self, row: int) -> Hashable | None:
        """None for the total."""
        return self._keys[self._order[row]]

    def row_of(self, key: Hashable | None) -> int | None:
        return self._order.index(self._keys.index(key)) if key is not None and key in self._keys else None

    def texts(self, rows: Iterable[int]) -> list[list[str]]:
        body = ([cell.text for cell in self._row(self._order[row])] for row in rows)
        return [[column.title for column in self.table.columns], *body]

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self._order)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation is Qt.Orientation.Vertical or section >= len(self.table.columns):
            return None
        column = self.table.columns[section]
        match role:
            case Role.DisplayRole:
                return "\n".join(self.indent(section) + it for it in heading_lines(column.title, self.wrapped))
            case Role.ToolTipRole:
                return tooltip(column.hint)
            case Role.TextAlignmentRole:
                return self.alignment(section)
        return None

    def data(self, index: Index, role: int = Role.DisplayRole) -> str | None:
        if role == Role.DisplayRole:
            return self.cell(index).text
        if role == Role.ToolTipRole:
            text, may_be_cut = self.cell(index).text, self.wrapped and index.column() == self.columnCount() - 1
            return tooltip(text[:_LONGEST_TOOLTIP]) if may_be_cut or len(text) > _LONG_TEXT else None
        return None

    def cell(self, index: Index) -> Cell:
        return self._row(self._order[index.row()])[index.column()]

    def is_total(self, index: Index) -> bool:
        return self._order[index.row()] == len(self.table.rows)

    def bar(self, index: Index) -> float:
        """The length of the cell's bar, from 0 for none to 1."""
        if index.column() != self._bar_column or self._longest_bar <= 0 or self.is_total(index):
            return 0.0
        return float(self.cell(index).value or 0) / self._longest_bar

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self.layoutAboutToBeChanged.emit()
        self._sorting, before = (column, order), self._order
        self._order = self._sorted()
        place = {source_row: row for row, source_row in enumerate(self._order)}
        held = self.persistentIndexList()
        self.changePersistentIndexList(held, [self.index(place[before[it.row()]], it.column()) for it in held])
        self.layoutChanged.emit()

    def _sorted(self) -> list[int]:
        """Cells with a value come first, then those with only text, then the total."""
        (column, order), rows = self._sorting, self.table.rows
        total = [] if self.table.total is None else [len(rows)]
        if not 0 <= column < len(self.table.columns):
            return [*range(len(rows)), *total]
        cells = [row[column] for row in rows]
        values = {row: float(cell.value) for row, cell in enumerate(cells) if cell.value is not None}
        words = {row: _natural(cell.text) for row, cell in enumerate(cells) if cell.value is None}
        falling = order is Qt.SortOrder.DescendingOrder
        by_value = sorted(values, key=values.__getitem__, reverse=falling)
        return by_value + sorted(words, key=words.__getitem__, reverse=falling) + total

    def _row(self, source_row: int) -> Row:
        return self.table.rows[source_row] if source_row < len(self.table.rows) else self.table.total or ()

    def indent(self, column: int) -> str:
        return INDENT if column and not self.table.columns[column].numeric else ""

    def alignment(self, column: int) -> Qt.AlignmentFlag:
        side = Qt.AlignmentFlag.AlignRight if self.table.columns[column].numeric else Qt.AlignmentFlag.AlignLeft
        return side | Qt.AlignmentFlag.AlignVCenter


def heading_lines(title: str, wrapped: bool) -> list[str]:
    """If `wrapped`, a long heading is broken before its unit, or else at the space nearest its middle."""
    spaces = [place for place, letter in enumerate(title) if letter == " "]
    if not wrapped or not spaces or len(title) <= _LONG_HEADING:
        return [title]
    at = min(spaces, key=lambda place: (not title.startswith(" (", place), abs(2 * place - len(title))))
    return [title[:at], title[at + 1 :]]


def _natural(text: str) -> str:
    """Sorts Srv2 before Srv10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), text.casefold())
