"""Time frames, and what a figure for one frame promises in another."""

from enum import StrEnum
from fractions import Fraction
from functools import cache
from math import ceil


class Frame(StrEnum):
    DAY = "day"
    WEEK = "week"
    MONTH = "month"
    QUARTER = "quarter"
    YEAR = "year"

    @property
    def hours(self) -> int:
        return _HOURS[self]

    @property
    def seconds(self) -> int:
        return _HOURS[self] * 3600


_HOURS = {Frame.DAY: 24, Frame.WEEK: 168, Frame.MONTH: 720, Frame.QUARTER: 2160, Frame.YEAR: 8760}


@cache
def _stretch(frame: Frame, period: Frame) -> Fraction:
    length = Fraction(frame.hours, period.hours)
    if frame is not period and Frame.WEEK in (frame, period) and Frame.DAY not in (frame, period):
        # Weeks straddle the longer frames, so every frame that the period touches may spend its allowance in it.
        return (ceil(1 / length) + 1) * length
    return max(length, Fraction(1))


def worst_downtime(availability: Fraction, frame: Frame, period: Frame) -> Fraction:
    """The largest share of one `period` that a part with `availability` in each `frame` can be down.

    >>> worst_downtime(Fraction("0.999"), Frame.YEAR, Frame.MONTH)
    Fraction(73, 6000)
    """
    if frame is period:
        return 1 - availability
    return min(Fraction(1), (1 - availability) * _stretch(frame, period))
