"""Finding the cycles in an import, and merging each into one node that needs all its members."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

from msgspec import UNSET

from a2thos_gui.model.edits import fresh_name
from a2thos_gui.model.graph import Gate, Model, Node

_MOST_IN_NAME = 3
_MOST_SHOWN = 30


def find_cycles(model: Model) -> list[list[str]]:
    """Each group of nodes that all need each other, in the model's order."""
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
    text = " → ".join([*_shortened(ring), node_id])
    others = _shortened([name for name in group if name in members])
    return f"{text} (with {', '.join(others)})" if others else text


def merge_cycles(model: Model, groups: Sequence[Sequence[str]]) -> Model:
    """Give each group one node that needs all its members and stands for them wherever they were needed.

    The members keep their own figures and what they need outside the group. By itself a member now looks better
    than it is, so the strictest of their targets moves to the new node.
    """
    nodes = dict(model.nodes)
    merged_id: dict[str, str] = {}
    for group in groups:
        name = _merged_name(group, nodes)
        merged_id |= dict.fromkeys(group, name)
        merged = nodes.get(name) or Node(name, depends_on=tuple(group), note="Stands for nodes that need each other.")
        targets = [node.target for node in (merged, *map(nodes.__getitem__, group)) if node.target is not None]
        nodes[name] = merged.replace(target=max(targets, default=None))
    for node in model.nodes.values():
        own_group = merged_id.get(node.id)
        if (own_group is not None or not merged_id.keys().isdisjoint(node.depends_on)) and (
            merged_id.get(node.depends_on[0]) != node.id
        ):
            nodes[node.id] = _rewired(nodes[node.id], own_group, merged_id)
    for group in groups:
        _settle_bare_gates(nodes, group)

    def stand_ins(node_ids: Iterable[str]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(merged_id.get(name, name) for name in node_ids))

    return model.replace(
        nodes=nodes,
        functions=tuple(
            it.replace(paths=tuple(path.replace(nodes=stand_ins(path.nodes)) for path in it.paths))
            for it in model.functions
        ),
        scenarios=tuple(it.replace(targets=_moved_targets(it.targets, merged_id)) for it in model.scenarios),
    )


def _merged_name(group: Sequence[str], nodes: Mapping[str, Node]) -> str:
    first = sorted(group)[:_MOST_IN_NAME]
    name = " + ".join(first) + (f" + {len(group) - len(first)} more" if len(group) > len(first) else "")
    earlier = nodes.get(name)
    # A fresh export brings the same cycle again, and must find the node that stood for it last time.
    if earlier is not None and earlier.gate is Gate.AND and set(earlier.depends_on) == set(group):
        return name
    return fresh_name(name, nodes)


def _rewired(node: Node, own_group: str | None, merged_id: Mapping[str, str]) -> Node:
    outside = [merged_id.get(name, name) for name in node.depends_on]
    depends_on = tuple(name for name in dict.fromkeys(outside) if name != own_group)
    drafted, node = node.unfinished, node.replace(depends_on=depends_on)
    if own_group is not None:
        node = node.replace(target=None, note=node.note or f'Part of a cycle: its guarantee is that of "{own_group}".')
    # Each input left counts at least once, and the group's own members are up whenever the group is: this is safe.
    if node.gate is not Gate.AND and not drafted and (not depends_on or node.unfinished):
        return node.replace(gate=Gate.AND, k=None)
    return node


def _settle_bare_gates(nodes: dict[str, Node], group: Sequence[str]) -> None:
    """A gate left with no inputs would count as a part with no figure, though it still cannot fail by itself."""
    bare = [
        node
        for node in map(nodes.__getitem__, group)
        if not node.depends_on and node.availability is UNSET and node.estimate is None and not node.outsourced
    ]
    for node in bare:
        nodes[node.id] = node.replace(availability=Fraction(1) if len(bare) < len(group) else None)


def _moved_targets(targets: Mapping[str, Fraction | None], merged_id: Mapping[str, str]) -> dict[str, Fraction | None]:
    moved: dict[str, Fraction | None] = {}
    for node_id, target in targets.items():
        name = merged_id.get(node_id, node_id)
        moved[name] = max((it for it in (target, moved.get(name)) if it is not None), default=None)
    return moved


def _shortened(names: list[str]) -> list[str]:
    return names if len(names) <= _MOST_SHOWN else [*names[:_MOST_SHOWN], f"… {len(names) - _MOST_SHOWN:,} more"]
