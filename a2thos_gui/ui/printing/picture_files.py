"""One of the report's pictures as an SVG, PNG or PDF file."""

from pathlib import Path

from a2thos_gui.errors import InputError
from a2thos_gui.formats.files import write_atomically
from a2thos_gui.report.pictures.shapes import Picture
from a2thos_gui.report.pictures.svg import to_svg
from a2thos_gui.ui.printing.painting import paint_shapes
from a2thos_gui.ui.printing.sheet import Printable

_LEAST_IMAGE_SCALE = 0.5


def sheet_of(picture: Picture) -> Printable:
    size = picture.width, picture.height
    return Printable(picture.title, *size, picture.background, lambda painter, _: paint_shapes(painter, picture.shapes))


def save_picture(picture: Picture, path: Path) -> None:
    """In the format that the extension names, which is one of `sheet.FILTERS`."""
    sheet, suffix = sheet_of(picture), path.suffix.lower()
    if suffix == ".svg":
        content = f'<?xml version="1.0" encoding="UTF-8"?>\n{to_svg(picture)}\n'.encode()
    elif suffix == ".pdf":
        content = sheet.pdf()
    elif sheet.largest_scale() >= _LEAST_IMAGE_SCALE:
        content = sheet.png()
    else:
        raise InputError("This diagram is too large to be read as an image. Export it as SVG or PDF.")
    write_atomically(path, content)
