"""Text of any size and script, set the same way on a screen, in an image and in a PDF."""

from functools import cache

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QTextLayout, QTextOption

from a2thos_gui.reporting.pictures.picture import FONT_FAMILIES
from a2thos_gui.text.escaping import in_sentence

OVERSAMPLING = 8
"""Qt takes whole pixel sizes only, so text is set this many times too large and painted smaller."""

_ENDLESS = 10**6
_LEADING = 1.45


@cache
def font(pixels: int, bold: bool) -> QFont:
    """Unhinted, so that text takes the same share of its room at every zoom."""
    made = QFont(FONT_FAMILIES, weight=QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    made.setStyleHint(QFont.StyleHint.SansSerif)
    made.setPixelSize(pixels)
    made.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return made


class TextLayout:
    """Plain text, broken into lines of at most `width`."""

    def __init__(self, text: str, size: float, *, bold: bool = False, width: float = _ENDLESS) -> None:
        option = QTextOption()
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        option.setTextDirection(Qt.LayoutDirection.LeftToRight)
        option.setUseDesignMetrics(True)
        self._layout = QTextLayout(in_sentence(text), font(round(size * OVERSAMPLING), bold))
        self._layout.setTextOption(option)
        self._layout.setCacheEnabled(True)
        self._size = size
        self.line_height = size * _LEADING
        self.widths: list[float] = []
        self._layout.beginLayout()
        while (line := self._layout.createLine()).isValid():
            line.setLineWidth(width * OVERSAMPLING)
            self.widths.append(line.naturalTextWidth() / OVERSAMPLING)
        self._layout.endLayout()
        self.width = max(self.widths, default=0)
        self.height = len(self.widths) * self.line_height

    def paint(self, painter: QPainter, x: float, top: float, colour: str, *, right: bool = False) -> None:
        """Every line, starting at `x` or, if `right`, ending there."""
        for index, width in enumerate(self.widths):
            self.paint_line(painter, index, x - width * right, top + (index + 0.5) * self.line_height, colour)

    def paint_line(self, painter: QPainter, index: int, x: float, middle: float, colour: str) -> None:
        line = self._layout.lineAt(index)
        painter.save()
        # By the baseline, since a fallback font may be much taller than the usual one.
        painter.translate(x, middle + 0.35 * self._size)
        painter.scale(1 / OVERSAMPLING, 1 / OVERSAMPLING)
        painter.setPen(QColor(colour))
        line.draw(painter, QPointF(0, -line.ascent()))
        painter.restore()
