import random
from fractions import Fraction
from itertools import pairwise

import pytest

from a2thos_gui.analysis.engine import analyse
from a2thos_gui.analysis.result import NodeResult
from a2thos_gui.model.choice import Choice
from a2thos_gui.model.graph import Basis, Node, model_of
from a2thos_gui.periods.frames import Frame
from a2thos_gui.reporting.changes import changes_table
from a2thos_gui.reporting.json_output import never_above
from a2thos_gui.reporting.order_list import order_table
from a2thos_gui.reporting.palette import LIGHT
from a2thos_gui.reporting.pictures.worst_case import worst_case_picture
from a2thos_gui.reporting.services import by_urgency, safe_promise, services_table, verdict_line
from a2thos_gui.reporting.timeline import timeline_of
from a2thos_gui.scene.shapes import Label, RectShape
from a2thos_gui.text.durations import TimeBase
from tests.support import known_model, model_from, seeded_model


def texts(row):
    return [cell.text for cell in row]


def row_of(result):
    return texts(services_table(model_of([Node("s")]), {"s": result}).rows[0])


def test_a_service_row():
    result = NodeResult(Fraction("0.984"), True, target=Fraction("0.99"), expected_unavailability=0.0014)
    expected = ["s", "98.4%", "11 h 32 min", "99.86%", "99%", "−4 h 20 min", "✗ target missed", "98%"]
    assert row_of(result) == expected


@pytest.mark.parametrize(("gap", "margin"), [(0, "0 s"), (Fraction(1, 10**12), "−1 s")])
def test_the_least_shortfall_shows_as_one(gap, margin):
    row = row_of(NodeResult(Fraction("0.999") - gap, True, target=Fraction("0.999")))
    assert row[5] == margin
    assert (row[1], row[7]) == (("99.8999%", "99.5%") if gap else ("99.9%", "99.9%"))


def test_a_target_that_is_met_can_be_promised():
    assert row_of(NodeResult(Fraction("0.998"), True, target=Fraction("0.9978")))[6:] == ["✓ met", "99.78%"]


def test_margins_urgency_and_verdicts_go_by_the_judged_figure():
    on_expected = NodeResult(Fraction("0.9"), True, Fraction("0.999"), 0.0006, basis=Basis.EXPECTED)
    plain = NodeResult(Fraction("0.998"), True, Fraction("0.999"), 0.0006)
    assert row_of(on_expected)[5:] == ["+17 min 16 s", "✓ met (expected)", "99.9% on average"]
    assert by_urgency({"a": on_expected, "b": plain}) == ["b", "a"]
    assert verdict_line(on_expected, Frame.MONTH) == "✓ Met on the expected figure"
    assert verdict_line(plain, Frame.MONTH) == "✗ Target missed by 43 min 12 s"
    both = services_table(model_of([Node("a"), Node("b")]), {"a": on_expected, "b": plain})
    assert both.rows[1][6].text == "✗ target missed (guaranteed)"
    unreached = NodeResult(Fraction(1), True, Fraction("0.999"), basis=Basis.EXPECTED)
    assert row_of(unreached)[5:] == ["–", "? not proven (expected)", "–"]


def test_downtime_is_counted_in_the_period_and_the_hours_that_it_belongs_to():
    nodes = [
        {"id": "yearly", "availability": 0.999, "per": "year"},
        {"id": "office", "availability": 0.999, "service_hours": ["Mon-Fri 08:00-18:00"]},
        {"id": "plain", "availability": 0.999},
        {"id": "gone", "availability": 0.999, "left_out": True},
    ]
    model = model_from({"version": 2, "nodes": nodes})
    rows = [texts(row) for row in services_table(model, analyse(model).nodes).rows]
    # Each is the supplier's whole allowance: that of 365 days, and twice that of 30.
    assert [(row[2], row[-1]) for row in rows[:3]] == [
        ("8 h 46 min", "28-day February"),
        ("43 min 12 s", "30-day month, service hours"),
        ("43 min 12 s", "30-day month"),
    ]
    assert rows[3] == ["gone", "left out", "–", "–", "–", "–", "left out", "–", "–"]


def test_no_usual_figure_is_offered_below_the_lowest():
    assert safe_promise(Fraction("0.8999")) is None


def test_the_order_list_shows_the_quantity_discount():
    table = order_table(known_model("bulk-discount"), Choice({f"s{i}": "gold" for i in range(1, 7)}))
    assert [texts(row)[:7] for row in table.rows] == [["server", "gold", "99.8%", "6", "1,500", "600", "8,400"]]
    assert texts(table.total)[5:7] == ["600", "8,400"]


def test_a_bundle_is_one_line_and_each_of_its_parts_a_change():
    model, choice = known_model("bundle"), Choice({}, ("managed pair",))
    assert texts(order_table(model, choice).rows[0]) == [
        "managed pair",
        "bundle",
        "by part",
        "1",
        "50",
        "–",
        "50",
        "a and b",
    ]
    assert texts(changes_table(model, choice).rows[0]) == [
        "a",
        "bronze, 99.9%",
        "managed pair bundle, 99.97%",
        "–",
        "−10",
    ]


def test_a_timeline_fills_the_worst_downtime_and_keeps_each_part_within_its_figure():
    model = known_model("running-example")
    result = analyse(model).nodes["Service1"]
    timeline = timeline_of(result.worst_case)
    assert timeline.end == Fraction("0.016")
    assert all(before.end == after.start for before, after in pairwise(timeline.outages))
    for row in timeline.rows:
        assert row.spans == tuple(span for span in timeline.outages if row.part in span.down)
        assert 0 < row.share <= 1 - model.nodes[row.part].availability


def test_a_timeline_of_many_parts_stays_a_small_picture():
    model = seeded_model("series", 200)
    timeline = timeline_of(analyse(model, expected=False).nodes[model.services[0]].worst_case)
    picture = worst_case_picture("s", timeline, TimeBase(model.period), LIGHT)
    assert picture.height < 400
    assert f"{len(timeline.rows) - 13} other parts" in [it.text for it in picture.shapes if isinstance(it, Label)]
    assert all(it.rect.right <= picture.width for it in picture.shapes if isinstance(it, RectShape))


def test_a_guarantee_in_json_never_reads_higher_and_short_decimals_stay_short():
    rng = random.Random(1)
    for _ in range(2000):
        share = 1 - Fraction(rng.randint(1, 999), rng.randint(1000, 10 ** rng.randint(4, 25)))
        assert 0 <= share - Fraction(repr(never_above(share))) < 3e-16
        short = Fraction(rng.randint(0, 10**9), 10**9)
        assert Fraction(repr(never_above(short))) == short
