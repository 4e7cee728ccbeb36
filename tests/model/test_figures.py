from fractions import Fraction

import pytest

from a2thos_gui.estimates.figures import own_figures
from a2thos_gui.model.graph import Gate, Node
from a2thos_gui.periods.frames import Frame, worst_downtime
from tests.support import known_model


@pytest.mark.parametrize(
    ("frame", "period", "stretch"),
    [
        ("year", "month", Fraction(8760, 720)),
        ("quarter", "month", 3),
        ("week", "day", 7),
        ("day", "week", 1),
        ("day", "year", 1),
        ("month", "year", 1),
        ("week", "month", Fraction(6 * 168, 720)),
        ("week", "year", Fraction(54 * 168, 8760)),
        ("month", "week", Fraction(2 * 720, 168)),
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
