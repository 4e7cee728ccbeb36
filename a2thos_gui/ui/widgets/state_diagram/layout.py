"""Where a diagram's vertices go, and the points that its arrows pass through. No Qt."""

from itertools import pairwise
from typing import NamedTuple

from a2thos_gui.errors import InputError
from a2thos_gui.model.graph import Point
from a2thos_gui.runtime.control import Cancelled, Control
from a2thos_gui.scene.geometry import Size
from a2thos_gui.scene.layout.graphviz import dot_source, lay_out, lay_out_in_subprocess

_MOST_BOXES_IN_PROCESS = 150
_MOST_AT_FULL_EFFORT = 600
_HURRY = "nslimit=1; mclimit=0.3;"
_MOST_BOXES = 4000
_SECONDS = 20
_DUMMY: Size = (4, 4)
TOO_LARGE = "This is too large to draw."


class ArrowEnds(NamedTuple):
    source: int
    target: int
    label: Size


class LayoutRequest(NamedTuple):
    """All that the layout depends on."""

    vertices: tuple[Size, ...]
    links: tuple[ArrowEnds, ...]
    """None leads from a vertex to itself."""
    on_top: frozenset[int]


class ArrowRoute(NamedTuple):
    points: list[Point]
    """Between the two ends, from the source on."""
    label: Point


class DiagramLayout(NamedTuple):
    centres: list[Point]
    routes: list[ArrowRoute]


def place(request: LayoutRequest, control: Control) -> DiagramLayout:
    """A layered layout (Sugiyama, Tagawa and Toda, 1981) whose layers are chosen here, and the rest by `dot`.

    Vertices go on the even rows. An arrow gets a dummy node on each row that it crosses, which keeps its way clear;
    the first has the size of its label.
    """
    rows = _rows(request)
    sizes = list(request.vertices)
    chains = []
    edges: list[tuple[int, int]] = []
    for link in request.links:
        upper, lower = sorted(link[:2], key=lambda vertex: rows[vertex])
        boxes = list(range(len(sizes), len(sizes) + 2 * (rows[lower] - rows[upper]) - 1))
        edges += pairwise([upper, *boxes, lower])
        chains.append(boxes if upper == link.source else boxes[::-1])
        sizes += [_DUMMY] * len(boxes)
        sizes[chains[-1][0]] = link.label
    if len(sizes) > _MOST_BOXES:
        raise InputError(TOO_LARGE)
    # Heavy edges between dummy nodes keep a long arrow straight.
    weighted = ((a, b, 1 if min(a, b) < len(rows) else 6) for a, b in edges)
    source = dot_source(sizes, weighted, (14.4, 20), _HURRY if len(sizes) > _MOST_AT_FULL_EFFORT else "")
    small = len(sizes) <= _MOST_BOXES_IN_PROCESS
    centres = lay_out(source) if small else lay_out_in_subprocess(source, control.limited(_SECONDS))
    if centres is None:
        raise Cancelled if control.cancelled else InputError(TOO_LARGE)
    routes = [ArrowRoute([centres[box] for box in chain], centres[chain[0]]) for chain in chains]
    return DiagramLayout(centres[: len(rows)], routes)


def _rows(request: LayoutRequest) -> list[int]:
    """Arrows point down where they can. Strongly connected components go in topological order, each breadth first."""
    import networkx

    graph = networkx.DiGraph()
    graph.add_nodes_from(range(len(request.vertices)))
    graph.add_edges_from(link[:2] for link in request.links)
    parts = networkx.condensation(graph)
    order: list[int] = []
    for part in networkx.topological_sort(parts):
        members = parts.nodes[part]["members"]
        layers = networkx.bfs_layers(graph.subgraph(members), sorted(members & request.on_top) or [min(members)])
        order += (vertex for layer in layers for vertex in sorted(layer))
    rows: dict[int, int] = {}
    for vertex in order:
        rows[vertex] = max((rows[it] + 1 for it in networkx.all_neighbors(graph, vertex) if it in rows), default=0)
    return [rows[vertex] for vertex in graph]
