"""Finding the cycles in an import, and merging each into one node that needs all its members.

For A → B → A, the node "A + B" needs "A itself" and "B itself", which hold the members' figures and what they need
outside the cycle. A and B need only "A + B". So each keeps its name and target, and shows its true guarantee.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cache
from typing import TypeVar

from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.merge.merging import has_no_figure
from a2thos_gui.formats.merge.rules import BLANK_NODE, NODE_RULES
from a2thos_gui.model.edits.references import fresh_name
from a2thos_gui.model.graph import Gate, Model, Node
from a2thos_gui.model.terms import JointSla
from a2thos_gui.text.lists import abridged

T = TypeVar("T")

_ITSELF = " itself"
_MOST_IN_NAME = 3
_MOST_SHOWN = 30
_OWN_TABLES = ("availability", "options", "choices", "terms", "measured", "optional", "left_out")
"""The tables of a scenario that follow a member's figure to "… itself"."""
_SERVICE_DEFAULTS = {name: getattr(BLANK_NODE, name) for name, rule in NODE_RULES.items() if rule.of_service}


def find_cycles(model: Model) -> list[list[str]]:
    """Each group of nodes that all need each other (a strongly connected component), in the model's order."""
    import networkx

    graph = networkx.DiGraph((node.id, name) for node in model.nodes.values() for name in node.depends_on)
    position = {node_id: index for index, node_id in enumerate(model.nodes)}
    groups = [sorted(it, key=position.__getitem__) for it in networkx.strongly_connected_components(graph)]
    return sorted((group for group in groups if len(group) > 1), key=lambda group: position[group[0]])


def describe_cycle(model: Model, group: Sequence[str]) -> str:
    """One way round the group, and the members that lie off that way."""
    members = set(group)
    step_of: dict[str, int] = {}
    node_id = group[0]
    while node_id not in step_of:
        step_of[node_id] = len(step_of)
        node_id = next(name for name in model.nodes[node_id].depends_on if name in members)
    ring = list(step_of)[step_of[node_id] :]
    members.difference_update(ring)
    text = " → ".join([*abridged(ring, _MOST_SHOWN), node_id])
    others = abridged([name for name in group if name in members], _MOST_SHOWN)
    return f"{text} (with {', '.join(others)})" if others else text


def merge_cycles(model: Model, groups: Sequence[Sequence[str]]) -> Model:
    """The model with each group merged as the head of this module shows, which leaves no cycle.

    Guarantees are exact where every member needs all its dependencies, and on the safe side where one has alternatives.
    """
    nodes = dict(model.nodes)
    own_ids: dict[str, str] = {}
    for group in groups:
        first = sorted(group)[:_MOST_IN_NAME]
        rest = [f"{len(group) - len(first)} more"] if len(group) > len(first) else []
        merged_id, members = fresh_name(" + ".join([*first, *rest]), nodes), set(group)
        parts = [_own_part(nodes[member], members) for member in group]
        for member, part in zip(group, parts, strict=True):
            own_id = own_ids[member] = fresh_name(member + _ITSELF, nodes)
            note = f'"{member}" without the rest of its cycle.'
            nodes[own_id] = part.replace(**_SERVICE_DEFAULTS).replace(id=own_id, note=note)
            nodes[member] = Node(member, depends_on=(merged_id,), **{it: getattr(part, it) for it in _SERVICE_DEFAULTS})
        bare = [own_ids[part.id] for part in parts if not part.depends_on and has_no_figure(part)]
        # A gate left with no inputs would count as a part with no figure, though it still cannot fail by itself.
        for name in bare:
            nodes[name] = nodes[name].replace(availability=Fraction(1) if len(bare) < len(group) else None)
        depends_on = tuple(own_ids[member] for member in group)
        nodes[merged_id] = Node(merged_id, depends_on=depends_on, note="Stands for nodes that need each other.")

    def joints(joint_slas: Sequence[JointSla]) -> tuple[JointSla, ...]:
        return tuple(it.replace(parts=tuple(own_ids.get(name, name) for name in it.parts)) for it in joint_slas)

    return model.replace(
        nodes=nodes,
        bundles=tuple(it.replace(availability=_moved(it.availability, own_ids)) for it in model.bundles),
        joint_slas=joints(model.joint_slas),
        scenarios=tuple(
            it.replace(
                joint_slas=it.joint_slas and joints(it.joint_slas),
                **{key: _moved(getattr(it, key), own_ids) for key in _OWN_TABLES},
            )
            for it in model.scenarios
        ),
    )


def follow_merged_cycles(draft: Draft) -> None:
    """Point what the draft says about a member of a cycle that was merged earlier at the node that holds its figure."""
    base = draft.base
    below = cache(base.below)
    own_ids = {}
    for node_id in filter(base.nodes.__contains__, draft.stated):
        node, own_id = base.nodes[node_id], node_id + _ITSELF
        if own_id in base.nodes and own_id not in draft.stated and has_no_figure(node):
            while own_id + _ITSELF in base.nodes:  # Its cycle has grown since, and was merged again.
                own_id += _ITSELF
            if own_id in below(node.depends_on) and own_id not in node.depends_on:
                own_ids[node_id] = own_id

    def reaches(one: str, other: str) -> bool:
        return other in own_ids and own_ids[other] in below(base.nodes[one].depends_on)

    for node_id, own_id in own_ids.items():
        stated = draft.stated[own_id] = draft.stated[node_id]
        draft.stated[node_id] = {key: stated.pop(key) for key in _SERVICE_DEFAULTS if key in stated}
        if (needs := draft.needs.pop(node_id, None)) is not None:
            outside = {it: needs[it] for it in needs if not (reaches(node_id, it) and reaches(it, node_id))}
            draft.needs[own_id] = outside
            if "gate" in stated and len(outside) < min(len(needs), stated.get("k", 1)):
                stated.update(gate=Gate.AND, k=None)
    for name, bundle in draft.bundles.items():
        draft.bundles[name] = bundle.replace(availability=_moved(bundle.availability, own_ids))


def _own_part(node: Node, members: set[str]) -> Node:
    part = node.replace(depends_on=tuple(name for name in node.depends_on if name not in members))
    # The other members are up whenever the merged node is, so to need all that is left is safe.
    if not node.unfinished and (not part.depends_on or part.unfinished):
        return part.replace(gate=Gate.AND, k=None)
    return part


def _moved(by_node: Mapping[str, T], own_ids: Mapping[str, str]) -> dict[str, T]:
    return {own_ids.get(node_id, node_id): value for node_id, value in by_node.items()}
