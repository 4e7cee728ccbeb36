"""The page that shows one service's periods, and the real outages of the one that is picked."""

from datetime import date

from PySide6.QtWidgets import QWidget

from a2thos_gui.controller.replay import ReplayAnswer, ReplayController
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.reporting.replay.wording import NO_OUTAGE, period_sentence
from a2thos_gui.text.durations import TimeBase
from a2thos_gui.ui.panels.replay.charts import PeriodsChart, RealTimelineChart
from a2thos_gui.ui.widgets.boxes import column, row
from a2thos_gui.ui.widgets.results.service_picker import ServicePicker
from a2thos_gui.ui.widgets.results.summary import Summary


class PeriodsPage(QWidget):
    def __init__(self, workspace: Workspace, controller: ReplayController) -> None:
        super().__init__()
        self._workspace, self._controller = workspace, controller
        self._shown: tuple[ReplayAnswer, str] | None = None
        self._outages: object = None
        self._picked: date | None = None
        """The start of the period that the user picked. Until then, the worst is shown."""
        self.picker, self.sentence = ServicePicker(workspace), Summary()
        self.chart, self.timeline = PeriodsChart(), RealTimelineChart()
        self.chart.chosen.connect(self._pick)
        self.timeline.pointed.connect(self._show_outage)
        self.timeline.chosen.connect(self._reveal_outage)
        charts = row(self.chart, self.timeline)
        charts.setStretch(0, 1)
        charts.setStretch(1, 1)
        self.setLayout(column(row(self.picker, self.sentence, grow=self.sentence), charts, grow=charts, spacing=2))

    def show_answer(self, answer: ReplayAnswer) -> None:
        self.picker.refresh()
        model, node_id, replay = self._workspace.model, self._workspace.view.service, answer.replay
        if replay is None or node_id is None or node_id not in replay.promised:
            self._shown = None
            self.sentence.say()
            self.chart.show_message("There is no period to show.")
            self.timeline.show_message("")
            return
        if self._shown != (answer, node_id):
            self._shown = answer, node_id
            self.chart.show_periods(replay, model.period, node_id)
            ranks = [(it.dates.start == self._picked, it.nodes[node_id].down_seconds) for it in replay.periods]
            self.chart.set_current(ranks.index(max(ranks)))
        index = self.chart.current or 0
        self.sentence.say(period_sentence(replay, model.period, node_id, index))
        outages = self._controller.request_outages(answer, node_id, index)
        self.timeline.setEnabled(outages is not None)
        if outages is not None and (not outages or outages is not self._outages):
            self._outages = outages
            if outages:
                base = TimeBase(model.period, replay.promised[node_id].hours, replay.periods[index].dates)
                self.timeline.show_outages(node_id, outages, base, replay.zone)
            else:
                self.timeline.show_message(f"{NO_OUTAGE.capitalize()} in this {model.period}.")

    def _pick(self, item: int) -> None:
        if self._shown is not None and (replay := self._shown[0].replay) is not None:
            self._picked = replay.periods[item].dates.start
            self.show_answer(self._shown[0])

    def _show_outage(self, item: int | None) -> None:
        down: list[str] = []
        if item is not None and self._shown is not None and (replay := self._shown[0].replay) is not None:
            # The canvas shows other services too, so it needs the parts that were down elsewhere.
            down = replay.down_throughout(*self.timeline.outages[item][:2])
        self._workspace.view.show_outage(down)

    def _reveal_outage(self, item: int) -> None:
        self._workspace.view.reveal_requested.emit(self.timeline.outages[item].down)
