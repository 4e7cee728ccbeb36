from dataclasses import replace

import pytest

from a2thos_gui.model.groups import Group
from a2thos_gui.reporting.data import gather_report_data
from a2thos_gui.reporting.document import Bullets, Paragraph, Tiles
from a2thos_gui.reporting.options import ReportOptions
from a2thos_gui.reporting.paper import fit_to_paper
from a2thos_gui.reporting.pictures.pages import MOST_PARTS, split_drawing
from a2thos_gui.reporting.pictures.picture import Picture
from a2thos_gui.reporting.sections import document_of
from a2thos_gui.reporting.table import Table
from a2thos_gui.runtime.control import Control
from a2thos_gui.scene.shapes import Label
from tests.support import known_model, model_from, seeded_model

OPTIONS = ReportOptions("Title", time_limit=20)


def sections_of(model, **options):
    document = document_of(gather_report_data(model, replace(OPTIONS, **options)))
    return {section.title: section.blocks for section in document.sections}


def text_of(blocks):
    def lines(block):
        match block:
            case Paragraph():
                return [block.text]
            case Bullets():
                return block.items
            case Tiles():
                return [" ".join(tile[:3]) for tile in block.tiles]
            case Table():
                return [" | ".join(cell.text for cell in row) for row in block.rows]
        return []

    return "\n".join(line for block in blocks for line in lines(block))


def test_the_first_page_has_the_verdict_its_reason_the_change_and_its_price():
    sections = sections_of(known_model("running-example"), drawing=False)
    summary = text_of(sections["Summary"])
    for words in (
        "Targets met today 0 of 2 on the guarantee",
        "Service2 | 97.2% | 97.712% | 98.3% | ✗ target missed",
        "At worst, Service2 is down for 20 h 10 min in a 30-day month",
        "5,800 EUR a month",
        "Srv3 | bronze, 99% | gold, 99.8%",
    ):
        assert words in summary
    assert any(isinstance(block, Picture) for block in sections["Cost against availability"])


def test_one_service_gets_both_figures_and_the_one_that_it_is_judged_on():
    summary = text_of(sections_of(known_model("version-2/common-cause"), drawing=False, choices=False)["Summary"])
    assert "Expected today 99.799% ✗ misses 99.98%" in summary
    assert "is judged on the expected figure, and is missed by 1 h 19 min in a 30-day month" in summary


def test_single_points_and_groups_leave_out_the_spare_that_is_not_there():
    nodes = [
        {"id": "shop", "depends_on": ["web", "db"], "target": 0.9},
        {"id": "web", "gate": "or", "depends_on": ["web 1", "web 2"]},
        {"id": "db", "gate": "or", "depends_on": ["db 1", "db 2"]},
        *({"id": name, "availability": 0.99} for name in ("web 1", "web 2", "db 1")),
        {"id": "db 2", "availability": 0.99, "left_out": True},
    ]
    groups = Group("east", ("web 1",)), Group("rack", ("db 1",), "east"), Group("west", ("web 2", "db 2"))
    model = model_from({"version": 2, "nodes": nodes}).replace(groups=groups)
    assert text_of(sections_of(model, drawing=False)["Single points of failure"]).splitlines() == [
        "1 part can take shop down alone: db 1.",
        "db 1 | 99% | shop | rack",
        "east | 2 | shop",
        "rack | 1 | shop",
        "west | 1 | no service",
    ]


def test_the_assumptions_list_terms_joint_slas_and_service_hours():
    def assumptions(name):
        return text_of(sections_of(known_model(f"version-2/{name}"), drawing=False, choices=False)["Assumptions"])

    text = assumptions("maintenance")
    for words in ("one clock", "however short", "up to 4 h of maintenance a month", "payroll | Mon-Fri 08:00-18:00"):
        assert words in text
    assert "across zones | at least 1 of vm1 and vm2 up for 99.99% of a month | in force" in assumptions("two-zones")


@pytest.mark.parametrize(("family", "size"), [("estate", 65), ("series", 50), ("tangle", 40)])
def test_a_drawing_in_parts_holds_every_dependency(family, size):
    model = seeded_model(family, size)
    parts = split_drawing(model, model.services, Control())
    assert 1 < len(parts) < MOST_PARTS
    for node_id in model.below(model.services):
        for name in model.nodes[node_id].depends_on:
            assert any(node_id in part.centres and name in part.centres for part in parts)
    for part in parts:
        for node_id in part.centres:
            whole = part.centres.keys() >= set(model.nodes[node_id].depends_on)
            assert whole or node_id in parts[part.continued[node_id] - 1].centres


@pytest.mark.parametrize("size", [25, 120])
def test_every_name_in_the_drawing_prints_at_six_points_or_more(size):
    model = seeded_model("estate", size)
    sizes = [
        shape.size * fit_to_paper(picture.width, picture.height)[1] * 0.75
        for picture in sections_of(model, worst_cases=False)["Dependencies"]
        if isinstance(picture, Picture)
        for shape in picture.shapes
        if isinstance(shape, Label) and shape.text in model.nodes
    ]
    assert len(sizes) > len(model.nodes) / 2
    assert min(sizes) >= 6


def test_without_prices_the_first_page_names_the_parts_that_gain_most():
    summary = text_of(sections_of(known_model("version-2/maintenance"), drawing=False)["Summary"])
    assert "erp | 97.222% | +3 h 36 min" in summary


def test_the_first_page_warns_where_the_advice_lowers_a_guarantee():
    office = {"name": "office", "availability": 0.9995, "price": 1, "terms": {"covered_hours": ["Mon-Fri 08:00-18:00"]}}
    options = [{"name": "always", "availability": 0.999, "price": 2}, office]
    node = {"id": "shop", "availability": 0.999, "options": options, "target": 0.999, "basis": "expected"}
    summary = text_of(sections_of(model_from({"version": 2, "nodes": [node]}), drawing=False)["Summary"])
    assert "covers Mon-Fri 08:00-18:00" in summary
    assert "The change lowers the guarantee of shop from 99.9% to 27.763%" in summary
