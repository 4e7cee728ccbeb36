"""Which part of the drawing is in view, and how large."""

from PySide6.QtCore import QObject, QPointF, QSizeF, Signal

from a2thos_gui.model.graph import Point
from a2thos_gui.scene.geometry import Box

_LEAST_ZOOM, _MOST_ZOOM = 1e-5, 4.0
_MARGIN = 14
_MARGIN_BELOW = 40
"""Leaves the legend clear."""


class Camera(QObject):
    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.zoom = 1.0
        self.origin = QPointF()
        """Where the drawing's (0, 0) is in the widget."""
        self.size = QSizeF(640, 480)
        self.covered_above = 0
        """The height of what floats over the top of the widget."""
        self._fitted: Box | None = None

    def to_scene(self, position: QPointF) -> Point:
        return (position.x() - self.origin.x()) / self.zoom, (position.y() - self.origin.y()) / self.zoom

    def to_view(self, point: Point) -> QPointF:
        return QPointF(*point) * self.zoom + self.origin

    @property
    def visible(self) -> Box:
        return Box(*self.to_scene(QPointF()), *self.to_scene(QPointF(self.size.width(), self.size.height())))

    def resize(self, size: QSizeF, covered_above: int) -> None:
        """A fitted drawing stays fitted until the user works on it."""
        self.size, self.covered_above = size, covered_above
        if self._fitted is not None:
            self.fit(self._fitted)
        self.changed.emit()

    def hold_still(self) -> None:
        self._fitted = None

    def pan(self, by: QPointF) -> None:
        self._move(self.zoom, self.origin + by)

    def zoom_by(self, factor: float, about: QPointF | None, least: float) -> None:
        """What is under `about`, or else in the middle, stays there."""
        about = self._middle if about is None else about
        zoom = min(max(self.zoom * factor, min(least, self.zoom)), _MOST_ZOOM)
        self._move(zoom, about - (about - self.origin) * (zoom / self.zoom))

    def centre_on(self, point: Point, zoom: float | None = None) -> None:
        zoom = zoom or self.zoom
        self._move(zoom, self._middle - QPointF(*point) * zoom)

    def zoom_to_fit(self, box: Box) -> float:
        room = self._room
        return max(min(room.width / box.width, room.height / box.height, 1.0), _LEAST_ZOOM)

    def fit(self, box: Box) -> None:
        zoom = self.zoom_to_fit(box)
        self._move(zoom, QPointF(*self._room.centre) - QPointF(*box.centre) * zoom)
        self._fitted = box

    def bring_into_view(self, box: Box) -> None:
        """Pan as little as will show the box."""
        room, low, high = self._room, self.to_view((box.left, box.top)), self.to_view((box.right, box.bottom))
        across = max(room.left - low.x(), min(0.0, room.right - high.x()))
        down = max(room.top - low.y(), min(0.0, room.bottom - high.y()))
        if abs(across) >= 1 or abs(down) >= 1:
            self.pan(QPointF(across, down))

    @property
    def _middle(self) -> QPointF:
        return QPointF(self.size.width() / 2, self.size.height() / 2)

    @property
    def _room(self) -> Box:
        top = self.covered_above + _MARGIN
        right, bottom = self.size.width() - _MARGIN, self.size.height() - _MARGIN_BELOW
        return Box(_MARGIN, top, max(right, 2 * _MARGIN), max(bottom, top + _MARGIN))

    def _move(self, zoom: float, origin: QPointF) -> None:
        self.zoom, self.origin, self._fitted = zoom, origin, None
        self.changed.emit()
