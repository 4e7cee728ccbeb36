"""Carrying nodes: moving those that are drawn, and bringing a new one from the palette."""

from collections.abc import Collection

from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from a2thos_gui.controller.node_kinds import is_part
from a2thos_gui.model.edits.structure import Edge, NodeTemplate
from a2thos_gui.model.graph import Point, describe_gate
from a2thos_gui.scene.alignment import Guides, Snap
from a2thos_gui.scene.geometry import shifted
from a2thos_gui.ui.canvas.gestures.base import Carried, Gesture
from a2thos_gui.ui.canvas.painting.faces import Face
from a2thos_gui.ui.canvas.painting.nodes import paint_node
from a2thos_gui.ui.canvas.painting.picture import paint_wires
from a2thos_gui.ui.canvas.stage import Stage
from a2thos_gui.ui.theme import colours


class _Carry(Gesture):
    """Snaps a node into line with those in view, unless Alt is held, and finds the edge that it would land on."""

    def __init__(self, stage: Stage, carried: Collection[str], *, may_insert: bool) -> None:
        super().__init__(stage)
        self._carried_ids = carried
        self._may_insert = may_insert
        self._guides: tuple[object, Guides] | None = None
        self._snap = Snap((0.0, 0.0))
        self._edge: Edge | None = None

    def _aim(self, centre: Point, pointer: Point, modifiers: Qt.KeyboardModifier) -> None:
        scene, visible = self.stage.scene, self.stage.camera.visible
        if modifiers & Qt.KeyboardModifier.AltModifier:
            self._snap, self._edge = Snap((float(round(centre[0])), float(round(centre[1])))), None
            return
        if self._guides is None or self._guides[0] != visible:
            still = (scene.centres[name] for name in scene.nodes_in(visible) if name not in self._carried_ids)
            self._guides = visible, Guides(still, grid=self.stage.grid)
        self._snap = self._guides[1].snap(centre, self.reach)
        # Where edges are a few pixels apart, a drop would land on one by chance.
        aimed = self._may_insert and self.stage.camera.zoom >= 0.2
        self._edge = scene.edge_at(pointer, 1.5 * self.reach) if aimed else None

    def paint(self, painter: QPainter) -> None:
        palette, camera = colours(), self.stage.camera
        if self._edge is not None:
            wire = self.stage.scene.wires[self._edge]
            paint_wires(painter, [wire], palette.accent, 4 / camera.zoom, camera.visible)
            return
        painter.setPen(QPen(QColor(palette.accent), 0, Qt.PenStyle.DashLine))
        painter.drawLines([QLineF(*start, *end) for start, end in self._snap.guides])


class MoveGesture(_Carry):
    cursor = Qt.CursorShape.ClosedHandCursor

    def __init__(self, stage: Stage, held: str, start: Point) -> None:
        scene, model, moving = stage.scene, stage.workspace.model, {held, *stage.selection}
        loose = len(moving) == 1 and not model.nodes[held].depends_on and not model.dependants[held]
        super().__init__(stage, moving, may_insert=loose)
        self._held = held
        self._home = scene.centres[held]
        self._grip = self._home[0] - start[0], self._home[1] - start[1]
        stretched = [edge for edge in scene.wires if (edge[0] in moving) != (edge[1] in moving)]
        self.carried = Carried(scene.part(scene.centres.keys() - moving), scene.part(moving), stretched)

    def move(self, position: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        pointer = self.stage.camera.to_scene(position)
        self._aim(shifted(pointer, self._grip), pointer, modifiers)
        self.shift = self._snap.centre[0] - self._home[0], self._snap.centre[1] - self._home[1]

    def finish(self) -> None:
        centres = self.stage.scene.centres
        if self._edge is not None:
            self.stage.edits.insert(self._held, self._edge, self._snap.centre)
        else:
            self.stage.edits.move({node_id: shifted(centres[node_id], self.shift) for node_id in self._carried_ids})


class PlaceGesture(_Carry):
    scrolls = False  # The pointer crosses the rim on its way in.

    def __init__(self, stage: Stage, kind: NodeTemplate) -> None:
        super().__init__(stage, (), may_insert=True)
        self._kind = kind
        self._over_canvas = False
        node = kind.node(stage.edits.free_name(kind))
        self._face = Face(node, node.id, stage.faces.colouring.plain, "" if is_part(node) else describe_gate(node))

    def move(self, position: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        camera = self.stage.camera
        self._over_canvas = 0 <= position.x() < camera.size.width() and 0 <= position.y() < camera.size.height()
        self._aim(camera.to_scene(position), camera.to_scene(position), modifiers)

    def finish(self) -> None:
        if self._over_canvas and self._edge is not None:
            self.stage.edits.insert_new(self._kind, self._edge, self._snap.centre)
        elif self._over_canvas:
            self.stage.edits.add(self._kind, self._snap.centre)

    def paint(self, painter: QPainter) -> None:
        if self._over_canvas:
            super().paint(painter)
            painter.setOpacity(0.8)
            paint_node(painter, self._face, self._snap.centre, colours(), self.stage.camera.zoom)
            painter.setOpacity(1)
