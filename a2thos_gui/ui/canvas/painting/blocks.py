"""Nodes too small to read, as blocks of colour that stay visible however small.

Every node is first painted plain, and the few that have more to say are painted again. So new results leave most of a
large drawing as it is.
"""

from collections import defaultdict
from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter

from a2thos_gui.scene.card import Swatch
from a2thos_gui.scene.colours import blend
from a2thos_gui.scene.geometry import Rect
from a2thos_gui.scene.scene import Scene
from a2thos_gui.ui.canvas.painting.cards import CanvasCards
from a2thos_gui.ui.canvas.painting.emphasis import Emphasis


def paint_plain_blocks(
    painter: QPainter, scene: Scene, cards: CanvasCards, emphasis: Emphasis, box: Rect, zoom: float
) -> None:
    """Of `cards`, only the palette and the ghosts matter."""
    ghosts, blocks = cards.ghosts, defaultdict(list)
    for node_id in scene.nodes_in(box):
        if node_id not in scene.hidden:
            blocks[node_id in ghosts or emphasis.is_faded(node_id)].append(scene.rects[node_id])
    for faded, rects in blocks.items():
        _fill(painter, rects, _colour(cards.colouring.plain, cards, faded=faded), zoom)


def paint_coloured_blocks(
    painter: QPainter, scene: Scene, cards: CanvasCards, emphasis: Emphasis, box: Rect, zoom: float
) -> None:
    def in_view(node_ids: Iterable[str]) -> list[str]:
        return [it for it in node_ids if it in scene.rects and it not in scene.hidden and scene.rects[it].overlaps(box)]

    blocks = defaultdict(list)
    for node_id in in_view(cards.coloured):
        blocks[cards.swatch(node_id), emphasis.is_faded(node_id)].append(scene.rects[node_id])
    for name, frame in scene.frames.items():
        if frame.collapsed:
            card = cards.group_card(name, scene.members(name))
            blocks[card.swatch, card.ghost].append(frame.rect)
    # What says most is painted last.
    for swatch, faded in sorted(blocks, key=lambda look: (not look[1], look[0].label)):
        _fill(painter, blocks[swatch, faded], _colour(swatch, cards, faded=faded), zoom)
    marked = in_view(emphasis.selected | emphasis.highlighted | cards.changed)
    _fill(painter, (scene.rects[node_id] for node_id in marked), cards.palette.accent, zoom, round(1 / zoom))


def _colour(swatch: Swatch, cards: CanvasCards, *, faded: bool) -> str:
    return blend(blend(swatch.stroke, swatch.fill, 0.25), cards.palette.canvas, 0.7 * faded)


def _fill(painter: QPainter, rects: Iterable[Rect], colour: str, zoom: float, border: int = 0) -> None:
    least = round(2 / zoom)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour))
    # Plain numbers: each Qt object that is freed hands the interpreter to a busy engine.
    for left, top, right, bottom in rects:
        width, height = int(right - left) + 2 * border, int(bottom - top) + 2 * border
        across, down = width if width > least else least, height if height > least else least
        painter.drawRect(int(left) - border, int(top) - border, across, down)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
