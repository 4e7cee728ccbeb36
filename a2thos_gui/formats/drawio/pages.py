"""The pages of a draw.io file, unpacked, and the cells on them."""

import base64
import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from urllib.parse import unquote_to_bytes

from a2thos_gui.errors import InputError
from a2thos_gui.formats.files import MAX_BYTES, check_size
from a2thos_gui.formats.importing.draft import Draft, Source
from a2thos_gui.formats.importing.html_label import label_text
from a2thos_gui.formats.importing.positions import point_of
from a2thos_gui.formats.importing.xml_tree import Element, parse_xml, read_xml
from a2thos_gui.model.graph import Point
from a2thos_gui.text.spelling import tidy

_PLACEHOLDER = re.compile(r"%([^%\s]{1,80})%")
_LONGEST_LABEL = 200


@dataclass(eq=False, slots=True)
class MxCell:
    """draw.io's record for a shape, an arrow or a layer."""

    id: str
    label: str
    attributes: dict[str, str]
    properties: dict[str, str]
    """What the user entered under Edit Data."""
    corner: Point = (0.0, 0.0)
    """Within its parent."""
    size: Point = (0.0, 0.0)

    @property
    def is_shape(self) -> bool:
        return self.attributes.get("vertex") in ("1", "true")

    @property
    def is_arrow(self) -> bool:
        return self.attributes.get("edge") in ("1", "true")

    @property
    def style(self) -> dict[str, str]:
        """A named style, such as "text", is a key with an empty value."""
        entries = (entry.partition("=") for entry in self.attributes.get("style", "").split(";"))
        return {key.strip(): value.strip() for key, _, value in entries}


def read_pages(source: Source, draft: Draft) -> Iterator[tuple[str, dict[str, MxCell]]]:
    """Each page's name, and its cells by id."""
    root = read_xml(source, draft)
    if root.tag == "svg":
        if "<mx" not in root.attributes.get("content", ""):
            raise InputError("this picture holds no copy of a draw.io diagram; import the .drawio file")
        root = parse_xml(root.attributes["content"], draft.control)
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
            cells = _cells(None if model is None else model.find("root"))
        except InputError as error:
            raise InputError(error.cause, ", ".join(filter(None, (f'page "{name}"', error.place)))) from error
        yield name, cells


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


def _cells(root: Element | None) -> dict[str, MxCell]:
    cells: dict[str, MxCell] = {}
    for outer in [] if root is None else root.children:
        inner = outer if outer.tag == "mxCell" else outer.find("mxCell")
        if inner is None:
            continue
        cell = _cell(outer, inner)
        if cell.id in cells:
            raise InputError(f'two cells have the id "{cell.id}"', outer.place)
        cells[cell.id] = cell
    return cells


def _cell(outer: Element, inner: Element) -> MxCell:
    properties = {} if outer is inner else outer.attributes
    cell = MxCell(outer.attributes.get("id") or f"\0{id(outer)}", "", inner.attributes, properties)
    label = properties.get("label", inner.attributes.get("value", ""))
    if properties.get("placeholders") == "1":
        label = _PLACEHOLDER.sub(lambda it: properties.get(it[1], it[0])[:_LONGEST_LABEL], label, count=20)
    if name := tidy(properties.get("c4Name", "")):
        # The label of a C4 shape also holds its type and description, which change from one export to the next.
        cell.label = name[:_LONGEST_LABEL]
    elif label:
        style = cell.style
        cell.label = label_text(label) if style.get("html") == "1" or style.get("whiteSpace") == "wrap" else tidy(label)
        if len(cell.label) > _LONGEST_LABEL:
            cell.label = cell.label[:_LONGEST_LABEL] + "…"
    if cell.is_shape and (geometry := inner.find("mxGeometry")) is not None:
        given = geometry.attributes
        cell.corner = point_of(given.get("x", "0"), given.get("y", "0")) or cell.corner
        cell.size = point_of(given.get("width", "0"), given.get("height", "0")) or cell.size
    return cell
