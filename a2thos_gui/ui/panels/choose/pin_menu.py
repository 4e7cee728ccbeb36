"""The menu that pins parts to a level, rules one out or holds a spare in or out, and then optimises the rest."""

from collections.abc import Callable
from functools import partial
from operator import methodcaller

from PySide6.QtWidgets import QMenu, QWidget

from a2thos_gui.controller.optimisation import OptimisationController
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.model.edits.nodes import change_nodes
from a2thos_gui.model.edits.offers import clear_pins_and_exclusions, with_exclusion, with_pin
from a2thos_gui.model.graph import Model, Node
from a2thos_gui.model.scenarios import offers_of
from a2thos_gui.text.lists import listed
from a2thos_gui.ui.widgets.text import menu_text


class PinMenu(QMenu):
    """It acts on the selection, and offers the levels that all of its parts with a price list have."""

    def __init__(self, workspace: Workspace, controller: OptimisationController, parent: QWidget) -> None:
        super().__init__("Pin or exclude", parent)
        self._workspace, self._controller = workspace, controller
        self.aboutToShow.connect(self._fill)

    def _fill(self) -> None:
        self.clear()
        model = self._workspace.model
        nodes = [model.nodes[node_id] for node_id in self._workspace.view.selection if model.nodes[node_id].outsourced]
        ids, offers = [node.id for node in nodes], [offers_of(model, node) for node in nodes]
        names = [name for name in offers[0] if all(name in it for it in offers)] if offers else []
        self._add_design(model)
        if not names and self.isEmpty():
            why = (
                "The selected parts have no level in common" if nodes else "Select a part in the table or on the canvas"
            )
            self.addAction(why).setEnabled(False)
        for name in names:
            pinned = all(node.pinned == name for node in nodes)
            change = partial(change_nodes, node_ids=ids, change=partial(with_pin, offer=None if pinned else name))
            self._add(f"Pin {listed(ids, 2)} to {name}", "Unpin level" if pinned else "Pin level", change, pinned)
        self.addSeparator()
        for name in names:
            out = all(name in node.excluded for node in nodes)
            change = partial(change_nodes, node_ids=ids, change=partial(with_exclusion, offer=name, excluded=not out))
            self._add(f"Exclude {name} for {listed(ids, 2)}", "Allow level" if out else "Exclude level", change, out)
        if any(node.pinned is not None or node.excluded for node in model.nodes.values()):
            self.addSeparator()
            label = "Clear all pins and exclusions"
            self._add(label, label, clear_pins_and_exclusions)

    def _add_design(self, model: Model) -> None:
        """Whether the selected nodes are there at all. A node that is held is simply no longer optional."""
        nodes = [model.nodes[node_id] for node_id in self._workspace.view.selection]
        if not nodes or not all(node.optional or node.left_out or _may_be_spare(model, node) for node in nodes):
            return
        ids = [node.id for node in nodes]
        states: tuple[tuple[str, str, dict[str, bool]], ...] = (
            ("Let the optimiser decide on {}", "Make optional", {"optional": True}),
            ("Hold {} in", "Hold in", {"optional": False, "left_out": False}),
            ("Hold {} out", "Hold out", {"optional": False, "left_out": True}),
        )
        for text, label, fields in states:
            held = all(node == node.replace(**fields) for node in nodes)
            change = partial(change_nodes, node_ids=ids, change=methodcaller("replace", **fields))
            today = any(node.left_out != fields.get("left_out", node.left_out) for node in nodes)
            self._add(text.format(listed(ids, 2)) + (", from today" if today else ""), label, change, held)
        self.addSeparator()

    def _add(self, text: str, label: str, change: Callable[[Model], Model], checked: bool | None = None) -> None:
        def run() -> None:
            if self._workspace.try_edit(label, change):
                self._controller.optimise()

        action = self.addAction(menu_text(text))
        action.setCheckable(checked is not None)
        action.setChecked(bool(checked))
        action.triggered.connect(run)


def _may_be_spare(model: Model, node: Node) -> bool:
    above = [model.nodes[name] for name in model.dependants[node.id]]
    return node.id not in model.services and (not above or any(it.needed < len(it.depends_on) for it in above))
