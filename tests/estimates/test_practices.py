import math
import random
from decimal import Decimal
from fractions import Fraction
from itertools import combinations

import pytest

from a2thos_gui.estimates.practice_options import MOST_OPTIONS, worthwhile_options
from a2thos_gui.estimates.practices import Forecast, survey_weight
from a2thos_gui.estimates.solving import solve
from a2thos_gui.estimates.templates import PRACTICES
from a2thos_gui.model.estimate import Practices
from a2thos_gui.model.estimate.practices import Answer, Interval, Practice, PracticeStatus

NAMES = [practice.name for practice in PRACTICES.practices]


def published(*adopted):
    """The paper's system; practices go by their numbers there."""
    status = dict.fromkeys((7, 8, 9), PracticeStatus.IN_PLACE) | dict.fromkeys(adopted, PracticeStatus.ADOPTED)
    numbered = enumerate(PRACTICES.practices, 1)
    return PRACTICES.replace(
        practices=tuple(it.replace(status=status.get(n, PracticeStatus.LACKING)) for n, it in numbered)
    )


def test_the_published_scale():
    assert Forecast(published()).alpha == pytest.approx(0.00119436, abs=5e-9)


@pytest.mark.parametrize(
    ("adopted", "figure"), [((4,), 0.99832313), ((16,), 0.99829928), ((2,), 0.99828854), ((2, 4, 16), 0.99891123)]
)
def test_the_published_forecasts(adopted, figure):
    assert solve(published(*adopted)).availability == pytest.approx(figure, abs=5e-9)


def test_with_nothing_adopted_the_figure_is_exactly_todays():
    assert solve(published()).availability == Fraction("0.998")


def test_gains_are_ranked():
    gains = Forecast(published()).ranked_gains()
    assert len(gains) == 13
    assert [name for name, _ in gains[:3]] == [NAMES[3], NAMES[15], NAMES[1]]
    assert gains[0][1] == pytest.approx(0.00032313, abs=5e-9)
    assert Forecast(published()).ranked_gains({NAMES[3]})[0][0] == NAMES[15]


@pytest.mark.parametrize("today", ["0.01", "0.5", "0.999", "0.999999999999"])
def test_the_fit_gives_todays_downtime_back_at_any_size(today):
    alpha = Fraction(Forecast(PRACTICES.replace(today=Fraction(today))).alpha)
    leak = 1 - alpha / 100
    figure = leak * math.prod((1 - alpha * Fraction(str(it.weight))) / leak for it in PRACTICES.practices)
    assert float((1 - figure) / (1 - Fraction(today))) == pytest.approx(1, rel=1e-12)


def test_nothing_is_gained_from_100_percent_or_below_the_leak():
    assert Forecast(PRACTICES.replace(today=Fraction(1))).availability(NAMES) == 1
    slight = Practices(today=Fraction("0.99"), practices=(Practice("a", 0.002), Practice("b", 0.3)))
    assert Forecast(slight).availability({"a"}) == Fraction("0.99")


def test_the_published_survey():
    # These certainties add up to the paper's weights: 0.99, 1, 1.9, 2.99, 4.8, 9.8, 8.69 and 2.3.
    certainties = [
        [0.99],
        [0.5] * 2,
        [0.9, 0.5, 0.5],
        [0.99, *[0.5] * 4],
        [0.9, 0.9, *[0.5] * 6],
        [*[0.9] * 7, *[0.5] * 7],
        [0.99, *[0.9] * 8, 0.5],
        [0.9, 0.9, 0.5],
    ]
    answers = [Answer(interval, it) for interval, group in zip(Interval, certainties, strict=True) for it in group]
    assert survey_weight(answers) == pytest.approx(0.0822, abs=5e-5)


@pytest.mark.parametrize(
    ("answers", "weight"),
    [
        ([(Interval.TO_10, 0.9)], 0.075),
        ([(Interval.TO_100, 0.9), (Interval.TO_50, 0.5)], 0.5),
        ([(Interval.TO_0_05, 0.9), (Interval.TO_0_1, 0.5)], 0.0005),
        ([(Interval.TO_100, 0.9), (Interval.TO_5, 0.9)], 0.03),
    ],
)
def test_surveys_with_few_answers(answers, weight):
    assert survey_weight(Answer(*answer) for answer in answers) == weight


@pytest.mark.parametrize("seed", range(10))
def test_the_options_are_the_combinations_that_nothing_beats(seed):
    draw = random.Random(seed)
    prices = {
        name: Decimal(draw.choice([0, 100, 100, 250, 400, 999])) for name in draw.sample(NAMES[9:] + NAMES[:6], 7)
    }
    practices = tuple(it.replace(price=prices.get(it.name)) for it in published().practices)
    estimate = published().replace(price=Decimal(50), practices=practices)
    forecast = Forecast(estimate)
    offers = {
        (50 + sum(prices[name] for name in names), forecast.availability(names))
        for size in range(8)
        for names in combinations(prices, size)
    }
    unbeaten = [a for a in sorted(offers) if not any(b != a and b[0] <= a[0] and b[1] >= a[1] for b in offers)]
    options, complete = worthwhile_options(estimate)
    assert complete
    assert [(option.price, option.availability) for option in options] == unbeaten


def test_prices_in_step_with_gains_do_not_flood_the_table():
    forecast = Forecast(PRACTICES)
    priced = tuple(it.replace(price=Decimal(round(forecast.loss(it.name) * 1e11))) for it in PRACTICES.practices)
    options, complete = worthwhile_options(PRACTICES.replace(practices=priced))
    assert not complete
    assert 200 < len(options) <= MOST_OPTIONS
    assert (options[0].availability, options[-1].availability) == (PRACTICES.today, forecast.availability(NAMES))


def test_lacking_a_practice_below_the_leak_does_not_flatter_the_others():
    alone = Practices(today=Fraction("0.99"), practices=(Practice("testing", 0.3),))
    beside = alone.replace(practices=(*alone.practices, Practice("posters", 0.001)))
    assert Forecast(beside).availability(["testing"]) == Forecast(alone).availability(["testing"])
