"""The keyboard's way through a panel."""

from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLayout, QWidget


def controls_in(panel: QWidget) -> list[QWidget]:
    """The widgets that take the Tab key, in the order of the panel's layouts."""
    controls: list[QWidget] = []
    stack: list[QWidget | QLayout] = [panel]
    while stack:
        at = stack.pop()
        if isinstance(at, QLayout):
            items = filter(None, (at.itemAt(number) for number in reversed(range(at.count()))))
            stack += filter(None, (item.widget() or item.layout() for item in items))
        elif at.focusPolicy() & Qt.FocusPolicy.TabFocus:
            controls.append(at)
        elif (layout := at.layout()) is not None:
            stack.append(layout)
        else:
            stack += reversed([child for child in at.children() if isinstance(child, QWidget)])
    return controls


def chain_tab_order(panel: QWidget) -> None:
    """Qt orders widgets by when they were added; this orders them as they are read."""
    for first, second in pairwise(controls_in(panel)):
        QWidget.setTabOrder(first, second)


def focus_first_in(panel: QWidget) -> None:
    if control := next((it for it in controls_in(panel) if it.isVisible() and it.isEnabled()), None):
        control.setFocus(Qt.FocusReason.TabFocusReason)
