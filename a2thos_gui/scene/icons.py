"""The small line drawings on cards and frames. Each is a few polylines about (0, 0), some 10 units across."""

import math
from collections.abc import Iterator

from a2thos_gui.model.graph import PartKind, Point
from a2thos_gui.scene.shapes import Path

Icon = tuple[tuple[Point, ...], ...]


def _arc(centre: Point, across: float, down: float, start: int = 0, end: int = 360) -> tuple[Point, ...]:
    """Part of an ellipse, clockwise between two angles in degrees from its right-hand end."""
    angles = map(math.radians, range(start, end + 1, 30))
    return tuple((centre[0] + across * math.cos(angle), centre[1] + down * math.sin(angle)) for angle in angles)


def _box(left: float, top: float, right: float, bottom: float) -> tuple[Point, ...]:
    return (left, top), (right, top), (right, bottom), (left, bottom), (left, top)


PART: Icon = (
    ((0, -5), (4.4, -2.5), (4.4, 2.5), (0, 5), (-4.4, 2.5), (-4.4, -2.5), (0, -5)),
    ((-4.4, -2.5), (0, 0), (4.4, -2.5)),
    ((0, 0), (0, 5)),
)
ALL: Icon = (((-4, 3.5), (0, -4), (4, 3.5)),)
ANY_ONE: Icon = (((-4, -3.5), (0, 4), (4, -3.5)),)
NOTE: Icon = (((-4, -5), (4, -5), (4, 2), (1, 5), (-4, 5), (-4, -5)), ((-2, -2), (2, -2)), ((-2, 1), (0, 1)))
PIN: Icon = (((-3, -5), (3, -5)), ((-2, -5), (-2, -1), (-4, 1.5), (4, 1.5), (2, -1), (2, -5)), ((0, 1.5), (0, 6)))
CLOCK: Icon = (_arc((0, 0), 5, 5), ((0, -3), (0, 0), (2.5, 1.5)))
SMALL_PRINT: Icon = (((0, -5), (0, 5)), ((-4.3, -2.5), (4.3, 2.5)), ((-4.3, 2.5), (4.3, -2.5)))
OPEN: Icon = (((-4, -2), (0, 2.5), (4, -2)),)
SHUT: Icon = (((-2, -4), (2.5, 0), (-2, 4)),)
KINDS: dict[PartKind | None, Icon] = {
    None: PART,
    PartKind.SERVER: (_box(-5, -4.5, 5, -1), _box(-5, 1, 5, 4.5)),
    PartKind.DATABASE: (
        _arc((0, -3.5), 4.5, 1.8),
        ((4.5, -3.5), *_arc((0, 3.5), 4.5, 1.8, 0, 180), (-4.5, -3.5)),
        _arc((0, 0), 4.5, 1.8, 0, 180),
    ),
    PartKind.NETWORK: (_arc((0, 0), 5.5, 5.5), _arc((0, 0), 2.3, 5.5), ((-5.5, 0), (5.5, 0))),
    PartKind.SITE: (((-4.5, 5), (-4.5, -1), (0, -5), (4.5, -1), (4.5, 5), (-4.5, 5)), _box(-1.3, 1, 1.3, 5)),
    PartKind.OUTSIDE_SERVICE: (
        (
            *_arc((-3.4, 1.4), 2.4, 2.4, 90, 270),
            *_arc((0, -1), 3.3, 3.3, 180, 360),
            *_arc((3.4, 1.4), 2.4, 2.4, 270, 450),
            (-3.4, 3.8),
        ),
    ),
}


def icon_shapes(icon: Icon, at: Point, scale: float, colour: str, weight: float = 1.1) -> Iterator[Path]:
    for line in icon:
        start, *rest = [(at[0] + scale * x, at[1] + scale * y) for x, y in line]
        yield Path(start, tuple(zip(rest)), colour, None, weight * scale)
