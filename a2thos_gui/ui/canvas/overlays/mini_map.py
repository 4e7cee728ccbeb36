"""The whole drawing in small, with the part in view marked. A click or a drag goes there."""

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter
from PySide6.QtWidgets import QWidget

from a2thos_gui.scene.geometry import Rect
from a2thos_gui.ui.canvas.overlays.base import Overlay
from a2thos_gui.ui.canvas.painting.blocks import paint_coloured_blocks, paint_plain_blocks
from a2thos_gui.ui.canvas.painting.emphasis import Emphasis
from a2thos_gui.ui.canvas.painting.pixmap_cache import PixmapCache
from a2thos_gui.ui.canvas.state import CanvasState
from a2thos_gui.ui.theme import colours, tint
from a2thos_gui.ui.widgets.camera import Camera

_PADDING = 7


class MiniMap(Overlay):
    def __init__(self, state: CanvasState, parent: QWidget) -> None:
        super().__init__(parent)
        self._state = state
        self._plain, self._coloured = PixmapCache(), PixmapCache()
        self.resize(168, 96)
        self._camera = Camera(self, _PADDING, largest_fit=0.12)
        self._camera.resize(QSizeF(self.size()))
        self.setAccessibleName("Mini-map")
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def paint_content(self, painter: QPainter) -> None:
        state = self._state
        self._camera.fit(state.scene.bounds)
        origin, scale = self._camera.origin, self._camera.zoom
        scene, cards, selection = state.scene, state.cards, state.workspace.view.selection

        def plain(on_layer: QPainter, box: Rect) -> None:
            paint_plain_blocks(on_layer, scene, cards, Emphasis(), box, scale)

        def coloured(on_layer: QPainter, box: Rect) -> None:
            paint_coloured_blocks(on_layer, scene, cards, Emphasis(frozenset(selection)), box, scale)

        self._plain.draw(painter, (scene, cards.ghosts, cards.palette), plain, origin, scale, None)
        self._coloured.draw(painter, (scene, cards, selection), coloured, origin, scale, None)
        seen, inside = state.camera.visible, QRectF(self.rect()).adjusted(2.5, 2.5, -2.5, -2.5)
        frame = QRectF(seen.left * scale, seen.top * scale, max(seen.width * scale, 4), max(seen.height * scale, 4))
        painter.setPen(QColor(colours().accent))
        painter.setBrush(tint(colours().accent, 30))
        painter.drawRect(frame.translated(origin) & inside)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        event.accept()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton:
            self._camera.fit(self._state.scene.bounds)
            x, y = min(max(event.position().x(), 0), self.width()), min(max(event.position().y(), 0), self.height())
            self._state.camera.centre_on(self._camera.to_scene(QPointF(x, y)))
