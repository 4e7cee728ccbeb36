"""The outages in one table. A row is counted, or listed in a note, or refused with its place."""

import re
from collections import defaultdict
from collections.abc import Sequence, Set
from datetime import date, tzinfo
from functools import cache
from typing import NamedTuple

from a2thos_gui.errors import InputError
from a2thos_gui.formats.outage_logs.headings import DOWN, STILL_DOWN, UP, split_names
from a2thos_gui.formats.outage_logs.lengths import parse_length
from a2thos_gui.formats.outage_logs.options import DURATION, END, PART, START, STATE, TITLE, ZONE
from a2thos_gui.formats.table_io.columns import SKIP, TableView
from a2thos_gui.formats.table_io.rows import Row, cell_name, column_letters
from a2thos_gui.model.outages import FIRST_YEAR, LAST_YEAR, LoggedOutage, OutageLog
from a2thos_gui.runtime.control import Control
from a2thos_gui.text.lists import counted, first_few, listed, quoted
from a2thos_gui.text.moments import (
    DAY,
    DateOrder,
    WrittenTime,
    format_day,
    moments_of,
    parse_time,
)
from a2thos_gui.text.spelling import keyword, tidy
from a2thos_gui.text.time_zones import zone_in

_BLANK = re.compile(
    r"[\W0]*|n/?a|null|none|nan|nat|tbd|now|open|ongoing|active|unresolved|in progress|still \w+|not \w+(?: \w+)?", re.I
)
_TOTAL = re.compile(r"(?:(?:grand |sub-?)?totals?|sum|summe|gesamt|totaal|average|mean|overall)\b.*", re.I | re.S)
_NOT_WATCHED = re.compile(r"paused|started|resumed|unknown|unmonitored|program (?:start|end|restart)")
_DEGRADED = re.compile(r"\b(?:warning|degrad\w+|planned|maintenance)\b")
_SLACK = 120
"""Seconds by which a duration may differ from its start and end, since tools round each."""


class TableSettings(NamedTuple):
    known: Set[str]
    """The names that mean a node."""
    zone: tzinfo
    """Of times that name none."""
    date_order: DateOrder | None
    default_name: str
    """Of the part, where no column names one."""
    hides_midnight: bool
    """A workbook gives midnight as a date alone."""


class _Entry(NamedTuple):
    row: Row
    start: WrittenTime
    end: WrittenTime | None
    state: str


class LogTable:
    """Reads `rows`, all the rows below the headings, as `view` says."""

    def __init__(self, view: TableView, rows: Sequence[Row], settings: TableSettings, control: Control) -> None:
        self._view, self._rows, self._settings, self._control = view, rows, settings, control
        self._columns: dict[str, list[int]] = defaultdict(list)
        for at, meaning in enumerate(view.meanings):
            self._columns[meaning.role].append(at)
        self._heading_zones = {
            role: zone_in(" ".join(view.headings[at] for at in self._columns[role]), settings.zone)
            for role in (START, END)
        }
        self._remarks: dict[str, list[int]] = defaultdict(list)
        """What was done → the numbers of the rows that it was done to."""
        self._notes: list[str] = []
        self._order: DateOrder | None = None
        self._latest = 0
        self._split = cache(lambda cell: split_names(cell, settings.known))
        self._zone_in = cache(lambda cell: zone_in(cell, settings.zone))
        self._source = ", ".join(filter(None, (view.name.file, view.name.sheet)))

    def read(self) -> OutageLog:
        entries = [entry for row in self._rows if (entry := self._entry(row))]
        self._order = self._date_order(entries)
        watches = any(UP.fullmatch(state) for state in {it.state for it in entries})
        if {it.state for it in entries if it.end} == {"ok"}:
            cause = 'every row that has ended is "OK", which could mean a time up or an outage that is over'
            raise InputError(f"{cause}; if they are outages, leave the column of states out (--log-column)")
        if self._columns[END] or self._columns[DURATION]:
            outages = self._stretches(entries, watches)
        elif watches:
            outages = self._between_events(entries)
        else:
            raise InputError("no column holds the end or the duration of an outage; say which does (--log-column)")
        if not self._columns[PART]:
            self._notes.append(f"no column names a part, so every row is of {quoted(self._settings.default_name)}")
        headings = self._view.headings
        unused = [at for at in self._columns[SKIP] if any(row.cell(at) for row in self._rows)]
        if unused:
            names = [headings[at] or column_letters(at) for at in unused]
            self._notes.append(f"{counted(len(unused), 'column')} not used: {listed(names, 30, quote=True)}")
        for remark, numbers in self._remarks.items():
            rows = first_few([str(it) for it in dict.fromkeys(numbers)], quote=False)
            self._notes.append(f"{remark}: row{'s' * (len(set(numbers)) > 1)} {rows}")
        return OutageLog(tuple(outages), tuple(self._notes), self._latest or None)

    def _text(self, row: Row, role: str) -> str:
        if not (columns := self._columns[role]):
            return ""
        return row.cell(columns[0]) if len(columns) == 1 else " ".join(filter(None, map(row.cell, columns)))

    def _refusal(self, row: Row, role: str, cause: str) -> InputError:
        return InputError(cause, f"row {row.number}, cell {cell_name(row.number, self._columns[role][0])}")

    def _entry(self, row: Row) -> _Entry | None:
        self._control.check()
        try:
            start = self._time(row, START)
            if start is None or not start.days:
                raise self._refusal(row, START, "the start has no date; fill it in, or remove its row")
        except InputError:
            first = next(filter(None, row.cells))
            if row.cells == list(self._view.headings[: len(row.cells)]):
                remark = "left out, as the headings again"
            elif _TOTAL.fullmatch(first) and keyword(first) not in self._settings.known:
                remark = "left out, as a total"
            elif row.filled == 1 and not first[0].isdigit():
                remark = "left out, as a line of text"
            else:
                raise
            self._remarks[remark].append(row.number)
            return None
        return _Entry(row, start, self._time(row, END), keyword(self._text(row, STATE)))

    def _time(self, row: Row, role: str) -> WrittenTime | None:
        text = self._text(row, role)
        if _BLANK.fullmatch(text) and text not in ("0:00", "00:00", "00:00:00", "0:00:00"):
            return None
        try:
            return parse_time(text, self._settings.zone)
        except InputError as error:
            raise self._refusal(row, role, error.cause) from None

    def _date_order(self, entries: Sequence[_Entry]) -> DateOrder | None:
        """The one order under which every date of the table is a date, or else the user's."""
        times = [(it.row, time.days) for it in entries for time in (it.start, it.end) if time and time.days]
        times = [(row, days) for row, days in times if None not in days]
        possible, settled_by = set(DateOrder), 0
        for row, days in times:
            if not possible & days.keys():
                cause = f"its date is {listed([str(it) for it in days])}, but that in row {settled_by} is not"
                raise InputError(f"{cause}; write all dates one way", f"row {row.number}")
            if not possible <= days.keys():
                possible, settled_by = {it for it in possible if it in days}, row.number
        given = self._settings.date_order
        if given in possible:
            return given
        if len(possible) == 1 and given is not None:
            self._notes.append(f"the dates are read {min(possible)}, since row {settled_by} cannot be {given}")
        for row, days in times if len(possible) > 1 else ():
            if len(meant := sorted({days[it] for it in possible})) > 1:
                cause = f"its date could be {' or '.join(map(format_day, meant))}, and no other row settles it"
                orders = " or ".join(sorted(possible))
                raise InputError(f"{cause}; say whether dates are {orders} (--date-order)", f"row {row.number}")
        return min(possible)

    def _day(self, time: WrittenTime) -> date:
        return time.days.get(None) or time.days[self._order]

    def _moment(self, row: Row, role: str, day: date, seconds: int, zone: tzinfo | None) -> int:
        """A time that could be two moments is the one that makes the outage longer."""
        if not FIRST_YEAR <= day.year <= LAST_YEAR:
            raise self._refusal(row, role, f"{day} lies outside the years {FIRST_YEAR} to {LAST_YEAR}")
        if zone is None and (named := self._text(row, ZONE)):
            try:
                zone = self._zone_in(named)
            except InputError as error:
                raise self._refusal(row, ZONE, error.cause) from None
            if zone is None:
                raise self._refusal(row, ZONE, f'unknown time zone {quoted(named)}; name it as in "Europe/Amsterdam"')
        zone = zone or self._heading_zones[role] or self._heading_zones[START if role == END else END]
        early, late = moments_of(day, seconds, zone or self._settings.zone)
        if early != late:
            self._remarks["a time falls in a change of the clocks, and is read for more downtime"].append(row.number)
        moment = early if role == START else late
        self._latest = max(self._latest, moment)
        return moment

    def _stretches(self, entries: Sequence[_Entry], watches: bool) -> list[LoggedOutage]:
        outages = []
        midnight = self._settings.hides_midnight
        starts_timed = midnight and any(it.start.seconds is not None for it in entries)
        ends_timed = midnight and any(it.end and it.end.seconds is not None for it in entries)
        if starts_timed and not ends_timed and any(it.end for it in entries):
            ends_timed = True
            self._notes.append("no end shows a time of day, so each is the midnight at which its day begins")
        taken: dict[tuple[str, int], int] = {}
        for entry in entries:
            self._control.check()
            row, written = entry.row, entry.start
            start = self._moment(row, START, self._day(written), written.seconds or 0, written.zone)
            end = self._end(entry, start, ends_timed)
            if not self._is_outage(entry, watches):
                continue
            title, place = tidy(self._text(row, TITLE)), f"{self._source}, row {row.number}"
            for name in self._names(row):
                shift = 0
                if written.seconds is None and not starts_timed:
                    self._remarks["the start has no time of day, so it is counted from midnight"].append(row.number)
                    if end is not None and (entry.end is None or entry.end.seconds is None) and self._has_length(row):
                        # Two outages of one day must not be taken for one.
                        shift = taken.get((name, start), 0)
                        taken[name, start] = shift + end - start
                outages.append(LoggedOutage(name, start + shift, end and end + shift, place, title))
        return outages

    def _has_length(self, row: Row) -> bool:
        text = self._text(row, DURATION)
        return bool(text) and ("0" in text or not _BLANK.fullmatch(text))

    def _length(self, row: Row) -> int:
        at = self._columns[DURATION][0]
        try:
            if (seconds := parse_length(self._text(row, DURATION), self._view.meanings[at].unit)) > 3660 * DAY:
                raise InputError(f"{quoted(row.cell(at))} is more than ten years")
        except InputError as error:
            raise self._refusal(row, DURATION, error.cause) from None
        return seconds

    def _end(self, entry: _Entry, start: int, dates_are_midnight: bool) -> int | None:
        row, written = entry.row, entry.end
        whole_day = written is not None and written.seconds is None and not dates_are_midnight
        if written is None or (whole_day and self._has_length(row)):
            if not self._has_length(row):
                return None
            end = start + self._length(row)
            self._latest = max(self._latest, end)
            # The duration of an outage that is still open is only how long it has lasted so far.
            return None if written is None and self._columns[END] and STILL_DOWN.fullmatch(entry.state) else end
        seconds = DAY if whole_day else written.seconds or 0
        if whole_day:
            self._remarks["the end has no time of day, so the whole day is counted"].append(row.number)
        day, zone = self._day(written if written.days else entry.start), written.zone or entry.start.zone
        end = self._moment(row, END, day, seconds, zone if not written.days else written.zone)
        if end < start and not written.days:
            self._remarks["the end is an earlier time of day, so it is taken for the next day's"].append(row.number)
            end = self._moment(row, END, day, seconds + DAY, zone)
        if end < start or (whole_day and end == start):
            cause = f"the end, {quoted(self._text(row, END))}, is before the start, {quoted(self._text(row, START))}"
            raise self._refusal(row, END, cause)
        if self._has_length(row):
            try:
                if abs(self._length(row) - (end - start)) > _SLACK:
                    self._remarks["the duration differs from the start and end, which are used"].append(row.number)
            except InputError:
                self._remarks["the duration is not used, as there is an end"].append(row.number)
        return end

    def _is_outage(self, entry: _Entry, watches: bool) -> bool:
        """`watches`: the table also has rows for times up, as a monitor's has."""
        state = entry.state
        if state and (UP.fullmatch(state) or (watches and _NOT_WATCHED.fullmatch(state))):
            self._remarks[f"left out, as the state is {quoted(state)}"].append(entry.row.number)
            return False
        if state and (_DEGRADED.search(state) or (watches and not DOWN.search(state))):
            self._remarks[f"counted as down, though the state is {quoted(state)}"].append(entry.row.number)
        return True

    def _names(self, row: Row) -> list[str]:
        if not self._columns[PART]:
            return [self._settings.default_name]
        names = list(dict.fromkeys(name for at in self._columns[PART] for name in self._split(row.cell(at))))
        if not names:
            self._remarks["left out, as no part is named"].append(row.number)
        return names

    def _between_events(self, entries: Sequence[_Entry]) -> list[LoggedOutage]:
        """Each row is a change of state: an outage lasts from a part's going down until it is next up."""
        self._notes.append("no column holds an end or a duration, so each outage lasts until its part is next up")
        events = []
        for row, time, _, state in entries:
            if _NOT_WATCHED.fullmatch(state):
                self._remarks[f"left out, as the state is {quoted(state)}"].append(row.number)
                continue
            up = bool(UP.fullmatch(state))
            moment = self._moment(row, END if up else START, self._day(time), time.seconds or 0, time.zone)
            events += [(moment, up, row.number, name, tidy(self._text(row, TITLE))) for name in self._names(row)]
        outages: list[LoggedOutage] = []
        down: dict[str, LoggedOutage] = {}
        for moment, up, number, name, title in sorted(events):
            if not up:
                down.setdefault(name, LoggedOutage(name, moment, None, f"{self._source}, row {number}", title))
            elif name in down:
                outages.append(down.pop(name)._replace(end=moment))
        return [*outages, *down.values()]
