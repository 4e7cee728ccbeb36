"""The editors of a repairable part and of a host."""

from fractions import Fraction

from PySide6.QtWidgets import QFormLayout

from a2thos_gui.estimates.parts import repairable_downtime
from a2thos_gui.estimates.solution import SolvedEstimate
from a2thos_gui.estimates.solving import solve
from a2thos_gui.model.estimate import Host, Repairable
from a2thos_gui.model.estimate.parts import MeanTimes
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.durations import format_duration
from a2thos_gui.text.figures import format_percent
from a2thos_gui.text.numbers import parse_count
from a2thos_gui.text.rates import format_hours, parse_hours
from a2thos_gui.ui.dialogs.estimates.editor import Editor
from a2thos_gui.ui.widgets.text import Hint


class _MeanTimeFields:
    def __init__(self, editor: Editor[Repairable] | Editor[Host], form: QFormLayout, subject: str) -> None:
        self.failure = editor.add_field(form, f"{subject} time to failure", parse_hours, _failures_text)
        self.repair = editor.add_field(form, f"{subject} time to repair", parse_hours, _repair_text)
        self.failure.edit.setPlaceholderText("1000 h, 2 years or 4 a year")
        self.repair.edit.setPlaceholderText("4 h or 30 min")

    def read(self) -> tuple[float, float]:
        return float(self.failure.value()), float(self.repair.value())

    def write(self, times: Repairable | MeanTimes) -> None:
        self.failure.show_text(format_hours(times.mttf_hours))
        self.repair.show_text(format_hours(times.mttr_hours))


class RepairableEditor(Editor[Repairable]):
    introduction = "How long the part works between failures (MTTF) and how long it is then down (MTTR), on average."
    dialog_size = 520, 300

    def build(self) -> None:
        self.times = _MeanTimeFields(self, _form_in(self), "Mean")

    def read(self) -> Repairable:
        return Repairable(*self.times.read())

    def write(self, estimate: Repairable) -> None:
        self.times.write(estimate)


class HostEditor(Editor[Host]):
    introduction = (
        "A host needs its software and its hardware; give the mean times of each. "
        "Any one replica is enough, and replicas are taken to fail and be repaired independently."
    )
    dialog_size = 560, 440

    def build(self) -> None:
        form = _form_in(self)
        self.software = _MeanTimeFields(self, form, "Software:")
        self.hardware = _MeanTimeFields(self, form, "Hardware:")
        self.replicas = self.add_field(form, "Replicas", parse_count, lambda _: "")
        self.steps = Hint()
        form.addRow(self.steps)

    def read(self) -> Host:
        return Host(MeanTimes(*self.software.read()), MeanTimes(*self.hardware.read()), self.replicas.value())

    def write(self, estimate: Host) -> None:
        self.software.write(estimate.software)
        self.hardware.write(estimate.hardware)
        self.replicas.show_text(str(estimate.replicas))

    def show_results(self, estimate: Host | None, solution: SolvedEstimate | None) -> None:
        if estimate is None:
            self.steps.say("")
            return
        software, hardware = (1 - repairable_downtime(it) for it in (estimate.software, estimate.hardware))
        figures = map(format_percent, (software, hardware, solve(estimate.replace(replicas=1)).availability))
        self.steps.say("Software {}, hardware {}, one host {}.".format(*figures))


def _form_in(editor: Editor[Repairable] | Editor[Host]) -> QFormLayout:
    form = QFormLayout(editor)
    form.setContentsMargins(0, 4, 0, 0)
    return form


def _failures_text(hours: Fraction) -> str:
    return f"{float(hours):,.6g} h, or {float(Frame.YEAR.hours / hours):,.3g} failures a year" if hours else ""


def _repair_text(hours: Fraction) -> str:
    return f"down for {format_duration(hours * 3600)} each time"
