"""A picture kept between frames, so that panning paints only the strips that come into view."""

from collections.abc import Callable

from PySide6.QtCore import QPoint, QPointF, QRect, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPixmap

from a2thos_gui.scene.geometry import Rect

Paint = Callable[[QPainter, Rect], None]


class PixmapCache:
    """The backing store of one layer of a widget."""

    def __init__(self) -> None:
        self._pixmap = QPixmap()
        self._shows: tuple[object, ...] = ()
        self._origin = (0, 0)

    def draw(
        self, painter: QPainter, content: object, paint: Paint, origin: QPointF, zoom: float, background: str | None
    ) -> None:
        """Cover the painter's widget. `paint` must paint the same for as long as `content` is equal."""
        device = painter.device()
        density = device.devicePixelRatioF()
        size = QSize(round(device.width() * density + 0.49), round(device.height() * density + 0.49))
        whole = QRect(QPoint(), size)
        # In whole pixels, or what is scrolled would not meet what is painted afresh.
        pixel_origin = round(origin.x() * density), round(origin.y() * density)
        across, down = pixel_origin[0] - self._origin[0], pixel_origin[1] - self._origin[1]
        shows = content, zoom, density, size, background
        colour = QColor(Qt.GlobalColor.transparent) if background is None else QColor(background)
        exposed = [whole]
        if self._pixmap.size() != size:
            self._pixmap = QPixmap(size)
            self._pixmap.fill(colour)
        elif shows == self._shows and abs(across) < size.width() and abs(down) < size.height():
            exposed = _around(whole & whole.translated(across, down), whole)
            self._pixmap.scroll(across, down, whole)
        self._shows, self._origin = shows, pixel_origin
        self._pixmap.setDevicePixelRatio(1)
        for strip in exposed:
            self._paint_strip(strip, paint, zoom * density, colour)
        self._pixmap.setDevicePixelRatio(density)
        painter.drawPixmap(0, 0, self._pixmap)

    def _paint_strip(self, strip: QRect, paint: Paint, scale: float, background: QColor) -> None:
        with QPainter(self._pixmap) as painter:
            painter.setClipRect(strip)
            painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_Source)
            painter.fillRect(strip, background)
            painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceOver)
            painter.translate(*map(float, self._origin))
            painter.scale(scale, scale)
            left, top = strip.x() - self._origin[0], strip.y() - self._origin[1]
            paint(painter, Rect(*(side / scale for side in (left, top, left + strip.width(), top + strip.height()))))


def _around(kept: QRect, whole: QRect) -> list[QRect]:
    """The rest of the whole, where `kept` lies in one of its corners."""
    across = QRect(0, 0 if kept.y() else kept.height(), whole.width(), whole.height() - kept.height())
    beside = QRect(0 if kept.x() else kept.width(), kept.y(), whole.width() - kept.width(), kept.height())
    return [strip for strip in (across, beside) if not strip.isEmpty()]
