"""The inspector's rows for a node's estimate."""

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.estimates.edits import by_its_estimate, without_estimate
from a2thos_gui.estimates.figures import known_availability, uses_estimate
from a2thos_gui.model.edits.nodes import stated_frame
from a2thos_gui.model.estimate import KINDS, Estimate
from a2thos_gui.model.graph import Node
from a2thos_gui.model.terms_wording import stated_downtime
from a2thos_gui.text.figures import format_percent
from a2thos_gui.ui.panels.inspector.inspected_nodes import InspectedNodes
from a2thos_gui.ui.widgets.actions import edit_button, make_button
from a2thos_gui.ui.widgets.editing.choice_box import ChoiceBox
from a2thos_gui.ui.widgets.editing.form import Form
from a2thos_gui.ui.widgets.text import Hint


def selected_node(workspace: Workspace) -> Node | None:
    selection = workspace.view.selection
    return workspace.model.nodes.get(selection[0]) if len(selection) == 1 else None


def open_estimate(parent: QWidget, workspace: Workspace, kind: type[Estimate]) -> None:
    """Edit the selected node's estimate of this kind, or start one."""
    # The editors are loaded on first use, which keeps the start quick.
    from a2thos_gui.ui.dialogs.estimates.dialog import EstimateDialog

    workspace.finish_typing()
    if (node := selected_node(workspace)) is not None:
        EstimateDialog(parent.window(), workspace, node.id, kind).open()


class EstimateRows(QObject):
    def __init__(self, inspected: InspectedNodes, form: Form) -> None:
        super().__init__(form)
        self._workspace = inspected.workspace
        self._form = form
        self.kind = ChoiceBox("Estimate")
        self.kind.setToolTip("For a part with no SLA: work its figure out from what you know of it")
        self.kind.chosen.connect(self._choose)
        self.edit = edit_button("Edit the estimate", self._edit)
        self.hint = Hint()
        self.use = make_button("Use the estimate", self._use)
        self._row = form.add("Estimate", self.kind, self.edit)
        form.add("", self.hint)
        form.add("", self.use)

    def refresh(self, node: Node | None) -> None:
        """None stands for several nodes, which cannot share an estimate."""
        estimate = None if node is None else node.estimate
        self._form.show_row(self._row, node is not None)
        self.kind.show_choices([("None", None), *((it.title, it) for it in KINDS)], estimate and type(estimate))
        self.edit.setVisible(estimate is not None)
        self._form.show_row(self.use, node is not None and estimate is not None and not uses_estimate(node))
        self._form.show_row(self.hint, estimate is not None)
        if node is not None and estimate is not None:
            self._describe(node, estimate)

    def _describe(self, node: Node, estimate: Estimate) -> None:
        results, period = self._workspace.results, self._workspace.model.period
        if not uses_estimate(node):
            self.hint.say("The estimate is not in use: the figure above comes first.")
        elif (figure := known_availability(estimate)) is not None:
            frame = period if estimate.long_run else stated_frame(self._workspace.model, node)
            basis = (
                f"A long-run mean, so any one {frame} can be worse." if estimate.long_run else "The lowest on record."
            )
            self.hint.say(f"{format_percent(figure)} = {stated_downtime(figure, frame)}. {basis}")
        elif node.id in results.failed_estimates and not results.stale:
            self.hint.warn(f"It has no answer: {results.failed_estimates[node.id]}.")
        else:
            self.hint.say("It is being worked out." if results.running else "It has not been worked out yet.")

    def _choose(self, kind: type[Estimate] | None) -> None:
        if kind is not None:
            open_estimate(self.kind, self._workspace, kind)
        elif (node := selected_node(self._workspace)) is not None:
            self._workspace.try_edit(f"Remove the estimate of {node.id}", lambda it: without_estimate(it, node.id))
        self.refresh(selected_node(self._workspace))

    def _edit(self) -> None:
        if (node := selected_node(self._workspace)) is not None and node.estimate is not None:
            open_estimate(self.kind, self._workspace, type(node.estimate))

    def _use(self) -> None:
        if (node := selected_node(self._workspace)) is not None:
            self._workspace.try_edit(f"Use the estimate of {node.id}", lambda it: by_its_estimate(it, node.id))
