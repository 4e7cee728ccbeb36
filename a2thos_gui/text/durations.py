"""Lengths of time, and shares of a period as lengths of time."""

import math
import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from a2thos_gui.periods.calendar import Dates
from a2thos_gui.periods.frames import Frame
from a2thos_gui.periods.hours import ALWAYS, WEEK_MINUTES, Hours, minutes_in
from a2thos_gui.text.numbers import LONGEST_QUANTITY, NUMBER, normalised, parse_number

UNIT_SECONDS = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1),
    **dict.fromkeys(("m", "min", "mins", "minute", "minutes"), 60),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 3600),
    **{word: frame.seconds for frame in Frame for word in (frame.value, f"{frame}s")},
    "d": Frame.DAY.seconds,
    **dict.fromkeys(("y", "yr"), Frame.YEAR.seconds),
}
_LONGEST_DAYS = {Frame.MONTH: 31, Frame.QUARTER: 92, Frame.YEAR: 366}
_PART = re.compile(rf"({NUMBER}) ?([a-z]+)\.?,? ?")


def parse_duration(text: str) -> Fraction | None:
    """In seconds; None if the text is not numbers with units. Raises `InputError` for an ambiguous "1,440 h".

    >>> parse_duration("1 h 30 min"), parse_duration("90")
    (Fraction(5400, 1), None)
    """
    typed = normalised(text) if len(text) <= LONGEST_QUANTITY else ""
    parts = _PART.findall(typed)
    if not parts or _PART.sub("", typed) or any(unit not in UNIT_SECONDS for _, unit in parts):
        return None
    return sum((parse_number(number) * UNIT_SECONDS[unit] for number, unit in parts), Fraction(0))


def format_duration(seconds: Fraction | float, most_units: int = 2, *, round_down: bool = False) -> str:
    """A downtime in at most this many units, rounded up so that it is never understated; a gain is rounded down."""
    length = Fraction(f"{seconds:.12g}") if isinstance(seconds, float) else seconds
    if 0 < length < 1:
        return "under 1 s"
    whole = math.floor(length) if round_down else math.ceil(length)
    units = [("d", 86400), ("h", 3600), ("min", 60), ("s", 1)]
    if whole < 2 * 86400:
        del units[0]
    units = [(name, size) for name, size in units if size <= max(whole, 1)][:most_units]
    smallest = units[-1][1]
    rest = (whole // smallest if round_down else -(-whole // smallest)) * smallest
    if rest != whole:
        # Rounding up may reach a larger unit, as 47 h 59 min 30 s reaches 2 d.
        return format_duration(Fraction(rest), most_units)
    parts = []
    for name, size in units:
        count, rest = divmod(rest, size)
        if count:
            parts.append(f"{count} {name}")
    return " ".join(parts) or "0 s"


def format_margin(seconds: Fraction) -> str:
    """Time gained or lost. It is never overstated, so the smallest shortfall still shows as one.

    >>> [format_margin(Fraction(seconds)) for seconds in (-24132, 24132, 0, "-0.01")]
    ['−6 h 43 min', '+6 h 42 min', '0 s', '−1 s']
    """
    if -1 < seconds < 0:
        return "−1 s"
    if 0 < seconds < 1:
        return "under 1 s"
    sign = "+" if seconds > 0 else "−" if seconds else ""
    return sign + format_duration(abs(seconds), round_down=seconds > 0)


class TimeBase(NamedTuple):
    """The time that a share is a share of: the `hours` of a usual period, or of the real one that `dates` gives.

    >>> TimeBase(Frame.MONTH).downtime(Fraction("0.001"))
    '43 min 12 s in a 30-day month'
    """

    period: Frame
    hours: Hours = ALWAYS
    dates: Dates | None = None

    @property
    def seconds(self) -> Fraction:
        if self.dates is not None:
            return Fraction(self.dates.minutes(self.hours) * 60)
        return Fraction(self.period.seconds * self.hours.bit_count(), WEEK_MINUTES)

    @property
    def name(self) -> str:
        """Such as "a 30-day month", or "the service hours of a 28-day February"."""
        days = self.period.hours // 24 if self.dates is None else self.dates.days
        name = f"a {days}-day {'February' if self.period is Frame.MONTH and days < 30 else self.period}"
        if self.period not in _LONGEST_DAYS:
            name = f"a {self.period}"
        if self.hours == ALWAYS:
            return name
        if self.dates is None and self.period is not Frame.WEEK:
            # How many working days a period holds depends on the weekday that it starts on.
            name = f"an average {name.removeprefix('a ')}"
        return f"the service hours of {name}"

    def length(self, share: Fraction | float) -> str:
        """Without its basis, for a table or a picture that names it once."""
        return format_duration(share * self.seconds)

    def downtime(self, share: Fraction | float) -> str:
        return f"{self.length(share)} in {self.name}"

    def longest(self, share: Fraction) -> str:
        """What the share comes to in the longest real period, to the nearest second; empty where that is no more.

        >>> TimeBase(Frame.MONTH).longest(Fraction("0.001"))
        'up to 44 min 38 s in a longer one'
        """
        seconds = round(share * _most_seconds(self.period, self.hours))
        if self.dates is not None or seconds <= share * self.seconds:
            return ""
        length = format_duration(Fraction(seconds))
        return "" if length == self.length(share) else f"up to {length} in a longer one"

    def downtime_in_full(self, share: Fraction) -> str:
        """`downtime`, and `longest` in brackets."""
        longest = self.longest(share)
        return f"{self.downtime(share)} ({longest})" if longest else self.downtime(share)


@lru_cache(maxsize=256)
def _most_seconds(period: Frame, hours: Hours) -> int:
    days = _LONGEST_DAYS.get(period, period.hours // 24)
    return 60 * max(minutes_in(hours, weekday, days) for weekday in range(7))
