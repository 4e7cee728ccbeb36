"""The page with each supplier's broken SLAs, which can be saved to go with a claim."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from a2thos_gui.controller.replay import loaded_logs
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.model.graph import Model
from a2thos_gui.replaying.result import Breach, Replay
from a2thos_gui.reporting.destination import check_output
from a2thos_gui.reporting.replay.claims import breaches_by_supplier, claim_table
from a2thos_gui.runtime.control import Control
from a2thos_gui.text.lists import counted
from a2thos_gui.ui.widgets.actions import make_button
from a2thos_gui.ui.widgets.boxes import column, row
from a2thos_gui.ui.widgets.editing.choice_box import ChoiceBox
from a2thos_gui.ui.widgets.file_dialogs import choose_save_path
from a2thos_gui.ui.widgets.results.summary import Summary
from a2thos_gui.ui.widgets.results.table import ResultsTable
from a2thos_gui.ui.widgets.text import show_error

_FILTERS = {"PDF document": ["pdf"], "Excel workbook": ["xlsx"], "CSV file": ["csv"], "HTML page": ["html"]}
_MOST_BREACHES_SHOWN = 200


class ClaimsPage(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._source: tuple[Model, Replay] | None = None
        self._breaches: dict[str, list[Breach]] = {}
        self._supplier = ""
        self.box, self.table = ChoiceBox("Supplier"), ResultsTable("Broken SLAs", sortable=False)
        self.box.setMinimumContentsLength(18)
        self.box.setPlaceholderText("")
        self.box.setToolTip("A part's catalogue, or else its group, or else the part itself")
        self._hint = Summary(1, muted=True)
        self.save = make_button("Save for a claim…", self._save)
        self.box.chosen.connect(self._show_supplier)
        self.setLayout(column(row(self.box, self._hint, self.save, grow=self._hint), self.table, grow=self.table))

    def show_replay(self, replay: Replay | None) -> None:
        model = self._workspace.model
        self._source = None if replay is None else (model, replay)
        found = self._breaches = {} if replay is None else breaches_by_supplier(model, replay)
        supplier = self._supplier if self._supplier in found else next(iter(found), "")
        self.box.show_choices([(name, name) for name in found], supplier)
        for widget in (self.box, self.save):
            widget.setEnabled(bool(found))
        self._show_supplier(supplier)

    def _show_supplier(self, supplier: str) -> None:
        self._supplier = supplier
        if self._source is None or supplier not in self._breaches:
            self._hint.say()
            self.table.show_message("The log shows no broken SLA.")
            return
        breaches = self._breaches[supplier]
        cut = f"The latest {_MOST_BREACHES_SHOWN} are shown, and all are saved." * (
            len(breaches) > _MOST_BREACHES_SHOWN
        )
        self._hint.say(f"{counted(len(breaches), 'broken SLA')}.", cut or "Each is followed by its outages.")
        self.table.set_table(claim_table(*self._source, supplier, breaches[-_MOST_BREACHES_SHOWN:]))

    def _save(self) -> None:
        workspace, source, supplier = self._workspace, self._source, self._supplier
        if source is None or not (
            path := choose_save_path(self, "Save for a claim", f"{supplier[:80]} claim.pdf", _FILTERS)
        ):
            return
        logs = loaded_logs(workspace)
        inputs: list[Path | None] = [workspace.document.path, *(logs.paths if logs else ())]

        def work(control: Control) -> None:
            from a2thos_gui.reporting.replay.claim_file import save_claim
            from a2thos_gui.ui.printing.report_pdf import report_pdf

            for read in inputs:
                check_output(path, read)
            save_claim(*source, supplier, path, control, report_pdf)

        def done(_nothing: None) -> None:
            workspace.notice.emit(f"The table is saved as {path.name}.")

        on_error = partial(show_error, self.window(), "The table was not saved")
        workspace.jobs.start(f"export to {path}", "Saving the table", work, done, on_error=on_error, lasting=True)
