import pytest

from a2thos_gui.errors import InputError
from a2thos_gui.model.choice import Choice
from a2thos_gui.model.edits import scenarios as choice_edits
from a2thos_gui.model.graph import Scenario
from a2thos_gui.model.rules import check
from tests.support import known_model

MODEL = known_model("three-nines")
A = MODEL.nodes["a"]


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
