"""Zoom and pan, for the canvas and for every diagram."""

from PySide6.QtCore import QObject, QPointF, QSizeF, Signal
from PySide6.QtGui import QTransform

from a2thos_gui.model.graph import Point
from a2thos_gui.scene.geometry import Rect

_LEAST_ZOOM, _MOST_ZOOM = 1e-5, 4.0


class Camera(QObject):
    """Which part of a drawing is in view, and how large: widget position = drawing position × zoom + origin."""

    changed = Signal()

    def __init__(self, parent: QObject, margin: int = 0, largest_fit: float = 1) -> None:
        """A fitted drawing keeps `margin` clear all round it."""
        super().__init__(parent)
        self._margin = margin
        self._largest_fit = largest_fit
        self.zoom = 1.0
        self.origin = QPointF()
        """Where the drawing's (0, 0) is in the widget."""
        self.size = QSizeF(640, 480)
        self.covered = 0, 0
        """The heights of what floats over the top and the bottom of the widget."""
        self.fitted: Rect | None = None
        """What was last fitted into view, until the user zooms or pans."""

    def to_scene(self, position: QPointF) -> Point:
        return (position.x() - self.origin.x()) / self.zoom, (position.y() - self.origin.y()) / self.zoom

    def to_view(self, point: Point) -> QPointF:
        return QPointF(*point) * self.zoom + self.origin

    @property
    def transform(self) -> QTransform:
        """From the drawing to the widget."""
        return QTransform(self.zoom, 0, 0, self.zoom, self.origin.x(), self.origin.y())

    @property
    def visible(self) -> Rect:
        return Rect(*self.to_scene(QPointF()), *self.to_scene(QPointF(self.size.width(), self.size.height())))

    def resize(self, size: QSizeF, covered: tuple[int, int] = (0, 0)) -> None:
        """A fitted drawing stays fitted until the user works on it."""
        resized, self.size, self.covered = size != self.size, size, covered
        if self.fitted is not None:
            self.fit(self.fitted)
        elif resized:
            self.changed.emit()

    def shows_whole(self, box: Rect) -> bool:
        """Whether the box is in view, and clear of what floats over the widget."""
        (above, below), seen = self.covered, self.visible
        return seen._replace(top=seen.top + above / self.zoom, bottom=seen.bottom - below / self.zoom).holds(box)

    def hold_still(self) -> None:
        self.fitted = None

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

    def zoom_to_fit(self, box: Rect) -> float:
        room = self._room
        return max(min(room.width / box.width, room.height / box.height, self._largest_fit), _LEAST_ZOOM)

    def fit(self, box: Rect) -> None:
        zoom = self.zoom_to_fit(box)
        self._move(zoom, QPointF(*self._room.centre) - QPointF(*box.centre) * zoom)
        self.fitted = box

    def bring_into_view(self, box: Rect) -> None:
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
    def _room(self) -> Rect:
        margin, (above, below) = self._margin, self.covered
        top = above + margin
        right, bottom = self.size.width() - margin, self.size.height() - below - margin
        return Rect(margin, top, max(right, 2 * margin), max(bottom, top + margin))

    def _move(self, zoom: float, origin: QPointF) -> None:
        self.zoom, self.origin, self.fitted = zoom, origin, None
        self.changed.emit()
