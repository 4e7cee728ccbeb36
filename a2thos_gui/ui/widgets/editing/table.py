"""A table that is typed in like a spreadsheet, and copies to and pastes from one."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence

from PySide6.QtCore import QEvent, QModelIndex, QObject, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QCompleter,
    QHeaderView,
    QLineEdit,
    QMenu,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from a2thos_gui.ui.widgets.editing.text_grid import Cell, Index, TextGrid, from_clipboard_text, to_clipboard_text
from a2thos_gui.ui.widgets.text import show_error

MOST_PASTED_CELLS = 500_000


class EditableTable(QTableView):
    """A grid of text with a spare last row. Its owner reads the cells and marks the wrong ones."""

    edited = Signal()
    """Once for each gesture that changed the text."""

    def __init__(self, name: str, headers: Sequence[str], read_only: Collection[int] = ()) -> None:
        super().__init__(wordWrap=False, cornerButtonEnabled=False)
        self.setAccessibleName(name)
        self.read_only = read_only
        """The columns that cannot be typed in."""
        self.grid = TextGrid(self, headers, read_only)
        self.grid.typed.connect(self.edited)
        self.completions: Mapping[int, Sequence[str]] = {}
        self.take_paste: Callable[[list[list[str]]], bool] | None = None
        """Sees pasted cells first, and answers True if it has dealt with them."""
        self.grouped = False
        """Rows with an empty first cell belong to the row above them, and are removed with it."""
        self._most_rows: int | None = None
        self.setModel(self.grid)
        self.setItemDelegate(_Editors(self))
        self.setEditTriggers(self.editTriggers() | QTableView.EditTrigger.SelectedClicked)
        header = self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        header.setMinimumSectionSize(64)
        header.setHighlightSections(False)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        self.verticalHeader().hide()
        self.grid.rowsInserted.connect(self._fit)
        self.grid.rowsRemoved.connect(self._fit)

    @property
    def editing(self) -> bool:
        return self.state() is QTableView.State.EditingState

    @property
    def editor(self) -> QLineEdit | None:
        """The editor of the cell that is being typed in. A closed one lingers, hidden, until Qt deletes it."""
        return next((it for it in self.viewport().findChildren(QLineEdit) if self.editing and not it.isHidden()), None)

    def rows(self) -> list[list[str]]:
        return [list(row) for row in self.grid.cells]

    def set_rows(self, rows: Iterable[Sequence[str]]) -> None:
        self.grid.errors = {}
        self.grid.replace(rows)

    def mark_errors(self, errors: Mapping[Cell, str]) -> None:
        self.grid.errors = errors
        self.grid.refresh()

    def fit_height(self, most_rows: int) -> None:
        """From now on be as tall as the rows, and scroll only beyond `most_rows`."""
        self._most_rows = most_rows
        self._fit()

    def commit(self) -> None:
        """Confirm the cell that is being typed in."""
        if (editor := self.editor) is not None:
            self.commitData(editor)
            # Whoever took the text may have shown other rows, which closes the editor.
            if self.editor is editor:
                self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def copy(self) -> None:
        if cells := set(self._selected()):
            rows, columns = (sorted({cell[axis] for cell in cells}) for axis in (0, 1))
            block = [[self.grid.text(row, col) if (row, col) in cells else "" for col in columns] for row in rows]
            QGuiApplication.clipboard().setText(to_clipboard_text(block))

    def cut(self) -> None:
        self.copy()
        self.clear_cells()

    def paste(self) -> None:
        block = from_clipboard_text(QGuiApplication.clipboard().text())
        if not block or (self.take_paste is not None and self.take_paste(block)):
            return
        if [cell.casefold() for cell in block[0]] == [header.casefold() for header in self.grid.headers]:
            del block[0]
        at = self.currentIndex()
        selected = self._selected() or [(max(at.row(), 0), max(at.column(), 0))]
        top, left = (min(cell[axis] for cell in selected) for axis in (0, 1))
        if len(block) == 1 and len(block[0]) == 1:
            self.grid.write(dict.fromkeys(selected, block[0][0]))
            return
        texts = {(top + y, left + x): text for y, row in enumerate(block) for x, text in enumerate(row)}
        if any(
            text and (row >= MOST_PASTED_CELLS or col >= len(self.grid.headers)) for (row, col), text in texts.items()
        ):
            cause = f"The copied cells, {len(block):,} rows by {max(map(len, block))} columns, do not fit here."
            show_error(self, "Nothing was pasted", f"{cause} The columns are: {', '.join(self.grid.headers)}.")
        else:
            self.grid.write(texts)

    def clear_cells(self) -> None:
        self.grid.write(dict.fromkeys(self._selected(), ""))

    def insert_row(self) -> None:
        rows = self.rows()
        rows.insert(max(self.currentIndex().row(), 0), [])
        self.grid.replace(rows)

    def remove_rows(self) -> None:
        gone = {row for row, _ in self._selected() if row < len(self.grid.cells)}
        heads = {row for row in gone if self.grid.text(row, 0)}
        for number, row in enumerate(self.grid.cells):
            if self.grouped and number - 1 in heads and not row[0]:
                heads.add(number)
        if gone := gone | heads:
            self.grid.replace(row for number, row in enumerate(self.rows()) if number not in gone)
            self.edited.emit()

    def event(self, event: QEvent) -> bool:
        # The canvas has shortcuts for the same keys.
        if event.type() is QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent) and self._command(event):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not self.editing and (command := self._command(event)) is not None:
            command()
        elif event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)

    def moveCursor(self, action: QTableView.CursorAction, modifiers: Qt.KeyboardModifier) -> QModelIndex:
        """Tab walks the cells that can be typed in. Beyond either end there is none, so it then leaves the table."""
        step = {QTableView.CursorAction.MoveNext: 1, QTableView.CursorAction.MovePrevious: -1}.get(action)
        at, width = self.currentIndex(), self.grid.columnCount()
        if step is None or not at.isValid():
            return super().moveCursor(action, modifiers)
        end = self.grid.rowCount() * width if step > 0 else -1
        for place in range(at.row() * width + at.column() + step, end, step):
            if place % width not in self.grid.read_only and not self.isColumnHidden(place % width):
                return self.grid.index(*divmod(place, width))
        return QModelIndex()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction("Cu&t\tCtrl+X", self.cut)
        menu.addAction("&Copy\tCtrl+C", self.copy)
        menu.addAction("&Paste\tCtrl+V", self.paste)
        menu.addSeparator()
        menu.addAction("&Insert row\tIns", self.insert_row)
        menu.addAction("&Remove rows\tCtrl+Del", self.remove_rows)
        menu.popup(event.globalPos())

    def _command(self, event: QKeyEvent) -> Callable[[], object] | None:
        keys = QKeySequence.StandardKey
        commands = {keys.Copy: self.copy, keys.Cut: self.cut, keys.Paste: self.paste, keys.SelectAll: self.selectAll}
        for key, command in commands.items():
            if event.matches(key):
                return command
        if event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            return self.remove_rows if event.modifiers() & Qt.KeyboardModifier.ControlModifier else self.clear_cells
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_F2) and self.currentIndex().isValid():
            return lambda: self.edit(self.currentIndex(), QTableView.EditTrigger.AllEditTriggers, event)
        return self.insert_row if event.key() == Qt.Key.Key_Insert else None

    def _selected(self) -> list[Cell]:
        return [(index.row(), index.column()) for index in self.selectionModel().selectedIndexes()]

    def _fit(self) -> None:
        if self._most_rows is not None:
            rows = min(self.grid.rowCount(), self._most_rows) * self.verticalHeader().defaultSectionSize()
            header = self.horizontalHeader()
            self.setFixedHeight(rows + (0 if header.isHidden() else header.sizeHint().height()) + 2 * self.frameWidth())


class _Editors(QStyledItemDelegate):
    def __init__(self, table: EditableTable) -> None:
        super().__init__(table)
        self._table = table

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = QLineEdit(parent, frame=False)
        editor.setAccessibleName(self._table.grid.headers[index.column()])
        if words := self._table.completions.get(index.column()):
            completer = QCompleter(list(words), editor)
            completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            completer.setFilterMode(Qt.MatchFlag.MatchContains)
            editor.setCompleter(completer)
        return editor

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(watched, QLineEdit):
            return False  # An editor that is being destroyed still loses the focus, and Qt would try to commit it.
        # Qt would only queue the commit, and then find the editor gone if anything had closed it in between.
        pressed = isinstance(event, QKeyEvent) and event.type() is QEvent.Type.KeyPress and event.key()
        if pressed in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._table.commit()
            return True
        return super().eventFilter(watched, event)

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        # A refresh of the table must not overwrite what is being typed.
        if not (isinstance(editor, QLineEdit) and editor.isModified()):
            super().setEditorData(editor, index)
