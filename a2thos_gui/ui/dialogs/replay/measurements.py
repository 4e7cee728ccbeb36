"""Offering what a log measured to the model, or to a scenario."""

from fractions import Fraction

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QWidget

from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.model.edits.replay import with_measured_scenario, with_measurements
from a2thos_gui.replaying.result import Replay
from a2thos_gui.reporting.replay import wording
from a2thos_gui.reporting.replay.measurements import measurements_of
from a2thos_gui.reporting.replay.tables import seconds_cell
from a2thos_gui.reporting.table import NONE, Cell, Column, ColumnKind, Table, count_cell, share_cell
from a2thos_gui.text.lists import counted, quoted
from a2thos_gui.ui.widgets.actions import closing_buttons, make_button
from a2thos_gui.ui.widgets.boxes import column
from a2thos_gui.ui.widgets.results.table import ResultsTable
from a2thos_gui.ui.widgets.text import Hint, plain_label

_COLUMNS = (
    Column("Part"),
    Column("Measured", ColumnKind.SHARE),
    Column("Outages", ColumnKind.NUMBER),
    Column("Down", ColumnKind.MINUTES),
    Column("Remark"),
)
_FEW = 5
"""Fewer outages than this give only a rough figure."""


class MeasurementsDialog(QDialog):
    def __init__(self, parent: QWidget, workspace: Workspace, replay: Replay) -> None:
        super().__init__(parent)
        self.setWindowTitle("Use the measurements")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(680, 480)
        self._workspace, model = workspace, workspace.model
        found = self._found = measurements_of(model, replay)
        self._span = wording.span_text(replay, model.period)
        outages = counted(sum(replay.parts[it].outage_count for it in found.figures), "outage")
        self._figures = QCheckBox(f"The measured &figures of {counted(len(found.figures), 'part')}, from {outages}")
        self._cause = QCheckBox("A &common cause: this log cannot show one")
        if found.common_cause is not None:
            share, before = map(wording.share_text, (found.common_cause, model.common_cause))
            outages = counted(found.common_cause_outages, "outage")
            self._cause.setText(f"A &common cause of {share} in place of {before}, from {outages}")
        table, rows = ResultsTable("Measured figures"), []
        for part, record in sorted(replay.parts.items(), key=lambda it: -it[1].outage_count):
            if part in found.figures:
                remark = Cell("few outages, so a rough figure" if record.outage_count < _FEW else "")
                cells = (
                    share_cell(found.figures[part]),
                    count_cell(record.outage_count),
                    seconds_cell(record.down_seconds),
                )
                rows.append((Cell(part), *cells, remark))
            elif not record.outage_count:
                rows.append((Cell(part), NONE, count_cell(0), NONE, Cell(f"{wording.NO_OUTAGE}, so it stays as it is")))
        table.set_table(Table("Measured figures", _COLUMNS, rows))
        buttons, self._use = closing_buttons(self, "&Use in the model")
        self._scenario = make_button("Save as a &scenario", self._save_scenario)
        buttons.addButton(self._scenario, QDialogButtonBox.ButtonRole.ActionRole)
        for box, offered in ((self._figures, bool(found.figures)), (self._cause, found.common_cause is not None)):
            box.setEnabled(offered)
            box.setChecked(offered)
            box.toggled.connect(self._follow_ticks)
        text = f"Measured over {self._span}. Only expected figures move; contracts and guarantees stay."
        cause, warning = Hint(wording.common_cause_sentence(replay)), Hint()
        parts = plain_label(text), self._figures, table, self._cause, cause, warning, buttons
        self.setLayout(column(*parts, grow=table, spacing=8, margins=(12, 12, 12, 12)))
        warning.warn(wording.unmatched_sentence(replay))
        self._follow_ticks()

    def accept(self) -> None:
        figures, cause = self._ticked
        if self._workspace.try_edit("Use the measurements", lambda model: with_measurements(model, figures, cause)):
            super().accept()

    @property
    def _ticked(self) -> tuple[dict[str, Fraction], Fraction | None]:
        found = self._found
        return (
            found.figures if self._figures.isChecked() else {},
            found.common_cause if self._cause.isChecked() else None,
        )

    def _save_scenario(self) -> None:
        workspace, note = self._workspace, f"Measured from outage logs over {self._span}."
        if workspace.try_edit("Save as a scenario", lambda model: with_measured_scenario(model, *self._ticked, note)):
            workspace.notice.emit(f"The scenario {quoted(workspace.model.scenarios[-1].name)} is in the Compare tab.")
            super().accept()

    def _follow_ticks(self) -> None:
        for button in (self._use, self._scenario):
            button.setEnabled(self._figures.isChecked() or self._cause.isChecked())
