from fractions import Fraction

import pytest

from a2thos_gui.errors import InputError
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.figures import format_exact_figure, parse_figure
from a2thos_gui.text.rates import parse_hours

YEAR = Frame.YEAR


@pytest.mark.parametrize("text", ["1,440 h", "1.440 h", "1,440 min", "2.500 d", "1 h 1,440 s"])
def test_thousands_that_could_be_decimals_get_a_message_everywhere(text):
    for parse in (parse_hours, lambda it: parse_figure(it, YEAR)):
        with pytest.raises(InputError, match="ambiguous"):
            parse(text)


@pytest.mark.parametrize(
    ("text", "hours"),
    [("1 440 h", 1440), ("1,440.0 h", 1440), ("1,4400 h", "1.44"), ("0.125 d", 3), ("1 week", 168), ("1h30m", "1.5")],
)
def test_a_downtime_and_a_mean_time_are_read_alike(text, hours):
    assert parse_hours(text) == (1 - parse_figure(text, YEAR)) * YEAR.hours == Fraction(hours)


@pytest.mark.parametrize("down", [Fraction(1, 1001), Fraction(1234, 1000 * YEAR.seconds), Fraction(1, 7**90), 0, 1])
def test_any_figure_can_be_written_exactly(down):
    figure = 1 - Fraction(down)
    assert parse_figure(format_exact_figure(figure, YEAR), YEAR) == figure


@pytest.mark.parametrize("text", ["2023/2024", "24/7", "exactly 3/2", "exactly 1/0"])
def test_a_stray_ratio_is_no_figure(text):
    with pytest.raises(InputError):
        parse_figure(text, YEAR)
