"""Edge routing. An edge runs from a node to one that it needs, where its arrow ends.

A route is a chain of cubic Bézier S-curves. A downward edge that would pass behind a node is led through the nearest
gap in that node's row. This greedy rule is the project's own; the passages play the part of the dummy nodes in a
layered drawing (Sugiyama, Tagawa and Toda, 1981), but work wherever the user has put the nodes.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

from a2thos_gui.model.edits.structure import Edge
from a2thos_gui.model.graph import Model, Point
from a2thos_gui.scene.geometry import Rect

ARROW_LENGTH = 9
MOST_NODES_AVOIDED = 300
"""In a larger drawing edges pass behind nodes, since otherwise every move would route them all again."""

_MARGIN = 10
_LANES = (6, 10, 14)
_MOST_DETOURS = 12


class Route(NamedTuple):
    """Points joined by S-curves that leave and arrive upright or, if `horizontal`, sideways."""

    points: tuple[Point, ...]
    tip: Point
    """Of the arrow, whose base is the last of `points`."""
    horizontal: bool = False

    def curves(self) -> Iterator[tuple[Point, Point, Point]]:
        """The two control points and the end of each cubic Bézier curve, from the first of `points` on."""
        for (x0, y0), (x1, y1) in pairwise(self.points):
            if self.horizontal:
                yield ((x0 + x1) / 2, y0), ((x0 + x1) / 2, y1), (x1, y1)
            else:
                yield (x0, (y0 + y1) / 2), (x1, (y0 + y1) / 2), (x1, y1)

    def arrow(self) -> tuple[Point, Point, Point]:
        (x, y), (tip_x, tip_y) = self.points[-1], self.tip
        across, down = (tip_y - y) * 0.45, (x - tip_x) * 0.45
        return self.tip, (x + across, y + down), (x - across, y - down)

    def crosses(self, box: Rect) -> bool:
        points: Iterable[Point] = (*self.points, self.tip)
        if self.horizontal:
            points, box = [(y, x) for x, y in points], box.transposed()
        return any(_crosses(start, end, *box) for start, end in pairwise(points))


def direct_route(source: Rect, destination: Rect) -> Route:
    """The curve between the facing sides of two nodes."""
    left0, top0, right0, bottom0 = source
    left1, top1, right1, bottom1 = destination
    x0, y0, y1 = (left0 + right0) / 2, (top0 + bottom0) / 2, (top1 + bottom1) / 2
    if max(top1 - bottom0, top0 - bottom1) < 2 * ARROW_LENGTH and (left1 > right0 or left0 > right1):
        start, tip, back = (right0, left1, -ARROW_LENGTH) if left1 > right0 else (left0, right1, ARROW_LENGTH)
        return Route(((start, y0), (tip + back, y1)), (tip, y1), horizontal=True)
    start, tip, back = (bottom0, top1, -ARROW_LENGTH) if y1 >= y0 else (top0, bottom1, ARROW_LENGTH)
    x1 = _arrival_x(left1, right1, x0)
    return Route(((x0, start), (x1, tip + back)), (x1, tip))


def routes(model: Model, rects: Mapping[str, Rect]) -> dict[Edge, Route]:
    """A route for each edge whose two nodes are in `rects`, round the other nodes where the drawing is small.

    The members of a collapsed group share one rectangle object, and the edges between them get no route.
    """
    route = _Router(set(rects.values())).route if 0 < len(rects) <= MOST_NODES_AVOIDED else direct_route
    return {
        (node_id, name): route(rect, rects[name])
        for node_id, rect in rects.items()
        for name in model.nodes[node_id].depends_on
        if name in rects and rects[name] is not rect
    }


def _arrival_x(left: float, right: float, from_x: float) -> float:
    """Where an arrow meets a node: towards the side that it comes from, so that arrows do not pile up."""
    middle, width = (left + right) / 2, right - left
    away = from_x - middle
    return middle + 0.4 * width * away / (abs(away) + 1.5 * width)


class _Router:
    """Leads downward edges round a fixed set of obstacles."""

    def __init__(self, obstacles: Iterable[Rect]) -> None:
        self._obstacles = sorted((top, left, right, bottom) for left, top, right, bottom in obstacles)
        self._tallest = max(bottom - top for top, _, _, bottom in self._obstacles)

    def route(self, source: Rect, destination: Rect) -> Route:
        """Each round adds a passage below the last. Invariant: the curves so far meet no node between their ends."""
        route = direct_route(source, destination)
        (start, end), tip = route.points, route.tip
        if route.horizontal or end[1] < start[1]:
            return route
        points = [start]
        # Edges to different nodes mostly take different lanes through a gap, so that the eye can follow each.
        lane = _LANES[int(destination.centre[0] // 100) % len(_LANES)]
        for _ in range(_MOST_DETOURS):
            (x0, y0), goal, passage = points[-1], end, None
            # A detour bends the curve above it too, which may then meet a higher node.
            while (met := self._first_met((x0, y0), goal)) is not None:
                x = self._nearest_gap(x0 + (met.centre[1] - y0) / (goal[1] - y0) * (goal[0] - x0), met, lane)
                goal, passage = (x, met.top), (x, met.bottom)
            if passage is None:
                break
            points += [goal, passage]
            tip = _arrival_x(destination.left, destination.right, passage[0]), tip[1]
            end = tip[0], end[1]
        return Route((*points, end), tip)

    def _with_top_between(self, high: float, low: float) -> list[tuple[float, float, float, float]]:
        return self._obstacles[bisect_left(self._obstacles, (high,)) : bisect_right(self._obstacles, (low, math.inf))]

    def _first_met(self, start: Point, end: Point) -> Rect | None:
        """The highest node that the curve meets, of those wholly between its ends."""
        pad, lowest = _MARGIN / 2, end[1] - _MARGIN
        from_x, to_x = min(start[0], end[0]) - pad, max(start[0], end[0]) + pad
        for top, left, right, bottom in self._with_top_between(start[1] + _MARGIN, lowest):
            if from_x < right and left < to_x and bottom <= lowest:
                padded = left - pad, top, right + pad, bottom
                if _crosses(start, end, *padded):
                    return Rect(*padded)
        return None

    def _nearest_gap(self, wanted: float, met: Rect, lane: float) -> float:
        """The x nearest to `wanted` that is clear of the nodes level with `met`, at `lane` from the one beside it."""
        top, sides = met.top, []
        near = self._with_top_between(top - self._tallest, met.bottom)
        row = sorted([(left, right) for _, left, right, bottom in near if bottom >= top])
        for leftwards in (True, False):
            x = side = wanted
            for left, right in sorted(row, key=itemgetter(1), reverse=True) if leftwards else row:
                if left - _MARGIN < x < right + _MARGIN:
                    x, side = (left - _MARGIN, left - lane) if leftwards else (right + _MARGIN, right + lane)
            sides.append(side)
        return min(sides, key=lambda side: abs(side - wanted))


def _crosses(start: Point, end: Point, left: float, top: float, right: float, bottom: float) -> bool:
    """Whether the upright S-curve between two points meets the box. It never turns back in x or in y."""
    (x0, y0), (x1, y1) = start, end
    left, right = max(left, min(x0, x1)), min(right, max(x0, x1))
    if left > right:
        return False
    if x0 != x1:
        y0, y1 = (y0 + (y1 - y0) * _fall((x - x0) / (x1 - x0)) for x in (left, right))
    return min(y0, y1) <= bottom and max(y0, y1) >= top


def _fall(share_across: float) -> float:
    """How far down an S-curve is when it is this far across: x = 3t² − 2t³, solved for t, put into y."""
    t = 0.5 - math.sin(math.asin(1 - 2 * share_across) / 3)
    return 1.5 * t * (1 - t) + t**3
