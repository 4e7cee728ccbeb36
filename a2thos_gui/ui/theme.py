"""The colours and marks of results, for the system's light or dark theme."""

from dataclasses import dataclass

from PySide6.QtGui import QColor, QGuiApplication, QPalette

from a2thos_gui.analysis.result import Verdict
from a2thos_gui.reporting.palette import DARK, LIGHT, MARKS, Palette


@dataclass(frozen=True)
class Tone:
    stroke: QColor
    fill: QColor
    mark: str


def is_dark() -> bool:
    return QGuiApplication.palette().color(QPalette.ColorRole.Window).lightness() < 128


def colours() -> Palette:
    """Ask when painting, so that a change of theme shows at once."""
    return DARK if is_dark() else LIGHT


def verdict_tone(verdict: Verdict) -> Tone:
    stroke, fill = colours().verdicts[verdict]
    return Tone(QColor(stroke), QColor(fill), MARKS[verdict])


def tint(colour: str, alpha: int) -> QColor:
    """The colour as a wash that shows on light and dark ground alike; `alpha` is from 0 to 255."""
    wash = QColor(colour)
    wash.setAlpha(alpha)
    return wash
