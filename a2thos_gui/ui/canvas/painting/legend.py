"""Painting the key to the colours."""

from collections.abc import Iterator

from PySide6.QtCore import QRectF, QSizeF
from PySide6.QtGui import QColor, QPainter, QPen

from a2thos_gui.model.graph import Point
from a2thos_gui.ui.canvas.painting.colouring import Swatch
from a2thos_gui.ui.canvas.painting.faces import Faces, one_line
from a2thos_gui.ui.canvas.painting.lettering import width_of, write

_SIZE = 11
_LINE = 20
_PADDING = 8
_CHIP_WIDTH, _CHIP_HEIGHT = 20, 14
_GAP = 11
_LONGEST_TITLE = 280


def legend_size(faces: Faces, room: float) -> QSizeF:
    places = list(_places(faces, room))
    return QSizeF(max(x + width for _, (x, _), width in places) + _PADDING, places[-1][1][1] + _LINE / 2 + 2)


def paint_legend(painter: QPainter, faces: Faces, room: float) -> None:
    """Paint from (0, 0), in as many lines as it takes to stay within `room`."""
    palette = faces.palette
    for swatch, (x, y), width in _places(faces, room):
        if swatch is None:
            write(painter, one_line(faces.colouring.title), (x, y), _SIZE, palette.ink, width, bold=True)
            continue
        painter.setPen(QPen(QColor(swatch.stroke), 1))
        painter.setBrush(QColor(swatch.fill))
        painter.drawRoundedRect(QRectF(round(x) + 0.5, y - _CHIP_HEIGHT / 2 + 0.5, _CHIP_WIDTH, _CHIP_HEIGHT), 3, 3)
        write(painter, swatch.mark, (x + _CHIP_WIDTH / 2, y), 10, swatch.stroke, _CHIP_WIDTH, anchor=0.5)
        write(painter, swatch.label, (x + _CHIP_WIDTH + 5, y), _SIZE, palette.muted, width)


def _places(faces: Faces, room: float) -> Iterator[tuple[Swatch | None, Point, float]]:
    """Each entry with its start and width; None is the title."""
    entries: list[tuple[Swatch | None, float]] = [
        (swatch, _CHIP_WIDTH + 5 + width_of(swatch.label, _SIZE)) for swatch in faces.legend
    ]
    if title := one_line(faces.colouring.title):
        entries.insert(0, (None, min(width_of(title, _SIZE, True), _LONGEST_TITLE)))
    x, y = float(_PADDING), _LINE / 2 + 2
    for swatch, width in entries:
        if x > _PADDING and x + width + _PADDING > room:
            x, y = _PADDING, y + _LINE
        yield swatch, (x, y), width
        x += width + _GAP
