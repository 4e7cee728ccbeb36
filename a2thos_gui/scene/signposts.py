"""The names of groups and services in a drawing that is zoomed too far out to read, at a size that can be read.

The services of the top row are named in tiers above the drawing, and others in their place.
Labels are placed greedily in order of importance, and one that would cover an earlier one is left out (Been, Daiches
and Yap, "Dynamic map labeling", 2006).
"""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from a2thos_gui.model.graph import Point
from a2thos_gui.scene.geometry import ROW_PITCH, Rect, RectGrid
from a2thos_gui.scene.scene import Scene
from a2thos_gui.scene.shapes import pill_size
from a2thos_gui.text.fitting import shortened

SIGNPOST_SIZE = 11
"""Of the type, in pixels on the screen."""
_WIDEST = 170
_MOST_TRIED = 300
_TIERS = 6
TIER_PIXELS = 19


class Signpost(NamedTuple):
    name: str
    is_group: bool
    text: str
    rect: Rect
    """In the drawing's coordinates."""
    foot: Point | None = None
    """Where a line from it meets its node, if it stands above the drawing."""


@lru_cache(maxsize=4)
def signposts(scene: Scene, services: tuple[tuple[str, str], ...], zoom: float) -> list[Signpost]:
    """For the outermost groups, then the `services` as (id, mark) in the order given, and then the inner groups."""
    grid, bounds, placed = RectGrid((_WIDEST / zoom, 2 * SIGNPOST_SIZE / zoom)), scene.bounds, []
    for _, (name, is_group, mark, (x, y)) in zip(range(_MOST_TRIED), _wanted(scene, services, zoom), strict=False):
        text = f"{mark} {shortened(name, SIGNPOST_SIZE, _WIDEST, bold=True)}".strip()
        width, height = (length / zoom for length in pill_size(text, SIGNPOST_SIZE))
        x = max(min(x, bounds.right - width / 2), bounds.left + width / 2)
        own = None if is_group else scene.rects[name]
        foot = (own.centre[0], own.top) if own is not None and own.top < bounds.top + ROW_PITCH else None
        tiers = [y] if foot is None else [bounds.top - (tier + 0.8) * TIER_PIXELS / zoom for tier in range(_TIERS)]
        places = (Rect.around((x, tier), (width, height)) for tier in tiers)
        if (rect := next((it for it in places if not grid.overlapping(it)), None)) is not None:
            grid.add(rect.grown(2 / zoom, 1 / zoom))
            placed.append(Signpost(name, is_group, text, rect, foot))
    return placed


def _wanted(scene: Scene, services: Iterable[tuple[str, str]], zoom: float) -> Iterator[tuple[str, bool, str, Point]]:
    def of_group(name: str) -> tuple[str, bool, str, Point]:
        frame = scene.frames[name]
        x, y = frame.header.centre
        return name, True, "", (x, y if frame.collapsed else min(y, frame.header.bottom - 0.7 * SIGNPOST_SIZE / zoom))

    groups = sorted(scene.frames, key=lambda name: (scene.frames[name].depth, -scene.frames[name].rect.width))
    yield from (of_group(name) for name in groups if not scene.frames[name].depth)
    for node_id, mark in services:
        if node_id in scene.centres and node_id not in scene.hidden:
            yield node_id, False, mark, scene.centres[node_id]
    yield from (of_group(name) for name in groups if scene.frames[name].depth)
