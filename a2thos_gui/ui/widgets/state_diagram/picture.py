"""A state diagram as plain shapes: how large its boxes are, and what is drawn once they have been placed. No Qt."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from a2thos_gui.analysis.result import Verdict
from a2thos_gui.model.graph import Point
from a2thos_gui.reporting.palette import Palette
from a2thos_gui.scene import shapes
from a2thos_gui.scene.geometry import Rect, Size, shifted, span, union
from a2thos_gui.scene.routing import Route
from a2thos_gui.scene.shapes import Path, RectShape, fitted_label
from a2thos_gui.text.fitting import text_width
from a2thos_gui.ui.widgets.state_diagram.layout import ArrowEnds, DiagramLayout, LayoutRequest
from a2thos_gui.ui.widgets.state_diagram.parts import Arrow, Vertex, VertexShape, VertexTone

_TEXT_SIZE, _LINE_HEIGHT, _WIDEST_TEXT = 12, 15, 190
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

    def __init__(self, vertices: Sequence[Vertex], arrows: Sequence[Arrow], *, across: bool) -> None:
        self.across = across
        self.vertices = vertices
        number = {vertex.id: index for index, vertex in enumerate(vertices)}
        self._arrows = [arrow for arrow in arrows if arrow.source != arrow.target]
        self._loops: dict[str, list[str]] = defaultdict(list)
        for arrow in arrows:
            if arrow.source == arrow.target:
                self._loops[arrow.source].append(arrow.label)
        self._ends = Counter(end for arrow in self._arrows for end in arrow[:2])
        self.boxes: list[Rect] = []
        self._lines: list[tuple[list[Point], Point, bool]] = []
        """The start and the control points of a chain of cubic curves, the tip of its head, and whether it blocks."""
        self._labels: list[tuple[Rect, str]] = []
        self.bounds = Rect(0, 0, 1, 1)
        links = (ArrowEnds(number[it.source], number[it.target], self._label_size(it.label)) for it in self._arrows)
        on_top = frozenset(number[vertex.id] for vertex in vertices if vertex.on_top)
        self.request = LayoutRequest(tuple(map(self._room_for, vertices)), tuple(links), on_top)

    def arrange(self, layout: DiagramLayout) -> None:
        """Take the places that were found for `request`."""
        for vertex, centre in zip(self.vertices, layout.centres, strict=True):
            self.boxes.append(Rect.around(centre, self._size(vertex)))
            if vertex.id in self._loops:
                self._add_loop(self.boxes[-1], ", ".join(self._loops[vertex.id]))
        ports = self._ports(layout)
        for number, (arrow, route) in enumerate(zip(self._arrows, layout.routes, strict=True)):
            start, tip = ports[number, 0], ports[number, -1]
            base = shifted(tip, (0, _HEAD if route.points[-1][1] > tip[1] else -_HEAD))
            curves = Route((start, *route.points, base), tip).curves()
            self._lines.append(([start, *(point for curve in curves for point in curve)], tip, arrow.blocking))
            if arrow.label:
                self._labels.append((Rect.around(route.label, self._label_size(arrow.label)), arrow.label))
        if self.across:
            self.boxes = [box.transposed() for box in self.boxes]
            self._labels = [(box.transposed(), text) for box, text in self._labels]
            self._lines = [([it[::-1] for it in points], tip[::-1], blocks) for points, tip, blocks in self._lines]
        boxes = [*self.boxes, *(box for box, _ in self._labels), *(span(line[0]) for line in self._lines)]
        self.bounds = union(boxes).grown(8, 8)

    def draw(self, palette: Palette) -> Iterator[shapes.Shape]:
        for points, tip, blocking in self._lines:
            yield Path(points[0], tuple(zip(points[1::3], points[2::3], points[3::3], strict=True)), palette.line)
            if blocking:
                ring = Rect.around(span([points[-1], tip]).centre, (_HEAD, _HEAD))
                yield RectShape(ring, palette.surface, palette.line, _HEAD / 2, 1.3)
            else:
                yield Path(tip, tuple(zip(Route((points[-1],), tip).arrow())), palette.line, palette.line)
        for box, text in self._labels:
            yield RectShape(box, palette.surface)
            yield fitted_label(box.centre, text, _TEXT_SIZE, palette.ink, box.width, "middle")
        for vertex, box in zip(self.vertices, self.boxes, strict=True):
            stroke, fill = palette.verdicts[_VERDICTS[vertex.tone]]
            filled, shift = vertex.shape is VertexShape.BAR, _LINE_HEIGHT / 2 if vertex.detail else 0
            radius = {VertexShape.ROUNDED: 7, VertexShape.CIRCLE: min(box.width, box.height) / 2}.get(vertex.shape, 0)
            yield RectShape(box, palette.muted if filled else fill, stroke, radius, 1.4)
            for text, down, colour in ((vertex.label, -shift, palette.ink), (vertex.detail, shift, palette.muted)):
                at, ink = shifted(box.centre, (0, down)), palette.surface if filled else colour
                yield fitted_label(at, text, _TEXT_SIZE, ink, box.width - 8, "middle")

    def _ports(self, layout: DiagramLayout) -> dict[tuple[int, int], Point]:
        """(arrow, 0 for its start or -1 for its end) → where it touches. Those on one side are spread along it."""
        sides: dict[tuple[int, bool], list[tuple[float, int, int]]] = defaultdict(list)
        for number, (link, route) in enumerate(zip(self.request.links, layout.routes, strict=True)):
            for vertex, end in ((link.source, 0), (link.target, -1)):
                x, y = route.points[end]
                sides[vertex, y > self.boxes[vertex].centre[1]].append((x, number, end))
        ports = {}
        for (vertex, below), ends in sides.items():
            box = self.boxes[vertex]
            flat = box.width - (
                min(box.width, box.height) / 2 if self.vertices[vertex].shape is VertexShape.CIRCLE else 0
            )
            for position, (_, number, end) in enumerate(sorted(ends), 1):
                x = box.centre[0] + flat * (position / (len(ends) + 1) - 0.5)
                ports[number, end] = x, box.bottom if below else box.top
        return ports

    def _add_loop(self, box: Rect, label: str) -> None:
        x, y, size = box.right, box.centre[1], self._label_size(label)
        points = [(x, y - 5), (x + _LOOP + 2, y - 20), (x + _LOOP + 2, y + 8), (x + _HEAD, y + 5)]
        self._lines.append((points, (x, y + 5), False))
        self._labels.append((Rect.around((x + _LOOP + size[0] / 2, y), size), label))

    def _room_for(self, vertex: Vertex) -> Size:
        width, height = self._size(vertex)
        if vertex.id in self._loops:
            width += 2 * (_LOOP + self._label_size(", ".join(self._loops[vertex.id]))[0])
        return width, height

    def _size(self, vertex: Vertex) -> Size:
        ports = _PORT * self._ends[vertex.id]
        width = max(_text_size(vertex.label)[0], _text_size(vertex.detail)[0], 0 if self.across else ports)
        height = _LINE_HEIGHT * (2 if vertex.detail else 1) + (4 if vertex.shape is VertexShape.BAR else 10)
        # In steps, so that a changing figure seldom moves the drawing about.
        width = max((width // 10 + 2) * 10 + (10 if vertex.shape is VertexShape.CIRCLE else 0), 44)
        return (max(height, ports * 2 / 3), width) if self.across else (width, height)

    def _label_size(self, text: str) -> Size:
        width, height = _text_size(text)
        return (height, width) if self.across else (width, height)


def _text_size(text: str) -> Size:
    return min(text_width(text, _TEXT_SIZE), _WIDEST_TEXT) + 4, _LINE_HEIGHT if text else 2
