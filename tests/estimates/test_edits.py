from decimal import Decimal
from fractions import Fraction

import pytest
from msgspec import UNSET

from a2thos_gui.estimates.edits import by_its_estimate, with_estimate, without_estimate
from a2thos_gui.estimates.figures import own_figures
from a2thos_gui.estimates.templates import LAN
from a2thos_gui.model.catalogue import Option
from a2thos_gui.model.choice import Choice, apply_choice, todays_choice
from a2thos_gui.model.edits.nodes import with_frame
from a2thos_gui.model.edits.offers import set_options
from a2thos_gui.model.estimate import History, Practices
from a2thos_gui.model.estimate.parts import Period
from a2thos_gui.model.estimate.practices import Practice
from a2thos_gui.model.figures import offer_frame
from a2thos_gui.model.graph import Node, model_of
from a2thos_gui.model.rules import check
from a2thos_gui.periods.frames import Frame

HOSTED = Option("hosted", Fraction("0.999"), Decimal(900))
PRACTICES = Practices(today=Fraction("0.99"), practices=(Practice("testing", 0.3, price=Decimal(50)),))
HISTORY = History((Period(availability=Fraction("0.995")),))
TESTING = "testing (in-house)"


def signed(name, *contracts):
    model = with_estimate(model_of([Node("app", options=contracts)]), "app", PRACTICES, offer=True)
    return apply_choice(model, Choice({"app": name}))


def test_a_new_estimate_takes_the_place_of_a_figure_that_is_no_contract():
    model = with_estimate(
        model_of([Node("a", availability=Fraction(1), options=(HOSTED,), contract="hosted")]), "a", LAN
    )
    assert model.nodes["a"] == Node("a", estimate=LAN, options=(HOSTED,))


@pytest.mark.parametrize("figure", [UNSET, HOSTED.availability])
def test_a_quarterly_history_leaves_the_price_list_and_todays_contract_alone(figure):
    before = model_of([Node("a", availability=figure, options=(HOSTED,))])
    after = with_estimate(before, "a", HISTORY, frame=Frame.QUARTER)
    assert (todays_choice(after), own_figures(after)) == (todays_choice(before), own_figures(before))
    measured = by_its_estimate(after, "a")
    assert own_figures(measured)["a"].frame is Frame.QUARTER
    yearly = measured.with_nodes([with_frame(measured, measured.nodes["a"], Frame.YEAR)])
    assert own_figures(yearly)["a"].frame is Frame.YEAR
    assert {offer_frame(it, it.nodes["a"]) for it in (after, measured, yearly)} == {Frame.MONTH}


def test_a_price_list_that_comes_after_the_history_does_not_take_its_time_frame():
    model = set_options(with_estimate(model_of([Node("a")]), "a", HISTORY, frame=Frame.QUARTER), ["a"], (HOSTED,))
    assert (own_figures(model)["a"].frame, offer_frame(model, model.nodes["a"])) == (Frame.QUARTER, Frame.MONTH)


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
