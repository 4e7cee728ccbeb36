"""Walks over the nodes that are in use, for weighing spares."""

from collections.abc import Iterable, Set

from a2thos_gui.model.graph import Model, Node


def reached_among(model: Model, start: Iterable[str], among: Set[str], *, upwards: bool = False) -> set[str]:
    """The nodes that `start` needs, or that need it, by way of `among` alone."""
    reached = {name for name in start if name in among}
    stack = list(reached)
    while stack:
        name = stack.pop()
        nearby = model.dependants[name] if upwards else model.nodes[name].depends_on
        fresh = [it for it in nearby if it in among and it not in reached]
        reached.update(fresh)
        stack += fresh
    return reached


def model_under(model: Model, services: list[str], in_use: Set[str]) -> Model:
    """No more of the model than these services' figures rest on, so that a spare costs a small analysis."""
    kept = reached_among(model, services, in_use)
    joint_slas = tuple(
        it for it in model.joint_slas if not kept.isdisjoint(it.parts) and all(part in in_use for part in it.parts)
    )
    kept |= reached_among(model, (part for it in joint_slas for part in it.parts), in_use)
    absent = {name for node_id in kept for name in model.nodes[node_id].depends_on}.union(services) - kept
    nodes = {
        name: Node(name, left_out=True) if name in absent else node.replace(left_out=False) if node.left_out else node
        for name, node in model.nodes.items()
        if name in kept or name in absent
    }
    return model.replace(nodes=nodes, joint_slas=joint_slas)
