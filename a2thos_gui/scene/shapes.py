"""The plain shapes that every picture is made of. Qt paints them, and the report writes them as SVG."""

from typing import Literal, NamedTuple

from a2thos_gui.model.graph import Point
from a2thos_gui.scene.geometry import Rect, Size, span
from a2thos_gui.text.fitting import fitted, text_width

Anchor = Literal["start", "middle", "end"]


class RectShape(NamedTuple):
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
    dashed: bool = False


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
    """The most width that it may take."""


Shape = RectShape | Path | Label


def fitted_label(
    at: Point, text: str, size: int, colour: str, room: float, anchor: Anchor = "start", *, bold: bool = False
) -> Label:
    """A line of text, made smaller and then shortened as far as `room` demands."""
    text, size = fitted(text, size, room, bold)
    return Label(*at, text, colour, size, anchor, bold, room)


def pill_size(text: str, size: float) -> Size:
    return text_width(text, size, bold=True) + 1.2 * size, 1.45 * size


def pill(centre: Point, text: str, size: float, ink: str, fill: str, stroke: str | None = None) -> list[Shape]:
    """A short printable text on a ground with round ends."""
    rect = Rect.around(centre, pill_size(text, size))
    return [
        RectShape(rect, fill, stroke, rect.height / 2, size / 11),
        Label(*centre, text, ink, size, "middle", True, rect.width - size),
    ]


def extent(shape: Shape) -> Rect:
    """A rectangle that holds the shape."""
    if isinstance(shape, Label):
        return Rect.around((shape.x, shape.y), (2 * shape.room, 2 * shape.size))
    if isinstance(shape, RectShape):
        return shape.rect.grown(shape.weight, shape.weight)
    return span([shape.start, *(point for step in shape.steps for point in step)]).grown(shape.weight, shape.weight)
