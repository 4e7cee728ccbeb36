"""The edits of groups. Each returns a new model, or raises `InputError`; none touches a node."""

from collections.abc import Collection, Sequence

from a2thos_gui.errors import InputError
from a2thos_gui.model.graph import Model
from a2thos_gui.model.groups import Group, GroupTree, restricted


def add_group(model: Model, name: str, node_ids: Sequence[str], groups: Collection[str] = ()) -> Model:
    """Frame these nodes, with these `groups` whole, inside the innermost group that held them all."""
    _check_free(model, name)
    framed = model.replace(groups=(*model.groups, Group(name, parent=surrounding(model, node_ids, groups))))
    return move_into(framed, name, node_ids, groups)


def surrounding(model: Model, node_ids: Sequence[str], groups: Collection[str] = ()) -> str | None:
    """The innermost group that holds all these nodes and groups."""
    tree = GroupTree(model.groups)
    places = [tree.group_of.get(node_id) for node_id in _outside(tree, node_ids, groups)]
    return tree.common([*places, *(tree.groups[name].parent for name in groups)])


def move_into(model: Model, target: str | None, node_ids: Sequence[str], groups: Collection[str] = ()) -> Model:
    """Put nodes and whole `groups` directly inside `target`, or outside every group. A group that is emptied goes."""
    tree = GroupTree(model.groups)
    if target in tree.within(groups):
        raise InputError(f'the group "{target}" cannot lie inside itself')
    arriving = [node_id for node_id in _outside(tree, node_ids, groups) if tree.group_of.get(node_id) != target]
    leaving = set(arriving)

    def changed(group: Group) -> Group:
        staying = tuple(node_id for node_id in group.nodes if node_id not in leaving)
        return group.replace(
            nodes=(*staying, *arriving) if group.name == target else staying,
            parent=target if group.name in groups else group.parent,
        )

    return without_empty_groups(model.replace(groups=tuple(map(changed, model.groups))))


def ungroup(model: Model, names: Collection[str]) -> Model:
    """Remove frames. What each held passes to the group round it."""
    for name in names:
        tree = GroupTree(model.groups)
        if (group := tree.groups.get(name)) is not None:
            model = move_into(model, group.parent, group.nodes, tree.children[name])
    return model


def rename_group(model: Model, old: str, new: str) -> Model:
    if new != old:
        _check_free(model, new)
    return model.replace(
        groups=tuple(
            group.replace(name=new)
            if group.name == old
            else group.replace(parent=new)
            if group.parent == old
            else group
            for group in model.groups
        )
    )


def set_collapsed(model: Model, names: Collection[str], *, collapsed: bool) -> Model:
    return model.replace(
        groups=tuple(it.replace(collapsed=collapsed) if it.name in names else it for it in model.groups)
    )


def without_empty_groups(model: Model) -> Model:
    if all(group.nodes for group in model.groups):
        return model
    return model.replace(groups=restricted(model.groups, model.nodes))


def _outside(tree: GroupTree, node_ids: Sequence[str], groups: Collection[str]) -> list[str]:
    """The nodes that do not travel inside one of these groups."""
    carried = set(tree.within(groups))
    return [node_id for node_id in node_ids if tree.group_of.get(node_id) not in carried]


def _check_free(model: Model, name: str) -> None:
    if any(group.name == name for group in model.groups):
        raise InputError(f'another group is already called "{name}"')
