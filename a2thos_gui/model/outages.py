"""What outage logs say, and which nodes their names mean."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import UTC, tzinfo
from typing import NamedTuple
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError, available_timezones

from a2thos_gui.errors import InputError, suggestion
from a2thos_gui.model.graph import Model
from a2thos_gui.text.lists import quoted
from a2thos_gui.text.spelling import keyword

FIRST_YEAR, LAST_YEAR = 1980, 2099
"""A date outside these is a placeholder or a slip, and would make a span of thousands of periods."""


class LoggedOutage(NamedTuple):
    """Something was down by itself from `start` until `end`, both in whole seconds since 1970 (UTC)."""

    name: str
    """As the log spells it."""
    start: int
    end: int | None
    """None while the outage is still open."""
    place: str = ""
    """The file and the row or incident that say so."""
    title: str = ""


class OutageLog(NamedTuple):
    """The outages of one or more files. They may overlap, and come in any order."""

    outages: tuple[LoggedOutage, ...] = ()
    notes: tuple[str, ...] = ()
    """Sentences on what was left out or assumed in reading."""
    written_at: int | None = None
    """The latest time that the files mention apart from their outages, such as when they were exported."""

    @property
    def last_time(self) -> int:
        """An outage that is still open counts until then."""
        return max([self.written_at or 0, *(it.start if it.end is None else it.end for it in self.outages)])


def time_zone_named(name: str) -> tzinfo:
    """The zone with this IANA name; UTC for none. Raises `InputError`."""
    if name.upper() in ("", "UTC"):
        return UTC
    try:
        return ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        hint = suggestion(name, sorted(available_timezones())) or '; name it as in "Europe/Amsterdam"'
        raise InputError(f"unknown time zone {quoted(name)}{hint}", "time_zone") from None


def match_names(model: Model, names: Iterable[str]) -> dict[str, tuple[str, ...]]:
    """Name → the nodes that it means, which may be none.

    A name means the node with that id, and every node that lists it among its `log_names`. Letter case and spacing
    do not matter, unless two nodes' ids differ only in those.
    """
    by_id: dict[str, list[str]] = defaultdict(list)
    by_log_name: dict[str, list[str]] = defaultdict(list)
    for node in model.nodes.values():
        by_id[keyword(node.id)].append(node.id)
        for name in node.log_names:
            by_log_name[keyword(name)].append(node.id)
    matches = {}
    for name in set(names):
        alike = [name] if name in model.nodes else by_id.get(keyword(name), [])
        matches[name] = tuple(dict.fromkeys([*(alike if len(alike) == 1 else ()), *by_log_name.get(keyword(name), ())]))
    return matches


def known_names(model: Model) -> frozenset[str]:
    """Every name by which a log can mean a node, as a `keyword`."""
    return frozenset(keyword(name) for node in model.nodes.values() for name in (node.id, *node.log_names))
