from decimal import Decimal
from fractions import Fraction

import pytest

from a2thos_gui.controller.choosing import same_problem
from a2thos_gui.errors import InputError
from a2thos_gui.model.choice import Choice, apply_choice
from a2thos_gui.model.edits import scenarios as choice_edits
from a2thos_gui.model.graph import Scenario
from a2thos_gui.model.rules import check
from a2thos_gui.periods.frames import Frame
from tests.support import known_model

MODEL = known_model("three-nines")
A = MODEL.nodes["a"]


def test_a_pin_and_an_exclusion_of_one_level_take_each_others_place():
    pinned = choice_edits.pin(choice_edits.exclude(MODEL, "a", "gold", True), "a", "gold")
    assert (pinned.nodes["a"].pinned, pinned.nodes["a"].excluded) == ("gold", ())
    excluded = choice_edits.exclude(pinned, "a", "gold", True)
    assert (excluded.nodes["a"].pinned, excluded.nodes["a"].excluded) == (None, ("gold",))
    assert choice_edits.exclude(excluded, "a", "gold", False) == MODEL


def test_adopting_a_shorter_price_list_leaves_the_other_scenarios_sound():
    shorter, other = Scenario("shorter", options={"a": A.options[:2]}), Scenario("other", choices={"a": "gold"})
    adopted = choice_edits.adopt_scenario(MODEL.replace(scenarios=(shorter, other)), shorter)
    check(adopted)
    assert (adopted.nodes["a"].options, adopted.scenarios) == (A.options[:2], (Scenario("other"),))


def test_a_choice_that_a_scenario_could_not_hold_is_refused():
    model = known_model("bundle")
    model = model.replace(bundles=(model.bundles[0].replace(name="gold"),))
    with pytest.raises(InputError, match='both called "gold"'):
        choice_edits.scenario_of_choice(model, "kept", Choice({}, ("gold",)))


def test_answers_outlive_new_contracts_scenarios_and_moves():
    signed = apply_choice(MODEL, Choice({"a": "gold", "b": "silver"}))
    assert same_problem(MODEL, signed.replace(scenarios=(Scenario("s"),), layout={"a": (1.0, 2.0)}))


@pytest.mark.parametrize(
    "changed",
    [
        MODEL.replace(period=Frame.YEAR),
        MODEL.with_nodes([A.replace(per=Frame.YEAR)]),
        MODEL.with_nodes([A.replace(pinned="gold")]),
        MODEL.with_nodes([A.replace(options=(A.options[0].replace(price=Decimal(1)), *A.options[1:]))]),
        MODEL.with_nodes([A.replace(id="c")]),
        MODEL.with_nodes([MODEL.nodes["service"].replace(availability=Fraction("0.9"))]),
        MODEL.with_nodes([MODEL.nodes["service"].replace(depends_on=("a",))]),
        known_model("bundle").replace(name=MODEL.name),
    ],
)
def test_answers_do_not_outlive_a_change_to_the_problem(changed):
    assert not same_problem(MODEL, changed)
    assert not same_problem(changed, MODEL)
