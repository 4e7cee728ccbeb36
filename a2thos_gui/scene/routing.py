"""The curves of edges. An edge runs from a node to one that it needs, where its arrow ends."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

from a2thos_gui.model.edits.structure import Edge
from a2thos_gui.model.graph import Model, Point
from a2thos_gui.scene.geometry import NODE_HEIGHT, NODE_WIDTH, Box

ARROW_LENGTH = 9
MOST_NODES_AVOIDED = 300
"""In a larger drawing edges pass behind nodes, since every move would else route them all again."""

_HALF_WIDTH, _HALF_HEIGHT = NODE_WIDTH / 2, NODE_HEIGHT / 2
_MARGIN = 10
_LANES = (6, 10, 14)
_MOST_DETOURS = 12


class Route(NamedTuple):
    """Points joined by S-curves that leave and arrive upright or, if `level`, sideways."""

    points: tuple[Point, ...]
    tip: Point
    """Of the arrow, whose base is the last of `points`."""
    level: bool = False

    def curves(self) -> Iterator[tuple[Point, Point, Point]]:
        """The two control points and the end of each cubic Bézier curve, from the first of `points` on."""
        for (x0, y0), (x1, y1) in pairwise(self.points):
            if self.level:
                yield ((x0 + x1) / 2, y0), ((x0 + x1) / 2, y1), (x1, y1)
            else:
                yield (x0, (y0 + y1) / 2), (x1, (y0 + y1) / 2), (x1, y1)

    def arrow(self) -> tuple[Point, Point, Point]:
        (x, y), (tip_x, tip_y) = self.points[-1], self.tip
        across, down = (tip_y - y) * 0.45, (x - tip_x) * 0.45
        return self.tip, (x + across, y + down), (x - across, y - down)

    def crosses(self, box: Box) -> bool:
        points: Iterable[Point] = (*self.points, self.tip)
        if self.level:
            points, box = [(y, x) for x, y in points], Box(box.top, box.left, box.bottom, box.right)
        return any(_crosses(start, end, box) for start, end in pairwise(points))


def direct_route(source: Point, destination: Point) -> Route:
    """The curve between the facing sides of two nodes with these centres."""
    (x0, y0), (x1, y1) = source, destination
    across, down = x1 - x0, y1 - y0
    if abs(down) < NODE_HEIGHT + 2 * ARROW_LENGTH and abs(across) > NODE_WIDTH:
        side = 1 if across > 0 else -1
        tip = x1 - side * _HALF_WIDTH, y1
        return Route(((x0 + side * _HALF_WIDTH, y0), (tip[0] - side * ARROW_LENGTH, y1)), tip, level=True)
    side = 1 if down >= 0 else -1
    tip = _landing(x1, x0), y1 - side * _HALF_HEIGHT
    return Route(((x0, y0 + side * _HALF_HEIGHT), (tip[0], tip[1] - side * ARROW_LENGTH)), tip)


def routes(model: Model, centres: Mapping[str, Point]) -> dict[Edge, Route]:
    """A route for each edge whose two nodes are in `centres`, round the other nodes where the drawing is small."""
    obstacles = sorted((y, x) for x, y in centres.values()) if len(centres) <= MOST_NODES_AVOIDED else []
    return {
        (node_id, name): _avoiding(centre, centres[name], obstacles)
        for node_id, centre in centres.items()
        for name in model.nodes[node_id].depends_on
        if name in centres
    }


def _landing(centre_x: float, from_x: float) -> float:
    """Arrows land on the side that they come from, so that they do not pile up."""
    away = from_x - centre_x
    return centre_x + 0.8 * _HALF_WIDTH * away / (abs(away) + 1.5 * NODE_WIDTH)


def _avoiding(source: Point, destination: Point, obstacles: list[tuple[float, float]]) -> Route:
    route = direct_route(source, destination)
    if route.level or not obstacles or destination[1] < source[1]:
        return route
    (start, end), tip = route.points, route.tip
    points = [start]
    # Edges to different nodes mostly take different lanes through a gap, so that the eye can follow each.
    lane = _LANES[int(destination[0] // 100) % len(_LANES)]
    for _ in range(_MOST_DETOURS):
        between = _between(obstacles, points[-1][1] + _HALF_HEIGHT + _MARGIN, end[1] - _HALF_HEIGHT - _MARGIN)
        goal, passage = end, None
        # A detour bends the curve above it too, which may then meet a higher node.
        while (row := _first_met(points[-1], goal, between)) is not None:
            share = (row - points[-1][1]) / (goal[1] - points[-1][1])
            wanted = points[-1][0] + share * (goal[0] - points[-1][0])
            x = _gap_near(wanted, [x for _, x in _between(obstacles, row - NODE_HEIGHT, row + NODE_HEIGHT)], lane)
            goal, passage = (x, row - _HALF_HEIGHT), (x, row + _HALF_HEIGHT)
            between = _between(between, -math.inf, row - NODE_HEIGHT - _MARGIN)
        if passage is None:
            break
        points += [goal, passage]
        tip = _landing(destination[0], passage[0]), tip[1]
        end = tip[0], end[1]
    return Route((*points, end), tip)


def _between(obstacles: list[tuple[float, float]], top: float, bottom: float) -> list[tuple[float, float]]:
    return obstacles[bisect_left(obstacles, (top, -math.inf)) : bisect_right(obstacles, (bottom, math.inf))]


def _first_met(start: Point, end: Point, obstacles: list[tuple[float, float]]) -> float | None:
    """The height of the highest node that the curve meets."""
    reach = _HALF_WIDTH + _MARGIN / 2
    left, right = min(start[0], end[0]) - reach, max(start[0], end[0]) + reach
    for y, x in obstacles:
        if left < x < right and _crosses(start, end, Box(x - reach, y - _HALF_HEIGHT, x + reach, y + _HALF_HEIGHT)):
            return y
    return None


def _gap_near(wanted: float, row: list[float], lane: float) -> float:
    """The place nearest to `wanted` that is clear of the nodes in a row, at `lane` from the one beside it."""
    reach, sides = _HALF_WIDTH + _MARGIN, []
    for way in (-1, 1):
        place, passed = wanted, None
        for x in sorted(row, reverse=way < 0):
            if abs(x - place) < reach:
                place, passed = x + way * reach, x
        sides.append(place if passed is None else passed + way * (_HALF_WIDTH + lane))
    return min(sides, key=lambda side: abs(side - wanted))


def _crosses(start: Point, end: Point, box: Box) -> bool:
    """Whether the upright S-curve between two points meets the box. It never turns back in x or in y."""
    (x0, y0), (x1, y1) = start, end
    left, right = max(box.left, min(x0, x1)), min(box.right, max(x0, x1))
    if left > right:
        return False
    if x0 != x1:
        y0, y1 = (y0 + (y1 - y0) * _fall((x - x0) / (x1 - x0)) for x in (left, right))
    return min(y0, y1) <= box.bottom and max(y0, y1) >= box.top


def _fall(share_across: float) -> float:
    """How far down an S-curve is when it is this far across: x = 3t² − 2t³, solved for t, put into y."""
    t = 0.5 - math.sin(math.asin(1 - 2 * share_across) / 3)
    return 1.5 * t * (1 - t) + t**3
