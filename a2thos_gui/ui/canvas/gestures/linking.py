"""Dragging out a new edge, or one end of an edge that is there."""

from dataclasses import replace

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from a2thos_gui.analysis.result import Verdict
from a2thos_gui.model.edits import structure
from a2thos_gui.model.edits.structure import Edge
from a2thos_gui.model.graph import Model, Point
from a2thos_gui.scene.card_shapes import outline
from a2thos_gui.scene.geometry import NODE_HEIGHT, shifted, span
from a2thos_gui.scene.routing import ARROW_LENGTH, Route, direct_route
from a2thos_gui.scene.scene import Scene, SceneEdge
from a2thos_gui.ui.canvas.gestures.base import DragLayers, Gesture
from a2thos_gui.ui.canvas.painting.emphasis import Emphasis
from a2thos_gui.ui.canvas.painting.graph import paint_routes
from a2thos_gui.ui.canvas.state import CanvasState
from a2thos_gui.ui.printing.painting import paint_shapes
from a2thos_gui.ui.theme import colours


class LinkGesture(Gesture):
    """One end stays at `anchor`, which is the edge's dependant if `downwards`. `replaced` is the edge being rewired."""

    cursor = Qt.CursorShape.CrossCursor

    def __init__(self, state: CanvasState, anchor: str, *, downwards: bool, replaced: Edge | None = None) -> None:
        super().__init__(state.camera)
        self._state = state
        self._anchor = anchor
        self._downwards = downwards
        self._replaced = replaced
        self._pointer: Point = state.scene.centres[anchor]
        self._over: str | None = None
        model, scene = state.workspace.model, state.scene
        if replaced is not None:
            model = structure.disconnect(model, replaced)
            others = {ends: edge for ends, edge in scene.edges.items() if ends != replaced}
            self.layers = DragLayers(replace(scene, edges=others), Scene(), [])
        self._valid = structure.possible_ends(model, anchor, as_dependant=downwards)
        self.emphasis = Emphasis({anchor}, highlighted=self._valid, in_focus=self._valid | {anchor})

    def move(self, position: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        self._pointer = self.camera.to_scene(position)
        self._over = self._state.scene.node_at(self._pointer, self.reach)

    def finish(self) -> None:
        state = self._state
        if self._over is None:
            if state.camera.visible.holds(span([self._pointer])):
                centre = shifted(self._pointer, (0, NODE_HEIGHT / 2 if self._downwards else -NODE_HEIGHT / 2))
                heading = f"{self._anchor} needs…" if self._downwards else f"{self._anchor} is needed by…"
                state.node_wanted.emit(centre, self._connect_new, heading)
        elif self._over != self._anchor:
            if self._replaced is None:
                state.edits.link(self._edge_to(self._over))
            else:
                state.edits.rewire(self._replaced, self._edge_to(self._over))

    def paint(self, painter: QPainter) -> None:
        palette, camera, scene = colours(), self.camera, self._state.scene
        colour, edge = palette.accent, self._edge_to(self._over or self._anchor)
        if self._over is None or self._over == self._anchor:
            port = scene.port(self._anchor, lower=self._downwards)
            start, tip = (port, self._pointer) if self._downwards else (self._pointer, port)
            route = Route((start, shifted(tip, (0, -ARROW_LENGTH if tip[1] >= start[1] else ARROW_LENGTH))), tip)
        else:
            route = direct_route(scene.rects[edge[0]], scene.rects[edge[1]])
            colour = palette.accent if self._over in self._valid else palette.verdicts[Verdict.MISSED][0]
            paint_shapes(painter, [outline(scene.rects[self._over], colour, 3 / camera.zoom)])
        paint_routes(painter, [SceneEdge(edge, route)], colour, 2 / min(camera.zoom, 1), camera.visible)

    def _edge_to(self, node_id: str) -> Edge:
        return (self._anchor, node_id) if self._downwards else (node_id, self._anchor)

    def _connect_new(self, model: Model, node_id: str) -> Model:
        if self._replaced is None:
            return structure.connect(model, self._edge_to(node_id))
        return structure.rewire(model, self._replaced, self._edge_to(node_id))
