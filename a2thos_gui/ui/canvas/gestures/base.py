"""What every gesture has in common."""

from abc import ABC, abstractmethod
from typing import NamedTuple

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from a2thos_gui.model.edits.structure import Edge
from a2thos_gui.model.graph import Point
from a2thos_gui.ui.canvas.painting.emphasis import Emphasis
from a2thos_gui.ui.canvas.scene import Scene
from a2thos_gui.ui.canvas.stage import Stage

REACH_PIXELS = 7
"""How near the pointer must come to a port, an edge or a guide."""


class Carried(NamedTuple):
    """The scene, split for a drag."""

    still: Scene
    moving: Scene
    stretched: list[Edge]
    """The edges from one part to the other."""


class Gesture(ABC):
    cursor = Qt.CursorShape.ArrowCursor
    scrolls = True
    """Whether the view follows the pointer when it nears the rim."""

    def __init__(self, stage: Stage) -> None:
        self.stage = stage
        self.emphasis: Emphasis | None = None
        self.carried: Carried | None = None
        self.shift: Point = (0.0, 0.0)
        """Of the carried nodes."""

    @property
    def reach(self) -> float:
        return REACH_PIXELS / self.stage.camera.zoom

    @abstractmethod
    def move(self, position: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        """The pointer is at this place in the widget."""

    @abstractmethod
    def finish(self) -> None: ...

    def paint(self, painter: QPainter) -> None:  # noqa: B027
        """Paint over the scene, in the drawing's coordinates."""
