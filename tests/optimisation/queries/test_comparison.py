import json
import random
from decimal import Decimal
from fractions import Fraction

import pytest

from a2thos_gui.model.catalogue import Option
from a2thos_gui.model.graph import Scenario
from a2thos_gui.optimisation.queries.comparison import compare
from a2thos_gui.optimisation.result import Optimisation, Status
from a2thos_gui.runtime.control import Control
from tests.reference import oracle
from tests.support import known_model, model_from


def costs(comparison):
    return {variant.name: variant.cost for variant in comparison.variants}


def test_the_running_example():
    comparison = compare(known_model("running-example"))
    assert costs(comparison) == {"Today's contracts": 5100, "All cheapest": 4800, "All best": 7300, "Optimum": 5800}
    today, _, best, optimum = comparison.variants
    assert [result.guaranteed for result in today.nodes.values()] == [Fraction("0.984"), Fraction("0.972")]
    assert optimum.status is Status.OPTIMAL
    assert all(result.met for result in optimum.nodes.values())
    assert optimum.difference(today) == 700
    assert best.differing(today) == ("Srv1", "Srv2", "Srv3", "Srv4", "Srv5")
    assert today.differing(today) == ()


def test_a_contract_with_no_listed_price_is_named_and_gives_no_difference():
    model = known_model("running-example")
    comparison = compare(model.with_nodes([model.nodes["Srv1"].replace(availability=Fraction("0.97"))]))
    assert (comparison.today.cost, comparison.today.unpriced) == (4100, ("Srv1",))
    assert comparison.optimum.difference(comparison.today) is None
    assert "Srv1" in comparison.optimum.differing(comparison.today)


def test_scenarios_are_judged_by_their_own_offers_targets_and_method():
    model = known_model("three-nines")
    cheap_gold = (*model.nodes["a"].options, Option("offer", Fraction("0.9999"), Decimal(5)))
    scenarios = (
        Scenario("offer", options={"a": cheap_gold}),
        Scenario("too much", targets={"service": Fraction("0.9999")}),
        Scenario("as signed", optimise=False, choices={"a": "gold"}, targets={"b": Fraction("0.9995")}),
    )
    comparison = compare(model.replace(scenarios=scenarios))
    offer, too_much, as_signed = comparison.variants[4:]
    assert comparison.services == ("service", "b")
    assert offer.difference(comparison.optimum) == 30 - 55
    assert (too_much.status, too_much.cost, too_much.nodes) == (Status.INFEASIBLE, None, {})
    assert (as_signed.cost, as_signed.status, as_signed.nodes["b"].met) == (110, None, False)
    assert as_signed.differing(comparison.today) == ("a", "b")


def test_pins_and_exclusions_hold_for_all_cheapest_and_all_best():
    model = known_model("three-nines")
    a, b = model.nodes["a"].replace(excluded=("bronze", "gold")), model.nodes["b"].replace(pinned="silver")
    assert costs(compare(model.with_nodes([a, b]))) == {
        "Today's contracts": 20,
        "All cheapest": 55,
        "All best": 55,
        "Optimum": 55,
    }


def test_all_best_takes_a_bundle_that_is_pinned_or_nowhere_worse():
    model = known_model("bundle")
    assert compare(model).variants[2].cost == 160
    pinned = model.with_nodes([model.nodes["a"].replace(pinned="managed pair")])
    assert compare(pinned).variants[2].choice.bundles == ("managed pair",)
    as_good = model.bundles[0].replace(availability=dict.fromkeys("ab", Fraction("0.9999")))
    assert compare(model.replace(bundles=(as_good,))).variants[2].cost == 50
    assert compare(model.replace(bundles=(as_good.replace(price=Decimal(161)),))).variants[2].cost == 160


def test_an_unproven_optimum_stays_unproven():
    model = known_model("three-nines")
    dear = compare(model).variants[2]
    optimum = compare(model, optimum=Optimisation(Status.FEASIBLE, dear.cost, 20, dear.choice)).optimum
    assert (optimum.cost, optimum.lower_bound, optimum.proven) == (160, 20, False)


def test_cancel_claims_no_more_than_was_found():
    control = Control()
    control.cancel()
    model = known_model("running-example")
    stopped, whole = compare(model, control=control), compare(model)
    for early, late in zip(stopped.variants, whole.variants, strict=True):
        assert not early.proven or early.cost == late.cost
    assert all(it.guaranteed <= whole.today.nodes[name].guaranteed for name, it in stopped.today.nodes.items())


def test_an_earlier_comparison_is_reused_only_where_nothing_changed():
    model = known_model("three-nines").replace(scenarios=(Scenario("s"),))
    earlier = compare(model)
    again = compare(model.replace(scenarios=(Scenario("s", optimise=False),)), earlier=earlier)
    assert again.optimum.nodes is earlier.optimum.nodes
    assert again.variants[4].cost == 20
    lower = model.with_nodes([model.nodes["service"].replace(target=Fraction("0.9985"))])
    assert compare(lower, earlier=earlier).optimum.cost == 35


@pytest.mark.parametrize("seed", range(12))
def test_costs_and_guarantees_agree_with_brute_force(seed):
    rng = random.Random(seed)
    levels = [
        {
            "name": name,
            "availability": figure,
            "prices": [{"from": 1, "price": price}, {"from": 3, "price": price - cut}],
        }
        for name, figure in (("low", 0.99), ("mid", 0.995), ("top", 0.999))
        for price, cut in [(rng.randint(10, 20), rng.randint(0, 9))]
    ]
    nodes = [
        {"id": "top", "depends_on": ["a", "pair"], "target": rng.choice([0.98, 0.99, 0.994, 0.999])},
        {"id": "pair", "gate": "k_of_n", "k": rng.randint(1, 3), "depends_on": ["a", "b", "c"]},
        *({"id": name, "catalogue": "shop"} for name in "abc"),
    ]
    bundle = {"name": "both", "price": rng.randint(10, 40), "availability": {"a": 0.995, "b": 0.998}}
    document = {"nodes": nodes, "catalogues": {"shop": {"levels": levels}}, "bundles": [bundle]}
    exact = oracle.load(json.dumps(document))
    untargeted = exact | {"nodes": [{k: v for k, v in node.items() if k != "target"} for node in exact["nodes"]]}
    comparison = compare(model_from(document))
    assert comparison.optimum.cost == oracle.optimise(exact).get("cost")
    assert comparison.variants[1].cost == oracle.optimise(untargeted)["cost"]
    for variant in comparison.variants:
        if variant.choice is not None:
            figures = {name: {"availability": pick.availability} for name, pick in variant.picks.items()}
            signed = exact | {"nodes": [node | figures.get(node["id"], {}) for node in exact["nodes"]]}
            assert variant.nodes["top"].guaranteed == oracle.analyse(signed)["nodes"]["top"]["guaranteed"]


def test_all_best_goes_by_the_terms_and_by_the_hours_that_count():
    office = {"covered_hours": ["Mon-Fri 08:00-18:00"]}
    options = [
        {"name": "office", "availability": 0.9999, "price": 10, "terms": office},
        {"name": "always", "availability": 0.999, "price": 20},
    ]

    def best(**hours):
        nodes = [{"id": "s", "depends_on": ["line"], "target": 0.9, **hours}, {"id": "line", "options": options}]
        return compare(model_from({"version": 2, "nodes": nodes})).variants[2].choice.levels["line"]

    assert (best(), best(service_hours=["Mon-Fri 09:00-17:00"])) == ("always", "office")


def test_optional_nodes_losses_and_totals():
    model = known_model("web-platform")
    shop = model.nodes["Web shop"].replace(downtime_cost=Decimal(2000))
    regions = (model.nodes[name].replace(optional=True) for name in ("Region West", "Region North"))
    today, cheapest, best, optimum = compare(model.with_nodes([shop, *regions])).variants
    assert [(it.cost, len(it.choice.left_out), it.unpriced) for it in (cheapest, best, optimum)] == [
        (1160, 1, ()),
        (8760, 0, ()),
        (4380, 1, ()),
    ]
    assert cheapest.differing(today) == cheapest.choice.left_out
    for variant in (today, cheapest, best, optimum):
        loss = 2000 * 720 * variant.nodes["Web shop"].expected_unavailability
        assert float(variant.total_cost) == pytest.approx(float(variant.cost) + loss)
    assert optimum.difference(today) == optimum.total_cost - today.total_cost
