"""XML as a tree with line numbers. It expands no entity and opens nothing that the file points to."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count
from xml.parsers import expat

from a2thos_gui.errors import InputError
from a2thos_gui.formats.encoding import read_text
from a2thos_gui.formats.importing.draft import Draft, Source
from a2thos_gui.runtime.control import Control

_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]{0,100}?encoding\s*=\s*["'](?!utf)([\w.-]+)""", re.IGNORECASE)
_CHUNK = 1 << 16
_MOST_ELEMENTS = 3_000_000


@dataclass(eq=False, repr=False, slots=True)
class Element:
    """Like ElementTree's, but it knows its line, so that an error can name the place."""

    tag: str
    attributes: dict[str, str]
    line: int
    children: list["Element"] = field(default_factory=list)
    pieces: list[str] | None = None

    @property
    def text(self) -> str:
        return "".join(self.pieces or ()).strip()

    @property
    def place(self) -> str:
        return f"line {self.line}"

    def find(self, tag: str) -> "Element | None":
        return next(self.all(tag), None)

    def all(self, tag: str) -> "Iterator[Element]":
        return (child for child in self.children if child.tag == tag)


def read_xml(source: Source, draft: Draft) -> Element:
    declared = _DECLARED_ENCODING.match(source.data)
    encoding = draft.options.encoding or (declared[1].decode() if declared else None)
    return parse_xml(read_text(source.data, encoding, lambda text: draft.warn(source.path, text)), draft.control)


def parse_xml(text: str, control: Control) -> Element:
    """The root element. Tags lose their namespace prefix."""
    body = text.lstrip()
    lines_skipped = text.count("\n", 0, len(text) - len(body))
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    open_elements = [Element("", {}, 0)]
    tags: dict[str, str] = {}

    counter = count(1)

    def start(tag: str, attributes: dict[str, str]) -> None:
        if next(counter) > _MOST_ELEMENTS:
            raise InputError(f"it has more XML elements than the limit of {_MOST_ELEMENTS:,}")
        name = tags.get(tag) or tags.setdefault(tag, tag.rpartition(":")[2])
        element = Element(name, attributes, parser.CurrentLineNumber + lines_skipped)
        open_elements[-1].children.append(element)
        open_elements.append(element)

    def characters(piece: str) -> None:
        element = open_elements[-1]
        if element.pieces is not None:
            element.pieces.append(piece)
        elif not piece.isspace():
            element.pieces = [piece]

    def refuse_definition(*_details: object) -> None:
        cause = "the file defines XML entities or defaults of its own, which are not expanded; write them out"
        raise InputError(cause, f"line {parser.CurrentLineNumber + lines_skipped}")

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _tag: open_elements.pop()
    parser.CharacterDataHandler = characters
    parser.EntityDeclHandler = parser.AttlistDeclHandler = parser.SkippedEntityHandler = refuse_definition
    try:
        position, size = 0, _CHUNK
        while position < len(body):
            control.check()
            before = parser.CurrentByteIndex
            parser.Parse(body[position : position + size], False)
            position += size
            # Older expats scan an unfinished tag afresh with each chunk, so the chunks grow while one lasts.
            size = size * 2 if parser.CurrentByteIndex == before else _CHUNK
        parser.Parse("", True)
    except expat.ExpatError as error:
        place = f"line {error.lineno + lines_skipped}, column {error.offset + 1}"
        raise InputError(f"broken XML: {expat.ErrorString(error.code)}", place) from error
    finally:
        parser.StartElementHandler = parser.EntityDeclHandler = None
        parser.AttlistDeclHandler = parser.SkippedEntityHandler = None
    return open_elements[0].children[0]
