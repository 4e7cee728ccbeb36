"""Reading DOT files."""

import re
from collections.abc import Sequence
from pathlib import Path

from a2thos_gui.errors import InputError, node_place
from a2thos_gui.formats.dot.grammar import Graph, parse
from a2thos_gui.formats.dot.terraform import contracted, is_terraform
from a2thos_gui.formats.files import check_size, naming_file
from a2thos_gui.formats.importing.draft import Draft, Source
from a2thos_gui.formats.importing.fields import parse_frame, property_fields
from a2thos_gui.formats.importing.positions import point_of, spread
from a2thos_gui.model.graph import Point
from a2thos_gui.text.lists import counted, quoted
from a2thos_gui.text.spelling import tidy

_GENERATED_NAME = re.compile(r"(?:n|node|v|id)?_?(?:\d+|0x[\da-f]+|[\da-f-]{16,})", re.IGNORECASE)
_ESCAPE = re.compile(r"\\(.)", re.DOTALL)


def read(sources: Sequence[Source], draft: Draft) -> None:
    for source in sources:
        draft.begin_account()
        with naming_file(source.path):
            for graph in parse(draft.text_of(source), draft):
                held = f"{counted(len(graph.nodes), 'node')}, {counted(len(graph.edges), 'arrow')}"
                if is_terraform(graph) and "period" not in graph.attributes:
                    graph, helpers = contracted(graph, draft)
                    draft.report(source.path, f"Terraform graph, {held}")
                    what = "Terraform's helper nodes are left out, and dependencies that ran through them are kept"
                    draft.warn_of(source.path, what, helpers)
                else:
                    draft.report(source.path, f"Graphviz graph, {held}")
                _read_graph(graph, source.path, draft)


def _read_graph(graph: Graph, path: Path, draft: Draft) -> None:
    # Only our export says what period it is for, and only its labels and positions are known to suit the canvas.
    ours = "period" in graph.attributes
    if ours:
        draft.set_period(parse_frame(graph.attributes["period"]))
        draft.settings.setdefault("name", _unescaped(graph.name))
    # Every node can get one long default.
    check_size(sum(len(text) for it in graph.nodes.values() for text in it.values()), "the graph, with its defaults,")
    ids = {name: _unescaped(name) if ours else tidy(_unescaped(name)) for name in graph.nodes}
    labels = {name: tidy(_shown(graph.nodes[name].get("label", r"\N"), name)) for name in graph.nodes}
    if len(set(ids.values())) < len(ids):
        ids = {name: name for name in graph.nodes}
    if not ours and all(map(_GENERATED_NAME.fullmatch, ids)) and len(set(labels.values()) - {""}) == len(labels):
        ids = labels
    positions: dict[str, Point] = {}
    for name, attributes in graph.nodes.items():
        try:
            fields = property_fields(attributes, draft.period)
        except InputError as error:
            raise InputError(error.cause, node_place(ids[name])) from error
        label = "" if ours or labels[name] == ids[name] else labels[name]
        if note := _shown(attributes.get("tooltip", ""), name) or label:
            fields["note"] = note
        draft.describe(ids[name], **fields)
        x, _, y = attributes.get("pos", "").rstrip("!").partition(",")
        if (point := point_of(x, y)) is not None:
            positions[ids[name]] = point[0], 0 - point[1]
    draft.layout |= positions if ours else spread(positions)

    invisible, undirected, clustered = [], [], []
    for tail, head, attributes in graph.edges:
        direction = attributes.get("dir", "forward" if graph.directed else "none")
        if "invis" in attributes.get("style", ""):
            invisible.append(f"{quoted(ids[tail])} → {quoted(ids[head])}")
            continue
        if direction == "back":
            tail, head = head, tail
        elif direction != "forward":
            undirected.append(f"{quoted(ids[tail])} → {quoted(ids[head])}")
        if "lhead" in attributes or "ltail" in attributes:
            clustered.append(f"{quoted(ids[tail])} → {quoted(ids[head])}")
        draft.arrow(ids[tail], ids[head])
    draft.warn_of(path, "edges drawn to a whole cluster join only the nodes that they name", clustered, quote=False)
    draft.warn_of(path, "skipped invisible edges, which only steer the layout", invisible, quote=False)
    draft.warn_of(path, "edges with no arrowhead, or two, are read in the order written", undirected, quote=False)


def _unescaped(name: str) -> str:
    return name.replace("\\\\", "\\")


def _shown(label: str, name: str) -> str:
    return _ESCAPE.sub(lambda it: name if it[1] == "N" else "\n" if it[1] in "nlr" else it[1], label)
