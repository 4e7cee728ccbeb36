"""The kinds of node, to drag onto the canvas or add with a click."""

from PySide6.QtCore import QPoint, QPointF, QRect, QSize, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QApplication, QGridLayout, QSizePolicy, QWidget

from a2thos_gui.model.edits.structure import NodeTemplate
from a2thos_gui.scene.colours import blend
from a2thos_gui.ui.canvas.gestures.moving import PlaceGesture
from a2thos_gui.ui.canvas.painting.kinds import template_icon
from a2thos_gui.ui.canvas.view import CanvasView
from a2thos_gui.ui.theme import colours
from a2thos_gui.ui.widgets.painted import PaintedButton, paint_rounded_background
from a2thos_gui.ui.widgets.text import tooltip

_ICON = 18
_PADDING = 8


class NodePalette(QWidget):
    def __init__(self, view: CanvasView) -> None:
        super().__init__()
        self.setAccessibleName("Palette")
        self.tiles = {kind: _Tile(kind, view) for kind in NodeTemplate}
        grid = QGridLayout(self)
        grid.setContentsMargins(6, 6, 6, 6)
        grid.setSpacing(4)
        service, part, *gates = self.tiles.values()
        grid.addWidget(service, 0, 0)
        grid.addWidget(part, 0, 1)
        for row, tile in enumerate(gates, start=1):
            grid.addWidget(tile, row, 0, 1, 2)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)


class _Tile(PaintedButton):
    """It drives the canvas's own gesture, not a system drag, so the node is seen at its size and snaps into place."""

    def __init__(self, kind: NodeTemplate, view: CanvasView) -> None:
        super().__init__(Qt.CursorShape.OpenHandCursor)
        self._kind = kind
        self._view = view
        self._pressed_at: QPoint | None = None
        self._dragging = False
        self.setText(kind.label)
        self.setAccessibleName(f"Add a node: {kind.label}")
        self.setToolTip(tooltip(f"{kind.hint}\nDrag it onto the canvas or onto an edge, or click."))
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.clicked.connect(self._add)

    def sizeHint(self) -> QSize:
        metrics = self.fontMetrics()
        return QSize(metrics.horizontalAdvance(self.text()) + _ICON + 3 * _PADDING, max(metrics.height(), _ICON) + 10)

    def paintEvent(self, event: QPaintEvent) -> None:
        palette, aimed = colours(), self.underMouse() or self.hasFocus()
        pen = QPen(QColor(palette.accent if aimed else blend(palette.grid, palette.line, 0.35)))
        fill = QColor(blend(palette.surface, palette.accent, 0.2 if self.isDown() else 0.08 * aimed))
        paint_rounded_background(self, pen, fill, radius=6)
        with QPainter(self) as painter:
            template_icon(self._kind).paint(painter, QRect(_PADDING, (self.height() - _ICON) // 2, _ICON, _ICON))
            painter.setPen(QColor(palette.ink))
            place = self.rect().adjusted(_ICON + 2 * _PADDING - 1, 0, 0, 0)
            painter.drawText(place, Qt.AlignmentFlag.AlignVCenter, self.text())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() is Qt.MouseButton.LeftButton:
            self._pressed_at = event.position().toPoint()
        super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        moved = 0 if self._pressed_at is None else (event.position().toPoint() - self._pressed_at).manhattanLength()
        if not self._dragging and moved >= QApplication.startDragDistance():
            self._dragging = True
            self.setDown(False)
            self._view.setFocus()  # So that Esc reaches it.
            self._view.state.begin(PlaceGesture(self._view.state, self._kind))
        if self._dragging:
            self._view.pointer.move(self._on_canvas(event), event.modifiers())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        dragged, self._dragging, self._pressed_at = self._dragging, False, None
        if dragged:
            self._view.pointer.release(self._on_canvas(event), event.modifiers())
            self._view.pointer.leave()
        super().mouseReleaseEvent(event)

    def _add(self) -> None:
        self._view.state.workspace.finish_typing()
        self._view.commands.add(self._kind)

    def _on_canvas(self, event: QMouseEvent) -> QPointF:
        return self._view.mapFromGlobal(self.mapToGlobal(event.position()))
