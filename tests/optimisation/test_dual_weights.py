"""The weights against the analysis, on graphs that are too large for brute force."""

import random
from decimal import Decimal
from fractions import Fraction

import pytest

from a2thos_gui.model.catalogue import Option
from a2thos_gui.model.graph import Gate, Node, model_of
from a2thos_gui.optimisation.cp_sat.weights import FreeWeights
from a2thos_gui.optimisation.evaluation import Requirement
from a2thos_gui.optimisation.problem import ChoiceProblem, SearchRequest
from a2thos_gui.runtime.control import Control
from a2thos_gui.runtime.cp_sat import Settings, solve


def part(rng, name):
    return Node(name, options=(Option("only", 1 - Fraction(rng.randint(20, 30), 10_000), Decimal(1)),))


def quorum(name, needs, failures):
    return Node(name, Gate.K_OF_N, len(needs) - failures + 1, tuple(needs))


def pairs(rng):
    """Clusters that survive one failure, whose members share parts."""
    nodes = [part(rng, f"part{number}") for number in range(14)]
    names = [node.id for node in nodes]
    members = [Node(f"member{i}", depends_on=tuple(rng.sample(names, rng.randint(1, 2)))) for i in range(14)]
    clusters = [
        quorum(f"cluster{i}", [it.id for it in rng.sample(members, rng.choice((2, 2, 3, 7)))], 2) for i in range(3)
    ]
    return [*nodes, *members, *clusters, Node("top", depends_on=tuple(it.id for it in clusters))]


def layers(rng, shared):
    nodes = [part(rng, f"part{number}") for number in range(16)]
    free = [node.id for node in nodes]
    while len(free) > 1:
        needs = rng.sample(free, min(len(free), rng.randint(2, 5)))
        free = [*(name for name in free if name not in needs), f"gate{len(nodes)}"]
        needs = list(dict.fromkeys(needs + [it.id for it in rng.sample(nodes, shared)]))
        nodes.append(quorum(free[-1], needs, rng.randint(1, len(needs))))
    return [*nodes, Node("top", depends_on=tuple(free))]


KINDS = {"pairs": pairs, "tree": lambda rng: layers(rng, 0), "tangle": lambda rng: layers(rng, 1)}


@pytest.mark.parametrize("kind", KINDS)
def test_weights_never_prove_too_much_and_exact_ones_prove_the_guarantee(kind):
    control, exact = Control(), 0
    for seed in range(25):
        problem = ChoiceProblem(model_of(KINDS[kind](random.Random(seed))), ["top"], control)
        guarantee = problem.best_offers.guarantee("top", control)

        def provable(requirement, problem=problem):
            programme = FreeWeights(problem, SearchRequest({"top": requirement}), control, relaxed=False)
            return bool(solve(programme.form.cp, Settings(), control).solutions)

        assert not provable(Requirement(guarantee, strict=True)), seed
        if all(module.exact for module in problem.modules(*problem.trees.periods("top", control), control)):
            exact += 1
            assert provable(Requirement(guarantee)), seed
    assert exact < 10 if kind == "tangle" else exact > 20
