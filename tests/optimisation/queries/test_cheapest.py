import random
import threading
from decimal import Decimal
from fractions import Fraction

import pytest

from a2thos_gui.analysis.engine import analyse
from a2thos_gui.model.catalogue import Option
from a2thos_gui.model.choice import apply_choice, cost_of
from a2thos_gui.model.graph import Gate, Model, Node, model_of
from a2thos_gui.optimisation import search
from a2thos_gui.optimisation.queries.alternatives import next_cheapest
from a2thos_gui.optimisation.queries.cheapest import optimise
from a2thos_gui.optimisation.result import Status
from a2thos_gui.runtime.control import Control
from tests.optimisation.large_models import large_model
from tests.support import ANSWERS, known_model, model_from, seeded_model


def option(name, availability, price):
    return Option(name, Fraction(availability), Decimal(price))


def holds(model, result):
    signed = apply_choice(model, result.choice)
    return analyse(signed, expected=False).all_met and cost_of(model, result.choice) == result.cost


@pytest.mark.parametrize("name", [name for name, answer in ANSWERS.items() if "optimise" in answer])
def test_the_known_answers(name):
    result, answer = optimise(known_model(name)), ANSWERS[name]["optimise"]
    assert (result.status, result.cost, result.lower_bound) == (
        answer["status"],
        answer.get("cost"),
        answer.get("cost"),
    )


def test_the_running_example_sits_on_its_target_and_has_expected_figures():
    result = optimise(known_model("running-example"))
    high = {name for name, pick in result.choices.items() if pick.availability == Fraction("0.998")}
    # Srv4 would cost the same as Srv5, but Srv5's contract has to change anyway.
    assert high == {"Srv3", "Srv5"}
    service = result.nodes["Service2"]
    assert service.guaranteed == Fraction("0.983")
    assert service.exact and service.worst_case and service.expected > 0.983


@pytest.mark.parametrize(
    ("family", "size", "cost"),
    [("series", 50, 61_402), ("series", 200, 247_001), ("sourced", 65, 12_458), ("sourced", 130, 24_841)],
)
def test_the_known_optima_of_seeded_estates(family, size, cost):
    model = seeded_model(family, size)
    result = optimise(model, time_limit=None)
    assert (result.status, result.cost) == (Status.OPTIMAL, cost)
    assert holds(model, result)


def test_signed_contracts_that_are_among_the_cheapest_are_kept():
    model = known_model("running-example")
    for entry in next_cheapest(model, 2).entries:
        assert optimise(apply_choice(model, entry.choice)).choice == entry.choice


def test_an_empty_model_costs_nothing():
    result = optimise(Model())
    assert (result.status, result.cost, result.gap, result.choices) == (Status.OPTIMAL, 0, 0, {})


@pytest.mark.parametrize(("name", "status"), [("shared-database", Status.OPTIMAL), ("quorum", Status.INFEASIBLE)])
def test_with_nothing_outsourced_the_targets_decide(name, status):
    assert optimise(known_model(name)).status is status


def test_without_targets_everything_is_bought_at_its_cheapest():
    model = known_model("three-nines")
    result = optimise(model.with_nodes([model.nodes["service"].replace(target=None)]))
    assert (result.status, result.cost, list(result.nodes)) == (Status.OPTIMAL, 20, ["service"])


def test_an_unfinished_quorum_cannot_be_bought_out_of():
    quorum = Node("q", Gate.K_OF_N, 2, ("a",), options=(option("gold", 1, 5),), target=Fraction(1, 2))
    assert optimise(model_of([Node("a", availability=Fraction(1)), quorum])).status is Status.INFEASIBLE


def test_a_whole_group_moves_up_where_its_discount_makes_that_free():
    levels = [
        {"name": "low", "availability": 0.99, "prices": [{"from": 1, "price": 10}]},
        {"name": "high", "availability": 0.999, "prices": [{"from": 1, "price": 15}, {"from": 3, "price": 10}]},
    ]
    model = model_from({"catalogues": {"c": {"levels": levels}}, "nodes": [{"id": i, "catalogue": "c"} for i in "abc"]})
    result = optimise(model)
    assert (result.cost, set(result.choice.levels.values())) == (30, {"high"})


@pytest.mark.parametrize("family", ["sourced", "three-sites"])
def test_a_proof_by_racing_threads_ends_in_the_same_choice_each_time(family, monkeypatch):
    monkeypatch.setattr(search, "_REPEATABLE_EFFORT", 1e-4)
    monkeypatch.setattr(search, "_FIRST_EFFORT", 1e-4)
    model = large_model(family, 65, 2)
    first, *others = (optimise(model, time_limit=None) for _ in range(3))
    assert first.status is Status.OPTIMAL and holds(model, first)
    assert all(other.choice == first.choice for other in others)


def test_progress_only_improves_and_cancel_keeps_the_best():
    model, partials = seeded_model("sourced", 400), []

    def watch(progress):
        if progress.partial is not None:
            partials.append(progress.partial)
            if progress.partial.lower_bound:
                control.cancel()

    control = Control(watch)
    result = optimise(model, time_limit=None, control=control)
    costs, bounds = [it.cost for it in partials], [it.lower_bound for it in partials]
    assert costs == sorted(costs, reverse=True) and costs[0] > costs[-1] and bounds == sorted(bounds)
    assert (result.status, result.cost) == (Status.FEASIBLE, costs[-1])
    assert 0 < result.lower_bound < result.cost and holds(model, result)
    assert list(result.nodes) == list(model.services) and all(node.met for node in result.nodes.values())
    for thread in threading.enumerate():
        if thread.name.startswith("a2thos solver"):
            thread.join(30)
            assert not thread.is_alive()


def test_without_time_nothing_is_claimed():
    result = optimise(known_model("out-of-reach"), time_limit=0)
    assert (result.status, result.choice) == (Status.UNKNOWN, None)


def test_a_chain_ten_thousand_deep():
    rng = random.Random(1)
    extra = {depth: rng.randint(1, 99) for depth in range(0, 10_000, 200)}
    nodes = [Node("spare", availability=Fraction(1, 2))]
    for depth in range(10_000):
        offers = (option("low", "0.999", 0), option("high", "1", extra[depth])) if depth in extra else ()
        needs = () if depth == 0 else (f"n{depth - 1}", "spare") if depth % 2 else (f"n{depth - 1}",)
        nodes.append(Node(f"n{depth}", Gate.OR, None, needs, options=offers))
    nodes[-1] = nodes[-1].replace(target=Fraction("0.98"))
    result = optimise(model_of(nodes), time_limit=None)
    assert (result.status, result.cost) == (Status.OPTIMAL, sum(sorted(extra.values())[:30]))
