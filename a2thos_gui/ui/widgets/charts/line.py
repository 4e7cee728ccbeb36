"""Lines or steps through points."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from a2thos_gui.ui.theme import colours, tint
from a2thos_gui.ui.widgets.charts.axis import Axis, Scale
from a2thos_gui.ui.widgets.charts.base import CENTRE, LEFT, RIGHT, Chart, series_colour

_REACH = 40
"""How near the pointer must be to a point, in pixels."""
_MOST_DOTS = 150


class Point(NamedTuple):
    x: float
    y: float
    text: str = ""
    """Shown when it is pointed at; by default its two values."""


class Series(NamedTuple):
    name: str
    points: Sequence[Point]
    step: bool = False
    """Each value holds until the next point."""
    background: bool = False
    """Drawn as rings with no line. Its points cannot be pointed at, and are not numbered."""
    landmark: bool = False
    """Drawn as a diamond with the name beside it, and not in the legend."""


class Guide(NamedTuple):
    """A dashed line across the chart, such as a target."""

    label: str
    value: float
    vertical: bool = False


class _Plot(NamedTuple):
    area: QRectF
    x: Scale
    y: Scale

    def across(self, value: float) -> float:
        return self.area.left() + self.x.share(value) * self.area.width()

    def up(self, value: float) -> float:
        return self.area.bottom() - self.y.share(value) * self.area.height()

    def place(self, point: Point) -> QPointF:
        return QPointF(self.across(point.x), self.up(point.y))


class LineChart(Chart):
    """Points are numbered through all series, in the order given."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.points: Sequence[Point] = ()
        self._series: Sequence[Series] = ()
        self._guides: Sequence[Guide] = ()
        self._x_axis = self._y_axis = Axis()

    def set_series(self, series: Iterable[Series], x_axis: Axis, y_axis: Axis, guides: Iterable[Guide] = ()) -> None:
        """Show points with finite values; several series get a legend."""
        self._series, self._guides = list(series), list(guides)
        self._x_axis, self._y_axis = x_axis, y_axis
        self.points = [point for line in self._series if not line.background for point in line.points]
        self._set_items([it.text or f"{x_axis.label(it.x)}: {y_axis.label(it.y)}" for it in self.points])

    def show_message(self, text: str) -> None:
        self.points = ()
        super().show_message(text)

    def minimumSizeHint(self) -> QSize:
        return QSize(220, 6 * self.fontMetrics().height())

    def sizeHint(self) -> QSize:
        return QSize(420, 200)

    def position_of(self, item: int) -> QPointF:
        return self._plot().place(self.points[item])

    def _plot(self) -> _Plot:
        line = self.fontMetrics().height()
        top, bottom = line + 10, self.height() - line - 8
        drawn = [point for series in self._series for point in series.points]
        xs = [*(it.x for it in drawn), *(guide.value for guide in self._guides if guide.vertical)]
        ys = [*(it.y for it in drawn), *(guide.value for guide in self._guides if not guide.vertical)]
        y = Scale(self._y_axis, ys, max(2, (bottom - top) // (2 * line)))
        left = 14 + max((self.fontMetrics().horizontalAdvance(self._y_axis.label(it)) for it in y.ticks), default=0)
        x = Scale(self._x_axis, xs, max(2, (self.width() - left) // 110))
        return _Plot(QRectF(left, top, self.width() - left - 14, bottom - top), x, y)

    def _item_at(self, position: QPointF) -> int | None:
        plot = self._plot()
        distance, item = min((QLineF(plot.place(it), position).length(), n) for n, it in enumerate(self.points))
        return item if distance <= _REACH else None

    def _draw(self, painter: QPainter) -> None:
        plot = self._plot()
        self._draw_axes(painter, plot)
        for guide in self._guides:
            self._draw_guide(painter, plot, guide)
        lines = [series for series in self._series if not series.landmark]
        for number, series in enumerate(lines):
            (self._draw_rings if series.background else self._draw_series)(painter, plot, series, series_colour(number))
        if len(lines) > 1:
            self._draw_legend(painter, [series.name for series in lines])
        labels: list[QRectF] = []
        for series in self._series:
            for point in series.points if series.landmark else ():
                labels.append(self._draw_landmark(painter, plot, plot.place(point), series.name, labels))
        for item in {self.current, self.hovered}:
            if item is not None:
                painter.setPen(QPen(QColor(colours().ink), 2 if item == self.current else 1))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawEllipse(plot.place(self.points[item]), 7, 7)
        if self.hovered is not None:
            self._draw_callout(painter, plot.place(self.points[self.hovered]), self._descriptions[self.hovered])

    def _draw_axes(self, painter: QPainter, plot: _Plot) -> None:
        area, line, palette = plot.area, self.fontMetrics().height(), colours()
        for tick in plot.y.ticks:
            y = math.floor(plot.up(tick)) + 0.5
            painter.setPen(tint(palette.line, 60))
            painter.drawLine(QLineF(area.left(), y, area.right(), y))
            box = QRectF(0, y - line / 2, area.left() - 6, line)
            self._write(painter, box, RIGHT, self._y_axis.label(tick), palette.muted)
        title_width = min(self._room_for(self._x_axis.title), area.width() / 2)
        title = QRectF(area.right() - title_width, area.bottom() + 4, title_width, line)
        self._write(painter, title, RIGHT, self._x_axis.title, palette.ink)
        self._write(painter, QRectF(8, 3, self.width() * 0.6, line), LEFT, self._y_axis.title, palette.ink)
        taken = -math.inf
        for tick in plot.x.ticks:
            x, text = plot.across(tick), self._x_axis.label(tick)
            half = self.fontMetrics().horizontalAdvance(text) / 2 + 4
            painter.setPen(QColor(palette.line))
            painter.drawLine(QLineF(x, area.bottom(), x, area.bottom() + 3))
            if taken < x - half and x + half < (title.left() if self._x_axis.title else self.width()):
                self._write(painter, QRectF(x - half, title.top(), 2 * half, line), CENTRE, text, palette.muted)
                taken = x + half
        painter.setPen(QColor(palette.line))
        painter.drawLine(area.bottomLeft(), area.bottomRight())

    def _draw_guide(self, painter: QPainter, plot: _Plot, guide: Guide) -> None:
        area, line = plot.area, self.fontMetrics().height()
        width = self._room_for(guide.label)
        painter.setPen(QPen(QColor(colours().muted), 1, Qt.PenStyle.DashLine))
        if guide.vertical:
            x = plot.across(guide.value)
            painter.drawLine(QLineF(x, area.top(), x, area.bottom()))
            box = QRectF(x + 4 if x + width < area.right() else x - width - 2, area.bottom() - line, width, line)
        else:
            y = plot.up(guide.value)
            painter.drawLine(QLineF(area.left(), y, area.right(), y))
            box = QRectF(area.left() + 4, y if y + 2 * line < area.bottom() else y - line, width, line)
        self._write(painter, box, LEFT, guide.label, colours().muted)

    def _draw_series(self, painter: QPainter, plot: _Plot, series: Series, colour: QColor) -> None:
        places = [plot.place(point) for point in series.points]
        corners = places[:1]
        for before, after in pairwise(places):
            corners += [QPointF(after.x(), before.y()), after] if series.step else [after]
        if series.step and places:
            corners.append(QPointF(plot.area.right(), places[-1].y()))
        painter.setPen(QPen(colour, 2))
        painter.drawPolyline(corners)
        if len(places) <= _MOST_DOTS:
            painter.setPen(QPen(QColor(colours().surface), 1))
            painter.setBrush(colour)
            for place in places:
                painter.drawEllipse(place, 4, 4)

    def _draw_rings(self, painter: QPainter, plot: _Plot, series: Series, colour: QColor) -> None:
        painter.setPen(QPen(colour, 1.5))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for point in series.points:
            painter.drawEllipse(plot.place(point), 2.5, 2.5)

    def _draw_landmark(self, painter: QPainter, plot: _Plot, at: QPointF, name: str, taken: list[QRectF]) -> QRectF:
        """Gives the place of its label: below and to the right if that is free, since steps rise to the right."""
        painter.setPen(QPen(QColor(colours().surface), 1))
        painter.setBrush(QColor(colours().ink))
        painter.drawPolygon([at + QPointF(x, y) for x, y in ((0, -7), (7, 0), (0, 7), (-7, 0))])
        width, line = self._room_for(name), self.fontMetrics().height()
        corners = ((9, 2), (9, 2 + line), (9, -line / 2), (-9 - width, 2), (9, -line - 2), (-9 - width, -line - 2))
        boxes = [QRectF(at.x() + x, at.y() + y, width, line) for x, y in corners]
        free = (it for it in boxes if plot.area.contains(it) and not any(map(it.intersects, taken)))
        box = next(free, boxes[-1] if at.x() > plot.area.center().x() else boxes[-2])
        self._write(painter, box, LEFT, name, colours().ink)
        return box

    def _draw_callout(self, painter: QPainter, place: QPointF, text: str) -> None:
        metrics = self.fontMetrics()
        box = QRectF(0, 0, min(metrics.horizontalAdvance(text) + 14, self.width() - 8), metrics.height() + 4)
        box.moveLeft(min(max(4, place.x() - box.width() / 2), self.width() - box.width() - 4))
        box.moveTop(place.y() - box.height() - 11 if place.y() > box.height() + 13 else place.y() + 11)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colours().ink))
        painter.drawRoundedRect(box, 4, 4)
        self._write(painter, box, CENTRE, text, colours().surface)
