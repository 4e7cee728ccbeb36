"""Every question, on seeded random models, against a table of all their choices."""

import random
from decimal import Decimal
from fractions import Fraction

import pytest

from a2thos_gui.model.choice import picks_of
from a2thos_gui.optimisation import search
from a2thos_gui.optimisation.queries.alternatives import next_cheapest
from a2thos_gui.optimisation.queries.budget import best_for_budget
from a2thos_gui.optimisation.queries.cheapest import optimise
from a2thos_gui.optimisation.queries.frontier import frontier
from a2thos_gui.optimisation.queries.infeasibility import out_of_reach
from a2thos_gui.optimisation.result import Hindrance, Status
from a2thos_gui.runtime.control import Control
from tests.optimisation.brute_force import check_alternatives, random_model, row_of, valid

# Unguarded, CP-SAT's presolve skips one of the cheapest choices of this model, whose prices have 27 digits. Its choices
# look alike to the solver, so it takes hundreds of solves. It is kept to one thread, as a second adds 0.2 s to many.
LONG_PRICES = 1481


@pytest.fixture(autouse=True)
def large_model_methods(seed, monkeypatch):
    """Every third model takes the ways that otherwise only large ones do: fixed weights, two threads, fewer targets."""
    if seed % 3 == 2 and seed != LONG_PRICES:
        monkeypatch.setattr(search, "_FIXED_WEIGHTS_FROM_NODES", 0)
        monkeypatch.setattr(search, "_REPEATABLE_EFFORT", 1e-7)
        monkeypatch.setattr(search, "_FIRST_EFFORT", 1e-7)
        monkeypatch.setattr(search, "_MANY_TARGETS", seed % 2 * 10)


@pytest.mark.parametrize("seed", range(200))
def test_the_cheapest_choice(seed):
    model, rows = random_model(seed)
    good = valid(model, rows)
    reports = []
    result = optimise(model, time_limit=None, control=Control(reports.append))
    if not good:
        assert (result.status, result.choice) == (Status.INFEASIBLE, None)
        return
    row = row_of(good, result.choice)
    assert result.status is Status.OPTIMAL
    assert Fraction(result.cost) == Fraction(result.lower_bound) == row.cost == good[0].cost
    assert {name: pick.availability for name, pick in result.choices.items()} == row.figures
    assert {name: node.guaranteed for name, node in result.nodes.items()} == row.guarantees
    for other in good:
        if other.cost == row.cost and all(other.figures[name] >= figure for name, figure in row.figures.items()):
            assert other.figures == row.figures, "a higher level was to be had at the same price"
    for partial in (report.partial for report in reports if report.partial):
        assert Fraction(partial.lower_bound) <= row.cost
        assert partial.choice is None or row_of(good, partial.choice).cost == Fraction(partial.cost)


@pytest.mark.parametrize("seed", range(60))
def test_the_frontier(seed):
    model, rows = random_model(seed)
    good = valid(model, rows, but="top")
    expected = []
    for row in sorted(good, key=lambda row: (row.cost, -row.guarantees["top"])):
        if not expected or row.guarantees["top"] > expected[-1][1]:
            expected.append((row.cost, row.guarantees["top"]))
    result = frontier(model, "top", time_limit=None)
    assert result.complete
    assert [(Fraction(point.cost), point.guaranteed) for point in result.points] == expected
    chosen = [row_of(good, point.choice) for point in result.points]
    assert [(row.cost, row.guarantees["top"]) for row in chosen] == expected


@pytest.mark.parametrize("node_id", [None, "top"])
@pytest.mark.parametrize("seed", range(60))
def test_the_best_margin_for_a_budget(seed, node_id):
    model, rows = random_model(seed)
    rng = random.Random(seed)
    cost = rng.choice(rows).cost if rows else Fraction(50)
    budget = max(Decimal(0), Decimal(f"{cost * 10**20 - rng.choice((0, 0, 1))}e-20"))

    def margin(row):
        return min(
            row.guarantees[name] - model.nodes[name].target for name in ([node_id] if node_id else row.guarantees)
        )

    within = [row for row in (valid(model, rows, but=node_id) if node_id else rows) if row.cost <= Fraction(budget)]
    result = best_for_budget(model, budget, node_id, time_limit=None)
    if not within:
        assert (result.status, result.choice) == (Status.INFEASIBLE, None)
        return
    best, row = max(within, key=lambda row: (margin(row), -row.cost)), row_of(within, result.choice)
    assert result.status is Status.OPTIMAL
    assert (result.margin, Fraction(result.cost)) == (margin(row), row.cost) == (margin(best), best.cost)
    assert {name: node.guaranteed for name, node in result.nodes.items()} == row.guarantees


@pytest.mark.parametrize("seed", [*range(60), LONG_PRICES])
def test_the_next_cheapest_choices(seed):
    model, rows = random_model(seed)
    good = valid(model, rows)
    result = next_cheapest(model, 5, time_limit=None)
    chosen = [row_of(good, entry.choice) for entry in result.entries]
    assert result.proven
    assert [Fraction(entry.cost) for entry in result.entries] == [row.cost for row in chosen]
    check_alternatives(
        model, chosen, good, 5, lambda it: (it.cost, it.cost, it.guarantees.values(), picks_of(model, it.choice))
    )
    for entry, row in zip(result.entries, chosen, strict=True):
        assert {name: node.guaranteed for name, node in entry.nodes.items()} == row.guarantees


@pytest.mark.parametrize("seed", range(200))
def test_what_is_out_of_reach(seed):
    model, rows = random_model(seed)
    result = out_of_reach(model, time_limit=None)
    assert result.status is (Status.FEASIBLE if valid(model, rows) else Status.INFEASIBLE)
    assert bool(result.unsupplied) == (not rows)
    if not rows:
        return

    def together(names):
        return any(all(row.guarantees[name] >= model.nodes[name].target for name in names) for row in rows)

    best = {name: max(row.guarantees[name] for row in rows) for name in model.services if not together([name])}
    assert {it.node_id: it.best for it in result.shortfalls} == best
    for shortfall in result.shortfalls:
        assert shortfall.proven and shortfall.obstacles
        assert model.bundles or all(it.hindrance is not Hindrance.BUNDLED for it in shortfall.obstacles)
        assert row_of(rows, shortfall.choice).guarantees[shortfall.node_id] == shortfall.best
    assert bool(result.conflict) == (not together(set(model.services) - best.keys()))
    if result.conflict:
        assert not together(result.conflict)
        assert all(together(set(result.conflict) - {name}) for name in result.conflict)
