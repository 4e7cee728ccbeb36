"""The mouse: what is under it, and which gesture a press turns into."""

import math
from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QObject, QPointF, Qt, QTimer
from PySide6.QtWidgets import QApplication

from a2thos_gui.model.edits.structure import Edge
from a2thos_gui.model.graph import Point
from a2thos_gui.scene.geometry import NODE_HEIGHT, shifted
from a2thos_gui.ui.canvas.gestures.base import REACH_PIXELS, Gesture
from a2thos_gui.ui.canvas.gestures.linking import LinkGesture
from a2thos_gui.ui.canvas.gestures.moving import MoveGesture
from a2thos_gui.ui.canvas.gestures.viewing import PanGesture, RubberBandGesture
from a2thos_gui.ui.canvas.painting.nodes import ZOOM_FOR_NAMES
from a2thos_gui.ui.canvas.stage import Stage

ZOOM_FOR_PORTS = 0.25

_ADDING = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier
_RIM_PIXELS = 12
_MOST_SCROLL_PIXELS = 24


class Hit(NamedTuple):
    node: str | None = None
    edge: Edge | None = None
    lower_port: bool | None = None
    """None where it is on no port of the node."""


def port_of(centre: Point, *, lower: bool) -> Point:
    """An edge from the lower port goes to what the node needs; one from the upper comes from what needs it."""
    return shifted(centre, (0, NODE_HEIGHT / 2 if lower else -NODE_HEIGHT / 2))


class Pointer(QObject):
    def __init__(self, stage: Stage) -> None:
        super().__init__(stage)
        self._stage = stage
        self.hover = Hit()
        self.position: QPointF | None = None
        self.space_held = False
        self._modifiers = Qt.KeyboardModifier.NoModifier
        self._pressed_at = QPointF()
        self._on_drag: Callable[[], Gesture] | None = None
        self._on_click: Callable[[], None] | None = None
        self._scroller = QTimer(self, interval=16)
        self._scroller.timeout.connect(self._scroll)
        stage.placement.changed.connect(self.cancel)

    @property
    def cursor(self) -> Qt.CursorShape:
        if self._stage.gesture is not None:
            return self._stage.gesture.cursor
        if self.space_held:
            return Qt.CursorShape.OpenHandCursor
        if self.hover.lower_port is not None:
            return Qt.CursorShape.CrossCursor
        clickable = self.hover.edge is not None or (self.hover.node is not None and self._stage.workspace.view.what_if)
        return Qt.CursorShape.PointingHandCursor if clickable else Qt.CursorShape.ArrowCursor

    def hit(self, position: QPointF) -> Hit:
        stage = self._stage
        scene, zoom, point = stage.scene, stage.camera.zoom, stage.camera.to_scene(position)
        reach = REACH_PIXELS / zoom
        if stage.selected_edge is not None:
            route = scene.wires[stage.selected_edge].route
            if min(math.dist(point, route.points[0]), math.dist(point, route.tip)) <= reach:
                return Hit(edge=stage.selected_edge)
        node, near = scene.node_at(point), scene.node_at(point, reach)
        edge = scene.edge_at(point, 0.75 * reach) if node is None and zoom >= ZOOM_FOR_NAMES else None
        if near is not None and zoom >= ZOOM_FOR_PORTS and not stage.workspace.view.what_if:
            for lower in (True, False):
                # An arrowhead lies on the upper port, and grabbing it is how an edge is rewired.
                on_port = math.dist(point, port_of(scene.centres[near], lower=lower)) <= min(reach + 2, NODE_HEIGHT / 3)
                if on_port and (lower or edge is None):
                    return Hit(near, lower_port=lower)
        return Hit(edge=edge) if edge is not None else Hit(node if zoom >= ZOOM_FOR_NAMES else near)

    def press(self, position: QPointF, button: Qt.MouseButton, modifiers: Qt.KeyboardModifier) -> None:
        stage, view = self._stage, self._stage.workspace.view
        self.cancel()
        if button is Qt.MouseButton.MiddleButton or (button is Qt.MouseButton.LeftButton and self.space_held):
            stage.begin(PanGesture(stage, position))
            return
        if button is not Qt.MouseButton.LeftButton:
            return
        stage.show_cycle(None)
        stage.camera.hold_still()
        self._pressed_at = position
        (node, edge, lower_port), point = self.hit(position), stage.camera.to_scene(position)
        adding = bool(modifiers & _ADDING)
        if edge is not None:
            stage.select_edge(edge)
            route = stage.scene.wires[edge].route
            by_the_tip = math.dist(point, route.tip) <= math.dist(point, route.points[0])
            self._on_drag = lambda: LinkGesture(
                stage, edge[0 if by_the_tip else 1], downwards=by_the_tip, replaced=edge
            )
        elif node is None:
            stage.select_edge(None)
            self._on_click = None if adding else lambda: view.select(())
            self._on_drag = lambda: RubberBandGesture(stage, point, view.selection if adding else ())
        elif lower_port is not None:
            self._on_click = lambda: view.select([node])
            self._on_drag = lambda: LinkGesture(stage, node, downwards=lower_port)
        else:
            self._press_node(node, point, adding=adding)

    def move(self, position: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        stage = self._stage
        self.position, self._modifiers = position, modifiers
        if self._on_drag is not None:
            if (position - self._pressed_at).manhattanLength() < QApplication.startDragDistance() / 2:
                return
            start, self._on_drag, self._on_click = self._on_drag, None, None
            stage.begin(start())
        if stage.gesture is None:
            self._hover_over(self.hit(position))
            return
        self.hover = Hit()
        stage.gesture.move(position, modifiers)
        if stage.gesture.scrolls and not self._scroller.isActive():
            self._scroller.start()
        stage.changed.emit()

    def release(self, position: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        self.move(position, modifiers)
        gesture, on_click = self._stage.gesture, self._on_click
        self.cancel()
        if gesture is not None:
            gesture.finish()
        elif on_click is not None:
            on_click()

    def leave(self) -> None:
        if self._stage.gesture is None:
            self.position = None
            self._hover_over(Hit())

    def cancel(self) -> bool:
        """Drop the gesture or the press; False if there was neither."""
        busy = self._stage.gesture is not None or self._on_drag is not None
        self._on_drag = self._on_click = None
        self.hover = Hit()
        self._scroller.stop()
        self._stage.begin(None)
        return busy

    def _press_node(self, node: str, point: Point, *, adding: bool) -> None:
        stage, view = self._stage, self._stage.workspace.view
        on_click: Callable[[], None] | None = None
        if view.what_if and not adding:
            on_click = lambda: view.switch_off(view.switched_off ^ {node})  # noqa: E731
        elif node not in view.selection:
            view.select([*view.selection, node] if adding else [node])
        else:
            # Not at once, since the press may be the start of moving the whole selection.
            remaining = [name for name in view.selection if name != node] if adding else [node]
            on_click = lambda: view.select(remaining)  # noqa: E731
        # Selecting applies what was typed in the inspector, which may have renamed the node.
        if node in stage.scene.centres:
            self._on_click, self._on_drag = on_click, lambda: MoveGesture(stage, node, point)

    def _hover_over(self, hit: Hit) -> None:
        if hit != self.hover:
            self.hover = hit
            self._stage.changed.emit()

    def _scroll(self) -> None:
        if self._stage.gesture is None or self.position is None:
            self._scroller.stop()
            return
        size = self._stage.camera.size
        by = QPointF(_push(self.position.x(), size.width()), _push(self.position.y(), size.height()))
        if not by.isNull():
            self._stage.camera.pan(by)
            self.move(self.position, self._modifiers)


def _push(at: float, length: float) -> float:
    """How far to pan for a pointer at this place along one side: the further out, the faster."""
    beyond = max(0.0, _RIM_PIXELS - at) - max(0.0, at - length + _RIM_PIXELS)
    return float(round(max(-_MOST_SCROLL_PIXELS, min(_MOST_SCROLL_PIXELS, beyond / 2))))
