"""A redundant twin: a copy of a node, and of what only it needs, that can stand in for it."""

from typing import NamedTuple

from a2thos_gui.model.edits.fragments import fragment_of, paste
from a2thos_gui.model.edits.groups import move_into, surrounding
from a2thos_gui.model.edits.references import fresh_name
from a2thos_gui.model.edits.structure import put_under
from a2thos_gui.model.graph import Gate, Model, Node
from a2thos_gui.model.groups import GroupTree


class Twinned(NamedTuple):
    model: Model
    new_ids: dict[str, str]
    """Each node that was copied → its copy."""


def needed_only_by(model: Model, node_id: str) -> set[str]:
    """The node, and those that it dominates: no service, and nothing else, needs them except through it."""
    own = {node_id}
    for name in filter(model.below(own).__contains__, reversed(model.bottom_up)):
        if own.issuperset(model.dependants[name]) and not model.nodes[name].declared_service:
            own.add(name)
    return own


def add_twin(model: Model, node_id: str, gate_name: str) -> Twinned:
    """Add a twin that shares whatever others need too, in the graph and in users' functions.

    Where only "needs any one" and "needs k of n" nodes use the original, the twin joins those, so that 2 of 3 becomes
    2 of 4. Otherwise a new "needs any one" node, named after `gate_name`, pairs the two. No bundle covers a copy.
    """
    own, users = needed_only_by(model, node_id), [model.nodes[name] for name in model.dependants[node_id]]
    frames = GroupTree(model.groups).covered_by(own) if len(own) > 1 else []
    pasted = paste(model, fragment_of(model.replace(bundles=()), own, frames))
    after, twin_id = pasted.model, pasted.new_ids[node_id]
    after = after.with_nodes([after.nodes[twin_id].replace(target=None, downtime_cost=None, basis=None)])
    place = surrounding(model, list(own), frames)
    after = move_into(after, place, list(pasted.new_ids.values()), pasted.groups)
    on_a_path = any(node_id in function.node_ids for function in model.functions)
    if users and not on_a_path and all(user.gate is not Gate.AND for user in users):
        joined = (user.replace(depends_on=(*user.depends_on, twin_id)) for user in users)
        return Twinned(after.with_nodes(joined), pasted.new_ids)
    gate_id = fresh_name(gate_name, after.nodes)
    functions = tuple(function.with_new_ids({node_id: gate_id}) for function in model.functions)
    after = put_under(after, [node_id, twin_id], Node(gate_id, Gate.OR)).replace(functions=functions)
    return Twinned(move_into(after, place, [gate_id]), pasted.new_ids)
