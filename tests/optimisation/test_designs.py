"""Every question, on seeded models with terms, optional nodes and costs of downtime, against the brute force."""

import random
from decimal import Decimal
from fractions import Fraction

import pytest

from a2thos_gui.model.choice import Choice, all_picks
from a2thos_gui.model.graph import Basis
from a2thos_gui.optimisation import search
from a2thos_gui.optimisation.cp_sat import programmes
from a2thos_gui.optimisation.evaluation import RESOLUTION
from a2thos_gui.optimisation.queries.alternatives import next_cheapest
from a2thos_gui.optimisation.queries.budget import best_for_budget
from a2thos_gui.optimisation.queries.cheapest import optimise
from a2thos_gui.optimisation.queries.frontier import frontier
from a2thos_gui.optimisation.queries.infeasibility import out_of_reach
from a2thos_gui.optimisation.result import Status
from a2thos_gui.runtime.control import Control
from tests.optimisation.brute_force import check_alternatives
from tests.optimisation.designs import design_of, every_design, random_design
from tests.reference import contracts

# Left to itself, CP-SAT walks down these models' losses one unit at a time: by solutions, and by branches.
CREEPING = (1232, 2247)


@pytest.fixture(autouse=True)
def large_model_methods(seed, monkeypatch):
    """Every third model takes the ways that otherwise only large ones do: fixed weights first, and no tables."""
    if seed % 3 == 2:
        monkeypatch.setattr(search, "_FIXED_WEIGHTS_FROM_NODES", 0)
        monkeypatch.setattr(programmes, "_ROWS_FOR_TABLES", 0)


def close(value):
    return pytest.approx(float(value), rel=1e-9, abs=1e-300)


def valid(model, designs, but=None):
    return [it for it in designs if it.meets(model, set(model.services) - {but})]


def as_good(figure, best, basis):
    return figure == best if basis is Basis.GUARANTEED else figure <= best <= figure + (1 - figure) * RESOLUTION


@pytest.mark.parametrize("seed", range(10))
def test_the_reference_finds_the_same_total(seed):
    model, exact, _ = random_design(seed, extras=False)
    answer, result = contracts.optimise(exact), optimise(model, time_limit=None)
    assert result.status.value == answer["status"]
    if result.choice:
        assert float(result.total_cost) == close(answer["total_cost"])
        assert result.downtime_cost or Fraction(result.cost) == answer["cost"]


@pytest.mark.parametrize("seed", range(45))
def test_the_cheapest_design(seed):
    model, _, designs = random_design(seed)
    good, reports = valid(model, designs), []
    result = optimise(model, time_limit=None, control=Control(reports.append))
    if not good:
        assert (result.status, result.choice) == (Status.INFEASIBLE, None)
        return
    design = design_of(good, model, result)
    assert result.status is Status.OPTIMAL and 0 <= result.gap <= 1e-4
    assert (Fraction(result.cost), float(result.downtime_cost)) == (design.cost, close(design.loss))
    assert float(design.total) == close(good[0].total)
    assert {name: pick.name for name, pick in result.choices.items()} == dict(design.key[0])
    assert model.in_use_without(set(result.left_out)) == design.key[2]
    for name, node in result.nodes.items():
        assert (node.guaranteed, node.met) == (design.guaranteed[name], node.target is not None or None)
        assert node.expected_unavailability == close(1 - design.expected[name])
    for partial in (report.partial for report in reports if report.partial):
        assert Fraction(partial.lower_bound) <= good[0].total * (1 + Fraction(1, 10**11))
        assert partial.choice is None or design_of(good, model, partial).cost == Fraction(partial.cost)


@pytest.mark.parametrize("seed", range(30))
def test_the_frontier(seed):
    model, exact, designs = random_design(seed)
    name = model.services[-1]
    if seed % 4 == 1:
        name = random.Random(seed).choice(list(model.nodes))
        designs = list(every_design(model, exact, {*model.services, name}))
    good, basis = valid(model, designs, but=name), model.basis_of(name)
    result = frontier(model, name, time_limit=None)
    assert result.complete and result.basis is basis
    chosen = [design_of(good, model, point) for point in result.points]
    assert [it.cost for it in chosen] == sorted({Fraction(point.cost) for point in result.points})
    for point, design in zip(result.points, chosen, strict=True):
        assert point.guaranteed == design.guaranteed[name]
        assert (point.expected, float(point.total_cost)) == (close(design.expected[name]), close(design.total))
        assert all(it.cost >= design.cost for it in good if it.judged(model, name) >= design.judged(model, name))
    for design in good:
        reached = max(it.judged(model, name) for it in chosen if it.cost <= design.cost)
        assert as_good(reached, max(reached, design.judged(model, name)), basis)


@pytest.mark.parametrize("seed", range(30))
def test_the_best_margin_for_a_budget(seed):
    model, _, designs = random_design(seed)
    rng = random.Random(seed)
    name = rng.choice([None, model.services[-1]])
    budget = Decimal(float(rng.choice(designs).cost if designs else 50))

    def margin(design):
        asked = [name] if name else model.services
        return min(design.judged(model, it) - (model.nodes[it].target or 0) for it in asked)

    within = [it for it in (valid(model, designs, but=name) if name else designs) if it.cost <= budget]
    result = best_for_budget(model, budget, name, time_limit=None)
    assert result.status is (Status.OPTIMAL if within else Status.INFEASIBLE)
    if within:
        design = design_of(within, model, result)
        slack = max((1 - design.expected[it]) * (model.basis_of(it) is Basis.EXPECTED) for it in model.services)
        assert result.margin == margin(design)
        assert max(map(margin, within)) <= result.margin + 2 * RESOLUTION * max(slack, slack and -result.margin)
        assert Fraction(result.cost) == min(it.cost for it in within if margin(it) >= result.margin)
        assert float(result.total_cost) == close(design.total)


@pytest.mark.parametrize("seed", [*range(30), *CREEPING])
def test_the_next_cheapest_designs(seed):
    model, _, designs = random_design(seed)
    good, nodes = valid(model, designs), [model.nodes[name] for name in model.services]

    def measures(design):
        judged = [design.judged(model, it.id) for it in nodes if it.target is not None or not it.downtime_cost]
        losing = [design.expected[it.id] for it in nodes if it.downtime_cost]
        levels = {name: level for name, level in design.key[0] if level not in design.key[1]}
        picks = all_picks(model, Choice(levels, design.key[1]))
        return design.total, design.cost, judged + losing, {name: picks[name] for name, _ in design.key[0]}

    result = next_cheapest(model, 4, time_limit=None)
    chosen = [design_of(good, model, entry) for entry in result.entries]
    assert result.proven
    assert [float(entry.total_cost) for entry in result.entries] == [close(it.total) for it in chosen]
    check_alternatives(model, chosen, good, 4, measures, RESOLUTION)


@pytest.mark.parametrize("seed", range(45))
def test_what_is_out_of_reach(seed):
    model, _, designs = random_design(seed)
    result = out_of_reach(model, time_limit=None)
    assert result.status is (Status.FEASIBLE if valid(model, designs) else Status.INFEASIBLE)
    assert bool(result.unsupplied) == (not designs)
    missed = {name for name in model.services if designs and not any(it.meets(model, [name]) for it in designs)}
    assert {it.node_id for it in result.shortfalls} == missed
    for shortfall in result.shortfalls:
        name, design = shortfall.node_id, design_of(designs, model, shortfall)
        assert shortfall.proven and shortfall.best == design.judged(model, name)
        assert as_good(shortfall.best, max(it.judged(model, name) for it in designs), shortfall.basis)
        assert shortfall.result.guaranteed == design.guaranteed[name]
        assert float(shortfall.total_cost) == close(design.total)
    together = not designs or any(it.meets(model, set(model.services) - missed) for it in designs)
    assert bool(result.conflict) != together
