import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from a2thos_gui.model.edits.structure import NodeTemplate
from a2thos_gui.model.graph import Gate
from a2thos_gui.scene.geometry import COLUMN_PITCH, Occupancy
from tests.support import model_from
from tests.ui.canvas.hands import LEFT, PLAIN
from tests.ui.driving import action, click

NOWHERE = QPoint(40, 250)


def stands_clear(hands):
    centres = hands.centres
    return all(
        Occupancy(at for other, at in centres.items() if other != name).is_free(centres[name]) for name in centres
    )


@pytest.mark.parametrize("kind", NodeTemplate)
def test_a_node_from_the_palette_lands_where_it_is_dropped(empty, kind):
    empty.drop(kind, QPoint(300, 200))
    assert dict(empty.nodes) == {kind.first_name: kind.node(kind.first_name)}
    assert (empty.at(kind.first_name) - QPoint(300, 200)).manhattanLength() <= 1
    assert (empty.view.selection, empty.steps) == ((kind.first_name,), [f"Add {kind.first_name}"])


def test_a_palette_drag_that_is_cancelled_or_ends_outside_adds_nothing(empty):
    empty.drop(NodeTemplate.PART, QPoint(300, 200), midway=lambda: empty.keys("Esc"))
    empty.drop(NodeTemplate.PART, QPoint(-30, 300))
    assert not empty.nodes


def test_clicks_on_the_palette_add_nodes_side_by_side(empty):
    for _ in range(3):
        click(empty.tile(NodeTemplate.PART))
    assert list(empty.nodes) == ["Part1", "Part2", "Part3"]
    assert stands_clear(empty)


def test_a_double_click_offers_the_kinds(example):
    example.double_click(NOWHERE)
    choices = example.canvas.commands.kinds.choices
    QTest.mouseClick(choices.viewport(), LEFT, PLAIN, choices.visualItemRect(choices.item(3)).center())
    assert example.nodes["AnyOne1"].gate is Gate.OR
    assert example.canvas.hasFocus()


def test_quick_add_stays_open_on_a_name_that_is_taken(example):
    example.keys("Tab")
    example.type("FW1", "Return")
    assert example.notices == ['another node is already called "FW1"']
    example.type("b", "Return")
    assert example.steps == ["Add FW1b"]


def test_dragging_from_a_port_connects_and_lights_the_valid_targets(example):
    highlighted = []
    example.connect("App2", "Srv1", midway=lambda: highlighted.extend(example.state.emphasis.highlighted))
    assert example.nodes["App2"].depends_on == ("Srv3", "Srv1")
    assert set(highlighted) == example.nodes.keys() - {"App2", "Srv3", "OR1", "App3", "Service1", "Service2"}
    assert example.steps == ["Connect App2 to Srv1"]


def test_the_upper_port_connects_the_other_way(example):
    example.drag(example.port_of("Service1", lower=False), "Service2")
    assert "Service1" in example.nodes["Service2"].depends_on


def test_a_cycle_is_refused_and_shown(example):
    example.connect("Srv3", "OR1")
    example.settle()
    banner = example.canvas.corners.banners.cycle
    assert not example.steps
    assert banner.isVisible()
    assert "Srv3 → OR1 → App2 → Srv3" in banner.label.text()
    assert example.state.emphasis.in_focus == {"Srv3", "OR1", "App2"}
    example.keys("Esc")
    example.settle()
    assert not banner.isVisible()


def test_an_edge_dropped_on_empty_canvas_creates_and_connects(example):
    example.connect("FW1", NOWHERE)
    example.type("Power", "Return")
    assert example.nodes["FW1"].depends_on == ("Power",)
    assert example.steps == ["Add Power"]


def test_esc_in_the_offer_leaves_everything_as_it_was(example):
    example.connect("FW1", NOWHERE)
    example.keys("Esc")
    assert not example.steps
    assert example.canvas.hasFocus()


def test_a_palette_node_dropped_on_an_edge_is_inserted_with_room_made(example):
    example.drop(NodeTemplate.PART, example.on_edge(("OR3", "Srv5")))
    assert (example.nodes["OR3"].depends_on, example.nodes["Part1"].depends_on) == (("Srv4", "Part1"), ("Srv5",))
    assert example.centres["OR3"][1] < example.centres["Part1"][1] < example.centres["Srv5"][1]
    assert stands_clear(example)
    assert example.steps == ["Insert Part1"]


def test_only_a_loose_node_is_inserted_by_moving_it_onto_an_edge(example):
    example.drag("Srv1", example.on_edge(("OR3", "Srv5")))
    example.keys("Ctrl+Z")
    assert example.undo_stack.redoText() == "Move Srv1"
    example.drop(NodeTemplate.AND, NOWHERE)
    example.drag("All1", example.on_edge(("OR3", "Srv5")))
    assert example.nodes["All1"].depends_on == ("Srv5",)


def test_either_end_of_an_edge_can_be_dragged_to_another_node(example):
    example.drag(example.on_edge(("App1", "Srv1"), 0.9), "Srv4")
    assert example.nodes["App1"].depends_on == ("Srv4", "OR2")
    example.click(example.on_edge(("OR3", "Srv5")))
    example.drag(example.port_of("OR3"), "OR2")
    assert (example.nodes["OR3"].depends_on, example.nodes["OR2"].depends_on) == (("Srv4",), ("Srv2", "Srv3", "Srv5"))
    assert len(example.steps) == 2


def test_a_rewiring_into_a_cycle_keeps_the_old_edge(example):
    example.drag(example.on_edge(("App1", "Srv1"), 0.9), "Service1")
    assert example.state.cycle.cycle == ("App1", "Service1", "OR1")
    assert not example.steps


@pytest.mark.parametrize(
    ("key", "gate", "step"),
    [("Ctrl+Shift+A", "All1", "Put under “Needs all”"), ("Ctrl+Shift+O", "AnyOne1", "Put under “Needs any one”")],
)
def test_series_and_parallel(example, key, gate, step):
    example.select("Srv1", "OR2")
    example.keys(key)
    assert (example.nodes["App1"].depends_on, example.nodes[gate].depends_on) == ((gate,), ("Srv1", "OR2"))
    assert (example.steps, example.notices) == ([step], [f"{gate} takes their place for App1."])
    assert example.centres["App1"][1] < example.centres[gate][1] < example.centres["Srv1"][1]
    assert stands_clear(example)


@pytest.mark.parametrize("gate", ["Needs all", "Needs any one", "Needs k of n"])
def test_a_gate_from_the_toolbar_goes_over_several_selected_nodes(example, gate):
    example.select("Srv1", "OR2")
    action(example.window, f"Add “{gate}”").trigger()
    (added,) = example.nodes["App1"].depends_on
    assert (example.nodes[added].depends_on, example.steps) == (("Srv1", "OR2"), [f"Put under “{gate}”"])


def test_a_twin_stands_next_to_its_original_on_the_side_that_is_free(example):
    nodes = [{"id": "top", "depends_on": ["a", "b", "c"]}, *({"id": name, "availability": 0.9} for name in "abc")]
    layout = {"top": (0, 0), "a": (-COLUMN_PITCH, 300), "b": (0, 300), "c": (COLUMN_PITCH, 300)}
    example.open(model_from({"nodes": nodes}).replace(layout=layout))
    example.select("a")
    example.keys("Ctrl+T")
    (twin,) = example.view.selection
    assert example.centres[twin][0] == example.centres["a"][0] - COLUMN_PITCH


def test_a_redundant_twin(example):
    example.select("FW1")
    example.keys("Ctrl+T")
    assert example.nodes["FW2"] == example.nodes["FW1"].replace(id="FW2")
    assert example.nodes["AnyOne1"].depends_on == ("FW1", "FW2")
    assert example.workspace.model.dependants["AnyOne1"] == ["Service1", "Service2"]
    assert example.steps == ["Add a redundant twin"]
    assert stands_clear(example)


def test_a_graph_is_drawn_with_the_keyboard_alone(empty):
    empty.keys("Tab")
    empty.type("Shop", "Return", "Ctrl+Return")
    empty.type("Either", "Down", "Down", "Down", "Return", "Ctrl+Return")
    empty.type("Web", "Return", "Ctrl+T", "Ctrl+Return")
    empty.type("Database", "Return", "Ctrl+Up", "Ctrl+Left", "Ctrl+J")
    empty.type("data", "Return")
    assert {node.id: node.depends_on for node in empty.nodes.values()} == {
        "Shop": ("Either",),
        "Either": ("Web", "Web 2"),
        "Web": ("Database",),
        "Web 2": ("Database",),
        "Database": (),
    }
    assert empty.nodes["Either"].gate is Gate.OR
    empty.keys("Ctrl+Shift+J", "Return", "Tab", "Return")
    assert (empty.nodes["Web"].depends_on, empty.nodes["Part1"].depends_on) == (("Part1",), ("Database",))
    empty.keys("Ctrl+Shift+J", "Return", "Del")
    assert empty.nodes["Part1"].depends_on == ()
