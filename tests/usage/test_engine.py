import random
from collections import defaultdict
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import pairwise, product
from math import prod

import pytest

from a2thos_gui.formats import model_file
from a2thos_gui.model.estimate import Repairable
from a2thos_gui.model.graph import Gate, Node, model_of
from a2thos_gui.model.usage import EXIT, START, Function, FunctionPath, Move, UserClass
from a2thos_gui.periods.frames import Frame
from a2thos_gui.reporting.json_output import analysis_json
from a2thos_gui.reporting.usage import usage_notes
from a2thos_gui.runtime.control import Control
from a2thos_gui.usage import expectation, floor, profile
from a2thos_gui.usage.engine import analyse_usage
from a2thos_gui.usage.problems import usage_problems
from tests.contract_samples import both_readings, random_document, todays_design
from tests.reference import oracle
from tests.support import known_model
from tests.usage.random_usage import with_usage


@pytest.fixture
def shop():
    return known_model("two-functions")


def test_the_web_shop_has_the_published_figures(shop):
    result = analyse_usage(shop)
    browse, pay, shopper = result.functions["Browse"], result.functions["Pay"], result.user_classes["Shopper"]
    assert (browse.expected, pay.expected) == pytest.approx((0.992021985, 0.9692298), abs=1e-12)
    assert shopper.expected == pytest.approx(0.98135434, abs=5e-9)
    assert [it.guaranteed for it in (browse, pay, shopper)] == [Fraction(x) for x in ("0.992", "0.969", "0.9812")]
    assert shopper.kinds == ((("Browse",), 0.6), (("Browse", "Pay"), 0.4))
    assert [loss.name for loss in shopper.part_losses] == ["psp", "db", "app", "web"]
    assert shopper.function_losses[0] == ("Pay", pytest.approx(0.4 * (1 - 0.9692298)))
    assert result.notes == ()


def random_model(seed):
    rng = random.Random(seed)
    figures = [Fraction(n, 100) for n in ((99, 98, 95, 100) if seed % 3 else (99, 90, 60, 50))]
    nodes = [Node(f"p{i}", availability=rng.choice(figures) if rng.random() < 0.93 else None) for i in range(4)]
    for i in range(4):
        gate = rng.choice(list(Gate))
        node = Node(f"g{i}", gate, 2 if gate is Gate.K_OF_N else None, tuple(n.id for n in rng.sample(nodes, 3)))
        nodes.append(node.replace(availability=rng.choice(figures)) if i % 2 else node)
    return with_usage(model_of(nodes), rng, rng.randint(1, 4), path_length=2, moves=2)


def unions_by_walking(model):
    """Follow the probability of every (function, set so far) step by step, until nearly all visits have left."""
    kinds, walking = defaultdict(float), {(START, frozenset()): 1.0}
    while sum(walking.values()) > 1e-14:
        onward = defaultdict(float)
        for ((state, seen), share), move in product(walking.items(), model.user_classes[0].moves):
            if move.source == state and move.destination == EXIT:
                kinds[seen] += share * float(move.probability)
            elif move.source == state:
                onward[move.destination, seen | {move.destination}] += share * float(move.probability)
        walking = onward
    unions = defaultdict(float)
    for seen, share in kinds.items():
        for paths in product(*(function.paths for function in model.functions if function.id in seen)):
            unions[frozenset(n for path in paths for n in path.nodes)] += share * prod(
                float(p.probability) for p in paths
            )
    return unions


def brute_force(model):
    document = oracle.load(model_file.dumps(model))

    @cache
    def figures(union):
        top = {"id": "top", "depends_on": sorted(union), "target": 0}
        answer = oracle.analyse(document | {"nodes": [*document["nodes"], top]})["nodes"]["top"]
        return answer["expected"], answer["guaranteed"]

    unions = unions_by_walking(model).items()
    return [sum(share * (figures(union)[i] if union else 1) for union, share in unions) for i in (0, 1)]


@pytest.mark.parametrize("seed", range(24))
def test_agrees_with_brute_force(seed, monkeypatch):
    model = random_model(seed)
    expected, guaranteed = brute_force(model)
    visitor = analyse_usage(model).user_classes["visitor"]
    assert visitor.expected == pytest.approx(expected, abs=1e-11)
    assert visitor.guaranteed == pytest.approx(guaranteed, abs=1e-11)

    for part, saved in visitor.part_losses[:2]:
        perfect = model.with_nodes([model.nodes[part].replace(availability=Fraction(1))])
        assert analyse_usage(perfect).user_classes["visitor"].expected - expected == pytest.approx(saved, abs=1e-10)

    monkeypatch.setattr(profile, "MOST_EXACT_FUNCTIONS", 0)
    in_floats = analyse_usage(model).user_classes["visitor"]
    assert visitor.guaranteed - Fraction(1, 10**9) <= in_floats.guaranteed <= visitor.guaranteed

    monkeypatch.setattr(floor, "MOST_UNIONS", 2)
    assert analyse_usage(model).user_classes["visitor"].guaranteed <= visitor.guaranteed


def parts_in_use(count, functions):
    parts = model_of(Node(f"p{i}", availability=1 - Fraction(i + 1, 1000)) for i in range(count))
    return with_usage(parts, random.Random(1), functions)


def test_needs_that_share_nothing_are_averaged_apart_with_no_loss(monkeypatch):
    model = parts_in_use(6, 4)
    whole = analyse_usage(model).user_classes["visitor"].guaranteed
    monkeypatch.setattr(floor, "MOST_UNIONS", 2)
    assert analyse_usage(model).user_classes["visitor"].guaranteed == whole


def test_sampling_is_close_and_is_owned_up_to(monkeypatch):
    model = parts_in_use(12, 8)
    exact = analyse_usage(model)
    monkeypatch.setattr(expectation, "MOST_STATES", 600)
    sampled = analyse_usage(model)
    assert exact.notes == ()
    assert "samples the rarest failures" in sampled.notes[0]
    assert sampled.user_classes["visitor"].expected == pytest.approx(exact.user_classes["visitor"].expected, abs=2e-6)


def test_a_long_profile_with_few_kinds_is_no_burden():
    names = [f"step{i}" for i in range(40)]
    moves = [Move(START, names[0], Decimal(1)), Move(names[-1], EXIT, Decimal(1))]
    for here, onward in pairwise(names):
        moves += [Move(here, onward, Decimal("0.5")), Move(here, EXIT, Decimal("0.5"))]
    model = model_of(
        (Node(name, availability=Fraction("0.99")) for name in names),
        functions=tuple(Function(name, (FunctionPath(Decimal(1), (name,)),)) for name in names),
        user_classes=(UserClass("walker", tuple(moves)),),
    )
    walker = analyse_usage(model).user_classes["walker"]
    assert walker.expected == pytest.approx(0.495 / 0.505)
    assert walker.guaranteed == pytest.approx(0.98)


def test_problems_are_named_and_leave_no_figure(shop):
    browse, pay = shop.functions
    stuck = UserClass("Stuck", (Move(START, "Pay", Decimal(1)), Move("Pay", "Pay", Decimal(1))))
    short = UserClass("Short", (Move(START, EXIT, Decimal("0.9")),))
    model = shop.replace(
        functions=(browse.replace(paths=browse.paths[:2]), pay), user_classes=(*shop.user_classes, stuck, short)
    )
    assert [problem.message for problem in usage_problems(model)] == [
        'Function "Browse": the probabilities of its paths add to 0.7, not 1.',
        'User class "Shopper": it uses "Browse", which has no figure yet.',
        'User class "Stuck": a visit never exits once it reaches "Pay".',
        'User class "Short": the probabilities of the moves from "Start" add to 0.9, not 1.',
    ]
    result = analyse_usage(model)
    assert {it.guaranteed for it in [result.functions["Browse"], *result.user_classes.values()]} == {None}
    assert result.functions["Pay"].guaranteed == Fraction("0.969")


def test_a_class_that_leaves_at_once_loses_nothing(shop):
    model = shop.replace(user_classes=(UserClass("Bounce", (Move(START, EXIT, Decimal(1)),)),))
    bounce = analyse_usage(model).user_classes["Bounce"]
    assert (bounce.expected, bounce.guaranteed) == (1, 1)


def test_cancel_leaves_safe_figures_or_none(shop):
    control = Control()
    control.cancel()
    result = analyse_usage(shop, control)
    assert result.functions["Pay"].guaranteed <= Fraction("0.969")
    assert result.user_classes["Shopper"].guaranteed is None
    assert "stopped" in result.notes[0]


def test_wherever_the_floor_is_told_it_says_that_visits_are_taken_as_instant(shop):
    assert "taken as instant" in usage_notes(analyse_usage(shop))[-1]
    assert "taken as instant" in usage_notes(analyse_usage(shop.replace(user_classes=())))[-1]
    assert "taken as instant" in analysis_json(shop, {}, analyse_usage(shop))["usage_assumptions"][0]
    assert usage_notes(analyse_usage(shop.replace(functions=(), user_classes=()))) == []


def one_function(node, *shares):
    """Every visit makes one use of a function whose paths all need just `node`."""
    function = Function("Use", tuple(FunctionPath(Decimal(share), (node.id,)) for share in shares))
    user_class = UserClass("All", (Move(START, "Use", Decimal(1)), Move("Use", EXIT, Decimal(1))))
    return model_of([node], functions=(function,), user_classes=(user_class,))


def both_figures(model):
    result = analyse_usage(model)
    return result.functions["Use"], result.user_classes["All"]


def test_a_yearly_figure_can_lose_its_whole_allowance_in_one_month():
    model = one_function(Node("a", availability=Fraction("0.999"), per=Frame.YEAR), "1")
    assert {it.guaranteed for it in both_figures(model)} == {1 - Fraction(365, 28_000)}


@pytest.mark.parametrize("shares", [("0.333333",) * 3, ("0.5", "0.500001")])
def test_shares_that_nearly_add_to_one_are_scaled_to_it(shares):
    model = one_function(Node("a", availability=Fraction("0.999")), *shares)
    assert {it.guaranteed for it in both_figures(model)} == {Fraction("0.999")}


def test_missing_and_long_run_figures_are_named():
    assert {it.missing_figures for it in both_figures(one_function(Node("a"), "1"))} == {("a",)}
    model = one_function(Node("a", estimate=Repairable(999, 1)), "1")
    assert {it.long_run_figures for it in both_figures(model)} == {("a",)}


def test_a_path_with_no_node_is_not_taken_to_be_always_up():
    model = one_function(Node("a"), "1").replace(functions=(Function("Use", (FunctionPath(Decimal(1), ()),)),))
    assert "path 1 names no node" in usage_problems(model)[0].message
    assert {it.guaranteed for it in both_figures(model)} == {None}


@pytest.mark.parametrize("seed", range(8))
def test_small_print_agrees_with_brute_force(seed):
    document = random_document(seed, parts=4, design=seed % 2 == 0) | ({} if seed % 4 else {"joint_slas": []})
    model, exact = both_readings(document)
    model = with_usage(model, random.Random(seed), 2, paths=2, path_length=2, moves=2)
    truth, guaranteed, expected = todays_design(exact), 0, 0
    truth.left_out = frozenset(truth.nodes.keys() - truth.used)
    for union, share in unions_by_walking(model).items():
        truth.nodes["visit"] = {"id": "visit", "depends_on": sorted(union)}
        guaranteed += share * truth.guaranteed("visit")
        expected += share * (1 - truth.expected_unavailability("visit"))
    result = analyse_usage(model).user_classes["visitor"]
    assert (float(result.guaranteed), result.expected) == pytest.approx((guaranteed, expected), abs=1e-9)
