"""The frontier, the budget, the alternatives and reach, on models with answers that can be checked by eye."""

from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

import pytest

from a2thos_gui.errors import InputError
from a2thos_gui.model.catalogue import Bundle
from a2thos_gui.model.graph import Node
from a2thos_gui.optimisation.queries import frontier as frontier_module
from a2thos_gui.optimisation.queries.alternatives import next_cheapest
from a2thos_gui.optimisation.queries.budget import best_for_budget
from a2thos_gui.optimisation.queries.cheapest import optimise
from a2thos_gui.optimisation.queries.frontier import frontier
from a2thos_gui.optimisation.queries.infeasibility import out_of_reach
from a2thos_gui.optimisation.result import Hindrance, Status
from a2thos_gui.runtime.control import Control
from tests.support import known_model, model_from, seeded_model


def changed(model, node_id, **changes):
    return model.with_nodes([model.nodes[node_id].replace(**changes)])


def cancelled_at_first_partial():
    control = Control(lambda progress: progress.partial is not None and control.cancel())
    return control


def test_the_frontier_of_three_nines():
    result = frontier(known_model("three-nines"), "service")
    expected = [(20, "0.998"), (35, "0.9985"), (55, "0.999"), (90, "0.9994"), (160, "0.9998")]
    assert result.complete
    assert [(it.cost, it.guaranteed) for it in result.points] == [(cost, Fraction(it)) for cost, it in expected]


def test_a_long_frontier_is_sampled_evenly_and_says_so(monkeypatch):
    monkeypatch.setattr(frontier_module, "MOST_POINTS", 9)
    result = frontier(seeded_model("series", 30), "service", time_limit=None)
    assert not result.complete and len(result.points) == 9
    whole = result.points[-1].guaranteed - result.points[0].guaranteed
    for low, high in pairwise(result.points):
        assert low.cost < high.cost and 0 < high.guaranteed - low.guaranteed < whole / 4


def test_a_negative_margin_is_an_answer():
    result = best_for_budget(known_model("three-nines"), Decimal("54.99"))
    assert (result.status, result.cost, result.margin) == (Status.OPTIMAL, 35, Fraction("-0.0005"))
    assert result.nodes["service"].met is False


def test_the_margin_of_a_node_without_a_target_counts_from_zero():
    result = best_for_budget(known_model("three-nines"), 130, "a")
    assert (result.cost, result.margin, set(result.nodes)) == (125, Fraction("0.9999"), {"service", "a"})


def test_each_question_keeps_what_it_has_on_cancel_and_claims_no_proof():
    model = known_model("three-nines")
    points = frontier(model, "service", control=cancelled_at_first_partial())
    assert (len(points.points), points.complete) == (1, False)
    answer = best_for_budget(model, 100, control=cancelled_at_first_partial())
    assert answer.status is Status.FEASIBLE and answer.cost <= 100
    assert answer.margin == answer.nodes["service"].guaranteed - Fraction("0.999")
    listed = next_cheapest(model, 3, control=cancelled_at_first_partial())
    assert ([entry.cost for entry in listed.entries], listed.proven) == ([55], False)


def test_without_time_no_question_claims_anything():
    model = known_model("out-of-reach")
    assert not frontier(model, "service", time_limit=0).complete
    assert best_for_budget(model, 1, time_limit=0).status is Status.UNKNOWN
    assert not next_cheapest(model, 2, time_limit=0).proven
    assert out_of_reach(model, time_limit=0).status is Status.UNKNOWN


def test_the_list_of_choices_starts_with_the_optimisers_own():
    model = known_model("running-example")
    entries = next_cheapest(model, 3).entries
    assert [entry.cost for entry in entries] == [5800], "the others are its mirror image, and upgrades in vain"
    assert entries[0].choice == optimise(model).choice


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda model: frontier(model, "servise"), 'did you mean "service"'),
        (lambda model: best_for_budget(model, 10, "nobody"), 'no node "nobody"'),
        (lambda model: best_for_budget(model, -1), "negative"),
        (lambda model: best_for_budget(model, Decimal("NaN")), "not a number"),
        (lambda model: next_cheapest(model, 0), "the least is 1"),
    ],
)
def test_a_bad_question_is_refused(ask, message):
    with pytest.raises(InputError, match=message):
        ask(known_model("three-nines"))


def hindrances(model):
    [shortfall] = out_of_reach(model).shortfalls
    return [(it.node_id, it.gain, it.hindrance) for it in shortfall.obstacles]


def test_the_best_that_can_be_reached():
    [shortfall] = out_of_reach(known_model("out-of-reach")).shortfalls
    assert (shortfall.best, shortfall.proven) == (Fraction("0.9998"), True)
    assert [(it.node_id, it.hindrance) for it in shortfall.obstacles] == [(it, Hindrance.BEST_LEVEL) for it in "ab"]


def test_obstacles_come_largest_first_with_their_causes():
    model = changed(known_model("out-of-reach"), "b", excluded=("gold",))
    model = changed(model, "service", availability=Fraction("0.9997"))
    assert hindrances(model) == [
        ("b", Fraction("0.0005"), Hindrance.RESTRICTED),
        ("service", Fraction("0.0003"), Hindrance.FIXED),
        ("a", Fraction("0.0001"), Hindrance.BEST_LEVEL),
    ]


def test_a_part_without_a_figure_is_the_first_obstacle():
    model = changed(known_model("out-of-reach").with_nodes([Node("c")]), "service", depends_on=("a", "b", "c"))
    assert hindrances(model)[0] == ("c", Fraction("0.9998"), Hindrance.MISSING)


def with_rival_bundles(model):
    """Each bundle makes one part flawless and the other poor."""
    figures = (Fraction(1), Fraction("0.9"))
    bundles = (Bundle(f"for {it[0]}", Decimal(1), dict(zip(it, figures, strict=True))) for it in ("ab", "ba"))
    return model.replace(bundles=tuple(bundles))


def test_a_better_figure_in_a_poor_bundle_does_not_count_as_reachable():
    model = with_rival_bundles(known_model("out-of-reach"))
    assert out_of_reach(model).shortfalls[0].best == Fraction("0.9998")
    assert {hindrance for *_, hindrance in hindrances(model)} == {Hindrance.BUNDLED}


def test_targets_that_conflict_only_together():
    model = changed(with_rival_bundles(known_model("three-nines")), "service", target=Fraction("0.5"))
    model = changed(changed(model, "a", target=Fraction(1)), "b", target=Fraction(1))
    result = out_of_reach(model)
    assert (result.status, result.shortfalls, result.conflict) == (Status.INFEASIBLE, (), ("a", "b"))
    assert optimise(model).status is Status.INFEASIBLE


def test_a_node_with_every_level_excluded_is_named():
    model = changed(known_model("three-nines"), "a", excluded=("bronze", "silver", "gold"))
    assert out_of_reach(model).unsupplied == ("a",)
    assert optimise(model).status is Status.INFEASIBLE


def test_a_part_that_is_always_down_hides_no_other_obstacle():
    parts = [{"id": "a"}, {"id": "b"}, {"id": "c", "availability": 0.9}]
    model = model_from({"nodes": [{"id": "s", "depends_on": ["a", "b", "c"], "target": 0.99}, *parts]})
    assert [it.node_id for it in out_of_reach(model).shortfalls[0].obstacles] == ["a", "b", "c"]
