"""The widget: it has the diagram laid out on a worker thread, and zooms and pans it."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import (
    QColor,
    QFontMetricsF,
    QHelpEvent,
    QHideEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QShowEvent,
    QTransform,
    QWheelEvent,
)
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from a2thos_gui.controller.jobs import Jobs
from a2thos_gui.ui.theme import colours
from a2thos_gui.ui.widgets.state_diagram.parts import Arrow, Vertex
from a2thos_gui.ui.widgets.state_diagram.picture import Picture
from a2thos_gui.ui.widgets.state_diagram.placing import TOO_LARGE, Placing, Skeleton, place
from a2thos_gui.ui.widgets.text import tooltip

MOST_VERTICES = 150
_MOST_ARROWS = 500
_LARGEST_FIT = 1.3
_ZOOMS = 0.05, 4.0
_KEY_STEP = 60
_HELP = "Scroll or press + and − to zoom; drag or use the arrow keys to move; double-click or press 0 to fit."


class StateDiagram(QWidget):
    def __init__(self, name: str, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(200, 140)
        self.jobs = Jobs(self)
        self.picture: Picture | None = None
        self.message = ""
        """Shown while there is no picture."""
        self._waiting: Picture | None = None
        self._placed: tuple[Skeleton, Placing] | None = None
        self._view: QTransform | None = None
        """None while the picture is fitted to the widget."""
        self._dragged_from = QPointF()

    def show_graph(self, vertices: Iterable[Vertex], arrows: Iterable[Arrow]) -> None:
        """Every arrow must join two of the vertices."""
        vertices, arrows = list(vertices), list(arrows)
        if not vertices or len(vertices) > MOST_VERTICES or len(arrows) > _MOST_ARROWS:
            self.show_message(TOO_LARGE if vertices else "")
            return
        self._waiting = Picture(vertices, arrows, QFontMetricsF(self.font()))
        names = {vertex.id: vertex.label for vertex in vertices}
        self.setAccessibleDescription("; ".join(f"{names[a.source]} to {names[a.target]} {a.label}" for a in arrows))
        if self.isVisible():
            self._place()

    def show_message(self, text: str) -> None:
        self.jobs.discard()
        self.picture, self._waiting, self.message = None, None, text
        self.setAccessibleDescription(text)
        self.update()

    def fit(self) -> None:
        self._view = None
        self.update()

    def view(self) -> QTransform:
        """From the picture to the widget."""
        if self._view is not None or self.picture is None:
            return self._view or QTransform()
        bounds = self.picture.bounds
        scale = min(self.width() / bounds.width(), self.height() / bounds.height(), _LARGEST_FIT)
        shift = QRectF(self.rect()).center() - bounds.center() * scale
        return QTransform(scale, 0, 0, scale, shift.x(), shift.y())

    def sizeHint(self) -> QSize:
        return QSize(420, 320)

    def showEvent(self, event: QShowEvent) -> None:
        self._place()

    def hideEvent(self, event: QHideEvent) -> None:
        self.jobs.discard()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours().surface))
            if self.picture is None:
                painter.setPen(QColor(colours().muted))
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.message)
            else:
                painter.save()
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setOpacity(1.0 if self.isEnabled() and self._waiting is None else 0.4)
                painter.setTransform(self.view(), True)
                self.picture.paint(painter)
                painter.restore()
            painter.setPen(QColor(colours().accent if self.hasFocus() else colours().grid))
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))

    def event(self, event: QEvent) -> bool:
        if event.type() is QEvent.Type.ToolTip and isinstance(event, QHelpEvent) and self.picture is not None:
            point = self.view().inverted()[0].map(QPointF(event.pos()))
            under = zip(self.picture.vertices, self.picture.boxes, strict=True)
            text = next((f"{it.label}\n{it.detail}".strip() for it, box in under if box.contains(point)), _HELP)
            QToolTip.showText(event.globalPos(), tooltip(text), self)
            return True
        return super().event(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._zoom(1.0015 ** event.angleDelta().y(), event.position())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._dragged_from = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._move(1, event.position() - self._dragged_from)
        self._dragged_from = event.position()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.fit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        keys = Qt.Key
        steps: dict[int, tuple[int, int]] = {keys.Key_Left: (1, 0), keys.Key_Right: (-1, 0)}
        steps |= {keys.Key_Up: (0, 1), keys.Key_Down: (0, -1)}
        if event.key() in steps:
            self._move(1, QPointF(*steps[event.key()]) * _KEY_STEP)
        elif event.key() in (keys.Key_Plus, keys.Key_Equal, keys.Key_Minus):
            self._zoom(0.8 if event.key() == keys.Key_Minus else 1.25, QRectF(self.rect()).center())
        elif event.key() == keys.Key_0:
            self.fit()
        else:
            super().keyPressEvent(event)

    def _zoom(self, factor: float, about: QPointF) -> None:
        scale = self.view().m11()
        factor = min(max(scale * factor, _ZOOMS[0]), _ZOOMS[1]) / scale
        self._move(factor, about * (1 - factor))

    def _move(self, factor: float, shift: QPointF) -> None:
        if self.picture is not None:
            self._view = self.view() * QTransform(factor, 0, 0, factor, shift.x(), shift.y())
            self.update()

    def _place(self) -> None:
        if self._waiting is None:
            return
        if self._placed is not None and self._placed[0] == self._waiting.skeleton:
            self.jobs.discard()
            self._show(self._placed[1])
        else:
            self.message = "Drawing…"
            self.update()
            work = partial(place, self._waiting.skeleton)
            self.jobs.start("diagram", "Drawing", work, self._show, on_error=self.show_message)

    def _show(self, placing: Placing) -> None:
        if self._waiting is not None:
            if self.picture is None or len(self.picture.vertices) != len(self._waiting.vertices):
                self._view = None
            self.picture, self._waiting, self.message = self._waiting, None, ""
            self.picture.arrange(placing)
            self._placed = self.picture.skeleton, placing
            self.update()
