"""A drop-down list and a tick box, each of which can stand for several nodes at once."""

from collections.abc import Iterable

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPaintEvent, QPalette, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QStyle, QStyleOptionComboBox, QStylePainter

from a2thos_gui.periods.frames import Frame

SEVERAL = object()
"""Stands for the value of several nodes that do not agree."""


def common(values: Iterable[object]) -> object:
    """The value that they all share, or else `SEVERAL`."""
    rest = iter(values)
    first = next(rest, SEVERAL)
    return first if all(value == first for value in rest) else SEVERAL


def combo_box(name: str, labels: Iterable[str]) -> QComboBox:
    """A plain list whose labels never change."""
    box = QComboBox()
    box.setAccessibleName(name)
    box.addItems(list(labels))
    return box


class ChoiceBox(QComboBox):
    """Shows labels, and sends the values that they stand for."""

    chosen = Signal(object)
    """The user picked another value."""

    def __init__(self, name: str) -> None:
        super().__init__(placeholderText="Several", minimumContentsLength=6)
        self.setAccessibleName(name)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self._choices: list[tuple[str, object]] = []
        self._shown = -1
        self.activated.connect(self._choose)

    def show_choices(self, choices: Iterable[tuple[str, object]], current: object) -> None:
        """List (label, value) pairs. If `current` is none of the values, the placeholder shows."""
        listed = list(choices)
        if listed != self._choices:
            self._choices = listed
            self.clear()
            self.addItems([label for label, _ in listed])
            self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 30, 600))
        self._shown = next((number for number, (_, value) in enumerate(listed) if value == current), -1)
        self.setCurrentIndex(self._shown)

    def show_frames(self, current: object, unset: str) -> None:
        """List the time frames, after None under the label `unset`."""
        self.show_choices([(unset, None), *((f"a {frame}", frame) for frame in Frame)], current)

    def paintEvent(self, event: QPaintEvent) -> None:
        # Qt cuts a long label off with no mark, and a price of 150 would read as 15.
        option, combo = QStyleOptionComboBox(), QStyle.ComplexControl.CC_ComboBox
        self.initStyleOption(option)
        if self.currentIndex() < 0:
            option.currentText = self.placeholderText()
            option.palette.setBrush(QPalette.ColorRole.ButtonText, option.palette.placeholderText())
        room = self.style().subControlRect(combo, option, QStyle.SubControl.SC_ComboBoxEditField, self).width() - 2
        option.currentText = self.fontMetrics().elidedText(option.currentText, Qt.TextElideMode.ElideRight, room)
        painter = QStylePainter(self)
        with painter:
            painter.drawComplexControl(combo, option)
            painter.drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option)

    def wheelEvent(self, event: QWheelEvent) -> None:
        # Scrolling a panel must not change a contract on the way.
        event.ignore()

    def _choose(self, number: int) -> None:
        if number != self._shown:
            self._shown = number
            self.chosen.emit(self._choices[number][1])


class TickBox(QCheckBox):
    ticked = Signal(bool)
    """The user ticked or unticked it."""

    def __init__(self, text: str, tip: str) -> None:
        super().__init__(text)
        self.setToolTip(tip)
        self.clicked.connect(lambda: self.ticked.emit(self.isChecked()))

    def show_state(self, state: object) -> None:
        """True, False or `SEVERAL`."""
        plain = Qt.CheckState.Checked if state else Qt.CheckState.Unchecked
        self.setCheckState(Qt.CheckState.PartiallyChecked if state is SEVERAL else plain)

    def nextCheckState(self) -> None:
        ticked = self.checkState() is Qt.CheckState.Checked
        self.setCheckState(Qt.CheckState.Unchecked if ticked else Qt.CheckState.Checked)
