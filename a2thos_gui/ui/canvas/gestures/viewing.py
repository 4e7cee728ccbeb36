"""The gestures that leave the document alone: panning and the rubber band."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from a2thos_gui.model.graph import Point
from a2thos_gui.scene.geometry import span
from a2thos_gui.ui.canvas.gestures.base import Gesture
from a2thos_gui.ui.canvas.state import CanvasState
from a2thos_gui.ui.printing.painting import qt_rect
from a2thos_gui.ui.theme import colours


class PanGesture(Gesture):
    cursor = Qt.CursorShape.ClosedHandCursor
    scrolls = False

    def __init__(self, state: CanvasState, position: QPointF) -> None:
        super().__init__(state.camera)
        self._last = position

    def move(self, position: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        self.camera.pan(position - self._last)
        self._last = position

    def finish(self) -> None:
        """The view has moved already."""


class RubberBandGesture(Gesture):
    def __init__(self, state: CanvasState, start: Point, kept: Sequence[str]) -> None:
        super().__init__(state.camera)
        self._state = state
        self._start = start
        self._kept = kept
        self._box = span([start])
        self._caught: list[str] = []

    def move(self, position: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        self._box = span([self._start, self.camera.to_scene(position)])
        self._caught = self._state.scene.nodes_in(self._box)

    def finish(self) -> None:
        self._state.workspace.view.select([*self._kept, *self._caught])

    def paint(self, painter: QPainter) -> None:
        accent, rects = QColor(colours().accent), self._state.scene.rects
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setPen(QPen(accent, 0))
        accent.setAlphaF(0.12)
        painter.setBrush(accent)
        painter.drawRects([qt_rect(self._box)])
        painter.drawRects([qt_rect(rects[node_id].grown(3, 3)) for node_id in self._caught])
