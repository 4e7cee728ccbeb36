"""Dates and times, as tools export them and as people type them. A moment is whole seconds since 1970 (UTC)."""

import math
import re
from collections.abc import Mapping
from datetime import UTC, date, datetime, timedelta, timezone, tzinfo
from enum import StrEnum
from functools import cache, lru_cache
from typing import NamedTuple
from zoneinfo import ZoneInfo, available_timezones

from a2thos_gui.errors import InputError
from a2thos_gui.periods.calendar import Dates
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.durations import UNIT_SECONDS, parse_duration
from a2thos_gui.text.lists import quoted
from a2thos_gui.text.numbers import NUMBER, normalised, parse_number

DAY = 86_400
_LONGEST = 120
_EPOCH = datetime(1970, 1, 1)
_SPREADSHEET_EPOCH = datetime(1899, 12, 30)
_ENGLISH_MONTHS = "January February March April May June July August September October November December"
MONTHS = tuple(_ENGLISH_MONTHS.split())
_MONTH_WORDS = (
    _ENGLISH_MONTHS.lower(),
    "januar februar märz april mai juni juli august september oktober november dezember",
    "januari februari maart april mei juni juli augustus september oktober november december",
    "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
)
_OFFSET_HOURS = {
    **dict.fromkeys(("z", "ut", "utc", "gmt", "wet"), 0),
    **dict.fromkeys(("cet", "mez", "bst", "west"), 1),
    **dict.fromkeys(("cest", "mesz", "eet", "sast"), 2),
    "eest": 3,
    "msk": 3,
    "sgt": 8,
    "hkt": 8,
    "awst": 8,
    "jst": 9,
    "kst": 9,
    "acst": 9.5,
    "acdt": 10.5,
    "aest": 10,
    "aedt": 11,
    "nzst": 12,
    "nzdt": 13,
    "brt": -3,
    "edt": -4,
    "est": -5,
    "cdt": -5,
    "mdt": -6,
    "mst": -7,
    "pdt": -7,
    "pst": -8,
    "akdt": -8,
    "akst": -9,
    "hst": -10,
}
_REGIONS = {"et": "America/New_York", "ct": "America/Chicago", "mt": "America/Denver", "pt": "America/Los_Angeles"}
_SHARED_WORDS = ("cst", "ist", "ast")
"""Each stands for several zones."""

_ISO = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:?\d\d)?")
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)(?:[t _-]?(\d\d)(\d\d)(\d\d)?(z|[+-]\d{4})?)?")
_TIME = re.compile(
    r"(?<![\d:+])(?P<h>\d{1,2})(?:[:h](?P<m>[0-5]\d)(?::(?P<s>[0-5]\d)(?:[.,]\d+)?)?|(?= ?[ap]\.?m\b))"
    r"(?: ?(?P<half>[ap])\.? ?m\b\.?)?(?: ?(?:uhr|uur|hrs|h)\b)?"
)
_OFFSET = r"(?:utc|gmt)? ?(?P<sign>[+-])(?P<hours>[01]?\d)(?::?(?P<minutes>[0-5]\d))?(?!\d)"
_ZONE_NAME = re.compile(r"[a-z]{3,}(?:/[a-z][a-z_+-]+\d*){1,2}")
_FILLER = re.compile(r"\b(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?|at|of|um|om|à)\b\.?")
_CLOCK_LENGTH = re.compile(
    r"(?:(\d{1,4})(?: ?d(?:ays?)?,? ?|[.: ](?=\d+:\d+:)))?(\d{1,6}):([0-5]\d)(?::([0-5]\d)(?:\.\d+)?)?"
)


class DateOrder(StrEnum):
    DAY_FIRST = "day-first"
    MONTH_FIRST = "month-first"
    YEAR_FIRST = "year-first"


class WrittenTime(NamedTuple):
    """What a text says, which may be less than a moment."""

    days: Mapping[DateOrder | None, date]
    """The date under each order that makes one of it, or under None if the order is plain. Empty for a time alone."""
    seconds: int | None = None
    """Since midnight on the wall clock; None for a date alone."""
    zone: tzinfo | None = None


def parse_time(text: str, local: tzinfo = UTC) -> WrittenTime:
    """Read a date, a time of day or both. `local` settles a zone word such as CST. Raises `InputError`.

    >>> parse_time("5 Jan 2024 at 1:30 PM CET").seconds, len(parse_time("01/02/2024").days)
    (48600, 2)
    """
    try:
        if _ISO.fullmatch(text) and text[11:13] != "24":
            return _written(datetime.fromisoformat(text))
        if len(text) <= _LONGEST and (found := _parse_freely(normalised(text).replace("−", "-"), local)):
            return found
    except InputError:
        raise
    except (ValueError, OverflowError):
        pass
    raise InputError(f"{quoted(text)} is not a date and time; write it as in 2024-01-31 14:30")


def parse_day(text: str, *, last: bool = False) -> date:
    """A day, or the first or `last` day of a month or a year, such as 2024-01-31, 2024-01 or 2024."""
    try:
        if short := re.fullmatch(r"(\d{4})(?:-(\d\d?))?", text.strip()):
            start = date(int(short[1]), int(short[2] or (12 if last else 1)), 1)
            return (start + timedelta(31)).replace(day=1) - timedelta(1) if last else start
        [day] = parse_time(text.strip()).days.values()
    except (ValueError, OverflowError):
        raise InputError(f"{quoted(text)} is not one certain day; write it as in 2024-01-31 or 2024-01") from None
    return day


def moments_of(day: date, seconds: int, zone: tzinfo) -> tuple[int, int]:
    """The earliest and the latest moment that a wall-clock time can mean. They differ where the clocks change."""
    wall = datetime(day.year, day.month, day.day, tzinfo=zone) + timedelta(0, seconds)
    one = int(wall.timestamp())
    other = one if isinstance(zone, timezone) else int(wall.replace(fold=1).timestamp())
    return (one, other) if one <= other else (other, one)


def zone_in(text: str, local: tzinfo = UTC) -> tzinfo | None:
    """The zone that a heading or a cell names, as in "Start (UTC+1)", if any. Raises `InputError` if it is unclear."""
    typed = normalised(text[: 4 * _LONGEST]).replace("−", "-")
    for name in _ZONE_NAME.findall(typed):
        if name in _zone_names():
            return ZoneInfo(_zone_names()[name])
    if offset := re.search(rf"(?:^|(?=utc|gmt)){_OFFSET}", typed):
        return _fixed(offset)
    for place in re.findall(r"\((.+?)(?: time)?\)", typed):
        if found := [it for key, it in _zone_names().items() if key.endswith(f"/{place.replace(' ', '_')}")]:
            # Canada and the United States both have a "Pacific", and some cities are listed twice.
            return ZoneInfo(max(found))
    # In running text, only capitals tell WEST from a word.
    words = (it.lower() for it in re.findall(r"[A-Za-z]+", text) if it.isupper() or it.lower() in ("utc", "gmt", typed))
    return next(filter(None, (_zone_of_word(word, local) for word in words)), None)


def parse_length(text: str, unit: str = "") -> int:
    """A logged duration in seconds, rounded up. `unit`, such as "minutes", is for a bare number and for 1:30.

    >>> [parse_length(it, "minutes") for it in ("90", "1:30:00", "1h 30m", "PT1H30M", "0 days, 1:30:00")]
    [5400, 5400, 5400, 5400, 5400]
    """
    typed = normalised(text[:_LONGEST]).strip("+~< ").replace(" and ", " ")
    if stored := re.fullmatch(r"1970-\d\d-\d\d(?: \d\d:\d\d:\d\d)?", typed):
        # ServiceNow keeps a duration as the time that long after 1970 began.
        return int((datetime.fromisoformat(stored[0]) - _EPOCH).total_seconds()) if _is_date(stored[0]) else _no(text)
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
        return _no(text)
    return math.ceil(seconds)


def format_moment(moment: int, zone: tzinfo) -> str:
    """In an hour that occurs twice, the offset says which is meant.

    >>> format_moment(1704450600, UTC)
    '2024-01-05 10:30'
    """
    wall = datetime.fromtimestamp(moment, zone)
    twice = wall.replace(fold=0).utcoffset() != wall.replace(fold=1).utcoffset()
    return (wall if twice else wall.replace(tzinfo=None)).isoformat(" ", "seconds" if wall.second else "minutes")


def format_stretch(start: int, end: int, zone: tzinfo) -> str:
    """Such as "2024-01-05 10:30 to 11:00"."""
    first, last = format_moment(start, zone), format_moment(end, zone)
    return f"{first} to {last.removeprefix(first[:11])}"


def format_day_and_time(moment: int, zone: tzinfo) -> str:
    """Such as "5 Jan 10:30", where the year is known."""
    wall = datetime.fromtimestamp(moment, zone)
    return f"{wall.day} {MONTHS[wall.month - 1][:3]} {wall:%H:%M}"


def format_day(day: date) -> str:
    return f"{day.day} {MONTHS[day.month - 1]} {day.year}"


def format_period(dates: Dates, frame: Frame, *, short: bool = False) -> str:
    """Such as "January 2024", "Q1 2024" or "the week of 1 January 2024"."""
    start = dates.start
    if frame is Frame.YEAR:
        return str(start.year)
    if frame is Frame.QUARTER:
        return f"Q{(start.month + 2) // 3} {start.year}"
    if frame is Frame.MONTH:
        return f"{MONTHS[start.month - 1][: 3 if short else None]} {start.year}"
    return start.isoformat() if short else f"{'the week of ' * (frame is Frame.WEEK)}{format_day(start)}"


def _no(text: str) -> int:
    raise InputError(f"{quoted(text)} is not a duration; write it as in 1:30:00 or 1 h 30 min")


def _is_date(text: str) -> bool:
    try:
        datetime.fromisoformat(text)
    except ValueError:
        return False
    return True


def _written(moment: datetime) -> WrittenTime:
    return WrittenTime({None: moment.date()}, moment.hour * 3600 + moment.minute * 60 + moment.second, moment.tzinfo)


def _parse_freely(typed: str, local: tzinfo) -> WrittenTime | None:
    if compact := _COMPACT.fullmatch(typed):
        year, month, day, hours, minutes, seconds, offset = compact.groups("")
        typed = f"{year}-{month}-{day}" + (f" {hours}:{minutes}:{seconds or '00'}{offset}" if hours else "")
    elif count := re.fullmatch(r"(\d{9,10})(?:[.,]\d+)?|(\d{10})(?:\d{3}){1,3}", typed):
        return _written(datetime.fromtimestamp(int(count[1] or count[2]), UTC))
    elif re.fullmatch(r"[3-6]\d{4}(?:[.,]\d+)?", typed):
        # A workbook's count of days, in a cell that has lost its format.
        return _written(_SPREADSHEET_EPOCH + timedelta(0, round(float(typed.replace(",", ".")) * DAY)))
    typed = re.sub(r"(?<=\d{4} )(\d\d?)\.(\d\d)(?:\.(\d\d))?$", lambda it: ":".join(filter(None, it.groups())), typed)
    typed = re.sub(r"(?<=/\d{4}):", " ", typed)
    if (time := _TIME.search(typed)) is None:
        days = _days(typed)
        return WrittenTime(days) if days else None
    hour, rest = int(time["h"]), 60 * int(time["m"] or 0) + int(time["s"] or 0)
    if time["half"] and (hour <= 12 or time["half"] == "a"):
        hour = hour % 12 + 12 * (time["half"] == "p") if hour <= 12 else 25
    zone, after = _split_zone(typed[time.end() :], local)
    written = f"{re.sub(r'(?<=[0-9])t$', '', typed[: time.start()])} {after}".strip(" ,-")
    if hour * 3600 + rest > DAY or (written and not _days(written)):
        return None
    return WrittenTime(_days(written), hour * 3600 + rest, zone)


@lru_cache(maxsize=4096)
def _split_zone(after: str, local: tzinfo) -> tuple[tzinfo | None, str]:
    """The zone that follows a time of day, and what is left."""
    after = after.lstrip(" ([")
    if offset := re.match(rf"{_OFFSET}\)?(?: ?[(\[].*[)\]]| [a-z]{{3,4}}$)?", after):
        return _fixed(offset), after[offset.end() :]
    if (name := _ZONE_NAME.match(after)) and name[0] in _zone_names():
        return ZoneInfo(_zone_names()[name[0]]), after[name.end() :].lstrip(")]")
    if (word := re.match(r"[a-z]+", after)) and (zone := _zone_of_word(word[0], local)):
        return zone, after[word.end() :].lstrip(")]")
    return None, after


def _fixed(offset: re.Match[str]) -> tzinfo:
    length = timedelta(hours=int(offset["hours"]), minutes=int(offset["minutes"] or 0))
    return timezone(length if offset["sign"] == "+" else -length)


def _zone_of_word(word: str, local: tzinfo) -> tzinfo | None:
    if word in _OFFSET_HOURS or word in _SHARED_WORDS:
        for month in (1, 7):
            if (sample := datetime(2024, month, 15, tzinfo=local)).tzname() == word.upper():
                return timezone(sample.utcoffset() or timedelta())
        if word in _SHARED_WORDS:
            raise InputError(f"{word.upper()} stands for several time zones; give the log's own (--log-time-zone)")
        return timezone(timedelta(hours=_OFFSET_HOURS[word]))
    return ZoneInfo(_REGIONS[word]) if word in _REGIONS else None


@cache
def _zone_names() -> dict[str, str]:
    return {name.lower(): name for name in available_timezones()}


@lru_cache(maxsize=1 << 14)
def _days(typed: str) -> dict[DateOrder | None, date]:
    """Empty if the text is no date."""
    typed = re.sub(r"(?<=\d)(?:st|nd|rd|th|er)\b", "", _FILLER.sub(" ", typed))
    tokens = re.findall(r"\d+|[^\W\d_]+", typed)
    numbers = [it for it in tokens if it.isdecimal()]
    readings: dict[DateOrder | None, tuple[str, str, str]] = {}
    if len(tokens) == 3 and len(numbers) == 2:
        word = next(it for it in tokens if it not in numbers).replace("mrt", "maa").replace("mrz", "mär")
        months = {n for names in _MONTH_WORDS for n, name in enumerate(names.split(), 1) if name.startswith(word)}
        if len(word) >= 3 and len(months) == 1:
            year, day = numbers if len(numbers[0]) == 4 else numbers[::-1]
            readings[None] = year, str(months.pop()), day
    elif len(tokens) == len(numbers) == 3:
        first, second, third = numbers
        if len(first) == 4:
            readings[None] = first, second, third
        else:
            readings = {DateOrder.DAY_FIRST: (third, second, first), DateOrder.MONTH_FIRST: (third, first, second)}
            if re.fullmatch(r"\d\d-\d\d-\d\d", typed.strip()):
                readings[DateOrder.YEAR_FIRST] = first, second, third
    found = {}
    for order, (year, month, day) in readings.items():
        iso = f"{('19' if year >= '80' else '20') * (len(year) == 2)}{year}-{month:0>2}-{day:0>2}"
        if re.fullmatch(r"\d{4}-\d\d-\d\d", iso) and _is_date(iso):
            found[order] = date.fromisoformat(iso)
    return found
