"""A table that stands for one value of the model, and holds on to rows that cannot be read yet."""

from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from a2thos_gui.formats.spreadsheets.typed_offers import CellError, OfferColumns, UnfinishedRow
from a2thos_gui.ui.widgets.boxes import column
from a2thos_gui.ui.widgets.editing.table import EditableTable
from a2thos_gui.ui.widgets.text import Hint

_Rows = list[list[str]]


class ValueTable(QWidget):
    """Sends `edited` with a new value after each edit that leaves the rows readable.

    Unreadable rows are a draft. It is kept for its subject, the node or catalogue shown, while another is shown.
    """

    edited = Signal(object)

    def __init__(
        self,
        name: str,
        columns: OfferColumns,
        read: Callable[[Sequence[Sequence[str]]], Any],
        write: Callable[[Any], _Rows],
    ) -> None:
        super().__init__()
        self._read, self._write = read, write
        self._subject: Hashable = None
        self._applied: _Rows = []
        """The rows of the value that the model has."""
        self._drafts: dict[Hashable, tuple[_Rows, _Rows]] = {}
        self._switching = False
        last_typed, width = max(columns.figure, columns.price), len(columns.headings)
        self.table = EditableTable(name, columns.headings, read_only=range(last_typed + 1, width))
        self.table.grid.right_aligned = range(columns.figure, width)
        self.table.grouped = columns.grouped
        self.table.verticalHeader().setVisible(columns.grouped)
        self.hint = Hint()
        self.column = column(self.table, self.hint, grow=self.table)
        self.setLayout(self.column)
        self.setFocusProxy(self.table)
        self.table.edited.connect(self._take)

    @property
    def unfinished(self) -> bool:
        """Some of what it shows is not in the model."""
        return [row for row in self.table.rows() if any(row)] != self._applied

    @property
    def drafts(self) -> list[Hashable]:
        """The subjects that have unfinished rows."""
        return [*self._drafts, *([self._subject] if self.unfinished else [])]

    def show_value(self, value: object, subject: Hashable = None) -> None:
        rows = self._write(value)
        if subject == self._subject and rows == self._applied:
            return
        if subject != self._subject:
            self._close_editor()
            if self.unfinished:
                self._drafts[self._subject] = (self._applied, self.table.rows())
        based_on, draft = self._drafts.pop(subject, (None, []))
        self._subject, self._applied = subject, rows
        self.table.set_rows(draft if based_on == rows else rows)
        self.hint.say("")
        if self.unfinished:
            self._value_if_readable()

    def reshow(self, value: object) -> None:
        """Show another value of the same subject, but leave a draft as it is."""
        if self.unfinished:
            self._applied = self._write(value)
        else:
            self.show_value(value, self._subject)

    def rename_subject(self, subject: Hashable) -> None:
        self._subject = subject

    def drop_draft(self) -> None:
        self._close_editor()
        self.table.set_rows(self._applied)
        self.hint.say("")

    def forget_drafts(self) -> None:
        self._drafts.clear()
        self.drop_draft()

    def value(self) -> Any:
        """What the rows say. Raises `InputError`, and marks the cell."""
        self.table.commit()
        return self._read_and_mark()

    def paste_rows(self, rows: _Rows) -> None:
        self.table.set_rows(rows)
        self._take()

    def _close_editor(self) -> None:
        """Its text goes into the cell, and no further."""
        self._switching = True
        self.table.commit()
        self._switching = False

    def _value_if_readable(self) -> Any:
        with suppress(CellError):
            return self._read_and_mark()

    def _read_and_mark(self) -> Any:
        try:
            return self._read(self.table.rows())
        except CellError as error:
            waiting = isinstance(error, UnfinishedRow)
            self.table.mark_errors({} if waiting else {error.cell: error.cause})
            (self.hint.say if waiting else self.hint.warn)(f"Not applied yet. Row {error.cell[0] + 1}: {error.cause}.")
            raise

    def _take(self) -> None:
        if not self._switching and (value := self._value_if_readable()) is not None:
            # Writing the value back is what shows how each cell was read.
            self._applied = self._write(value)
            self.table.set_rows(self._applied)
            self.hint.say("")
            self._accept(value)

    def _accept(self, value: Any) -> None:
        self.edited.emit(value)
