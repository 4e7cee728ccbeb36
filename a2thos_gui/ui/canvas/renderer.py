"""Painting one frame of the canvas."""

from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from a2thos_gui.model.graph import Point
from a2thos_gui.scene.alignment import GRID
from a2thos_gui.scene.geometry import Box, shifted
from a2thos_gui.scene.routing import direct_route
from a2thos_gui.ui.canvas.gestures.base import Carried
from a2thos_gui.ui.canvas.painting.emphasis import EdgeRole
from a2thos_gui.ui.canvas.painting.layer import PixmapCache
from a2thos_gui.ui.canvas.painting.lettering import write
from a2thos_gui.ui.canvas.painting.nodes import paint_outline
from a2thos_gui.ui.canvas.painting.picture import paint_edges, paint_picture, paint_wires, role_colour
from a2thos_gui.ui.canvas.pointer import ZOOM_FOR_PORTS, Hit, port_of
from a2thos_gui.ui.canvas.scene import Scene, Wire
from a2thos_gui.ui.canvas.stage import Stage
from a2thos_gui.ui.theme import blend, colours

_LEAST_GRID_PIXELS = 12
_INVITATION = (
    "Drag a node here from the palette, double-click, or press Tab.",
    "Then drag from the dot under a node to what it needs.",
)


class Renderer:
    """The still picture and the nodes being dragged are kept as layers; only what lies over them is painted anew."""

    def __init__(self, stage: Stage) -> None:
        self._stage = stage
        self._still = PixmapCache()
        self._moving = PixmapCache()

    def paint(self, painter: QPainter, hover: Hit) -> None:
        stage, camera, gesture = self._stage, self._stage.camera, self._stage.gesture
        carried = None if gesture is None else gesture.carried
        self._draw_layer(painter, self._still, stage.scene if carried is None else carried.still, None)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if not stage.scene.centres:
            self._paint_invitation(painter)
        self._enter_scene(painter)
        if gesture is None:
            self._paint_handles(painter, hover)
            return
        if carried is not None and carried.moving.centres:
            self._paint_stretched(painter, carried, gesture.shift)
            gesture.paint(painter)
            painter.resetTransform()
            self._draw_layer(painter, self._moving, carried.moving, QPointF(*gesture.shift) * camera.zoom)
        else:
            gesture.paint(painter)

    def _enter_scene(self, painter: QPainter) -> None:
        camera = self._stage.camera
        painter.translate(camera.origin)
        painter.scale(camera.zoom, camera.zoom)

    def _draw_layer(self, painter: QPainter, layer: PixmapCache, scene: Scene, shift: QPointF | None) -> None:
        stage, camera = self._stage, self._stage.camera
        faces, emphasis, grid = stage.faces, stage.emphasis, stage.grid and shift is None

        def paint(on_layer: QPainter, box: Box) -> None:
            if grid:
                _paint_grid(on_layer, box, camera.zoom)
            paint_picture(on_layer, scene, faces, emphasis, box, camera.zoom)

        origin, ground = (camera.origin, faces.palette.canvas) if shift is None else (camera.origin + shift, None)
        layer.draw(painter, (scene, faces, emphasis, grid), paint, origin, camera.zoom, ground)

    def _paint_stretched(self, painter: QPainter, carried: Carried, shift: Point) -> None:
        stage, still, moving = self._stage, carried.still.centres, carried.moving.centres
        wires = [
            Wire(edge, direct_route(*(still.get(name) or shifted(moving[name], shift) for name in edge)))
            for edge in carried.stretched
        ]
        paint_edges(painter, wires, stage.faces, stage.emphasis, stage.camera.visible, stage.camera.zoom)

    def _paint_handles(self, painter: QPainter, hover: Hit) -> None:
        stage, palette = self._stage, colours()
        scene, zoom, visible = stage.scene, stage.camera.zoom, stage.camera.visible
        if stage.cycle is not None:
            edge = stage.cycle.cycle[0], stage.cycle.cycle[1 % len(stage.cycle.cycle)]
            colour = role_colour(EdgeRole.CYCLE, palette)
            for node_id in scene.centres.keys() & stage.cycle.cycle:
                paint_outline(painter, scene.centres[node_id], colour, zoom)
            if all(node_id in scene.centres for node_id in edge):
                _paint_refused(painter, Wire(edge, direct_route(*map(scene.centres.__getitem__, edge))), colour, zoom)
        if hover.edge in scene.wires and hover.edge is not None:
            paint_wires(painter, [scene.wires[hover.edge]], palette.ink, 2 / min(zoom, 1), visible)
        if stage.selected_edge is not None:
            wire = scene.wires[stage.selected_edge]
            paint_wires(painter, [wire], palette.accent, 2.5 / min(zoom, 1), visible)
            for end in (wire.route.points[0], wire.route.tip):
                _paint_dot(painter, end, zoom, filled=False)
        if zoom >= ZOOM_FOR_PORTS and not stage.workspace.view.what_if:
            selection = stage.workspace.view.selection
            for node_id in scene.centres.keys() & {hover.node, *(selection if len(selection) == 1 else ())}:
                for lower in (True, False):
                    aimed = node_id == hover.node and hover.lower_port is lower
                    _paint_dot(painter, port_of(scene.centres[node_id], lower=lower), zoom, filled=aimed)

    def _paint_invitation(self, painter: QPainter) -> None:
        palette, size = colours(), self._stage.camera.size
        x, y, room = size.width() / 2, size.height() / 2, size.width() - 30
        if self._stage.workspace.model.nodes:
            write(painter, "Arranging…", (x, y), 16, palette.muted, room, anchor=0.5)
        elif self._stage.gesture is None:
            write(
                painter, "Draw what your services depend on", (x, y - 30), 19, palette.ink, room, bold=True, anchor=0.5
            )
            for index, line in enumerate(_INVITATION):
                write(painter, line, (x, y + 4 + 22 * index), 13, palette.muted, room, anchor=0.5)


def _paint_dot(painter: QPainter, at: Point, zoom: float, *, filled: bool) -> None:
    palette, radius = colours(), (6 if filled else 4.5) / zoom
    painter.setPen(QPen(QColor(palette.accent), 1.6 / zoom))
    painter.setBrush(QColor(palette.accent if filled else palette.surface))
    painter.drawEllipse(QPointF(*at), radius, radius)


def _paint_refused(painter: QPainter, wire: Wire, colour: str, zoom: float) -> None:
    painter.setPen(QPen(QColor(colour), 2 / zoom, Qt.PenStyle.DashLine))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawPath(wire.path)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour))
    painter.drawConvexPolygon(wire.arrow)


def _paint_grid(painter: QPainter, box: Box, zoom: float) -> None:
    step = GRID
    while step * zoom < _LEAST_GRID_PIXELS:
        step *= 5
    left, top, right, bottom = box.grown(step, step)
    columns, rows = range(int(left // step), int(right // step) + 1), range(int(top // step), int(bottom // step) + 1)
    painter.setPen(QPen(QColor(blend(colours().grid, colours().canvas, 0.3)), 0))
    painter.drawLines([QLineF(index * step, top, index * step, bottom) for index in columns])
    painter.drawLines([QLineF(left, index * step, right, index * step) for index in rows])
