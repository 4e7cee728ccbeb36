"""What the keys and menus do to groups."""

from a2thos_gui.model.groups import GroupTree
from a2thos_gui.scene.geometry import COLUMN_PITCH, Occupancy, shifted, span
from a2thos_gui.ui.canvas.commands import Commands
from a2thos_gui.ui.canvas.state import CanvasState

_NO_GROUP = "(no group)"


class GroupCommands:
    def __init__(self, state: CanvasState, commands: Commands) -> None:
        self._state = state
        self._commands = commands

    @property
    def meant(self) -> list[str]:
        """The selected groups or, if there are none, those that the selected nodes lie in."""
        state = self._state
        if not state.workspace.model.groups:
            return []
        scene = state.scene
        round_nodes = (scene.hidden.get(it) or scene.tree.group_of.get(it) for it in state.selection)
        return state.selected_groups or [name for name in dict.fromkeys(round_nodes) if name is not None]

    @property
    def would_expand(self) -> bool:
        return bool(meant := self.meant) and all(self._state.scene.frames[name].collapsed for name in meant)

    def add(self) -> None:
        state = self._state
        if state.group_edits.add(state.selection, state.selected_groups) and state.sole_group is not None:
            self._commands.keep_in_view()
            self._commands.rename()

    def ungroup(self) -> None:
        self._state.group_edits.ungroup(self.meant)

    def toggle(self) -> None:
        meant = self.meant
        self._state.group_edits.collapse(meant, collapsed=not self.would_expand)
        if len(meant) == 1:
            self._state.workspace.view.select_group(meant[0])

    def pick_target(self) -> None:
        """Ask which group the selection should move to. It is put beside that group's members."""
        state = self._state
        tree, node_ids, groups = GroupTree(state.workspace.model.groups), state.selection, state.selected_groups

        def move(name: str) -> None:
            target, centres = name if name in tree.groups else None, state.placement.centres
            moves = {node_id: centres[node_id] for node_id in node_ids}
            mates = (
                []
                if target is None
                else [centres[it] for it in tree.members(target) if it in centres and it not in moves]
            )
            if mates:
                there, here = span(mates), span(moves.values())
                wanted = there.right + COLUMN_PITCH - here.left, there.top - here.top
                by = Occupancy(mates).room_for(moves.values(), wanted)
                moves = {node_id: shifted(centre, by) for node_id, centre in moves.items()}
            state.group_edits.move_into(target, node_ids, groups, moves)
            self._commands.keep_in_view()

        names = sorted(tree.groups.keys() - set(tree.within(groups)), key=str.casefold)
        self._commands.pick("Move to the group…", [*names, _NO_GROUP], move)
