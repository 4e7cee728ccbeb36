"""Text of any size and script, set the same way on a screen, in an image and in a PDF."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QTextLayout, QTextOption

from a2thos_gui.report.pictures.shapes import FONT_FAMILIES
from a2thos_gui.text.escaping import in_sentence

FINE = 8
"""Qt takes whole pixel sizes only, so text is set this many times too large and painted smaller."""

_ENDLESS = 10**6
_LEADING = 1.45


class Lettering:
    """Plain text, broken into lines of at most `width`."""

    def __init__(self, text: str, size: float, *, bold: bool = False, width: float = _ENDLESS) -> None:
        font = QFont(FONT_FAMILIES, weight=QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
        font.setStyleHint(QFont.StyleHint.SansSerif)
        font.setPixelSize(round(size * FINE))
        font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        option = QTextOption()
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        option.setTextDirection(Qt.LayoutDirection.LeftToRight)
        option.setUseDesignMetrics(True)
        self._layout = QTextLayout(in_sentence(text), font)
        self._layout.setTextOption(option)
        self._layout.setCacheEnabled(True)
        self._size = size
        self.line_height = size * _LEADING
        self.widths: list[float] = []
        self._layout.beginLayout()
        while (line := self._layout.createLine()).isValid():
            line.setLineWidth(width * FINE)
            self.widths.append(line.naturalTextWidth() / FINE)
        self._layout.endLayout()
        self.width = max(self.widths, default=0)
        self.height = len(self.widths) * self.line_height

    def paint(self, painter: QPainter, x: float, top: float, colour: str, *, right: bool = False) -> None:
        """Every line, starting at `x` or, if `right`, ending there."""
        for index, width in enumerate(self.widths):
            self.paint_line(painter, index, x - width * right, top + (index + 0.5) * self.line_height, colour)

    def paint_line(
        self, painter: QPainter, index: int, x: float, middle: float, colour: str, squeeze: float = 1
    ) -> None:
        line = self._layout.lineAt(index)
        painter.save()
        # By the baseline, since a fallback font may be much taller than the usual one.
        painter.translate(x, middle + 0.35 * self._size)
        painter.scale(squeeze / FINE, 1 / FINE)
        painter.setPen(QColor(colour))
        line.draw(painter, QPointF(0, -line.ascent()))
        painter.restore()
