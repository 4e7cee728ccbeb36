"""A small picture of the week, with some of its hours filled in."""

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from a2thos_gui.periods.hours import DAY_MINUTES, NEVER, Hours, stretch, stretches
from a2thos_gui.text.hours import WEEKDAYS, format_hours

_DAY_HEIGHT = 30
_GAP = 2


class WeekPicture(QWidget):
    """A column for each day, with midnight at the top, as a calendar shows it."""

    def __init__(self) -> None:
        super().__init__()
        self.hours = NEVER
        self.setAccessibleName("Picture of the week")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setMaximumWidth(280)
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * 0.85)
        self.setFont(font)

    def show_hours(self, hours: Hours) -> None:
        self.hours = hours
        self.setToolTip(format_hours(hours))
        self.setAccessibleDescription(self.toolTip())
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(210, _DAY_HEIGHT + self.fontMetrics().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        palette, pitch = self.palette(), (self.width() + _GAP) // len(WEEKDAYS)
        letters = 3 if self.fontMetrics().horizontalAdvance("Wed") < pitch - _GAP else 1
        ground, scale = palette.windowText().color(), _DAY_HEIGHT / DAY_MINUTES
        ground.setAlpha(28)
        with QPainter(self) as painter:
            painter.setPen(palette.placeholderText().color())
            for day, name in enumerate(WEEKDAYS):
                left, width, midnight = day * pitch, pitch - _GAP, day * DAY_MINUTES
                painter.fillRect(QRectF(left, 0, width, _DAY_HEIGHT), ground)
                for start, end in stretches((self.hours & stretch(midnight, DAY_MINUTES)) >> midnight):
                    # Even a few minutes must show.
                    height = max((end - start) * scale, 2)
                    top = min(start * scale, _DAY_HEIGHT - height)
                    painter.fillRect(QRectF(left, top, width, height), palette.link())
                label = QRectF(left, _DAY_HEIGHT, width, self.height() - _DAY_HEIGHT)
                painter.drawText(label, Qt.AlignmentFlag.AlignCenter, name[:letters])
