"""The Worst case tab: how the allowed downtimes can add up to the guarantee."""

from a2thos_gui.controller.explanation import ExplanationController, WorstCaseExplanation
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.ui.panels.explain.placeholder import placeholder_text
from a2thos_gui.ui.panels.explain.timeline import TimelineChart
from a2thos_gui.ui.widgets.boxes import column, fill, row
from a2thos_gui.ui.widgets.results.lazy_panel import LazyPanel
from a2thos_gui.ui.widgets.results.service_picker import ServicePicker
from a2thos_gui.ui.widgets.results.summary import Summary


class WorstCasePanel(LazyPanel):
    def __init__(self, workspace: Workspace, controller: ExplanationController) -> None:
        changes = (workspace.document.changed, workspace.view.service_changed, controller.worst_case.changed)
        super().__init__("Worst case", workspace.results.changed, controller.small_print.changed, *changes)
        self._workspace, self._controller = workspace, controller
        self._shown: WorstCaseExplanation | None = None
        self.picker = ServicePicker(workspace)
        self.summary = Summary()
        self.small_print = Summary(muted=True)
        self.small_print.hide()
        self.chart = TimelineChart()
        self.chart.pointed.connect(self._show_outage)
        self.chart.chosen.connect(self._reveal_outage)
        fill(self, column(row(self.picker, self.summary, grow=self.summary), self.small_print, self.chart))

    def refresh(self) -> None:
        self.picker.refresh()
        worst_case = self._controller.request_worst_case()
        # The last picture of the same service stays, dimmed, so that typing does not make the tab flicker.
        keep = self._shown is not None and self._shown.node_id == self._workspace.view.service
        self.chart.setEnabled(worst_case is not None)
        self.summary.setEnabled(worst_case is not None)
        if worst_case is None and not keep:
            self._shown = None
            self.summary.say()
            self.chart.show_message(placeholder_text(self._workspace, self._controller.worst_case))
        elif worst_case is not None and worst_case is not self._shown:
            self._shown = worst_case
            self.summary.say(worst_case.sentence)
            if worst_case.timeline.end:
                self.chart.show_timeline(worst_case.node_id, worst_case.timeline, worst_case.base)
            else:
                self.chart.show_message("There is no outage to show.")
        sentences = None if worst_case is None else self._controller.request_small_print(worst_case)
        self.small_print.setEnabled(sentences is not None)
        if sentences is not None or not keep:
            self.small_print.say(*sentences or ())
            self.small_print.setVisible(bool(sentences))

    def _show_outage(self, item: int | None) -> None:
        self._workspace.view.show_outage(() if item is None else self.chart.timeline.outages[item].down)

    def _reveal_outage(self, item: int) -> None:
        self._workspace.view.reveal_requested.emit(self.chart.timeline.outages[item].down)
