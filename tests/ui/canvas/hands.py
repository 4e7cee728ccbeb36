"""A user's mouse and keyboard on the canvas."""

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QMouseEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from a2thos_gui.reporting.pictures.drawing import scene_picture
from a2thos_gui.scene.shapes import Label
from a2thos_gui.ui.canvas.painting.graph import edge_path
from a2thos_gui.ui.panels.palette import NodePalette
from tests.ui.driving import load, press, settle

LEFT, MIDDLE = Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton
PLAIN, SHIFT = Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ShiftModifier
CTRL, ALT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.AltModifier


class Hands:
    """Wherever a place is asked for, a node's id means its centre."""

    def __init__(self, window):
        self.window, self.canvas, self.workspace = window, window.canvas, window.workspace
        self.state, self.view = window.canvas.state, window.workspace.view
        self.undo_stack = window.workspace.document.undo_stack
        self.notices = []
        self.workspace.notice.connect(self.notices.append)

    def card_of(self, node_id):
        return self.state.cards.card(node_id)

    def port_of(self, node_id, *, lower=True):
        return self.state.camera.to_view(self.state.scene.port(node_id, lower=lower)).toPoint()

    def header_of(self, group):
        """A spot of a group's header or box that is clear of edges and of its sign."""
        header = self.state.scene.frames[group].header
        return self.state.camera.to_view((header.left + 50, header.top + 12)).toPoint()

    def members(self, group):
        return set(self.state.scene.members(group))

    def change(self, node_id, **fields):
        self.workspace.try_edit("Change", lambda model: model.with_nodes([model.nodes[node_id].replace(**fields)]))

    def texts(self):
        """What an export of the drawing would say."""
        shapes = scene_picture("", self.state.scene, self.state.cards).shapes
        return {shape.text for shape in shapes if isinstance(shape, Label)}

    @property
    def nodes(self):
        return self.workspace.model.nodes

    @property
    def centres(self):
        return dict(self.state.scene.centres)

    @property
    def steps(self):
        return [self.undo_stack.text(index) for index in range(self.undo_stack.index())]

    def open(self, model):
        load(self.window, model)
        self.canvas.setFocus()
        return self

    def settle(self):
        settle(self.window)

    def at(self, place):
        return self.canvas.point_of(place) if isinstance(place, str) else place

    def on_edge(self, edge, share=0.5):
        point = edge_path(self.state.scene.edges[edge]).pointAtPercent(share)
        return self.state.camera.to_view(point.toTuple()).toPoint()

    def click(self, place, modifiers=PLAIN):
        QTest.mouseClick(self.canvas, LEFT, modifiers, self.at(place))

    def double_click(self, place):
        self.click(place)
        QTest.mouseDClick(self.canvas, LEFT, PLAIN, self.at(place))

    def select(self, *node_ids):
        for index, node_id in enumerate(node_ids):
            self.click(node_id, SHIFT if index else PLAIN)

    def move(self, place, buttons=Qt.MouseButton.NoButton, modifiers=PLAIN, widget=None):
        widget = widget or self.canvas
        screen = QPointF(self.canvas.mapToGlobal(self.at(place)))
        kind, button = QMouseEvent.Type.MouseMove, Qt.MouseButton.NoButton
        QApplication.sendEvent(
            widget, QMouseEvent(kind, widget.mapFromGlobal(screen), screen, button, buttons, modifiers)
        )

    def drag(self, start, end, *, button=LEFT, modifiers=PLAIN, midway=None, widget=None):
        """`midway` is called with the button still down. `widget` is the one pressed, if not the canvas."""
        start, end, widget = self.at(start), self.at(end), widget or self.canvas
        QTest.mousePress(widget, button, modifiers, widget.mapFromGlobal(self.canvas.mapToGlobal(start)))
        for step in (1, 2, 3):
            self.move(start + (end - start) * step / 3, button, modifiers, widget)
        self.canvas.repaint()
        if midway is not None:
            midway()
        QTest.mouseRelease(widget, button, modifiers, widget.mapFromGlobal(self.canvas.mapToGlobal(end)))

    def tile(self, kind):
        return self.window.findChild(NodePalette).tiles[kind]

    def drop(self, kind, place, midway=None):
        """Drag a node from the palette."""
        tile = self.tile(kind)
        self.drag(self.canvas.mapFromGlobal(tile.mapToGlobal(tile.rect().center())), place, widget=tile, midway=midway)

    def connect(self, dependant, dependency, midway=None):
        self.drag(self.port_of(dependant), dependency, midway=midway)

    def wheel(self, place, notches, modifiers=PLAIN):
        here, screen = QPointF(self.at(place)), QPointF(self.canvas.mapToGlobal(self.at(place)))
        rest = Qt.MouseButton.NoButton, modifiers, Qt.ScrollPhase.NoScrollPhase, False
        QApplication.sendEvent(self.canvas, QWheelEvent(here, screen, QPoint(), QPoint(0, 120 * notches), *rest))

    def menu(self, place):
        """Open the context menu, and give it with its actions by their texts."""
        here = self.at(place)
        event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, here, self.canvas.mapToGlobal(here))
        QApplication.sendEvent(self.canvas, event)
        menu = QApplication.activePopupWidget()
        return menu, {action.text().replace("&", ""): action for action in menu.actions() if action.text()}

    def keys(self, *sequences):
        for sequence in sequences:
            press(sequence)

    def type(self, text, *then):
        QTest.keyClicks(QApplication.focusWidget(), text)
        self.keys(*then)

    def picture(self):
        QApplication.processEvents()
        return self.canvas.grab().toImage()
