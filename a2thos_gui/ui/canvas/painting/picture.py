"""Painting a part of the scene."""

from collections import defaultdict
from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter, QPen

from a2thos_gui.analysis.result import Verdict
from a2thos_gui.model.graph import Point
from a2thos_gui.report.palette import Palette
from a2thos_gui.scene.geometry import NODE_HEIGHT, NODE_WIDTH, Box
from a2thos_gui.ui.canvas.painting.colouring import Swatch
from a2thos_gui.ui.canvas.painting.emphasis import EdgeRole, Emphasis
from a2thos_gui.ui.canvas.painting.faces import Faces
from a2thos_gui.ui.canvas.painting.nodes import ZOOM_FOR_NAMES, paint_node, paint_ring
from a2thos_gui.ui.canvas.scene import Scene, Wire
from a2thos_gui.ui.theme import blend

_MOST_THICK_EDGES = 250
"""Among more nodes than this, edges are hairlines, which Qt paints many times faster."""
_ZOOM_FOR_ARROWS = 0.1
_RIM_PIXELS = 8


def role_colour(role: EdgeRole, palette: Palette) -> str:
    return {
        EdgeRole.FADED: blend(palette.line, palette.canvas, 0.4),
        EdgeRole.PLAIN: palette.line,
        EdgeRole.NEEDING: palette.verdicts[Verdict.UNDECIDED][0],
        EdgeRole.NEEDED: palette.accent,
        EdgeRole.CYCLE: palette.verdicts[Verdict.MISSED][0],
    }[role]


def paint_picture(painter: QPainter, scene: Scene, faces: Faces, emphasis: Emphasis, box: Box, zoom: float) -> None:
    """Paint what touches the box. The painter is set to the drawing's coordinates, and `zoom` sets the detail."""
    box = box.grown(_RIM_PIXELS / min(zoom, 1), _RIM_PIXELS / min(zoom, 1))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    paint_edges(painter, scene.wires_near(box, emphasis.edges(faces.model)), faces, emphasis, box, zoom)
    node_ids = scene.nodes_in(box)
    if zoom < ZOOM_FOR_NAMES:
        paint_blocks(painter, scene, node_ids, faces, emphasis, zoom)
        return
    palette, thickness = faces.palette, max(2.5, 2 / zoom)
    for node_id in node_ids:
        centre, face = scene.centres[node_id], faces.face(node_id)
        if node_id in emphasis.lit or face.changed:
            paint_ring(painter, centre, blend(palette.canvas, palette.accent, 0.45), 2 * thickness)
        if node_id in emphasis.selected:
            paint_ring(painter, centre, palette.accent, thickness)
        paint_node(painter, face, centre, palette, zoom, emphasis.fade * emphasis.is_faded(node_id))


def paint_edges(
    painter: QPainter, wires: Iterable[Wire], faces: Faces, emphasis: Emphasis, box: Box, zoom: float
) -> None:
    by_role = defaultdict(list)
    for wire in wires:
        by_role[emphasis.role(wire.edge)].append(wire)
    count = len(faces.model.nodes)
    for role in EdgeRole:
        colour = role_colour(role, faces.palette)
        standing_out = {
            EdgeRole.NEEDED: emphasis.needed,
            EdgeRole.NEEDING: emphasis.needing,
            EdgeRole.CYCLE: emphasis.cycle,
        }
        if role in standing_out:
            width = max(2.0, 1.3 / zoom) if len(standing_out[role]) <= _MOST_THICK_EDGES / 8 else 0
        elif count <= _MOST_THICK_EDGES:
            width = max(1.3, 0.9 / zoom) if zoom > 0.75 or count <= _MOST_THICK_EDGES / 3 else 0
        else:
            width, colour = 0, blend(colour, faces.palette.canvas, 0.3 if zoom > ZOOM_FOR_NAMES else 0.55)
        paint_wires(painter, by_role[role], colour, width, box if zoom >= _ZOOM_FOR_ARROWS else None)


def paint_wires(painter: QPainter, wires: list[Wire], colour: str, width: float, arrows_in: Box | None) -> None:
    """A width of 0 is a hairline."""
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.setPen(QPen(QColor(colour), width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap))
    for wire in wires:
        painter.drawPath(wire.path)
    if arrows_in is not None:
        left, top, right, bottom = arrows_in
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colour))
        for wire in wires:
            x, y = wire.route.tip
            if left <= x <= right and top <= y <= bottom:
                painter.drawConvexPolygon(wire.arrow)


def paint_blocks(
    painter: QPainter, scene: Scene, node_ids: Iterable[str], faces: Faces, emphasis: Emphasis, zoom: float
) -> None:
    """Nodes too small to read, as blocks of colour that stay visible however small."""
    palette = faces.palette
    width, height = max(NODE_WIDTH, 2 / zoom), max(NODE_HEIGHT, 2 / zoom)
    marked = emphasis.selected | emphasis.lit | faces.changed
    groups: dict[tuple[Swatch, bool] | None, list[Point]] = defaultdict(list)
    for node_id in node_ids:
        look = None if node_id in marked else (faces.swatch(node_id), emphasis.is_faded(node_id))
        groups[look].append(scene.centres[node_id])
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.setPen(Qt.PenStyle.NoPen)
    # What says most is painted last.
    for look in sorted(groups, key=lambda it: 2 if it is None else 0 if it[1] or it[0].plain else 1):
        if look is None:
            colour, rim = palette.accent, 2 / zoom
        else:
            colour, rim = blend(blend(look[0].stroke, look[0].fill, 0.25), palette.canvas, 0.7 * look[1]), 0
        painter.setBrush(QColor(colour))
        across, down = round(width + rim), round(height + rim)
        # Plain numbers: each Qt object that is freed hands the interpreter to a busy engine.
        for x, y in groups[look]:
            painter.drawRect(int(x) - across // 2, int(y) - down // 2, across, down)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
