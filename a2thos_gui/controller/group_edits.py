"""What the canvas does to groups. Each is one named undo step."""

from collections.abc import Collection, Mapping, Sequence

from a2thos_gui.controller.drawing_edits import DrawingEdits, named
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.model.edits import groups as pure
from a2thos_gui.model.edits.references import fresh_name
from a2thos_gui.model.graph import Point
from a2thos_gui.text.lists import listed


class GroupEdits:
    """Where nodes come with `groups`, those travel whole, and the other nodes one by one."""

    def __init__(self, workspace: Workspace, edits: DrawingEdits) -> None:
        self._workspace = workspace
        self._edits = edits

    def add(self, node_ids: Sequence[str], groups: Collection[str]) -> bool:
        """Frame the nodes, and select the new group. Naming it at once is part of the same step."""
        name = fresh_name("Group 1", {group.name for group in self._workspace.model.groups})
        done = self._edits.apply(
            f"Group {named(node_ids)}",
            lambda model: pure.add_group(model, name, node_ids, groups),
            merge_key=("new group", name),
            make_room=True,
        )
        self._workspace.view.select_group(name)
        return done

    def rename(self, old: str, new: str) -> bool:
        label, key = f"Rename {old} to {new}", ("new group", old)
        done = self._edits.apply(label, lambda model: pure.rename_group(model, old, new), merge_key=key)
        if done:
            self._workspace.view.select_group(new)
        return done

    def ungroup(self, groups: Collection[str]) -> None:
        self._edits.apply(f"Ungroup {listed(groups, 2)}", lambda model: pure.ungroup(model, groups), make_room=True)

    def collapse(self, groups: Collection[str], *, collapsed: bool) -> None:
        self._edits.apply(
            f"{'Collapse' if collapsed else 'Expand'} {listed(groups, 2)}",
            lambda model: pure.set_collapsed(model, groups, collapsed=collapsed),
            make_room=True,
        )

    def move_into(
        self, target: str | None, node_ids: Sequence[str], groups: Collection[str], moves: Mapping[str, Point]
    ) -> None:
        what = listed(groups, 2) if groups else named(node_ids)
        self._edits.apply(
            f"Take {what} out of its group" if target is None else f"Move {what} into {target}",
            lambda model: pure.move_into(model, target, node_ids, groups),
            moves,
            make_room=True,
        )
