"""A choice fits the knapsacks exactly if it keeps the guarantee."""

import random
from decimal import Decimal
from fractions import Fraction

import pytest

from a2thos_gui.analysis.fault_tree.module_tree import TooLarge
from a2thos_gui.model.catalogue import Option
from a2thos_gui.model.graph import model_of
from a2thos_gui.optimisation.decomposition import elimination
from a2thos_gui.optimisation.decomposition.scope import decomposable
from a2thos_gui.optimisation.decomposition.turns import knapsacks_for
from a2thos_gui.optimisation.evaluation import Requirement, targets_of
from a2thos_gui.optimisation.problem import ChoiceProblem, SearchRequest
from a2thos_gui.runtime.control import Control
from tests.optimisation.brute_force import random_model
from tests.optimisation.decomposition.small_estates import fits, small_estate
from tests.optimisation.test_dual_weights import KINDS

CONTROL = Control()


@pytest.mark.parametrize("small_table", [1, 30, 7000])
@pytest.mark.parametrize("seed", range(20))
def test_every_choice_of_a_small_estate(seed, small_table, monkeypatch):
    estate = small_estate(seed)
    monkeypatch.setattr(elimination, "_SMALL_TABLE", small_table)
    for name, requirement in estate.requirements.items():
        periods = knapsacks_for(estate.problem, {name: requirement}, CONTROL)
        for candidate in estate.candidates.values():
            met = candidate.evaluation.reaches(name, requirement, CONTROL)
            assert all(fits(it, candidate.evaluation.states) for it in periods) == met


def test_random_graphs_against_the_oracle():
    judged = 0
    for seed in range(200):
        model, rows = random_model(seed)
        model, rows = model.replace(bundles=()), [row for row in rows if not row.choice.bundles]
        targets = {name: it for name, it in targets_of(model).items() if it.figure}
        if not rows or not decomposable(
            problem := ChoiceProblem(model, targets, CONTROL), SearchRequest(targets), CONTROL
        ):
            continue
        for name, target in targets.items():
            periods = knapsacks_for(problem, {name: target}, CONTROL)
            for row in rows:
                states, margin = (
                    problem.candidate(row.choice, CONTROL).evaluation.states,
                    row.guarantees[name] - target.figure,
                )
                if not -Fraction(1, 10**10) < margin < 0:
                    assert all(fits(it, states) for it in periods) == (margin >= 0), seed
                    judged += 1
    assert judged > 2000


@pytest.mark.parametrize("kind", ["pairs", "tree"])
def test_wide_and_nested_quorums(kind):
    tabulated = 0
    for seed in range(20):
        rng = random.Random(seed)
        better = (Option("better", Fraction("0.9993"), Decimal(2)),)
        nodes = [it.replace(options=it.options + better) if it.options else it for it in KINDS[kind](rng)]
        problem = ChoiceProblem(model_of(nodes), ["top"], CONTROL)
        samples = [
            problem.best_offers.with_states({it: rng.randrange(2) for it in problem.offers.picks}) for _ in range(15)
        ]
        required = {"top": Requirement(samples[0].guarantee("top", CONTROL))}
        if not decomposable(problem, SearchRequest(required), CONTROL):
            continue
        try:
            [knapsacks] = knapsacks_for(problem, required, CONTROL)
        except TooLarge:
            continue
        tabulated += 1
        assert [fits(knapsacks, it.states) for it in samples] == [it.meets(required, CONTROL) for it in samples], seed
    assert tabulated >= 8
