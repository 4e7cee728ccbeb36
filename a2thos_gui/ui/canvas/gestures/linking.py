"""Dragging out a new edge, or one end of an edge that is there."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from a2thos_gui.analysis.result import Verdict
from a2thos_gui.model.edits import structure
from a2thos_gui.model.edits.structure import Edge
from a2thos_gui.model.graph import Model, Point
from a2thos_gui.scene.geometry import NODE_HEIGHT, shifted, span
from a2thos_gui.scene.routing import ARROW_LENGTH, Route, direct_route
from a2thos_gui.ui.canvas.gestures.base import Carried, Gesture
from a2thos_gui.ui.canvas.painting.emphasis import Emphasis
from a2thos_gui.ui.canvas.painting.nodes import paint_outline
from a2thos_gui.ui.canvas.painting.picture import paint_wires
from a2thos_gui.ui.canvas.scene import Scene, Wire
from a2thos_gui.ui.canvas.stage import Stage
from a2thos_gui.ui.theme import colours


class LinkGesture(Gesture):
    """One end stays at `anchor`, which is the edge's dependant if `downwards`. `replaced` is the edge being rewired."""

    cursor = Qt.CursorShape.CrossCursor

    def __init__(self, stage: Stage, anchor: str, *, downwards: bool, replaced: Edge | None = None) -> None:
        super().__init__(stage)
        self._anchor = anchor
        self._downwards = downwards
        self._replaced = replaced
        self._pointer: Point = stage.scene.centres[anchor]
        self._over: str | None = None
        model, scene = stage.workspace.model, stage.scene
        if replaced is not None:
            model = structure.disconnect(model, replaced)
            others = {edge: wire for edge, wire in scene.wires.items() if edge != replaced}
            self.carried = Carried(Scene(scene.centres, others, scene.thinned), Scene({}, {}), [])
        self._valid = structure.possible_ends(model, anchor, as_dependant=downwards)
        self.emphasis = Emphasis({anchor}, lit=self._valid, in_focus=self._valid | {anchor})

    def move(self, position: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        self._pointer = self.stage.camera.to_scene(position)
        self._over = self.stage.scene.node_at(self._pointer, self.reach)

    def finish(self) -> None:
        stage = self.stage
        if self._over is None:
            if stage.camera.visible.holds(span([self._pointer])):
                centre = shifted(self._pointer, (0, NODE_HEIGHT / 2 if self._downwards else -NODE_HEIGHT / 2))
                heading = f"{self._anchor} needs…" if self._downwards else f"{self._anchor} is needed by…"
                stage.node_wanted.emit(centre, self._tie_in, heading)
        elif self._over != self._anchor:
            if self._replaced is None:
                stage.edits.link(self._edge_to(self._over))
            else:
                stage.edits.rewire(self._replaced, self._edge_to(self._over))

    def paint(self, painter: QPainter) -> None:
        palette, camera, centres = colours(), self.stage.camera, self.stage.scene.centres
        colour, edge = palette.accent, self._edge_to(self._over or self._anchor)
        if self._over is None or self._over == self._anchor:
            port = shifted(centres[self._anchor], (0, NODE_HEIGHT / 2 if self._downwards else -NODE_HEIGHT / 2))
            start, tip = (port, self._pointer) if self._downwards else (self._pointer, port)
            route = Route((start, shifted(tip, (0, -ARROW_LENGTH if tip[1] >= start[1] else ARROW_LENGTH))), tip)
        else:
            route = direct_route(centres[edge[0]], centres[edge[1]])
            colour = palette.accent if self._over in self._valid else palette.verdicts[Verdict.MISSED][0]
            paint_outline(painter, centres[self._over], colour, camera.zoom, 3)
        paint_wires(painter, [Wire(edge, route)], colour, 2 / min(camera.zoom, 1), camera.visible)

    def _edge_to(self, node_id: str) -> Edge:
        return (self._anchor, node_id) if self._downwards else (node_id, self._anchor)

    def _tie_in(self, model: Model, node_id: str) -> Model:
        if self._replaced is None:
            return structure.connect(model, self._edge_to(node_id))
        return structure.rewire(model, self._replaced, self._edge_to(node_id))
