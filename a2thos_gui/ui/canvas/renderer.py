"""Painting one frame of the canvas."""

from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from a2thos_gui.model.graph import Point
from a2thos_gui.scene.alignment import GRID
from a2thos_gui.scene.card_shapes import ZOOM_FOR_NAMES, outline
from a2thos_gui.scene.colours import blend
from a2thos_gui.scene.geometry import Rect
from a2thos_gui.scene.routing import direct_route
from a2thos_gui.scene.scene import Scene, SceneEdge
from a2thos_gui.scene.shapes import fitted_label
from a2thos_gui.ui.canvas.gestures.base import DragLayers
from a2thos_gui.ui.canvas.painting.emphasis import EdgeRole
from a2thos_gui.ui.canvas.painting.graph import paint_edges, paint_nodes, paint_routes, paint_wiring, role_colour
from a2thos_gui.ui.canvas.painting.pixmap_cache import PixmapCache
from a2thos_gui.ui.canvas.pointer import ZOOM_FOR_PORTS, Hit
from a2thos_gui.ui.canvas.state import CanvasState
from a2thos_gui.ui.printing.painting import paint_shapes
from a2thos_gui.ui.theme import colours

_LEAST_GRID_PIXELS = 12
_WELCOME = "Draw what your services depend on"
_INVITATION = (
    "Drag a node here from the palette, double-click, or press Tab.",
    "Then drag from the dot under a node to what it needs.",
)


class Renderer:
    """The still picture and the nodes being dragged are kept as layers; only what lies over them is painted anew."""

    def __init__(self, state: CanvasState) -> None:
        self._state = state
        self._still = PixmapCache()
        self._moving = PixmapCache()
        self._wiring, self._over_wiring = PixmapCache(), PixmapCache()

    def paint(self, painter: QPainter, hover: Hit) -> None:
        state, camera, gesture = self._state, self._state.camera, self._state.gesture
        layers = None if gesture is None else gesture.layers
        self._draw_layer(painter, self._still, state.scene if layers is None else layers.still, None)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if not state.scene.centres:
            self._paint_invitation(painter)
        painter.setTransform(camera.transform, True)
        if gesture is None:
            self._paint_handles(painter, hover)
            return
        if layers is not None and layers.moving.centres:
            self._paint_stretched(painter, layers, gesture.shift)
            gesture.paint(painter)
            painter.resetTransform()
            self._draw_layer(painter, self._moving, layers.moving, QPointF(*gesture.shift) * camera.zoom)
        else:
            gesture.paint(painter)

    def _draw_layer(self, painter: QPainter, layer: PixmapCache, scene: Scene, shift: QPointF | None) -> None:
        state, camera = self._state, self._state.camera
        cards, emphasis, grid = state.cards, state.emphasis, state.grid and shift is None

        origin, ground = (camera.origin, cards.palette.canvas) if shift is None else (camera.origin + shift, None)
        zoom, content = camera.zoom, (scene, cards, emphasis, grid)

        def wiring(on_layer: QPainter, box: Rect) -> None:
            if grid:
                _paint_grid(on_layer, box, zoom)
            paint_wiring(on_layer, scene, cards, emphasis, box, zoom)

        def nodes(on_layer: QPainter, box: Rect) -> None:
            paint_nodes(on_layer, scene, cards, emphasis, box, zoom)

        def both(on_layer: QPainter, box: Rect) -> None:
            wiring(on_layer, box)
            nodes(on_layer, box)

        if zoom < ZOOM_FOR_NAMES and shift is None:
            # Thousands of edges are in view, and new results leave them as they are.
            self._wiring.draw(painter, (scene, cards.ghosts, emphasis, grid), wiring, origin, zoom, ground)
            self._over_wiring.draw(painter, content, nodes, origin, zoom, None)
        else:
            layer.draw(painter, content, both, origin, zoom, ground)

    def _paint_stretched(self, painter: QPainter, layers: DragLayers, shift: Point) -> None:
        state, rects = self._state, layers.moving.rects

        def rect_of(node_id: str) -> Rect:
            return layers.still.rects.get(node_id) or rects[node_id].translated(shift)

        edges = [SceneEdge(ends, direct_route(*map(rect_of, ends))) for ends in layers.stretched]
        paint_edges(painter, edges, state.cards, state.emphasis, state.camera.visible, state.camera.zoom)

    def _paint_handles(self, painter: QPainter, hover: Hit) -> None:
        state, palette = self._state, colours()
        scene, zoom, visible = state.scene, state.camera.zoom, state.camera.visible
        if state.cycle is not None:
            edge = state.cycle.cycle[0], state.cycle.cycle[1 % len(state.cycle.cycle)]
            colour = role_colour(EdgeRole.CYCLE, palette)
            for node_id in scene.centres.keys() & state.cycle.cycle:
                paint_shapes(painter, [outline(scene.rects[node_id], colour, 2 / zoom)])
            if all(node_id in scene.centres for node_id in edge):
                refused = SceneEdge(edge, direct_route(scene.rects[edge[0]], scene.rects[edge[1]]))
                paint_routes(painter, [refused], colour, 2 / zoom, visible, Qt.PenStyle.DashLine)
        if hover.edge in scene.edges and hover.edge is not None:
            paint_routes(painter, [scene.edges[hover.edge]], palette.ink, 2 / min(zoom, 1), visible)
        if state.selected_edge is not None:
            selected = scene.edges[state.selected_edge]
            paint_routes(painter, [selected], palette.accent, 2.5 / min(zoom, 1), visible)
            for end in (selected.route.points[0], selected.route.tip):
                _paint_dot(painter, end, zoom, filled=False)
        if zoom >= ZOOM_FOR_PORTS and not state.workspace.view.what_if:
            selection = state.workspace.view.selection
            aimed_at = scene.centres.keys() & {hover.node, *(selection if len(selection) == 1 else ())}
            for node_id in aimed_at - scene.hidden.keys():
                for lower in (True, False):
                    aimed = node_id == hover.node and hover.lower_port is lower
                    _paint_dot(painter, scene.port(node_id, lower=lower), zoom, filled=aimed)

    def _paint_invitation(self, painter: QPainter) -> None:
        palette, size = colours(), self._state.camera.size
        x, y, room = size.width() / 2, size.height() / 2, size.width() - 30
        if self._state.workspace.model.nodes:
            paint_shapes(painter, [fitted_label((x, y), "Arranging…", 16, palette.muted, room, "middle")])
        elif self._state.gesture is None:
            labels = [fitted_label((x, y - 30), _WELCOME, 19, palette.ink, room, "middle", bold=True)]
            for index, line in enumerate(_INVITATION):
                labels.append(fitted_label((x, y + 4 + 22 * index), line, 13, palette.muted, room, "middle"))
            paint_shapes(painter, labels)


def _paint_dot(painter: QPainter, at: Point, zoom: float, *, filled: bool) -> None:
    palette, radius = colours(), (6 if filled else 4.5) / zoom
    painter.setPen(QPen(QColor(palette.accent), 1.6 / zoom))
    painter.setBrush(QColor(palette.accent if filled else palette.surface))
    painter.drawEllipse(QPointF(*at), radius, radius)


def _paint_grid(painter: QPainter, box: Rect, zoom: float) -> None:
    step = GRID
    while step * zoom < _LEAST_GRID_PIXELS:
        step *= 5
    left, top, right, bottom = box.grown(step, step)
    columns, rows = range(int(left // step), int(right // step) + 1), range(int(top // step), int(bottom // step) + 1)
    painter.setPen(QPen(QColor(blend(colours().grid, colours().canvas, 0.3)), 0))
    painter.drawLines([QLineF(index * step, top, index * step, bottom) for index in columns])
    painter.drawLines([QLineF(left, index * step, right, index * step) for index in rows])
