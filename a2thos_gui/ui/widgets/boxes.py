"""Rows and columns of widgets, made in one line."""

from PySide6.QtWidgets import QBoxLayout, QLayout, QWidget

Part = QWidget | QLayout | None
"""None is empty space that takes whatever room is left."""


def row(*parts: Part, grow: Part = None) -> QBoxLayout:
    return _box(QBoxLayout.Direction.LeftToRight, parts, grow)


def column(*parts: Part, grow: Part = None) -> QBoxLayout:
    return _box(QBoxLayout.Direction.TopToBottom, parts, grow)


def fill(panel: QWidget, layout: QLayout) -> None:
    """Lay a panel out with the narrow margins of the tabs below the canvas."""
    layout.setContentsMargins(6, 4, 6, 4)
    panel.setLayout(layout)


def _box(direction: QBoxLayout.Direction, parts: tuple[Part, ...], grow: Part) -> QBoxLayout:
    box = QBoxLayout(direction)
    box.setContentsMargins(0, 0, 0, 0)
    box.setSpacing(6 if direction is QBoxLayout.Direction.LeftToRight else 4)
    for part in parts:
        if part is None:
            box.addStretch(1)
        elif isinstance(part, QWidget):
            box.addWidget(part, int(part is grow))
        else:
            box.addLayout(part, int(part is grow))
    return box
