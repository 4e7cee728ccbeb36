"""Plain labels beside their fields, in rows that can be hidden and may hold several controls."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QLineEdit, QWidget

from a2thos_gui.ui.widgets.boxes import column, row, widget_of
from a2thos_gui.ui.widgets.text import plain_label


def captioned(caption: str, field: QWidget, tip: str = "") -> QWidget:
    """The field under its label, for a label that is too long to stand beside it in a narrow panel."""
    label = plain_label(caption, wrap=False)
    label.setToolTip(tip)
    return widget_of(column(label, field, spacing=2))


class Form(QGridLayout):
    def __init__(self) -> None:
        super().__init__()
        self.setContentsMargins(0, 0, 0, 0)
        self.setHorizontalSpacing(6)
        self.setVerticalSpacing(5)
        self.setColumnStretch(1, 1)
        self._line_height = QLineEdit().sizeHint().height()
        self._labels: dict[QWidget, QLabel] = {}

    def add(self, label: str | None, field: QWidget, *beside: QWidget) -> QWidget:
        """Add a row, as wide as the form if its label is None. Returns the widget to give to `show_row`."""
        if beside:
            field = widget_of(row(field, *beside, grow=field))
        number, first = self.rowCount(), int(label is not None)
        self.addWidget(field, number, first, 1, 2 - first)
        if label:
            text = self._labels[field] = plain_label(label, wrap=False)
            text.setFixedHeight(self._line_height)
            self.addWidget(text, number, 0, Qt.AlignmentFlag.AlignTop)
        return field

    def show_row(self, field: QWidget, shown: bool) -> None:
        field.setVisible(shown)
        if field in self._labels:
            self._labels[field].setVisible(shown)
