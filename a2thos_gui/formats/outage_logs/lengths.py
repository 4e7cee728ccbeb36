"""Durations as logs write them, which is in more ways than people type a downtime."""

import math
import re
from datetime import UTC

from a2thos_gui.errors import InputError
from a2thos_gui.text.durations import UNIT_SECONDS, parse_duration
from a2thos_gui.text.lists import quoted
from a2thos_gui.text.moments import DAY, moments_of, parse_time
from a2thos_gui.text.numbers import LONGEST_QUANTITY, NUMBER, normalised, parse_number

_CLOCK_LENGTH = re.compile(
    r"(?:(\d{1,4})(?: ?d(?:ays?)?,? ?|[.: ](?=\d+:\d+:)))?(\d{1,6}):([0-5]\d)(?::([0-5]\d)(?:\.\d+)?)?"
)


def parse_length(text: str, unit: str = "") -> int:
    """A logged duration in seconds, rounded up. `unit`, such as "minutes", is for a bare number and for 1:30.

    >>> [parse_length(it, "minutes") for it in ("90", "1:30:00", "1h 30m", "PT1H30M", "0 days, 1:30:00")]
    [5400, 5400, 5400, 5400, 5400]
    """
    typed = normalised(text[:LONGEST_QUANTITY]).strip("+~< ").replace(" and ", " ")
    if typed.startswith("1970-"):
        # ServiceNow keeps a duration as the time that long after 1970 began.
        stored = parse_time(typed)
        return moments_of(min(stored.days.values()), stored.seconds or 0, UTC)[0]
    if clock := _CLOCK_LENGTH.fullmatch(typed):
        days, first, second, third = (int(it or 0) for it in clock.groups())
        if clock[4] is not None or clock[1] is not None or unit == "hours":
            return days * DAY + first * 3600 + second * 60 + third
        if unit != "minutes":
            raise InputError(f"{quoted(text)} could be hours or minutes; give the column's unit (--log-column)")
        return first * 60 + second
    if re.fullmatch(NUMBER, typed):
        if not unit and parse_number(typed):
            raise InputError(f"{quoted(text)} has no unit; give the column's unit (--log-column)")
        return math.ceil(parse_number(typed) * UNIT_SECONDS.get(unit, 1) / (1000 if unit == "milliseconds" else 1))
    if re.fullmatch(r"p(?:\d+d)?(?:t(?:[\d.]+[hms])+)?", typed):
        typed = typed[1:].replace("t", "")
    seconds = parse_duration(re.sub(r"(?<=\d) ?w\b", " week", typed))
    # Zabbix writes months as M, and months and years have no one length.
    if seconds is None or re.search(r"\dM\b.*\d[dhm]|\d ?(?:[Mm]onth|[Yy])", text):
        raise InputError(f"{quoted(text)} is not a duration; write it as in 1:30:00 or 1 h 30 min")
    return math.ceil(seconds)
