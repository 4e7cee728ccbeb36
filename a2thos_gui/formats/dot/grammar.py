"""The DOT language.

It is parsed here because neither kept library can be trusted with a user's file:

- Graphviz's own reader (pygraphviz 2) cuts a chain of edges off after 2,500 nodes and returns the rest of the graph
  without raising, which would make a guarantee too high. It also passes over every graph but the first, multiplies
  out `{…} -> {…}` without bound, and tells the place of an error only to standard error.
- pydot 4 takes seconds for a thousand nodes, and its time grows steeply with nesting: 20 s for twelve pairs of braces.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple, NoReturn

from a2thos_gui.errors import InputError
from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.importing.fields import names_availability
from a2thos_gui.formats.importing.html_label import label_text
from a2thos_gui.model.rules import check_node_count

Attributes = dict[str, str]

_TOKEN = re.compile(
    r"""(?:\s++|//[^\n]*+|\#[^\n]*+|/\*.*?\*/)*+
    (?:"(?P<string>(?:[^"\\]++|\\.)*+)"
      |(?P<sign>->|--|[{}\[\];,=:+<]|\Z)
      |(?P<word>[A-Za-z_\xa1-\U0010ffff][\w\xa1-\U0010ffff]*+|-?(?:\.\d++|\d++(?:\.\d*+)?+))(?![\w.]|-[\w.])
      |(?P<stray>.(?:[\w.]|-(?![->]))*+))""",
    re.VERBOSE | re.DOTALL,
)
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_ESCAPE = re.compile(r"\\(\r?\n|.)", re.DOTALL)
_ANGLE = re.compile("[<>]")
_MEANINGFUL_ATTRIBUTES = {
    "label",
    "dir",
    "arrowhead",
    "arrowtail",
    "shape",
    "cluster",
    "kind",
    "collapsed",
    "style",
    "pos",
    "tooltip",
    "lhead",
    "ltail",
    "gate",
    "k",
    "target",
    "per",
    "period",
}
"""Other attributes only affect the drawing."""
_MAX_DEPTH = 200
_NAME, _END = "name", ""


class Edge(NamedTuple):
    tail: str
    head: str
    attributes: Attributes


@dataclass(eq=False, slots=True)
class Subgraph:
    name: str
    parent: "Subgraph | None"
    attributes: Attributes = field(default_factory=dict)
    members: dict[str, None] = field(default_factory=dict)
    """Its nodes, at any depth."""

    @property
    def is_cluster(self) -> bool:
        return self.name.lower().startswith("cluster") or self.attributes.get("cluster", "").lower() == "true"


@dataclass
class Graph:
    name: str
    directed: bool
    attributes: Attributes = field(default_factory=dict)
    nodes: dict[str, Attributes] = field(default_factory=dict)
    edges: list[Edge] = field(default_factory=list)
    subgraphs: list[Subgraph] = field(default_factory=list)
    """Each after the one that it lies in."""


@dataclass(eq=False, slots=True)
class _Scope:
    node_defaults: Attributes
    edge_defaults: Attributes
    subgraph: Subgraph
    ends: list[list[str]] = field(default_factory=list)
    """Of the statement that is being read: the nodes between its arrows."""


def parse(text: str, draft: Draft) -> Iterator[Graph]:
    """Each graph in the text. In names and values, backslashes stay as written, but for those before a quote."""
    parser = _Parser(text.replace("\r\n", "\n").replace("\r", "\n"), draft)
    while parser.kind != _END:
        yield parser.graph()


class _Parser:
    """A parser with one token of lookahead, for the grammar at https://graphviz.org/doc/info/lang.html.

    Open subgraphs are kept on a stack of scopes, so that no file can exhaust Python's own.
    """

    def __init__(self, text: str, draft: Draft) -> None:
        self._text = text
        self._draft = draft
        self._start = self._position = 0
        self.kind = self._value = ""
        self._strict_edges: dict[tuple[str, str], int] | None = None
        """In a strict graph, where each pair's one edge stands in the list."""
        self._advance()

    def graph(self) -> Graph:
        self._strict_edges = {} if self._accept("strict") else None
        directed = self._accept("digraph")
        if not directed:
            self._expect("graph", '"digraph"')
        graph = Graph(self._name() if self.kind == _NAME else "", directed)
        self._expect("{")
        subgraphs: dict[str, _Scope] = {}
        scopes = [_Scope({}, {}, Subgraph("", None, graph.attributes))]
        while scopes:
            scope = scopes[-1]
            if self.kind in ("subgraph", "{"):
                if len(scopes) > _MAX_DEPTH:
                    self._refuse(f"subgraphs are nested more than {_MAX_DEPTH} deep")
                name = self._name() if self._accept("subgraph") and self.kind == _NAME else ""
                if (inner := subgraphs.get(name)) is None or inner in scopes:
                    inner = _Scope(scope.node_defaults, scope.edge_defaults, Subgraph(name, scope.subgraph))
                    graph.subgraphs.append(inner.subgraph)
                    subgraphs |= {name: inner} if name else {}
                self._expect("{")
                scopes.append(inner)
            elif self.kind == _NAME:
                name = self._name()
                if not scope.ends and self._accept("="):
                    scope.subgraph.attributes[name] = self._name()
                else:
                    self._end(graph, scope, self._nodes(graph, scope, name), named=True)
            elif scope.ends:
                self._unexpected("a node after the arrow")
            elif self._accept("}"):
                members = scopes.pop().subgraph.members
                if scopes:
                    self._draft.spend(len(members))
                    scopes[-1].subgraph.members |= members
                    self._end(graph, scopes[-1], list(members), named=False)
            elif self._accept("node"):
                scope.node_defaults = scope.node_defaults | self._attributes()
            elif self._accept("edge"):
                scope.edge_defaults = scope.edge_defaults | self._attributes()
            elif self._accept("graph"):
                scope.subgraph.attributes |= self._attributes()
            else:
                self._expect(";", 'a node or "}"')
        self._accept(";")
        return graph

    def _nodes(self, graph: Graph, scope: _Scope, first: str) -> list[str]:
        names = [first]
        while True:
            while self._accept(":"):
                self._name()
            if not self._accept(","):
                break
            names.append(self._name())
        for name in names:
            if name not in graph.nodes:
                self._draft.control.check()
                graph.nodes[name] = scope.node_defaults
                check_node_count(len(graph.nodes))
            scope.subgraph.members[name] = None
        return names

    def _end(self, graph: Graph, scope: _Scope, names: list[str], *, named: bool) -> None:
        """Take one end of an edge, and finish the statement unless another arrow follows."""
        scope.ends.append(names)
        if self._accept("->" if graph.directed else "--"):
            return
        if self.kind in ("->", "--"):
            self._refuse('a "digraph" joins nodes with ->, and a "graph" with --')
        ends, scope.ends = scope.ends, []
        given = self._attributes()
        if len(ends) == 1 and named and given:
            for name in names:
                graph.nodes[name] = graph.nodes[name] | given
        attributes = scope.edge_defaults | given if given else scope.edge_defaults
        for tails, heads in pairwise(ends):
            self._draft.spend(len(tails) * len(heads))
            edges = [Edge(tail, head, attributes) for tail in tails for head in heads]
            if self._strict_edges is None:
                graph.edges += edges
                continue
            for edge in edges:
                pair = edge[:2] if graph.directed or edge.tail < edge.head else (edge.head, edge.tail)
                index = self._strict_edges.setdefault(pair, len(graph.edges))
                if index == len(graph.edges):
                    graph.edges.append(edge)
                else:
                    graph.edges[index] = graph.edges[index]._replace(attributes=graph.edges[index].attributes | given)

    def _attributes(self) -> Attributes:
        attributes = {}
        while self._accept("["):
            while not self._accept("]"):
                key = self._name().lower()
                self._expect("=")
                value = self._name()
                if key in _MEANINGFUL_ATTRIBUTES or names_availability(key):
                    attributes[key] = value
                _ = self._accept(",") or self._accept(";")
        return attributes

    def _name(self) -> str:
        pieces = [self._value]
        self._expect(_NAME, "a name")
        while self._accept("+"):
            pieces.append(self._value)
            self._expect(_NAME, "text in quotes")
        return "".join(pieces)

    def _accept(self, kind: str) -> bool:
        if self.kind != kind:
            return False
        self._advance()
        return True

    def _expect(self, kind: str, wanted: str = "") -> None:
        if not self._accept(kind):
            self._unexpected(wanted or f'"{kind}"')

    def _advance(self) -> None:
        token = _TOKEN.match(self._text, self._position)
        assert token is not None and token.lastgroup is not None  # Whatever is nothing else is a stray.
        group = token.lastgroup
        text, self._start, self._position = token[group], token.start(group), token.end()
        self.kind, self._value = _NAME, text
        if group == "string":
            if "\\" in text:
                self._value = _ESCAPE.sub(lambda it: {'"': '"', "\n": ""}.get(it[1], it[0]), text)
        elif group == "word":
            if len(text) < 9 and text.lower() in _KEYWORDS:
                self.kind = text.lower()
        elif text == "<":
            self._value = self._html()
        elif group == "sign":
            self.kind = text
        elif text.startswith('"'):
            self._refuse('a quotation mark (") is never closed')
        else:
            self._refuse(f'"{text[:40]}" cannot stand here; put quotes round a name with such signs in it')

    def _html(self) -> str:
        depth = 1
        for angle in _ANGLE.finditer(self._text, self._position):
            depth += 1 if angle[0] == "<" else -1
            if depth == 0:
                break
        else:
            self._refuse("a < is never closed")
        markup, self._position = self._text[self._position : angle.start()], angle.end()
        return label_text(markup).replace("\\", "\\\\")

    def _unexpected(self, wanted: str) -> NoReturn:
        found = "the end of the file" if self.kind == _END else f'"{self._value[:40]}"'
        self._refuse(f"expected {wanted}, but found {found}")

    def _refuse(self, cause: str) -> NoReturn:
        line = self._text.count("\n", 0, self._start) + 1
        raise InputError(f"broken DOT: {cause}", f"line {line}")
