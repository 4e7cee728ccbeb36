"""The edits that change what depends on what. Each returns a new model, or raises `InputError`."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from enum import Enum

from msgspec import UNSET

from a2thos_gui.errors import CycleError, InputError, node_place
from a2thos_gui.model.figures import levels_of
from a2thos_gui.model.graph import Gate, Model, Node

Edge = tuple[str, str]
"""(the dependant, its dependency)"""

_FIRST_K = 2


class NodeTemplate(Enum):
    """What a new node starts as. Afterwards any node can take any gate and figure."""

    SERVICE = "Service1", "Service", "What you promise to others. It needs all that it depends on."
    PART = "Part1", "Part", "A server, application or line: it can fail, and has a figure or a price list."
    AND = "All1", "Needs all", "Up while all that it depends on is up."
    OR = "AnyOne1", "Needs any one", "Up while any one that it depends on is up."
    K_OF_N = "Quorum1", "Needs k of n", "Up while enough of those that it depends on are up."

    def __init__(self, first_name: str, label: str, hint: str) -> None:
        self.first_name = first_name
        self.label = label
        self.hint = hint

    def node(self, node_id: str) -> Node:
        if self is NodeTemplate.K_OF_N:
            return Node(node_id, Gate.K_OF_N, k=_FIRST_K)
        # A part's figure is "not known", or its first dependency would turn it into a node that cannot fail.
        return Node(
            node_id,
            Gate.OR if self is NodeTemplate.OR else Gate.AND,
            availability=None if self is NodeTemplate.PART else UNSET,
        )


def add_node(model: Model, node: Node) -> Model:
    if node.id in model.nodes:
        raise InputError(f'another node is already called "{node.id}"')
    return model.with_nodes([node])


def connect(model: Model, edge: Edge) -> Model:
    """Add an edge. If it would close a cycle, the `CycleError` names the shortest, starting with this edge."""
    _check_new(model, edge)
    node = model.nodes[edge[0]]
    return model.with_nodes([node.replace(depends_on=(*node.depends_on, edge[1]))])


def disconnect(model: Model, edge: Edge) -> Model:
    node = model.nodes[edge[0]]
    return model.with_nodes([node.replace(depends_on=tuple(name for name in node.depends_on if name != edge[1]))])


def rewire(model: Model, old: Edge, new: Edge) -> Model:
    """Put one edge in the place of another."""
    if new == old:
        return model
    if new[0] != old[0]:
        return connect(disconnect(model, old), new)
    _check_new(model, new)
    node = model.nodes[old[0]]
    return model.with_nodes([node.replace(depends_on=_swapped(node.depends_on, {old[1]}, new[1]))])


def insert_on_edge(model: Model, node_id: str, edge: Edge) -> Model:
    """Put a node between the ends of an edge."""
    return connect(rewire(model, edge, (edge[0], node_id)), (node_id, edge[1]))


def possible_ends(model: Model, node_id: str, *, as_dependant: bool) -> set[str]:
    """The nodes that this one could come to need or, if not `as_dependant`, be needed by."""
    if as_dependant:
        return model.nodes.keys() - model.above([node_id]) - set(model.nodes[node_id].depends_on)
    return model.nodes.keys() - model.below([node_id]) - set(model.dependants[node_id])


def set_gate(model: Model, node_ids: Iterable[str], gate: Gate, k: int | None = None) -> Model:
    return model.with_nodes(model.nodes[node_id].replace(gate=gate, k=k) for node_id in node_ids)


def put_under(model: Model, members: Sequence[str], gate: Node) -> Model:
    """Add `gate`, depending on `members`, and let it stand in for them wherever they are needed together.

    Members that nothing else needs yet, such as a server just drawn, simply join in. A node that needs only some of
    the others is left as it is: through the gate it would come to rest on parts that it never had.
    """
    chosen = set(members)
    users: dict[str, set[str]] = defaultdict(set)
    for member in members:
        for user in model.dependants[member]:
            if user not in chosen:
                users[user].add(member)
    in_use = set().union(*users.values())
    beneath = model.below(members)
    served = (model.nodes[user] for user, needed in users.items() if needed == in_use and user not in beneath)
    return add_node(model, gate.replace(depends_on=tuple(members))).with_nodes(
        node.replace(depends_on=_swapped(node.depends_on, chosen, gate.id)) for node in served
    )


def outside_bundles(model: Model, node: Node, kept: Collection[str] = ()) -> Node:
    """The node without its ties to any bundle but the `kept`, for a copy that those bundles will not cover."""
    if node.contract is None and node.pinned is None and not node.excluded:
        return node
    offered = {*kept, *(level.name for level in levels_of(model, node))}
    return node.replace(
        contract=node.contract if node.contract in offered else None,
        pinned=node.pinned if node.pinned in offered else None,
        excluded=tuple(name for name in node.excluded if name in offered),
    )


def renamed(before: Model, after: Model) -> dict[str, str]:
    """Old id → new id. A renamed node keeps its place among the nodes, which is how it is known."""
    if before.nodes is after.nodes or len(before.nodes) != len(after.nodes):
        return {}
    pairs = zip(before.nodes, after.nodes, strict=True)
    return {old: new for old, new in pairs if old != new and old not in after.nodes and new not in before.nodes}


def _swapped(names: Sequence[str], old: Collection[str], new: str) -> tuple[str, ...]:
    """The names, with `new` once in the place of the `old` ones."""
    return tuple(dict.fromkeys(new if name in old else name for name in names))


def _check_new(model: Model, edge: Edge) -> None:
    dependant, dependency = edge
    if dependency in model.nodes[dependant].depends_on:
        raise InputError(f'it already depends on "{dependency}"', node_place(dependant))
    reached_from = {dependency: dependant}
    queue = [dependency]
    for node_id in queue:
        if node_id == dependant:
            backwards = []
            while (node_id := reached_from[node_id]) != dependant:
                backwards.append(node_id)
            raise CycleError([dependant, *reversed(backwards)])
        for name in model.nodes[node_id].depends_on:
            if name not in reached_from:
                reached_from[name] = node_id
                queue.append(name)
