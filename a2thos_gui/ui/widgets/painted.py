"""Pieces for the widgets that paint themselves."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QKeyEvent, QPainter, QPen
from PySide6.QtWidgets import QAbstractButton, QWidget


def paint_rounded_background(widget: QWidget, pen: QPen, fill: QBrush | QColor, radius: int = 7) -> None:
    """Fill the widget, with the whole width of the outline inside it."""
    inset = pen.widthF() / 2
    with QPainter(widget) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(pen)
        painter.setBrush(fill)
        painter.drawRoundedRect(QRectF(widget.rect()).adjusted(inset, inset, -inset, -inset), radius, radius)


class PaintedButton(QAbstractButton):
    """A button that Enter presses as well as Space, and that is painted again as the pointer comes and goes."""

    def __init__(self, cursor: Qt.CursorShape) -> None:
        super().__init__()
        self.setCursor(cursor)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.click()
        else:
            super().keyPressEvent(event)
