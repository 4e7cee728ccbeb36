from datetime import date, timedelta
from fractions import Fraction
from itertools import product

import pytest

from a2thos_gui.periods.calendar import Dates, Measure, frames_touching, largest_share
from a2thos_gui.periods.frames import Frame
from a2thos_gui.periods.hours import stretch, time_slots
from a2thos_gui.text.hours import parse_weekly_hours
from tests.reference import contracts


@pytest.mark.parametrize(("frame", "period"), list(product(Frame, Frame)))
def test_every_pair_of_time_frames_agrees_with_the_whole_cycle(frame, period):
    shapes = contracts.calendar(period.value, frozenset([frame.value]))
    worst = max(Fraction(sum(days for _, days in it[frame]), it[period][0][1]) for it in shapes)
    assert largest_share(Measure(frame), period) == worst


def test_frames_follow_each_other_across_the_end_of_a_year():
    days = Dates(date(2023, 12, 31), date(2023, 12, 31) + timedelta(2))
    assert [it.days for it in frames_touching(days, Frame.QUARTER)] == [92, 91]
    assert [it.start for it in frames_touching(days, Frame.WEEK)] == [date(2023, 12, 25), date(2024, 1, 1)]


def test_a_window_over_midnight_counts_on_both_days():
    window = parse_weekly_hours("Sun 23:00-01:30")
    assert Dates(date(2024, 1, 1), date(2024, 1, 2)).minutes(window) == 90
    assert Dates(date(2024, 1, 1), date(2024, 2, 1)).minutes(window) == 5 * 90 + 4 * 60


def test_time_slots_cut_only_where_they_must():
    assert sorted(time_slots(stretch(0, 10), [stretch(5, 10), stretch(20, 5)])) == [stretch(0, 5), stretch(5, 5)]
