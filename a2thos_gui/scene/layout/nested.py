"""Layout that keeps groups together, and gives wide cards their room.

Each group is laid out by itself, from the inside out, and then takes part in the layout round it as one large block.
So frames never overlap.
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from statistics import fmean

from a2thos_gui.model.graph import Model, Node, Point, model_of
from a2thos_gui.model.groups import GroupTree
from a2thos_gui.scene.frames import HEADER, box_among, frame_round
from a2thos_gui.scene.geometry import (
    COLUMN_GAP,
    COLUMN_PITCH,
    NODE_SIZE,
    ROW_GAP,
    ROW_PITCH,
    Rect,
    Size,
    shifted,
    union,
)
from a2thos_gui.scene.layout.rows import depths, in_rows

Layerer = Callable[[Model, Sequence[Size]], Sequence[Point] | None]
"""Gives the centres of a graph's nodes, which have these sizes, or None if it cannot."""

_WIDEST_UNWRAPPED = 3.5
_WANTED_SHAPE = 2.4
_NARROWEST_WRAPPED = 6 * COLUMN_PITCH
_TALLEST_COLUMN = 16 * ROW_PITCH
_GAP_BETWEEN_ROWS = ROW_GAP + 16


def in_frames(model: Model, sizes: Mapping[str, Size], layerer: Layerer) -> dict[str, Point]:
    """A centre for every node. `sizes` are those of the nodes that are not of the standard size."""
    tree, depth = GroupTree(model.groups), depths(model)
    places = dict.fromkeys(model.nodes, (0.0, 0.0))
    outlines: dict[str, Rect] = {}
    directly_in = tree.sorted_into(model.nodes)
    for name in (*reversed(tree.top_down), None):
        inner = [child for child in tree.children[name] if child in outlines]
        nodes = directly_in[name]
        if not (blocks := [*map(tree.members, inner), *([node_id] for node_id in nodes)]):
            continue
        rects = [outlines[it] for it in inner] + [Rect.around((0, 0), sizes.get(it, NODE_SIZE)) for it in nodes]
        placed = _placed(_graph_of_blocks(model, blocks, depth), [(it.width, it.height) for it in rects], layerer)
        for block, old, new in zip(blocks, rects, placed, strict=True):
            by = round(new.left - old.left), round(new.top - old.top)
            places.update({node_id: shifted(places[node_id], by) for node_id in block})
        if name is not None:
            inside = (places[node_id] for block in blocks for node_id in block)
            outlines[name] = box_among(inside) if tree.groups[name].collapsed else frame_round(placed)
    return places


def _graph_of_blocks(model: Model, blocks: Sequence[Sequence[str]], depth: Mapping[str, int]) -> Model:
    """A node for each block, named by its number, that needs the blocks that its members need.

    Two groups may need each other. Kahn's topological sort then takes the one whose members lie highest, and the edges
    that lead back up to it are dropped.
    """
    block_of = {node_id: index for index, block in enumerate(blocks) for node_id in block}
    needs = [
        {block_of[name] for node_id in block for name in model.nodes[node_id].depends_on if name in block_of} - {index}
        for index, block in enumerate(blocks)
    ]
    heights, waiting = [fmean(depth[node_id] for node_id in block) for block in blocks], [0] * len(blocks)
    for below in needs:
        for index in below:
            waiting[index] += 1
    queue = sorted((waiting[index] > 0, heights[index], index) for index in range(len(blocks)))
    done: set[int] = set()
    while queue:
        if (index := heapq.heappop(queue)[2]) not in done:
            done.add(index)
            needs[index] -= done
            for other in needs[index]:
                waiting[other] -= 1
                if not waiting[other]:
                    heapq.heappush(queue, (False, heights[other], other))
    return model_of(Node(str(index), depends_on=tuple(map(str, sorted(below)))) for index, below in enumerate(needs))


def _placed(graph: Model, sizes: Sequence[Size], layerer: Layerer) -> list[Rect]:
    """The blocks in layers that hang from one line each. Layers that are too wide for a screen wrap."""
    centres = layerer(graph, sizes) if len(sizes) > 1 else [(0.0, 0.0)]
    if (layered := centres) is None:
        rough, depth = in_rows(graph), depths(graph)
        layered = [(rough[name][0], depth[name]) for name in graph.nodes]
    layers: dict[int, list[int]] = defaultdict(list)
    for index in sorted(range(len(sizes)), key=lambda index: (round(layered[index][1]), layered[index][0])):
        layers[round(layered[index][1])].append(index)
    area = sum((width + COLUMN_GAP) * (height + _GAP_BETWEEN_ROWS) for width, height in sizes)
    room = max(math.sqrt(_WANTED_SHAPE * area), _NARROWEST_WRAPPED)
    rows, rects = list(layers.values()), None
    if centres is not None:
        rects = _stacked(rows, {index: centres[index][0] - size[0] / 2 for index, size in enumerate(sizes)}, sizes)
    if rects is None or union(rects).width > max(_WIDEST_UNWRAPPED * union(rects).height, _NARROWEST_WRAPPED):
        rects = _centred([row for layer in rows for row in _dealt(layer, sizes, room)], sizes)
    box = union(rects)
    if box.height > max(box.width, _TALLEST_COLUMN) and any(height > ROW_PITCH for _, height in sizes):
        # Frames that need each other in a chain would make a column. They flow like words instead.
        rects = _centred(_flowed([index for layer in rows for index in layer], sizes, 1.15 * room), sizes)
    return rects


def _dealt(layer: Sequence[int], sizes: Sequence[Size], room: float) -> list[Sequence[int]]:
    """A layer in as many rows as it needs, dealt out in turn so that neighbours stay near each other."""
    count = min(math.ceil(sum(sizes[index][0] + COLUMN_GAP for index in layer) / room), len(layer))
    return [layer[start::count] for start in range(count)]


def _flowed(order: Sequence[int], sizes: Sequence[Size], room: float) -> list[list[int]]:
    rows: list[list[int]] = []
    free = 0.0
    for index in order:
        if sizes[index][0] > free:
            rows.append([])
            free = room
        rows[-1].append(index)
        free -= sizes[index][0] + COLUMN_GAP
    return rows


def _centred(rows: Sequence[Sequence[int]], sizes: Sequence[Size]) -> list[Rect]:
    lefts = {}
    for row in rows:
        left = -sum(sizes[index][0] + COLUMN_GAP for index in row) / 2
        for index in row:
            lefts[index] = left
            left += sizes[index][0] + COLUMN_GAP
    return _stacked(rows, lefts, sizes)


def _stacked(rows: Sequence[Sequence[int]], lefts: Mapping[int, float], sizes: Sequence[Size]) -> list[Rect]:
    rects, top = {}, 0.0
    for row in rows:
        tallest = max(sizes[index][1] for index in row)
        for index in row:
            # A card beside a frame stands level with the frame's first row, and beside other cards with their middles.
            width, height = sizes[index]
            drop = (tallest - height) / 2 if tallest < ROW_PITCH else HEADER if height < ROW_PITCH else 0
            rects[index] = Rect.of_size(round(lefts[index]), top + drop, width, height)
        top += tallest + _GAP_BETWEEN_ROWS
    return [rects[index] for index in range(len(sizes))]
