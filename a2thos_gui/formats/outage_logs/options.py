"""What the user can say about outage logs, and what comes of reading them. Light to import."""

from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import NamedTuple

from a2thos_gui.errors import InputError
from a2thos_gui.formats.table_io.columns import RoleSpec, TableAnswers, TableView
from a2thos_gui.model.outages import OutageLog
from a2thos_gui.text.moments import DateOrder

PART, START, END, DURATION, STATE, TITLE, ZONE = "part", "start", "end", "duration", "state", "title", "zone"
_UNITS = {"": "Unit in each cell"} | {it: f"In {it}" for it in ("milliseconds", "seconds", "minutes", "hours", "days")}
LOG_ROLES = (
    RoleSpec(PART, "Part"),
    RoleSpec(START, "Start"),
    RoleSpec(END, "End"),
    RoleSpec(DURATION, "Duration", _UNITS),
    RoleSpec(STATE, "Up or down"),
    RoleSpec(TITLE, "Description"),
    RoleSpec(ZONE, "Time zone"),
)
"""A date and its time of day may stand in two columns of one role, and several columns may name parts."""


@dataclass(frozen=True)
class LogOptions:
    """The answers to what the files cannot settle."""

    minor: bool = False
    """Count Statuspage's minor incidents too."""
    date_order: DateOrder | None = None
    """For a table whose own rows do not settle it."""
    time_zone: str = ""
    """Of times that name none; empty for the model's."""
    encoding: str | None = None
    tables: TableAnswers = field(default_factory=TableAnswers)


@dataclass(frozen=True)
class LogRequest:
    """The logs to replay, how to read them, and the span."""

    paths: tuple[Path, ...]
    options: LogOptions = field(default_factory=LogOptions)
    first_day: date | None = None
    last_day: date | None = None


class LogReading(NamedTuple):
    """All that a dialog needs to show, even where a file could not be read."""

    log: OutageLog
    tables: tuple[TableView, ...]
    error: InputError | None
    has_incidents: bool
    """Whether `LogOptions.minor` has anything to decide."""
