import pytest

from tests.formats.drawio.test_geometry import drawing, line, shape
from tests.formats.importing_support import imported, needs, warned

ICON = "shape=mxgraph.cisco.routers.router"


@pytest.fixture
def read(tmp_path):
    return lambda *cells: imported(tmp_path, "d.drawio", drawing(*cells))


def test_an_arrowhead_on_its_own_leads_a_line_to_its_shape(read):
    boxes = shape("Web", 0, 0), shape("DB", 300, 0)
    stub = line((300, 20), (290, 20), name="stub")
    result = read(*boxes, stub, line("Web", (275, 20), name="long"))
    assert needs(result.model) == {"Web": ["DB"]}
    assert not warned(result, "not attached")
    assert warned(read(*boxes, stub), "not attached")


def test_a_line_to_a_bracket_is_one_to_its_frame(read):
    frame = shape("Data", 300, 0, 200, 200), shape("DB", 320, 40), shape("Cache", 320, 120)
    bracket = shape("b", 285, -5, 20, 210, "shape=curlyBracket", label="")
    model = read(shape("Web", 0, 80), *frame, bracket, line("Web", "b")).model
    assert needs(model) == {"Web": ["Data"], "Data": ["Cache", "DB"]}


def test_an_icon_on_the_edge_of_a_lone_one_is_linked_to_it(read):
    cells = shape("Web", 0, 0), shape("Router", 200, 30, 60, 40, ICON), line("Web", "Router")
    result = read(*cells, shape("Internet", 240, 0, 180, 100, ICON))
    assert needs(result.model) == {"Web": ["Router"], "Router": ["Internet"]}
    assert any("lie on each other" in it for it in result.doubts)
    assert needs(read(*cells, shape("Internet", 265, 0, 180, 100, ICON)).model) == {"Web": ["Router"]}


@pytest.mark.parametrize(("height", "expected"), [(105, {"A": ["B", "bus"], "B": ["bus"]}), (70, {"A": ["B"]})])
def test_a_line_that_runs_along_a_bus_is_on_it(read, height, expected):
    corners = f'<Array as="points"><mxPoint x="40" y="{height}"/><mxPoint x="340" y="{height}"/></Array>'
    along = line("A", "B", "endArrow=none").replace("<mxGeometry>", f"<mxGeometry>{corners}")
    bus = shape("r", 0, 100, 400, 10, "line", label="")
    assert needs(read(shape("A", 0, 0), shape("B", 300, 0), bus, along).model) == expected


def test_a_tag_at_the_top_of_a_frame_is_no_part(read):
    cells = shape("f", 0, 0, 600, 300, label=""), shape("Web", 50, 100), shape("DB", 300, 100), line("Web", "DB")
    assert set(read(*cells, shape("Public", 40, 0, 30, 30, ICON)).model.nodes) == {"Web", "DB"}


def test_an_end_on_a_border_means_the_frame_and_not_a_label_there(read):
    frame = shape("Subnet", 300, 0, 200, 200), shape("DB", 380, 80)
    badge = shape("ACL", 295, 0, 30, 30, f"{ICON};verticalLabelPosition=bottom")
    model = read(shape("Web", 0, 25), *frame, badge, line("Web", (300, 45))).model
    assert needs(model)["Web"] == ["Subnet"]


def test_a_line_that_ends_at_a_brace_is_a_doubt(read):
    cells = shape("Web", 0, 50), shape("DB", 300, 50), shape("Cache", 300, 120), line("Web", (285, 70))
    brace = shape("b", 275, 40, 20, 130, "shape=curlyBracket", label="")
    assert any("brace" in it for it in read(*cells, brace).doubts)
    assert not warned(read(*cells), "brace")
