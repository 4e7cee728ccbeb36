"""The copy of a diagram that draw.io keeps in a text chunk of a PNG picture."""

import struct
import zlib

from a2thos_gui.errors import InputError
from a2thos_gui.formats.files import MAX_BYTES, check_size

SIGNATURE = b"\x89PNG\r\n\x1a\n"
NO_DIAGRAM = (
    "this picture holds no copy of a draw.io diagram; import the .drawio file, "
    'or export the picture with "Include a copy of my diagram"'
)
_KEYWORDS = (b"mxfile", b"mxGraphModel")


def embedded_diagram(picture: bytes) -> bytes:
    """The chunk's text, which may still be percent-encoded. See https://www.w3.org/TR/png/#11textinfo."""
    position = len(SIGNATURE)
    while position + 8 <= len(picture):
        length, kind = struct.unpack_from(">I4s", picture, position)
        start, position = position + 8, position + 12 + length
        if kind not in (b"tEXt", b"zTXt", b"iTXt"):
            continue
        keyword, _, text = picture[start : start + length].partition(b"\0")
        if keyword not in _KEYWORDS:
            continue
        if kind == b"zTXt":
            return _inflated(text[1:])
        if kind == b"iTXt":
            content = text[2:].split(b"\0", 2)[-1]
            return _inflated(content) if text.startswith(b"\1") else content
        return text
    raise InputError(NO_DIAGRAM)


def _inflated(data: bytes) -> bytes:
    # Some versions of draw.io leave out the zlib header that PNG asks for.
    for window in (zlib.MAX_WBITS, -zlib.MAX_WBITS):
        try:
            text = zlib.decompressobj(window).decompress(data, MAX_BYTES + 1)
        except zlib.error:
            continue
        check_size(len(text), "the unpacked diagram")
        return text
    raise InputError("the diagram in this picture is damaged")
