"""Which outage logs are open, and how they are read."""

from dataclasses import replace
from datetime import date
from pathlib import Path
from zoneinfo import available_timezones

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QCompleter,
    QDialog,
    QFormLayout,
    QLineEdit,
    QListWidget,
    QPlainTextEdit,
    QWidget,
)

from a2thos_gui.controller.replay import ReplayController
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.errors import InputError
from a2thos_gui.formats.outage_logs.options import LOG_ROLES, LogReading, LogRequest
from a2thos_gui.formats.outage_logs.reader import inspect_logs
from a2thos_gui.formats.outage_logs.recognising import TEXT_SUFFIXES, WORKBOOK_SUFFIXES
from a2thos_gui.formats.table_io.columns import TableAnswers
from a2thos_gui.model.outages import time_zone_named
from a2thos_gui.text.lists import counted
from a2thos_gui.text.moments import DateOrder, format_stretch, parse_day
from a2thos_gui.ui.dialogs.importing.column_chooser import ColumnChooser
from a2thos_gui.ui.dialogs.importing.preview import for_window
from a2thos_gui.ui.widgets.actions import closing_buttons, make_button
from a2thos_gui.ui.widgets.boxes import column, row, widget_of
from a2thos_gui.ui.widgets.editing.choice_box import ChoiceBox
from a2thos_gui.ui.widgets.file_dialogs import choose_open_paths
from a2thos_gui.ui.widgets.text import Hint, plain_label

_ORDERS = (
    ("As the rows show", None),
    ("Day first: 31/01/2024", DateOrder.DAY_FIRST),
    ("Month first: 01/31/2024", DateOrder.MONTH_FIRST),
    ("Year first: 24-01-31", DateOrder.YEAR_FIRST),
)


def choose_logs(parent: QWidget) -> list[Path]:
    filters = {"Outage logs": [*TEXT_SUFFIXES, *WORKBOOK_SUFFIXES], "Any file": ["*"]}
    return choose_open_paths(parent, "Open an outage log", filters)


class LogsDialog(QDialog):
    """Reads the files again in the background whenever an answer changes."""

    def __init__(self, parent: QWidget, workspace: Workspace, controller: ReplayController) -> None:
        super().__init__(parent)
        self.setWindowTitle("Outage logs")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(1040, 580)
        self._workspace, self._controller, self._channel = workspace, controller, f"outage logs {id(self)}"
        logs = self._before = controller.logs or LogRequest(())
        self._paths, self._order = list(logs.paths), logs.options.date_order
        self._asked: object = None
        self._files, self._orders = QListWidget(), ChoiceBox("Dates")
        self._files.setAccessibleName("Files")
        self._orders.show_choices(_ORDERS, self._order)
        zones = sorted(available_timezones())
        self._zone = self._field("Time zone", workspace.model.time_zone, "UTC", zones)
        self._zone.setToolTip(
            "The clock of the periods, service hours and maintenance windows. It is saved with the model."
        )
        self._log_zone = self._field("Zone of the log", logs.options.time_zone, "the same", zones)
        self._log_zone.setToolTip("For times that name no zone and no offset")
        self._first = self._field("From", str(logs.first_day or ""), "the first outage", [])
        self._last = self._field("To", str(logs.last_day or ""), "the last outage", [])
        self._minor = QCheckBox("Count &minor incidents too")
        self._minor.setChecked(logs.options.minor)
        self.chooser, self.status = ColumnChooser(LOG_ROLES), Hint()
        self._notes = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self._notes.setAccessibleName("What was left out or assumed")
        self._notes.setMinimumHeight(5 * self.fontMetrics().height())
        buttons, self._ok = closing_buttons(self, "&Replay")
        self._ok.setDefault(True)
        self._lay_out(buttons)
        self._orders.chosen.connect(self._set_order)
        self._minor.toggled.connect(self._read)
        self.chooser.changed.connect(self._read)
        self._list_files()

    def accept(self) -> None:
        try:
            logs, zone = self._answers()
        except InputError as error:
            self.status.warn(error.cause)
            return
        if self._workspace.try_edit("Set the time zone", lambda model: model.replace(time_zone=zone)):
            super().accept()
            self._controller.open(logs if logs.paths else None)

    def done(self, result: int) -> None:
        super().done(result)
        self._workspace.jobs.discard(self._channel)

    def _field(self, name: str, text: str, unset: str, known: list[str]) -> QLineEdit:
        field = QLineEdit(text, placeholderText=unset)
        field.setAccessibleName(name)
        if known:
            completer = QCompleter(known, field)
            completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            completer.setFilterMode(Qt.MatchFlag.MatchContains)
            field.setCompleter(completer)
        field.editingFinished.connect(self._read)
        return field

    def _lay_out(self, buttons: QWidget) -> None:
        form = QFormLayout()
        for widget in (self._orders, self._zone, self._log_zone, self._first, self._last):
            form.addRow(widget.accessibleName(), widget)
        files = row(make_button("&Add…", self._add), make_button("Remo&ve", self._remove), None)
        side = widget_of(
            column(form, self._minor, plain_label("Files"), self._files, files, grow=self._files, spacing=8)
        )
        side.setFixedWidth(max(290, self.fontMetrics().averageCharWidth() * 44))
        main = column(self.status, self.chooser, self._notes, spacing=8)
        main.setStretch(1, 3)
        main.setStretch(2, 1)
        body = row(main, side, grow=main, spacing=14)
        self.setLayout(column(body, buttons, grow=body, spacing=10, margins=(12, 12, 12, 12)))
        self._minor.hide()

    def _add(self) -> None:
        self._paths = list(dict.fromkeys([*self._paths, *choose_logs(self)]))
        self._list_files()

    def _remove(self) -> None:
        if self._paths:
            del self._paths[self._files.currentRow()]
            self._list_files()

    def _list_files(self) -> None:
        self._files.clear()
        self._files.addItems([path.name for path in self._paths])
        self._files.setCurrentRow(len(self._paths) - 1)
        self._ok.setText("&Replay" if self._paths else "Close the &log")
        self._read()

    def _set_order(self, order: DateOrder | None) -> None:
        self._order = order
        self._read()

    def _answers(self) -> tuple[LogRequest, str]:
        """The request, and the model's time zone. Raises `InputError`."""
        zone, log_zone = self._zone.text().strip(), self._log_zone.text().strip()
        for name in (zone, log_zone):
            time_zone_named(name)
        days: list[date | None] = [
            parse_day(it.text(), last=it is self._last) if it.text().strip() else None
            for it in (self._first, self._last)
        ]
        before, now = self._before.options.tables, self.chooser.answers
        # An answer about a file that has been removed would be refused as naming nothing.
        names = tuple(path.name for path in self._paths)
        headings = tuple(it for it in (*before.headings, *now.headings) if it.sheet.startswith(names))
        tables = TableAnswers((*before.columns, *now.columns), headings)
        options = replace(
            self._before.options,
            minor=self._minor.isChecked(),
            date_order=self._order,
            time_zone=log_zone,
            tables=tables,
        )
        return LogRequest(tuple(self._paths), options, *days), zone

    def _read(self) -> None:
        try:
            logs, zone = asked = self._answers()
        except InputError as error:
            self._asked = None
            self.status.warn(error.cause)
            return
        if asked != self._asked and not self.result():
            self._asked, model = asked, self._workspace.model.replace(time_zone=zone)
            self.status.say("Reading…")
            self._ok.setEnabled(True)
            self._workspace.jobs.start(
                self._channel,
                "Reading the outage log",
                lambda control: inspect_logs(logs.paths, model, logs.options, control),
                lambda reading: self._show(reading, zone),
                on_error=self.status.warn,
            )

    def _show(self, reading: LogReading, zone: str) -> None:
        self.chooser.show_tables(reading.tables)
        self.chooser.setVisible(bool(reading.tables))
        self._minor.setVisible(reading.has_incidents)
        self._notes.setPlainText("\n".join(f"• {for_window(it, self._paths)}" for it in reading.log.notes))
        self._ok.setEnabled(reading.error is None)
        if reading.error is not None:
            self.status.warn(f"{for_window(str(reading.error), self._paths)}.")
        elif outages := reading.log.outages:
            span = format_stretch(
                min(it.start for it in outages), reading.log.last_time, clock := time_zone_named(zone)
            )
            names = counted(len({it.name for it in outages}), "name")
            self.status.say(f"{counted(len(outages), 'outage')} under {names}, from {span} ({clock}).")
        else:
            self.status.say("There is no outage to replay.")
