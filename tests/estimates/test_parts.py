import random
from fractions import Fraction

import pytest

from a2thos_gui.estimates.solution import availability_from
from a2thos_gui.estimates.solving import solve
from a2thos_gui.model.estimate import History, Host, Repairable
from a2thos_gui.model.estimate.parts import MeanTimes, Period


@pytest.mark.parametrize(
    ("mttf", "mttr", "figure"),
    [(999, 1, "0.999"), (719, 1, "719/720"), (99.9, 0.1, "0.999"), (333, 20 / 60, "0.999"), (5, 0, "1")],
)
def test_a_repairable_part_is_exact(mttf, mttr, figure):
    assert solve(Repairable(mttf, mttr)).availability == Fraction(figure)


@pytest.mark.parametrize(("replicas", "figure"), [(1, 0.99910061), (2, 0.99999919)])
def test_the_published_host(replicas, figure):
    host = Host(MeanTimes(1 / 1e-3, 1 / 2), MeanTimes(1 / 1e-4, 1 / 0.25), replicas)
    assert solve(host).availability == pytest.approx(figure, abs=5e-9)


def test_many_replicas_stay_short_of_certainty():
    figure = solve(Host(MeanTimes(1000, 0.5), MeanTimes(10_000, 4), 1000)).availability
    assert figure == 1 - Fraction(1, 10**30)


def test_a_history_gives_its_lowest_period():
    periods = tuple(Period(availability=Fraction(text)) for text in ("0.9995", "0.9971", "1"))
    assert solve(History(periods)).availability == Fraction("0.9971")


def test_a_computed_figure_is_short_close_and_never_too_high():
    draw = random.Random(1)
    for _ in range(500):
        downtime = 10 ** draw.uniform(-25, 0)
        for given in (downtime, Fraction(downtime) / 7):
            figure = availability_from(given)
            assert Fraction(given) <= 1 - figure <= Fraction(given) * (1 + Fraction(2, 10**8))
            assert figure.denominator <= 10**40


def test_only_exact_arithmetic_promises_certainty():
    assert availability_from(Fraction(0)) == 1
    assert availability_from(0.0) < 1
    assert availability_from(Fraction(3, 2)) == availability_from(1.5) == 0


def test_a_float_may_have_been_rounded_down_even_where_it_is_short():
    assert Fraction(3, 4) - Fraction(1, 10**8) < availability_from(0.25) < Fraction(3, 4)
