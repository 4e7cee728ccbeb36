"""The rounded panel that floats over the canvas."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from a2thos_gui.scene.colours import blend
from a2thos_gui.ui.theme import colours


class Overlay(QWidget):
    def border_and_fill(self) -> tuple[str, str]:
        palette = colours()
        return blend(palette.grid, palette.line, 0.3), palette.surface

    def paint_content(self, painter: QPainter) -> None:
        """Paint over the background."""

    def paintEvent(self, event: QPaintEvent) -> None:
        border, fill = self.border_and_fill()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QColor(border))
            painter.setBrush(QColor(fill))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)
            self.paint_content(painter)
