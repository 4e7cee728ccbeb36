"""Real time against the wall clock of one time zone.

Lengths are real seconds, so a month in which the clocks change is an hour shorter or longer. Periods, service hours and
maintenance windows go by the wall clock.
"""

from bisect import bisect_left
from collections.abc import Sequence
from datetime import date, datetime, time, tzinfo
from itertools import pairwise

import numpy as np

from a2thos_gui.periods.calendar import Dates
from a2thos_gui.periods.hours import ALWAYS, WEEK_MINUTES, Hours, stretches
from a2thos_gui.replaying.intervals import Intervals, Seconds, union_of

_DAY = 86_400
_WEEK = 60 * WEEK_MINUTES
_A_MONDAY = 4 * _DAY
"""5 January 1970."""


class Clock:
    """The wall clock of `zone` during `dates`."""

    def __init__(self, zone: tzinfo, dates: Dates) -> None:
        self.zone = zone
        start, end = self.midnight(dates.start), self.midnight(dates.end)
        self.changes = [
            day + bisect_left(range(day, after + 1), True, key=lambda it: self._offset(it) == self._offset(after))
            for day, after in pairwise([*range(start, end, _DAY), end - 1])
            if self._offset(day) != self._offset(after)
        ]
        """The moments at which the clocks are put forward or back."""
        self._stretches = [
            (first, after, self._offset(first)) for first, after in pairwise([start, *self.changes, end])
        ]
        self._intervals: dict[Hours, Intervals] = {ALWAYS: np.array([start, end], np.int64)}

    def midnight(self, day: date) -> int:
        return int(datetime.combine(day, time(), self.zone).timestamp())

    def edges(self, frames: Sequence[Dates]) -> Seconds:
        """The moments at which these time frames, which follow each other, begin and end."""
        return np.array([self.midnight(day) for day in (frames[0].start, *(it.end for it in frames))], np.int64)

    def intervals(self, hours: Hours) -> Intervals:
        """The moments at which the wall clock shows one of these hours."""
        if hours not in self._intervals:
            in_a_week = 60 * np.array(list(stretches(hours)), np.int64).reshape(-1, 2)
            found = []
            for first, after, offset in self._stretches:
                mondays = np.arange(first - (first + offset - _A_MONDAY) % _WEEK, after, _WEEK)
                found.append((mondays[:, None, None] + in_a_week).reshape(-1, 2).clip(first, after))
            self._intervals[hours] = union_of(*np.concatenate(found).T)
        return self._intervals[hours]

    def _offset(self, moment: int) -> int:
        offset = datetime.fromtimestamp(moment, self.zone).utcoffset()
        return 0 if offset is None else int(offset.total_seconds())
