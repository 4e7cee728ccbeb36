"""The Outage log tab: were the targets kept, and who broke an SLA?"""

from collections.abc import Callable

from PySide6.QtWidgets import QPlainTextEdit, QStackedWidget

from a2thos_gui.controller.replay import ReplayAnswer, ReplayController
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.reporting.replay import wording
from a2thos_gui.reporting.replay.tables import overview_table, parts_table
from a2thos_gui.text.lists import counted
from a2thos_gui.ui.dialogs.importing.preview import for_window
from a2thos_gui.ui.dialogs.replay.logs import LogsDialog
from a2thos_gui.ui.dialogs.replay.measurements import MeasurementsDialog
from a2thos_gui.ui.panels.replay.claims import ClaimsPage
from a2thos_gui.ui.panels.replay.names import NamesPage
from a2thos_gui.ui.panels.replay.periods import PeriodsPage
from a2thos_gui.ui.widgets.actions import make_button
from a2thos_gui.ui.widgets.boxes import column, fill, row, widget_of
from a2thos_gui.ui.widgets.results.lazy_panel import LazyPanel
from a2thos_gui.ui.widgets.results.side_list import SideList
from a2thos_gui.ui.widgets.results.summary import Summary
from a2thos_gui.ui.widgets.results.table import ResultsTable

_TITLES = ("Periods", "Services", "Parts", "Claims", "Names", "Notes")
_PERIODS, _SERVICES, _PARTS, _CLAIMS, _NAMES, _NOTES = range(len(_TITLES))
_INVITATION = (
    "Drop an outage log on the window to see whether the targets were kept, and who broke an SLA. A log is a table of "
    "part, start, and end or duration, or a Statuspage's incidents.json."
)


class ReplayPanel(LazyPanel):
    def __init__(self, workspace: Workspace, controller: ReplayController, choose_logs: Callable[[], None]) -> None:
        super().__init__("Outage log", controller.changed, workspace.document.changed, workspace.view.service_changed)
        self._workspace, self._controller, self._choose_logs = workspace, controller, choose_logs
        self._greeted: object = None
        """The logs whose first answer has been seen."""
        self._filled: object = None
        self.summary = Summary()
        self.logs_button = make_button("Logs…", self._edit_logs)
        self.logs_button.setToolTip("The files, their columns, the time zone and the span")
        self.measure_button = make_button("Use the measurements…", self._offer_measurements)
        self.periods, self.claims = PeriodsPage(workspace, controller), ClaimsPage(workspace)
        self.services, self.parts = ResultsTable("What the services achieved"), ResultsTable("What the parts achieved")
        self.names, self.notes = NamesPage(workspace), QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.notes.setAccessibleName("What was left out or assumed")
        self._cause = Summary()
        self._pages = QStackedWidget()
        services = widget_of(column(self._cause, self.services, grow=self.services))
        for page in (self.periods, services, self.parts, self.claims, self.names, self.notes):
            self._pages.addWidget(page)
        self.side = SideList("What to show", _TITLES)
        self.side.setFixedWidth(self.fontMetrics().horizontalAdvance("Names (999)") + 20)
        self.side.currentRowChanged.connect(self._turn)
        self.services.chosen.connect(workspace.view.set_service)
        self.services.opened.connect(lambda _: self.side.setCurrentRow(_PERIODS))
        self.parts.pointed.connect(lambda key: workspace.view.highlight(key[1] if key else ()))
        self.parts.opened.connect(self._open_part)
        self._body = widget_of(row(self.side, self._pages, grow=self._pages))
        top = row(self.summary, self.logs_button, self.measure_button, grow=self.summary)
        layout = column(top, self._body, None, spacing=2)
        # The empty space takes room only while the body is hidden.
        layout.setStretch(1, 1000)
        fill(self, layout)

    def refresh(self) -> None:
        logs, answer = self._controller.logs, self._controller.request()
        self.logs_button.setText("Logs…" if logs else "Open a log…")
        self.measure_button.setEnabled(answer is not None and answer.replay is not None)
        # The last answer stays, dimmed, so that typing does not make the tab flicker.
        last = self._controller.query.last
        self._body.setVisible(last is not None and not last.unreadable)
        for page in (self.periods, self.services, self.parts, self.claims, self._cause):
            page.setEnabled(answer is not None)
        waiting = answer is None and last is not None and self._controller.query.running
        self.summary.setEnabled(not waiting)
        if logs is None:
            self.summary.say(_INVITATION)
        elif answer is not None:
            self._show(answer)
        elif not waiting:
            query = self._controller.query
            self.summary.say(query.error or ("Replaying the log…" if query.running else "The replay was cancelled."))

    def _show(self, answer: ReplayAnswer) -> None:
        model, replay = self._workspace.model, answer.replay
        first, self._greeted = self._greeted is not self._controller.logs, self._controller.logs
        if first and answer.unreadable:
            self._edit_logs()
        elif first:
            self.side.setCurrentRow(_PERIODS if replay else _NAMES if answer.names else _NOTES)
        if (page := self.side.currentRow()) == _PERIODS:
            self.periods.show_answer(answer)
        if self._filled == (state := (answer, page, model.groups)):
            return
        self._filled = state
        notes = [self._plain(it) for it in (wording.caution_sentences(replay) if replay else answer.notes)]
        unmatched = len(replay.unmatched if replay else answer.names)
        self.side.item(_NAMES).setText(f"Names ({unmatched:,})" if unmatched else "Names")
        self.side.item(_NOTES).setText(f"Notes ({len(notes)})" if notes else "Notes")
        if replay is None:
            self.summary.say(f"{self._plain(answer.error)}.")
        else:
            self.summary.say(
                wording.verdict_sentence(replay, model.period),
                f"That leaves out {counted(unmatched, 'unmatched name')}: see Names." if unmatched else "",
                f"{counted(len(replay.still_open), 'outage')} still open." if replay.still_open else "",
                wording.suppliers_sentence(replay),
            )
        if page == _CLAIMS:
            self.claims.show_replay(replay)
        elif page == _NAMES:
            self.names.show_names(answer.names)
        elif page == _NOTES:
            self.notes.setPlainText("\n".join(f"• {it}" for it in notes) or "Nothing was left out or assumed.")
        elif replay is None:
            self._cause.say()
            for table in (self.services, self.parts):
                table.show_message("There is nothing to show yet.")
        elif page == _SERVICES:
            self._cause.say(wording.common_cause_sentence(replay) or "Over the whole span:")
            self.services.set_table(overview_table(replay, model.period), replay.promised)
        elif page == _PARTS:
            parts, keys = parts_table(replay, most_periods=1000)
            self.parts.set_table(parts, [(line[0].text, key) for line, key in zip(parts.rows, keys, strict=True)])

    def _plain(self, message: str) -> str:
        return for_window(message, self._controller.logs.paths if self._controller.logs else ())

    def _turn(self, page: int) -> None:
        self._pages.setCurrentIndex(page)
        self.refresh_soon()

    def _open_part(self, key: tuple[str, tuple[str, ...]]) -> None:
        self._workspace.view.set_service(key[1][0])
        self.side.setCurrentRow(_PERIODS)

    def _edit_logs(self) -> None:
        if self._controller.logs is None:
            self._choose_logs()
        else:
            LogsDialog(self.window(), self._workspace, self._controller).open()

    def _offer_measurements(self) -> None:
        self._workspace.finish_typing()
        if (answer := self._controller.query.answer) is not None and answer.replay is not None:
            MeasurementsDialog(self.window(), self._workspace, answer.replay).open()
