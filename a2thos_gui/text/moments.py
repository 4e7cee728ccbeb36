"""Dates and times, as tools export them and as people type them. A moment is whole seconds since 1970 (UTC)."""

import re
from collections.abc import Mapping
from datetime import UTC, date, datetime, timedelta, tzinfo
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from a2thos_gui.errors import InputError
from a2thos_gui.periods.calendar import Dates
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.lists import quoted
from a2thos_gui.text.numbers import normalised
from a2thos_gui.text.time_zones import split_zone

DAY = 86_400
_LONGEST = 120
_SPREADSHEET_EPOCH = datetime(1899, 12, 30)
_ENGLISH_MONTHS = "January February March April May June July August September October November December"
MONTHS = tuple(_ENGLISH_MONTHS.split())
_MONTH_WORDS = (
    _ENGLISH_MONTHS.lower(),
    "januar februar märz april mai juni juli august september oktober november dezember",
    "januari februari maart april mei juni juli augustus september oktober november december",
    "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
)
_ISO = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:?\d\d)?")
_DATE_THEN_TIME = re.compile(r"(\d{1,4}[-/.]\w{1,9}[-/.]\d{1,4}) (\d\d?:.{2,60})")
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)(?:[t _-]?(\d\d)(\d\d)(\d\d)?(z|[+-]\d{4})?)?")
_TIME = re.compile(
    r"(?<![\d:+])(?P<h>\d{1,2})(?:[:h](?P<m>[0-5]\d)(?::(?P<s>[0-5]\d)(?:[.,]\d+)?)?|(?= ?[ap]\.?m\b))"
    r"(?: ?(?P<half>[ap])\.? ?m\b\.?)?(?: ?(?:uhr|uur|hrs|h)\b)?"
)
_FILLER = re.compile(r"\b(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?|at|of|um|om|à)\b\.?")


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
        if (halves := _DATE_THEN_TIME.fullmatch(text)) and (days := _days(halves[1].lower())):
            # A long log repeats its dates and its times of day, so each half is read once.
            time = _time_of_day(halves[2], local)
            if time is not None and not time.days:
                return WrittenTime(days, time.seconds, time.zone)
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
    if (midnight := _steady_midnight(day, zone)) is not None:
        return midnight + seconds, midnight + seconds
    wall = datetime(day.year, day.month, day.day, tzinfo=zone) + timedelta(0, seconds)
    one, other = int(wall.timestamp()), int(wall.replace(fold=1).timestamp())
    return (one, other) if one <= other else (other, one)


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


@lru_cache(maxsize=1 << 14)
def _steady_midnight(day: date, zone: tzinfo) -> int | None:
    """The moment at which the day begins; None if the clocks change within a day before it or two after."""
    midnight = datetime(day.year, day.month, day.day, tzinfo=zone)
    steady = (midnight - timedelta(1)).utcoffset() == (midnight + timedelta(3)).utcoffset()
    return int(midnight.timestamp()) if steady else None


def _is_date(text: str) -> bool:
    try:
        datetime.fromisoformat(text)
    except ValueError:
        return False
    return True


def _written(moment: datetime) -> WrittenTime:
    return WrittenTime({None: moment.date()}, moment.hour * 3600 + moment.minute * 60 + moment.second, moment.tzinfo)


@lru_cache(maxsize=1 << 12)
def _time_of_day(text: str, local: tzinfo) -> WrittenTime | None:
    return _parse_freely(normalised(text).replace("−", "-"), local)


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
    zone, after = split_zone(typed[time.end() :], local)
    written = f"{re.sub(r'(?<=[0-9])t$', '', typed[: time.start()])} {after}".strip(" ,-")
    if hour * 3600 + rest > DAY or (written and not _days(written)):
        return None
    return WrittenTime(_days(written), hour * 3600 + rest, zone)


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
