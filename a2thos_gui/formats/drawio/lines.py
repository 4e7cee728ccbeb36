"""The lines of a page: their direction, and the way that they run."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import pairwise

from a2thos_gui.formats.drawio.cells import MxCell
from a2thos_gui.formats.drawio.shapes import Shape
from a2thos_gui.model.graph import Point

_BLUNT_ENDS = ("oval", "circle", "circlePlus", "dash", "baseDash", "cross", "box", "halfCircle")
_STRAIGHT_POINTERS = {"singleArrow": 1, "mxgraph.arrows2.arrow": 1, "doubleArrow": 2, "mxgraph.arrows2.twoWayArrow": 2}
_DIRECTIONS = {"south": 90, "west": 180, "north": 270}


@dataclass(eq=False, slots=True)
class LineEnd:
    point: Point | None
    shape: Shape | None = None
    lines: list["Line"] = field(default_factory=list)
    """The lines that it ends on, if it ends on no shape."""
    coming_from: Point | None = None
    is_loose: bool = False
    """Whether the file glues it to nothing."""


@dataclass(eq=False, slots=True)
class Line:
    cell: MxCell
    tail: LineEnd
    head: LineEnd
    arrowheads: int

    @property
    def ends(self) -> tuple[LineEnd, LineEnd]:
        return self.tail, self.head

    def turn(self) -> None:
        self.tail, self.head = self.head, self.tail


def connector(cell: MxCell, cells: Mapping[str, MxCell], shapes: Mapping[MxCell, Shape]) -> Line:
    ends = []
    for key, prefix in (("source", "exit"), ("target", "entry")):
        glued = cells.get(cell.attributes.get(key, "\0"))
        if glued is not None and glued in shapes:
            box = shapes[glued].box
            across, down = cell.number(f"{prefix}X", 0.5), cell.number(f"{prefix}Y", 0.5)
            ends.append(LineEnd((box.left + across * box.width, box.top + down * box.height), shapes[glued].whole))
        else:
            ends.append(LineEnd(None if glued else cell.loose_point(key), is_loose=not glued))
    tail, head = ends
    waypoints = cell.waypoints()
    tail.coming_from, head.coming_from = (waypoints[0], waypoints[-1]) if waypoints else (head.point, tail.point)
    marks = [cell.style.get("startArrow", "none"), cell.style.get("endArrow", "classic")]
    at_start, at_end = (it not in ("none", "") for it in marks)
    if at_start and at_end and (marks[0] in _BLUNT_ENDS) != (marks[1] in _BLUNT_ENDS):
        at_start, at_end = (it not in _BLUNT_ENDS for it in marks)
    line = Line(cell, tail, head, at_start + at_end)
    if at_start and not at_end:
        line.turn()
    return line


def block_arrow(shape: Shape) -> Line | None:
    """The line from the foot to the tip of an arrow that is a shape; None for one that bends or forks."""
    cell, box = shape.cell, shape.cell.box
    if (arrowheads := _STRAIGHT_POINTERS.get(cell.style.get("shape", ""))) is None:
        return None
    degrees = _DIRECTIONS.get(cell.style.get("direction", ""), 0)
    upright = degrees % 180 != 0
    degrees += 180 * (cell.style.get("flipV" if upright else "flipH") == "1")
    angle, half = math.radians(degrees + cell.number("rotation")), (box.height if upright else box.width) / 2
    (x, y), across, down = box.centre, half * math.cos(angle), half * math.sin(angle)
    foot, tip = (x - across, y - down), (x + across, y + down)
    return Line(cell, LineEnd(foot, coming_from=tip), LineEnd(tip, coming_from=foot), arrowheads)


def segments(line: Line) -> Iterator[tuple[Point, Point]]:
    """Where the line may run. The file lacks the corners of a right-angled one, so each likely way is given."""
    waypoints = line.cell.waypoints()
    first, last = line.tail.point, line.head.point
    if waypoints and line.tail.coming_from != waypoints[0]:
        first, last = last, first
    points = [it for it in (first, *waypoints, last) if it is not None]
    if line.cell.style.get("edgeStyle", "none") == "none":
        yield from pairwise(points)
        return
    for start, end in pairwise(points):
        (x, y), (other_x, other_y) = start, end
        ways = [[(x, other_y)], [(other_x, y)]]
        if not waypoints:
            middle_x, middle_y = (x + other_x) / 2, (y + other_y) / 2
            ways += [[(middle_x, y), (middle_x, other_y)], [(x, middle_y), (other_x, middle_y)]]
        for corners in ways:
            yield from pairwise([start, *corners, end])
