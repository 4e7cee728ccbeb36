"""Hours of the week as people type them, and as they are saved and shown."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache

from a2thos_gui.errors import InputError
from a2thos_gui.periods.calendar import Dates
from a2thos_gui.periods.frames import Frame
from a2thos_gui.periods.hours import ALWAYS, DAY_MINUTES, NEVER, WEEK_MINUTES, Hours, stretch, stretches
from a2thos_gui.text.durations import parse_duration
from a2thos_gui.text.frames import split_frame
from a2thos_gui.text.lists import abridged, quoted
from a2thos_gui.text.numbers import NUMBER, normalised
from a2thos_gui.text.spelling import keyword

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
MAX_HOURS_TEXT = 2000

_EVERY_DAY = range(7)
_NAMED_DAYS = {
    **dict.fromkeys(("daily", "nightly", "every day", "every night", "all week"), _EVERY_DAY),
    **dict.fromkeys(("weekdays", "weekday", "workdays", "working days", "business days"), range(5)),
    **dict.fromkeys(("weekends", "weekend"), range(5, 7)),
}
_DAY = r"(?:mo(?:n(?:days?)?)?|tu(?:e(?:s(?:days?)?)?)?|we(?:d(?:s|nesdays?)?)?|th(?:u(?:r(?:s(?:days?)?)?)?)?"
_DAY += r"|fr(?:i(?:days?)?)?|sa(?:t(?:urdays?)?)?|su(?:n(?:days?)?)?)(?![a-z])\.?"
_TIME = r"(?:\d{4}|\d{1,2}(?:[:.h]\d\d)?)(?!\d)(?:\s*[ap]\.?m\b\.?|\s?h\b)?|noon|midnight"
_TO = r"\s*(?:[-‐‑‒–—−]|to|till|until|through|thru)\s*"
# Compiled on first use, since every command imports this and few need it.
_TOKEN = (
    rf"(?P<always>24\s*[x×/*]\s*7(?:\s*[x×/*]\s*365)?(?!\d)|7\s*[x×*]\s*24(?!\d)|always|a?round the clock)"
    rf"|(?P<from_day>{_DAY})\s*(?P<from_time>{_TIME}){_TO}(?P<to_day>{_DAY})\s*(?P<to_time>{_TIME})"
    rf"|(?P<named>{'|'.join(_NAMED_DAYS)})"
    rf"|(?P<first>{_DAY})(?:{_TO}(?P<last>{_DAY}))?"
    rf"|(?P<start>{_TIME}){_TO}(?P<end>{_TIME})"
    rf"|(?P<whole>all day|24\s*h(?:ours|rs)?\b)"
    rf"|(?P<stop>;)|[\s,:&+/]+|(?:and|from|on|every|each)\b"
)
_HOW_TO_TYPE = 'type them as "Mon-Fri 8-18", "Sat 22:00-02:00" or "24x7"'


@lru_cache(maxsize=4096)
def parse_weekly_hours(text: str) -> Hours:
    """The minutes of the week that the text names, on a 24-hour clock. Raises `InputError`.

    Days come before their times. Days alone mean the whole day, and times alone mean every day. An end that is not
    after its start falls on the next day.

    >>> hours_entries(parse_weekly_hours("weekdays 8am-6pm, Sat 22-2"))
    ('Mon-Fri 08:00-18:00', 'Sat 22:00-02:00')
    """
    if len(text) > MAX_HOURS_TEXT:
        raise InputError(f"the hours are longer than the limit of {MAX_HOURS_TEXT:,} characters")
    try:
        hours = NEVER
        for start, length in _periods(keyword(text.replace("\n", ";"))):
            hours |= stretch(start, length)
        if hours == NEVER:
            raise InputError(f"no day or time is given; {_HOW_TO_TYPE}")
    except InputError as error:
        raise InputError(f"{quoted(text.strip())} cannot be read as hours: {error.cause}") from None
    return hours


@lru_cache(maxsize=4096)
def hours_of(entries: tuple[str, ...], otherwise: Hours = ALWAYS) -> Hours:
    """The minutes of a saved list of hours, or `otherwise` for an empty one. Raises `InputError`."""
    hours = NEVER
    for entry in entries:
        hours |= parse_weekly_hours(entry)
    return hours or otherwise


def hours_entries(hours: Hours) -> tuple[str, ...]:
    """The hours as a file holds them. Days in a row with the same times share an entry."""
    days_with: dict[tuple[int, int], list[int]] = defaultdict(list)
    for start, length in _daily_periods(hours):
        days_with[start % DAY_MINUTES, length].append(start // DAY_MINUTES)
    entries = []
    for (start, length), days in days_with.items():
        end = start + length
        times = f"{_clock(start)}-{_clock(end - DAY_MINUTES if end > DAY_MINUTES else end)}"
        for first, after in stretches(sum(1 << day for day in days)):
            names = dict.fromkeys([WEEKDAYS[first][:3], WEEKDAYS[after - 1][:3]])
            entries.append((first, start, f"{'-'.join(names)} {times}"))
    return tuple(entry for _, _, entry in sorted(entries))


def format_hours(hours: Hours) -> str:
    """The hours on one line, which `parse_weekly_hours` reads back; empty for none."""
    return "24x7" if hours == ALWAYS else ", ".join(hours_entries(hours))


def short_hours(hours: Hours, most: int = 3) -> str:
    """The hours for a sentence or a tooltip, in at most `most` items.

    >>> short_hours(parse_weekly_hours("Mon-Fri 8-18, Sun"))
    'Mon-Fri 08:00-18:00, Sun'
    """
    if hours == ALWAYS:
        return "24x7"
    entries = (entry.removesuffix(" 00:00-24:00").replace("Mon-Sun", "daily") for entry in hours_entries(hours))
    return ", ".join(abridged(list(entries), most))


def format_hour_count(hours: Fraction) -> str:
    """A number of hours, which `parse_allowance` reads back to the second. Days would be ambiguous among office hours.

    >>> format_hour_count(Fraction(50)), format_hour_count(Fraction(4, 3))
    ('50 h', '1 h 20 min')
    """
    whole, rest = divmod(math.ceil(hours * 3600), 3600)
    parts = zip((whole, *divmod(rest, 60)), ("h", "min", "s"), strict=True)
    return " ".join(f"{count} {unit}" for count, unit in parts if count) or "0 h"


def parse_allowance(text: str, frame: Frame | None) -> Fraction:
    """The hours of maintenance in each `frame`, which is None if it is not known. A bare number is hours.

    >>> [float(parse_allowance(text, Frame.MONTH)) for text in ("4", "90 min", "up to 4 hours a month")]
    [4.0, 1.5, 4.0]
    """
    typed, named = split_frame(normalised(text).removeprefix("up to "))
    if named not in (None, frame):
        here = "these figures have different time frames" if frame is None else f"the figure is stated for a {frame}"
        raise InputError(f"{quoted(text.strip())} is for a {named}, but {here}")
    if typed.startswith(("-", "−", "–")):
        raise InputError("an allowance cannot be negative")
    seconds = parse_duration(f"{typed} h" if re.fullmatch(NUMBER, typed) else typed)
    if seconds is None:
        raise InputError(f'{quoted(text.strip())} is no length of time; type it as "4 h" or "90 min"')
    if seconds > (frame or Frame.YEAR).seconds:
        raise InputError(f"{quoted(text.strip())} is longer than a {frame or Frame.YEAR}")
    return seconds / 3600


def describe_period(dates: Dates, period: Frame) -> str:
    """The kind of period that these dates stand for.

    >>> from datetime import date
    >>> describe_period(Dates(date(2004, 2, 1), date(2004, 3, 1)), Frame.MONTH)
    'a 29-day February that starts on a Sunday'
    """
    weekday = WEEKDAYS[dates.start.weekday()]
    if period in (Frame.DAY, Frame.WEEK):
        return f"a {weekday if period is Frame.DAY else period}"
    name = "February" if period is Frame.MONTH and dates.days < 30 else period
    return f"a {dates.days}-day {name} that starts on a {weekday}"


def _periods(text: str) -> Iterator[tuple[int, int]]:
    """(first minute of the week, length) for each period that the text names."""
    days: list[int] = []
    timed = False  # Whether the present days have had their times.
    for token in _tokens(text + ";"):
        new_days = _days(token)
        if token["start"] or token["whole"]:
            start, length = _start_and_length(token["start"], token["end"]) if token["start"] else (0, DAY_MINUTES)
            yield from ((day * DAY_MINUTES + start, length) for day in days or _EVERY_DAY)
            timed = True
        elif new_days and not timed:
            days += new_days
        elif new_days and not days:
            raise InputError('put the days before their times, as in "Mon-Fri 8-18"')
        elif token["always"] and days and not timed:
            raise InputError('24x7 is the whole week; for whole days, type the days alone, as in "Mon-Fri"')
        elif token.lastgroup is not None:
            yield from ((day * DAY_MINUTES, DAY_MINUTES) for day in days if not timed)
            days, timed = new_days, False
            if token["always"]:
                yield 0, WEEK_MINUTES
            elif token["from_day"]:
                start = _weekday(token["from_day"]) * DAY_MINUTES + _minute(token["from_time"])
                end = _weekday(token["to_day"]) * DAY_MINUTES + _minute(token["to_time"])
                if (end - start) % WEEK_MINUTES == 0 or (end < start and end // DAY_MINUTES == start // DAY_MINUTES):
                    raise InputError("its end is not after its start")
                yield start % WEEK_MINUTES, (end - start) % WEEK_MINUTES


def _tokens(text: str) -> Iterator[re.Match[str]]:
    position = 0
    while position < len(text):
        token = re.compile(_TOKEN).match(text, position)
        if token is None:
            raise InputError(f"{quoted(text[position:-1])} is no day and no span of time; {_HOW_TO_TYPE}")
        yield token
        position = token.end()


def _days(token: re.Match[str]) -> list[int]:
    if not token["first"]:
        return list(_NAMED_DAYS.get(token["named"], ()))
    first, last = _weekday(token["first"]), _weekday(token["last"] or token["first"])
    return [day % 7 for day in range(first, first + (last - first) % 7 + 1)]


def _weekday(name: str) -> int:
    return [day[:2].lower() for day in WEEKDAYS].index(name[:2])


def _start_and_length(start_text: str, end_text: str) -> tuple[int, int]:
    start, end = _minute(start_text), _minute(end_text)
    if start == DAY_MINUTES:
        raise InputError("a span cannot start at 24:00; start it at 00:00 on the next day")
    # "9-5" is an office day to most people, but twenty hours on a 24-hour clock. "1-5pm" has two readings as well.
    loose_start, loose_end = (re.fullmatch(r"(?:[1-9]|1[0-2])(?:[:.]\d\d)?", it) for it in (start_text, end_text))
    on_a_24_hour_clock = re.fullmatch(r"\d\d:\d\d-\d\d:\d\d", f"{start_text}-{end_text}")
    ends_after_noon = loose_end and end <= start < 13 * 60 and "p" not in start_text and not on_a_24_hour_clock
    starts_after_noon = loose_start and "p" in end_text and start + DAY_MINUTES // 2 < end
    if ends_after_noon or starts_after_noon:
        raise InputError(f"{start_text}-{end_text} has two readings; use a 24-hour clock, as in 09:00-17:00")
    return start, (end - start) % DAY_MINUTES or DAY_MINUTES


def _minute(text: str) -> int:
    """The minute of the day, up to and including 24:00."""
    if text in ("noon", "midnight"):
        return DAY_MINUTES // 2 if text == "noon" else 0
    digits = re.sub(r"\D", "", text)
    hour, minute = divmod(int(digits), 100) if len(digits) > 2 else (int(digits), 0)
    half_day = re.search("[ap]", text)
    if minute > 59 or hour * 60 + minute > DAY_MINUTES or (half_day and not 1 <= hour <= 12):
        raise InputError(f"{text} is no time of day")
    return (hour % 12 + 12 * (half_day[0] == "p") if half_day else hour) * 60 + minute


def _daily_periods(hours: Hours) -> Iterator[tuple[int, int]]:
    """(start, length) of periods of at most a day that make up the hours. Only longer ones are cut at midnight."""
    runs = list(stretches(hours))
    if len(runs) > 1 and runs[0][0] == 0 and runs[-1][1] == WEEK_MINUTES:
        runs[-1] = runs[-1][0], WEEK_MINUTES + runs[0][1]
        del runs[0]
    for start, end in runs:
        if end - start < DAY_MINUTES:
            yield start, end - start
            continue
        while start < end:
            until = min(end, (start // DAY_MINUTES + 1) * DAY_MINUTES)
            yield start % WEEK_MINUTES, until - start
            start = until


def _clock(minute: int) -> str:
    return f"{minute // 60:02}:{minute % 60:02}"
