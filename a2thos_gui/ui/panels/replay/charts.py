"""A service's periods, and the real outages in one of them."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from datetime import UTC, tzinfo
from fractions import Fraction
from functools import lru_cache, partial

from PySide6.QtCore import QLineF, QPointF, QRectF, QSize
from PySide6.QtGui import QColor, QPainter

from a2thos_gui.analysis.result import Outage
from a2thos_gui.periods.frames import Frame
from a2thos_gui.replaying.result import RealOutage, Replay
from a2thos_gui.reporting.palette import DARK, LIGHT
from a2thos_gui.reporting.pictures.picture import Picture
from a2thos_gui.reporting.pictures.replay import periods_picture
from a2thos_gui.reporting.replay.wording import length, period_sentence
from a2thos_gui.reporting.timeline import Span, end_to_end
from a2thos_gui.text.durations import TimeBase
from a2thos_gui.text.lists import listed
from a2thos_gui.text.moments import format_day_and_time, format_stretch
from a2thos_gui.ui.panels.explain.timeline import TimelineChart
from a2thos_gui.ui.printing.painting import paint_shapes, qt_rect
from a2thos_gui.ui.theme import colours, is_dark, tint
from a2thos_gui.ui.widgets.charts.base import LEFT, Chart
from a2thos_gui.ui.widgets.results.lazy_list import LazyList


class PeriodsChart(Chart):
    """The report's picture, at the widget's size. Its items are the periods."""

    def __init__(self) -> None:
        super().__init__("Achieved in each period")
        self._make: Callable[[bool, int, int], Picture] = lambda *_: Picture("", "")

    def show_periods(self, replay: Replay, frame: Frame, node_id: str) -> None:
        self._make = lru_cache(1)(
            lambda dark, width, height: periods_picture(replay, frame, node_id, DARK if dark else LIGHT, width, height)
        )
        self._set_items(LazyList(range(len(replay.periods)), partial(period_sentence, replay, frame, node_id)))

    def minimumSizeHint(self) -> QSize:
        return QSize(220, 5 * self.fontMetrics().height())

    def position_of(self, item: int) -> QPointF:
        return qt_rect(self._picture.hotspots[item].rect).center()

    @property
    def _picture(self) -> Picture:
        return self._make(is_dark(), self.width(), self.height())

    def _item_at(self, position: QPointF) -> int | None:
        spots = self._picture.hotspots
        item = bisect_left(spots, position.x(), key=lambda it: qt_rect(it.rect).right())
        return item if item < len(spots) and position.x() >= qt_rect(spots[0].rect).left() else None

    def _draw(self, painter: QPainter) -> None:
        picture = self._picture
        for item, strength in ((self.hovered, 30), (self.current, 70)):
            if item is not None:
                band = qt_rect(picture.hotspots[item].rect)
                painter.fillRect(band.adjusted(-0.5, 0, 0.5, 0), tint(colours().accent, strength))
        paint_shapes(painter, picture.shapes)


class RealTimelineChart(TimelineChart):
    """As the worst case is drawn, but in the order of time, and with the dates below."""

    _LONGEST_FIRST = False

    def __init__(self) -> None:
        super().__init__("Real outages")
        self._real: dict[Fraction, RealOutage] = {}
        self._zone: tzinfo = UTC
        self.outages: Sequence[RealOutage] = ()

    def show_outages(self, node_id: str, outages: Sequence[RealOutage], base: TimeBase, zone: tzinfo) -> None:
        timeline = end_to_end(Outage(it.down, (it.end - it.start) / base.seconds) for it in outages)
        self._real = {span.start: real for span, real in zip(timeline.outages, outages, strict=True)}
        self._zone, self.outages = zone, outages
        self.show_timeline(node_id, timeline, base)

    def minimumSizeHint(self) -> QSize:
        return QSize(280, 4 * self.fontMetrics().height())

    @property
    def _rest(self) -> str:
        return "otherwise up"

    @property
    def _area(self) -> QRectF:
        area = super()._area
        # Each part's total stands to the right, and is longer than the words for the rest.
        area.setWidth(max(40, min(area.width(), self._right - area.left() - self._room_for("down 22 h 22 min") - 16)))
        return area

    def _draw_axis(self, painter: QPainter, area: QRectF) -> None:
        palette, line, y = colours(), self.fontMetrics().height(), round(area.bottom()) + 1.5
        painter.setPen(QColor(palette.line))
        painter.drawLine(QLineF(area.left(), y, area.right(), y))
        free, before = 0.0, None
        for span, start in zip(self.timeline.outages, self._starts, strict=True):
            real, x = self._real[span.start], round(area.left() + start * area.width()) - 0.5
            if real.start != before and x >= free:
                text = format_day_and_time(real.start, self._zone)
                painter.setPen(tint(palette.line, 120))
                painter.drawLine(QLineF(x, area.top(), x, y + line))
                self._write(painter, QRectF(x + 3, y + 2, self._room_for(text), line), LEFT, text, palette.muted)
                free = x + self._room_for(text) + 8
            before = real.end

    def _describe(self, span: Span) -> str:
        real = self._real[span.start]
        cause = f"{listed(real.down, 12)} down" if real.down else "something that it needs is not there"
        when = format_stretch(real.start, real.end, self._zone)
        return f"{when} ({self._zone}), {length(real.end - real.start)}: {cause}"
