"""A picture as an image, or as an SVG, PNG or PDF file. It touches no widget, so it suits a worker thread."""

import math
from pathlib import Path

from PySide6.QtCore import QBuffer
from PySide6.QtGui import QColor, QImage, QPainter

from a2thos_gui.errors import InputError
from a2thos_gui.formats.files import write_atomically
from a2thos_gui.reporting.pictures.picture import Picture
from a2thos_gui.reporting.pictures.svg import to_svg
from a2thos_gui.ui.printing.painting import paint_picture
from a2thos_gui.ui.printing.pdf_file import PdfPage, pdf_bytes

FILTERS = {"SVG drawing": ["svg"], "PNG image": ["png"], "PDF document": ["pdf"]}

_PNG_SCALE, _LEAST_PNG_SCALE = 2.0, 0.5
_MOST_PIXELS, _LONGEST_SIDE = 48_000_000, 32_000
_PIXELS_FILLED_AT_ONCE = 1_000_000
_LONGEST_PAGE = 19_000
"""PDF viewers stop at 200 inches."""


def save_picture(picture: Picture, path: Path) -> None:
    """Write a diagram, unless it is too large to be read as the image that is asked for."""
    if path.suffix.lower() == ".png" and largest_scale(picture.width, picture.height) < _LEAST_PNG_SCALE:
        raise InputError("This diagram is too large to be read as an image. Export it as SVG or PDF.")
    write_atomically(path, encode(picture, path))


def encode(picture: Picture, path: Path) -> bytes:
    """In the format that the extension names, which is one of `FILTERS`."""
    if (suffix := path.suffix.lower()) == ".svg":
        return f'<?xml version="1.0" encoding="UTF-8"?>\n{to_svg(picture)}\n'.encode()
    if suffix == ".pdf":
        scale = min(1, _LONGEST_PAGE / max(picture.width, picture.height))
        size = scale * picture.width + 4, scale * picture.height + 4
        return pdf_bytes(picture.title, [PdfPage(*size, lambda painter: paint_picture(painter, picture, scale))])
    buffer, scale = QBuffer(), min(_PNG_SCALE, largest_scale(picture.width, picture.height))
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    # Unlike QImageWriter, this lets other threads run. Its type hint asks for bytes, which it refuses.
    to_image(picture, scale).save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def largest_scale(width: float, height: float, most_pixels: int = _MOST_PIXELS) -> float:
    """The largest scale at which a picture of this size stays within the limits of an image."""
    return min(math.sqrt(most_pixels / (width * height)), _LONGEST_SIDE / max(width, height))


def to_image(picture: Picture, scale: float) -> QImage:
    width, height = math.ceil(scale * picture.width), math.ceil(scale * picture.height)
    image = QImage(width, height, QImage.Format.Format_RGB32)
    if image.isNull():
        raise InputError("There is not enough memory for so large an image. Export it as SVG or PDF.")
    with QPainter(image) as painter:
        # A few rows at a time, because no other Python thread runs during one call, and that includes the window's.
        rows = _PIXELS_FILLED_AT_ONCE // width
        for top in range(0, height, rows):
            painter.fillRect(0, top, width, rows, QColor(picture.background))
        paint_picture(painter, picture, scale)
    return image
