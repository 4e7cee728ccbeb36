"""A grid of text as Qt's item model, and as spreadsheets put it on the clipboard."""

import csv
import io
from collections.abc import Collection, Iterable, Mapping, Sequence

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QGuiApplication

from a2thos_gui.analysis.result import Verdict
from a2thos_gui.text.escaping import guard_formula, unguard_formula
from a2thos_gui.ui.theme import verdict_tone
from a2thos_gui.ui.widgets.text import tooltip

Cell = tuple[int, int]
"""(row, column)"""
Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole

ROOT = QModelIndex()
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


def to_clipboard_text(rows: Iterable[Iterable[str]]) -> str:
    """Cells between tabs. A name such as =1+1 gets an apostrophe, which keeps a spreadsheet from working it out."""
    text = io.StringIO()
    csv.writer(text, dialect="excel-tab", lineterminator="\n").writerows(map(guard_formula, row) for row in rows)
    return text.getvalue()


def from_clipboard_text(text: str) -> list[list[str]]:
    """The trimmed cells in copied text, without the empty rows at its end."""
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), dialect="excel-tab", strict=True))
    except csv.Error:
        # Some spreadsheets leave a cell's own quotation marks as they are.
        rows = [line.split("\t") for line in text.splitlines()]
    cells = [[unguard_formula(cell).strip() for cell in row] or [""] for row in rows]
    while cells and not any(cells[-1]):
        cells.pop()
    return cells


class TextGrid(QAbstractTableModel):
    """The cells of an `EditableTable`. A spare row is shown after `cells`."""

    typed = Signal()

    def __init__(self, parent: QObject, headers: Sequence[str], read_only: Collection[int]) -> None:
        super().__init__(parent)
        self.headers = list(headers)
        self.cells: list[list[str]] = []
        self.errors: Mapping[Cell, str] = {}
        self.read_only = read_only
        self.right_aligned: Collection[int] = ()

    def replace(self, rows: Iterable[Sequence[str]]) -> None:
        """Take other contents without a reset, so that the view keeps its place and any open editor."""
        width = len(self.headers)
        cells = [[*row[:width], *[""] * (width - len(row))] for row in rows]
        while cells and not any(cells[-1]):
            cells.pop()
        before, after = self.rowCount(), len(cells) + 1
        if after > before:
            self.beginInsertRows(ROOT, before, after - 1)
            self.cells = cells
            self.endInsertRows()
        elif after < before:
            self.beginRemoveRows(ROOT, after, before - 1)
            self.cells = cells
            self.endRemoveRows()
        self.cells = cells
        self.refresh()

    def set_headers(self, headers: Sequence[str]) -> None:
        """Take other headers without a reset. Columns come and go at the right."""
        before, after = len(self.headers), len(headers)
        if after > before:
            self.beginInsertColumns(ROOT, before, after - 1)
        elif after < before:
            self.beginRemoveColumns(ROOT, after, before - 1)
        self.headers = list(headers)
        self.cells = [[*row[:after], *[""] * (after - before)] for row in self.cells]
        if after > before:
            self.endInsertColumns()
        elif after < before:
            self.endRemoveColumns()
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, after - 1)

    def write(self, texts: Mapping[Cell, str]) -> None:
        """Put text in cells as the user does: `typed` is sent if anything changed."""
        cells = [list(row) for row in self.cells]
        for (row, column), text in texts.items():
            if column < len(self.headers) and column not in self.read_only:
                cells += [[""] * len(self.headers) for _ in range(row + 1 - len(cells))]
                cells[row][column] = text
        before = self.cells
        self.replace(cells)
        if self.cells != before:
            self.typed.emit()

    def refresh(self) -> None:
        if self.headers:
            self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, len(self.headers) - 1))

    def text(self, row: int, column: int) -> str:
        return self.cells[row][column] if row < len(self.cells) else ""

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.cells) + 1

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.headers)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> object:
        if orientation is Qt.Orientation.Vertical:
            return section + 1 if role == Role.DisplayRole else None
        if role == Role.DisplayRole:
            return self.headers[section]
        return _RIGHT if role == Role.TextAlignmentRole and section in self.right_aligned else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        return flags if index.column() in self.read_only else flags | Qt.ItemFlag.ItemIsEditable

    def data(self, index: Index, role: int = Role.DisplayRole) -> object:
        cell = (index.row(), index.column())
        if role in (Role.DisplayRole, Role.EditRole):
            return self.text(*cell)
        if role == Role.ToolTipRole:
            return tooltip(self.errors.get(cell) or self.text(*cell))
        if role == Role.AccessibleDescriptionRole:
            return self.errors.get(cell)
        if role == Role.BackgroundRole and cell in self.errors:
            return verdict_tone(Verdict.MISSED).fill
        if role == Role.TextAlignmentRole and index.column() in self.right_aligned:
            return _RIGHT
        if role == Role.ForegroundRole and index.column() in self.read_only:
            return QGuiApplication.palette().placeholderText()
        return None

    def setData(self, index: Index, value: object, role: int = Role.EditRole) -> bool:
        self.write({(index.row(), index.column()): str(value).strip()})
        return True
