"""Reading DOT files."""

import html
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from a2thos_gui.errors import InputError, node_place
from a2thos_gui.formats.dot.grammar import Attributes, Graph, Subgraph, parse
from a2thos_gui.formats.dot.terraform import BUILD_ORDER, contracted, is_terraform, lists_resources
from a2thos_gui.formats.files import check_size, naming_file
from a2thos_gui.formats.importing.arrows import Arrows, Enclosure, End, arrow_text
from a2thos_gui.formats.importing.draft import Draft, Source
from a2thos_gui.formats.importing.fields import parse_frame, property_fields
from a2thos_gui.formats.importing.kinds import guess_kind
from a2thos_gui.formats.importing.positions import point_of, spread
from a2thos_gui.model.graph import PartKind, Point
from a2thos_gui.text.lists import counted
from a2thos_gui.text.spelling import tidy

_GENERATED_NAME = re.compile(r"(?:n|node|v|id)?_?(?:\d+|0x[\da-f]+|[\da-f-]{16,})", re.IGNORECASE)
_CLUSTER = re.compile(r"^cluster[_ ]?(?:\d+$)?", re.IGNORECASE)
_ENTITY = re.compile(r"&(?:#\d{1,7}|#[xX][\da-fA-F]{1,6}|\w{2,8});")
_ESCAPE = re.compile(r"\\(.)", re.DOTALL)


def read(sources: Sequence[Source], draft: Draft) -> None:
    for source in sources:
        draft.begin_account()
        with naming_file(source.path):
            for graph in parse(draft.text_of(source), draft):
                held = f"{counted(len(graph.nodes), 'node')}, {counted(len(graph.edges), 'arrow')}"
                terraform = "period" not in graph.attributes and (is_terraform(graph) or lists_resources(graph))
                draft.report(source.path, f"{'Terraform' if terraform else 'Graphviz'} graph, {held}")
                if terraform:
                    draft.doubt(source.path, BUILD_ORDER)
                if terraform and is_terraform(graph):
                    graph, helpers = contracted(graph, draft)
                    what = "Terraform's helper nodes are left out, and dependencies that ran through them are kept"
                    draft.warn_of(source.path, what, helpers)
                _read_graph(graph, source.path, draft)


def _read_graph(graph: Graph, path: Path, draft: Draft) -> None:
    # Only our export says what period it is for, and only its labels and positions are known to suit the canvas.
    ours = "period" in graph.attributes
    if ours:
        draft.set_period(parse_frame(graph.attributes["period"]))
        draft.settings.setdefault("name", _unescaped(graph.name))
    # Every node can get one long default.
    check_size(sum(len(text) for it in graph.nodes.values() for text in it.values()), "the graph, with its defaults,")
    ids = {name: _unescaped(name) if ours else tidy(_without_entities(_unescaped(name))) for name in graph.nodes}
    labels = {name: _label(graph.nodes[name].get("label", r"\N"), name) for name in graph.nodes}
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
        kind = attributes.get("kind", "")
        draft.suggest_kind(
            ids[name], PartKind(kind) if kind in list(PartKind) else guess_kind(attributes.get("shape", ""))
        )
        x, _, y = attributes.get("pos", "").rstrip("!").partition(",")
        if (point := point_of(x, y)) is not None:
            positions[ids[name]] = point[0], 0 - point[1]
    draft.layout |= positions if ours else spread(positions)
    if ours:
        draft.vouched_for.update(ids.values())
    _read_edges(graph, ids, _read_clusters(graph, ids, draft), path, draft)


def _read_clusters(graph: Graph, ids: Mapping[str, str], draft: Draft) -> dict[str, Enclosure]:
    """Add a group for each cluster. Returns the clusters by their names in the file."""
    groups: dict[Subgraph | None, str | None] = {}
    clusters = {}
    for subgraph in graph.subgraphs:
        group = groups[subgraph] = groups.get(subgraph.parent)
        if subgraph.is_cluster and subgraph.members:
            label = _label(subgraph.attributes.get("label", ""), "") or _CLUSTER.sub("", subgraph.name)
            collapsed = subgraph.attributes.get("collapsed") == "true"
            name = groups[subgraph] = draft.add_group(label, group, collapsed=collapsed)
            clusters[subgraph.name] = Enclosure(name, {ids[it]: None for it in subgraph.members}, stands_as_node=False)
    for subgraph in reversed(graph.subgraphs):
        if subgraph.is_cluster and (group := groups[subgraph]) is not None:
            for member in subgraph.members:
                draft.put_in_group(ids[member], group)
    return clusters


def _read_edges(
    graph: Graph, ids: Mapping[str, str], clusters: Mapping[str, Enclosure], path: Path, draft: Draft
) -> None:
    def end(name: str, cluster_name: str | None) -> End:
        cluster = clusters.get(cluster_name or "\0")
        return cluster if cluster is not None and ids[name] in cluster.members else ids[name]

    arrows, invisible = Arrows(path, draft), []
    for tail_name, head_name, attributes in graph.edges:
        tail, head = end(tail_name, attributes.get("ltail")), end(head_name, attributes.get("lhead"))
        if "invis" in attributes.get("style", ""):
            invisible.append(arrow_text(tail, head))
            continue
        direction = attributes.get("dir", "forward" if graph.directed else "none")
        at_tail, at_head = _arrowheads(direction, attributes)
        if direction == "back" or (at_tail and not at_head):
            tail, head = head, tail
        arrows.add(tail, head, directed=at_tail != at_head)
    arrows.finish()
    draft.leave_out(path, "invisible edges, which only steer the layout", invisible, quote=False)


def _arrowheads(direction: str, attributes: Attributes) -> tuple[bool, bool]:
    """Whether one is drawn at the tail, and at the head. See https://graphviz.org/docs/attr-types/dirType/."""
    return (
        direction in ("back", "both") and attributes.get("arrowtail") != "none",
        direction in ("forward", "both") and attributes.get("arrowhead") != "none",
    )


def _label(label: str, name: str) -> str:
    return tidy(_without_entities(_shown(label, name)))


def _without_entities(text: str) -> str:
    return _ENTITY.sub(lambda it: html.unescape(it[0]), text)


def _unescaped(name: str) -> str:
    return name.replace("\\\\", "\\")


def _shown(label: str, name: str) -> str:
    return _ESCAPE.sub(lambda it: name if it[1] == "N" else "\n" if it[1] in "nlr" else it[1], label)
