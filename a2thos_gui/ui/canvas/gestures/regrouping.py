"""Which group the things being dragged would land in."""

from collections.abc import Sequence

from a2thos_gui.model.graph import Point
from a2thos_gui.scene.frames import innermost_at
from a2thos_gui.ui.canvas.gestures.base import DragLayers


class Regrouping:
    """They join the frame under the pointer, and leave their own only when clear of it, so that a frame can grow."""

    def __init__(self, layers: DragLayers, groups: Sequence[str]) -> None:
        self._frames, self._moving, tree = layers.still.frames, layers.moving, layers.still.tree
        carried = set(tree.within(groups))
        places = {tree.group_of.get(node_id) for node_id in self._moving.centres} - carried
        places |= {tree.groups[name].parent for name in groups}
        self._from_one_place = len(places) == 1
        self.origin = tree.common(places)
        """The innermost group that holds them all now."""
        self._own = {outer for name in places for outer in tree.outwards(name)}
        self._outwards = [name for name in tree.outwards(self.origin) if name in self._frames]

    def target(self, pointer: Point, shift: Point) -> str | None:
        over = innermost_at(self._frames, pointer)
        if over is not None and over not in self._own:
            return over
        if not self._from_one_place:
            return self.origin
        extent = self._moving.bounds.translated(shift)
        return next((name for name in self._outwards if self._frames[name].rect.overlaps(extent)), None)
