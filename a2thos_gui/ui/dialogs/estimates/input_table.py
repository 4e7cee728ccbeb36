"""A table of an estimate's inputs, whose cells are read one by one and marked where they cannot be."""

from collections.abc import Callable, Collection, Iterator, Sequence
from typing import NamedTuple, TypeVar

from PySide6.QtCore import QAbstractItemModel, QEvent, QRect, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QHeaderView, QStyle, QStyledItemDelegate, QStyleOptionButton, QStyleOptionViewItem

from a2thos_gui.errors import InputError
from a2thos_gui.text.lists import quoted
from a2thos_gui.ui.theme import colours
from a2thos_gui.ui.widgets.editing.table import EditableTable
from a2thos_gui.ui.widgets.editing.text_grid import Index

T = TypeVar("T")

_YES = frozenset(("yes", "y", "x", "true", "1", "✓", "up"))
_NO = frozenset(("", "no", "n", "false", "0", "-", "down"))


class Unfinished(InputError):
    """Nothing is wrong, but something has still to be typed."""


class InputColumn(NamedTuple):
    """A column of an `InputTable`."""

    title: str
    width: int = 0
    """In characters; 0 takes the room that is left."""
    tick: bool = False
    result: bool = False
    """It is worked out, not typed."""


class InputTable(EditableTable):
    """Typed inputs, with results beside them in read-only columns."""

    renamed = Signal(str, str)
    """(old, new): one name in the first column was typed over. Sent before any slot of `edited` runs."""

    def __init__(self, name: str, headings: Sequence[InputColumn]) -> None:
        results = {column for column, heading in enumerate(headings) if heading.result}
        super().__init__(name, [heading.title for heading in headings], read_only=results)
        self.grid.right_aligned = results
        self._names: list[str] = []
        header = self.horizontalHeader()
        header.setMinimumSectionSize(40)
        for column, heading in enumerate(headings):
            if heading.width:
                header.setSectionResizeMode(column, QHeaderView.ResizeMode.Interactive)
                header.resizeSection(column, self.fontMetrics().horizontalAdvance("0") * heading.width + 12)
            if heading.tick:
                self.setItemDelegateForColumn(column, _Ticks(self))
        self.edited.connect(self._notice_rename)

    def typed_rows(self) -> list[list[str]]:
        return [["" if at in self.read_only else text for at, text in enumerate(row)] for row in self.grid.cells]

    def show_rows(self, rows: Sequence[Sequence[str]]) -> None:
        self.set_rows(rows)
        self._names = [row[0] for row in self.grid.cells]

    def lines(self) -> Iterator["InputRow"]:
        """The rows in which anything is typed."""
        self.mark_errors({})
        return (InputRow(self, number, row) for number, row in enumerate(self.typed_rows()) if any(row))

    def show_results(self, column: int, texts: Sequence[str]) -> None:
        """One text for each of `lines`; with none, the column is emptied."""
        rows, results = self.typed_rows(), iter(texts)
        for typed, shown in zip(rows, self.grid.cells, strict=True):
            shown[column] = next(results, "") if any(typed) else ""
        self.grid.refresh()

    def rewrite(self, columns: Collection[int], change: Callable[[str], str]) -> None:
        self.show_rows([[change(it) if at in columns else it for at, it in enumerate(row)] for row in self.rows()])

    def follow_renames(self, source: "InputTable", *columns: int) -> None:
        """These columns hold names that `source` lists, and change when a name is typed over there."""
        source.renamed.connect(lambda old, new: self.rewrite(columns, lambda name: new if name == old else name))

    def _notice_rename(self) -> None:
        before, self._names = self._names, [row[0] for row in self.grid.cells]
        changes = [(old, new) for old, new in zip(before, self._names, strict=False) if old != new]
        if len(before) == len(self._names) and len(changes) == 1:
            old, new = changes[0]
            if old and new and new not in before and old not in self._names:
                self.renamed.emit(old, new)


class InputRow(NamedTuple):
    """One row being read. A cell that cannot be read is marked, and raises `InputError` with its place."""

    table: InputTable
    number: int
    cells: list[str]

    def required(self, column: int, parse: Callable[[str], T]) -> T:
        if not self.cells[column]:
            raise Unfinished(f"fill in {quoted(self.table.grid.headers[column])}", self._place)
        try:
            return parse(self.cells[column])
        except InputError as error:
            raise self.fault(column, error.cause) from None

    def optional(self, column: int, parse: Callable[[str], T]) -> T | None:
        return self.required(column, parse) if self.cells[column] else None

    def ticked(self, column: int) -> bool:
        if (text := self.cells[column].casefold()) not in _YES | _NO:
            raise self.fault(column, f"{quoted(text)} is neither yes nor no")
        return text in _YES

    def fault(self, column: int, cause: str) -> InputError:
        self.table.mark_errors({(self.number, column): cause})
        return InputError(cause, self._place)

    @property
    def _place(self) -> str:
        return f"{self.table.accessibleName()}, row {self.number + 1}"


def tick_text(ticked: bool) -> str:
    return "yes" if ticked else ""


class _Ticks(QStyledItemDelegate):
    """Shows yes and no as a check box, which a click, Space or Enter turns over."""

    def __init__(self, table: InputTable) -> None:
        super().__init__(table)
        self._table = table

    def displayText(self, value: object, locale: object) -> str:
        return "" if str(value).casefold() in _YES | _NO else str(value)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        text, style = str(index.data()).casefold(), self._table.style()
        if index.row() < len(self._table.grid.cells) and text in _YES | _NO:
            box = QStyleOptionButton()
            box.initFrom(self._table)
            box.state = QStyle.StateFlag.State_Enabled
            box.state |= QStyle.StateFlag.State_On if text in _YES else QStyle.StateFlag.State_Off
            size = style.pixelMetric(QStyle.PixelMetric.PM_IndicatorWidth)
            box.rect = QRect(0, 0, size, size)
            box.rect.moveCenter(option.rect.center())
            style.drawPrimitive(QStyle.PrimitiveElement.PE_IndicatorCheckBox, box, painter, self._table)
            # In the dark theme the style's own outline is the colour of the table.
            painter.setPen(QColor(colours().line))
            painter.drawRect(box.rect.adjusted(0, 0, -1, -1))

    def createEditor(self, *_: object) -> None:  # type: ignore[override]
        return None

    def editorEvent(self, event: QEvent, model: QAbstractItemModel, option: QStyleOptionViewItem, index: Index) -> bool:
        left = isinstance(event, QMouseEvent) and event.button() is Qt.MouseButton.LeftButton
        clicked = left and event.type() is QEvent.Type.MouseButtonRelease
        keys = Qt.Key.Key_Space, Qt.Key.Key_Return, Qt.Key.Key_Enter
        if index.row() < len(self._table.grid.cells) and (
            clicked or (isinstance(event, QKeyEvent) and event.key() in keys)
        ):
            return model.setData(index, tick_text(str(index.data()).casefold() not in _YES))
        return False
