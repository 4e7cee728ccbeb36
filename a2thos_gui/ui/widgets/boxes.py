"""Rows, columns and tabs of widgets, made in one line."""

from collections.abc import Mapping

from PySide6.QtWidgets import QBoxLayout, QLayout, QTabWidget, QWidget

Part = QWidget | QLayout | None
"""None is empty space that takes whatever room is left."""
Margins = tuple[int, int, int, int]
"""Left, top, right and bottom."""


def row(*parts: Part, grow: Part = None, spacing: int = 6, margins: Margins = (0, 0, 0, 0)) -> QBoxLayout:
    """The parts side by side. The one named as `grow` takes the spare room."""
    box = QBoxLayout(QBoxLayout.Direction.LeftToRight)
    box.setContentsMargins(*margins)
    box.setSpacing(spacing)
    for part in parts:
        if part is None:
            box.addStretch(1)
        elif isinstance(part, QWidget):
            box.addWidget(part, int(part is grow))
        else:
            box.addLayout(part, int(part is grow))
    return box


def column(*parts: Part, grow: Part = None, spacing: int = 4, margins: Margins = (0, 0, 0, 0)) -> QBoxLayout:
    box = row(*parts, grow=grow, spacing=spacing, margins=margins)
    box.setDirection(QBoxLayout.Direction.TopToBottom)
    return box


def widget_of(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def fill(panel: QWidget, layout: QLayout) -> None:
    """Lay a panel out with the narrow margins of the tabs below the canvas."""
    layout.setContentsMargins(6, 4, 6, 4)
    panel.setLayout(layout)


def tabs_of(name: str, pages: Mapping[str, QWidget | QLayout]) -> QTabWidget:
    """A tab for each title and page."""
    tabs = QTabWidget()
    tabs.setAccessibleName(name)
    for title, content in pages.items():
        page = content if isinstance(content, QWidget) else QWidget()
        if isinstance(content, QLayout):
            fill(page, content)
        tabs.addTab(page, title)
    return tabs
