"""Painting plain shapes with Qt: on the canvas, in a panel, in an image or in a PDF."""

from collections.abc import Iterable
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QFontMetricsF, QPainter, QPainterPath, QPen

from a2thos_gui.model.graph import Point
from a2thos_gui.reporting.pictures.picture import Picture
from a2thos_gui.scene.geometry import Rect
from a2thos_gui.scene.shapes import Label, RectShape, Shape
from a2thos_gui.text.escaping import in_sentence
from a2thos_gui.ui.printing.text_layout import OVERSAMPLING, font

_SHARE_LEFT_OF_ANCHOR = {"start": 0, "middle": 0.5, "end": 1}


def paint_shapes(painter: QPainter, shapes: Iterable[Shape]) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setLayoutDirection(Qt.LayoutDirection.LeftToRight)
    for shape in shapes:
        if isinstance(shape, Label):
            if shape.text:
                _paint_label(painter, shape)
            continue
        painter.setBrush(_brush(shape.fill))
        if isinstance(shape, RectShape):
            painter.setPen(_pen(shape.stroke, shape.weight, shape.dashed))
            painter.drawRoundedRect(qt_rect(shape.rect), shape.radius, shape.radius)
        else:
            painter.setPen(_pen(shape.stroke, shape.weight, shape.dashed))
            painter.drawPath(qt_path(shape.start, shape.steps, closed=shape.fill is not None))


def paint_picture(painter: QPainter, picture: Picture, scale: float) -> None:
    """With its top left corner at the painter's origin."""
    painter.scale(scale, scale)
    painter.translate(-picture.origin[0], -picture.origin[1])
    paint_shapes(painter, picture.shapes)


def qt_rect(rect: Rect) -> QRectF:
    left, top, right, bottom = rect
    return QRectF(left, top, right - left, bottom - top)


def qt_path(start: Point, steps: Iterable[tuple[Point, ...]], *, closed: bool = False) -> QPainterPath:
    path = QPainterPath()
    path.moveTo(*start)
    for step in steps:
        if len(step) == 1:
            path.lineTo(*step[0])
        else:
            path.cubicTo(*step[0], *step[1], *step[2])
    if closed:
        path.closeSubpath()
    return path


def _paint_label(painter: QPainter, label: Label) -> None:
    x, y, text, colour, size, anchor, bold, room = label
    # Qt takes whole pixel sizes only, so any other is set larger and painted smaller.
    times = 1 if size % 1 == 0 else OVERSAMPLING
    text, typeface, width = _measured(text, round(size * times), bold)
    # The text was fitted without knowing the font, which may be wider.
    squeeze = min(1.0, room * times / max(width, 1))
    start = QPointF(x - width / times * squeeze * _SHARE_LEFT_OF_ANCHOR[anchor], y + 0.35 * size)
    painter.setFont(typeface)
    painter.setPen(_pen(colour, 1))
    if times == squeeze == 1:
        painter.drawText(start, text)
    else:
        painter.save()
        painter.translate(start)
        painter.scale(squeeze / times, 1 / times)
        painter.drawText(0, 0, text)
        painter.restore()


@lru_cache(maxsize=8192)
def _measured(text: str, size: int, bold: bool) -> tuple[str, QFont, float]:
    text, typeface = in_sentence(text), font(size, bold)
    return text, typeface, QFontMetricsF(typeface).horizontalAdvance(text)


@lru_cache(maxsize=512)
def _brush(colour: str | None) -> QBrush:
    return QBrush() if colour is None else QBrush(QColor(colour))


@lru_cache(maxsize=512)
def _pen(colour: str | None, weight: float, dashed: bool = False) -> QPen:
    if colour is None:
        return QPen(Qt.PenStyle.NoPen)
    pen = QPen(QColor(colour), weight, c=Qt.PenCapStyle.FlatCap, j=Qt.PenJoinStyle.RoundJoin)
    if dashed:
        pen.setDashPattern([5 / weight, 3 / weight])
    return pen
