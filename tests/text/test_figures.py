import random
from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest

from a2thos_gui.errors import InputError
from a2thos_gui.periods.calendar import Dates
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text import figures
from a2thos_gui.text.durations import TimeBase, format_duration, format_margin, parse_duration
from a2thos_gui.text.hours import parse_weekly_hours
from a2thos_gui.text.prices import format_price

MONTH = Frame.MONTH
OFFICE = parse_weekly_hours("Mon-Fri 8-18")


@pytest.mark.parametrize(
    "text",
    ["99.9", "99,9 %", "0.999", ",999", " 99.9\u00a0% ", "9.99e-1", "43 min 12 s", "43,2 MIN", "0.72h", "43m12s/month"],
)
def test_every_way_to_type_three_nines(text):
    assert figures.parse_figure(text, MONTH) == Fraction("0.999")


def test_typed_downtimes_add_up_exactly():
    ten, twenty, thirty = (1 - figures.parse_figure(f"{minutes} min", MONTH) for minutes in (10, 20, 30))
    assert ten + twenty == thirty


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "not a figure"),
        ("nan", "not a figure"),
        ("43 parsecs", "not a figure"),
        ("101", "out of range"),
        ("-0.5", "out of range"),
        ("31 days", "longer than a month"),
        ("1,200 min", "ambiguous"),
        ("8 h a year", "for a year"),
        ("1e-999999999", "digits"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        figures.parse_figure(text, MONTH)


def test_a_shown_figure_is_never_too_high_and_a_shown_downtime_never_too_low():
    rng = random.Random(1)
    for _ in range(2000):
        figure = 1 - Fraction(rng.randint(1, 10**6), 10**6 * rng.choice([1, 7, 10**3, 10**7, 10**20]))
        assert figures.parse_figure(figures.format_percent(figure), MONTH) <= figure
        downtime = TimeBase(MONTH).downtime(1 - figure)
        assert downtime == "under 1 s in a 30-day month" or figures.parse_figure(downtime, MONTH) <= figure


@pytest.mark.parametrize("text", ["99.95", "0.5%", "100", "0", "10 min", "1 h 1 min 1 s", "0.5 s", "3 d 1 s"])
def test_a_figure_shown_for_editing_reads_back_the_same(text):
    figure = figures.parse_figure(text, MONTH)
    assert figures.parse_figure(figures.format_figure(figure, MONTH), MONTH) == figure


def test_a_shown_margin_is_never_too_high():
    rng = random.Random(1)
    for _ in range(2000):
        seconds = Fraction(rng.randint(10, 10 ** rng.randint(2, 8)), 10)
        assert parse_duration(format_margin(seconds)[1:]) <= seconds <= parse_duration(format_margin(-seconds)[1:])


@pytest.mark.parametrize(
    ("base", "words"),
    [
        (TimeBase(MONTH), "43 min 12 s in a 30-day month (up to 44 min 38 s in a longer one)"),
        (TimeBase(Frame.YEAR), "8 h 46 min in a 365-day year (up to 8 h 48 min in a longer one)"),
        (TimeBase(Frame.WEEK, OFFICE), "3 min in the service hours of a week"),
        (TimeBase(MONTH, dates=Dates(date(2004, 2, 1), date(2004, 3, 1))), "41 min 46 s in a 29-day February"),
        (
            TimeBase(MONTH, OFFICE),
            "12 min 52 s in the service hours of an average 30-day month (up to 13 min 48 s in a longer one)",
        ),
    ],
)
def test_minutes_name_their_basis(base, words):
    assert base.downtime_in_full(Fraction("0.001")) == words


def test_formats():
    assert figures.format_percent(0.999) == "99.9%"
    assert figures.format_percent(Fraction(1)) == "100%"
    assert figures.format_expected(1e-20) == "99.99999999999999%"
    assert format_duration(Fraction(7199)) == "2 h"
    assert format_price(Decimal("5800.5"), "EUR") == "5,800.50 EUR"


def test_a_percentage_over_100_is_not_divided_again():
    with pytest.raises(InputError, match="out of range"):
        figures.parse_figure("9990%", MONTH)
