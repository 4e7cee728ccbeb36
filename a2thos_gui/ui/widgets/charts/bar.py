"""Horizontal bars, each with its name and its value written out."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSize
from PySide6.QtGui import QPainter

from a2thos_gui.ui.theme import colours, tint
from a2thos_gui.ui.widgets.charts.base import LEFT, RIGHT, Chart, series_colour

_PAD = 8


class Bar(NamedTuple):
    label: str
    """Neighbours with the same label form a group, which is named once."""
    value: float
    text: str = ""
    """Written at the bar's end; by default the value."""
    series: int = 0
    """Picks the colour and the entry in the legend."""
    tooltip: str = ""


class BarChart(Chart):
    """Its least height grows with the bars, so put it in a scroll area where there can be many."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.bars: Sequence[Bar] = ()
        self._legend: Sequence[str] = ()

    def set_bars(self, bars: Iterable[Bar], legend: Sequence[str] = ()) -> None:
        """Show finite values from top to bottom. `legend` names the series."""
        self.bars = [bar if bar.text else bar._replace(text=f"{bar.value:,.4g}") for bar in bars]
        self._legend = legend
        self._set_items([bar.tooltip or f"{bar.label}: {bar.text}" for bar in self.bars])

    def show_message(self, text: str) -> None:
        self.bars = ()
        super().show_message(text)

    def minimumSizeHint(self) -> QSize:
        return QSize(200, max(60, self._top + len(self.bars) * self.fontMetrics().height() + _PAD))

    def sizeHint(self) -> QSize:
        return QSize(380, self.minimumSizeHint().height() + 6 * len(self.bars))

    def position_of(self, item: int) -> QPointF:
        return self._row(item).center()

    @property
    def _top(self) -> int:
        return _PAD + (self.fontMetrics().height() if self._legend else 0)

    def _row(self, item: int) -> QRectF:
        pitch = min((self.height() - self._top - _PAD) / len(self.bars), self.fontMetrics().height() * 1.8)
        return QRectF(1, self._top + item * pitch, self.width() - 2, pitch)

    def _item_at(self, position: QPointF) -> int | None:
        return next((item for item in range(len(self.bars)) if self._row(item).contains(position)), None)

    def _draw(self, painter: QPainter) -> None:
        palette = colours()
        names = min(max(self._room_for(bar.label) for bar in self.bars), self.width() * 0.45)
        texts = min(max(self._room_for(bar.text) for bar in self.bars), self.width() * 0.3)
        low, high = min(0, *(bar.value for bar in self.bars)), max(0, *(bar.value for bar in self.bars))
        unit = (self.width() - names - texts - 4 * _PAD) / ((high - low) or 1)
        zero = names + 2 * _PAD - low * unit
        self._draw_legend(painter, self._legend)
        for item, bar in enumerate(self.bars):
            row = self._row(item)
            if item in (self.hovered, self.current):
                painter.fillRect(row, tint(palette.accent, 40))
            if item == 0 or self.bars[item - 1].label != bar.label:
                self._write(painter, QRectF(_PAD, row.top(), names, row.height()), RIGHT, bar.label, palette.ink)
            shape = QRectF(
                zero, row.top() + row.height() * 0.18, bar.value * unit or 1, row.height() * 0.64
            ).normalized()
            painter.fillRect(shape, series_colour(bar.series))
            self._write(
                painter, QRectF(shape.right() + 6, row.top(), texts, row.height()), LEFT, bar.text, palette.muted
            )
