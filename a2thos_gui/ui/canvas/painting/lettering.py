"""Text that fits its place."""

from functools import lru_cache

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

_MOST_SHRINKAGE = 0.8


@lru_cache(maxsize=128)
def font(size: int, bold: bool = False) -> QFont:
    """Unhinted, so that text takes the same share of a node at every zoom."""
    made = QFont()
    made.setPixelSize(size)
    made.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    made.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return made


@lru_cache(maxsize=8192)
def width_of(text: str, size: int, bold: bool = False) -> float:
    return QFontMetricsF(font(size, bold)).horizontalAdvance(text)


@lru_cache(maxsize=8192)
def fitted(text: str, size: int, bold: bool, room: float) -> tuple[str, int]:
    """The text and its size: a little smaller if that makes it fit, and cut short if not."""
    least = round(size * _MOST_SHRINKAGE)
    while size > least and width_of(text, size, bold) > room:
        size -= 1
    if width_of(text, size, bold) > room:
        # Names in an estate differ at the end as often as at the start; a figure must keep its first digits.
        mode = Qt.TextElideMode.ElideRight if "%" in text else Qt.TextElideMode.ElideMiddle
        text = QFontMetricsF(font(size, bold)).elidedText(text, mode, room)
    return text, size


def write(
    painter: QPainter,
    text: str,
    at: tuple[float, float],
    size: int,
    colour: str,
    room: float,
    *,
    bold: bool = False,
    anchor: float = 0.0,
) -> float:
    """Write a line whose middle height is at `at`, and give its width. `anchor`: 0 starts there, 1 ends there."""
    if not text:
        return 0.0
    text, size = fitted(text, size, bold, room)
    width = width_of(text, size, bold)
    painter.setFont(font(size, bold))
    painter.setPen(QColor(colour))
    painter.drawText(QPointF(at[0] - anchor * width, at[1] + 0.36 * size), text)
    return width
