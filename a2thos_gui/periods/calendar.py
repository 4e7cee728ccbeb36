"""The real calendar: the kinds of period that occur, and how much of a supplier's allowance can fall in each.

Weeks start on Monday, and all hours are on one clock with no daylight saving.
"""

from collections.abc import Iterator
from datetime import date, timedelta
from fractions import Fraction
from functools import cache, lru_cache
from math import lcm
from operator import ge
from typing import NamedTuple

from a2thos_gui.periods.frames import Frame
from a2thos_gui.periods.hours import ALWAYS, Hours, minutes_in

_CYCLE = date(2001, 1, 1), date(2029, 1, 1)
"""Weekdays and leap years repeat every 28 years, so these hold every kind of period."""
_MONTHS = {Frame.MONTH: 1, Frame.QUARTER: 3, Frame.YEAR: 12}
_LONGEST_DAYS = {Frame.DAY: 1, Frame.WEEK: 7, Frame.MONTH: 31, Frame.QUARTER: 92, Frame.YEAR: 366}


class Dates(NamedTuple):
    """The days from `start` up to, but not including, `end`."""

    start: date
    end: date

    @property
    def days(self) -> int:
        return (self.end - self.start).days

    def minutes(self, hours: Hours = ALWAYS) -> int:
        """How many minutes of `hours` fall in these days."""
        return minutes_in(hours, self.start.weekday(), self.days)


class Measure(NamedTuple):
    """What a budget of downtime is in proportion to, summed over all of its frames that touch one period."""

    frame: Frame
    hours: Hours | None = ALWAYS
    """The minutes of each frame that count. With None, each frame counts as one, as for a fixed allowance."""
    aligned: bool = True
    """If not, the frames start on other days than the calendar's."""


def frame_around(day: date, frame: Frame) -> Dates:
    """The calendar's day, week, month, quarter or year that holds `day`."""
    if frame not in _MONTHS:
        start = day - timedelta(day.weekday() if frame is Frame.WEEK else 0)
        return Dates(start, start + timedelta(_LONGEST_DAYS[frame]))
    first = (day.month - 1) // _MONTHS[frame] * _MONTHS[frame]
    years, after = divmod(first + _MONTHS[frame], 12)
    return Dates(date(day.year, first + 1, 1), date(day.year + years, after + 1, 1))


def frames_touching(dates: Dates, frame: Frame) -> Iterator[Dates]:
    day = dates.start
    while day < dates.end:
        found = frame_around(day, frame)
        yield found
        day = found.end


@lru_cache(maxsize=1 << 16)
def size_in(measure: Measure, period: Dates) -> int:
    """The minutes, or the number of frames, whose whole allowance may be spent in `period`."""
    frames = list(frames_touching(period, measure.frame))
    if measure.aligned:
        return len(frames) if measure.hours is None else sum(it.minutes(measure.hours) for it in frames)
    # Nothing says where such frames start: one more may touch the period, and each may be the largest of its kind.
    days = _LONGEST_DAYS[measure.frame]
    largest = 1 if measure.hours is None else max(minutes_in(measure.hours, weekday, days) for weekday in range(7))
    return largest * (len(frames) + 1)


def share_in(measure: Measure, period: Dates, hours: Hours) -> Fraction:
    """`size_in`, for each minute of `hours` that the period holds."""
    return Fraction(size_in(measure, period), period.minutes(hours))


@lru_cache(maxsize=4096)
def worst_periods(period: Frame, hours: Hours, measures: frozenset[Measure]) -> tuple[Dates, ...]:
    """Real periods among which the worst must be, for a service that counts `hours` and rests on these measures.

    Downtime never falls when a budget grows. So a period is left out if another gives every measure at least as large
    a share of the service's hours; what remains is the Pareto front.
    """
    by_shares = _by_shares(period, hours, measures)
    front: list[tuple[int, ...]] = []
    # In falling order, whatever dominates a period comes before it.
    for shares in sorted(by_shares, reverse=True):
        if not any(all(map(ge, kept, shares)) for kept in front):
            front.append(shares)
    return tuple(sorted((by_shares[shares] for shares in front), key=lambda dates: (dates.days, dates)))


@lru_cache(maxsize=4096)
def largest_share(measure: Measure, period: Frame, hours: Hours = ALWAYS) -> Fraction:
    """The most that `share_in` comes to in any real period.

    >>> largest_share(Measure(Frame.YEAR), Frame.MONTH)
    Fraction(365, 28)
    """
    [worst] = worst_periods(period, hours, frozenset([measure]))
    return share_in(measure, worst, hours)


@lru_cache(maxsize=4096)
def depends_on_the_calendar(period: Frame, hours: Hours, measures: frozenset[Measure]) -> bool:
    """Whether some of these measures come to a larger share of `hours` in one period than in another."""
    return len(_by_shares(period, hours, measures)) > 1


@lru_cache(maxsize=1)
def _by_shares(period: Frame, hours: Hours, measures: frozenset[Measure]) -> dict[tuple[int, ...], Dates]:
    """The measures' shares, over a common denominator → the first period that gives them."""
    longer = tuple(it for it in _MONTHS if it.hours > period.hours and any(it is each.frame for each in measures))
    counted = {dates: minutes for dates in _kinds_of(period, longer) if (minutes := dates.minutes(hours))}
    whole = lcm(*counted.values())
    by_shares: dict[tuple[int, ...], Dates] = {}
    for dates, minutes in counted.items():
        by_shares.setdefault(tuple(size_in(measure, dates) * (whole // minutes) for measure in measures), dates)
    return by_shares


@cache
def _kinds_of(period: Frame, longer: tuple[Frame, ...]) -> tuple[Dates, ...]:
    """One period for each way in which it, and the `longer` frames that touch it, can lie on the days of the week."""
    # The period's own first weekday and length settle how days, weeks and shorter frames lie in it.
    kinds: dict[object, Dates] = {}
    shapes = zip(*(_shapes(period, frame) for frame in (period, *longer)), strict=True)
    for shape, dates in zip(shapes, _cycle(period), strict=True):
        kinds.setdefault(shape, dates)
    return tuple(kinds.values())


@cache
def _shapes(period: Frame, frame: Frame) -> list[tuple[tuple[int, int], ...]]:
    """For each period of the cycle, the first weekday and the length of each `frame` that touches it."""
    return [tuple((it.start.weekday(), it.days) for it in frames_touching(dates, frame)) for dates in _cycle(period)]


@cache
def _cycle(period: Frame) -> list[Dates]:
    return list(frames_touching(Dates(*_CYCLE), period))
