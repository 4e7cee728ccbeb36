"""The drawing as an SVG, PNG or PDF file. It paints on no widget, so it can run on a worker thread."""

import html
import math
import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, QSizeF
from PySide6.QtGui import QColor, QFontInfo, QImage, QPageSize, QPainter, QPdfWriter

from a2thos_gui.arrangement.boxes import Box
from a2thos_gui.formats.files import write_atomically
from a2thos_gui.model.control import Control
from a2thos_gui.model.errors import InputError
from a2thos_gui.ui.canvas.painting.emphasis import Emphasis
from a2thos_gui.ui.canvas.painting.faces import Faces, one_line
from a2thos_gui.ui.canvas.painting.legend import legend_size, paint_legend
from a2thos_gui.ui.canvas.painting.lettering import font
from a2thos_gui.ui.canvas.painting.picture import paint_picture
from a2thos_gui.ui.canvas.scene import Scene

FILTERS = {"SVG drawing": ["svg"], "PNG image": ["png"], "PDF document": ["pdf"]}

_MARGIN = 24
_LEAST_WIDTH = 420
_PNG_SCALE = 2.0
_MOST_PNG_PIXELS = 48e6
_LONGEST_PNG_SIDE = 32_000
_LONGEST_PDF_SIDE = 14_400
"""In points; PDF readers refuse larger pages."""


class _Sheet(NamedTuple):
    scene: Scene
    faces: Faces

    @property
    def box(self) -> Box:
        """The drawing with its margins, and room below for the legend."""
        box = self.scene.bounds
        box = box.grown(max(_MARGIN, (_LEAST_WIDTH - box.width) / 2), _MARGIN)
        return box._replace(bottom=box.bottom + legend_size(self.faces, box.width - _MARGIN).height() + _MARGIN / 2)

    def size(self, scale: float) -> QSizeF:
        return QSizeF(math.ceil(self.box.width * scale), math.ceil(self.box.height * scale))

    def paint(self, painter: QPainter, scale: float, detail: float = 1.0) -> None:
        box = self.box
        painter.fillRect(QRectF(0, 0, self.size(scale).width(), self.size(scale).height()), QColor("white"))
        painter.scale(scale, scale)
        painter.translate(-box.left, -box.top)
        paint_picture(painter, self.scene, self.faces, Emphasis(), box, detail)
        painter.translate(box.left + _MARGIN * 2 / 3, self.scene.bounds.bottom + _MARGIN)
        paint_legend(painter, self.faces, box.width - _MARGIN)


def export_drawing(scene: Scene, faces: Faces, path: Path, control: Control) -> None:
    """Write the file in the format that its extension names. Raises `OSError`, `InputError` and `Cancelled`."""
    writers: dict[str, Callable[[_Sheet, QBuffer], None]] = {".svg": _svg, ".png": _png, ".pdf": _pdf}
    if (write := writers.get(path.suffix.lower())) is None:
        raise InputError("a drawing can be exported as .svg, .png or .pdf", file=str(path))
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    write(_Sheet(Scene(scene.centres, scene.wires, thinned=False), faces), buffer)
    control.check()
    write_atomically(path, bytes(buffer.data().data()))


def _svg(sheet: _Sheet, buffer: QBuffer) -> None:
    from PySide6.QtSvg import QSvgGenerator

    generator, size = QSvgGenerator(), sheet.size(1).toSize()
    draft = QBuffer()
    generator.setOutputDevice(draft)
    generator.setResolution(96)
    generator.setSize(size)
    generator.setViewBox(QRectF(0, 0, size.width(), size.height()))
    generator.setTitle(one_line(sheet.faces.model.name) or "Dependencies")
    generator.setDescription("Each arrow points from a node to one that it needs.")
    with QPainter(generator) as painter:
        sheet.paint(painter, 1)
    # Qt writes its own alias for the font, which other programs do not know and replace with a serif one.
    family = f'font-family="{html.escape(QFontInfo(font(12)).family())}, sans-serif"'.encode()
    buffer.write(re.sub(rb'font-family="[^"]*"', lambda _: family, bytes(draft.data().data())))


def _png(sheet: _Sheet, buffer: QBuffer) -> None:
    box = sheet.box
    longest = max(box.width, box.height)
    scale = min(_PNG_SCALE, math.sqrt(_MOST_PNG_PIXELS / (box.width * box.height)), _LONGEST_PNG_SIDE / longest)
    image = QImage(sheet.size(scale).toSize(), QImage.Format.Format_RGB32)
    if image.isNull():
        raise InputError("there is not enough memory for so large an image; export it as SVG or PDF")
    with QPainter(image) as painter:
        sheet.paint(painter, scale, min(scale, 1))
    # Unlike QImageWriter, this lets other threads run. Its type hint asks for bytes, which it refuses.
    image.save(buffer, "PNG")  # type: ignore[call-overload]


def _pdf(sheet: _Sheet, buffer: QBuffer) -> None:
    scale = min(0.75, _LONGEST_PDF_SIDE / max(sheet.box.width, sheet.box.height))
    writer = QPdfWriter(buffer)
    writer.setResolution(72)
    writer.setPageSize(QPageSize(sheet.size(scale), QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch))
    writer.setPageMargins(QMarginsF())
    writer.setTitle(one_line(sheet.faces.model.name))
    writer.setCreator("A²THOS")
    with QPainter(writer) as painter:
        sheet.paint(painter, scale)
