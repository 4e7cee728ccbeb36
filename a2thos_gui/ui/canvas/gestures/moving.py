"""Dragging nodes: moving those that are drawn, and bringing a new one from the palette."""

from collections.abc import Collection

from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from a2thos_gui.model.edits.structure import Edge, NodeTemplate
from a2thos_gui.model.graph import Point, describe_gate
from a2thos_gui.scene.alignment import Guides, Snap
from a2thos_gui.scene.card import Card, is_part
from a2thos_gui.scene.card_shapes import card_shapes, outline
from a2thos_gui.scene.geometry import Occupancy, Rect, shifted
from a2thos_gui.scene.shapes import pill
from a2thos_gui.text.fitting import shortened
from a2thos_gui.ui.canvas.gestures.base import DragLayers, Gesture
from a2thos_gui.ui.canvas.gestures.regrouping import Regrouping
from a2thos_gui.ui.canvas.painting.graph import paint_routes
from a2thos_gui.ui.canvas.state import CanvasState
from a2thos_gui.ui.printing.painting import paint_shapes
from a2thos_gui.ui.theme import colours


class _SnappingDrag(Gesture):
    """Snaps a node into line with those in view, unless Alt is held, and finds the edge that it would land on."""

    def __init__(self, state: CanvasState, dragged: Collection[str], *, may_insert: bool) -> None:
        super().__init__(state.camera)
        self._state = state
        self._dragged_ids = dragged
        self._may_insert = may_insert
        self._guides: tuple[object, Guides] | None = None
        self._snap = Snap((0.0, 0.0))
        self._edge: Edge | None = None

    def _aim(self, centre: Point, pointer: Point, modifiers: Qt.KeyboardModifier) -> None:
        scene, visible = self._state.scene, self.camera.visible
        if modifiers & Qt.KeyboardModifier.AltModifier:
            self._snap, self._edge = Snap((float(round(centre[0])), float(round(centre[1])))), None
            return
        if self._guides is None or self._guides[0] != visible:
            still = (scene.rects[name].centre for name in scene.nodes_in(visible) if name not in self._dragged_ids)
            self._guides = visible, Guides(still, grid=self._state.grid)
        self._snap = self._guides[1].snap(centre, self.reach)
        # Where edges are a few pixels apart, a drop would land on one by chance.
        aimed = self._may_insert and self.camera.zoom >= 0.2
        self._edge = scene.edge_at(pointer, 1.5 * self.reach) if aimed else None

    def paint(self, painter: QPainter) -> None:
        palette, camera = colours(), self.camera
        if self._edge is not None:
            edge = self._state.scene.edges[self._edge]
            paint_routes(painter, [edge], palette.accent, 4 / camera.zoom, camera.visible)
            return
        painter.setPen(QPen(QColor(palette.accent), 0, Qt.PenStyle.DashLine))
        painter.drawLines([QLineF(*start, *end) for start, end in self._snap.guides])


class MoveGesture(_SnappingDrag):
    cursor = Qt.CursorShape.ClosedHandCursor

    def __init__(self, state: CanvasState, held: str, start: Point) -> None:
        scene, model, moving = state.scene, state.workspace.model, {held, *state.selection}
        self._groups = state.selected_groups
        loose = len(moving) == 1 and not (self._groups or model.nodes[held].depends_on or model.dependants[held])
        super().__init__(state, moving, may_insert=loose)
        self._held = held
        self._home = scene.rects[held].centre
        self._grip = self._home[0] - start[0], self._home[1] - start[1]
        stretched = [edge for edge in scene.edges if (edge[0] in moving) != (edge[1] in moving)]
        carried = set(scene.tree.within(self._groups))
        still = scene.part(scene.centres.keys() - moving, scene.frames.keys() - carried)
        self.layers = DragLayers(still, scene.part(moving, carried), stretched)
        self._regrouping = Regrouping(self.layers, self._groups)
        self._target = self._regrouping.origin

    def move(self, position: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        pointer = self.camera.to_scene(position)
        self._aim(shifted(pointer, self._grip), pointer, modifiers)
        self.shift = self._snap.centre[0] - self._home[0], self._snap.centre[1] - self._home[1]
        # The places in one node's dependencies are not kept, so they say nothing about groups.
        stays = modifiers & Qt.KeyboardModifier.AltModifier or self._state.workspace.view.isolated is not None
        self._target = self._regrouping.origin if stays else self._regrouping.target(pointer, self.shift)

    def finish(self) -> None:
        state, scene = self._state, self._state.scene
        moves = {
            name: shifted(centre, self.shift) for name, centre in scene.centres.items() if name in self._dragged_ids
        }
        if self._edge is not None:
            state.edits.insert(self._held, self._edge, self._snap.centre)
        elif self._target == self._regrouping.origin:
            state.edits.move(moves)
        else:
            if self._target is not None and scene.frames[self._target].collapsed:
                occupied = Occupancy(scene.centres[name] for name in scene.members(self._target))
                by = occupied.room_for(moves.values(), (0, 0))
                moves = {name: shifted(centre, by) for name, centre in moves.items()}
            state.group_edits.move_into(self._target, list(moves), self._groups, moves)

    def paint(self, painter: QPainter) -> None:
        super().paint(painter)
        origin, frames, palette, zoom = self._regrouping.origin, self._state.scene.frames, colours(), self.camera.zoom
        if self._target != origin and (name := self._target or origin) is not None:
            rect, text = frames[name].rect, f"{'Into' if self._target else 'Out of'} {shortened(name, 12, 240)}"
            ring = outline(rect, palette.accent, 2.5 / zoom)._replace(dashed=self._target is None)
            paint_shapes(
                painter, [ring, *pill((rect.centre[0], rect.top), text, 12 / zoom, palette.surface, palette.accent)]
            )


class PlaceGesture(_SnappingDrag):
    scrolls = False  # The pointer crosses the border on its way in.

    def __init__(self, state: CanvasState, kind: NodeTemplate) -> None:
        super().__init__(state, (), may_insert=True)
        self._kind = kind
        self._over_canvas = False
        node = kind.node(state.edits.free_name(kind))
        self._card = Card(
            node, node.id, state.cards.colouring.plain, "" if is_part(node) else describe_gate(node).capitalize()
        )

    def move(self, position: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        camera = self.camera
        self._over_canvas = 0 <= position.x() < camera.size.width() and 0 <= position.y() < camera.size.height()
        self._aim(camera.to_scene(position), camera.to_scene(position), modifiers)

    def finish(self) -> None:
        if self._over_canvas and self._edge is not None:
            self._state.edits.insert_new(self._kind, self._edge, self._snap.centre)
        elif self._over_canvas:
            self._state.edits.add(self._kind, self._snap.centre)

    def paint(self, painter: QPainter) -> None:
        if self._over_canvas:
            super().paint(painter)
            painter.setOpacity(0.8)
            paint_shapes(painter, card_shapes(self._card, Rect.around(self._snap.centre), colours(), self.camera.zoom))
            painter.setOpacity(1)
