"""Painting a picture's shapes."""

from collections.abc import Iterable

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPainterPath, QPen

from a2thos_gui.report.pictures.shapes import BoxShape, Label, Path, Shape
from a2thos_gui.ui.printing.lettering import Lettering

_SHARE_LEFT_OF_ANCHOR = {"start": 0, "middle": 0.5, "end": 1}


def paint_shapes(painter: QPainter, shapes: Iterable[Shape]) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for shape in shapes:
        if isinstance(shape, Label):
            _paint_label(painter, shape)
            continue
        painter.setBrush(Qt.BrushStyle.NoBrush if shape.fill is None else QBrush(QColor(shape.fill)))
        painter.setPen(Qt.PenStyle.NoPen if shape.stroke is None else _pen(shape, shape.stroke))
        if isinstance(shape, BoxShape):
            painter.drawRoundedRect(QRectF(*shape.rect), shape.radius, shape.radius)
        else:
            painter.drawPath(_path(shape))


def _paint_label(painter: QPainter, label: Label) -> None:
    if label.text:
        lettering = Lettering(label.text, label.size, bold=label.bold)
        # The text was fitted without knowing the font, which may be wider.
        squeeze = min(1.0, label.room / max(lettering.width, 1))
        x = label.x - lettering.width * squeeze * _SHARE_LEFT_OF_ANCHOR[label.anchor]
        lettering.paint_line(painter, 0, x, label.y, label.colour, squeeze)


def _pen(shape: BoxShape | Path, colour: str) -> QPen:
    pen = QPen(QColor(colour), shape.weight, c=Qt.PenCapStyle.FlatCap, j=Qt.PenJoinStyle.RoundJoin)
    if isinstance(shape, BoxShape) and shape.dashed:
        pen.setDashPattern([5 / shape.weight, 3 / shape.weight])
    return pen


def _path(shape: Path) -> QPainterPath:
    path = QPainterPath(QPointF(*shape.start))
    for step in shape.steps:
        if len(step) == 1:
            path.lineTo(*step[0])
        else:
            path.cubicTo(*step[0], *step[1], *step[2])
    if shape.fill is not None:
        path.closeSubpath()
    return path
