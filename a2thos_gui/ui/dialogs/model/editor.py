"""A dialog whose every change goes straight into the model, as an undo step of its own."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QVBoxLayout, QWidget

from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.ui.widgets.actions import make_button, undo_buttons
from a2thos_gui.ui.widgets.boxes import column, row
from a2thos_gui.ui.widgets.editing.fields import finish_typing
from a2thos_gui.ui.widgets.editing.value_table import ValueTable
from a2thos_gui.ui.widgets.text import ask, plain_label


class EditorDialog(QDialog):
    """Has Undo, Redo and Done. A subclass fills `body` and calls `follow_model`."""

    def __init__(self, parent: QWidget, workspace: Workspace, title: str, introduction: str = "") -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.workspace = workspace
        self.body = QVBoxLayout()
        stack = workspace.document.undo_stack
        self._first_step = self._furthest_step = stack.index()
        self._undo_button, self._redo_button = undo_buttons(self, self._undo, stack.redo)
        buttons = row(self._undo_button, self._redo_button, None, make_button("Done", self.accept))
        above = [plain_label(introduction, muted=True)] if introduction else []
        self.setLayout(column(*above, self.body, buttons, grow=self.body, spacing=12, margins=(16, 14, 16, 14)))
        stack.indexChanged.connect(self._follow_history)
        self._follow_history()

    def follow_model(self, show: Callable[[], None], first: QWidget) -> None:
        """Call `show` now and after each change, and start typing in `first`."""
        self.workspace.document.changed.connect(show)
        show()
        first.setFocus()

    def done(self, result: int) -> None:
        finished = finish_typing(self) and not any(table.drafts for table in self.findChildren(ValueTable))
        question = "Some of what you typed is unfinished or cannot be read, so it is not in the model."
        if finished or ask(self, self.windowTitle(), question, "Discard it and close", cancel="Keep editing"):
            super().done(result)

    def _undo(self) -> None:
        finish_typing(self)
        self.workspace.document.undo_stack.undo()

    def _follow_history(self) -> None:
        # What was done before the dialog opened is out of sight, so it is neither undone nor redone from here.
        stack = self.workspace.document.undo_stack
        self._undo_button.setEnabled(stack.index() > self._first_step)
        self._furthest_step = max(self._furthest_step, stack.index())
        self._redo_button.setEnabled(stack.canRedo() and stack.index() < self._furthest_step)
