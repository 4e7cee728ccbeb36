"""Rectangles, the standard size of a node, and finding a free place for one. Lengths are pixels; y grows downwards."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from itertools import count, product
from typing import NamedTuple

from a2thos_gui.model.graph import Point

NODE_WIDTH = 176
NODE_HEIGHT = 68
COLUMN_GAP = 24
ROW_GAP = 44
COLUMN_PITCH = NODE_WIDTH + COLUMN_GAP
ROW_PITCH = NODE_HEIGHT + ROW_GAP

Size = tuple[float, float]
NODE_SIZE: Size = NODE_WIDTH, NODE_HEIGHT
"""Of a node that is given no size of its own."""

_CLEARANCE = 12


class Rect(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def of_size(cls, left: float, top: float, width: float, height: float) -> "Rect":
        return cls(left, top, left + width, top + height)

    @classmethod
    def around(cls, centre: Point, size: Size = NODE_SIZE) -> "Rect":
        (x, y), (width, height) = centre, size
        return cls(x - width / 2, y - height / 2, x + width / 2, y + height / 2)

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def centre(self) -> Point:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    def grown(self, across: float, down: float) -> "Rect":
        return Rect(self.left - across, self.top - down, self.right + across, self.bottom + down)

    def translated(self, by: Point) -> "Rect":
        return Rect(self.left + by[0], self.top + by[1], self.right + by[0], self.bottom + by[1])

    def transposed(self) -> "Rect":
        return Rect(self.top, self.left, self.bottom, self.right)

    def overlaps(self, other: "Rect") -> bool:
        return (
            self.left < other.right and other.left < self.right and self.top < other.bottom and other.top < self.bottom
        )

    def contains(self, point: Point) -> bool:
        return self.left <= point[0] <= self.right and self.top <= point[1] <= self.bottom

    def holds(self, other: "Rect") -> bool:
        return (
            self.left <= other.left
            and self.top <= other.top
            and other.right <= self.right
            and other.bottom <= self.bottom
        )


def span(points: Iterable[Point]) -> Rect:
    """The bounding box of one or more points."""
    xs, ys = zip(*points, strict=True)
    return Rect(min(xs), min(ys), max(xs), max(ys))


def union(rects: Iterable[Rect]) -> Rect:
    """The bounding box of one or more rectangles."""
    lefts, tops, rights, bottoms = zip(*rects, strict=True)
    return Rect(min(lefts), min(tops), max(rights), max(bottoms))


def bounds(centres: Iterable[Point]) -> Rect:
    """The bounding box of one or more nodes of the standard size."""
    return span(centres).grown(NODE_WIDTH / 2, NODE_HEIGHT / 2)


def shifted(point: Point, by: Point) -> Point:
    return point[0] + by[0], point[1] + by[1]


def with_row_opened(centres: Mapping[str, Point], y: float) -> dict[str, Point]:
    """New places, a row further down, for the nodes below `y`."""
    return {name: shifted(centre, (0, ROW_PITCH)) for name, centre in centres.items() if centre[1] > y}


class Occupancy:
    """Finds free places among nodes of the standard size.

    A spatial hash with cells a little larger than a node, so a node can only collide with those in the nine cells
    around it.
    """

    def __init__(self, centres: Iterable[Point]) -> None:
        self._cells: dict[tuple[float, float], list[Point]] = defaultdict(list)
        for centre in centres:
            self._put(centre)

    def is_free(self, centre: Point) -> bool:
        x, y = centre
        return not any(
            abs(other_x - x) < NODE_WIDTH + _CLEARANCE and abs(other_y - y) < NODE_HEIGHT + _CLEARANCE
            for across, down in product((-1, 0, 1), repeat=2)
            for other_x, other_y in self._cells.get((x // COLUMN_PITCH + across, y // ROW_PITCH + down), ())
        )

    def take(self, wanted: Point) -> Point:
        """Occupy the free place in `wanted`'s row that is nearest to it."""
        x, y = round(wanted[0]), round(wanted[1])
        places = ((x + side * step * COLUMN_PITCH / 4, float(y)) for step in count() for side in (1, -1))
        place = next(filter(self.is_free, places))
        self._put(place)
        return place

    def room_for(self, block: Collection[Point], by: Point) -> Point:
        """A shift, `by` or further to the right, that puts every node of a block on a free place."""
        step = max(COLUMN_PITCH, bounds(block).width / 8 // COLUMN_PITCH * COLUMN_PITCH)
        shifts = ((round(by[0]) + index * step, float(round(by[1]))) for index in count())
        return next(shift for shift in shifts if all(self.is_free(shifted(centre, shift)) for centre in block))

    def _put(self, centre: Point) -> None:
        self._cells[centre[0] // COLUMN_PITCH, centre[1] // ROW_PITCH].append(centre)


class RectGrid:
    """Rectangles in a spatial hash, to find those that a new one would overlap. `cell` is about their size."""

    def __init__(self, cell: Size) -> None:
        self._cell = cell
        self._cells: dict[tuple[int, int], list[Rect]] = defaultdict(list)

    def add(self, rect: Rect) -> None:
        for cell in self._touched(rect):
            self._cells[cell].append(rect)

    def overlapping(self, rect: Rect) -> set[Rect]:
        return {other for cell in self._touched(rect) for other in self._cells.get(cell, ()) if other.overlaps(rect)}

    def _touched(self, rect: Rect) -> Iterable[tuple[int, int]]:
        width, height = self._cell
        columns = range(int(rect.left // width), int(rect.right // width) + 1)
        return product(columns, range(int(rect.top // height), int(rect.bottom // height) + 1))
