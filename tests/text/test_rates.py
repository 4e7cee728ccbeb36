import random
from fractions import Fraction

import pytest

from a2thos_gui.errors import InputError
from a2thos_gui.text.figures import format_proportion, parse_proportion, parse_weight
from a2thos_gui.text.numbers import format_number
from a2thos_gui.text.rates import format_hours, format_rate, parse_hours, parse_rate


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        ("4", 4),
        ("0,5", "0.5"),
        ("1H30min", "1.5"),
        ("1 h, 30 min", "1.5"),
        ("20 min.", "1/3"),
        ("1,000,000 h", 10**6),
        ("10\u00a0000 hours", 10**4),
        ("1e4", 10**4),
        ("2 Years", 17520),
        ("every 3 months", 2160),
        ("4 a year", 2190),
        ("4 times per year", 2190),
        ("0.001/h", 1000),
    ],
)
def test_times(text, hours):
    assert parse_hours(text) == Fraction(hours)


@pytest.mark.parametrize(
    "text", ["", "-4", "nan", "inf", "4 hx", "1e999", "1 h 30", "0 a year", "5 €", "1.2.3", "9" * 300]
)
def test_what_is_no_time_is_refused(text):
    with pytest.raises(InputError):
        parse_hours(text)


@pytest.mark.parametrize("text", ["10,000", "1.440 min"])
def test_thousands_that_could_be_decimals_are_refused(text):
    with pytest.raises(InputError, match="ambiguous"):
        parse_hours(text)


def test_a_bare_number_counts_in_the_unit_of_its_place():
    assert parse_hours("30", "min") == Fraction(1, 2)
    assert [parse_rate(text, "year") for text in ("8", "2 a day", "876 h")] == [8, 730, 10]


@pytest.mark.parametrize("text", ["90", "90 %", "0.9", "0,9", "9/10"])
def test_shares(text):
    assert parse_proportion(text) == 0.9


@pytest.mark.parametrize("text", ["101", "-1%", "3/2", "1/0", "most"])
def test_what_is_no_share_is_refused(text):
    with pytest.raises(InputError):
        parse_proportion(text)


def test_numbers_are_written_as_people_would():
    assert [format_hours(it) for it in (1000, 0.5, 1 / 3, 8760, 1.125)] == [
        "1000 h",
        "30 min",
        "20 min",
        "1 year",
        "4050 s",
    ]
    assert [format_rate(it) for it in (0.0001, 1 / 999, 8 / 8760)] == ["0.0001", "999 h", "1095 h"]
    assert [format_proportion(it) for it in (0.99, 2 / 3, 0.0, 1.0)] == ["99%", "2/3", "0%", "100%"]


def test_every_number_is_read_back_exactly():
    draw = random.Random(1)
    for _ in range(1500):
        any_size = 10 ** draw.uniform(-15, 15)
        number = draw.choice(
            [any_size, float(f"{any_size:.4g}"), draw.randint(1, 9999) / draw.choice([7, 60, 1000, 8760])]
        )
        assert parse_weight(format_number(number)) == number
        assert float(parse_hours(format_hours(number))) == number
        assert float(parse_hours(format_hours(number, "min"), "min") * 60) == number
        for unit in ("h", "year"):
            assert float(parse_rate(format_rate(number, unit), unit)) == number
        share = min(number, 1 / number)
        assert parse_proportion(format_proportion(share)) == share
