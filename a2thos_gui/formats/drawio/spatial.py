"""Finding what lies at a place in a drawing, without looking at everything in it."""

import math
from collections.abc import Iterable, Iterator
from typing import Generic, TypeVar

from a2thos_gui.model.graph import Point
from a2thos_gui.scene.geometry import Rect, union

T = TypeVar("T")

_FAN_OUT = 8
_MOST_VISITS = 400
_Branch = tuple[Rect, "list[_Branch] | int"]


class RTree(Generic[T]):
    """A static R-tree, packed by sort-tile-recursive (Leutenegger, Lopez and Edgington, 1997).

    Each branch's rectangle holds all below it. A search gives up after a fixed number of branches, which only a heap
    of shapes on one spot reaches, and sets `gave_up`.
    """

    def __init__(self, entries: Iterable[tuple[Rect, T]]) -> None:
        by_place: dict[Rect, list[T]] = {}
        for rect, item in entries:
            by_place.setdefault(rect, []).append(item)
        self._items = list(by_place.values())
        self.gave_up = False
        level: list[_Branch] = [(rect, index) for index, rect in enumerate(by_place)]
        while len(level) > _FAN_OUT:
            level.sort(key=lambda branch: branch[0].left + branch[0].right)
            per_strip = _FAN_OUT * math.ceil(math.sqrt(len(level) / _FAN_OUT))
            strips = (sorted(it, key=lambda branch: branch[0].top + branch[0].bottom) for it in _cut(level, per_strip))
            level = [(union(rect for rect, _ in tile), tile) for strip in strips for tile in _cut(strip, _FAN_OUT)]
        self._top = level

    def touching(self, area: Rect) -> list[T]:
        return self._search(area.right, area.bottom, area.left, area.top)

    def holding(self, area: Rect) -> list[T]:
        return self._search(*area)

    def _search(self, left: float, top: float, right: float, bottom: float) -> list[T]:
        """The items whose rectangles reach at least as far as each of these four sides."""
        found: list[T] = []
        stack = [self._top]
        for _ in range(_MOST_VISITS):
            for rect, below in stack.pop():
                if rect[0] <= left and rect[1] <= top and rect[2] >= right and rect[3] >= bottom:
                    if isinstance(below, int):
                        found += self._items[below][:_FAN_OUT]
                    else:
                        stack.append(below)
            if not stack:
                return found
            if len(found) > _MOST_VISITS:
                break
        self.gave_up = True
        return found


def _cut(branches: list[_Branch], size: int) -> Iterator[list[_Branch]]:
    return (branches[start : start + size] for start in range(0, len(branches), size))


def area_of(rect: Rect) -> float:
    return rect.width * rect.height


def spot(point: Point) -> Rect:
    return Rect(*point, *point)


def gap(one: Rect, other: Rect) -> float:
    """The shortest distance between two rectangles; 0 if they touch."""
    across = max(one.left - other.right, other.left - one.right, 0)
    return math.hypot(across, max(one.top - other.bottom, other.top - one.bottom, 0))


def distance_to_border(point: Point, rect: Rect) -> float:
    x, y = point
    return gap(spot(point), rect) or min(x - rect.left, rect.right - x, y - rect.top, rect.bottom - y)


def distance_to_segment(point: Point, start: Point, end: Point) -> float:
    across, down = end[0] - start[0], end[1] - start[1]
    along = ((point[0] - start[0]) * across + (point[1] - start[1]) * down) / (across * across + down * down or 1)
    along = min(1, max(0, along))
    return math.dist(point, (start[0] + along * across, start[1] + along * down))
