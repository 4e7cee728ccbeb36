"""Functions that are given as interaction diagrams."""

import json
import random
from collections import defaultdict
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

import pytest

from a2thos_gui.errors import InputError
from a2thos_gui.formats import model_file
from a2thos_gui.model.edits.usage import as_diagram
from a2thos_gui.model.usage import BEGIN, END, DiagramStep, Function, FunctionPath, Move
from a2thos_gui.runtime.control import Control
from a2thos_gui.usage import interaction
from a2thos_gui.usage.engine import analyse_usage
from a2thos_gui.usage.paths import paths_of
from a2thos_gui.usage.problems import function_faults, usage_problems
from tests.support import model_from
from tests.usage.random_usage import shares
from tests.usage.test_engine import brute_force, random_model

NODES = [{"id": name, "availability": figure} for name, figure in (("web", 0.999), ("app", 0.995), ("db", 0.99))]
BROWSE = "Begin web 1, web End 0.2, web app 0.8, app End 0.625, app db 0.375, db End 1"


def model_with(moves, steps=None, **more):
    rows = [move.split() for move in moves.split(", ")]
    function = {
        "id": "Browse",
        "steps": [{"id": name, "nodes": nodes} for name, nodes in (steps or {}).items()],
        "moves": [{"from": a, "to": b, "probability": float(share)} for a, b, share in rows],
    }
    return model_from({"nodes": NODES, "functions": [function | more]})


def test_browsing_has_the_published_figures():
    model = model_with(BROWSE)
    result = analyse_usage(model)
    assert list(result.paths["Browse"].values()) == [Fraction("0.2"), Fraction("0.5"), Fraction("0.3")]
    assert result.functions["Browse"].guaranteed == Fraction("0.992")
    assert result.functions["Browse"].expected == pytest.approx(0.992021985, abs=1e-12)
    assert json.loads(model_file.dumps(model))["version"] == 2


def test_a_loop_is_summed_exactly():
    model = model_with("Begin web 1, web think 1, think web 0.7, think End 0.2, think db 0.1, db End 1", {"think": []})
    assert analyse_usage(model).paths["Browse"] == {("web",): Fraction(2, 3), ("web", "db"): Fraction(1, 3)}


def random_diagram(rng, name, node_ids):
    steps = [
        DiagramStep(f"s{n}", tuple(rng.sample(node_ids, rng.randint(n == 0, 2)))) for n in range(rng.randint(1, 4))
    ]
    stops = [step.id for step in steps] + rng.sample(node_ids, rng.randint(0, 2))
    moves = [Move(BEGIN, stops[0], Decimal(1))]
    for here, following in pairwise([*stops, END]):
        onward = list(dict.fromkeys([following, END, *rng.choices(stops, k=2)]))
        moves += map(Move, [here] * len(onward), onward, shares(rng, len(onward)))
    return Function(name, steps=tuple(steps), moves=tuple(moves))


def paths_by_walking(function):
    needs = {step.id: step.nodes for step in function.steps}
    ended, walking = defaultdict(float), {(BEGIN, frozenset()): 1.0}
    while sum(walking.values()) > 1e-14:
        onward = defaultdict(float)
        for (step, needed), share in walking.items():
            for move in (it for it in function.moves if it.source == step):
                if (to := move.destination) == END:
                    ended[needed] += share * float(move.probability)
                else:
                    onward[to, needed.union(needs.get(to, [to]))] += share * float(move.probability)
        walking = onward
    return ended


@pytest.mark.parametrize("seed", range(20))
def test_agrees_with_brute_force(seed, monkeypatch):
    rng, model = random.Random(seed), random_model(seed)
    diagram = random_diagram(rng, "f0", list(model.nodes))
    walked, exact = paths_by_walking(diagram), paths_of(diagram, Control())
    assert {frozenset(nodes): float(share) for nodes, share in exact.items()} == pytest.approx(walked, abs=1e-12)
    assert sum(exact.values()) == 1

    listed = Function("f0", tuple(FunctionPath(Decimal(repr(it)), tuple(nodes)) for nodes, it in walked.items()))
    expected, guaranteed = brute_force(model.replace(functions=(listed, *model.functions[1:])))
    visitor = analyse_usage(model.replace(functions=(diagram, *model.functions[1:]))).user_classes["visitor"]
    assert (visitor.expected, visitor.guaranteed) == pytest.approx((expected, guaranteed), abs=1e-11)

    monkeypatch.setattr(interaction, "_MOST_EXACT_WORK", 0)
    rounded = paths_of(diagram, Control())
    assert all(0 < share - rounded[nodes] < 1e-28 for nodes, share in exact.items())


@pytest.mark.parametrize("seed", range(6))
def test_paths_that_become_a_diagram_keep_their_figures(seed):
    model = random_model(seed)
    drawn = model.replace(functions=tuple(map(as_diagram, model.functions)))
    before, after = (analyse_usage(it).functions for it in (model, drawn))
    assert [it.guaranteed for it in after.values()] == [it.guaranteed for it in before.values()]


@pytest.mark.parametrize(
    ("moves", "steps", "cause"),
    [
        ("Begin web 1, web End 0.9", {}, 'moves from "web" add to 0.9, not 1'),
        ("Begin web 1, web db 1, db web 1", {}, 'a use never ends once it reaches "web"'),
        ("Begin web 0.5, Begin End 0.5, web End 1", {}, "without needing a node"),
        ("Begin think 1, think End 1", {"think": []}, "without needing a node"),
        ("Begin web 1, web End 1, db End 1", {}, 'no moves lead from Begin to "db"'),
        ("Begin web 1, web End 1", {"store": ["db"]}, 'no moves lead from Begin to "store"'),
    ],
)
def test_a_faulty_diagram_is_a_problem_and_has_no_figure(moves, steps, cause):
    model = model_with(moves, steps)
    assert [it.cause for it in usage_problems(model) if cause in it.cause]
    assert analyse_usage(model).functions["Browse"].guaranteed is None


@pytest.mark.parametrize(
    ("moves", "more", "message"),
    [
        ("Begin webb 1", {}, '"webb" is neither a node nor one of its "steps"; did you mean "web"'),
        ("Start web 1", {}, "moves run from Begin through steps to End"),
        ("Begin web 1, web Begin 1", {}, "no move can lead from End or to Begin"),
        ("Begin web 1, Begin web 1", {}, 'duplicate move "Begin → web"'),
        ("Begin web 80", {}, "probability 80 is out of range"),
        (BROWSE, {"paths": [{"probability": 1, "nodes": ["web"]}]}, "keep one"),
        (BROWSE, {"steps": {"End": []}}, "no step can have that id"),
        (BROWSE, {"steps": {"web": ["dbb"]}}, 'step "web": unknown node "dbb"'),
        (BROWSE, {"steps": {f"s{n}": [] for n in range(58)}}, "61 steps are more than the limit of 60"),
    ],
)
def test_a_diagram_that_means_nothing_is_refused(moves, more, message):
    with pytest.raises(InputError, match=f'function "Browse".*{message}'):
        model_with(moves, **more)


def all_to_all(count):
    stops = [f"n{number}" for number in range(count)]
    first = [Move(BEGIN, it, 1 / Decimal(count)) for it in stops]
    return Function("f", moves=(*first, *(Move(a, b, 1 / Decimal(count + 1)) for a in stops for b in [*stops, END])))


def test_the_limit_on_sets_of_nodes():
    assert not list(function_faults(all_to_all(10)))
    assert 0 < 1 - sum(paths_of(all_to_all(10), Control()).values()) < 1e-27
    for count in (11, 60):
        assert ["more than 1,024 different sets" in it for it in function_faults(all_to_all(count))] == [True]


def test_a_stopped_analysis_gives_no_figure():
    result = analyse_usage(model_with(BROWSE), Control().limited(0))
    assert result.functions["Browse"].guaranteed is None and "stopped" in result.notes[0]


@pytest.mark.parametrize("new_id", ["front", "End", "store"])
def test_steps_follow_a_renamed_node_even_to_a_name_that_is_taken(new_id):
    model = model_with("Begin web 1, web End 0.2, web store 0.8, store End 1", {"store": ["web", "db"]})
    renamed = model.functions[0].with_new_ids({"web": new_id})
    assert paths_of(renamed, Control()) == {(new_id,): Fraction("0.2"), (new_id, "db"): Fraction("0.8")}


def test_a_step_outlives_its_node():
    function = model_with(BROWSE).functions[0].with_new_ids({"app": None})
    assert paths_of(function, Control()) == {("web",): Fraction("0.7"), ("web", "db"): Fraction("0.3")}
