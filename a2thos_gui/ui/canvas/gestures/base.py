"""What every gesture has in common."""

from abc import ABC, abstractmethod
from typing import NamedTuple

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from a2thos_gui.model.edits.structure import Edge
from a2thos_gui.model.graph import Point
from a2thos_gui.scene.scene import Scene
from a2thos_gui.ui.canvas.painting.emphasis import Emphasis
from a2thos_gui.ui.widgets.camera import Camera

REACH_PIXELS = 7
"""How near the pointer must come to a port, an edge or a guide."""


class DragLayers(NamedTuple):
    """The scene split for a drag, so that each part is painted once and then only copied."""

    still: Scene
    moving: Scene
    stretched: list[Edge]
    """The edges from one part to the other."""


class Gesture(ABC):
    cursor = Qt.CursorShape.ArrowCursor
    scrolls = True
    """Whether the view follows the pointer when it nears the border."""

    def __init__(self, camera: Camera) -> None:
        self.camera = camera
        self.emphasis: Emphasis | None = None
        self.layers: DragLayers | None = None
        self.shift: Point = (0.0, 0.0)
        """Of the dragged nodes."""

    @property
    def reach(self) -> float:
        return REACH_PIXELS / self.camera.zoom

    @abstractmethod
    def move(self, position: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        """The pointer is at this place in the widget."""

    @abstractmethod
    def finish(self) -> None: ...

    def paint(self, painter: QPainter) -> None:  # noqa: B027
        """Paint over the scene, in the drawing's coordinates."""
