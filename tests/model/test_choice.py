from decimal import Decimal
from fractions import Fraction

from a2thos_gui.estimates.figures import own_figures
from a2thos_gui.model.catalogue import Bundle, Catalogue, Level, Option, Tier
from a2thos_gui.model.choice import Choice, allowed_bundles, allowed_levels, apply_choice, cost_of, todays_choice
from a2thos_gui.model.graph import Node, Scenario, model_of
from a2thos_gui.model.rules import check
from a2thos_gui.model.scenarios import apply_scenario
from a2thos_gui.periods.frames import Frame
from tests.support import known_model


def with_catalogues(model, **changes):
    return model.replace(catalogues={name: it.replace(**changes) for name, it in model.catalogues.items()})


def test_a_pool_counts_same_named_levels_together():
    model = known_model("running-example").with_nodes([Node("Srv6", catalogue="unix")])
    all_bronze = Choice({f"Srv{number}": "bronze" for number in range(1, 7)})
    assert cost_of(model, all_bronze) == 3 * 1000 + 3 * 900
    assert cost_of(with_catalogues(model, pool="supplier"), all_bronze) == 3 * 900 + 3 * 800


def test_an_applied_level_keeps_its_catalogues_time_frame():
    model = with_catalogues(known_model("running-example"), per=Frame.QUARTER)
    applied = apply_choice(model, Choice({"Srv1": "gold"}))
    assert own_figures(applied)["Srv1"].downtime == Fraction("0.002") * Fraction(90, 28)
    assert todays_choice(applied).levels == {"Srv1": "gold"}


def test_todays_contracts_are_priced_as_they_were_chosen():
    model = known_model("bundle")
    assert todays_choice(model) == Choice({"a": "bronze", "b": "bronze"})
    for choice in (Choice({}, ("managed pair",)), Choice({"a": "gold", "b": "silver"})):
        assert todays_choice(apply_choice(model, choice)) == choice


def test_pins_and_exclusions_narrow_the_offers():
    model = known_model("bundle")

    def offers(**changes):
        narrowed = model.with_nodes([model.nodes["a"].replace(**changes)])
        return [it.name for it in (*allowed_levels(narrowed, narrowed.nodes["a"]), *allowed_bundles(narrowed))]

    assert offers(pinned="gold") == ["gold"]
    assert offers(pinned="managed pair") == ["managed pair"]
    assert offers(excluded=("bronze", "managed pair")) == ["silver", "gold"]


def test_a_scenario_changes_what_it_names_and_nothing_else():
    model = known_model("running-example")
    scenario = Scenario("new", availability={"FW1": None}, targets={"Service1": None}, choices={"Srv1": "gold"})
    varied = apply_scenario(model, scenario)
    check(varied)
    assert {name for name in model.nodes if varied.nodes[name] != model.nodes[name]} == {"FW1", "Service1", "Srv1"}
    assert (varied.nodes["Srv1"].availability, varied.nodes["Srv1"].pinned) == (Fraction("0.998"), "gold")


def test_the_longest_prices_add_exactly():
    price = Decimal("999999999999999." + "0" * 19 + "1")
    model = model_of(Node(name, options=(Option("only", Fraction(1), price),)) for name in "ab")
    check(model)
    assert Fraction(cost_of(model, Choice({"a": "only", "b": "only"}))) == 2 * Fraction(price)


def test_a_discount_starts_at_its_quantity_and_no_sooner():
    level = Level("gold", Fraction(1), (Tier(5, Decimal(7)), Tier(1, Decimal(10)), Tier(3, Decimal(9))))
    costs = []
    for count in range(1, 7):
        nodes = [Node(str(number), catalogue="list") for number in range(count)]
        model = model_of(nodes, catalogues={"list": Catalogue((level,))})
        costs.append(cost_of(model, Choice(dict.fromkeys(model.nodes, "gold"))))
    assert costs == [10, 20, 3 * 9, 4 * 9, 5 * 7, 6 * 7]


def test_a_pin_to_a_level_rules_out_the_bundle_of_the_same_name():
    model = known_model("bundle")
    model = model.replace(bundles=(model.bundles[0].replace(name="gold"),))
    assert allowed_bundles(model)
    assert not allowed_bundles(model.with_nodes([model.nodes["a"].replace(pinned="gold")]))


def test_of_equal_levels_today_has_the_one_signed_or_else_the_cheapest():
    figure = Fraction("0.99")
    options = (Option("dear", figure, Decimal(9)), Option("cheap", figure, Decimal(1)))
    nodes = (Node(name, availability=figure, options=options, contract=it) for name, it in [("a", "dear"), ("b", None)])
    assert todays_choice(model_of(nodes)).levels == {"a": "dear", "b": "cheap"}


def test_a_bundle_is_not_paid_for_once_all_its_nodes_are_left_out():
    options = (Option("own", Fraction(1, 2), Decimal(1)),)
    spares = [Node(name, options=options, optional=True) for name in "ab"]
    bundle = Bundle("both", Decimal(50), dict.fromkeys("ab", Fraction(9, 10)))
    signed = apply_choice(model_of(spares, bundles=(bundle,)), Choice(bundles=("both",)))
    for choice in (Choice(left_out=("a", "b")), Choice(bundles=("both",), left_out=("a",))):
        assert todays_choice(apply_choice(signed, choice)) == choice
