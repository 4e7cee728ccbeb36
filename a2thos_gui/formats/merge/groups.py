"""Merging a draft's groups with the model's."""

from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.model.groups import Group


def merged_groups(draft: Draft) -> tuple[Group, ...]:
    """Groups of one name are one group. The model's stay where they are, and so do the nodes that they hold."""
    groups = {group.name: group for group in draft.base.groups}
    placed = {node_id for group in groups.values() for node_id in group.nodes}
    members: dict[str, list[str]] = {}
    for node_id, name in draft.group_of.items():
        if node_id not in placed and (node_id in draft.stated or node_id in draft.base.nodes):
            members.setdefault(name, []).append(node_id)

    wanted: set[str] = set()
    for start in (*members, *draft.meant_empty):
        around: str | None = start
        while around is not None and around not in wanted and around not in groups:
            wanted.add(around)
            around = draft.groups[around]
    for name, parent in draft.groups.items():
        if name in wanted:
            groups[name] = Group(name, parent=parent, collapsed=name in draft.collapsed)
    return tuple(group.replace(nodes=(*group.nodes, *members.get(name, ()))) for name, group in groups.items())
