import random
from decimal import Decimal
from fractions import Fraction

import pytest

from a2thos_gui.model.choice import Choice
from a2thos_gui.optimisation.queries.spares import Worth, weigh_spares
from a2thos_gui.runtime.control import Control
from tests.contract_samples import both_readings, random_document
from tests.reference import contracts, oracle
from tests.support import known_model, model_from, seeded_model

WEB = known_model("web-platform")
UPGRADES = {"CDN": "Multi", "Identity provider": "Enterprise", "Gateway W": "Premium", "Database W": "Zonal"}
UPGRADES |= {"Cache W": "Enterprise", "App W1": "Zonal", "App W2": "Zonal", "App W3": "Zonal"}
STANDARD = {name: "Basic" if node.catalogue else "Standard" for name, node in WEB.nodes.items() if node.outsourced}
WEST_UPGRADED = Choice(STANDARD | UPGRADES)


def by_id(spares):
    return {spare.node_id: spare for spare in spares.entries}


def part(name, price, figure=0.99, **more):
    return {"id": name, "options": [{"name": "only", "availability": figure, "price": price}], **more}


def with_cost_of_downtime(amount):
    return WEB.with_nodes([WEB.nodes["Web shop"].replace(downtime_cost=Decimal(amount))])


def test_the_region_that_is_not_upgraded_adds_nothing_to_the_guarantee():
    spares = weigh_spares(WEB, WEST_UPGRADED)
    assert (spares.surplus, spares.saving.cost, len(spares.saving.nodes), spares.complete) == (
        ("Region North",),
        910,
        8,
        True,
    )
    assert [by_id(spares)[name].worth for name in ("Region West", "App W1")] == [Worth.NEEDED] * 2
    more, less = spares.saving.with_them["Web shop"], spares.saving.without_them["Web shop"]
    assert more.guaranteed == less.guaranteed == Fraction("0.99951")
    assert more.expected > less.expected


def test_of_two_spares_that_can_each_go_only_one_is_surplus():
    spares = weigh_spares(WEB)
    assert {by_id(spares)[name].worth for name in ("Region West", "Region North", "App W1")} == {Worth.IDLE}
    assert (spares.surplus, spares.saving.cost) == (("Region North",), 910)


@pytest.mark.parametrize(("an_hour", "worth"), [(2000, Worth.IDLE), (20000, Worth.PAYS)])
def test_a_spare_pays_once_it_avoids_more_loss_than_it_costs(an_hour, worth):
    spares = weigh_spares(with_cost_of_downtime(an_hour), WEST_UPGRADED)
    north = by_id(spares)["Region North"]
    assert (north.worth, "Region North" in spares.surplus) == (worth, worth is Worth.IDLE)
    assert float(north.effect.loss_avoided) == pytest.approx(an_hour * 720 * 0.0002095, rel=0.001)


def test_a_spare_that_is_left_out_is_weighed_as_if_taken_in():
    model = WEB.with_nodes([WEB.nodes["Region North"].replace(optional=True)])
    in_use = model.in_use_without({"Region North"})
    levels = {name: level for name, level in WEST_UPGRADED.levels.items() if name in in_use}
    spares = by_id(weigh_spares(model, Choice(levels, left_out=("Region North",))))
    assert (spares["Region North"].worth, spares["Region North"].effect.cost) == (Worth.LEFT_OUT, 910)
    assert "Region West" not in spares


def test_a_paid_part_that_only_two_idle_spares_share_is_found():
    nodes = [
        {"id": "s", "gate": "or", "depends_on": ["a", "b", "c"], "target": 0.9},
        part("a", 5, 0.999),
        part("disk", 40),
    ]
    nodes += [{"id": name, "depends_on": ["disk"]} for name in "bc"]
    spares = weigh_spares(model_from({"nodes": nodes}))
    assert (sorted(spares.surplus), spares.saving.cost) == (["b", "c"], 40)


def test_a_part_that_no_service_needs_and_a_bundle_that_is_paid_in_full():
    nodes = [{"id": "s", "depends_on": ["a"], "target": 0.9}, part("a", 5), part("old", 30), part("older", 20)]
    bundles = [{"name": "both", "price": 12, "availability": {"a": 0.99, "old": 0.99}}]
    model = model_from({"nodes": nodes, "bundles": bundles})
    alone, bundled = weigh_spares(model), weigh_spares(model, Choice({"older": "only"}, ("both",)))
    assert (alone.surplus, alone.saving.cost, by_id(alone)["old"].worth) == (("old", "older"), 50, Worth.UNNEEDED)
    assert (bundled.surplus, bundled.saving.cost) == (("older",), 20)


def test_a_spare_with_no_figure_is_not_called_idle():
    nodes = [{"id": "s", "gate": "or", "depends_on": ["a", "b"], "target": 0.9}, part("a", 5)]
    nodes += [part("b", 7, depends_on=["c"]), {"id": "c", "availability": None}]
    spares = weigh_spares(model_from({"nodes": nodes}))
    assert (by_id(spares)["b"].worth, spares.surplus) == (Worth.UNKNOWN, ())


def test_cancel_keeps_what_was_weighed_and_says_so():
    reports = []
    control = Control(lambda progress: reports.append(progress) or (len(reports) == 4 and control.cancel()))
    spares = weigh_spares(seeded_model("sourced", 1000), control=control)
    assert (len(reports), bool(spares.entries), spares.complete) == (4, True, False)


def priced_document(seed):
    """Random small print and sharing, with parts bought at a quantity discount and services of every kind."""
    rng, document = random.Random(seed), random_document(seed, design=True)
    prices = [{"from": 1, "price": 100}, {"from": 3, "price": rng.choice([100, 90, 60])}]
    levels = [{"name": str(it), "availability": it, "prices": prices} for it in (0.9, 0.99, 0.995, 0.999, 0.9999)]
    for node in document["nodes"]:
        if "availability" in node:
            node["availability"] = node["availability"] or 0.99
            node |= {"catalogue": "shop"} if rng.random() < 0.8 else {}
        if node["id"].startswith("g") and not node.get("left_out"):
            node["k"] = max(1, node["k"] - (rng.random() < 0.5))
            if "target" in node or rng.random() < 0.2:
                node |= {
                    "target": rng.choice([0.9, 0.99, 0.999]),
                    "basis": rng.choice(["guaranteed"] * 2 + ["expected"]),
                }
                node |= {"downtime_cost": rng.choice([1, 50, 5000])} if rng.random() < 0.3 else {}
    return document | {"catalogues": {"shop": {"levels": levels}}}


class BruteForce:
    """The whole model, worked out afresh with some nodes left out."""

    def __init__(self, exact, left_out):
        used = contracts.in_use(exact, left_out)
        bought = [node for node in exact["nodes"] if "catalogue" in node and node["id"] in used]
        picks = [
            (node, it)
            for node in bought
            for it in oracle.levels(exact, node)
            if it["availability"] == node["availability"]
        ]
        self.cost = oracle.price(exact, picks)
        self.design = design = contracts.Design(exact, {node["id"]: level for node, level in picks}, left_out)
        services = [node for node in exact["nodes"] if "target" in node]
        self.figures = {
            it["id"]: (design.guaranteed(it["id"]), design.expected_unavailability(it["id"])) for it in services
        }
        self.judged = {it["id"]: self.figures[it["id"]][it["basis"] == "expected"] for it in services}
        self.met = {it["id"] for it in services if design.met(it)}
        self.loss = sum(design.loss(it) for it in services if "downtime_cost" in it)


@pytest.mark.parametrize("seed", range(40))
def test_costs_figures_and_the_surplus_agree_with_brute_force(seed):
    model, exact = both_readings(priced_document(seed))
    spares, today = weigh_spares(model), BruteForce(exact, model.left_out)

    def check(effect, fuller, leaner):
        assert (effect.cost, set(effect.nodes)) == (fuller.cost - leaner.cost, fuller.design.used - leaner.design.used)
        assert float(effect.loss_avoided) == pytest.approx(float(leaner.loss - fuller.loss), abs=0.006)
        for name in model.services:
            if name not in effect.with_them:
                assert fuller.figures[name] == leaner.figures[name]
                continue
            for result, truth in ((effect.with_them[name], fuller), (effect.without_them[name], leaner)):
                assert (result.guaranteed, result.expected_unavailability) == pytest.approx(
                    truth.figures[name], rel=1e-9
                )

    for node_id, worth, effect in spares.entries:
        other = BruteForce(exact, model.left_out ^ {node_id})
        check(effect, *((other, today) if worth is Worth.LEFT_OUT else (today, other)))
        assert (worth is Worth.NEEDED) == bool(today.met - other.met)
        if worth in (Worth.IDLE, Worth.UNNEEDED, Worth.MARGIN, Worth.HELPS):
            assert (other.judged == today.judged) == (worth in (Worth.IDLE, Worth.UNNEEDED))
    assert spares.complete
    if spares.surplus:
        lean = BruteForce(exact, model.left_out.union(spares.surplus))
        check(spares.saving, today, lean)
        assert lean.judged == today.judged
        assert lean.cost < today.cost
        assert lean.cost + lean.loss <= today.cost + today.loss + Fraction(1, 50)
    else:
        assert not any(it.worth in (Worth.IDLE, Worth.UNNEEDED) and it.effect.cost > 0 for it in spares.entries)
