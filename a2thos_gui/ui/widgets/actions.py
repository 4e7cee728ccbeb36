"""Actions and buttons, made in one line."""

from collections.abc import Callable

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPushButton

from a2thos_gui.ui import icons


def make_action(
    parent: QObject,
    text: str,
    slot: Callable[[], object],
    *,
    shortcut: str | QKeySequence.StandardKey | None = None,
    icon: str = "",
    tip: str = "",
) -> QAction:
    action = QAction(text, parent)
    action.triggered.connect(lambda: slot())
    if isinstance(shortcut, str):
        action.setShortcut(shortcut)
    elif shortcut is not None:
        action.setShortcuts(shortcut)
    if icon:
        action.setIcon(icons.icon(icon))
    keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    action.setToolTip((tip or action.iconText().rstrip("…")) + (f" ({keys})" if keys else ""))
    action.setStatusTip(tip)
    return action


def make_button(text: str, slot: Callable[[], object], *, icon: str = "") -> QPushButton:
    """A button that never takes a dialog's Enter key, which belongs to the field being typed in."""
    button = QPushButton(text)
    button.setAutoDefault(False)
    button.clicked.connect(lambda: slot())
    if icon:
        button.setIcon(icons.icon(icon))
    return button


def edit_button(name: str, slot: Callable[[], object]) -> QPushButton:
    """A narrow one, to stand beside the list whose entry it edits."""
    button = make_button("Edit…", slot)
    button.setAccessibleName(name)
    button.setFixedWidth(button.fontMetrics().horizontalAdvance(button.text()) + 20)
    return button


def undo_buttons(
    dialog: QDialog, undo: Callable[[], object], redo: Callable[[], object]
) -> tuple[QPushButton, QPushButton]:
    """With the window's keys for them, which do not reach a dialog."""
    back, forth = make_button("Undo", undo, icon="undo"), make_button("Redo", redo, icon="redo")
    for button, keys in ((back, "Ctrl+Z"), (forth, "Ctrl+Shift+Z"), (forth, "Ctrl+Y")):
        dialog.addAction(make_action(dialog, button.text(), button.click, shortcut=keys))
    return back, forth


def closing_buttons(dialog: QDialog, accept_text: str) -> tuple[QDialogButtonBox, QPushButton]:
    """A dialog's last row, and its button that accepts. Qt's standard buttons would bring the style's own icons."""
    buttons = QDialogButtonBox()
    accept = buttons.addButton(accept_text, QDialogButtonBox.ButtonRole.AcceptRole)
    buttons.addButton("Cancel", QDialogButtonBox.ButtonRole.RejectRole).setAutoDefault(False)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    return buttons, accept
