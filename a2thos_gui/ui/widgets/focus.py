"""The keyboard's way into a panel."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QWidget


def focus_first_in(panel: QWidget) -> None:
    """Give the keyboard to the topmost control that takes it."""

    def place(control: QWidget) -> tuple[int, int]:
        corner = control.mapTo(panel, QPoint())
        return corner.y(), corner.x()

    controls = [
        widget
        for widget in (panel, *panel.findChildren(QWidget))
        if widget.isVisible() and widget.isEnabled() and widget.focusPolicy() & Qt.FocusPolicy.TabFocus
    ]
    if controls:
        min(controls, key=place).setFocus(Qt.FocusReason.TabFocusReason)
