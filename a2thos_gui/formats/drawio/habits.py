"""Links that a drawing shows by other means than a line from one shape to another."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence

from a2thos_gui.formats.drawio.lines import Line, LineEnd
from a2thos_gui.formats.drawio.shapes import Shape
from a2thos_gui.formats.drawio.spatial import RTree, area_of, gap, spot
from a2thos_gui.formats.drawio.symbols import Look
from a2thos_gui.model.graph import Point

_STRADDLE = 0.35
_LONGEST_STUB = 15
_STUB_GAP = 25
_LEAST_OVERLAP = 0.1
"""As a share of the smaller icon."""


def absorb_stubs(lines: Sequence[Line]) -> list[Line]:
    """Find the arrowheads that are drawn on their own at a shape, and attach the lines that lead up to them."""
    loose = RTree((spot(end.point), (line, end)) for line in lines for end in line.ends if end.point)
    stubs = {line: found for line in lines if (found := _stub_ends(line))}
    absorbed = []
    for stub, (shape, tip) in stubs.items():
        for line, end in loose.touching(spot(tip).grown(_STUB_GAP, _STUB_GAP)):
            other = line.head if end is line.tail else line.tail
            is_free = end.shape is None or end.shape is shape or end.shape.is_frame
            if line not in stubs and is_free and other.shape is not shape and _leads_up(end, tip):
                end.shape, end.lines = shape, []
                absorbed.append(stub)
    return list(dict.fromkeys(absorbed))


def _stub_ends(line: Line) -> tuple[Shape, Point] | None:
    """The part that a very short arrow stands at, and its end that touches nothing."""
    for fixed, free in (line.ends, line.ends[::-1]):
        shape = fixed.shape
        if line.arrowheads and shape and not shape.is_frame and free.point and not (free.shape or free.lines):
            return (shape, free.point) if gap(spot(free.point), shape.box) <= _LONGEST_STUB else None
    return None


def _leads_up(end: LineEnd, tip: Point) -> bool:
    return end.is_loose and end.point is not None and math.dist(end.point, tip) <= _STUB_GAP


def bus_taps(lines: Sequence[Line], shapes: Sequence[Shape]) -> Iterator[Line]:
    """A plain line that runs along a bus on its way joins both its ends to that as well."""
    buses = RTree((it.box, it) for it in shapes if it.look is Look.RULE)
    for line in lines:
        if not line.arrowheads and all(end.shape and end.shape.look is not Look.RULE for end in line.ends):
            corners = Counter(bus for point in set(line.cell.waypoints()) for bus in buses.touching(spot(point)))
            for bus in (it for it, count in corners.items() if count > 1):
                yield from (Line(line.cell, LineEnd(None, end.shape), LineEnd(None, bus), 0) for end in line.ends)


def braces_at_ends(shapes: Sequence[Shape], lines: Sequence[Line]) -> list[Line]:
    """The lines with a loose end at a brace. What that gathers is not worked out."""
    braces = RTree((it.box, it) for it in shapes if it.cell.style.get("shape") == "curlyBracket")
    loose = ((line, end.point) for line in lines for end in line.ends if end.is_loose and end.point)
    return [line for line, point in loose if braces.touching(spot(point).grown(_LONGEST_STUB, _LONGEST_STUB))]


def overlaps(parts: Sequence[Shape], joined: Collection[Shape]) -> Iterator[Line]:
    """An icon that no line touches is linked to one that lies on its edge, as a router does on a network's cloud."""
    icons = RTree((it.box, it) for it in parts if it in joined and it.look is Look.ICON)
    for lone in (it for it in parts if it not in joined and it.look is Look.ICON and it.has_words):
        for icon in icons.touching(lone.box):
            one, other = lone.box, icon.box
            across = min(one.right, other.right) - max(one.left, other.left)
            down = min(one.bottom, other.bottom) - max(one.top, other.top)
            if across * down > _LEAST_OVERLAP * area_of(other) > 0 and area_of(one) > 2 * area_of(other):
                yield Line(lone.cell, LineEnd(None, icon), LineEnd(None, lone), 0)


def add_straddlers(parts: Iterable[Shape], frames: Iterable[Shape]) -> None:
    """Count a part as inside each of these frames that covers a good share of it: an arrow there may mean it too."""
    index = RTree((it.box, it) for it in frames if it.look is not Look.INVISIBLE)
    for part in parts:
        box = part.box
        for frame in index.touching(box):
            across = min(box.right, frame.box.right) - max(box.left, frame.box.left)
            down = min(box.bottom, frame.box.bottom) - max(box.top, frame.box.top)
            if across * down > _STRADDLE * area_of(box) > 0 and frame not in part.around:
                part.around.append(frame)
