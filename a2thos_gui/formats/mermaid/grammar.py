"""Mermaid's flowchart language: https://mermaid.js.org/syntax/flowchart.html.

No Python library parses it. Whatever is not understood stops the import, since it may be a dependency.
"""

import html
import re
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple, NoReturn

from a2thos_gui.errors import InputError
from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.importing.html_label import label_text
from a2thos_gui.model.rules import check_node_count

_BLANK = r"(?:[\s;]++|%%\{(?s:.{0,5000}?)\}%%|%%.*+)*+"
_HEADER = re.compile(
    rf"\s*+(?:---(?s:.*?)\n\s*+---)?{_BLANK}([\w-]*+)(?:[ \t]++(?:TB|TD|BT|RL|LR|BR|[<>^v])(?![\w-]))?"
)
_BETWEEN_STATEMENTS = re.compile(_BLANK)
_END_OF_STATEMENT = re.compile(r"[ \t]*+(?:[;\n]|\Z|(?=%%))")
_STYLING = re.compile(
    r"""(?:style|classDef|class|linkStyle|click|direction)[ \t]++(?=[\w"])(?:"[^"\n]*+"|[^;\n])*+"""
    r"|acc(?:Title|Descr)[ \t]*+:.*+|accDescr\s*+\{[^}]*+\}"
)
_SUBGRAPH = re.compile(r"""subgraph(?![\w-])[ \t]*+((?:"[^"]*+"|[^"\[;\n])*+)(?:\[((?:"[^"]*+"|[^"\]\n])*+)\])?""")
_END = re.compile(r"end(?=[ \t]*+(?:[;\n]|\Z|%%|end\b|subgraph\b))")
_ID = re.compile(r"""[ \t]*+((?:[^\s\[\](){}<>|&;"=~@:%,-]|-(?![-.>])|:(?!::)|&(?=\w)(?<=\w&)|%(?!%))++)""")
_OPENING = re.compile(r"[ \t]*+(\(\(\(|\(\(|\(\[|\[\[|\[\(|\[[/\\]|\{\{|[\[({>])")
_CLOSING = {"(((": ")))", "((": "))", "([": "])", "[[": "]]", "[(": ")]", "{{": "}}", "(": ")", "{": "}"}
_QUOTED = re.compile(r'\s*+"[^"]*+"')
_CLASS = re.compile(r":::(?:\w|-(?![-.>]))++")
_DATA = re.compile(r'@\{((?:"[^"]*+"|[^"}])*+)\}')
_DATUM = re.compile(r"""(?<!\w)(\w++)\s*+:\s*+("[^"]*+"|'[^']*+'|[^,\n]*+)""")
_AND = re.compile(r"[ \t]*+&\s*+")
_LINK = re.compile(
    r"""\s*+(?:(?P<id>[\w]++)@)?(?P<start>[<xo])?
    (?:(?P<invisible>~{3,}+)
      |(?:-{2,}+|={2,}+|-?\.++-)(?P<end>[>xo])
      |-{3,}+|={3,}+|-?\.++-
      |(?:--(?:"[^"]*+"|(?!--)[^"]){1,2000}+-{2,}+
         |==(?:"[^"]*+"|(?!==)[^"]){1,2000}+={2,}+
         |-\.(?:"[^"]*+"|(?!\.-)[^"]){1,2000}+\.-)(?P<text_end>[>xo])?)
    (?:[ \t]*+\|(?:"[^"]*+"|[^"|])*+\|)?\s*+""",
    re.VERBOSE,
)
_ENTITY = re.compile(r"(?<!&)#(\w{1,10});")
_ICON = re.compile(r"\bfa[bklrs]?:fa-([\w-]+)")
_EMPHASIS = re.compile(r"\*+|(?<!\w)_+|(?<!_)_++(?!\w)")
_LONGEST_LABEL = 200
_MAX_DEPTH = 200


@dataclass(slots=True)
class MermaidVertex:
    label: str = ""
    picture: str = ""
    """The name of its shape or icon, where that says what it is."""


@dataclass(eq=False, slots=True)
class Subchart:
    id: str
    title: str
    members: dict[str, None] = field(default_factory=dict)
    """The ids of the nodes and subgraphs that are named directly inside it."""


class Link(NamedTuple):
    tail: str
    head: str
    arrowheads: int
    visible: bool


@dataclass
class Flowchart:
    vertices: dict[str, MermaidVertex] = field(default_factory=dict)
    """This includes the id of a subgraph that a link names."""
    links: list[Link] = field(default_factory=list)
    subgraphs: list[Subchart] = field(default_factory=list)
    """In the order in which they end."""


def diagram_type(text: str) -> str:
    header = _HEADER.match(text)
    return header[1] if header else ""


def is_flowchart(text: str) -> bool:
    return diagram_type(text) in ("flowchart", "flowchart-elk", "graph")


class FlowchartParser:
    def __init__(self, text: str, first_line: int, draft: Draft) -> None:
        self._text = text
        self._first_line = first_line
        self._draft = draft
        self._position = 0
        self._chart = Flowchart()
        self._open: list[Subchart] = []
        self._link_ids: set[str] = set()

    def parse(self) -> Flowchart:
        self._take(_HEADER)
        while self._take(_BETWEEN_STATEMENTS) and self._position < len(self._text):
            self._draft.control.check()
            if subgraph := self._take(_SUBGRAPH):
                self._begin_subgraph(subgraph[1].strip(), subgraph[2])
            elif self._take(_END):
                if not self._open:
                    self._refuse('this "end" closes no subgraph')
                self._chart.subgraphs.append(self._open.pop())
            elif not self._take(_STYLING):
                self._statement()
        if self._open:
            self._refuse(f'the subgraph "{self._open[-1].title}" has no "end"')
        return self._chart

    def _begin_subgraph(self, name: str, title: str | None) -> None:
        if len(self._open) >= _MAX_DEPTH:
            self._refuse(f"subgraphs are nested more than {_MAX_DEPTH} deep")
        self._take(_CLASS)
        subgraph = Subchart(name.strip('"') or f"\0{self._position}", _words(name if title is None else title))
        if self._open:
            self._open[-1].members[subgraph.id] = None
        self._open.append(subgraph)

    def _statement(self) -> None:
        tails = self._vertices()
        while link := self._take(_LINK):
            heads = self._vertices()
            self._link_ids.add(link["id"] or "")
            at_start, at_end = bool(link["start"]), bool(link["end"] or link["text_end"])
            self._draft.spend(len(tails) * len(heads))
            for pair in product(tails, heads):
                tail, head = reversed(pair) if at_start and not at_end else pair
                self._chart.links.append(Link(tail, head, at_start + at_end, not link["invisible"]))
            tails = heads
        if not self._take(_END_OF_STATEMENT):
            self._unexpected("an arrow such as -->, or the end of the line")

    def _vertices(self) -> list[str]:
        names = [self._vertex()]
        while self._take(_AND):
            names.append(self._vertex())
        return names

    def _vertex(self) -> str:
        name = (self._take(_ID) or self._unexpected("the id of a node"))[1]
        if name in self._link_ids and self._take(_DATA):
            return name  # It only styles a link.
        vertex = self._chart.vertices.setdefault(name, MermaidVertex())
        check_node_count(len(self._chart.vertices))
        if self._open:
            self._open[-1].members[name] = None
        if opening := self._take(_OPENING):
            label = self._until(_CLOSING.get(opening[1], "]"))
            label = label.rstrip("/\\") if opening[1] in ("[/", "[\\") else label
            icon = _ICON.search(label)
            vertex.label, vertex.picture = _words(label), "cylinder" if opening[1] == "[(" else icon[1] if icon else ""
        self._take(_CLASS)
        if data := self._take(_DATA):
            given = {key: value.strip() for key, value in _DATUM.findall(data[1])}
            vertex.label = _words(given.get("label", "").strip("'")) or vertex.label
            vertex.picture = given.get("icon") or given.get("shape") or vertex.picture
        return name

    def _until(self, closing: str) -> str:
        start = self._position
        self._take(_QUOTED)
        end = self._text.find(closing, self._position)
        # A label with no quotes that runs over an arrow on another line has lost its bracket.
        if end < 0 or re.search(r"--|==|-\.", self._text[self._position : end].partition("\n")[2]):
            self._refuse(f'a label is never closed with "{closing}"')
        if not self._text[start:end].lstrip().startswith('"') and re.search(r"(?:--|==|\.-)>", self._text[start:end]):
            self._refuse(f'a label holds an arrow; close it with "{closing}", or put it in quotes')
        self._position = end + len(closing)
        return self._text[start:end]

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if match := pattern.match(self._text, self._position):
            self._position = match.end()
        return match

    def _unexpected(self, wanted: str) -> NoReturn:
        found = self._text[self._position : self._position + 40].strip(" \t").partition("\n")[0]
        self._refuse(f"expected {wanted}, but found " + (f'"{found}"' if found else "nothing"))

    def _refuse(self, cause: str) -> NoReturn:
        line = self._first_line + self._text.count("\n", 0, self._position)
        raise InputError(f"broken Mermaid: {cause}", f"line {line}")


def _words(label: str) -> str:
    """A label as it is shown, on one line."""
    text = label.strip()[: 10 * _LONGEST_LABEL].strip('"')
    if text.startswith("`"):
        text = _EMPHASIS.sub("", text.strip("`"))
    text = _ENTITY.sub(lambda it: f"&{'#' * it[1].isdecimal()}{it[1]};" if _is_entity(it[1]) else it[0], text)
    return label_text(_ICON.sub("", text).replace("\\n", " "))[:_LONGEST_LABEL]


def _is_entity(name: str) -> bool:
    return name.isdecimal() or html.unescape(f"&{name};") != f"&{name};"
