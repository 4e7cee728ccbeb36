"""A PDF in memory, painted in pixels of 1/96 inch."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from PySide6.QtCore import QBuffer, QMarginsF, QSizeF
from PySide6.QtGui import QPageLayout, QPageSize, QPainter, QPdfWriter

from a2thos_gui import __version__
from a2thos_gui.text.escaping import printable
from a2thos_gui.ui.printing.text_layout import OVERSAMPLING

_PIXELS_AN_INCH = 96


class PdfPage(NamedTuple):
    width: float
    height: float
    paint: Callable[[QPainter], None]


def pdf_bytes(title: str, pages: Iterable[PdfPage]) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(printable(title))
    writer.setCreator(f"A²THOS {__version__}")
    writer.setResolution(_PIXELS_AN_INCH * OVERSAMPLING)
    painter = QPainter()
    try:
        for page in pages:
            writer.setPageLayout(_layout(page))
            if painter.isActive():
                writer.newPage()
            else:
                painter.begin(writer)
            painter.save()
            painter.scale(OVERSAMPLING, OVERSAMPLING)
            page.paint(painter)
            painter.restore()
    finally:
        if painter.isActive():
            painter.end()
        # Both belong to this thread, so they must not wait for a collection on another.
        del writer
    return bytes(buffer.data().data())


def _layout(page: PdfPage) -> QPageLayout:
    short, long = sorted((page.width / _PIXELS_AN_INCH, page.height / _PIXELS_AN_INCH))
    size = QPageSize(QSizeF(short, long), QPageSize.Unit.Inch)
    wide = page.width > page.height
    return QPageLayout(
        size, QPageLayout.Orientation.Landscape if wide else QPageLayout.Orientation.Portrait, QMarginsF()
    )
