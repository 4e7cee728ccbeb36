"""The inspector's rows for a node's estimate."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFormLayout, QWidget

from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.estimates.edits import by_its_estimate, without_estimate
from a2thos_gui.estimates.figures import known_availability, uses_estimate
from a2thos_gui.model.estimate import KINDS, Estimate
from a2thos_gui.model.graph import Node
from a2thos_gui.model.notation import format_downtime, format_percent
from a2thos_gui.ui.widgets.actions import make_button
from a2thos_gui.ui.widgets.boxes import row
from a2thos_gui.ui.widgets.editing.choice_box import ChoiceBox
from a2thos_gui.ui.widgets.text import Hint, plain_label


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


class EstimateSection(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.kind = ChoiceBox("Estimate")
        self.kind.setToolTip("For a part with no SLA: work its figure out from what you know of it")
        self.kind.chosen.connect(self._choose)
        self.edit = make_button("Edit…", self._edit)
        self.edit.setAccessibleName("Edit the estimate")
        self.hint = Hint()
        self.use = make_button("Use the estimate", self._use)
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        label = plain_label("Estimate", wrap=False)
        # In line with the rows above, whose longest label this is.
        label.setMinimumWidth(label.fontMetrics().horizontalAdvance("Availability"))
        self._form.addRow(label, row(self.kind, self.edit, grow=self.kind))
        self._form.addRow(self.hint)
        self._form.addRow(self.use)
        workspace.view.selection_changed.connect(self._refresh)
        workspace.results.changed.connect(self._refresh)
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        node = selected_node(self._workspace)
        estimate = None if node is None else node.estimate
        self._form.setRowVisible(0, node is not None)
        self.kind.show_choices([("None", None), *((it.title, it) for it in KINDS)], estimate and type(estimate))
        self.edit.setVisible(estimate is not None)
        self.use.setVisible(node is not None and estimate is not None and not uses_estimate(node))
        if node is None or estimate is None:
            self.hint.say("")
        else:
            self._describe(node, estimate)

    def _describe(self, node: Node, estimate: Estimate) -> None:
        results, period = self._workspace.results, self._workspace.model.period
        if not uses_estimate(node):
            self.hint.say("The estimate is not in use: the figure above comes first.")
        elif (figure := known_availability(estimate)) is not None:
            frame = period if estimate.long_run else node.per or period
            basis = (
                f"A long-run mean, so any one {frame} can be worse." if estimate.long_run else "The lowest on record."
            )
            self.hint.say(f"{format_percent(figure)} = {format_downtime(figure, frame)}. {basis}")
        elif node.id in results.failed_estimates and not results.stale:
            self.hint.warn(f"It has no answer: {results.failed_estimates[node.id]}.")
        else:
            self.hint.say("It is being worked out." if results.running else "It has not been worked out yet.")

    def _choose(self, kind: type[Estimate] | None) -> None:
        if kind is not None:
            open_estimate(self, self._workspace, kind)
        elif (node := selected_node(self._workspace)) is not None:
            self._workspace.try_edit(f"Remove the estimate of {node.id}", lambda it: without_estimate(it, node.id))
        self._refresh()

    def _edit(self) -> None:
        if (node := selected_node(self._workspace)) is not None and node.estimate is not None:
            open_estimate(self, self._workspace, type(node.estimate))

    def _use(self) -> None:
        if (node := selected_node(self._workspace)) is not None:
            self._workspace.try_edit(f"Use the estimate of {node.id}", lambda it: by_its_estimate(it, node.id))
