from decimal import Decimal
from fractions import Fraction
from itertools import product

import pytest
from msgspec import UNSET

from a2thos_gui.model.catalogue import Bundle, Catalogue, Level, Option, Tier
from a2thos_gui.model.edits.doubts import CALL_FOR_TERMS
from a2thos_gui.model.edits.fragments import fragment_of, paste
from a2thos_gui.model.edits.nodes import change_nodes, with_figure, with_period_alone
from a2thos_gui.model.edits.offers import rename_catalogue, set_bundles, set_catalogue, set_options, set_supplier, sign
from a2thos_gui.model.edits.references import delete_nodes, rename_node
from a2thos_gui.model.edits.scenarios import with_scenario
from a2thos_gui.model.edits.terms import change_todays_terms, parts_for_joint_sla, terms_holders
from a2thos_gui.model.edits.terms_consequences import consequences
from a2thos_gui.model.estimate import Repairable
from a2thos_gui.model.figures import offer_frame, own_figure, todays_terms
from a2thos_gui.model.graph import Node, Scenario, model_of
from a2thos_gui.model.terms import NO_TERMS, HourCount, JointSla, Terms
from a2thos_gui.periods.frames import Frame

GOLD = Fraction("0.999")
MONDAY, TUESDAY, WEDNESDAY, SUNDAY = (Terms((), (day,)) for day in ("Mon", "Tue", "Wed", "Sun"))


def buyer(own, of_catalogue, of_level, figure, shared=True):
    if not shared:
        return model_of(
            [Node("a", availability=figure, terms=own, options=(Option("Gold", GOLD, Decimal(1), of_level),))]
        )
    catalogue = Catalogue((Level("Gold", GOLD, (Tier(1, Decimal(1)),), of_level),), terms=of_catalogue)
    return model_of([Node("a", availability=figure, terms=own, catalogue="c")], catalogues={"c": catalogue})


@pytest.mark.parametrize("typed", [SUNDAY, NO_TERMS])
def test_whatever_is_typed_is_what_the_node_then_has(typed):
    cases = product((None, MONDAY), (None, TUESDAY), (None, WEDNESDAY), (UNSET, GOLD, Fraction(1, 2)), (True, False))
    for case in cases:
        model = buyer(*case)
        for holder in (None, *terms_holders(model, model.nodes["a"])):
            after = change_todays_terms(model, ["a"], lambda _: typed, holder)
            assert todays_terms(after, after.nodes["a"]) == typed, (case, holder)


def test_terms_that_are_emptied_leave_no_key_behind():
    after = change_todays_terms(buyer(None, None, MONDAY, GOLD), ["a"], lambda _: NO_TERMS)
    assert after == buyer(None, None, None, GOLD)


def test_a_figure_that_leaves_its_level_says_that_it_lost_the_terms():
    before = buyer(None, None, MONDAY, GOLD)
    after = change_nodes(before, ["a"], lambda node: with_figure(node, Fraction(1, 2)))
    assert consequences(before, after) == ["The terms of a changed with its figure. It now has none."]


def test_a_time_frame_that_carries_the_price_list_along_says_so():
    before = buyer(None, None, None, GOLD, shared=False)
    after = change_nodes(before, ["a"], lambda node: node.replace(per=Frame.YEAR))
    assert consequences(before, after) == ["The levels on offer for a are now stated for a year too."]


def test_a_joint_sla_is_said_to_go_with_a_deleted_part_but_not_with_a_renamed_one():
    nodes = [Node("pair", depends_on=("a", "b")), Node("a"), Node("b")]
    model = model_of(nodes, joint_slas=(JointSla(name="Zones", parts=("a", "b"), availability=GOLD),))
    assert consequences(model, delete_nodes(model, ["b"]))[0].startswith('The joint SLA "Zones" went with b.')
    assert consequences(model, rename_node(model, "b", "c")) == []
    assert parts_for_joint_sla(model, ["pair"]) == parts_for_joint_sla(model, ["a", "pair", "b"]) == ["a", "b"]


def test_own_terms_that_a_new_price_list_overrides_say_so():
    after = buyer(MONDAY, TUESDAY, None, GOLD)
    before = change_nodes(after, ["a"], lambda node: node.replace(catalogue=None))
    assert consequences(before, after) == ["The own terms of a give way to those of the price list."]


def test_typing_terms_answers_the_doubt_that_called_for_them():
    model = model_of([Node("a", availability=GOLD, doubts=(f"It came with small print{CALL_FOR_TERMS}", "Other"))])
    assert change_todays_terms(model, ["a"], lambda _: SUNDAY).nodes["a"].doubts == ("Other",)


def test_a_catalogue_keeps_its_time_frame_for_a_buyer_with_another():
    model = buyer(None, None, None, GOLD).with_nodes([Node("daily", availability=GOLD, per=Frame.DAY)])
    model = set_supplier(model, ["daily"], "c")
    assert {offer_frame(model, node) for node in model.nodes.values()} == {Frame.MONTH}


def test_one_price_list_in_the_place_of_several_leaves_each_its_terms():
    nodes = [Node(name, options=(Option("Gold", GOLD, Decimal(1), it),)) for name, it in (("a", MONDAY), ("b", None))]
    model = set_options(model_of(nodes), ["a", "b"], (Option("Gold", GOLD, Decimal(2)),))
    assert [node.options[0].terms for node in model.nodes.values()] == [MONDAY, None]


def test_a_pasted_allowance_keeps_its_time_frame_even_with_no_figure():
    monthly = model_of([Node("a", availability=None, terms=Terms(maintenance_allowance=HourCount(4)))])
    assert paste(model_of([], period=Frame.YEAR), fragment_of(monthly, ["a"])).model.nodes["a"].per is Frame.MONTH


def test_a_figure_that_passes_to_another_offer_says_that_its_terms_changed():
    told = ["The terms of a are now those of another level or price list."]
    plain = Level("Plain", GOLD, (Tier(1, Decimal(1)),))
    before = buyer(None, None, MONDAY, GOLD)
    before = set_catalogue(before, "other", Catalogue((plain,)))
    assert consequences(before, set_supplier(before, ["a"], "other")) == told
    assert consequences(before, set_catalogue(before, "c", Catalogue((plain,)))) == told
    own = buyer(MONDAY, None, None, GOLD)
    assert consequences(own, set_catalogue(own, "c", Catalogue((plain.replace(terms=SUNDAY),)))) == told
    assert consequences(before, rename_catalogue(before, "c", "d")) == []
    assert consequences(before, change_todays_terms(before, ["a"], lambda _: TUESDAY)) == []
    bundled = sign(
        set_bundles(buyer(None, MONDAY, TUESDAY, GOLD), (Bundle("All", Decimal(1), {"a": GOLD}),)), "a", "All"
    )
    assert consequences(bundled, set_bundles(bundled, ())) == told


def test_a_part_that_turns_into_a_gate_with_its_price_list_says_so():
    before = buyer(None, None, None, UNSET).with_nodes([Node("b")])
    before = change_nodes(before, ["a"], lambda node: node.replace(depends_on=("b",)))
    [sentence] = consequences(before, set_supplier(before, ["a"], None))
    assert "a can now fail only through dependencies" in sentence


def test_a_scenario_whose_figure_leaves_the_terms_behind_says_so():
    faster = Scenario("Faster", availability={"a": Fraction("0.9995")})
    before = buyer(None, None, MONDAY, GOLD)
    assert consequences(before, with_scenario(before, faster)) == [
        'In the scenario "Faster", the terms of a do not carry over to the new figure.'
    ]
    before = buyer(None, MONDAY, None, GOLD)
    assert consequences(before, with_scenario(before, faster)) == []


def test_the_allowance_of_an_estimated_part_keeps_its_time_frame():
    terms = Terms(maintenance_allowance=HourCount(4))
    monthly = model_of([Node("a", estimate=Repairable(1000.0, 1.0), terms=terms)])
    yearly = with_period_alone(monthly, Frame.YEAR)
    figure = own_figure(yearly, yearly.nodes["a"], lambda _: Fraction(1))
    assert figure.downtime == Fraction(12 * 4, 365 * 24)
