"""A model as a networkx graph, and back. An edge runs from a node to what it needs; attributes are the file's keys."""

from collections import Counter
from typing import Any

import networkx as nx

from a2thos_gui.errors import InputError, node_place
from a2thos_gui.formats.model_file.plain_data import from_data, to_data
from a2thos_gui.model.graph import Model, Node
from a2thos_gui.model.rules import check_node_count

_NODE_KEYS = set(Node.__struct_encode_fields__) - {"id", "kind", "note"}
"""Less those that graph tools also put on edges, and that change no figure."""


def to_graph(model: Model) -> nx.DiGraph:
    """A node's successors are in the order of its dependencies."""
    data = to_data(model)
    graph = nx.DiGraph()
    for node in data.pop("nodes"):
        node.pop("depends_on", None)
        graph.add_nodes_from([(node.pop("id"), node)])
    graph.add_edges_from((node.id, name) for node in model.nodes.values() for name in node.depends_on)
    graph.graph.update(data)
    return graph


def from_graph(graph: object) -> tuple[Model, list[str]]:
    """The model, and the names of the edge attributes, which mean nothing to it. Raises `InputError`."""
    if not isinstance(graph, nx.Graph):
        raise InputError(f"expected a networkx DiGraph, but found a value of type {type(graph).__name__}")
    if not graph.is_directed():
        raise InputError("the graph is undirected, so it does not say which node needs which; use a DiGraph")
    check_node_count(len(graph))
    if "nodes" in graph.graph:
        raise InputError('the graph has the attribute "nodes" beside its own nodes; remove it')
    for node_id in graph:
        if not isinstance(node_id, str):
            hint = "; networkx.relabel_nodes(graph, str) makes it so"
            raise InputError(f"a node's id must be text, but one is of type {type(node_id).__name__}{hint}")
    model = from_data({**graph.graph, "nodes": [_node_entry(graph, node_id) for node_id in graph]})
    skipped: dict[str, None] = {}
    for node_id, needed, attributes in graph.edges(data=True):
        # Skipping a figure would make the model look safer than it was meant to be.
        if key := next((key for key in attributes if key in _NODE_KEYS), None):
            cause = f'its edge to "{needed}" has "{key}", which only a node can have; put a node between the two'
            raise InputError(cause, node_place(node_id))
        skipped |= dict.fromkeys(map(str, attributes))
    return model, list(skipped)


def _node_entry(graph: nx.DiGraph, node_id: str) -> dict[str, Any]:
    """An "id" or "depends_on" among the attributes must say what the graph says. The latter then gives the order."""
    entry = {"id": node_id, "depends_on": [needed for _, needed in graph.out_edges(node_id)]}
    given = dict(graph.nodes[node_id])
    if not isinstance(given_id := given.get("id", node_id), str) or given_id != node_id:
        raise InputError('its attribute "id" is not its id in the graph', node_place(node_id))
    listed = given.get("depends_on", entry["depends_on"])
    if not isinstance(listed, list | tuple) or Counter(map(str, listed)) != Counter(entry["depends_on"]):
        raise InputError('its attribute "depends_on" does not list what its edges lead to', node_place(node_id))
    return entry | given
