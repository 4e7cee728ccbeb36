"""A read-only table of results that can be sorted, copied and pointed at."""

import html
from collections.abc import Hashable, Iterable

from PySide6.QtCore import QEvent, QItemSelectionModel, QMimeData, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QGuiApplication,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QHeaderView, QTableView

from a2thos_gui.reporting.table import Table
from a2thos_gui.text.escaping import guard_formula
from a2thos_gui.ui.theme import colours
from a2thos_gui.ui.widgets.results.model import INDENT, NO_TABLE, ResultsModel, heading_lines
from a2thos_gui.ui.widgets.results.painter import CellPainter

_WIDEST_COLUMN = 340
_NARROWEST_LAST_COLUMN = 70
_NARROWEST_BAR = 130
_LONG_COLUMN = 170
"""Only text as wide as this is cut short; it has a tooltip."""
_ROWS_MEASURED = 20


class ResultsTable(QTableView):
    """Each row has a key, by default its number as it was given; the signals carry that key whatever the order."""

    pointed = Signal(object)
    """The row under the pointer, or None when the pointer has left the rows."""
    chosen = Signal(object)
    """The user clicked a row or moved to it with the keyboard."""
    opened = Signal(object)
    """The user double-clicked a row or pressed Enter on it."""

    def __init__(self, name: str, *, sortable: bool = True) -> None:
        super().__init__(wordWrap=False, showGrid=False)
        self._rows = ResultsModel(self)
        self._empty_text = ""
        self._bar_column: int | None = None
        self._unwrapped_width = self._fitted_room = 0
        self._pointed: Hashable | None = None
        self.setModel(self._rows)
        self.setItemDelegate(CellPainter(self._rows, self))
        self.setAccessibleName(name)
        self.setEditTriggers(QTableView.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setMouseTracking(True)
        self.setAlternatingRowColors(True)
        side = self.verticalHeader()
        side.hide()
        side.setMinimumSectionSize(1)
        side.setDefaultSectionSize(self.fontMetrics().height() + 6)
        side.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSortIndicatorClearable(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(sortable)
        self._add_actions(sortable)

    def set_table(self, table: Table, keys: Iterable[Hashable] | None = None, bar_column: int | None = None) -> None:
        """Show a table, keeping the sort order, the current row and the scroll position.

        The values in `bar_column` are also drawn as bars behind their text.
        """
        current, scrolled = self.current_key, self.verticalScrollBar().value()
        self._point(None)
        self._rows.fill(table, keys, bar_column)
        self._bar_column = bar_column
        self._fit_columns()
        self.set_current_key(current)
        self.verticalScrollBar().setValue(scrolled)

    def show_message(self, text: str) -> None:
        """Show no rows, and in their place a line that says why or what to do."""
        self.set_empty_text(text)
        self.set_table(NO_TABLE)

    def set_empty_text(self, text: str) -> None:
        """The line shown whenever there are no rows."""
        self._empty_text = text
        self.viewport().update()

    @property
    def message(self) -> str:
        """The line that is showing in place of rows, if any."""
        return "" if self._rows.rowCount() else self._empty_text

    def unsort(self) -> None:
        """Go back to the order given, as suits a table with other columns."""
        self.sortByColumn(-1, Qt.SortOrder.AscendingOrder)
        self.scrollToTop()

    def set_dimmed(self, dimmed: bool) -> None:
        """Grey the rows out while they belong to an older model."""
        if dimmed != self._rows.dimmed:
            self._rows.dimmed = dimmed
            self.viewport().update()

    @property
    def current_key(self) -> Hashable | None:
        index = self.currentIndex()
        return self._rows.key(index.row()) if index.isValid() and self.selectionModel().hasSelection() else None

    def set_current_key(self, key: Hashable | None) -> None:
        """Select that row, or none, without sending `chosen`."""
        if key == self.current_key:
            return
        if (row := self._rows.row_of(key)) is None:
            self.selectionModel().clear()
        else:
            flags = QItemSelectionModel.SelectionFlag
            self.selectionModel().setCurrentIndex(self._rows.index(row, 0), flags.ClearAndSelect | flags.Rows)

    def texts(self) -> list[list[str]]:
        """The headings and then every row, in the order shown."""
        return self._rows.texts(range(self._rows.rowCount()))

    def copy(self, *, everything: bool = False) -> None:
        """Put the selected rows, or all if none is selected, on the clipboard for a spreadsheet or a letter."""
        selected = [] if everything else sorted(index.row() for index in self.selectionModel().selectedRows())
        lines = [[_inert(text) for text in line] for line in self._rows.texts(selected or range(self._rows.rowCount()))]
        marked_up = ("".join(f"<td>{html.escape(text)}</td>" for text in line) for line in lines)
        data = QMimeData()
        data.setText("".join("\t".join(_quoted(text) for text in line) + "\n" for line in lines))
        data.setHtml(f'<meta charset="utf-8"><table>{"".join(f"<tr>{row}</tr>" for row in marked_up)}</table>')
        QGuiApplication.clipboard().setMimeData(data)

    def event(self, event: QEvent) -> bool:
        # The window's own Copy and Select All act on nodes; while the table has the focus, they are the table's.
        if event.type() is QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            keys = QKeySequence.StandardKey
            if event.matches(keys.Copy) or event.matches(keys.SelectAll):
                event.accept()
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        before = self.current_key
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and before is not None:
            self.opened.emit(before)
        else:
            super().keyPressEvent(event)
            if (key := self.current_key) is not None and key != before:
                self.chosen.emit(key)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        if (key := self._key_under(event)) is not None:
            self.chosen.emit(key)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if (key := self._key_under(event)) is not None and event.button() is Qt.MouseButton.LeftButton:
            self.opened.emit(key)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        self._point(self._key_under(event))

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Leave, QEvent.Type.Hide):
            self._point(None)
        return super().viewportEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._room != self._fitted_room and (self._rows.wrapped or self._unwrapped_width > self._room):
            self._fit_columns()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.message:
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(colours().muted))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.viewport().rect().adjusted(16, 4, -16, -4), flags, self.message)

    def _add_actions(self, sortable: bool) -> None:
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.addAction("Copy").triggered.connect(self.copy)
        self.addAction("Copy the whole table").triggered.connect(self._copy_everything)
        if sortable:
            sort = self.addAction("Sort by the current column", QKeySequence("Alt+Down"))
            sort.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            sort.triggered.connect(self._sort_by_current_column)

    def _copy_everything(self) -> None:
        self.copy(everything=True)

    def _sort_by_current_column(self) -> None:
        header, column = self.horizontalHeader(), max(self.currentIndex().column(), 0)
        again = (header.sortIndicatorSection(), header.sortIndicatorOrder()) == (column, Qt.SortOrder.AscendingOrder)
        self.sortByColumn(column, Qt.SortOrder.DescendingOrder if again else Qt.SortOrder.AscendingOrder)

    @property
    def _room(self) -> int:
        """For the columns. It allows for a scroll bar at all times, so that one coming or going changes nothing."""
        return self.width() - 2 * self.frameWidth() - self.verticalScrollBar().sizeHint().width()

    def _fit_columns(self) -> None:
        """Where the table would scroll sideways, long headings wrap, and bars and a last long text give way."""
        header, columns = self.horizontalHeader(), self._rows.table.columns
        header.setVisible(bool(columns))
        header.setStretchLastSection(False)
        # From the texts of a few rows: Qt's own measuring asks the model seven questions about every cell.
        count = self._rows.rowCount()
        lines = self._rows.texts(sorted({*range(min(count, _ROWS_MEASURED)), *range(max(count - 2, 0), count)}))
        width_of = self.fontMetrics().horizontalAdvance
        longest = [max(map(width_of, sorted(it[1:], key=len)[-3:]), default=0) for it in zip(*lines, strict=True)]

        def width(number: int, wrapped: bool) -> int:
            heading = max(map(width_of, heading_lines(columns[number].title, wrapped))) + 6
            padding = width_of(INDENT) * ((2 if columns[number].numeric else 3) - wrapped)
            fitting = min(max(heading, round(longest[number] * 1.05)) + padding, _WIDEST_COLUMN)
            return _WIDEST_COLUMN if number == self._bar_column else fitting

        self._unwrapped_width = sum(width(number, False) for number in range(len(columns)))
        self._fitted_room = self._room
        wrapped = self._rows.wrapped = self._unwrapped_width > self._room
        widths = [width(number, wrapped) for number in range(len(columns))]
        if wrapped and widths and not columns[-1].numeric and widths[-1] > _LONG_COLUMN:
            heading = max(map(width_of, heading_lines(columns[-1].title, wrapped))) + width_of(INDENT) + 6
            widths[-1] = min(widths[-1], max(self._room - sum(widths[:-1]), heading, _NARROWEST_LAST_COLUMN))
        if self._bar_column is not None and self._bar_column < len(widths):
            excess = max(sum(widths) - self._room, 0)
            widths[self._bar_column] = max(widths[self._bar_column] - excess, _NARROWEST_BAR)
        for number, each in enumerate(widths):
            header.resizeSection(number, each)
        self._rows.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, max(len(columns) - 1, 0))
        self.updateGeometries()
        # Stretching a column of numbers would carry them far from the rest of their row.
        header.setStretchLastSection(bool(columns) and not columns[-1].numeric)

    def _key_under(self, event: QMouseEvent) -> Hashable | None:
        index = self.indexAt(event.position().toPoint())
        return self._rows.key(index.row()) if index.isValid() else None

    def _point(self, key: Hashable | None) -> None:
        if key != self._pointed:
            self._pointed = key
            self.pointed.emit(key)


def _inert(text: str) -> str:
    """The text such that a spreadsheet does not take it for a formula; signed amounts stay as they are."""
    text = " ".join(text.split())
    amount = text[1:2].isdigit() and all(char.isalnum() or char in " .,%€£$¥" for char in text[1:])
    return text if amount and text[0] in "+-" else guard_formula(text)


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if '"' in text else text
