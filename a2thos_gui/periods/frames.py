"""The time frames that figures are stated for, with their usual lengths: a month of 30 days, a year of 365."""

from enum import StrEnum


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
