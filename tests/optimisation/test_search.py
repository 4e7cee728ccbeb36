"""Only the relaxation proves anything, and no query claims more than its searches have proven."""

from fractions import Fraction

import pytest

from a2thos_gui.model.graph import Model
from a2thos_gui.optimisation import search
from a2thos_gui.optimisation.cp_sat.weights import FreeWeights
from a2thos_gui.optimisation.evaluation import targets_of
from a2thos_gui.optimisation.problem import ChoiceProblem, SearchRequest
from a2thos_gui.optimisation.queries import alternatives, budget, cheapest, frontier
from a2thos_gui.optimisation.result import Status
from a2thos_gui.runtime.control import Control
from tests.optimisation.brute_force import random_model, valid
from tests.support import known_model


@pytest.mark.parametrize("seed", range(60))
def test_cuts_alone_find_the_optimum_that_a_restriction_lacks(seed, monkeypatch):
    model, rows = random_model(seed)
    good, control = valid(model, rows), Control()
    problem = ChoiceProblem(model, targets_of(model), control)
    for node_id in targets_of(model) if good else ():
        for packed in problem.trees.periods(node_id, control):
            for module in problem.modules(packed, control):
                module.exact = False

    def programme(*arguments, relaxed):
        made = FreeWeights(*arguments, relaxed=relaxed)
        for row in good:
            if not relaxed and row.cost == good[0].cost:
                made.exclude(problem.candidate(row.choice, control))
        return made

    monkeypatch.setattr(search, "FreeWeights", programme)
    status, best, _ = search.search(problem, SearchRequest(targets_of(model)), control)
    assert (status, best and best.objective) == ((Status.OPTIMAL, good[0].cost) if good else (Status.INFEASIBLE, None))


def test_no_query_is_proven_by_searches_that_are_not(monkeypatch):
    def unproven(*arguments, **options):
        outcome = search.search(*arguments, **options)
        return outcome._replace(status=Status.FEASIBLE) if outcome.best else outcome

    model = known_model("running-example")
    for module in (alternatives, budget, frontier):
        monkeypatch.setattr(module, "search", unproven)
    assert not alternatives.next_cheapest(model, 3).proven
    assert budget.best_for_budget(model, 6000).status is Status.FEASIBLE
    control = Control()
    method = frontier._EpsilonConstraint(ChoiceProblem(model, model.services, control), model.services[0], control)
    assert not method.trace(None) and method.points


def test_a_budget_is_not_proven_while_its_margin_is_not(monkeypatch):
    proven = budget.max_min_margin
    monkeypatch.setattr(budget, "max_min_margin", lambda *given: proven(*given)._replace(status=Status.FEASIBLE))
    assert budget.best_for_budget(known_model("running-example"), 6000).status is Status.FEASIBLE


def test_a_lower_bound_is_rounded_down():
    result = cheapest._optimisation(Model(), search.Outcome(Status.UNKNOWN, None, Fraction(2, 3)))
    assert Fraction("0.666") < result.lower_bound < Fraction(2, 3)
