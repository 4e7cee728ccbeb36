"""The model's own settings: a form for the inspector, and a dialog round it."""

from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QWidget

from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.model.edits.nodes import nodes_with_figures, with_period_alone
from a2thos_gui.model.graph import Basis
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.durations import TimeBase, format_duration
from a2thos_gui.text.figures import format_expected, format_proportion
from a2thos_gui.ui.dialogs.model.editor import EditorDialog
from a2thos_gui.ui.widgets.boxes import column
from a2thos_gui.ui.widgets.editing.choice_box import ChoiceBox
from a2thos_gui.ui.widgets.editing.fields import Field, NoteField
from a2thos_gui.ui.widgets.editing.fold import Fold
from a2thos_gui.ui.widgets.editing.form import Form, captioned
from a2thos_gui.ui.widgets.editing.readers import COMMON_CAUSE_HINT, read_common_cause
from a2thos_gui.ui.widgets.text import Hint, ask

BASIS_NAMES = {Basis.GUARANTEED: "the guarantee", Basis.EXPECTED: "the expected figure"}
_BASIS_MEANINGS = {
    Basis.GUARANTEED: "A target is met only if the contracts promise it, however failures fall.",
    Basis.EXPECTED: "A target is met if the long-run average reaches it. That is a forecast, not a promise.",
}


class SettingsForm(QWidget):
    """The model's name, period, currency and note, and how its targets are judged. Its owner calls `refresh`."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.name = Field("Name of the model")
        self.name.edit.setPlaceholderText("Untitled")
        self.name.entered.connect(lambda name: self._set("Rename the model", name=name))
        self.period = ChoiceBox("Period")
        self.period.chosen.connect(self._change_period)
        self._period_hint = Hint()
        self.currency = Field("Currency")
        self.currency.edit.setPlaceholderText("such as EUR")
        self.currency.entered.connect(lambda currency: self._set("Set the currency", currency=currency))
        self.note = NoteField("Note on the model", lines=3, most_lines=18)
        self.note.entered.connect(lambda note: self._set("Edit the model's note", note=note))
        self.basis = ChoiceBox("Targets are judged on")
        self.basis.chosen.connect(lambda basis: self._set(f"Judge targets on {BASIS_NAMES[basis]}", basis=basis))
        self._basis_hint, self.effect = Hint(), Hint()
        self.common_cause = Field("Common cause", read_common_cause)
        self.common_cause.edit.setPlaceholderText("none, or such as 5%")
        self.common_cause.entered.connect(lambda share: self._set("Set the common cause", common_cause=share))
        basis, common_cause = captioned("Judged on", self.basis), captioned("Common cause", self.common_cause)
        fields = column(basis, self._basis_hint, common_cause, Hint(COMMON_CAUSE_HINT), self.effect, spacing=6)
        self.judging = Fold("Judged on, common cause", fields, "Which figure meets a target, and how spares fail")
        form = Form()
        self.setLayout(form)
        form.add("Name", self.name)
        form.add("Period", self.period)
        form.add("", self._period_hint)
        form.add("Currency", self.currency)
        form.add(None, self.judging)
        form.add(None, captioned("Note", self.note))

    def refresh(self) -> None:
        model = self._workspace.model
        self.name.set_text(model.name)
        self.period.show_choices([(f"a {frame}", frame) for frame in Frame], model.period)
        self._period_hint.say(f"Targets, prices and results are for one calendar {model.period}.")
        self.currency.set_text(model.currency)
        self.note.set_text(model.note)
        self.basis.show_choices([(name, basis) for basis, name in BASIS_NAMES.items()], model.basis)
        self._basis_hint.say(_BASIS_MEANINGS[model.basis])
        share = format_proportion(float(model.common_cause)) if model.common_cause else ""
        self.common_cause.set_text(share)
        self.effect.say(self._effect() if share else "")
        self.effect.setForegroundRole(QPalette.ColorRole.WindowText)
        judged = "" if model.basis is Basis.GUARANTEED else f"Judged on {BASIS_NAMES[model.basis]}."
        self.judging.summarise(" ".join(filter(None, (judged, share and f"Common cause {share}."))))

    def _effect(self) -> str:
        """What the common cause does to the service to which it adds the most downtime."""
        model, results = self._workspace.model, self._workspace.results
        if results.stale or results.running:
            return "Working out what it changes…"
        changes = [
            (down - alone, service, alone, down, result.hours)
            for service in model.services
            if (result := results.nodes.get(service)) is not None
            and (down := result.expected_unavailability) is not None
            and (alone := result.independent_unavailability) is not None
        ]
        if not changes:
            return ""
        added, service, alone, down, hours = max(changes)
        if format_expected(alone) == format_expected(down):
            return "It makes no visible difference to any service here."
        return (
            f"It moves {service}{' most,' * (len(changes) > 1)} from {format_expected(alone)} to "
            f"{format_expected(down)} expected: a further {TimeBase(model.period, hours).downtime(added)}."
        )

    def _set(self, label: str, **changes: object) -> None:
        self._workspace.try_edit(label, lambda model: model.replace(**changes))

    def _change_period(self, period: Frame) -> None:
        model, label = self._workspace.model, f"Set the period to a {period}"
        old = model.period
        keep, reread = f"Keep them for a {old}", f"Read them as for a {period}"
        allowed = [f"{format_duration(frame.seconds / 1000)} a {frame}" for frame in (old, period)]
        targets = f"Targets keep their percentage, and will be promises for a {period}."
        if any(model.nodes[node_id].per is None for node_id in nodes_with_figures(model)) or model.catalogues:
            question = (
                f"The SLAs and price lists here were typed for a {old}. The same percentage for a {period} is another "
                f"promise: 99.9% allows {allowed[0]}, but {allowed[1]}.\n\n"
                f"Keep them as they are in your contracts, unless they were meant for a {period} all along."
                f"\n\n{targets}"
            )
            answer = ask(self, label, question, keep, reread)
        else:
            answer = keep
            if any(node.target is not None for node in model.nodes.values()):
                self._workspace.notice.emit(targets)
        if answer == keep:
            self._workspace.try_edit(label, lambda model: with_period_alone(model, period))
        elif answer == reread:
            self._set(label, period=period)
        self.refresh()


class SettingsDialog(EditorDialog):
    def __init__(self, parent: QWidget, workspace: Workspace) -> None:
        super().__init__(parent, workspace, "Settings of the model")
        self.setMinimumWidth(480)
        self.form = SettingsForm(workspace)
        self.form.judging.set_open(True)
        workspace.results.changed.connect(self.form.refresh)
        self.body.addWidget(self.form)
        self.body.addStretch(1)
        self.follow_model(self.form.refresh, self.form.name)
