"""The icons: line drawings that take the theme's ink when they are painted."""

from functools import cache

from PySide6.QtCore import QByteArray, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QGuiApplication, QIcon, QIconEngine, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer

from a2thos_gui.resources import resource_path


@cache
def icon(name: str) -> QIcon:
    return QIcon(_InkedIcon(resource_path("icons", f"{name}.svg").read_text(encoding="utf-8")))


def application_icon() -> QIcon:
    return QIcon(str(resource_path("icons", "a2thos.svg")))


class _InkedIcon(QIconEngine):
    def __init__(self, drawing: str) -> None:
        super().__init__()
        self._drawing = drawing

    def clone(self) -> QIconEngine:
        return _InkedIcon(self._drawing)

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        scale = painter.device().devicePixelRatioF()
        side = min(rect.width(), rect.height())
        square = QRect(rect.x() + (rect.width() - side) // 2, rect.y() + (rect.height() - side) // 2, side, side)
        painter.drawPixmap(square, self.scaledPixmap(square.size(), mode, state, scale))

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        return self.scaledPixmap(size, mode, state, 1.0)

    def scaledPixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State, scale: float) -> QPixmap:
        group = QPalette.ColorGroup.Disabled if mode is QIcon.Mode.Disabled else QPalette.ColorGroup.Active
        role = QPalette.ColorRole.HighlightedText if mode is QIcon.Mode.Selected else QPalette.ColorRole.Text
        ink = QGuiApplication.palette().color(group, role).name()
        return QPixmap(_rendered(self._drawing, ink, round(min(size.width(), size.height()) * scale), scale))


@cache
def _rendered(drawing: str, ink: str, side: int, scale: float) -> QPixmap:
    pixmap = QPixmap(side, side)
    if side > 0:
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            renderer = QSvgRenderer(QByteArray(drawing.replace("currentColor", ink).encode()))
            renderer.render(painter, QRectF(0, 0, side, side))
        pixmap.setDevicePixelRatio(scale)
    return pixmap
