from decimal import Decimal
from fractions import Fraction

import pytest
from msgspec import UNSET

from a2thos_gui.estimates.figures import own_figures
from a2thos_gui.model.catalogue import Option
from a2thos_gui.model.choice import Pick, offered_figure
from a2thos_gui.model.estimate import Practices, Repairable
from a2thos_gui.model.estimate.practices import Practice
from a2thos_gui.model.graph import Gate, Node, model_of
from a2thos_gui.periods.frames import Frame
from tests.support import known_model

PRACTICES = Practices(today=Fraction("0.99"), practices=(Practice("backups", 0.5),))


def worst_downtime(availability, frame, period):
    return own_figures(model_of([Node("a", availability=availability, per=frame)], period=period))["a"].downtime


@pytest.mark.parametrize(
    ("frame", "period", "stretch"),
    [
        ("year", "month", Fraction(365, 28)),
        ("quarter", "month", Fraction(90, 28)),
        ("week", "day", 7),
        ("day", "week", 1),
        ("day", "year", 1),
        ("month", "year", 1),
        ("week", "month", Fraction(6 * 168, 720)),
        ("week", "year", Fraction(54 * 7, 366)),
        ("month", "week", Fraction(2 * 31, 7)),
    ],
)
def test_a_figure_for_another_time_frame(frame, period, stretch):
    assert worst_downtime(Fraction("0.999"), Frame(frame), Frame(period)) == Fraction(stretch) / 1000


def test_downtime_never_exceeds_the_period():
    assert worst_downtime(Fraction("0.9"), Frame.YEAR, Frame.DAY) == 1


def test_what_a_node_without_a_stated_figure_promises():
    figures = own_figures(
        known_model("running-example").with_nodes(
            [
                Node("leaf"),
                Node("not known", depends_on=("FW1",), availability=None),
                Node("to buy", catalogue="unix"),
                Node("bought, not known", catalogue="unix", availability=None),
                Node("short of k", Gate.K_OF_N, 2, ("FW1",), availability=Fraction(1)),
            ]
        )
    )
    assert "OR1" not in figures
    assert figures["to buy"].downtime == Fraction("0.01")
    missing = {name for name, figure in figures.items() if figure.missing and figure.downtime == 1}
    assert missing == {"leaf", "not known", "bought, not known", "short of k"}


@pytest.mark.parametrize(
    ("estimate", "figure", "contract", "mean"),
    [
        (Repairable(99, 1), UNSET, None, True),
        (Repairable(99, 1), Fraction("0.9995"), "supplier SLA", False),
        (Repairable(99, 1), Fraction("0.98"), None, False),
        (PRACTICES, UNSET, None, True),
        (PRACTICES, Fraction("0.9995"), "supplier SLA", False),
        (PRACTICES, Fraction("0.9995"), "a bundle", False),
        (PRACTICES, Fraction("0.98"), None, False),
        (PRACTICES, Fraction("0.9995"), "backups (in-house)", True),
        (PRACTICES, Fraction("0.9995"), None, True),
        (None, Fraction("0.9995"), "backups (in-house)", False),
    ],
)
def test_only_estimates_and_the_options_made_from_them_are_long_run_means(estimate, figure, contract, mean):
    options = tuple(Option(name, Fraction("0.9995"), Decimal(5)) for name in ("supplier SLA", "backups (in-house)"))
    node = Node("db", availability=figure, estimate=estimate, options=options, contract=contract)
    assert own_figures(model_of([node]))["db"].long_run == mean


def test_no_offer_makes_an_unfinished_gate_promise_anything():
    node = Node("short of k", Gate.K_OF_N, 2, ("FW1",), catalogue="unix")
    assert offered_figure(known_model("running-example"), node, Pick("gold", Fraction(1))).downtime == 1
