"""Finding what each loose end of a line is meant to touch."""

import math
from collections.abc import Sequence

from a2thos_gui.formats.drawio.lines import Line, LineEnd, segments
from a2thos_gui.formats.drawio.shapes import Shape
from a2thos_gui.formats.drawio.spatial import RTree, area_of, distance_to_border, distance_to_segment, gap, spot
from a2thos_gui.formats.drawio.symbols import Look
from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.model.graph import Point
from a2thos_gui.scene.geometry import Rect, span

_ON = 5
_NEAR = 20
_FAR = 70
"""How far ahead of its end a line may point at a shape."""
_LABEL_HEIGHT = 20


class Attacher:
    """Attaches a loose end to the first of these that it finds.

    1. A part that it lies on.
    2. Another line, or the border of a frame, that it lies on.
    3. The nearest part or border close by, or else a text there.
    4. A part that it points at, or else the frame that it has entered. These are `guessed`.
    """

    def __init__(self, shapes: Sequence[Shape], lines: Sequence[Line], draft: Draft) -> None:
        self._draft = draft
        self._lines = lines
        self._shapes = RTree((_with_label(it), it) for it in shapes if area_of(it.box) and _can_be_meant(it))
        self._segments = RTree((span(it), (line, it)) for line in lines for it in segments(line))
        self.guessed: dict[Line, None] = {}

    @property
    def gave_up(self) -> bool:
        return self._shapes.gave_up or self._segments.gave_up

    def attach(self) -> None:
        for line in self._lines:
            self._draft.control.check()
            loose = [(end, end.point) for end in line.ends if end.shape is None and end.point is not None]
            for end, point in loose:
                self._attach_close(line, end, point)
            # A plain line that touches nothing only divides the page, and so does one from border to border.
            if (
                not line.arrowheads
                and len(loose) == 2
                and all(it.shape is None or it.shape.is_frame for it in line.ends)
            ):
                line.tail.shape = line.head.shape = None
                continue
            for end, point in loose:
                if end.shape is None and not end.lines:
                    other = _other(line, end)
                    end.shape = self._pointed_at(point, end.coming_from, other.shape) or self._entered(point, other)
                    if end.shape is not None:
                        self.guessed[line] = None

    def _attach_close(self, line: Line, end: LineEnd, point: Point) -> None:
        other = _other(line, end)
        near = []
        for piece in self._shapes.touching(spot(point).grown(_NEAR, _NEAR)):
            shape = piece.whole
            if shape is other.shape or (shape.is_frame and piece is not shape):
                continue
            distance = distance_to_border(point, shape.box) if shape.is_frame else gap(spot(point), _with_label(piece))
            if distance > _NEAR or (distance > _ON and _lies_behind(shape, point, other)):
                continue
            rank = 4 if shape.look is Look.TEXT and not shape.joined else 3 if distance > _ON else 2 * shape.is_frame
            near.append((rank, distance + _ON * shape.is_frame, area_of(shape.box), shape))
        if any(rank == 2 for rank, *_ in near):
            # A frame's border is drawn, and the room for an icon's label is only supposed.
            near = [it for it in near if it[0] or gap(spot(point), it[3].box) <= _ON]
        best = min(near, key=lambda it: it[:3], default=None)
        if best is None or best[0] > 0:
            crossing = self._segments.touching(spot(point).grown(_ON, _ON))
            self._draft.spend(len(crossing))
            met = (it for it, piece in crossing if it is not line and distance_to_segment(point, *piece) <= _ON)
            end.lines = list(dict.fromkeys(met))
        # Lines that end side by side at a shape do not join each other.
        if (
            best is not None
            and all(_ends_at(it, point, best[3]) for it in end.lines)
            and (best[0] < 4 or not end.lines)
        ):
            end.shape, end.lines = best[3], []

    def _pointed_at(self, point: Point, coming_from: Point | None, origin: Shape | None) -> Shape | None:
        if coming_from is None or not (length := math.dist(point, coming_from)):
            return None
        across, down = (point[0] - coming_from[0]) / length, (point[1] - coming_from[1]) / length
        for step in range(_NEAR // 2, _FAR + 1, _NEAR // 2):
            ahead = spot((point[0] + step * across, point[1] + step * down)).grown(_ON, _ON)
            found = (it.whole for it in self._shapes.touching(ahead))
            if parts := [it for it in found if it.is_thing and not it.is_frame and it is not origin]:
                return min(parts, key=lambda it: gap(it.box, ahead))
        return None

    def _entered(self, point: Point, other: LineEnd) -> Shape | None:
        frames = [it for it in self._shapes.touching(spot(point)) if it.is_frame]
        entered = [it for it in frames if other.point is not None and gap(spot(other.point), it.box) > 0]
        return min(entered, key=lambda it: area_of(it.box), default=None)


def _can_be_meant(shape: Shape) -> bool:
    whole = shape.whole
    if whole.look is Look.INVISIBLE:
        return not whole.is_frame and shape is not whole
    return whole.is_thing or whole.look is Look.RULE or (whole.look is Look.TEXT and whole.has_words)


def _with_label(shape: Shape) -> Rect:
    """An icon's label below it is seen as a part of it."""
    below = shape.cell.label and not shape.is_frame and shape.cell.style.get("verticalLabelPosition") == "bottom"
    return shape.box._replace(bottom=shape.box.bottom + _LABEL_HEIGHT) if below else shape.box


def _lies_behind(shape: Shape, point: Point, other: LineEnd) -> bool:
    """Whether the line's other end is the nearer to the shape, or comes from inside it."""
    return other.point is not None and gap(spot(other.point), shape.box) <= gap(spot(point), shape.box)


def _ends_at(line: Line, point: Point, shape: Shape) -> bool:
    return any(it.shape is shape or (it.point is not None and math.dist(it.point, point) <= _NEAR) for it in line.ends)


def _other(line: Line, end: LineEnd) -> LineEnd:
    return line.head if end is line.tail else line.tail
