"""The bound on the expected figure against the figure itself, on graphs that are too large for brute force."""

import random
from decimal import Decimal
from fractions import Fraction

import pytest

from a2thos_gui.model.catalogue import Option
from a2thos_gui.model.choice import Choice
from a2thos_gui.model.graph import model_of
from a2thos_gui.model.terms import Terms
from a2thos_gui.optimisation.cp_sat import programmes
from a2thos_gui.optimisation.cp_sat.weights import FreeWeights
from a2thos_gui.optimisation.offers import Offers
from a2thos_gui.optimisation.problem import ChoiceProblem, SearchRequest
from a2thos_gui.runtime.control import Control
from a2thos_gui.runtime.cp_sat import Settings, solve
from tests.optimisation.test_dual_weights import KINDS

WINDOW = Terms(maintenance_windows=("Sun 02:00-06:00",))


def free_of_charge(rng, kind, downtimes, windows):
    """A graph whose objective is its loss alone, and a random choice in it."""

    def varied(node):
        if node.options:
            figures = (1 - rng.choice(downtimes) * Fraction(rng.randint(5, 10), 10) for _ in range(rng.randint(1, 3)))
            terms = (WINDOW if rng.random() < windows else None for _ in range(3))
            options = (
                Option(name, it, Decimal(0), terms=next(terms)) for name, it in zip("abc", figures, strict=False)
            )
            node = node.replace(options=tuple(options))
        return node.replace(downtime_cost=Decimal(1)) if node.id == "top" else node.replace(optional=rng.random() < 0.2)

    model = model_of(map(varied, KINDS[kind](rng)))
    left_out = tuple(name for name in Offers(model, Control()).decided if rng.random() < 0.3)
    bought = (node for node in model.nodes.values() if node.options and node.id in model.in_use_without(set(left_out)))
    return model, Choice({node.id: rng.choice(node.options).name for node in bought}, (), left_out)


def share_that_is_seen(model, choice):
    """The least loss that the relaxation allows under the choice, as a share of the true one."""
    control = Control()
    problem = ChoiceProblem(model, [], control, with_loss=True)
    candidate = problem.candidate(choice, control)
    programme = FreeWeights(problem, SearchRequest({}, cutoff=2 * candidate.objective), control, relaxed=True)
    programme.form.cp.add_bool_and([it if value else ~it for it, value in programme.decisions(candidate)])
    run = solve(programme.form.cp, Settings(use_lp=False), control)
    assert run.finished and run.solutions
    return run.bound / programme.objective.factor / candidate.objective if candidate.objective else 1


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(12))
def test_the_bound_is_never_above_the_figure(kind, seed, monkeypatch):
    rng = random.Random(seed)
    monkeypatch.setattr(programmes, "_ROWS_FOR_TABLES", rng.choice([0, 100, 500]))
    downtimes = rng.choice([["0.01", "0.001"], ["0.5", "0.1", "0", "1"], ["0.000001", "0.001"]])
    model, choice = free_of_charge(rng, kind, list(map(Fraction, downtimes)), rng.choice([0, 0.1]))
    assert share_that_is_seen(model, choice) <= 1


@pytest.mark.parametrize("seed", range(8))
def test_small_cut_sets_come_close_to_the_figure_of_clusters(seed):
    model, choice = free_of_charge(random.Random(seed), "pairs", [Fraction("0.001"), Fraction("0.0003")], 0)
    assert 0.98 < share_that_is_seen(model, choice) <= 1
