"""The shapes that a picture is made of. Lengths are in pixels, and y grows downwards."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from a2thos_gui.text.fitting import shortened, two_lines

FONT_FAMILIES = ("Segoe UI", "Helvetica Neue", "Noto Sans", "Liberation Sans", "Arial")

Point = tuple[float, float]
Anchor = Literal["start", "middle", "end"]


class Rect(NamedTuple):
    x: float
    y: float
    width: float
    height: float


class BoxShape(NamedTuple):
    rect: Rect
    fill: str | None
    stroke: str | None = None
    radius: float = 0
    weight: float = 1
    dashed: bool = False


class Path(NamedTuple):
    start: Point
    steps: tuple[tuple[Point, ...], ...]
    """One point for a straight line to it, or three for a cubic curve."""
    stroke: str | None
    fill: str | None = None
    """A filled path is closed."""
    weight: float = 1.2


class Label(NamedTuple):
    x: float
    y: float
    """Of the middle of the line."""
    text: str
    colour: str
    size: float
    anchor: Anchor
    bold: bool
    room: float


class Spot(NamedTuple):
    """The place where a node is drawn."""

    rect: Rect
    node_id: str


Shape = BoxShape | Path | Label


def extent(shape: Shape) -> tuple[float, float, float, float]:
    """Left, top, right and bottom of a box that holds the shape."""
    if isinstance(shape, Label):
        return shape.x - shape.room, shape.y - shape.size, shape.x + shape.room, shape.y + shape.size
    if isinstance(shape, BoxShape):
        x, y, width, height = shape.rect
        xs, ys = (x, x + width), (y, y + height)
    else:
        xs, ys = zip(shape.start, *(point for step in shape.steps for point in step), strict=True)
    return min(xs) - shape.weight, min(ys) - shape.weight, max(xs) + shape.weight, max(ys) + shape.weight


@dataclass
class Picture:
    title: str
    background: str
    width: float = 0
    height: float = 0
    shapes: list[Shape] = field(default_factory=list)
    spots: list[Spot] = field(default_factory=list)
    start: Point = (0, 0)
    """Where a reader begins."""

    def line(self, colour: str | None, *points: Point, fill: str | None = None, weight: float = 1.2) -> None:
        self.shapes.append(Path(points[0], tuple((point,) for point in points[1:]), colour, fill, weight))

    def circle(self, centre: Point, radius: float, fill: str, stroke: str | None = None) -> None:
        rect = Rect(centre[0] - radius, centre[1] - radius, 2 * radius, 2 * radius)
        self.shapes.append(BoxShape(rect, fill, stroke, radius, 1.3))

    def label(
        self,
        at: Point,
        text: str,
        colour: str,
        size: float = 12,
        anchor: Anchor = "middle",
        *,
        bold: bool = False,
        room: float = 2000,
    ) -> None:
        shown = shortened(text, size * (1.06 if bold else 1), room)
        self.shapes.append(Label(*at, shown, colour, size, anchor, bold, room))

    def name_and_detail(self, rect: Rect, name: str, detail: str, ink: str, detail_ink: str) -> None:
        """Fill a box with a name in up to two lines, and a smaller line below it."""
        room, centre = rect.width - 12, rect.x + rect.width / 2
        lines = two_lines(name, 13, room)
        y = rect.y + rect.height / 2 - 7 * (len(lines) - 1 + bool(detail))
        for line in lines:
            self.shapes.append(Label(centre, y, line, ink, 12, "middle", True, room))
            y += 14
        if detail:
            self.label((centre, y + 1), detail, detail_ink, 10.5, room=room)
