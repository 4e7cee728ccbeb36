"""Where the nodes, frames and edges of a drawing are, and what lies under the pointer.

Plain values, searched by plain loops: that is quick enough at 10,000 nodes, where an item object for each is not.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from a2thos_gui.model.edits.structure import Edge
from a2thos_gui.model.graph import Model, Point
from a2thos_gui.model.groups import GroupTree
from a2thos_gui.scene.brackets import Bracket, brackets_of
from a2thos_gui.scene.card_sizes import card_sizes
from a2thos_gui.scene.frames import GroupFrame, frames_of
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
    """In painting order. A node inside a collapsed group has that group's box."""
    edges: Mapping[Edge, SceneEdge] = field(default_factory=dict)
    tree: GroupTree = field(default_factory=lambda: GroupTree(()))
    frames: Mapping[str, GroupFrame] = field(default_factory=dict)
    """By the group's name, each before those inside it."""
    hidden: Mapping[str, str] = field(default_factory=dict)
    """Node → the collapsed group whose box stands for it."""
    brackets: tuple[Bracket, ...] = ()
    thinned: bool = False
    """Whether long edges show only while they are highlighted. Thousands of them would be one grey mass."""

    @classmethod
    def of(cls, model: Model, centres: Mapping[str, Point], earlier: "Scene | None" = None) -> "Scene":
        """The nodes in `centres`. A large scene reuses the edges of the `earlier` one whose ends have not changed."""
        earlier, tree = earlier or cls(), GroupTree(model.groups)
        hidden = {node_id: name for node_id, name in tree.hidden().items() if node_id in centres}
        sizes = card_sizes({it: centres[it] for it in centres if it not in hidden} if hidden else centres)
        moved = {node_id for node_id, centre in centres.items() if earlier.centres.get(node_id) != centre}
        moved.update((node_id for node_id, _ in sizes.items() ^ earlier.sizes.items()), earlier.hidden)
        rects = {
            node_id: Rect.around(centre, sizes.get(node_id, NODE_SIZE)) if node_id in moved else earlier.rects[node_id]
            for node_id, centre in centres.items()
        }
        frames = frames_of(tree, centres, rects)
        rects.update({node_id: frames[name].rect for node_id, name in hidden.items()})
        moved.update(hidden)
        moved.difference_update(it for it in hidden if rects[it] == earlier.rects.get(it))
        if min(len(rects), len(earlier.rects)) <= MOST_NODES_AVOIDED:
            edges = {ends: SceneEdge(ends, route) for ends, route in routes(model, rects).items()}
        else:
            edges = {}
            for node_id, rect in rects.items():
                for name in model.nodes[node_id].depends_on:
                    if name in rects and rects[name] is not rect:
                        kept = None if node_id in moved or name in moved else earlier.edges.get((node_id, name))
                        edges[node_id, name] = kept or SceneEdge((node_id, name), direct_route(rect, rects[name]))
        brackets = brackets_of(model.joint_slas, rects)
        if brackets and frames:
            bracketed = defaultdict(list)
            for bracket in brackets:
                bracketed[tree.common(map(tree.group_of.get, bracket.joint.parts))].append(bracket.extent.grown(0, -6))
            frames = frames_of(tree, centres, rects, bracketed)
        return cls(centres, sizes, rects, edges, tree, frames, hidden, brackets, len(edges) > _MOST_EDGES_ALL_SHOWN)

    @cached_property
    def bounds(self) -> Rect:
        more = [frame.rect for frame in self.frames.values()] + [bracket.extent for bracket in self.brackets]
        return union([*self.rects.values(), *more] or [Rect.around((0, 0))])

    def part(self, node_ids: Collection[str], frames: Collection[str]) -> "Scene":
        """These nodes and frames, and the edges and brackets between them."""
        return replace(
            self,
            centres={node_id: centre for node_id, centre in self.centres.items() if node_id in node_ids},
            rects={node_id: rect for node_id, rect in self.rects.items() if node_id in node_ids},
            edges={ends: edge for ends, edge in self.edges.items() if ends[0] in node_ids and ends[1] in node_ids},
            frames={name: frame for name, frame in self.frames.items() if name in frames},
            brackets=tuple(it for it in self.brackets if all(part in node_ids for part in it.joint.parts)),
        )

    def members(self, group: str) -> list[str]:
        """The nodes of this scene inside a group, at any depth."""
        return [node_id for node_id in self.tree.members(group) if node_id in self.centres]

    def handle_at(self, point: Point, reach: float) -> str | None:
        """The group whose box, header or border is at the point."""
        for name, frame in reversed(list(self.frames.items())):
            on_border = frame.rect.grown(reach, reach).contains(point) and not frame.rect.grown(
                -reach, -reach
            ).contains(point)
            if on_border or frame.header.contains(point):
                return name
        return None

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
        """The topmost node at the point, or else one within reach of it. A collapsed group's box is none."""
        spot = Rect(*point, *point)
        found = self.nodes_in(spot) or (reach and self.nodes_in(spot.grown(reach, reach)))
        return next((node_id for node_id in reversed(found or ()) if node_id not in self.hidden), None)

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
