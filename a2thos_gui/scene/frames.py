"""Where groups are drawn. A frame has no place of its own: it lies round whatever is inside it."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from a2thos_gui.model.graph import Point
from a2thos_gui.model.groups import Group, GroupTree
from a2thos_gui.scene.geometry import NODE_HEIGHT, NODE_WIDTH, Rect, span, union

HEADER = 50
"""Room for the title, and under it for the marks on top of the first row of cards."""
_TOGGLE = 32, 36
PADDING = 14
BOX_SIZE = NODE_WIDTH + 16, NODE_HEIGHT + 8
"""Of a collapsed group."""


class GroupFrame(NamedTuple):
    rect: Rect
    depth: int
    """How many groups it lies in."""
    collapsed: bool

    @property
    def header(self) -> Rect:
        """What it is held by."""
        return self.rect if self.collapsed else self.rect._replace(bottom=self.rect.top + HEADER)

    @property
    def toggle(self) -> Rect:
        """Where a click collapses or expands it."""
        return Rect.of_size(self.rect.left, self.rect.top, *_TOGGLE)


def frame_round(contents: Iterable[Rect]) -> Rect:
    left, top, right, bottom = union(contents)
    return Rect(left - PADDING, top - HEADER, right + PADDING, bottom + PADDING)


def box_among(centres: Iterable[Point]) -> Rect:
    """The box of a collapsed group whose members have these centres."""
    x, y = span(centres).centre
    return Rect.around((round(x), round(y)), BOX_SIZE)


def frames_of(
    tree: GroupTree, centres: Mapping[str, Point], rects: Mapping[str, Rect], more: Mapping[str | None, list[Rect]] = {}
) -> dict[str, GroupFrame]:
    """The frames and boxes round the nodes in `centres`, each before those inside it. A frame also holds its `more`."""
    depths: dict[str | None, int] = {None: -1}
    shown: list[Group] = []
    for name in tree.top_down:
        group = tree.groups[name]
        if group.parent in depths:
            shown.append(group)
            if not group.collapsed:
                depths[name] = depths[group.parent] + 1
    frames: dict[str, GroupFrame] = {}
    for group in reversed(shown):
        depth = depths[group.parent] + 1
        if group.collapsed:
            if places := [centres[node_id] for node_id in tree.members(group.name) if node_id in centres]:
                frames[group.name] = GroupFrame(box_among(places), depth, True)
            continue
        inside = [rects[node_id] for node_id in group.nodes if node_id in centres]
        inside += [frames[name].rect for name in tree.children[group.name] if name in frames]
        if inside:
            frames[group.name] = GroupFrame(frame_round([*inside, *more.get(group.name, ())]), depth, False)
    return dict(reversed(frames.items()))


def innermost_at(frames: Mapping[str, GroupFrame], point: Point) -> str | None:
    holding = [name for name, frame in frames.items() if frame.rect.contains(point)]
    return max(reversed(holding), key=lambda name: frames[name].depth, default=None)
