"""The model's own settings: a form for the inspector, and a dialog round it."""

from PySide6.QtWidgets import QWidget

from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.model.edits.nodes import nodes_with_figures, with_period_alone
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.durations import format_duration
from a2thos_gui.ui.dialogs.model.editor import EditorDialog
from a2thos_gui.ui.widgets.editing.choice_box import ChoiceBox
from a2thos_gui.ui.widgets.editing.fields import Field, NoteField
from a2thos_gui.ui.widgets.editing.form import Form
from a2thos_gui.ui.widgets.text import Hint, ask


class SettingsForm(QWidget):
    """The model's name, period, currency and note. Its owner calls `refresh`."""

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
        self.note = NoteField("Note on the model", lines=7)
        self.note.entered.connect(lambda note: self._set("Edit the model's note", note=note))
        form = Form()
        self.setLayout(form)
        form.add("Name", self.name)
        form.add("Period", self.period)
        form.add("", self._period_hint)
        form.add("Currency", self.currency)
        form.add("Note", self.note)

    def refresh(self) -> None:
        model = self._workspace.model
        self.name.set_text(model.name)
        self.period.show_choices([(f"a {frame}", frame) for frame in Frame], model.period)
        self._period_hint.say(
            f"Targets and results are for one {model.period}, counted as {model.period.hours:,} hours."
        )
        self.currency.set_text(model.currency)
        self.note.set_text(model.note)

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
        self.body.addWidget(self.form)
        self.body.addStretch(1)
        self.follow_model(self.form.refresh, self.form.name)
