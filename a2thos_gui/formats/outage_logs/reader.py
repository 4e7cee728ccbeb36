"""Reading outage logs of any kind into one `OutageLog`."""

import re
from collections.abc import Sequence
from pathlib import Path

from a2thos_gui.errors import InputError
from a2thos_gui.formats.encoding import read_text
from a2thos_gui.formats.files import naming_file, read_bytes
from a2thos_gui.formats.outage_logs.headings import are_halves, guess_meanings, heading_row, unit_in
from a2thos_gui.formats.outage_logs.options import DURATION, START, LogOptions, LogReading
from a2thos_gui.formats.outage_logs.statuspage import read_incidents
from a2thos_gui.formats.outage_logs.tables import LogTable, TableSettings
from a2thos_gui.formats.table_io.columns import NO_HEADINGS, ROWS_SHOWN, SKIP, ColumnMeaning, TableName, TableView
from a2thos_gui.formats.table_io.reader import read_sheets
from a2thos_gui.formats.table_io.rows import Row, Sheet
from a2thos_gui.model.graph import Model
from a2thos_gui.model.outages import OutageLog, known_names, time_zone_named
from a2thos_gui.runtime.control import Control
from a2thos_gui.text.lists import counted, quoted
from a2thos_gui.text.time_zones import zone_in

_MOST_COLUMNS = 2000
_NO_START = "no column holds the start of an outage; say which does (--log-column)"


def read_logs(
    paths: Sequence[Path], model: Model, options: LogOptions | None = None, control: Control | None = None
) -> OutageLog:
    """The outages in all these files. The model gives the time zone, and names that settle which column holds parts.

    Raises `InputError` and `Cancelled`.
    """
    reading = inspect_logs(paths, model, options or LogOptions(), control or Control())
    if reading.error is not None:
        raise reading.error
    return reading.log


def inspect_logs(paths: Sequence[Path], model: Model, options: LogOptions, control: Control) -> LogReading:
    """As `read_logs`, but the first error is returned, beside the tables as far as they were read."""
    reader = _LogReader(model, options, control)
    errors = []
    for path in dict.fromkeys(paths):
        try:
            with naming_file(path):
                reader.read(path)
        except InputError as error:
            errors.append(error)
    try:
        options.tables.check_used(reader.tables)
    except InputError as error:
        errors.insert(0 if reader.tables else len(errors), InputError(error.cause.replace("(--", "(--log-")))
    outages = [outage for log in reader.logs for outage in log.outages]
    # An older export shows as open what a newer one shows to have ended.
    ended = {(it.name, it.start) for it in outages if it.end is not None}
    kept = tuple(it for it in outages if it.end is not None or (it.name, it.start) not in ended)
    if len(kept) < len(outages):
        reader.notes.append(f"{counted(len(outages) - len(kept), 'open outage')} ended according to another entry.")
    log = OutageLog(kept, tuple(reader.notes), max((it.written_at or 0 for it in reader.logs), default=0) or None)
    return LogReading(log, tuple(reader.tables), next(iter(errors), None), reader.has_incidents)


class _LogReader:
    def __init__(self, model: Model, options: LogOptions, control: Control) -> None:
        self._options, self._control, self._known = options, control, known_names(model)
        self._zone = time_zone_named(options.time_zone or model.time_zone)
        self.logs: list[OutageLog] = []
        self.tables: list[TableView] = []
        self.notes: list[str] = []
        self.has_incidents = False

    def read(self, path: Path) -> None:
        options, data = self._options, read_bytes(path)
        head = data[:400].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
        if path.suffix.lower() == ".json" or re.match(rb"\{|\[\s*[{\]]", head):
            self.has_incidents = True
            text = read_text(data, options.encoding, lambda it: self._note(path.name, it))
            self._add(path.name, read_incidents(text, path.name, self._zone, options.minor, self._control))
            return
        sheets = read_sheets(path, options.encoding, lambda it: self._note(path.name, it), self._control)
        laid_out = [(sheet, *self._lay_out(path, sheet)) for sheet in sheets if sheet.rows]
        self.tables += [view for _, view, _ in laid_out]
        logs = [view for _, view, _ in laid_out if any(it.role == START for it in view.meanings)]
        if not logs and not (laid_out and all(view.headings_at == SKIP for _, view, _ in laid_out)):
            raise InputError(_NO_START if any(len(it.rows) > 1 for it in sheets) else "it holds no outages")
        for sheet, view, rows in laid_out:
            place = f"sheet {quoted(sheet.name)}" if sheet.name else ""
            source = ", ".join(filter(None, (path.name, place)))
            if view not in logs:
                self._note(source, "left out" if view.headings_at == SKIP else f"left out, as {_NO_START}")
                continue
            try:
                settings = self._settings(sheet, view, sheet.name if len(logs) > 1 else path.stem, source)
                self._add(source, LogTable(view, rows, settings, self._control).read())
            except InputError as error:
                raise InputError(error.cause, ", ".join(filter(None, (place, error.place)))) from None

    def _lay_out(self, path: Path, sheet: Sheet) -> tuple[TableView, list[Row]]:
        """The table as it is understood, and all its rows below the headings."""
        name, answers = TableName(path.name, sheet.name), self._options.tables
        place = answers.headings_at(name)
        if place is not None and place.isdecimal():
            top: Row | None = next((it for it in sheet.rows if it.number == int(place)), Row(int(place), []))
        else:
            top = None if place == NO_HEADINGS else heading_row(sheet.rows)
        rows = [row for row in sheet.rows if top is None or row.number > top.number]
        if (width := max(len(row.cells) for row in sheet.rows)) > _MOST_COLUMNS:
            raise InputError(f"it has more columns than the limit of {_MOST_COLUMNS:,}")
        headings = [top.cell(at) if top else "" for at in range(width)]
        meanings = guess_meanings(headings, rows, self._known)
        told = answers.meanings(name, headings)
        for at, meaning in told.items():
            unit = meaning.unit or (unit_in(headings[at]) if meaning.role == DURATION else "")
            meanings[at] = meaning._replace(unit=unit)
        for at, meaning in enumerate(meanings):
            # A column that the user names takes the place of one that was guessed, unless they are a date and a time.
            rivals = [it for it, given in told.items() if given.role == meaning.role]
            if place == SKIP or (at not in told and rivals and not are_halves(rows, at, rivals[0], meaning.role)):
                meanings[at] = ColumnMeaning()
        shown_at = SKIP if place == SKIP else str(top.number) if top else NO_HEADINGS
        return TableView(name, headings, rows[:ROWS_SHOWN], len(rows), meanings, shown_at), rows

    def _settings(self, sheet: Sheet, view: TableView, default_name: str, source: str) -> TableSettings:
        zone, top = self._zone, int(view.headings_at) if view.headings_at.isdecimal() else 0
        if titles := [" ".join(filter(None, row.cells)) for row in sheet.rows if row.number < top]:
            self._note(source, f"left out {counted(len(titles), 'row')} above the headings")
        elif not top:
            self._note(source, "it has no headings, so its columns are told by what they hold")
        for title in titles if not self._options.time_zone else ():
            if ("times" in title.lower() or "zone" in title.lower()) and (named := zone_in(title, self._zone)):
                zone = named
                self._note(source, f"times are read in {zone}, as it says above the headings")
        return TableSettings(self._known, zone, self._options.date_order, default_name, sheet.looks is not None)

    def _add(self, source: str, log: OutageLog) -> None:
        self.logs.append(log)
        for note in log.notes:
            self._note(source, note)

    def _note(self, source: str, text: str) -> None:
        self.notes.append(f"{source}: {text}.")
