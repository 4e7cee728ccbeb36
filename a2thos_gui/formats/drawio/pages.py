"""The pages of a draw.io file, unpacked."""

import base64
import zlib
from collections.abc import Iterator
from urllib.parse import unquote_to_bytes

from a2thos_gui.errors import InputError
from a2thos_gui.formats.drawio import png
from a2thos_gui.formats.drawio.cells import MxCell, read_cells
from a2thos_gui.formats.files import MAX_BYTES, check_size
from a2thos_gui.formats.importing.draft import Draft, Source
from a2thos_gui.formats.importing.xml_tree import Element, parse_xml, read_xml


def read_pages(source: Source, draft: Draft) -> Iterator[tuple[str, dict[str, MxCell]]]:
    """Each page's name, and its cells by id."""
    root = _root(source, draft)
    unpacked = 0
    for number, diagram in enumerate([root] if root.tag == "mxGraphModel" else root.all("diagram"), start=1):
        name = diagram.attributes.get("name", str(number))
        try:
            model = diagram if diagram is root else diagram.find("mxGraphModel")
            if model is None and diagram.text:
                data = _unpacked(diagram.text, MAX_BYTES - unpacked)
                unpacked += len(data)
                check_size(unpacked, "the unpacked diagram")
                model = parse_xml(_unquoted(data), draft.control)
            cells = read_cells(None if model is None else model.find("root"))
        except InputError as error:
            raise InputError(error.cause, ", ".join(filter(None, (f'page "{name}"', error.place)))) from error
        yield name, cells


def _root(source: Source, draft: Draft) -> Element:
    if source.data.startswith(png.SIGNATURE):
        content = png.embedded_diagram(source.data)
    elif (root := read_xml(source, draft)).tag == "svg":
        content = root.attributes.get("content", "").encode()
    else:
        return root
    # Old versions encode it twice, and with + for a space.
    for _ in range(2):
        if content.startswith(b"%"):
            content = _unquoted(content if b"%20" in content else content.replace(b"+", b" ")).encode()
    if b"<mx" not in content:
        raise InputError(png.NO_DIAGRAM)
    return parse_xml(content.decode(errors="replace"), draft.control)


def _unpacked(text: str, room: int) -> bytes:
    if text.startswith("<"):
        return text.replace("%", "%25").encode()
    inflater = zlib.decompressobj(-zlib.MAX_WBITS)
    try:
        data = inflater.decompress(base64.b64decode(text + "=="), room + 1)
    except (ValueError, zlib.error) as error:
        raise InputError("its compressed content is damaged") from error
    if not inflater.eof and len(data) <= room:
        raise InputError("its compressed content is cut short")
    return data


def _unquoted(data: bytes) -> str:
    # In pieces, each ending before an escape: the library needs many times the memory of what it is given.
    pieces, start = [], 0
    while start < len(data):
        end = data.find(b"%", start + (1 << 16))
        end = len(data) if end < 0 else end
        pieces.append(unquote_to_bytes(data[start:end]))
        start = end
    return b"".join(pieces).decode(errors="replace")
