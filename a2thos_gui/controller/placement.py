"""Where each node is drawn: where the model says, or else where it was put automatically."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import QObject, Signal

from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.model.edits.groups import set_collapsed
from a2thos_gui.model.edits.structure import renamed
from a2thos_gui.model.graph import Model, Point
from a2thos_gui.model.groups import GroupTree, restricted
from a2thos_gui.runtime.control import Cancelled, Control
from a2thos_gui.scene.layout.layered import arrange, beside_neighbours, fits_in, part_of, to_the_right
from a2thos_gui.scene.layout.rows import in_rows

_PLACING, _ISOLATING, _ARRANGING = "placing", "isolating", "arranging"


class Placement(QObject):
    """Automatic places stay outside the model, so opening a file changes nothing. The first edit here writes them in.

    While one node's dependencies are shown alone, they have a temporary layout of their own, which is never saved.
    """

    changed = Signal()
    rearranged = Signal()
    """Everything has a new place, so the view should take it all in."""

    def __init__(self, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self._automatic: dict[str, Point] = {}
        self._whole: dict[str, Point] = {}
        self._isolated: str | None = None
        self._isolated_layout: dict[str, Point] = {}
        self.model = workspace.model
        self.centres: Mapping[str, Point] = {}
        """Of the nodes of `model` that are on show."""
        workspace.document.changed.connect(self._follow)
        workspace.document.closing.connect(self._forget)
        workspace.document.replaced.connect(self.rearranged)
        workspace.view.display_changed.connect(self._follow_isolation)
        self._refresh()

    @property
    def drawn(self) -> Model:
        """`model` with its groups as they are on show."""
        if not self._isolated_layout or not self.model.groups:
            return self.model
        return self._opened(self.model.replace(groups=restricted(self.model.groups, self.centres)))

    def edit(self, label: str, model: Model, moves: Mapping[str, Point], merge_key: object = None) -> None:
        """Make `model`, with these nodes at new places, one undo step. Raises `InputError`."""
        moves = {node_id: centre for node_id, centre in moves.items() if self.centres.get(node_id) != centre}
        if self._isolated_layout:
            self._isolated_layout = {**self._isolated_layout, **moves}
            moves = {}
        if moves or model != self.model:
            places = {**self._whole, **model.layout, **moves}
            layout = {node_id: places[node_id] for node_id in model.nodes if node_id in places}
            self._workspace.document.edit(label, model.replace(layout=layout), merge_key)
        elif self._isolated_layout:
            self._refresh()

    def arrange(self) -> None:
        """Lay out all that is on show afresh, as one undo step."""
        part = self.model
        if self._isolated_layout:
            part = part_of(self.drawn, self._isolated_layout.keys() & part.nodes.keys())
        self._workspace.jobs.start(_ARRANGING, "Arranging", partial(arrange, part), self._take_arrangement)

    def _take_arrangement(self, centres: dict[str, Point]) -> None:
        self.edit("Arrange", self.model, centres)
        self.rearranged.emit()

    def _follow(self, before: Model, after: Model) -> None:
        same_nodes = self._whole and list(before.nodes) == list(after.nodes)
        if same_nodes and before.layout is after.layout and not self._isolated_layout:
            self.model = after
            self.changed.emit()
            return
        for old, new in renamed(before, after).items():
            if old in self._whole and new not in after.layout:
                self._automatic[new] = self._whole[old]
            if old in self._isolated_layout:
                self._isolated_layout[new] = self._isolated_layout[old]
        self._refresh()

    def _forget(self) -> None:
        self._automatic, self._whole, self._isolated_layout, self._isolated = {}, {}, {}, None

    def _follow_isolation(self) -> None:
        isolated = self._workspace.view.isolated
        if isolated == self._isolated:
            return
        self._isolated = isolated
        self._workspace.jobs.discard(_ARRANGING)
        if isolated is None:
            self._workspace.jobs.discard(_ISOLATING)
            self._show_isolated({})
        else:
            model = self._workspace.model
            self._place(_ISOLATING, self._opened(part_of(model, model.below([isolated]))), self._show_isolated)

    def _opened(self, model: Model) -> Model:
        """With no collapsed group round the node whose dependencies are shown."""
        tree = GroupTree(model.groups)
        return set_collapsed(model, set(tree.outwards(tree.group_of.get(self._isolated or ""))), collapsed=False)

    def _show_isolated(self, centres: dict[str, Point]) -> None:
        # A renamed node is isolated again under its new name, and its drawing should then stay as it is.
        if centres and centres.keys() == self.centres.keys() and self._isolated_layout:
            return
        self._isolated_layout = centres
        self._refresh()
        self.rearranged.emit()

    def _refresh(self) -> None:
        model = self.model = self._workspace.model
        places = {**self._automatic, **model.layout}
        self._whole = {node_id: places[node_id] for node_id in model.nodes if node_id in places}
        missing = model.nodes.keys() - places.keys()
        if missing and not self._workspace.jobs.is_running(_PLACING):
            if fits_in(len(missing), len(self._whole)):
                fitted = beside_neighbours(model, self._whole)
                self._automatic |= fitted
                self._whole |= fitted
            else:
                self._place(_PLACING, part_of(model, missing), self._take_places)
        self.centres = self._isolated_centres() if self._isolated_layout else self._whole
        self.changed.emit()

    def _isolated_centres(self) -> dict[str, Point]:
        shown = {node_id: centre for node_id, centre in self._isolated_layout.items() if node_id in self.model.nodes}
        joining = beside_neighbours(part_of(self.model, self.model.below(shown)), shown)
        self._isolated_layout |= joining
        return shown | joining

    def _place(self, channel: str, part: Model, on_done: Callable[[dict[str, Point]], None]) -> None:
        def fall_back(message: str) -> None:
            self._workspace.notice.emit(message)
            on_done(in_rows(part))

        self._workspace.jobs.start(channel, "Arranging", partial(_arrange_or_rows, part), on_done, on_error=fall_back)

    def _take_places(self, centres: dict[str, Point]) -> None:
        block = {node_id: centre for node_id, centre in centres.items() if node_id not in self._whole}
        self._automatic |= to_the_right(block, self._whole)
        self._refresh()
        self.rearranged.emit()


def _arrange_or_rows(model: Model, control: Control) -> dict[str, Point]:
    """Nodes must be drawn somewhere, so Cancel falls back on the quick method."""
    try:
        return arrange(model, control)
    except Cancelled:
        return in_rows(model)
