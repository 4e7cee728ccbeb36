"""The drawing as an SVG, PNG or PDF file. It paints on no widget, so it can run on a worker thread."""

import html
import math
import re
from pathlib import Path

from PySide6.QtCore import QBuffer, QRect
from PySide6.QtGui import QColor, QFontInfo, QPainter

from a2thos_gui.formats.files import write_atomically
from a2thos_gui.runtime.control import Control
from a2thos_gui.ui.canvas.painting.emphasis import Emphasis
from a2thos_gui.ui.canvas.painting.faces import Faces, one_line
from a2thos_gui.ui.canvas.painting.legend import legend_size, paint_legend
from a2thos_gui.ui.canvas.painting.lettering import font
from a2thos_gui.ui.canvas.painting.picture import paint_picture
from a2thos_gui.ui.canvas.scene import Scene
from a2thos_gui.ui.printing.sheet import Printable

_MARGIN = 24
_LEAST_WIDTH = 420


def export_drawing(scene: Scene, faces: Faces, path: Path, control: Control) -> None:
    """In the format that the extension names, one of `sheet.FILTERS`. Raises `OSError`, `InputError`, `Cancelled`."""
    encode = {".svg": _svg, ".png": Printable.png, ".pdf": Printable.pdf}[path.suffix.lower()]
    content = encode(_sheet(Scene(scene.centres, scene.wires, thinned=False), faces))
    control.check()
    write_atomically(path, content)


def _sheet(scene: Scene, faces: Faces) -> Printable:
    """The drawing with its margins, and the legend below it."""
    box = scene.bounds.grown(max(_MARGIN, (_LEAST_WIDTH - scene.bounds.width) / 2), _MARGIN)
    box = box._replace(bottom=box.bottom + legend_size(faces, box.width - _MARGIN).height() + _MARGIN / 2)

    def paint(painter: QPainter, detail: float) -> None:
        painter.translate(-box.left, -box.top)
        paint_picture(painter, scene, faces, Emphasis(), box, detail)
        painter.translate(box.left + _MARGIN * 2 / 3, scene.bounds.bottom + _MARGIN)
        paint_legend(painter, faces, box.width - _MARGIN)

    return Printable(one_line(faces.model.name) or "Dependencies", box.width, box.height, "white", paint)


def _svg(sheet: Printable) -> bytes:
    from PySide6.QtSvg import QSvgGenerator

    generator, draft = QSvgGenerator(), QBuffer()
    whole = QRect(0, 0, math.ceil(sheet.width), math.ceil(sheet.height))
    generator.setOutputDevice(draft)
    generator.setResolution(96)
    generator.setSize(whole.size())
    generator.setViewBox(whole)
    generator.setTitle(sheet.title)
    generator.setDescription("Each arrow points from a node to one that it needs.")
    with QPainter(generator) as painter:
        painter.fillRect(whole, QColor(sheet.background))
        sheet.paint(painter, 1)
    # Qt writes its own alias for the font, which other programs do not know and replace with a serif one.
    family = f'font-family="{html.escape(QFontInfo(font(12)).family())}, sans-serif"'.encode()
    return re.sub(rb'font-family="[^"]*"', lambda _: family, bytes(draft.data().data()))
