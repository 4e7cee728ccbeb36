"""Widgets that zoom and pan."""

from PySide6.QtCore import QEvent, QPointF, QSize, QSizeF, Qt
from PySide6.QtGui import (
    QColor,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QPaintEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from a2thos_gui.model.graph import Point
from a2thos_gui.scene.geometry import Rect
from a2thos_gui.ui.printing.painting import qt_rect
from a2thos_gui.ui.theme import colours
from a2thos_gui.ui.widgets.camera import Camera
from a2thos_gui.ui.widgets.text import tooltip

ZOOM_STEP = 1.25
_LARGEST_FIT = 1.3
_LEAST_ZOOM = 0.25
"""A picture that needs less to fit may go that far."""
_STEP = 60
_NOTCH, _ZOOM_A_NOTCH = 120, 1.2
_ALWAYS_IN_VIEW = 40
DIRECTIONS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}
_HELP = "Ctrl+wheel, + and − zoom; dragging and the arrow keys move; 0 fits. A double-click zooms in or fits."


class ZoomWidget(QWidget):
    """What the canvas and the diagrams answer alike: the wheel, the touchpad and the request for a tooltip."""

    def __init__(self, name: str, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def zoom_by(self, factor: float, about: QPointF | None = None) -> None:
        """Whatever is at `about`, by default the middle, stays there."""
        raise NotImplementedError

    def pan(self, by: QPointF) -> None:
        raise NotImplementedError

    def tooltip_at(self, position: QPointF) -> str:
        raise NotImplementedError

    def event(self, event: QEvent) -> bool:
        if event.type() is QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), tooltip(self.tooltip_at(QPointF(event.pos()))), self)
        elif isinstance(event, QNativeGestureEvent) and event.gestureType() is Qt.NativeGestureType.ZoomNativeGesture:
            self.zoom_by(1 + event.value(), event.position())
        else:
            return super().event(event)
        return True

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Ctrl zooms, Shift pans sideways, and the wheel alone pans."""
        notches, pixels = QPointF(event.angleDelta()) / _NOTCH, QPointF(event.pixelDelta())
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom_by(_ZOOM_A_NOTCH ** notches.y(), event.position())
        else:
            by = notches * _STEP if pixels.isNull() else pixels
            sideways = event.modifiers() & Qt.KeyboardModifier.ShiftModifier and not by.x()
            self.pan(QPointF(by.y(), 0) if sideways else by)


class ZoomView(ZoomWidget):
    """A picture that is fitted to its widget until the user zooms or pans it."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.setMinimumSize(200, 100)
        self.message = ""
        """Shown while there is no picture."""
        self._camera = Camera(self, largest_fit=_LARGEST_FIT)
        self._camera.changed.connect(self.update)
        self._dragged_from = QPointF()
        self.fit()

    @property
    def bounds(self) -> Rect | None:
        """The picture's bounds, or None while there is no picture."""
        raise NotImplementedError

    @property
    def outdated(self) -> bool:
        """Whether the picture waits for a newer one, and so is dimmed."""
        raise NotImplementedError

    def paint_picture(self, painter: QPainter, seen: Rect) -> None:
        raise NotImplementedError

    def text_at(self, point: Point) -> str | None:
        """The tooltip for a point of the picture."""
        raise NotImplementedError

    @property
    def camera(self) -> Camera:
        """Brought up to date with the size of the widget and, while it is fitted, of the picture."""
        camera = self._camera
        if camera.size != QSizeF(self.size()):
            camera.resize(QSizeF(self.size()))
        if camera.fitted is not None and (bounds := self.bounds) is not None and camera.fitted != bounds:
            camera.fit(bounds)
        return camera

    def tooltip_at(self, position: QPointF) -> str:
        return "" if self.bounds is None else self.text_at(self.camera.to_scene(position)) or _HELP

    def fit(self) -> None:
        # Any rectangle will do, since `camera` replaces it with the picture's own.
        self._camera.fit(Rect(0, 0, 1, 1))

    def zoom_by(self, factor: float, about: QPointF | None = None) -> None:
        if (bounds := self.bounds) is not None:
            self.camera.zoom_by(factor, about, least=min(_LEAST_ZOOM, self.camera.zoom_to_fit(bounds)))

    def pan(self, by: QPointF) -> None:
        """Never so far that the picture is lost."""
        if (bounds := self.bounds) is not None:
            shown = self.camera.transform.mapRect(qt_rect(bounds))
            x = min(max(by.x(), _ALWAYS_IN_VIEW - shown.right()), self.width() - _ALWAYS_IN_VIEW - shown.left())
            y = min(max(by.y(), _ALWAYS_IN_VIEW - shown.bottom()), self.height() - _ALWAYS_IN_VIEW - shown.top())
            self.camera.pan(QPointF(x, y))

    def sizeHint(self) -> QSize:
        return QSize(420, 320)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours().surface))
            if self.bounds is None:
                painter.setPen(QColor(colours().muted))
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.message)
            else:
                painter.save()
                painter.setOpacity(0.4 if self.outdated or not self.isEnabled() else 1.0)
                painter.setTransform(self.camera.transform, True)
                self.paint_picture(painter, self.camera.visible)
                painter.restore()
            painter.setPen(QColor(colours().accent) if self.hasFocus() else self.palette().mid().color())
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._dragged_from = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.pan(event.position() - self._dragged_from)
        self._dragged_from = event.position()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._dragged_from = event.position()
        if self.camera.zoom < 0.99:
            self.zoom_by(1 / self.camera.zoom, event.position())
        else:
            self.fit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        keys = Qt.Key
        if event.key() in DIRECTIONS:
            self.pan(QPointF(*DIRECTIONS[event.key()]) * -_STEP)
        elif event.key() in (keys.Key_Plus, keys.Key_Equal, keys.Key_Minus):
            self.zoom_by(1 / ZOOM_STEP if event.key() == keys.Key_Minus else ZOOM_STEP)
        elif event.key() == keys.Key_0:
            self.fit()
        else:
            super().keyPressEvent(event)
