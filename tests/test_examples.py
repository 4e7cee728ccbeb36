"""Each example teaches what its note says."""

from fractions import Fraction

import pytest

from a2thos_gui.analysis.engine import analyse
from a2thos_gui.controller.examples import EXAMPLES
from a2thos_gui.formats import model_file
from a2thos_gui.formats.outage_logs.reader import read_logs
from a2thos_gui.optimisation.queries.comparison import compare
from a2thos_gui.optimisation.queries.spares import weigh_spares
from a2thos_gui.replaying.engine import replay
from a2thos_gui.resources import resource_path
from a2thos_gui.usage.engine import analyse_usage


def example(stem):
    return model_file.load(resource_path("examples", f"{stem}.a2thos"))


def variants(model):
    return {variant.name: variant for variant in compare(model).variants}


def levels(variant):
    return {node_id: pick.name for node_id, pick in variant.picks.items()}


def test_every_shipped_file_is_offered():
    shipped = {path for path in resource_path("examples").iterdir() if path.is_file()}
    assert shipped == {path for it in EXAMPLES for path in (it.path, *it.companions)}


@pytest.mark.parametrize("stem", [it.stem for it in EXAMPLES])
def test_each_says_that_it_is_illustrative(stem):
    assert "illustrative" in example(stem).note


def test_the_shop_keeps_its_promise_for_less_with_a_better_database_and_a_cheaper_cdn():
    found = variants(example("online-shop"))
    today, best, higher = found["Today's contracts"], found["Optimum"], found["Promise 99.9%"]
    five_windows = Fraction(5 * 30, 29 * 24 * 60)
    assert today.nodes["Online shop"].guaranteed == 1 - Fraction("0.0017") - five_windows
    assert [it.nodes["Online shop"].met for it in (today, best, higher)] == [False, True, True]
    assert (levels(best)["Database"], levels(best)["CDN"]) == ("with standby", "standard")
    assert (today.cost, best.cost, higher.cost) == (830, 790, 1360)


@pytest.mark.parametrize(
    ("stem", "service", "part"),
    [("online-shop", "Back office", "Database"), ("small-print", "Front desk", "Patient records")],
)
def test_a_sunday_window_costs_office_hours_nothing(stem, service, part):
    model = example(stem)
    bare = model.with_nodes([model.nodes[part].replace(terms=None, options=(), contract=None)])
    with_window, without = (analyse(it).nodes[service] for it in (model, bare))
    assert with_window.met and with_window.guaranteed == without.guaranteed


def test_the_clinics_small_print_takes_it_under_97_percent_and_a_shorter_window_wins_the_target_back():
    model = example("small-print")
    booking = {name: variant.nodes["Online booking"] for name, variant in variants(model).items()}
    assert {node.availability for node in model.nodes.values() if not node.depends_on} == {Fraction("0.999")}
    assert booking["No small print"].guaranteed == Fraction("0.997")
    assert booking["Today's contracts"].guaranteed < Fraction("0.97")
    assert (booking["Today's contracts"].met, booking["Optimum"].met) == (False, True)


def test_a_fourth_silver_server_lowers_the_bill_and_the_bundle_costs_a_little_more():
    model = example("new-system")
    found = variants(model)
    assert sorted(levels(found["Optimum"]).values()) == ["bronze", *["silver"] * 4]
    assert [found[it].cost for it in ("Today's contracts", "Optimum", "The supplier also offers 99%")] == [
        2600,
        1240,
        1160,
    ]

    def pinned(pins):
        return compare(model.with_nodes([model.nodes[it].replace(pinned=pins[it]) for it in pins]), []).optimum

    three = pinned(
        {
            "Web server": "silver",
            "App server": "silver",
            "Database": "silver",
            "Billing server": "bronze",
            "Report server": "bronze",
        }
    )
    assert (three.cost, pinned({"Database": "gold pair"}).cost) == (1360, 1300)


def test_the_backup_line_is_worth_its_price_and_the_standby_region_is_not():
    model = example("spares")
    found = variants(model)
    assert set(found["Optimum"].picks) == {"Fibre line", "Mobile backup", "Main region"}
    assert {variant.nodes["Order picking"].guaranteed for variant in found.values()} == {Fraction("0.994")}
    for choice in (None, found["Optimum"].choice):
        pays = {it.node_id: it.effect.loss_avoided > it.effect.cost for it in weigh_spares(model, choice).entries}
        assert (pays["Mobile backup"], pays["Standby region"]) == (True, False)


def test_most_visits_to_the_web_shop_never_reach_its_weak_checkout():
    model = example("web-shop")
    assert analyse(model).nodes["Checkout"].guaranteed == Fraction("0.969")
    assert analyse_usage(model).user_classes["Shopper"].guaranteed == Fraction("0.9812")


def test_managed_hosting_wins_once_the_target_is_raised():
    model = example("operating-practices")
    raised = model.with_nodes([model.nodes["system"].replace(target=Fraction("0.999"))])
    chosen = [levels(compare(it).optimum)["system"] for it in (model, raised)]
    assert chosen == ["change control (in-house)", "Managed hosting"]


def test_the_portal_missed_its_target_in_march_alone_and_only_the_database_broke_its_sla():
    model = example("customer-portal")
    result = replay(model, read_logs([resource_path("examples", "customer-portal.csv")], model))
    assert result.promised["Customer portal"].met and not result.unmatched
    assert [period.nodes["Customer portal"].met for period in result.periods] == [True, True, False, True, True, True]
    assert [(it.name, it.dates) for it in result.breaches] == [("Database", result.periods[2].dates)]
    assert ("Line A", "Line B") in [it.down for it in result.timeline("Customer portal", 4)]
