"""The keyboard's way into a panel."""

from itertools import pairwise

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


def chain_tab_order(panel: QWidget) -> None:
    """Qt orders widgets by when they were added; this orders them as they are nested and read."""
    controls, stack = [], [panel]
    while stack:
        widget = stack.pop()
        if widget.focusPolicy() & Qt.FocusPolicy.TabFocus:
            controls.append(widget)
            continue
        # Positions are used, since walking a layout's items from Python leaves wrappers of objects that have gone.
        if (layout := widget.layout()) is not None:
            layout.activate()
        children = [child for child in widget.children() if isinstance(child, QWidget)]
        stack += sorted(children, key=lambda child: (child.y(), child.x()), reverse=True)
    for first, second in pairwise(controls):
        QWidget.setTabOrder(first, second)
