"""Painting the nodes and edges in view, with their highlights."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QPolygonF

from a2thos_gui.analysis.result import Verdict
from a2thos_gui.reporting.palette import Palette
from a2thos_gui.reporting.pictures.drawing import ground_shapes, heading_shapes, signpost_shapes
from a2thos_gui.scene.card_shapes import ZOOM_FOR_NAMES, backing, card_shapes, outline
from a2thos_gui.scene.colours import blend
from a2thos_gui.scene.frame_shapes import box_shapes
from a2thos_gui.scene.geometry import Rect
from a2thos_gui.scene.routing import Route
from a2thos_gui.scene.scene import Scene, SceneEdge
from a2thos_gui.scene.shapes import Shape
from a2thos_gui.ui.canvas.painting.blocks import paint_coloured_blocks, paint_plain_blocks
from a2thos_gui.ui.canvas.painting.cards import CanvasCards
from a2thos_gui.ui.canvas.painting.emphasis import EdgeRole, Emphasis
from a2thos_gui.ui.printing.painting import paint_shapes, qt_path

_MOST_THICK_EDGES = 250
"""Among more nodes than this, edges are hairlines, which Qt paints many times faster."""
_ZOOM_FOR_ARROWS = 0.1
_BORDER_PIXELS = 8
_OVERHANG = 30
"""How far a card's marks and tabs may reach beyond it."""


def role_colour(role: EdgeRole, palette: Palette) -> str:
    return {
        EdgeRole.GHOST: blend(palette.line, palette.canvas, 0.35),
        EdgeRole.FADED: blend(palette.line, palette.canvas, 0.4),
        EdgeRole.PLAIN: palette.line,
        EdgeRole.NEEDING: palette.verdicts[Verdict.UNDECIDED][0],
        EdgeRole.NEEDED: palette.accent,
        EdgeRole.CYCLE: palette.verdicts[Verdict.MISSED][0],
    }[role]


def paint_wiring(
    painter: QPainter, scene: Scene, cards: CanvasCards, emphasis: Emphasis, box: Rect, zoom: float
) -> None:
    """Paint what results do not change: the frames, edges and plain blocks that touch the box.

    The painter is set to the drawing's coordinates, and `zoom` sets the detail.
    """
    box = box.grown(_BORDER_PIXELS / min(zoom, 1), _BORDER_PIXELS / min(zoom, 1))
    paint_shapes(painter, ground_shapes(scene, cards, box, zoom))
    edges = scene.edges_near(box, emphasis.edges(cards.model))
    paint_edges(painter, edges, cards, emphasis, box, zoom, merge=bool(scene.hidden))
    if zoom < ZOOM_FOR_NAMES:
        paint_plain_blocks(painter, scene, cards, emphasis, box, zoom)


def paint_nodes(
    painter: QPainter, scene: Scene, cards: CanvasCards, emphasis: Emphasis, box: Rect, zoom: float
) -> None:
    """Paint all that lies over the wiring."""
    border = max(_BORDER_PIXELS / zoom, _OVERHANG)
    box = box.grown(border, border)
    paint_shapes(painter, heading_shapes(scene, cards, box, zoom))
    rings = (scene.frames[name].rect for name in emphasis.groups if name in scene.frames)
    paint_shapes(painter, [outline(rect, cards.palette.accent, max(2.5, 2 / zoom)) for rect in rings])
    if zoom < ZOOM_FOR_NAMES:
        paint_coloured_blocks(painter, scene, cards, emphasis, box, zoom)
    else:
        paint_shapes(painter, _cards_in(scene, cards, emphasis, box, zoom))
    # In pixels, since Qt is slow to set huge type and then shrink it.
    painter.save()
    painter.scale(1 / zoom, 1 / zoom)
    paint_shapes(painter, signpost_shapes(scene, cards, box, zoom, scale=zoom))
    painter.restore()


def _cards_in(scene: Scene, cards: CanvasCards, emphasis: Emphasis, box: Rect, zoom: float) -> Iterator[Shape]:
    palette, thickness = cards.palette, max(2.5, 2 / zoom)
    pointed_at = emphasis.highlighted | cards.changed

    def rings(rect: Rect, node_ids: list[str]) -> Iterator[Shape]:
        if not pointed_at.isdisjoint(node_ids):
            yield backing(rect, blend(palette.canvas, palette.accent, 0.45), 2 * thickness)
        if not emphasis.selected.isdisjoint(node_ids):
            yield backing(rect, palette.accent, thickness)

    for name, frame in scene.frames.items():
        if frame.collapsed and frame.rect.overlaps(box):
            members = scene.members(name)
            yield from rings(frame.rect, members)
            fade = emphasis.fade * all(map(emphasis.is_faded, members))
            yield from box_shapes(cards.group_card(name, members), frame.rect, palette, zoom, fade)
    for node_id in scene.nodes_in(box):
        if node_id not in scene.hidden:
            rect = scene.rects[node_id]
            yield from rings(rect, [node_id])
            yield from card_shapes(cards.card(node_id), rect, palette, zoom, emphasis.fade * emphasis.is_faded(node_id))


def edge_path(edge: SceneEdge) -> QPainterPath:
    path: QPainterPath | None = edge.path
    if path is None:
        path = edge.path = qt_path(edge.route.points[0], edge.route.curves())
    return path


@lru_cache(maxsize=4096)
def _arrowhead(route: Route) -> QPolygonF:
    return QPolygonF([QPointF(*corner) for corner in route.arrow()])


def paint_edges(
    painter: QPainter,
    edges: Iterable[SceneEdge],
    cards: CanvasCards,
    emphasis: Emphasis,
    box: Rect,
    zoom: float,
    *,
    merge: bool = False,
) -> None:
    by_role = defaultdict(list)
    ghosts = cards.ghosts
    for edge in edges:
        by_role[EdgeRole.GHOST if ghosts and not ghosts.isdisjoint(edge.ends) else emphasis.role(edge.ends)].append(
            edge
        )
    count = len(cards.model.nodes)
    highlighted = {EdgeRole.NEEDED: emphasis.needed, EdgeRole.NEEDING: emphasis.needing, EdgeRole.CYCLE: emphasis.cycle}
    for role in sorted(by_role):
        colour = role_colour(role, cards.palette)
        if role in highlighted:
            width = max(2.0, 1.3 / zoom) if len(highlighted[role]) <= _MOST_THICK_EDGES / 8 else 0
        elif count <= _MOST_THICK_EDGES:
            width = max(1.3, 0.9 / zoom) if zoom > 0.75 or count <= _MOST_THICK_EDGES / 3 else 0
        else:
            width, colour = 0, blend(colour, cards.palette.canvas, 0.3 if zoom > ZOOM_FOR_NAMES else 0.55)
        # Dashes are slow to paint, and cannot be seen from afar.
        style = Qt.PenStyle.DashLine if role is EdgeRole.GHOST and zoom >= ZOOM_FOR_NAMES else Qt.PenStyle.SolidLine
        # The edges of a collapsed group's members share their routes.
        distinct = list({edge.route: edge for edge in by_role[role]}.values()) if merge else by_role[role]
        paint_routes(painter, distinct, colour, width, box if zoom >= _ZOOM_FOR_ARROWS else None, style)


def paint_routes(
    painter: QPainter,
    edges: list[SceneEdge],
    colour: str,
    width: float,
    arrows_in: Rect | None,
    style: Qt.PenStyle = Qt.PenStyle.SolidLine,
) -> None:
    """A width of 0 is a hairline. Only the arrowheads inside `arrows_in` are painted."""
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.setPen(QPen(QColor(colour), width, style, Qt.PenCapStyle.FlatCap))
    for edge in edges:
        painter.drawPath(edge_path(edge))
    if arrows_in is not None:
        left, top, right, bottom = arrows_in
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colour))
        for edge in edges:
            x, y = edge.route.tip
            if left <= x <= right and top <= y <= bottom:
                painter.drawConvexPolygon(_arrowhead(edge.route))
