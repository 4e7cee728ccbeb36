"""A picture that is fitted to its widget until the user zooms or pans it, with the canvas's gestures."""

from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import (
    QColor,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QPaintEvent,
    QTransform,
    QWheelEvent,
)
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from a2thos_gui.ui.theme import colours
from a2thos_gui.ui.widgets.text import tooltip

ZOOM_STEP = 1.25
_LARGEST_FIT = 1.3
_ZOOMS = 0.25, 4.0
"""A picture that needs less to fit may go that far."""
_STEP = 60
_NOTCH = 120
_ALWAYS_IN_VIEW = 40
_DIRECTIONS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (1, 0),
    Qt.Key.Key_Right: (-1, 0),
    Qt.Key.Key_Up: (0, 1),
    Qt.Key.Key_Down: (0, -1),
}
_HELP = "Ctrl+wheel, + and − zoom; dragging and the arrow keys move; 0 fits. A double-click zooms in or fits."


class ZoomView(QWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(200, 100)
        self.message = ""
        """Shown while there is no picture."""
        self._view: QTransform | None = None
        """None while the picture is fitted to the widget."""
        self._dragged_from = QPointF()

    @property
    def bounds(self) -> QRectF | None:
        """Of the picture, if there is one."""
        raise NotImplementedError

    @property
    def outdated(self) -> bool:
        """Whether the picture waits for a newer one, and so is dimmed."""
        raise NotImplementedError

    def paint_picture(self, painter: QPainter, seen: QRectF) -> None:
        raise NotImplementedError

    def text_at(self, point: QPointF) -> str | None:
        """The tooltip for a point of the picture."""
        raise NotImplementedError

    @property
    def zoom(self) -> float:
        return self.view().m11()

    def view(self) -> QTransform:
        """From the picture to the widget."""
        if self._view is not None or (bounds := self.bounds) is None:
            return self._view or QTransform()
        scale = self.zoom_to_fit(bounds)
        shift = QRectF(self.rect()).center() - bounds.center() * scale
        return QTransform(scale, 0, 0, scale, shift.x(), shift.y())

    def to_picture(self, place: QPointF) -> QPointF:
        return QPointF(self.view().inverted()[0].map(place))

    def zoom_to_fit(self, bounds: QRectF) -> float:
        return min(self.width() / bounds.width(), self.height() / bounds.height(), _LARGEST_FIT)

    def fit(self) -> None:
        self._view = None
        self.update()

    def zoom_by(self, factor: float, about: QPointF | None = None) -> None:
        """Whatever is at `about`, by default the middle, stays there."""
        if (bounds := self.bounds) is not None:
            least = min(_ZOOMS[0], self.zoom_to_fit(bounds))
            factor = min(max(self.zoom * factor, least), _ZOOMS[1]) / self.zoom
            self._move(factor, (QRectF(self.rect()).center() if about is None else about) * (1 - factor))

    def pan(self, by: QPointF) -> None:
        """Never so far that the picture is lost."""
        if (bounds := self.bounds) is not None:
            shown = self.view().mapRect(bounds)
            x = min(max(by.x(), _ALWAYS_IN_VIEW - shown.right()), self.width() - _ALWAYS_IN_VIEW - shown.left())
            y = min(max(by.y(), _ALWAYS_IN_VIEW - shown.bottom()), self.height() - _ALWAYS_IN_VIEW - shown.top())
            self._move(1, QPointF(x, y))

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
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setOpacity(0.4 if self.outdated or not self.isEnabled() else 1.0)
                painter.setTransform(self.view(), True)
                self.paint_picture(painter, self.view().inverted()[0].mapRect(QRectF(self.rect())))
                painter.restore()
            painter.setPen(QColor(colours().accent) if self.hasFocus() else self.palette().mid().color())
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))

    def event(self, event: QEvent) -> bool:
        if event.type() is QEvent.Type.ToolTip and isinstance(event, QHelpEvent) and self.bounds is not None:
            text = self.text_at(self.to_picture(QPointF(event.pos())))
            QToolTip.showText(event.globalPos(), tooltip(text or _HELP), self)
        elif isinstance(event, QNativeGestureEvent) and event.gestureType() is Qt.NativeGestureType.ZoomNativeGesture:
            self.zoom_by(1 + event.value(), event.position())
        else:
            return super().event(event)
        return True

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom_by(ZOOM_STEP ** (event.angleDelta().y() / _NOTCH), event.position())
        else:
            self.pan(scrolled_by(event))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._dragged_from = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.pan(event.position() - self._dragged_from)
        self._dragged_from = event.position()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._dragged_from = event.position()
        if self.zoom < 0.99:
            self.zoom_by(1 / self.zoom, event.position())
        else:
            self.fit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        keys = Qt.Key
        if event.key() in _DIRECTIONS:
            self.pan(QPointF(*_DIRECTIONS[event.key()]) * _STEP)
        elif event.key() in (keys.Key_Plus, keys.Key_Equal, keys.Key_Minus):
            self.zoom_by(1 / ZOOM_STEP if event.key() == keys.Key_Minus else ZOOM_STEP)
        elif event.key() == keys.Key_0:
            self.fit()
        else:
            super().keyPressEvent(event)

    def _move(self, factor: float, shift: QPointF) -> None:
        self._view = self.view() * QTransform(factor, 0, 0, factor, shift.x(), shift.y())
        self.update()


def scrolled_by(event: QWheelEvent) -> QPointF:
    """How far a turn of the wheel or a stroke of the touchpad moves a picture; with Shift, sideways."""
    by = QPointF(event.angleDelta()) / _NOTCH * _STEP if event.pixelDelta().isNull() else QPointF(event.pixelDelta())
    sideways = event.modifiers() & Qt.KeyboardModifier.ShiftModifier and not by.x()
    return QPointF(by.y(), 0) if sideways else by
