"""Painting one node. The smaller it is on screen, the less it says and the larger its letters are."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from a2thos_gui.controller.node_kinds import is_part
from a2thos_gui.model.graph import Gate, Node, Point
from a2thos_gui.report.palette import Palette
from a2thos_gui.scene.geometry import NODE_HEIGHT, NODE_WIDTH
from a2thos_gui.ui.canvas.painting.faces import Face
from a2thos_gui.ui.canvas.painting.lettering import width_of, write
from a2thos_gui.ui.theme import blend

ZOOM_FOR_ALL = 0.56
ZOOM_FOR_FIGURES = 0.27
ZOOM_FOR_NAMES = 0.13
RADIUS = 9

_PADDING = 10
_ROOM = NODE_WIDTH - 2 * _PADDING
_BADGE = 18
_SIGN = 14
_SERVER = (((-4, -4), (4, -4), (4, -1), (-4, -1), (-4, -4)), ((-4, 1.5), (4, 1.5), (4, 4.5), (-4, 4.5), (-4, 1.5)))
_WEDGE = (((-4, 3.5), (0, -4), (4, 3.5)),)
_VEE = (((-4, -3.5), (0, 4), (4, -3.5)),)
_NOTE = (((-4, -5), (4, -5), (4, 2), (1, 5), (-4, 5), (-4, -5)), ((-2, -2), (2, -2)), ((-2, 1), (0, 1)))
_PIN = (((-3, -5), (3, -5)), ((-2, -5), (-2, -1), (-4, 1.5), (4, 1.5), (2, -1), (2, -5)), ((0, 1.5), (0, 6)))


def node_rect(centre: Point, grown: float = 0.0) -> QRectF:
    width, height = NODE_WIDTH + 2 * grown, NODE_HEIGHT + 2 * grown
    return QRectF(centre[0] - width / 2, centre[1] - height / 2, width, height)


def paint_ring(painter: QPainter, centre: Point, colour: str, thickness: float) -> None:
    """A rim round the node; the node is painted over it."""
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour))
    painter.drawRoundedRect(node_rect(centre, thickness), RADIUS + thickness, RADIUS + thickness)


def paint_outline(painter: QPainter, centre: Point, colour: str, zoom: float, width: float = 2.0) -> None:
    """A rim round a node that is painted already."""
    painter.setPen(QPen(QColor(colour), width / zoom))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRoundedRect(node_rect(centre, width / zoom / 2), RADIUS, RADIUS)


def paint_node(painter: QPainter, face: Face, centre: Point, palette: Palette, zoom: float, fade: float = 0.0) -> None:
    """`fade` is how far its colours go towards the canvas's."""

    def tone(colour: str) -> str:
        return blend(colour, palette.canvas, fade) if fade else colour

    swatch = face.swatch
    border = blend(swatch.stroke, swatch.fill, 0.3 if swatch.plain else 0.1)
    # Two fills are much quicker than a fill and a stroke.
    paint_ring(painter, centre, tone(border), 0)
    rim = max(1.0 if swatch.plain else 1.5, 0.8 / zoom)
    paint_ring(painter, centre, tone(swatch.fill), -rim)

    ink, muted = tone(palette.ink), tone(blend(palette.muted, palette.ink, 0.0 if swatch.plain else 0.35))
    strong = tone(palette.line if face.stale else palette.ink if swatch.plain else swatch.stroke)
    own = tone(palette.accent) if face.changed else muted
    badge, fill = tone(palette.muted if swatch.plain else swatch.stroke), tone(swatch.fill)
    x, y = centre
    left, right = x - _ROOM / 2, x + _ROOM / 2
    if zoom < ZOOM_FOR_FIGURES:
        write(painter, f"{swatch.mark} {face.name}".strip(), centre, 32, ink, NODE_WIDTH - 10, anchor=0.5)
    elif zoom < ZOOM_FOR_ALL:
        write(painter, face.name, (x, y - 14), 23, ink, _ROOM, bold=True, anchor=0.5)
        _paint_badge(painter, face.node, (left + 11, y + 15), 1.4, badge, fill)
        at, room = (x + 14, y + 15), _ROOM - 28.0
        if face.level and not face.remark and not face.target:
            write(painter, face.level, at, 21, own, room, bold=face.changed, anchor=0.5)
        else:
            write(painter, face.remark or f"{face.mark} {face.guarantee}".strip(), at, 21, strong, room, anchor=0.5)
    else:
        _paint_badge(painter, face.node, (left + _BADGE / 2, y - 18), 1, badge, fill)
        signs = [lines for lines, shown in ((_NOTE, face.node.note), (_PIN, face.node.pinned)) if shown]
        for index, lines in enumerate(signs):
            _paint_lines(painter, lines, (right - 4 - index * _SIGN, y - 18), muted, 1.1)
        write(
            painter, face.name, (left + _BADGE + 6, y - 18), 14, ink, _ROOM - _BADGE - 6 - len(signs) * _SIGN, bold=True
        )
        write(painter, _second_line(face), (left, y + 2), 12, own, _ROOM, bold=face.changed)
        room = _ROOM - 6 - write(painter, face.guarantee, (left, y + 20), 14, strong, _ROOM * 0.56, bold=True)
        quiet = swatch.plain and not face.mark
        write(painter, _standing(face, room), (right, y + 20), 12, muted if quiet else strong, room, anchor=1)


def _paint_badge(painter: QPainter, node: Node, at: Point, scale: float, colour: str, ground: str) -> None:
    """The sign of the node's gate, or of a part."""
    painter.save()
    painter.translate(*at)
    painter.scale(scale, scale)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(blend(ground, colour, 0.18)))
    painter.drawRoundedRect(QRectF(-_BADGE / 2, -_BADGE / 2, _BADGE, _BADGE), 5, 5)
    if node.gate is Gate.K_OF_N:
        write(painter, f"≥{node.k}", (0, 0), 10, colour, _BADGE, bold=True, anchor=0.5)
    elif is_part(node):
        _paint_lines(painter, _SERVER, (0, 0), colour, 1.1)
    else:
        _paint_lines(painter, _WEDGE if node.gate is Gate.AND else _VEE, (0, 0), colour, 1.7)
    painter.restore()


def _paint_lines(painter: QPainter, lines: tuple[tuple[Point, ...], ...], at: Point, colour: str, width: float) -> None:
    round_ends = Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin
    painter.setPen(QPen(QColor(colour), width, *round_ends))
    for line in lines:
        painter.drawPolyline([QPointF(at[0] + x, at[1] + y) for x, y in line])


def _second_line(face: Face) -> str:
    own = f"own {face.own}" if face.own[:1].isdigit() and not face.node.outsourced else face.own
    line = " · ".join(filter(None, (face.gate, own)))
    return line if width_of(line, 11) <= _ROOM else " · ".join(filter(None, (face.gate, face.own)))


def _standing(face: Face, room: float) -> str:
    """What stands beside the guarantee: the longest wording that fits."""
    if face.remark:
        return face.remark
    if face.target:
        wordings = [f"{face.mark} target {face.target}", f"{face.mark} {face.target}"]
    else:
        wordings = [face.mark or ("guaranteed" if face.guarantee else ""), face.mark]
    return next((wording for wording in wordings if width_of(wording, 10) <= room), wordings[-1]).strip()
