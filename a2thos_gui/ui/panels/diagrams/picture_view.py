"""A picture that can be zoomed, panned and pointed at."""

from collections.abc import Collection
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QImage, QMouseEvent, QPainter
from PySide6.QtWidgets import QApplication

from a2thos_gui.model.graph import Point
from a2thos_gui.reporting.pictures.boxes import TOP
from a2thos_gui.reporting.pictures.picture import Picture
from a2thos_gui.scene.geometry import Rect, span
from a2thos_gui.scene.shapes import Label, RectShape, extent
from a2thos_gui.ui.printing.painting import paint_shapes, qt_rect
from a2thos_gui.ui.printing.picture_files import largest_scale, to_image
from a2thos_gui.ui.theme import colours, tint
from a2thos_gui.ui.widgets.zoom_view import ZoomView

_HEADING = TOP - 12
"""The height of the picture's heading, which says no more than the tab does and so is left out of the fit."""
_LEAST_ZOOM_FOR_TEXT = 0.18
_MOST_SHAPES_PAINTED = 600
_OVERVIEW_SCALE, _OVERVIEW_PIXELS = 0.6, 12_000_000


class Prepared(NamedTuple):
    picture: Picture
    extents: list[Rect]
    overview: QImage | None
    """Stands in for a large picture while so much of it is in view that painting the shapes would be slow."""


def prepare(picture: Picture) -> Prepared:
    """The slow part of showing a picture, for a worker thread."""
    scale = min(_OVERVIEW_SCALE, largest_scale(picture.width, picture.height, _OVERVIEW_PIXELS))
    overview = to_image(picture, scale) if len(picture.shapes) > _MOST_SHAPES_PAINTED else None
    return Prepared(picture, [extent(shape) for shape in picture.shapes], overview)


class PictureView(ZoomView):
    clicked = Signal(str)
    """With the id of a node."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._shown: Prepared | None = None
        self._outdated = False
        self._marked: Collection[str] = ()
        self._pressed_at = QPointF()

    @property
    def picture(self) -> Picture | None:
        return None if self._shown is None else self._shown.picture

    @property
    def bounds(self) -> Rect | None:
        picture = self.picture
        return None if picture is None else Rect(0, _HEADING, picture.width, picture.height)

    @property
    def outdated(self) -> bool:
        return self._outdated

    def show_picture(self, prepared: Prepared | None, message: str = "") -> None:
        self._shown, self.message = prepared, message
        self.set_outdated(False)

    def set_outdated(self, outdated: bool) -> None:
        self._outdated = outdated
        self.update()

    def mark(self, node_ids: Collection[str]) -> None:
        """Tint these nodes wherever they are drawn."""
        self._marked = frozenset(node_ids)
        self.update()

    def text_at(self, point: Point) -> str | None:
        place = span([point])
        return (
            next((it.node_id for it in self.picture.hotspots if it.rect.holds(place)), None) if self.picture else None
        )

    def paint_picture(self, painter: QPainter, seen: Rect) -> None:
        if self._shown is None or (bounds := self.bounds) is None:
            return
        picture, extents, overview = self._shown
        painter.setClipRect(qt_rect(bounds))
        if overview is not None and self.camera.zoom * picture.width <= overview.width():
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.drawImage(QRectF(0, 0, picture.width, picture.height), overview)
        else:
            x0, y0, x1, y1 = seen
            legible = self.camera.zoom >= _LEAST_ZOOM_FOR_TEXT
            shapes = (
                shape
                for shape, (left, top, right, bottom) in zip(picture.shapes, extents, strict=True)
                if left <= x1 and x0 <= right and top <= y1 and y0 <= bottom
            )
            paint_shapes(painter, (shape for shape in shapes if legible or not isinstance(shape, Label)))
        wash = tint(colours().accent, 60).name(QColor.NameFormat.HexArgb)
        for place, node_id in picture.hotspots:
            if node_id in self._marked:
                paint_shapes(painter, [RectShape(place, wash, None, 5)])

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = event.position()
        super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        dragged = (event.position() - self._pressed_at).manhattanLength() >= QApplication.startDragDistance()
        node_id = self.text_at(self.camera.to_scene(event.position()))
        if event.button() is Qt.MouseButton.LeftButton and not dragged and node_id is not None:
            self.clicked.emit(node_id)
