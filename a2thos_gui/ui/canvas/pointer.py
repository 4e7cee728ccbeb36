"""The mouse: what is under it, and which gesture a press turns into."""

import math
from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QObject, QPointF, Qt, QTimer
from PySide6.QtWidgets import QApplication

from a2thos_gui.model.edits.structure import Edge
from a2thos_gui.model.graph import Point
from a2thos_gui.model.groups import GroupTree
from a2thos_gui.reporting.pictures.drawing import signposts_of
from a2thos_gui.scene.card_shapes import ZOOM_FOR_ALL, ZOOM_FOR_FIGURES, ZOOM_FOR_NAMES
from a2thos_gui.scene.geometry import NODE_HEIGHT
from a2thos_gui.ui.canvas.gestures.base import REACH_PIXELS, Gesture
from a2thos_gui.ui.canvas.gestures.linking import LinkGesture
from a2thos_gui.ui.canvas.gestures.moving import MoveGesture
from a2thos_gui.ui.canvas.gestures.viewing import PanGesture, RubberBandGesture
from a2thos_gui.ui.canvas.state import CanvasState

ZOOM_FOR_PORTS = 0.25

_ADDING = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier
_BORDER_PIXELS = 12
_MOST_SCROLL_PIXELS = 24


class Hit(NamedTuple):
    """What lies under the pointer."""

    node: str | None = None
    edge: Edge | None = None
    lower_port: bool | None = None
    """None where it is on no port of the node."""
    group: str | None = None
    """The group whose header, border, box or signpost it is on."""
    on_toggle: bool = False
    """It is on the sign that collapses or expands that group."""


class Pointer(QObject):
    def __init__(self, state: CanvasState) -> None:
        super().__init__(state)
        self._state = state
        self.hover = Hit()
        self.position: QPointF | None = None
        self.space_held = False
        self._modifiers = Qt.KeyboardModifier.NoModifier
        self._pressed_at = QPointF()
        self._on_drag: Callable[[], Gesture] | None = None
        self._on_click: Callable[[], None] | None = None
        self._scroller = QTimer(self, interval=16)
        self._scroller.timeout.connect(self._scroll)
        state.placement.changed.connect(self.cancel)

    @property
    def cursor(self) -> Qt.CursorShape:
        if self._state.gesture is not None:
            return self._state.gesture.cursor
        if self.space_held:
            return Qt.CursorShape.OpenHandCursor
        if self.hover.lower_port is not None:
            return Qt.CursorShape.CrossCursor
        hover, what_if = self.hover, self._state.workspace.view.what_if
        clickable = hover.edge is not None or hover.on_toggle or (what_if and bool(hover.node or hover.group))
        return Qt.CursorShape.PointingHandCursor if clickable else Qt.CursorShape.ArrowCursor

    def hit(self, position: QPointF) -> Hit:
        state = self._state
        scene, zoom, point = state.scene, state.camera.zoom, state.camera.to_scene(position)
        reach = REACH_PIXELS / zoom
        if state.selected_edge is not None:
            route = scene.edges[state.selected_edge].route
            if min(math.dist(point, route.points[0]), math.dist(point, route.tip)) <= reach:
                return Hit(edge=state.selected_edge)
        for post in signposts_of(scene, state.cards, zoom):
            if post.rect.contains(point):
                return Hit(group=post.name) if post.is_group else Hit(post.name)
        node, near = scene.node_at(point), scene.node_at(point, reach)
        group = scene.handle_at(point, reach / 2) if node is None else None
        if group is not None:
            frame = scene.frames[group]
            # An open frame has its sign from further out than a box has.
            has_sign = zoom >= (ZOOM_FOR_ALL if frame.collapsed else ZOOM_FOR_FIGURES)
            if (on_toggle := has_sign and frame.toggle.contains(point)) or frame.collapsed:
                return Hit(group=group, on_toggle=on_toggle)
        edge = scene.edge_at(point, 0.75 * reach) if node is None and zoom >= ZOOM_FOR_NAMES else None
        if near is not None and zoom >= ZOOM_FOR_PORTS and not state.workspace.view.what_if:
            for lower in (True, False):
                # An arrowhead lies on the upper port, and grabbing it is how an edge is rewired.
                on_port = math.dist(point, scene.port(near, lower=lower)) <= min(reach + 2, NODE_HEIGHT / 3)
                if on_port and (lower or edge is None):
                    return Hit(near, lower_port=lower)
        if edge is not None:
            return Hit(edge=edge)
        return Hit(group=group) if group is not None else Hit(node if zoom >= ZOOM_FOR_NAMES else near)

    def press(self, position: QPointF, button: Qt.MouseButton, modifiers: Qt.KeyboardModifier) -> None:
        state, view = self._state, self._state.workspace.view
        self.cancel()
        if button is Qt.MouseButton.MiddleButton or (button is Qt.MouseButton.LeftButton and self.space_held):
            state.begin(PanGesture(state, position))
            return
        if button is not Qt.MouseButton.LeftButton:
            return
        state.show_cycle(None)
        state.camera.hold_still()
        self._pressed_at = position
        (node, edge, lower_port, group, on_toggle), point = self.hit(position), state.camera.to_scene(position)
        adding = bool(modifiers & _ADDING)
        if edge is not None:
            state.select_edge(edge)
            route = state.scene.edges[edge].route
            by_the_tip = math.dist(point, route.tip) <= math.dist(point, route.points[0])
            self._on_drag = lambda: LinkGesture(
                state, edge[0 if by_the_tip else 1], downwards=by_the_tip, replaced=edge
            )
        elif group is not None and on_toggle:
            collapsed = not state.scene.frames[group].collapsed
            self._on_click = lambda: state.group_edits.collapse([group], collapsed=collapsed)
        elif group is not None:
            self._press_group(group, point, adding=adding)
        elif node is None:
            state.select_edge(None)
            self._on_click = None if adding else lambda: view.select(())
            self._on_drag = lambda: RubberBandGesture(state, point, view.selection if adding else ())
        elif lower_port is not None:
            self._on_click = lambda: view.select([node])
            self._on_drag = lambda: LinkGesture(state, node, downwards=lower_port)
        else:
            self._press_node(node, point, adding=adding)

    def move(self, position: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        state = self._state
        self.position, self._modifiers = position, modifiers
        if self._on_drag is not None:
            if (position - self._pressed_at).manhattanLength() < QApplication.startDragDistance() / 2:
                return
            start, self._on_drag, self._on_click = self._on_drag, None, None
            state.begin(start())
        if state.gesture is None:
            self._hover_over(self.hit(position))
            return
        self.hover = Hit()
        state.gesture.move(position, modifiers)
        if state.gesture.scrolls and not self._scroller.isActive():
            self._scroller.start()
        state.changed.emit()

    def release(self, position: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        self.move(position, modifiers)
        gesture, on_click = self._state.gesture, self._on_click
        self.cancel()
        if gesture is not None:
            gesture.finish()
        elif on_click is not None:
            on_click()

    def leave(self) -> None:
        if self._state.gesture is None:
            self.position = None
            self._hover_over(Hit())

    def cancel(self) -> bool:
        """Drop the gesture or the press; False if there was neither."""
        busy = self._state.gesture is not None or self._on_drag is not None
        self._on_drag = self._on_click = None
        self.hover = Hit()
        self._scroller.stop()
        self._state.begin(None)
        return busy

    def _press_node(self, node: str, point: Point, *, adding: bool) -> None:
        state, view = self._state, self._state.workspace.view
        on_click: Callable[[], None] | None = None
        if view.what_if and not adding:
            on_click = lambda: view.switch_off(view.switched_off ^ {node})  # noqa: E731
        elif node not in view.selection or (state.sole_group is not None and not adding):
            view.select([*view.selection, node] if adding else [node])
        else:
            # Not at once, since the press may be the start of moving the whole selection.
            remaining = [name for name in view.selection if name != node] if adding else [node]
            on_click = lambda: view.select(remaining)  # noqa: E731
        # Selecting applies what was typed in the inspector, which may have renamed the node.
        if node in state.scene.centres:
            self._on_click, self._on_drag = on_click, lambda: MoveGesture(state, node, point)

    def _press_group(self, group: str, point: Point, *, adding: bool) -> None:
        state, view = self._state, self._state.workspace.view
        members = GroupTree(state.workspace.model.groups).members(group)
        if view.what_if and not adding:
            self._on_click = lambda: view.toggle_together(members)
        elif adding:
            inside = {*members} if {*members} <= {*view.selection} else set()
            view.select(name for name in (*view.selection, *members) if name not in inside)
        elif group not in state.selected_groups:
            view.select_group(group)
        else:
            self._on_click = lambda: view.select_group(group)
        if group in state.selected_groups:
            self._on_drag = lambda: MoveGesture(state, state.scene.members(group)[0], point)

    def _hover_over(self, hit: Hit) -> None:
        if hit != self.hover:
            self.hover = hit
            self._state.changed.emit()

    def _scroll(self) -> None:
        if self._state.gesture is None or self.position is None:
            self._scroller.stop()
            return
        size = self._state.camera.size
        by = QPointF(_push(self.position.x(), size.width()), _push(self.position.y(), size.height()))
        if not by.isNull():
            self._state.camera.pan(by)
            self.move(self.position, self._modifiers)


def _push(at: float, length: float) -> float:
    """How far to pan for a pointer at this place along one side: the further out, the faster."""
    beyond = max(0.0, _BORDER_PIXELS - at) - max(0.0, at - length + _BORDER_PIXELS)
    return float(round(max(-_MOST_SCROLL_PIXELS, min(_MOST_SCROLL_PIXELS, beyond / 2))))
