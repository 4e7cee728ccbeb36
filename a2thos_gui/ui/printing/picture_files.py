"""A picture as an SVG, PNG or PDF file."""

import math
from pathlib import Path

from PySide6.QtCore import QBuffer
from PySide6.QtGui import QColor, QImage, QImageWriter, QPainter

from a2thos_gui.formats.files import write_atomically
from a2thos_gui.model.errors import InputError
from a2thos_gui.report.pictures.shapes import Picture
from a2thos_gui.report.pictures.svg import to_svg
from a2thos_gui.ui.printing.painting import paint_shapes
from a2thos_gui.ui.printing.pdf_file import Page, pdf_bytes

FILTERS = {"SVG drawing": ["svg"], "PNG image": ["png"], "PDF document": ["pdf"]}

_MOST_PIXELS, _LONGEST_SIDE = 60_000_000, 32_000
_LEAST_IMAGE_SCALE = 0.5
_LONGEST_PAGE = 19_000
"""PDF viewers stop at 200 inches."""


def save_picture(picture: Picture, path: Path) -> None:
    """In the format that the extension names, which is one of `FILTERS`."""
    encode = {".svg": _svg, ".png": _png, ".pdf": _pdf}[path.suffix.lower()]
    write_atomically(path, encode(picture))


def largest_scale(picture: Picture, most_pixels: int) -> float:
    area, side = picture.width * picture.height, max(picture.width, picture.height)
    return min(math.sqrt(most_pixels / area), _LONGEST_SIDE / side)


def image_of(picture: Picture, scale: float) -> QImage:
    image = QImage(math.ceil(scale * picture.width), math.ceil(scale * picture.height), QImage.Format.Format_RGB32)
    image.fill(QColor(picture.background))
    with QPainter(image) as painter:
        _paint(painter, picture, scale)
    return image


def _svg(picture: Picture) -> bytes:
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{to_svg(picture)}\n'.encode()


def _png(picture: Picture) -> bytes:
    scale = min(2, largest_scale(picture, _MOST_PIXELS))
    if scale < _LEAST_IMAGE_SCALE:
        raise InputError("This diagram is too large to be read as an image. Export it as SVG or PDF.")
    buffer = QBuffer()
    QImageWriter(buffer, b"png").write(image_of(picture, scale))
    return bytes(buffer.data().data())


def _pdf(picture: Picture) -> bytes:
    scale = min(1, _LONGEST_PAGE / max(picture.width, picture.height))
    page = Page(scale * picture.width + 4, scale * picture.height + 4, lambda painter: _paint(painter, picture, scale))
    return pdf_bytes(picture.title, [page])


def _paint(painter: QPainter, picture: Picture, scale: float) -> None:
    painter.scale(scale, scale)
    paint_shapes(painter, picture.shapes)
