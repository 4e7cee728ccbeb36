"""The selected node's result, and the reason for it."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QPaintEvent, QPalette, QPen
from PySide6.QtWidgets import QGridLayout, QSizePolicy, QWidget

from a2thos_gui.analysis.result import NodeResult, Verdict
from a2thos_gui.controller.connecting_advice import connecting_advice
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.model.graph import Basis, Model
from a2thos_gui.periods.frames import Frame
from a2thos_gui.reporting import wording
from a2thos_gui.reporting.downtime import usual_base, worst_base
from a2thos_gui.reporting.services import guarantee_cell, verdict_line
from a2thos_gui.reporting.worst_case import worst_case_sentence
from a2thos_gui.text.durations import TimeBase
from a2thos_gui.text.figures import format_expected
from a2thos_gui.ui.theme import verdict_tone
from a2thos_gui.ui.widgets.painted import paint_rounded_background
from a2thos_gui.ui.widgets.text import Hint, heading, plain_label

_CHANNEL = "reason"
_NODES_EXPLAINED_AT_ONCE = 300


class ResultCard(QWidget):
    """The guarantee beside the expected figure. It keeps its height while it waits, so the fields below stay put."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.setAccessibleName("Result")
        self._workspace = workspace
        self._verdict = Verdict.NO_TARGET
        self.verdict = heading("")
        self.guaranteed, self.expected = heading("", 1.45), heading("", 1.45)
        self._downtimes = (plain_label(muted=True, wrap=False), plain_label(muted=True, wrap=False))
        grid = QGridLayout(self)
        grid.setContentsMargins(12, 8, 8, 8)
        grid.setVerticalSpacing(1)
        grid.addWidget(self.verdict, 0, 0, 1, 2)
        grid.setRowMinimumHeight(1, 3)
        columns = (
            ("Guaranteed", self.guaranteed, "The least it can be while every supplier keeps its SLA"),
            ("Expected", self.expected, "The long-run average: a forecast, not a promise"),
        )
        for column, (title, figure, tip) in enumerate(columns):
            for row, label in enumerate((plain_label(title, muted=True), figure, self._downtimes[column]), start=2):
                label.setToolTip(tip)
                label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
                grid.addWidget(label, row, column)
            grid.setColumnStretch(column, 1)
        self.caption = plain_label(muted=True)
        self.caption.setContentsMargins(0, 3, 0, 0)
        grid.addWidget(self.caption, 5, 0, 1, 2)
        for label in (self.verdict, self.caption):
            label.setWordWrap(True)
            policy = label.sizePolicy()
            policy.setHorizontalPolicy(QSizePolicy.Policy.Ignored)
            label.setSizePolicy(policy)

    def show_node(self, node_id: str) -> None:
        results, period = self._workspace.results, self._workspace.model.period
        result = results.nodes.get(node_id)
        current = result is not None and not results.stale
        self.setEnabled(current)
        self._verdict = result.verdict if result is not None and current else Verdict.NO_TARGET
        # "Out of date" must not give up the second line that a verdict took.
        self.verdict.setMinimumHeight(0 if current or result is None else self.verdict.height())
        if result is None:
            self.verdict.setText("Analysing…" if results.running else "No result")
        else:
            today = "" if self._workspace.view.preview is None else "Today: "
            self.verdict.setText(today + verdict_line(result, period) if current else "Out of date")
        self.caption.setText(" " if result is None else _caption(result, period))
        self.guaranteed.setText("–" if result is None else guarantee_cell(result).text)
        if result is None or result.left_out:
            self._downtimes[0].setText("")
        else:
            self._downtimes[0].setText(worst_base(result, period).length(1 - result.guaranteed))
        if result is None or result.left_out or result.expected_unavailability is None:
            self.expected.setText("…" if results.partial and results.running else "–")
            self._downtimes[1].setText("")
        else:
            self.expected.setText(format_expected(result.expected_unavailability))
            self._downtimes[1].setText(usual_base(result, period).length(result.expected_unavailability))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        tone, plain = verdict_tone(self._verdict), self._verdict is Verdict.NO_TARGET
        pen = QPen(self.palette().mid().color() if plain else tone.stroke)
        paint_rounded_background(self, pen, self.palette().base() if plain else tone.fill)


class ReasonLabel(Hint):
    """Why the node's guarantee is what it is. For a large model the sentences are made on a worker."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._explained: tuple[str, ...] = ()
        self.setAccessibleName("Reason for the result")
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)

    def show_nodes(self, node_ids: tuple[str, ...]) -> None:
        model, results, jobs = self._workspace.model, self._workspace.results, self._workspace.jobs
        if jobs.is_running(_CHANNEL):
            jobs.discard(_CHANNEL)
        self.setEnabled(not results.stale)
        found = {name: results.nodes[name] for name in node_ids if name in results.nodes}
        other_nodes, self._explained = node_ids != self._explained, node_ids
        if len(node_ids) > 1 or not found:
            promised = [result for result in found.values() if result.target is not None]
            self._tell(wording.targets_sentence(promised) if promised else "")
            return
        work = partial(_reason, node_ids[0], found[node_ids[0]], model, self._under_preview(node_ids[0]))
        if len(model.nodes) <= _NODES_EXPLAINED_AT_ONCE:
            self._tell(work())
            return
        if other_nodes:
            self._tell("")
        if other_nodes or not results.stale:
            jobs.start(_CHANNEL, "Explaining", lambda _control: work(), self._tell)

    def _tell(self, text: str) -> None:
        self.say(text)
        self.setForegroundRole(QPalette.ColorRole.WindowText)

    def _under_preview(self, node_id: str) -> str:
        preview = self._workspace.view.preview
        if preview is None:
            return ""
        facts = [f"takes {preview.picks[node_id].name}"] if node_id in preview.picks else []
        if node_id in preview.results:
            facts.append(f"is guaranteed {guarantee_cell(preview.results[node_id]).text}")
        return f"In the choice shown on the canvas, it {' and '.join(facts)}." if facts else ""


def _caption(result: NodeResult, period: Frame) -> str:
    """What the two downtimes are counted in, and the figure that the verdict rests on, where that does not say so."""
    if result.left_out:
        return "It is not there today, so it is always down."
    worst, usual = TimeBase(period, dates=result.worst_period).name, TimeBase(period).name
    other = "" if worst == usual or result.expected_unavailability is None else f"; expected, in {usual}"
    caption = f"Downtime in {worst_base(result, period).name}{other}."
    on_guarantee = result.target is not None and result.basis is Basis.GUARANTEED
    return f"{caption} Judged on the guarantee." if on_guarantee else caption


def _reason(node_id: str, result: NodeResult, model: Model, preview: str) -> str:
    if result.guaranteed == 0 and (advice := connecting_advice(model, result)):
        return advice
    sentences = [worst_case_sentence(node_id, result, model.period), wording.difference_sentence(result, model)]
    caveats = wording.figure_caveats([result])
    # Where nothing at all is guaranteed, the first sentence has named the missing figures already.
    sentences += caveats[1:] if result.guaranteed == 0 and result.rests_on_missing else caveats
    if result.verdict is Verdict.ROOM:
        sentences.append("That is at most half of the downtime that its target allows, so money may be wasted.")
    return "\n\n".join(filter(None, [*sentences, preview]))
