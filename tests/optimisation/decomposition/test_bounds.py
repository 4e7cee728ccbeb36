"""No bound is above the price of a choice that it speaks for, and branching closes the gap."""

from itertools import islice

import numpy as np
import pytest

from a2thos_gui.optimisation.decomposition import diagram
from a2thos_gui.optimisation.decomposition.ascent import ascend
from a2thos_gui.optimisation.decomposition.branch_and_bound import BranchAndBound
from a2thos_gui.optimisation.decomposition.diagram import Diagram, paths_of
from a2thos_gui.optimisation.decomposition.lagrangian import Lagrangian, Multipliers, SearchBranch
from a2thos_gui.optimisation.decomposition.price_table import LARGEST_PRICE
from a2thos_gui.runtime.control import Control
from tests.optimisation.decomposition.small_estates import fits, small_estate, table_price

CONTROL = Control()
SEEDS = range(20)


def diagram_of(estate, guarantees=None):
    return Diagram(estate.table, [paths_of(it, CONTROL) for it in guarantees or estate.guarantees])


def bands_of(table, taken):
    return np.array([table.bands_at(np.bincount(table.group_of[it], minlength=len(table.group_sizes))) for it in taken])


def within(branch, table, choices):
    bands = bands_of(table, taken := table.nodes.starts + choices)
    in_bands = (branch.first_bands <= bands) & (bands <= branch.last_bands)
    return ~branch.barred[taken].any(axis=1) & in_bands.all(axis=1)


@pytest.mark.parametrize("most_room", [3, 2**50])
@pytest.mark.parametrize("seed", SEEDS)
def test_the_shortest_path_is_the_cheapest_choice_that_fits(seed, most_room, monkeypatch):
    estate = small_estate(seed)
    monkeypatch.setattr(diagram, "_MOST_ROOM", most_room)
    prices = np.random.default_rng(seed).integers(-50, 100, len(estate.table.group_of))
    expected = []
    for knapsacks in estate.guarantees:
        nodes = [estate.table.number_of[name] for cluster in knapsacks.clusters for name in cluster.nodes]
        fitting = [states for states, it in estate.candidates.items() if fits(knapsacks, it.evaluation.states)]
        expected.append(prices[(estate.table.nodes.starts + fitting)[:, nodes]].sum(axis=1).min())
    paths = diagram_of(estate)
    found = paths.cheapest(prices[paths.offer_of])
    assert np.all(found <= expected) if most_room == 3 else list(found) == expected


@pytest.mark.parametrize("seed", range(5))
def test_the_smooth_sum_lies_just_below_and_has_its_gradient(seed):
    paths, rng = diagram_of(small_estate(seed)), np.random.default_rng(seed)
    prices, nudge = rng.normal(0, 3, (2, len(paths.offer_of)))
    value, gradient = paths.soft_cheapest(prices)
    assert value < paths.cheapest(prices).sum() == pytest.approx(paths.soft_cheapest(prices * 1e6)[0] / 1e6, abs=1e-4)
    assert (paths.soft_cheapest(prices + 1e-7 * nudge)[0] - value) / 1e-7 == pytest.approx(gradient @ nudge, abs=1e-3)


@pytest.mark.parametrize("seed", SEEDS)
def test_any_multipliers_give_a_true_bound_in_any_branch(seed):
    estate, rng = small_estate(seed), np.random.default_rng(seed)
    table, lagrangian = estate.table, Lagrangian(estate.table, diagram_of(estate), LARGEST_PRICE)
    taken = table.nodes.starts + estate.valid
    bands = bands_of(table, taken)
    typical = table.unit_prices.mean()
    for witness in rng.integers(len(taken), size=4):
        barred = rng.random(len(table.group_of)) < 0.4
        barred[taken[witness]] = False
        branch = SearchBranch(barred, rng.integers(bands[witness] + 1), rng.integers(bands[witness], table.band_counts))
        least = table_price(estate, estate.valid[within(branch, table, estate.valid).argmax()])
        good, _ = lagrangian.improved(branch, lagrangian.start, typical / 300, 60, CONTROL)
        assert lagrangian.bound(branch, good) <= least
        for spread in (typical / 100, typical, 1e300, np.nan):
            poor = Multipliers(*(it + spread * rng.normal(size=len(it)) for it in good))
            with np.errstate(all="ignore"):
                assert lagrangian.bound(branch, poor) <= least


@pytest.mark.parametrize("seed", SEEDS)
def test_branching_comes_close_to_the_optimum_and_never_passes_it(seed):
    estate = small_estate(seed)
    optimum = table_price(estate, estate.valid[0])
    # Told of a dearer choice only, it must not take that one's price for a bound.
    tree = BranchAndBound(estate.table, diagram_of(estate), int(optimum * 1.02) + 1)
    bounds = [it.bound for it in islice(tree.bounds(CONTROL), 40)]
    assert bounds == sorted(bounds) and optimum * 0.99 <= bounds[-1] <= optimum


def test_each_split_leaves_every_choice_in_one_branch(monkeypatch):
    solved, children = BranchAndBound._solved, {}

    def noted(tree, parent, branch, *rest):
        if branch is not parent.branch:
            children.setdefault(id(parent), (parent, []))[1].append(branch)
        return solved(tree, parent, branch, *rest)

    monkeypatch.setattr(BranchAndBound, "_solved", noted)
    widest = 0
    for estate in map(small_estate, SEEDS):
        children.clear()
        tree = BranchAndBound(estate.table, diagram_of(estate), int(table_price(estate, estate.valid[0])) + 1)
        list(islice(tree.bounds(CONTROL), 10))
        choices = list(estate.candidates)
        for parent, branches in children.values():
            holders = sum(within(it, estate.table, choices) for it in branches)
            assert np.array_equal(holders, within(parent.branch, estate.table, choices))
            widest = max(widest, *((parent.branch.last_bands - it.last_bands).max() for it in branches))
    assert widest > 1, "no split had more than two bands to share out"


def test_the_ascent_finds_the_top_of_a_narrow_ridge():
    steepness, top = np.logspace(-2, 1, 12), np.arange(12.0)
    found = ascend(lambda x: (-steepness @ (x - top) ** 2, -2 * steepness * (x - top)), np.zeros(12), 80, 1)
    assert found == pytest.approx(top, abs=1e-3)
