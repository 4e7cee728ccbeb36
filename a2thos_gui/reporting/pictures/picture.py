"""A picture: a titled list of shapes, with the places where its nodes are."""

from dataclasses import dataclass, field
from typing import NamedTuple

from a2thos_gui.model.graph import Point
from a2thos_gui.scene.geometry import Rect
from a2thos_gui.scene.shapes import Anchor, Label, Path, RectShape, Shape
from a2thos_gui.text.fitting import shortened

FONT_FAMILIES = ("Segoe UI", "Helvetica Neue", "Noto Sans", "Liberation Sans", "Arial")


class Hotspot(NamedTuple):
    """A place that stands for a node, for tooltips and clicks."""

    rect: Rect
    node_id: str


@dataclass
class Picture:
    title: str
    background: str
    width: float = 0
    height: float = 0
    shapes: list[Shape] = field(default_factory=list)
    hotspots: list[Hotspot] = field(default_factory=list)
    origin: Point = (0, 0)
    """The top left corner, in the coordinates of the shapes."""

    def line(self, colour: str | None, *points: Point, fill: str | None = None, weight: float = 1.2) -> None:
        self.shapes.append(Path(points[0], tuple((point,) for point in points[1:]), colour, fill, weight))

    def bar(self, left: float, top: float, width: float, height: float, fill: str, radius: float = 1.5) -> None:
        self.shapes.append(RectShape(Rect.of_size(left, top, width, height), fill, None, radius))

    def circle(self, centre: Point, radius: float, fill: str, stroke: str | None = None) -> None:
        self.shapes.append(RectShape(Rect.around(centre, (2 * radius, 2 * radius)), fill, stroke, radius, 1.3))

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
        self.shapes.append(Label(*at, shortened(text, size, room, bold=bold), colour, size, anchor, bold, room))
