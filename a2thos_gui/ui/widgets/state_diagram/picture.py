"""A diagram's shapes: how large they are, and how they are painted once they have been placed."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise

from PySide6.QtCore import QMarginsF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPainterPath, QPen, QPolygonF, QTransform

from a2thos_gui.analysis.result import Verdict
from a2thos_gui.scene.geometry import Size
from a2thos_gui.ui.theme import colours
from a2thos_gui.ui.widgets.state_diagram.layout import ArrowEnds, DiagramLayout, LayoutRequest
from a2thos_gui.ui.widgets.state_diagram.parts import Arrow, Shape, Vertex, VertexTone

_WIDEST_TEXT = 190
_HEAD = 7.0
_LOOP = 26.0
_PORT = 12
"""The width that a vertex gives each arrow."""
_VERDICTS = {
    VertexTone.PLAIN: Verdict.NO_TARGET,
    VertexTone.GOOD: Verdict.MET,
    VertexTone.BAD: Verdict.MISSED,
    VertexTone.ACCENT: Verdict.ROOM,
}


class StatePicture:
    """One that runs `across` is laid out downwards with every box on its side, and then mirrored in the diagonal."""

    def __init__(
        self, vertices: Sequence[Vertex], arrows: Sequence[Arrow], metrics: QFontMetricsF, *, across: bool
    ) -> None:
        self.across = across
        self._metrics = metrics
        self.vertices = vertices
        self._number = {vertex.id: number for number, vertex in enumerate(vertices)}
        self._arrows = [arrow for arrow in arrows if arrow.source != arrow.target]
        self._loops: dict[str, list[str]] = defaultdict(list)
        for arrow in arrows:
            if arrow.source == arrow.target:
                self._loops[arrow.source].append(arrow.label)
        self._ends = Counter(end for arrow in self._arrows for end in arrow[:2])
        self.boxes: list[QRectF] = []
        self._lines: list[tuple[QPainterPath, QPointF, QPointF, bool]] = []
        """A curve, its head's base and tip, and whether it blocks."""
        self._labels: list[tuple[QRectF, str]] = []
        self.bounds = QRectF()
        links = (
            ArrowEnds(self._number[it.source], self._number[it.target], self._label_size(it.label))
            for it in self._arrows
        )
        on_top = frozenset(number for number, vertex in enumerate(vertices) if vertex.on_top)
        self.request = LayoutRequest(tuple(map(self._room_for, vertices)), tuple(links), on_top)

    def arrange(self, layout: DiagramLayout) -> None:
        for vertex, centre in zip(self.vertices, layout.centres, strict=True):
            self.boxes.append(_around(QPointF(*centre), self._size(vertex)))
            if vertex.id in self._loops:
                self._add_loop(self.boxes[-1], ", ".join(self._loops[vertex.id]))
        ports = self._ports(layout)
        for number, (arrow, route) in enumerate(zip(self._arrows, layout.routes, strict=True)):
            tip = ports[number, -1]
            base = tip + QPointF(0, _HEAD if route.points[-1][1] > tip.y() else -_HEAD)
            path = QPainterPath(ports[number, 0])
            for start, end in pairwise([ports[number, 0], *(QPointF(*point) for point in route.points), base]):
                middle = (start.y() + end.y()) / 2
                path.cubicTo(QPointF(start.x(), middle), QPointF(end.x(), middle), end)
            self._lines.append((path, base, tip, arrow.blocking))
            if arrow.label:
                self._labels.append((_around(QPointF(*route.label), self._label_size(arrow.label)), arrow.label))
        if self.across:
            self._mirror()
        for box in [*self.boxes, *(box for box, _ in self._labels), *(it[0].boundingRect() for it in self._lines)]:
            self.bounds |= box.marginsAdded(QMarginsF(8, 8, 8, 8))

    def paint(self, painter: QPainter) -> None:
        palette = colours()
        line, surface = QColor(palette.line), QColor(palette.surface)
        painter.setPen(QPen(line, 1.3))
        for path, base, tip, blocking in self._lines:
            painter.strokePath(path, painter.pen())
            painter.setBrush(surface if blocking else line)
            if blocking:
                painter.drawEllipse((base + tip) / 2, _HEAD / 2, _HEAD / 2)
            else:
                across = QPointF(base.y() - tip.y(), tip.x() - base.x()) * 0.42
                painter.drawPolygon(QPolygonF([tip, base + across, base - across]))
        for box, text in self._labels:
            painter.fillRect(box, surface)
            self._write(painter, box, text, palette.ink)
        for vertex, box in zip(self.vertices, self.boxes, strict=True):
            stroke, fill = palette.verdicts[_VERDICTS[vertex.tone]]
            filled = vertex.shape is Shape.BAR
            painter.setPen(QPen(QColor(stroke), 1.4))
            painter.setBrush(QColor(palette.muted if filled else fill))
            radius = {Shape.ROUNDED: 7, Shape.CIRCLE: min(box.width(), box.height()) / 2}.get(vertex.shape, 0)
            painter.drawRoundedRect(box, radius, radius)
            shift = self._metrics.height() / 2 if vertex.detail else 0
            self._write(painter, box.translated(0, -shift), vertex.label, palette.surface if filled else palette.ink)
            self._write(painter, box.translated(0, shift), vertex.detail, palette.surface if filled else palette.muted)

    def _mirror(self) -> None:
        mirror = QTransform(0, 1, 1, 0, 0, 0)
        self.boxes = [mirror.mapRect(box) for box in self.boxes]
        self._labels = [(mirror.mapRect(box), text) for box, text in self._labels]
        self._lines = [
            (mirror.map(path), mirror.map(base), mirror.map(tip), blocking) for path, base, tip, blocking in self._lines
        ]

    def _ports(self, layout: DiagramLayout) -> dict[tuple[int, int], QPointF]:
        """(arrow, 0 for its start or -1 for its end) → where it touches. Those on one side are spread along it."""
        sides: dict[tuple[int, bool], list[tuple[float, int, int]]] = defaultdict(list)
        for number, (link, route) in enumerate(zip(self.request.links, layout.routes, strict=True)):
            for vertex, end in ((link.source, 0), (link.target, -1)):
                x, y = route.points[end]
                sides[vertex, y > self.boxes[vertex].center().y()].append((x, number, end))
        ports = {}
        for (vertex, below), ends in sides.items():
            box = self.boxes[vertex]
            flat = box.width() - (
                min(box.width(), box.height()) / 2 if self.vertices[vertex].shape is Shape.CIRCLE else 0
            )
            for position, (_, number, end) in enumerate(sorted(ends), 1):
                x = box.center().x() + flat * (position / (len(ends) + 1) - 0.5)
                ports[number, end] = QPointF(x, box.bottom() if below else box.top())
        return ports

    def _add_loop(self, box: QRectF, label: str) -> None:
        side = QPointF(box.right(), box.center().y())
        tip = side + QPointF(0, 5)
        base = tip + QPointF(_HEAD, 0)
        path = QPainterPath(side + QPointF(0, -5))
        path.cubicTo(side + QPointF(_LOOP + 2, -20), side + QPointF(_LOOP + 2, 8), base)
        self._lines.append((path, base, tip, False))
        size = self._label_size(label)
        self._labels.append((_around(side + QPointF(_LOOP + size[0] / 2, 0), size), label))

    def _room_for(self, vertex: Vertex) -> Size:
        width, height = self._size(vertex)
        if vertex.id in self._loops:
            width += 2 * (_LOOP + self._label_size(", ".join(self._loops[vertex.id]))[0])
        return width, height

    def _size(self, vertex: Vertex) -> Size:
        ports = _PORT * self._ends[vertex.id]
        width = max(self._text_size(vertex.label)[0], self._text_size(vertex.detail)[0], 0 if self.across else ports)
        height = self._metrics.height() * (2 if vertex.detail else 1) + (4 if vertex.shape is Shape.BAR else 10)
        # In steps, so that a changing figure seldom moves the drawing about.
        width = max((width // 10 + 2) * 10 + (10 if vertex.shape is Shape.CIRCLE else 0), 44)
        return (max(height, ports * 2 / 3), width) if self.across else (width, height)

    def _label_size(self, text: str) -> Size:
        width, height = self._text_size(text)
        return (height, width) if self.across else (width, height)

    def _text_size(self, text: str) -> Size:
        return self._metrics.horizontalAdvance(self._fitted(text)) + 4, self._metrics.height() if text else 2

    def _fitted(self, text: str) -> str:
        return self._metrics.elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, _WIDEST_TEXT)

    def _write(self, painter: QPainter, box: QRectF, text: str, colour: str) -> None:
        painter.setPen(QColor(colour))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, self._fitted(text))


def _around(centre: QPointF, size: Size) -> QRectF:
    return QRectF(centre.x() - size[0] / 2, centre.y() - size[1] / 2, *size)
