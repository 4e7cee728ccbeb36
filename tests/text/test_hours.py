import random

import pytest

from a2thos_gui.errors import InputError
from a2thos_gui.periods.hours import WEEK_MINUTES, stretch
from a2thos_gui.text.hours import format_hours, hours_entries, hours_of, parse_weekly_hours
from tests.reference import contracts


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("Mon-Fri 8-18", "Mon-Fri 08:00-18:00"),
        ("24x7", "24x7"),
        ("24/7/365", "24x7"),
        ("Sun 2-6", "Sun 02:00-06:00"),
        ("Sat 22-2", "Sat 22:00-02:00"),
        ("9am-5pm", "Mon-Sun 09:00-17:00"),
        ("Monday to Friday, 8 a.m. to 6 p.m.", "Mon-Fri 08:00-18:00"),
        ("Mo-Fr 0800–1800; Sa 10.30-14.00", "Mon-Fri 08:00-18:00, Sat 10:30-14:00"),
        ("Sat, Sun 2-6", "Sat-Sun 02:00-06:00"),
        ("Mon-Fri 8-12, 13-17", "Mon-Fri 08:00-12:00, Mon-Fri 13:00-17:00"),
        ("Sat 22:00 - Sun 06:00", "Sat 22:00-06:00"),
        ("weekends", "Sat-Sun 00:00-24:00"),
        ("Sun-Mon 23:00-midnight", "Mon 23:00-24:00, Sun 23:00-24:00"),
        ("Mon 10:00-02:00", "Mon 10:00-02:00"),
    ],
)
def test_hours_as_people_write_them(typed, meant):
    assert format_hours(parse_weekly_hours(typed)) == meant


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("Mon-Fri 9-5", "two readings"),
        ("Mon-Fri 09:00-5:00", "two readings"),
        ("Sun 1-5pm", "two readings"),
        ("8-18 Mon-Fri", "put the days before"),
        ("Mon-Fri 24x7", "24x7 is the whole week"),
        ("Mon 25-3", "25 is no time of day"),
        ("Mon 8:60-9", "8:60 is no time of day"),
        ("Mon 24-2", "cannot start at 24:00"),
        ("Mon-Fri 8-18 CET", '"cet" is no day'),
        ("first Sunday 2-6", "is no day"),
        ("Mon 8", '"8" is no day'),
        (" ", "no day or time is given"),
        ("Mon " * 600, "limit"),
    ],
)
def test_hours_that_are_wrong_or_ambiguous_are_refused(typed, cause):
    with pytest.raises(InputError, match=cause):
        parse_weekly_hours(typed)


@pytest.mark.parametrize("seed", range(30))
def test_what_is_saved_reads_back_the_same_here_and_by_the_formats_definition(seed):
    rng, hours = random.Random(seed), 0
    for _ in range(rng.randint(1, 5)):
        hours |= stretch(rng.randrange(0, WEEK_MINUTES, rng.choice([1, 720])), rng.choice([1, 90, 720, 1440, 3000]))
    assert hours_of(hours_entries(hours)) == parse_weekly_hours(format_hours(hours)) == hours
    assert sum(1 << minute for minute in contracts.minutes(hours_entries(hours))) == hours
