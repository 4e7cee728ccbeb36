import random
from fractions import Fraction
from itertools import permutations

import pytest

from a2thos_gui.errors import InputError
from a2thos_gui.estimates.recovery import YEAR_MINUTES, breakdown, step_of
from a2thos_gui.estimates.recovery_studies import inputs_of, orders, reordered, sweep
from a2thos_gui.estimates.solving import solve
from a2thos_gui.estimates.templates import CLUSTER, TEMPLATES
from a2thos_gui.model.estimate import MarkovChain, Recovery
from a2thos_gui.model.estimate.chain import ChainTransition, State
from a2thos_gui.model.estimate.recovery import RecoveryLevel


def by_shares(failures, first, minutes, recovers):
    levels = [RecoveryLevel(f"L{n}", time, recovers) for n, time in enumerate(minutes[:-1])]
    levels.append(RecoveryLevel("repair", minutes[-1]))
    return Recovery(failures_per_year=failures, first_level_share=first, levels=tuple(levels))


def by_rates(rates, coverage):
    levels = [
        RecoveryLevel(
            f"L{n}", recover_per_hour=recover, next_per_hour=escalate * share, last_per_hour=escalate * (1 - share)
        )
        for n, ((recover, escalate), share) in enumerate(zip(rates, (coverage, coverage, 1), strict=True))
    ]
    return Recovery(failures_per_year=10, first_level_share=coverage, levels=(*levels, RecoveryLevel("repair", 240)))


def random_recovery(seed, count):
    draw = random.Random(seed)
    levels = [
        RecoveryLevel(f"L{n}", draw.randint(1, 60), draw.randint(0, 70) / 100, draw.randint(0, 30) / 100)
        for n in range(count - 1)
    ]
    levels.append(RecoveryLevel("repair", draw.randint(30, 500)))
    return Recovery(failures_per_year=12, first_level_share=draw.randint(50, 100) / 100, levels=tuple(levels))


A = (30, 30), (1800, 1800), (3600, 100)
B = (60, 30), (3600, 1800), (3600, 100)
PUBLISHED = [
    (by_shares(8, 0.99, (2, 5, 30, 240), 0.9), "7.128 0.713 0.071 0.088", "14.26 4.99 2.64 24.35", "46.24 43.27"),
    (by_shares(8, 0.99, (2, 5, 30, 240), 0.75), "5.94 1.485 0.371 0.204", "11.88 10.39 13.74 56.44", "92.45 89.47"),
    (by_shares(10, 1, (2, 60), 2 / 3), "6.667 3.333", "13.33 206.67", "220.00 219.91"),
    (by_rates(A, 0.99), "4.95 2.45 2.36 0.24", "4.95 2.49 2.44 57.74", "67.62 67.51"),
    (by_rates(A, 0.9), "4.5 2.025 1.773 1.702", "4.5 2.06 1.83 410.18", "418.57 417.19"),
    (by_rates(B, 0.99), "6.6 2.178 1.049 0.173", "4.4 1.48 0.73 41.65", "48.25 48.18"),
]


def as_printed(figures):
    """Each figure, to half of its last digit."""
    return [pytest.approx(float(it), abs=0.5001 * 10 ** -len(it.partition(".")[2])) for it in figures.split()]


@pytest.mark.parametrize(("recovery", "rates", "minutes", "totals"), PUBLISHED)
def test_the_published_cases(recovery, rates, minutes, totals):
    recovery.check()
    result = breakdown(recovery)
    assert [float(it.per_year) for it in result.types] == as_printed(rates)
    assert [float(it.minutes_a_year) for it in result.types] == as_printed(minutes)
    assert [float(result.minutes), float(result.markov_minutes)] == as_printed(totals)
    downtime = (1 - solve(recovery).availability) * YEAR_MINUTES
    assert result.minutes <= downtime <= result.minutes * Fraction("1.00000001")


def test_the_exact_form():
    by_hand = sum(525_600 * rate / (rate + 525_600 / time) for rate, time in ((20 / 3, 2), (10 / 3, 62)))
    assert breakdown(PUBLISHED[2][0]).exact_form_minutes == pytest.approx(by_hand, rel=1e-12)


@pytest.mark.parametrize("seed", range(20))
def test_the_markov_figure_is_that_of_the_chain_and_the_method_errs_above_it(seed):
    recovery = random_recovery(seed, 2 + seed % 4)
    names = [level.name for level in recovery.levels]
    rate = recovery.failures_per_year / 8760
    first = recovery.first_level_share
    moves = [("up", names[0], rate * first), ("up", names[-1], rate * (1 - first))]
    for name, following, level in zip(names, [*names[1:], "up"], recovery.levels, strict=True):
        minutes, *shares = step_of(level)
        ends = zip(("up", following, names[-1]), shares, strict=True)
        moves += [(name, end, float(60 / minutes * share)) for end, share in ends if share]
    states = (State("up", True), *(State(name, False) for name in names))
    chain = MarkovChain(states, tuple(ChainTransition(*move) for move in moves))
    result = breakdown(recovery)
    assert result.markov_minutes == pytest.approx(float(1 - solve(chain).availability) * YEAR_MINUTES, rel=1e-7)
    assert result.minutes >= max(result.markov_minutes, result.exact_form_minutes)


def test_a_single_level_takes_every_failure():
    recovery = Recovery(failures_per_year=3, first_level_share=0.5, levels=(RecoveryLevel("repair", 100),))
    assert breakdown(recovery).minutes == 300
    assert [order.positions for order in orders(recovery)] == [(0,)]


@pytest.mark.parametrize("recovery", [CLUSTER, PUBLISHED[3][0], random_recovery(3, 4)])
def test_every_input_can_be_swept_over_its_usual_range(recovery):
    inputs = inputs_of(recovery)
    assert len({it.label for it in inputs}) == 2 + 3 * 3 + 1
    for swept in inputs:
        assert swept.varied(swept.value) == recovery
        if swept.usual_range[0] < swept.usual_range[1]:
            points = sweep(swept, *swept.usual_range)
            assert (points[0][0], points[-1][0]) == swept.usual_range
            assert points[0][1].minutes != points[-1][1].minutes or "last level" in swept.label


def test_a_sweep_passes_through_the_published_figure():
    assert dict(sweep(inputs_of(CLUSTER)[0], 0, 20))[8].minutes == pytest.approx(46.24, abs=0.005)


def test_a_sweep_beyond_what_is_possible_is_refused():
    with pytest.raises(InputError, match="from 0 to 1"):
        sweep(inputs_of(CLUSTER)[1], 0.5, 1.5)
    with pytest.raises(InputError, match="below its end"):
        sweep(inputs_of(CLUSTER)[0], 2, 2)


@pytest.mark.parametrize("seed", range(8))
def test_the_first_order_is_the_best_of_all(seed):
    recovery = random_recovery(seed, 4 + seed % 3)
    last = len(recovery.levels) - 1
    best = min(breakdown(reordered(recovery, (*start, last))).minutes for start in permutations(range(last)))
    listed = orders(recovery)
    assert listed[0].result.minutes == best
    assert tuple(range(last + 1)) in [order.positions for order in listed]


def test_cold_standby_is_down_for_longer_than_warm():
    warm, cold = (solve(TEMPLATES[Recovery][name]).availability for name in ("Warm standby", "Cold standby"))
    assert cold < warm < 1
