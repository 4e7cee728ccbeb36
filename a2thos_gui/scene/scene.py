"""Where the nodes and edges of a drawing are, and what lies under the pointer.

Plain values, searched by plain loops: that is quick enough at 10,000 nodes, where an item object for each is not.
"""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from a2thos_gui.model.edits.structure import Edge
from a2thos_gui.model.graph import Model, Point
from a2thos_gui.scene.geometry import NODE_SIZE, Rect, Size, union
from a2thos_gui.scene.routing import ARROW_LENGTH, MOST_NODES_AVOIDED, Route, direct_route, routes

_MOST_EDGES_ALL_SHOWN = 4000
_LONGEST_ALWAYS_SHOWN = 1500


class SceneEdge:
    """An edge with its route and its bounding box."""

    __slots__ = ("bottom", "ends", "left", "path", "right", "route", "top")

    def __init__(self, ends: Edge, route: Route) -> None:
        self.ends = ends
        self.route = route
        xs, ys = zip(*route.points, strict=True)
        self.left, self.right = min(xs) - ARROW_LENGTH, max(xs) + ARROW_LENGTH
        self.top, self.bottom = min(ys) - ARROW_LENGTH, max(ys) + ARROW_LENGTH
        self.path: Any = None
        """Where a renderer keeps its own form of the route from one frame to the next."""


@dataclass(frozen=True, eq=False)
class Scene:
    """Never changed once made, so it can be drawn on any thread, and caches can compare it by identity."""

    centres: Mapping[str, Point] = field(default_factory=dict)
    sizes: Mapping[str, Size] = field(default_factory=dict)
    """Of the nodes that are not of the standard size."""
    rects: Mapping[str, Rect] = field(default_factory=dict)
    """In painting order."""
    edges: Mapping[Edge, SceneEdge] = field(default_factory=dict)
    parents: Mapping[str, str] = field(default_factory=dict)
    """Node → what it is drawn inside. A node at the top level has no entry."""
    thinned: bool = False
    """Whether long edges show only while they are highlighted. Thousands of them would be one grey mass."""

    @classmethod
    def of(
        cls,
        model: Model,
        centres: Mapping[str, Point],
        earlier: "Scene | None" = None,
        *,
        sizes: Mapping[str, Size] = {},
        parents: Mapping[str, str] = {},
    ) -> "Scene":
        """The nodes in `centres`. A large scene reuses the edges of the `earlier` one whose ends have not changed."""
        earlier = earlier or cls()
        moved = {node_id for node_id, centre in centres.items() if earlier.centres.get(node_id) != centre}
        moved.update(node_id for node_id, _ in sizes.items() ^ earlier.sizes.items())
        rects = {
            node_id: Rect.around(centre, sizes.get(node_id, NODE_SIZE)) if node_id in moved else earlier.rects[node_id]
            for node_id, centre in centres.items()
        }
        if min(len(rects), len(earlier.rects)) <= MOST_NODES_AVOIDED:
            edges = {ends: SceneEdge(ends, route) for ends, route in routes(model, rects).items()}
        else:
            edges = {}
            for node_id, rect in rects.items():
                for name in model.nodes[node_id].depends_on:
                    if name in rects:
                        kept = None if node_id in moved or name in moved else earlier.edges.get((node_id, name))
                        edges[node_id, name] = kept or SceneEdge((node_id, name), direct_route(rect, rects[name]))
        return cls(centres, sizes, rects, edges, parents, len(edges) > _MOST_EDGES_ALL_SHOWN)

    @cached_property
    def bounds(self) -> Rect:
        return union(self.rects.values() or [Rect.around((0, 0))])

    def part(self, node_ids: Collection[str]) -> "Scene":
        """These nodes, and the edges between them."""
        return replace(
            self,
            centres={node_id: centre for node_id, centre in self.centres.items() if node_id in node_ids},
            rects={node_id: rect for node_id, rect in self.rects.items() if node_id in node_ids},
            edges={ends: edge for ends, edge in self.edges.items() if ends[0] in node_ids and ends[1] in node_ids},
        )

    def port(self, node_id: str, *, lower: bool) -> Point:
        """An edge from the lower port goes to what the node needs; one to the upper comes from what needs it."""
        rect = self.rects[node_id]
        return rect.centre[0], rect.bottom if lower else rect.top

    def nodes_in(self, box: Rect) -> list[str]:
        """Those that touch the box, in painting order."""
        left, top, right, bottom = box
        return [
            node_id
            for node_id, it in self.rects.items()
            if it.left <= right and it.right >= left and it.top <= bottom and it.bottom >= top
        ]

    @cached_property
    def _short_edges(self) -> list[SceneEdge]:
        return [it for it in self.edges.values() if it.right - it.left + it.bottom - it.top <= _LONGEST_ALWAYS_SHOWN]

    def edges_near(self, box: Rect, highlighted: Iterable[Edge] = ()) -> list[SceneEdge]:
        """Those on show whose bounding box touches the box."""
        left, top, right, bottom = box
        shown: Iterable[SceneEdge] = self.edges.values()
        if self.thinned:
            shown = dict.fromkeys([*self._short_edges, *(self.edges[it] for it in highlighted if it in self.edges)])
        return [it for it in shown if it.left <= right and it.right >= left and it.top <= bottom and it.bottom >= top]

    def node_at(self, point: Point, reach: float = 0) -> str | None:
        """The topmost node at the point, or else one within reach of it."""
        spot = Rect(*point, *point)
        found = self.nodes_in(spot) or (reach and self.nodes_in(spot.grown(reach, reach)))
        return found[-1] if found else None

    def edge_at(self, point: Point, reach: float) -> Edge | None:
        """The nearest edge within reach."""
        spot = Rect(*point, *point)
        found, candidates = None, self.edges_near(spot.grown(reach, reach))
        for radius in (reach, reach / 2, reach / 4, reach / 8):
            box = spot.grown(radius, radius)
            if not (candidates := [edge for edge in candidates if edge.route.crosses(box)]):
                break
            found = candidates[-1].ends
        return found
