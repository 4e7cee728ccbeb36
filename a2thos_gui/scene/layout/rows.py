"""A plain layered layout in nearly linear time, for graphs that are too large for Graphviz."""

import math

from a2thos_gui.model.graph import Model, Point
from a2thos_gui.scene.geometry import COLUMN_PITCH, ROW_PITCH

_SWEEPS = 2
_FEWEST_COLUMNS = 12


def depths(model: Model) -> dict[str, int]:
    """Node id → the length of the longest path down to it."""
    depth = dict.fromkeys(model.nodes, 0)
    for node_id in reversed(model.bottom_up):
        for name in model.nodes[node_id].depends_on:
            depth[name] = max(depth[name], depth[node_id] + 1)
    return depth


def in_rows(model: Model) -> dict[str, Point]:
    """A centre for every node, with each edge pointing to a lower layer.

    Longest-path layering, then sweeps of the barycentre heuristic to reduce crossings (Sugiyama, Tagawa and Toda,
    "Methods for visual understanding of hierarchical system structures", 1981). Long edges get no dummy nodes, which
    keeps it quick. A wide layer wraps into several rows, to keep the shape of a screen.
    """
    depth = depths(model)
    layers: list[list[str]] = [[] for _ in range(max(depth.values(), default=-1) + 1)]
    for node_id, level in depth.items():
        layers[level].append(node_id)
    # Positions are shares of a layer's width, so that layers of different lengths can be compared.
    across = {node_id: (index + 0.5) / len(layer) for layer in layers for index, node_id in enumerate(layer)}
    for sweep in range(2 * _SWEEPS - 1):
        downwards = sweep % 2 == 0
        for layer in layers if downwards else reversed(layers):
            for node_id in layer:
                if neighbours := model.dependants[node_id] if downwards else model.nodes[node_id].depends_on:
                    across[node_id] = sum(across[name] for name in neighbours) / len(neighbours)
            layer.sort(key=across.__getitem__)
            across.update((node_id, (index + 0.5) / len(layer)) for index, node_id in enumerate(layer))

    most_columns = max(_FEWEST_COLUMNS, round(1.3 * math.sqrt(len(depth))))
    centres: dict[str, Point] = {}
    top = 0.0
    for layer in layers:
        rows = math.ceil(len(layer) / most_columns)
        left = -(math.ceil(len(layer) / rows) - 1) * COLUMN_PITCH / 2
        for index, node_id in enumerate(layer):
            column, row = divmod(index, rows)
            centres[node_id] = left + column * COLUMN_PITCH, top + row * ROW_PITCH
        top += (rows + (rows > 1)) * ROW_PITCH
    return centres
