"""Anything that can be painted on one sheet, as a PNG or a PDF. It touches no widget, so it suits a worker thread."""

import math
from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QBuffer
from PySide6.QtGui import QColor, QImage, QPainter

from a2thos_gui.errors import InputError
from a2thos_gui.ui.printing.pdf_file import PdfPage, pdf_bytes

FILTERS = {"SVG drawing": ["svg"], "PNG image": ["png"], "PDF document": ["pdf"]}

_PNG_SCALE = 2.0
_MOST_PIXELS, _LONGEST_SIDE = 48_000_000, 32_000
_PIXELS_FILLED_AT_ONCE = 1_000_000
_LONGEST_PAGE = 19_000
"""PDF viewers stop at 200 inches."""


class Printable(NamedTuple):
    title: str
    width: float
    height: float
    background: str
    paint: Callable[[QPainter, float], None]
    """Given a painter that is scaled already, and how much detail will show: 1 for all of it."""

    def largest_scale(self, most_pixels: int = _MOST_PIXELS) -> float:
        return min(math.sqrt(most_pixels / (self.width * self.height)), _LONGEST_SIDE / max(self.width, self.height))

    def image(self, scale: float) -> QImage:
        width, height = math.ceil(scale * self.width), math.ceil(scale * self.height)
        image = QImage(width, height, QImage.Format.Format_RGB32)
        if image.isNull():
            raise InputError("There is not enough memory for so large an image. Export it as SVG or PDF.")
        with QPainter(image) as painter:
            # In bands, because no other Python thread runs during one call, and that includes the window's.
            band = _PIXELS_FILLED_AT_ONCE // width
            for top in range(0, height, band):
                painter.fillRect(0, top, width, band, QColor(self.background))
            painter.scale(scale, scale)
            self.paint(painter, min(scale, 1))
        return image

    def png(self) -> bytes:
        buffer = QBuffer()
        buffer.open(QBuffer.OpenModeFlag.WriteOnly)
        # Unlike QImageWriter, this lets other threads run. Its type hint asks for bytes, which it refuses.
        self.image(min(_PNG_SCALE, self.largest_scale())).save(buffer, "PNG")  # type: ignore[call-overload]
        return bytes(buffer.data().data())

    def pdf(self) -> bytes:
        scale = min(1, _LONGEST_PAGE / max(self.width, self.height))

        def paint(painter: QPainter) -> None:
            painter.scale(scale, scale)
            self.paint(painter, 1)

        return pdf_bytes(self.title, [PdfPage(scale * self.width + 4, scale * self.height + 4, paint)])
