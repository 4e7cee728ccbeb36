"""Lining nodes up: align, distribute, the grid, and the guides that a dragged node snaps to."""

from bisect import bisect_left
from collections.abc import Iterable, Mapping
from enum import Enum
from typing import NamedTuple

from a2thos_gui.model.graph import Point
from a2thos_gui.scene.geometry import COLUMN_PITCH, NODE_HEIGHT, ROW_GAP, span

GRID = 20
ACROSS, DOWN = 0, 1
"""The axes, as indices of a `Point`."""

_LEAST_PITCH = (COLUMN_PITCH, NODE_HEIGHT + ROW_GAP / 2)


class Side(Enum):
    """An axis, and how far along the selection's extent the line lies."""

    LEFT = ACROSS, 0.0
    CENTRE = ACROSS, 0.5
    RIGHT = ACROSS, 1.0
    TOP = DOWN, 0.0
    MIDDLE = DOWN, 0.5
    BOTTOM = DOWN, 1.0


def align(centres: Mapping[str, Point], side: Side) -> dict[str, Point]:
    """The nodes on one line. Those that would cover each other there move apart along it."""
    axis, share = side.value
    box = span(centres.values())
    line = round(box[axis] + share * (box[axis + 2] - box[axis]))
    along = 1 - axis
    aligned = {}
    free_from = box[along]
    for node_id in sorted(centres, key=lambda name: centres[name][along]):
        place = max(centres[node_id][along], free_from)
        aligned[node_id] = _point(axis, line, place)
        free_from = place + _LEAST_PITCH[along]
    return aligned


def distribute(centres: Mapping[str, Point], axis: int) -> dict[str, Point]:
    """Two or more nodes at equal steps between the outermost."""
    order = sorted(centres, key=lambda name: centres[name][axis])
    first, last = centres[order[0]][axis], centres[order[-1]][axis]
    step = (last - first) / (len(order) - 1)
    return {
        node_id: _point(axis, round(first + index * step), centres[node_id][1 - axis])
        for index, node_id in enumerate(order)
    }


class Snap(NamedTuple):
    centre: Point
    guides: tuple[tuple[Point, Point], ...] = ()
    """Lines to the nodes that it is now in line with."""


class Guides:
    """Pulls a node into line with the nodes that stand still, or else onto the grid."""

    def __init__(self, still: Iterable[Point], *, grid: bool) -> None:
        self._grid = grid
        self._columns = sorted(still)
        self._rows = sorted((y, x) for x, y in self._columns)

    def snap(self, centre: Point, reach: float) -> Snap:
        place = [float(round(value / GRID) * GRID if self._grid else round(value)) for value in centre]
        partners = []
        for axis, lines in ((ACROSS, self._columns), (DOWN, self._rows)):
            value, other = centre[axis], centre[1 - axis]
            near = lines[bisect_left(lines, (value - reach,)) : bisect_left(lines, (value + reach,))]
            if near:
                line, at = min((abs(line - value), abs(at - other), line, at) for line, at in near)[2:]
                place[axis] = line
                partners.append(_point(axis, line, at))
        snapped = place[0], place[1]
        return Snap(snapped, tuple((snapped, partner) for partner in partners))


def _point(axis: int, on_axis: float, other: float) -> Point:
    return (float(on_axis), other) if axis == ACROSS else (other, float(on_axis))
