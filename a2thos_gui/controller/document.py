"""The open document: one immutable model, replaced by undoable commands."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from a2thos_gui.model.graph import Model
from a2thos_gui.model.rules import check


class Document(QObject):
    """The model, its file's path and its undo stack. Every edit is one `QUndoCommand` that swaps whole models."""

    changed = Signal(object, object)
    """(before, after), on each edit, undo, redo and reset. Unchanged nodes are the same objects in both."""
    content_changed = Signal()
    """Sent after `changed`, unless nodes have only been moved."""
    edited = Signal(object, object)
    """(before, after), once a new edit is complete; not on undo, redo or reset."""
    closing = Signal()
    """Another document is about to take this one's place."""
    replaced = Signal()
    """Another document took this one's place; sent after `changed`."""
    status_changed = Signal()
    """`path` or `modified` may have changed."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.path: Path | None = None
        self._model = Model()
        self.undo_stack.cleanChanged.connect(self.status_changed)
        # A stack announces its own emptying as it is destroyed, to listeners that could no longer ask it anything.
        self.destroyed.connect(lambda _document=None, stack=self.undo_stack: stack.blockSignals(True))

    @property
    def model(self) -> Model:
        return self._model

    @property
    def modified(self) -> bool:
        return not self.undo_stack.isClean()

    def edit(self, label: str, model: Model, merge_key: object = None) -> None:
        """Make `model` the document's, as one undo step called `label`.

        Steps in a row with the same `merge_key` become one. Raises `InputError`, and changes nothing, if the model
        breaks a rule; so the document can always be saved and opened again.
        """
        if model != (before := self._model):
            check(model, sound=before)
            self.undo_stack.push(_ReplaceModelCommand(self, label, model, merge_key))
            self.edited.emit(before, model)

    def reset(self, model: Model, path: Path | None = None, *, modified: bool = False) -> None:
        """Start on another model, with no history."""
        self.closing.emit()
        self.path = path
        self.undo_stack.clear()
        if modified:
            self.undo_stack.resetClean()
        self._set_model(model)
        self.replaced.emit()
        self.status_changed.emit()

    def mark_saved(self, model: Model, path: Path) -> None:
        """`model` is now in the file at `path`. The document may have moved on while it was being written."""
        self.path = path
        if model is self._model:
            self.undo_stack.setClean()
        else:
            self.undo_stack.resetClean()
        self.status_changed.emit()

    def _set_model(self, model: Model) -> None:
        before, self._model = self._model, model
        self.changed.emit(before, model)
        if not before.same_but_for_layout(model):
            self.content_changed.emit()


class _ReplaceModelCommand(QUndoCommand):
    def __init__(self, document: Document, label: str, after: Model, merge_key: object) -> None:
        super().__init__(label)
        self._document = document
        self._before = document.model
        self._after = after
        self._merge_key = merge_key

    def redo(self) -> None:
        self._document._set_model(self._after)

    def undo(self) -> None:
        self._document._set_model(self._before)

    def id(self) -> int:
        return -1 if self._merge_key is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _ReplaceModelCommand) or other._merge_key != self._merge_key:
            return False
        self._after = other._after
        return True
