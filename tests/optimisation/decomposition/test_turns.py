"""The decomposition as the search uses it."""

from contextlib import suppress
from fractions import Fraction
from itertools import islice

import pytest

from a2thos_gui.model.catalogue import Bundle
from a2thos_gui.model.choice import Choice
from a2thos_gui.model.graph import Basis
from a2thos_gui.optimisation import search
from a2thos_gui.optimisation.decomposition import elimination, turns
from a2thos_gui.optimisation.decomposition.scope import decomposable
from a2thos_gui.optimisation.evaluation import targets_of
from a2thos_gui.optimisation.problem import ChoiceProblem, SearchRequest
from a2thos_gui.optimisation.queries.cheapest import optimise
from a2thos_gui.optimisation.result import Status
from a2thos_gui.runtime import cp_sat
from a2thos_gui.runtime.control import Control
from a2thos_gui.runtime.cp_sat import Run
from tests.optimisation.decomposition.small_estates import small_estate
from tests.optimisation.large_models import large_model
from tests.reference import estates
from tests.support import model_from

OPTIMUM_OF_SOURCED_130 = 24_841
SEED_WITH_EQUAL_OPTIMA = 5


@pytest.fixture
def at_once(monkeypatch):
    """The first solve runs out of effort, and the opening is short."""
    for name in ("_FIRST_EFFORT", "_REPEATABLE_EFFORT"):
        monkeypatch.setattr(search, name, 1e-7)
    monkeypatch.setattr(turns, "_OPENING_TURNS", 2)


def test_it_proves_an_optimum_while_the_solver_finds_nothing(at_once, monkeypatch):
    def idle(model, settings, control, watch=None):
        if watch and settings.effort > 1:
            with pytest.raises(search.Cancelled):
                for _ in range(200):
                    watch(Run())
        return Run()

    monkeypatch.setattr(search, "solve", idle)
    partials = []
    result = optimise(large_model("sourced", 130, 1), control=Control(lambda it: partials.append(it.partial)))
    assert (result.status, result.cost) == (Status.OPTIMAL, OPTIMUM_OF_SOURCED_130)
    assert all(it.lower_bound <= OPTIMUM_OF_SOURCED_130 for it in partials if it)


@pytest.mark.parametrize("early_turns", [0, 40])
def test_the_same_optimum_is_chosen_whichever_thread_is_faster(at_once, monkeypatch, early_turns):
    monkeypatch.setattr(turns, "_OPENING_TURNS", 0)
    monkeypatch.setattr(turns, "_MOST_EARLY_TURNS_WITHOUT_GAIN", early_turns)
    model, choices = large_model("sourced", 130, SEED_WITH_EQUAL_OPTIMA), []
    for head_start in (0, 6):

        def solve(programme, settings, control, watch=None, head_start=head_start):
            assert not (early_turns and settings.first_only), "the solver is asked to find the optimum again"
            if watch and settings.effort > 1:
                with suppress(search.Cancelled):
                    for _ in range(head_start):
                        watch(Run())
            return cp_sat.solve(programme, settings, control)

        monkeypatch.setattr(search, "solve", solve)
        choices.append(optimise(model, time_limit=None).choice)
    assert choices[0] == choices[1]


def test_tables_that_are_too_large_leave_the_work_to_the_solver(at_once, monkeypatch):
    monkeypatch.setattr(elimination, "LARGEST_TABLE", 5)
    monkeypatch.setattr(turns, "ServiceDecomposition", None)
    result = optimise(large_model("sourced", 130, 1), time_limit=None)
    assert (result.status, result.cost) == (Status.OPTIMAL, OPTIMUM_OF_SOURCED_130)


@pytest.mark.parametrize("seed", range(8))
def test_choices_and_bounds_bracket_the_optimum(seed, monkeypatch):
    estate, control = small_estate(seed), Control()
    monkeypatch.setattr(turns, "_STEPS_IN_A_TURN", 10)
    optimum = estate.candidates[estate.valid[0]].cost
    decomposition = turns.decomposed(estate.problem, estate.requirements, estate.candidates[estate.valid[-1]], control)
    found = [*decomposition.opening(), *islice(decomposition.turns, 20)]
    valid = [estate.candidates[it].choice for it in estate.valid]
    assert found and all(it in valid if isinstance(it, Choice) else it <= optimum for it in found if it is not None)


def test_the_relaxation_leads_the_search_to_a_discount_that_takes_every_host(monkeypatch):
    monkeypatch.setattr(turns, "_STEPS_IN_A_TURN", 50)
    document, control = estates.model("sourced", 130, 1), Control()
    hosts = [it for it in document["nodes"] if "catalogue" in it]
    for host in hosts:
        host["catalogue"] = "unix"
    start = optimise(model_from(document)).choice
    document["catalogues"]["unix"]["levels"][-1]["prices"].append({"from": len(hosts), "price": 800})
    model = model_from(document)
    problem = ChoiceProblem(model, targets_of(model), control)
    decomposition = turns.decomposed(problem, targets_of(model), problem.candidate(start, control), control)

    def costs(found):
        return [problem.candidate(it, control).cost for it in found if isinstance(it, Choice)]

    assert 800 * len(hosts) not in costs(decomposition.opening())
    assert 800 * len(hosts) in costs(islice(decomposition.turns, 20))


def test_it_keeps_out_of_what_its_tables_do_not_hold():
    def suits(model):
        problem = ChoiceProblem(model, targets_of(model), Control(), with_loss=True)
        return decomposable(problem, SearchRequest(targets_of(model)), Control())

    model = large_model("sourced", 130, 1)
    host = next(it for it in model.nodes.values() if it.outsourced and model.dependants[it.id])
    assert suits(model)
    assert not suits(model.replace(bundles=(Bundle("both", 1, {host.id: Fraction(1)}),)))
    assert not suits(model.replace(basis=Basis.EXPECTED))
    assert not suits(model.with_nodes([host.replace(optional=True)]))
    assert not suits(model.with_nodes([model.nodes[model.services[-1]].replace(downtime_cost=5)]))
    assert not suits(large_model("three-sites", 130, 1))
