"""Making room for frames in a drawing that is laid out already.

At each level of nesting, from the inside out, a frame and whatever it overlaps are parted by opening a gap across the
whole level: all that lies beyond the gap moves by the same distance. So rows and columns stay in line, and no two
things that were clear of each other come to overlap.
"""

import math
from collections.abc import Mapping

from a2thos_gui.model.graph import Model, Point
from a2thos_gui.model.groups import GroupTree
from a2thos_gui.scene.card_sizes import card_sizes
from a2thos_gui.scene.frames import PADDING, box_among, frame_round
from a2thos_gui.scene.geometry import NODE_SIZE, Rect, shifted

_LEAST_GAP, _GAP = 4, 24
_MOST_MOVES = 60_000
"""Of one block by one gap. Frames scattered through a large drawing are left to Arrange."""


def with_room_for_frames(model: Model, centres: Mapping[str, Point]) -> dict[str, Point]:
    """The centres, moved so that no frame covers what lies outside its group."""
    tree, sizes, places, moves_left = GroupTree(model.groups), card_sizes(centres), dict(centres), _MOST_MOVES
    outlines: dict[str, Rect] = {}
    directly_in = tree.sorted_into(places)
    for name in (*reversed(tree.top_down), None):
        if name is not None and _is_shut(tree, name):
            if members := [it for it in tree.members(name) if it in places]:
                outlines[name] = box_among(places[node_id] for node_id in members)
            continue
        inner = [child for child in tree.children[name] if child in outlines]
        nodes = directly_in[name]
        before = [outlines[it] for it in inner] + [Rect.around(places[it], sizes.get(it, NODE_SIZE)) for it in nodes]
        after = list(before)
        moves_left = _part(after, len(inner), moves_left)
        for index, (old, new) in enumerate(zip(before, after, strict=True)):
            if old != new:
                by = new.left - old.left, new.top - old.top
                moved = tree.members(inner[index]) if index < len(inner) else [nodes[index - len(inner)]]
                places.update({node_id: shifted(places[node_id], by) for node_id in moved if node_id in places})
        if name is not None and after:
            outlines[name] = frame_round(after)
    return places


def _is_shut(tree: GroupTree, name: str) -> bool:
    return any(tree.groups[outer].collapsed for outer in tree.outwards(name))


def _part(blocks: list[Rect], frames: int, moves_left: int) -> int:
    """Move blocks until the first `frames` of them overlap none, and give what is left of the allowance of moves."""
    for first in range(frames):
        for others, gap in ((range(first + 1, frames), _LEAST_GAP + PADDING), (range(frames, len(blocks)), _LEAST_GAP)):
            reach = blocks[first].grown(gap, _LEAST_GAP)
            for second in others:
                if reach.overlaps(blocks[second]) and moves_left > 0:
                    _open_gap(blocks, first, second)
                    reach, moves_left = blocks[first].grown(gap, _LEAST_GAP), moves_left - len(blocks)
    return moves_left


def _open_gap(blocks: list[Rect], first: int, second: int) -> None:
    """Part two blocks the shorter way. What stood level stays level unless that is much the longer way."""
    ways = []
    for axis, weight in ((0, 1), (1, 3)):
        near, far = sorted((first, second), key=lambda index: blocks[index].centre[axis])
        distance = math.ceil(blocks[near][axis + 2] + _GAP - blocks[far][axis])
        ways.append((weight * distance, axis, distance, near, far))
    _, axis, distance, near, far = min(ways)
    line, by = blocks[far][axis] + blocks[far][axis + 2], (0, distance) if axis else (distance, 0)
    for index, block in enumerate(blocks):
        if index != near and block[axis] + block[axis + 2] >= line:
            blocks[index] = block.translated(by)
