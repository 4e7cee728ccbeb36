"""The worst case as a chart: the service's outages on top, parts down the side, the period along the bottom."""

from bisect import bisect_right
from collections.abc import Sequence
from fractions import Fraction

from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QScrollBar

from a2thos_gui.analysis.result import Cause, Verdict
from a2thos_gui.periods.frames import Frame
from a2thos_gui.periods.hours import ALWAYS
from a2thos_gui.reporting.pictures.causes import cause_bar
from a2thos_gui.reporting.timeline import Span, Timeline
from a2thos_gui.reporting.worst_case import CAUSE_NAMES, outage_clause
from a2thos_gui.scene.geometry import Rect
from a2thos_gui.text.durations import TimeBase, format_duration
from a2thos_gui.ui.printing.painting import paint_shapes
from a2thos_gui.ui.theme import colours, tint, verdict_tone
from a2thos_gui.ui.widgets.charts.base import CENTRE, LEFT, RIGHT, Chart
from a2thos_gui.ui.widgets.results.lazy_list import LazyList

_MINUTE, _HOUR, _DAY = 60, 3600, 86400
_TICK_SECONDS = (
    *(1, 2, 5, 10, 15, 30),
    *(_MINUTE * count for count in (1, 2, 5, 10, 15, 30)),
    *(_HOUR * count for count in (1, 2, 3, 6, 12)),
    *(_DAY * count for count in (1, 2, 5, 10, 30, 60, 120, 365)),
)
_PAD = 6


class TimelineChart(Chart):
    """Its items are the outages. They fill a sliver of the period, so the quiet rest is drawn short, after a break."""

    _LONGEST_FIRST = True

    def __init__(self, name: str = "Worst-case timeline") -> None:
        super().__init__(name)
        self.timeline = Timeline((), ())
        self._service, self._base = "", TimeBase(Frame.MONTH)
        self.causes: list[Cause] = []
        """Those in the key."""
        self._starts: Sequence[float] = ()
        self._label_width = 0
        self._scroll = QScrollBar(Qt.Orientation.Vertical, self)
        self._scroll.setAccessibleName("Parts")
        self._scroll.valueChanged.connect(lambda _: self.update())
        self._scroll.hide()
        self.pointed.connect(self._scroll_to)

    def show_timeline(self, service: str, timeline: Timeline, base: TimeBase) -> None:
        self._service, self.timeline, self._base, self.causes = service, timeline, base, timeline.causes
        self._starts = [float(outage.start) / float(timeline.end) for outage in timeline.outages]
        names = sorted([service, *(row.part for row in timeline.rows)], key=len)[-20:]
        self._label_width = min(
            200, max(round(self.fontMetrics().horizontalAdvance(name) * 1.15) for name in names) + 4
        )
        self._set_items(LazyList(timeline.outages, self._describe))
        self._fit_scroll_bar()

    def show_message(self, text: str) -> None:
        self.timeline, self.causes = Timeline((), ()), []
        super().show_message(text)
        self._fit_scroll_bar()

    def minimumSizeHint(self) -> QSize:
        return QSize(320, 4 * self.fontMetrics().height())

    def sizeHint(self) -> QSize:
        return QSize(640, 8 * self.fontMetrics().height())

    def position_of(self, item: int) -> QPointF:
        return self._block(self._area, self.timeline.outages[item], -1).center()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_scroll_bar()

    def wheelEvent(self, event: QWheelEvent) -> None:
        QApplication.sendEvent(self._scroll, event)

    def _scroll_to(self, item: int | None) -> None:
        if item is not None:
            down = set(self.timeline.outages[item].down)
            rows = [number for number, row in enumerate(self.timeline.rows) if row.part in down]
            if rows and not any(0 <= row - self._scroll.value() < self._rows_in_view for row in rows):
                self._scroll.setValue(rows[0])

    def _fit_scroll_bar(self) -> None:
        width = self._scroll.sizeHint().width()
        self._scroll.setGeometry(self.width() - width - 1, 1, width, self.height() - 2)
        self._scroll.setRange(0, max(0, len(self.timeline.rows) - self._rows_in_view))
        self._scroll.setPageStep(self._rows_in_view)
        self._scroll.setVisible(self._scroll.maximum() > 0)

    @property
    def _lanes_height(self) -> int:
        return self.height() - self.fontMetrics().height() * (2 if self.causes else 1) - 2 * _PAD

    @property
    def _pitch(self) -> float:
        line = self.fontMetrics().height()
        return min(max(self._lanes_height / (len(self.timeline.rows) + 1), line), line * 1.7)

    @property
    def _rows_in_view(self) -> int:
        return max(1, int(self._lanes_height / self._pitch + 1e-6) - 1)

    @property
    def _right(self) -> int:
        return self.width() - _PAD - (self._scroll.width() if self._scroll.maximum() else 0)

    @property
    def _rest(self) -> str:
        return f"up for the rest of the {self._base.period}" if self._base.hours == ALWAYS else "up for its other hours"

    @property
    def _area(self) -> QRectF:
        """The part that the outages fill, all lanes together."""
        rest = self._room_for(self._rest) + 22 if self.timeline.end < 1 else self._room_for("down 365 d 24 h") + 16
        left, lanes = self._label_width + 2 * _PAD, min(len(self.timeline.rows), self._rows_in_view) + 1
        return QRectF(left, _PAD, max(40, self._right - left - rest), lanes * self._pitch)

    def _block(self, area: QRectF, span: Span, lane: int) -> QRectF:
        """Lane -1 is the service's."""
        pitch, unit = self._pitch, 1 / float(self.timeline.end)
        left, right = (area.left() + area.width() * float(share) * unit for share in (span.start, span.end))
        return QRectF(left, area.top() + (lane + 1) * pitch + 1.5, max(1, right - left - 1), pitch - 3)

    def _item_at(self, position: QPointF) -> int | None:
        area = self._area
        if not area.contains(position):
            return None
        return bisect_right(self._starts, (position.x() - area.left()) / area.width()) - 1

    def _draw(self, painter: QPainter) -> None:
        area, pitch, palette = self._area, self._pitch, colours()
        item = self.current if self.hovered is None else self.hovered
        marked = None if item is None else self.timeline.outages[item]
        if marked is not None:
            band = self._block(area, marked, -1)
            painter.fillRect(QRectF(band.left(), area.top(), band.width(), area.height()), tint(palette.accent, 40))
        self._draw_axis(painter, area)
        first = self._scroll.value()
        for lane, row in enumerate(self.timeline.rows[first : first + self._rows_in_view]):
            box = QRectF(_PAD, area.top() + (lane + 1) * pitch, self._label_width, pitch)
            quiet = marked is not None and row.part not in marked.down
            self._write(painter, box, RIGHT, row.part, palette.line if quiet else palette.ink)
            for span in row.spans:
                self._draw_bar(painter, self._block(area, span, lane), span.outage.cause_of(row.part))
            total = QRectF(area.right() + 16, box.top(), self._right - area.right() - 16, pitch)
            self._write(painter, total, LEFT, f"down {self._duration(row.share)}", palette.muted)
        self._draw_key(painter, area)
        self._draw_service(painter, area)

    def _draw_bar(self, painter: QPainter, box: QRectF, cause: Cause) -> None:
        painter.save()
        paint_shapes(painter, cause_bar(Rect(box.left(), box.top(), box.right(), box.bottom()), cause, colours()))
        painter.restore()

    def _draw_key(self, painter: QPainter, area: QRectF) -> None:
        line = self.fontMetrics().height()
        x, y = area.left(), area.bottom() + line + 4
        for cause in self.causes:
            width = self._room_for(CAUSE_NAMES[cause])
            self._draw_bar(painter, QRectF(x, y + 3, 20, line - 5), cause)
            self._write(painter, QRectF(x + 25, y, width, line), LEFT, CAUSE_NAMES[cause], colours().muted)
            x += width + 38

    def _draw_service(self, painter: QPainter, area: QRectF) -> None:
        pitch, palette, up, down = self._pitch, colours(), verdict_tone(Verdict.MET), verdict_tone(Verdict.MISSED)
        for span in self.timeline.outages:
            block = self._block(area, span, -1)
            if block.width() < 2 and self._LONGEST_FIRST:
                # The outages only get shorter, so the rest are too thin to tell apart.
                block.setRight(area.right())
                painter.fillRect(block, down.stroke)
                break
            painter.fillRect(block, down.stroke)
            if block.width() > 24:
                text = self._duration(span.end - span.start)
                if self.fontMetrics().horizontalAdvance(text) + 4 < block.width():
                    self._write(painter, block.adjusted(0, -2, 0, 2), CENTRE, text, palette.surface)
        if self.timeline.end < 1:
            rest = QRectF(area.right() + 10, area.top() + 1.5, self._right - area.right() - 10, pitch - 3)
            painter.fillRect(rest, up.fill)
            self._write(painter, rest.adjusted(6, -2, 0, 2), LEFT, self._rest, up.stroke.name())
        font = painter.font()
        font.setBold(True)
        painter.setFont(font)
        self._write(painter, QRectF(_PAD, area.top(), self._label_width, pitch), RIGHT, self._service, palette.ink)

    def _draw_axis(self, painter: QPainter, area: QRectF) -> None:
        palette, line, y = colours(), self.fontMetrics().height(), round(area.bottom()) + 1.5
        seconds = float(self.timeline.end * self._base.seconds)
        step = next((it for it in _TICK_SECONDS if it / seconds * area.width() >= 90), _TICK_SECONDS[-1])
        for tick in range(0, int(seconds) + 1, step):
            x = round(area.left() + tick / seconds * area.width()) - 0.5
            painter.setPen(tint(palette.line, 60))
            painter.drawLine(QLineF(x, area.top(), x, y + 3))
            if x + 45 < self._right:
                text = format_duration(Fraction(tick)) if tick else "0"
                self._write(painter, QRectF(x - 45, y + 2, 90, line), CENTRE, text, palette.muted)
        painter.setPen(QColor(palette.line))
        painter.drawLine(QLineF(area.left(), y, area.right(), y))
        if self.timeline.end < 1:
            painter.drawLine(QLineF(area.right() + 10, y, self._right, y))
            for x in (area.right() + 3, area.right() + 7):
                painter.drawLine(QLineF(x - 2, y + 4, x + 2, y - 4))
            end = QRectF(area.right() + 46, y + 2, self._right - area.right() - 46, line)
            self._write(painter, end, RIGHT, f"end of the {self._base.period}", palette.muted)

    def _describe(self, span: Span) -> str:
        return f"For {self._duration(span.outage.share)}, {outage_clause(span.outage, most=12)}"

    def _duration(self, share: Fraction) -> str:
        return self._base.length(share)
