"""The drawing's geometry: where nodes and edges are, and what lies under the pointer.

Plain values, searched by plain loops: that is quick enough at 10,000 nodes, where an item object for each is not.
"""

from collections.abc import Collection, Iterable, Mapping
from functools import cached_property

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainterPath, QPolygonF

from a2thos_gui.model.edits.structure import Edge
from a2thos_gui.model.graph import Model, Point
from a2thos_gui.scene.geometry import NODE_HEIGHT, NODE_WIDTH, Box, bounds
from a2thos_gui.scene.routing import ARROW_LENGTH, MOST_NODES_AVOIDED, Route, direct_route, routes

_MOST_EDGES_ALL_SHOWN = 4000
_LONGEST_ALWAYS_SHOWN = 1500


class Wire:
    """An edge as it is drawn. Its shapes are made when they are first painted."""

    __slots__ = ("_arrow", "_path", "bottom", "edge", "left", "right", "route", "top")

    def __init__(self, edge: Edge, route: Route) -> None:
        self.edge = edge
        self.route = route
        xs, ys = zip(*route.points, strict=True)
        self.left, self.right = min(xs) - ARROW_LENGTH, max(xs) + ARROW_LENGTH
        self.top, self.bottom = min(ys) - ARROW_LENGTH, max(ys) + ARROW_LENGTH
        self._path: QPainterPath | None = None
        self._arrow: QPolygonF | None = None

    @property
    def path(self) -> QPainterPath:
        if self._path is None:
            self._path = QPainterPath(QPointF(*self.route.points[0]))
            for first, second, end in self.route.curves():
                self._path.cubicTo(*first, *second, *end)
        return self._path

    @property
    def arrow(self) -> QPolygonF:
        if self._arrow is None:
            self._arrow = QPolygonF([QPointF(*corner) for corner in self.route.arrow()])
        return self._arrow


class Scene:
    def __init__(self, centres: Mapping[str, Point], wires: Mapping[Edge, Wire], thinned: bool | None = None) -> None:
        self.centres = centres
        self.wires = wires
        self.thinned = len(wires) > _MOST_EDGES_ALL_SHOWN if thinned is None else thinned
        """Whether long edges show only while they stand out. Thousands of them would be one grey mass."""

    @classmethod
    def of(cls, model: Model, centres: Mapping[str, Point], earlier: "Scene | None" = None) -> "Scene":
        """A large scene takes over the wires of the `earlier` one whose ends have not moved."""
        if earlier is None or min(len(centres), len(earlier.centres)) <= MOST_NODES_AVOIDED:
            return cls(centres, {edge: Wire(edge, route) for edge, route in routes(model, centres).items()})
        moved = {node_id for node_id, centre in centres.items() if earlier.centres.get(node_id) != centre}
        wires = {}
        for node_id, centre in centres.items():
            for name in model.nodes[node_id].depends_on:
                if name in centres:
                    wire = None if node_id in moved or name in moved else earlier.wires.get((node_id, name))
                    wires[node_id, name] = wire or Wire((node_id, name), direct_route(centre, centres[name]))
        return cls(centres, wires)

    @cached_property
    def bounds(self) -> Box:
        return bounds(self.centres.values() or [(0, 0)])

    def part(self, node_ids: Collection[str]) -> "Scene":
        """These nodes, and the edges between them."""
        return Scene(
            {node_id: centre for node_id, centre in self.centres.items() if node_id in node_ids},
            {edge: wire for edge, wire in self.wires.items() if edge[0] in node_ids and edge[1] in node_ids},
            self.thinned,
        )

    def nodes_in(self, box: Box) -> list[str]:
        """Those that touch the box, in the order that they are painted."""
        left, top, right, bottom = box.grown(NODE_WIDTH / 2, NODE_HEIGHT / 2)
        return [node_id for node_id, (x, y) in self.centres.items() if left <= x <= right and top <= y <= bottom]

    @cached_property
    def _short_wires(self) -> list[Wire]:
        return [it for it in self.wires.values() if it.right - it.left + it.bottom - it.top <= _LONGEST_ALWAYS_SHOWN]

    def wires_near(self, box: Box, standing_out: Iterable[Edge] = ()) -> list[Wire]:
        left, top, right, bottom = box
        shown: Iterable[Wire] = self.wires.values()
        if self.thinned:
            shown = dict.fromkeys([*self._short_wires, *(self.wires[it] for it in standing_out if it in self.wires)])
        return [
            wire
            for wire in shown
            if wire.left <= right and wire.right >= left and wire.top <= bottom and wire.bottom >= top
        ]

    def node_at(self, point: Point, reach: float = 0) -> str | None:
        found = self.nodes_in(Box(*point, *point)) or (reach and self.nodes_in(Box(*point, *point).grown(reach, reach)))
        return found[-1] if found else None

    def edge_at(self, point: Point, reach: float) -> Edge | None:
        """The nearest edge within reach."""
        spot = Box(*point, *point)
        found, candidates = None, self.wires_near(spot.grown(reach, reach))
        for radius in (reach, reach / 2, reach / 4, reach / 8):
            box = spot.grown(radius, radius)
            if not (candidates := [wire for wire in candidates if wire.route.crosses(box)]):
                break
            found = candidates[-1].edge
        return found
