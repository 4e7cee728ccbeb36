"""A picture that can be zoomed, panned and pointed at."""

import math
from collections.abc import Collection
from typing import NamedTuple

from PySide6.QtCore import QEvent, QPoint, QRect, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QHelpEvent,
    QImage,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QTransform,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QGraphicsScene, QGraphicsView, QToolTip

from a2thos_gui.report.pictures.shapes import Box, Label, Picture, extent
from a2thos_gui.ui.printing.painting import paint_shapes
from a2thos_gui.ui.printing.picture_files import image_of, largest_scale
from a2thos_gui.ui.theme import colours
from a2thos_gui.ui.widgets.text import tooltip

ZOOM_STEP = 1.25
_MOST_ZOOM = 4
_LEAST_ZOOM_FOR_TEXT = 0.25
_MOST_SHAPES_PAINTED = 600
_OVERVIEW_SCALE, _OVERVIEW_PIXELS = 0.6, 12_000_000


class Prepared(NamedTuple):
    picture: Picture
    extents: list[tuple[float, float, float, float]]
    overview: QImage | None
    """Stands in for a large picture while so much of it is in view that painting the shapes would be slow."""


def prepare(picture: Picture) -> Prepared:
    """The slow part of showing a picture, for a worker thread."""
    scale = min(_OVERVIEW_SCALE, largest_scale(picture, _OVERVIEW_PIXELS))
    overview = image_of(picture, scale) if len(picture.shapes) > _MOST_SHAPES_PAINTED else None
    return Prepared(picture, [extent(shape) for shape in picture.shapes], overview)


class PictureView(QGraphicsView):
    """The scene holds no items: it only gives the view something to scroll over."""

    clicked = Signal(str)
    """With the id of a node."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setScene(QGraphicsScene(self))
        self.setDragMode(QGraphicsView.DragMode.ScrollHandDrag)
        self.setTransformationAnchor(QGraphicsView.ViewportAnchor.NoAnchor)
        self._shown: Prepared | None = None
        self._marked: Collection[str] = ()
        self._pressed_at = QPoint()
        self.message = ""

    @property
    def picture(self) -> Picture | None:
        return None if self._shown is None else self._shown.picture

    @property
    def zoom(self) -> float:
        return self.transform().m11()

    def show_picture(self, prepared: Prepared | None, message: str = "") -> None:
        self._shown, self.message = prepared, message
        self.setSceneRect(0, 0, *((prepared.picture.width, prepared.picture.height) if prepared else (1, 1)))
        self.viewport().update()

    def mark(self, node_ids: Collection[str]) -> None:
        """Tint these nodes wherever they are drawn."""
        self._marked = frozenset(node_ids)
        self.viewport().update()

    def fitting_zoom(self) -> float:
        room, whole = self.maximumViewportSize(), self.sceneRect()
        return max(1e-4, min(1.0, (room.width() - 4) / whole.width(), (room.height() - 4) / whole.height()))

    def fit(self) -> None:
        self.set_zoom(self.fitting_zoom())

    def zoom_by(self, factor: float, about: QPoint | None = None) -> None:
        """Whatever is at `about`, by default the middle, stays there."""
        about = about or self.viewport().rect().center()
        held = self.mapToScene(about)
        self.set_zoom(self.zoom * factor)
        shift = self.mapFromScene(held) - about
        for bar, distance in ((self.horizontalScrollBar(), shift.x()), (self.verticalScrollBar(), shift.y())):
            bar.setValue(bar.value() + distance)

    def set_zoom(self, zoom: float) -> None:
        zoom = min(max(zoom, min(self.fitting_zoom(), _LEAST_ZOOM_FOR_TEXT)), _MOST_ZOOM)
        self.setTransform(QTransform.fromScale(zoom, zoom))

    def node_at(self, place: QPoint) -> str | None:
        point = self.mapToScene(place)
        x, y = point.x(), point.y()
        for (left, top, width, height), node_id in self.picture.spots if self.picture else ():
            if left <= x <= left + width and top <= y <= top + height:
                return node_id
        return None

    def drawBackground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        painter.fillRect(rect, QColor(colours().surface))
        if self._shown is None:
            painter.resetTransform()
            painter.setPen(QColor(colours().muted))
            painter.drawText(
                self.viewport().rect(), Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.message
            )
            return
        picture, extents, overview = self._shown
        if overview is not None and self.zoom * picture.width <= overview.width():
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.drawImage(self.sceneRect(), overview)
        else:
            x0, y0, x1, y1 = rect.left(), rect.top(), rect.right(), rect.bottom()
            legible = self.zoom >= _LEAST_ZOOM_FOR_TEXT
            seen = (
                shape
                for shape, (left, top, right, bottom) in zip(picture.shapes, extents, strict=True)
                if left <= x1 and x0 <= right and top <= y1 and y0 <= bottom
            )
            paint_shapes(painter, (shape for shape in seen if legible or not isinstance(shape, Label)))
        tint = QColor(colours().accent)
        tint.setAlpha(60)
        for place, node_id in picture.spots:
            if node_id in self._marked:
                paint_shapes(painter, [Box(place, tint.name(QColor.NameFormat.HexArgb), None, 5)])

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom_by(math.pow(ZOOM_STEP, event.angleDelta().y() / 120), event.position().toPoint())
        else:
            super().wheelEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.text() in ("+", "=", "-"):
            self.zoom_by(1 / ZOOM_STEP if event.text() == "-" else ZOOM_STEP)
        elif event.text() == "0":
            self.fit()
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = event.position().toPoint()
        super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        place = event.position().toPoint()
        dragged = (place - self._pressed_at).manhattanLength() >= QApplication.startDragDistance()
        if event.button() is Qt.MouseButton.LeftButton and not dragged and (node_id := self.node_at(place)):
            self.clicked.emit(node_id)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), tooltip(self.node_at(event.pos()) or ""), self)
            return True
        if isinstance(event, QNativeGestureEvent) and event.gestureType() is Qt.NativeGestureType.ZoomNativeGesture:
            self.zoom_by(1 + event.value(), event.position().toPoint())
            return True
        return super().viewportEvent(event)
