"""The graph on paper: whole if its text can be read on one page, and otherwise in parts, the urgent services first."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from a2thos_gui.model.edits.groups import set_collapsed
from a2thos_gui.model.graph import Model, Point
from a2thos_gui.reporting.paper import FULL_SCALE, fit_to_paper
from a2thos_gui.reporting.pictures.cards import Cards
from a2thos_gui.reporting.pictures.drawing import scene_picture
from a2thos_gui.reporting.pictures.picture import Picture
from a2thos_gui.runtime.control import Control
from a2thos_gui.scene.card_shapes import ZOOM_FOR_ALL
from a2thos_gui.scene.geometry import bounds
from a2thos_gui.scene.layout.layered import arrange, part_of
from a2thos_gui.scene.scene import Scene
from a2thos_gui.text.fitting import text_width

MOST_PARTS = 10
LEAST_SCALE = 0.4
"""Below `FULL_SCALE` a card shows less, in larger type. Below this even that is too small."""
_MOST_NODES_IN_A_PART = 48
_SURROUND = 48, 110
"""What the margins and the legend add to the width and the height of the nodes."""


class DrawingPart(NamedTuple):
    centres: Mapping[str, Point]
    tops: tuple[str, ...] = ()
    """The nodes that it starts from; none in a drawing of the whole."""
    continued: Mapping[str, int | None] = {}
    """The nodes with dependencies that are drawn in another part, and its number; None if no part has them."""


def fits_a_page(centres: Mapping[str, Point]) -> bool:
    box = bounds(centres.values())
    return fit_to_paper(box.width + _SURROUND[0], box.height + _SURROUND[1])[1] >= LEAST_SCALE


def split_drawing(model: Model, tops: Sequence[str], control: Control) -> list[DrawingPart]:
    """At most `MOST_PARTS` parts that each fit a page. What one of `tops` needs is drawn before the next is begun.

    A part grows breadth first from its tops. A node whose dependencies do not fit is the top of a later part, and a
    node's dependencies are drawn only once. Raises `Cancelled`.
    """
    undrawn = {node.id: node.depends_on for node in model.nodes.values()}
    waiting, parts = list(tops), list[DrawingPart]()
    drawn_in: dict[str, list[int]] = {}
    while waiting and len(parts) < MOST_PARTS:
        most = _MOST_NODES_IN_A_PART
        while True:
            control.check()
            growth = _grow(waiting, undrawn, most)
            centres = arrange(part_of(model, growth.nodes), control)
            if fits_a_page(centres) or len(growth.nodes) <= 2:
                break
            most = max(2, len(growth.nodes) * 3 // 4)
        parts.append(DrawingPart(centres, growth.tops))
        undrawn |= growth.undrawn
        for node_id in growth.undrawn:
            drawn_in.setdefault(node_id, []).append(len(parts))
        done = {node_id for node_id in growth.nodes if not undrawn[node_id]}
        waiting = [it for it in dict.fromkeys([*growth.nodes, *waiting]) if it not in done]

    def continued(number: int, shown: Mapping[str, Point]) -> Iterable[tuple[str, int | None]]:
        for node_id in shown:
            if any(name not in shown for name in model.nodes[node_id].depends_on):
                others = [it for it in drawn_in.get(node_id, ()) if it != number]
                later = [it for it in others if it > number]
                yield node_id, later[0] if later else others[0] if others and not undrawn[node_id] else None

    return [part._replace(continued=dict(continued(number, part.centres))) for number, part in enumerate(parts, 1)]


class _Growth(NamedTuple):
    nodes: dict[str, None]
    tops: tuple[str, ...]
    undrawn: dict[str, tuple[str, ...]]
    """For each node that was opened, the dependencies that are still to be drawn."""


def _grow(waiting: Sequence[str], undrawn: Mapping[str, tuple[str, ...]], most: int) -> _Growth:
    nodes: dict[str, None] = {}
    tops: list[str] = []
    opened: dict[str, tuple[str, ...]] = {}
    for top in waiting:
        if top in nodes:
            continue
        if nodes and len(nodes.keys() | {top, *undrawn[top]}) > most:
            break
        tops.append(top)
        nodes[top], queue = None, [top]
        for node_id in queue:
            fresh = [name for name in undrawn[node_id] if name not in nodes]
            room = most - len(nodes)
            # Only the first top may be opened in part, which is how a very wide gate gets drawn at all.
            if undrawn[node_id] and (len(fresh) <= room or node_id == tops[0]):
                nodes |= dict.fromkeys(fresh[:room])
                queue += fresh[:room]
                opened[node_id] = tuple(fresh[room:])
    return _Growth(nodes, tuple(tops), opened)


def part_picture(title: str, model: Model, part: DrawingPart, cards: Cards) -> Picture:
    """In as much detail as can be read at the scale that it gets on paper."""
    if part.tops:
        model = set_collapsed(model, {group.name for group in model.groups}, collapsed=False)
    scene = Scene.of(model, part.centres)
    picture = scene_picture(title, scene, cards)
    scale = fit_to_paper(picture.width, picture.height)[1]
    if scale < FULL_SCALE:
        picture = scene_picture(title, scene, cards, min(1.1 * scale, ZOOM_FOR_ALL - 0.01))
    size, palette = round(8.5 / scale), cards.palette
    for node_id, number in part.continued.items():
        text = "not all drawn" if number is None else f"see part {number}"
        right, top, width = scene.rects[node_id].right, scene.rects[node_id].top, text_width(text, size) + size
        picture.bar(right - width, top - 1.1 * size, width, 1.2 * size, palette.accent, 0.3 * size)
        picture.label((right - width / 2, top - 0.5 * size), text, palette.surface, size, room=width)
    return picture
