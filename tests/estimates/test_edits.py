from decimal import Decimal
from fractions import Fraction

import pytest
from msgspec import UNSET

from a2thos_gui.estimates.edits import by_its_estimate, with_estimate, without_estimate
from a2thos_gui.estimates.figures import own_figures
from a2thos_gui.estimates.templates import LAN
from a2thos_gui.model.catalogue import Option
from a2thos_gui.model.choice import Choice, apply_choice, todays_choice
from a2thos_gui.model.estimate import Practices
from a2thos_gui.model.estimate.practices import Practice
from a2thos_gui.model.graph import Node, model_of
from a2thos_gui.model.rules import check

HOSTED = Option("hosted", Fraction("0.999"), Decimal(900))
PRACTICES = Practices(today=Fraction("0.99"), practices=(Practice("testing", 0.3, price=Decimal(50)),))
TESTING = "testing (in-house)"


def signed(name, *contracts):
    model = with_estimate(model_of([Node("app", options=contracts)]), "app", PRACTICES, offer=True)
    return apply_choice(model, Choice({"app": name}))


def test_a_new_estimate_takes_the_place_of_the_stated_figure():
    model = with_estimate(
        model_of([Node("a", availability=Fraction(1), options=(HOSTED,), contract="hosted")]), "a", LAN
    )
    assert model.nodes["a"] == Node("a", estimate=LAN, options=(HOSTED,))


def test_without_its_estimate_a_part_is_not_known_rather_than_perfect():
    model = without_estimate(model_of([Node("a", depends_on=("b",), estimate=LAN), Node("b")]), "a")
    assert own_figures(model)["a"].missing


def test_options_follow_the_estimate_and_so_does_one_that_was_chosen():
    before = signed(TESTING, HOSTED)
    after = with_estimate(before, "app", PRACTICES.replace(today=Fraction("0.9")), offer=True)
    node = after.nodes["app"]
    assert [option.name for option in node.options] == ["as today (in-house)", TESTING, "hosted"]
    assert node.availability == node.options[1].availability < before.nodes["app"].availability


def test_a_suppliers_contract_stands_until_it_is_dropped():
    model = with_estimate(signed("hosted", HOSTED), "app", PRACTICES.replace(today=Fraction("0.9")), offer=True)
    assert own_figures(model)["app"].availability == HOSTED.availability
    assert own_figures(by_its_estimate(model, "app"))["app"].availability == Fraction("0.9")


@pytest.mark.parametrize("contracts", [(), (HOSTED,)])
def test_nothing_rests_on_options_that_have_gone(contracts):
    model = signed(TESTING, *contracts)
    model = model.with_nodes([model.nodes["app"].replace(pinned=TESTING)])
    for after in (
        with_estimate(model, "app", PRACTICES),
        with_estimate(model, "app", LAN),
        without_estimate(model, "app"),
    ):
        check(after)
        node = after.nodes["app"]
        assert (node.options, node.pinned, node.contract) == (contracts, None, None)
        assert node.availability in (UNSET, None)


def test_today_is_priced_as_the_option_that_gives_the_estimates_figure():
    model = with_estimate(model_of([Node("app")]), "app", PRACTICES, offer=True)
    assert todays_choice(model).levels == {"app": "as today (in-house)"}
    assert todays_choice(by_its_estimate(signed("hosted", HOSTED), "app")) == todays_choice(model)
