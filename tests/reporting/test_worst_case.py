import pytest

from a2thos_gui.analysis.engine import analyse
from a2thos_gui.analysis.result import Cause
from a2thos_gui.reporting import wording
from a2thos_gui.reporting.downtime import worst_base
from a2thos_gui.reporting.palette import LIGHT
from a2thos_gui.reporting.pictures.causes import cause_bar
from a2thos_gui.reporting.pictures.diagrams import DiagramKind, diagram_picture
from a2thos_gui.reporting.pictures.worst_case import worst_case_picture
from a2thos_gui.reporting.small_print import small_print_sentences
from a2thos_gui.reporting.timeline import timeline_of
from a2thos_gui.reporting.weak_points import outages_table
from a2thos_gui.reporting.worst_case import worst_case_sentence
from a2thos_gui.runtime.control import Control
from a2thos_gui.scene.geometry import Rect
from a2thos_gui.scene.shapes import Label, extent
from tests.support import known_model, model_from

REGIONS = {
    "version": 2,
    "nodes": [
        {"id": "shop", "gate": "or", "depends_on": ["east", "west"]},
        {"id": "kiosk", "depends_on": ["west"]},
        {"id": "east", "availability": 0.99},
        {"id": "west", "depends_on": ["vm"], "left_out": True},
        {"id": "vm", "availability": 0.99},
    ],
}


def told(model, node_id):
    result = analyse(model, [node_id]).nodes[node_id]
    small_print = small_print_sentences(model, node_id, result, Control())
    difference, loss = wording.difference_sentence(result, model), wording.loss_sentence(model, node_id, result)
    return " ".join([worst_case_sentence(node_id, result, model.period), *small_print, difference, loss])


def labels(picture):
    return [it.text for it in picture.shapes if isinstance(it, Label)]


@pytest.mark.parametrize(
    ("name", "node_id", "words"),
    [
        ("maintenance", "shop", "20 h when erp is in its maintenance window, and 3 h 36 min when erp fails."),
        ("maintenance", "shop", "(maintenance windows) lowers the guarantee from 99.5% to 96.722%: for 20 h"),
        ("maintenance", "portal", "4 h when cms uses its maintenance allowance"),
        ("uncovered-hours", "shop", "when line is outside its covered hours"),
        ("february", "shop", "8 h 46 min in a 28-day February"),
        ("february", "shop", "The figure of host is for a year"),
        ("billing-month", "shop", "(own billing period) lowers the guarantee from 99.9% to 99.7785%."),
        ("office-hours", "payroll", "43 min 12 s in the service hours of a 30-day month"),
        ("office-hours", "payroll", "Counting only Mon-Fri 08:00-18:00 lowers the guarantee from 99.9% to 99.64%"),
        ("two-zones", "machines", 'The joint SLA "across zones" raises the guarantee from 99.5% to 99.99%.'),
        ("common-cause", "shop", "with the common cause of 20%, against"),
        ("costly-downtime", "shop", "At 2,000 for an hour down, the expected loss is 2,893 a month."),
    ],
)
def test_the_small_print_in_plain_words(name, node_id, words):
    assert words in told(known_model(f"version-2/{name}"), node_id)


def test_a_spare_under_a_joint_sla_is_not_said_to_add_nothing():
    assert "not the guarantee" not in told(known_model("version-2/two-zones"), "machines")


def test_out_of_time_the_small_print_is_left_unsaid():
    model = known_model("version-2/maintenance")
    assert small_print_sentences(model, "shop", analyse(model).nodes["shop"], Control().limited(0)) == []


def test_what_is_left_out_reads_as_left_out():
    model = model_from(REGIONS)
    assert told(model, "vm").startswith("vm is left out")
    assert told(model, "kiosk").startswith("Nothing is guaranteed for kiosk: west is left out")
    for kind in DiagramKind:
        texts = labels(diagram_picture(model, "shop", kind, LIGHT, Control()))
        assert "left out: always down" in texts
        assert "vm" not in texts
        assert "left out: always down" in labels(diagram_picture(model, "vm", kind, LIGHT, Control()))


def test_the_table_and_the_picture_name_each_cause():
    model = known_model("version-2/maintenance")
    result = analyse(model).nodes["shop"]
    rows = [[cell.text for cell in row[1:3]] for row in outages_table({"shop": result}, model.period).rows]
    assert rows == [["20 h", "erp (maintenance window)"], ["3 h 36 min", "erp"]]
    picture = worst_case_picture("shop", timeline_of(result.worst_case), worst_base(result, model.period), LIGHT)
    assert {"failure", "maintenance window"} <= set(labels(picture))


def test_each_cause_has_a_pattern_of_its_own_that_stays_in_its_bar():
    rect = Rect.of_size(10, 10, 50, 14)
    bars = [cause_bar(rect, cause, LIGHT) for cause in Cause]
    assert len({tuple((extent(it), getattr(it, "dashed", None)) for it in bar) for bar in bars}) == len(Cause)
    for left, top, right, bottom in (extent(shape) for bar in bars for shape in bar):
        assert 8 <= left <= right <= 62
        assert 8 <= top <= bottom <= 26
