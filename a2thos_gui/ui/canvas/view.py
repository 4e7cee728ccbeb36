"""The canvas widget. It hands events to the pointer and the commands, and painting to the renderer."""

import sys

from PySide6.QtCore import QEvent, QPoint, QPointF, QSize, Qt
from PySide6.QtGui import (
    QContextMenuEvent,
    QFocusEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QGestureEvent, QPinchGesture, QWidget

from a2thos_gui.controller.drawing_edits import named
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.ui.canvas.actions import CanvasActions
from a2thos_gui.ui.canvas.commands import Commands
from a2thos_gui.ui.canvas.group_commands import GroupCommands
from a2thos_gui.ui.canvas.overlays.corners import Corners
from a2thos_gui.ui.canvas.pointer import Pointer
from a2thos_gui.ui.canvas.renderer import Renderer
from a2thos_gui.ui.canvas.state import CanvasState
from a2thos_gui.ui.canvas.tooltips import group_tooltip, joint_tooltip, node_tooltip
from a2thos_gui.ui.widgets.zoom_view import DIRECTIONS, ZoomWidget

_MARK_REACH = 12


class CanvasView(ZoomWidget):
    def __init__(self, workspace: Workspace, parent: QWidget | None = None) -> None:
        super().__init__("Drawing", parent)
        self.state = CanvasState(workspace, self)
        self.pointer = Pointer(self.state)
        self.corners = Corners(self.state, self)
        self.commands = Commands(self.state, self.pointer, self)
        self.groups = GroupCommands(self.state, self.commands)
        self.offered = CanvasActions(self.state, self.commands, self.groups, self)
        self._renderer = Renderer(self.state)
        self._space_tapped = False
        """Space is down, and has not been used for panning."""
        self.setMouseTracking(True)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(280, 180)
        if sys.platform != "darwin":  # There a pinch also comes as a native gesture, and would count twice.
            self.grabGesture(Qt.GestureType.PinchGesture)
        self.state.changed.connect(self._refresh)
        workspace.view.selection_changed.connect(self._describe)
        workspace.view.focus_requested.connect(self.setFocus)

    def point_of(self, node_id: str) -> QPoint:
        return self.state.camera.to_view(self.state.scene.rects[node_id].centre).toPoint()

    def sizeHint(self) -> QSize:
        return QSize(800, 520)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self._renderer.paint(painter, self.pointer.hover)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.corners.lay_out()

    def event(self, event: QEvent) -> bool:
        if not isinstance(event, QGestureEvent):
            return super().event(event)
        if isinstance(pinch := event.gesture(Qt.GestureType.PinchGesture), QPinchGesture):
            self.pointer.cancel()
            self.zoom_by(pinch.scaleFactor(), self.mapFromGlobal(pinch.centerPoint()))
        return True

    def zoom_by(self, factor: float, about: QPointF | None = None) -> None:
        self.state.zoom_by(factor, about)

    def pan(self, by: QPointF) -> None:
        self.state.camera.pan(by)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setFocus()
        self._space_tapped = False
        self.pointer.press(event.position(), event.button(), event.modifiers())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.pointer.move(event.position(), event.modifiers())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.pointer.release(event.position(), event.modifiers())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        view, hit = self.state.workspace.view, self.pointer.hit(event.position())
        plain = event.button() is Qt.MouseButton.LeftButton and not event.modifiers() and not self.pointer.space_held
        if not plain or view.what_if or hit.edge is not None or hit.lower_port is not None or hit.on_toggle:
            self.mousePressEvent(event)
        elif hit.group is not None:
            view.select_group(hit.group)
            self.commands.activate()
        elif hit.node is None:
            self.commands.offer_node(self.state.camera.to_scene(event.position()))
        else:
            view.select([hit.node])
            self.commands.activate()

    def leaveEvent(self, event: QEvent) -> None:
        # A context menu takes the pointer away, and its commands still act where it was opened.
        if QApplication.activePopupWidget() is None:
            self.pointer.leave()

    def wheelEvent(self, event: QWheelEvent) -> None:
        super().wheelEvent(event)
        if self.state.gesture is not None:
            self.pointer.move(event.position(), event.modifiers())

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        state, place = self.state, event.pos()
        self.pointer.cancel()
        if event.reason() is QContextMenuEvent.Reason.Mouse:
            hit, self.pointer.position = self.pointer.hit(QPointF(place)), QPointF(place)
            if hit.group is not None:
                if hit.group not in state.selected_groups:
                    state.workspace.view.select_group(hit.group)
            elif hit.node not in state.workspace.view.selection or state.sole_group is not None:
                state.workspace.view.select([] if hit.node is None else [hit.node])
            state.select_edge(hit.edge)
        elif state.selection:
            self.commands.keep_in_view()
            place = self.point_of(state.selection[-1])
        self.offered.context_menu(on_node=bool(state.selection)).popup(self.mapToGlobal(place))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, modifiers = event.key(), event.modifiers()
        if self.state.gesture is not None and key != Qt.Key.Key_Escape:
            return
        shift = bool(modifiers & Qt.KeyboardModifier.ShiftModifier)
        if key in DIRECTIONS and modifiers & Qt.KeyboardModifier.ControlModifier:
            self.commands.step(DIRECTIONS[key], extend=shift)
        elif key in DIRECTIONS:
            self.commands.nudge(DIRECTIONS[key], far=shift)
        elif key == Qt.Key.Key_Escape:
            self.commands.escape()
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.commands.activate()
        elif key == Qt.Key.Key_Space:
            self._space_tapped = self._space_tapped or not event.isAutoRepeat()
            self._hold_space(True)
        elif _is_typing(event) and event.text().isdecimal() and self.commands.takes_a_figure:
            self.commands.type_figure(event.text())
        elif _is_typing(event) and (len(self.state.selection) == 1 or self.state.sole_group is not None):
            self.commands.rename(event.text())
        else:
            super().keyPressEvent(event)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and not event.isAutoRepeat():
            self._hold_space(False)
            if self._space_tapped and self.state.workspace.view.what_if:
                self.commands.activate()
            self._space_tapped = False

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self.pointer.space_held = False
        self.pointer.cancel()

    def _hold_space(self, held: bool) -> None:
        self.pointer.space_held = held
        self._refresh()

    def _refresh(self) -> None:
        if self.cursor().shape() is not self.pointer.cursor:
            self.setCursor(self.pointer.cursor)
        self.update()

    def tooltip_at(self, position: QPointF) -> str:
        if self.state.workspace.view.overview:
            return ""
        state, (node, edge, lower_port, group, _) = self.state, self.pointer.hit(position)
        scene, point = state.scene, state.camera.to_scene(position)
        if node is None and (bracket := next((it for it in scene.brackets if it.label.contains(point)), None)):
            return joint_tooltip(state.cards, bracket.joint)
        if group is not None:
            return group_tooltip(state.cards, group, scene.members(group), collapsed=scene.frames[group].collapsed)
        if edge is not None:
            return f"{edge[0]} needs {edge[1]}"
        if lower_port is not None:
            return f"Drag to what {node} needs" if lower_port else f"Drag to what needs {node}"
        # A card's marks stand out over its top border.
        node = node or scene.node_at((point[0], point[1] + _MARK_REACH))
        return "" if node is None else node_tooltip(state.cards, node)

    def _describe(self) -> None:
        """Tell screen readers what is selected."""
        view = self.state.workspace.view
        self.setAccessibleDescription(f"{view.group or named(view.selection)} selected")


def _is_typing(event: QKeyEvent) -> bool:
    chord = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier | Qt.KeyboardModifier.MetaModifier
    return event.text().isalnum() and not event.modifiers() & chord
