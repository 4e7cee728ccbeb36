import json
from collections import Counter

import pytest
from PySide6.QtCore import QByteArray, QMimeData, QPoint
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit

from a2thos_gui.controller.clipboard import MIME_TYPE
from a2thos_gui.formats.model_file import dumps
from a2thos_gui.model.edits.references import rename_node
from a2thos_gui.model.graph import Gate, Model, Node
from a2thos_gui.scene.alignment import GRID
from a2thos_gui.ui.window import MainWindow
from tests.ui.canvas.hands import ALT, CTRL, LEFT, PLAIN, SHIFT, Hands
from tests.ui.driving import action

NOWHERE = QPoint(20, 20)


def test_clicks_select_add_and_take_away(example):
    example.select("App1", "App2", "App3")
    example.click("App2", CTRL)
    assert example.view.selection == ("App1", "App3")
    example.click("App3")
    assert example.view.selection == ("App3",)
    example.click(NOWHERE)
    assert example.view.selection == ()


def test_the_rubber_band_selects_and_adds(example):
    corner = QPoint(example.canvas.width() - 20, example.at("Service1").y())
    example.drag(QPoint(20, 15), corner)
    assert set(example.view.selection) == {"Service1", "Service2"}
    example.click("Srv2")
    example.drag(QPoint(20, 15), corner, modifiers=SHIFT)
    assert set(example.view.selection) == {"Service1", "Service2", "Srv2"}


def test_the_selection_moves_as_one_step_and_nothing_else_moves(example):
    before = example.centres
    example.select("Srv4", "Srv5")
    example.drag("Srv4", example.at("Srv4") + QPoint(30, 20), modifiers=ALT)
    moved = {name for name, centre in example.centres.items() if centre != before[name]}
    assert (moved, example.steps) == ({"Srv4", "Srv5"}, ["Move 2 nodes"])
    assert example.centres["Srv5"][0] - before["Srv5"][0] == pytest.approx(30 / example.state.camera.zoom, abs=1)
    assert example.workspace.model.layout == example.centres
    assert not example.workspace.results.stale
    example.keys("Ctrl+Z")
    assert example.centres == before
    assert not example.workspace.document.modified


def test_a_moved_node_snaps_into_line_and_onto_the_grid(example):
    example.drag("Srv2", QPoint(45, example.at("FW1").y() + 4))
    assert example.centres["Srv2"][1] == example.centres["FW1"][1]
    action(example.window, "Snap to a grid").trigger()
    example.drag("Srv2", example.at("Srv2") + QPoint(13, 33))
    assert [value % GRID for value in example.centres["Srv2"]] == [0, 0]


@pytest.mark.parametrize("gesture", ["move", "link", "rewire", "band"])
def test_esc_cancels_a_gesture(example, gesture):
    start = {
        "move": example.at("App1"),
        "link": example.port_of("App1"),
        "rewire": example.on_edge(("App1", "Srv1"), 0.9),
        "band": NOWHERE,
    }[gesture]
    under_way = []
    example.drag(start, "Srv5", midway=lambda: (under_way.append(example.state.gesture), example.keys("Esc")))
    assert under_way[0] is not None
    assert not example.steps
    assert "Srv5" not in example.view.selection


def test_undo_in_the_middle_of_a_drag_ends_the_drag(example):
    example.select("App1")
    example.keys("Ctrl+D")
    example.drag("App4", "Srv5", midway=lambda: example.keys("Ctrl+Z"))
    assert not example.steps


def test_nudges_in_a_row_are_one_step(example):
    x, y = example.centres["FW1"]
    example.select("FW1")
    example.keys("Right", "Right", "Shift+Down")
    assert (example.centres["FW1"], example.steps) == ((x + 8, y + 20), ["Nudge FW1"])


def test_f2_renames_and_references_follow(example):
    before = example.centres["FW1"]
    example.select("FW1")
    example.keys("F2")
    example.type("<b>&Wall", "Return")
    assert example.nodes["Service2"].depends_on == ("<b>&Wall", "App3")
    assert (example.centres["<b>&Wall"], example.view.selection) == (before, ("<b>&Wall",))
    assert example.canvas.hasFocus()


def test_typing_on_a_selected_node_renames_it(example):
    example.select("FW1")
    example.type("W")
    example.type("all 2", "Return")
    assert example.steps == ["Rename FW1 to Wall 2"]


def test_no_two_commands_of_the_window_share_a_key(example):
    actions = example.window.findChildren(QAction)
    keys = Counter(key for action in actions for key in {shortcut.toString() for shortcut in action.shortcuts()})
    ours = {shortcut.toString() for action in example.canvas.actions() for shortcut in action.shortcuts()}
    assert {keys[key] for key in ours} == {1}


def test_a_refused_name_can_be_mended_or_given_up(example):
    example.double_click("FW1")
    example.type("App1", "Return")
    assert "already called" in example.notices[0]
    assert example.canvas.commands.name_editor.hasFocus()
    example.keys("Esc")
    assert not example.steps


def test_a_name_being_typed_is_applied_by_a_click_elsewhere_and_before_saving(example):
    example.double_click("FW1")
    example.type("Wall")
    example.click("Srv1")
    assert example.view.selection == ("Srv1",)
    example.keys("F2")
    example.type("Host")
    example.workspace.finish_typing()
    assert example.steps == ["Rename FW1 to Wall", "Rename Srv1 to Host"]
    assert example.canvas.hasFocus()


def test_a_command_that_changes_nothing_is_no_step(example):
    example.select("OR1")
    example.canvas.commands.set_gate(Gate.OR)
    assert not example.steps


def test_delete_takes_nodes_or_an_edge(example):
    example.click(example.on_edge(("OR3", "Srv5")))
    example.keys("Del")
    example.select("Srv1", "Srv2")
    example.keys("Del")
    assert example.steps == ["Disconnect OR3 from Srv5", "Delete 2 nodes"]
    assert (example.nodes["OR3"].depends_on, example.nodes["App1"].depends_on) == (("Srv4",), ("OR2",))


def test_copy_paste_cut_and_duplicate(example):
    example.select("OR3", "Srv4", "Srv5")
    example.keys("Ctrl+C", "Ctrl+V")
    assert example.nodes["OR4"].depends_on == ("Srv6", "Srv7")
    example.keys("Ctrl+X")
    assert "OR4" not in example.nodes
    example.keys("Ctrl+V", "Ctrl+D")
    assert example.nodes["OR5"].depends_on == ("Srv8", "Srv9")
    assert example.steps == ["Paste 3 nodes", "Cut 3 nodes", "Paste 3 nodes", "Duplicate 3 nodes"]
    assert len(set(example.centres.values())) == len(example.nodes)


def test_paste_into_another_window_carries_the_catalogues(example, qtbot):
    example.keys("Ctrl+A", "Ctrl+C")
    other = MainWindow()
    with qtbot.waitActive(other, timeout=20_000):
        other.show()
        other.activateWindow()
    Hands(other).keys("Ctrl+V")
    assert other.workspace.model.nodes == example.nodes
    assert other.workspace.model.catalogues == example.workspace.model.catalogues


@pytest.mark.parametrize("data", [None, b"\xff", b'["{}", ["a"]]', json.dumps([dumps(Model()), ["a"]]).encode()])
def test_a_clipboard_without_sound_nodes_gets_a_message(example, data):
    held = QMimeData()
    held.setText("words")
    if data is not None:
        held.setData(MIME_TYPE, QByteArray(data))
    QApplication.clipboard().setMimeData(held)
    example.keys("Ctrl+V")
    assert example.notices[0].startswith("Nothing was pasted")
    assert not example.steps


def test_the_canvas_takes_no_key_from_a_text_field(example):
    example.select("Srv1", "Srv2")
    field = example.window.outline.findChild(QLineEdit)
    field.setFocus()
    example.type("spt12", "Backspace", "Ctrl+A", "Ctrl+X", "Ctrl+V", "Left", "Del")
    assert (field.text(), example.steps) == ("spt", [])


def test_context_menus(example):
    menu, offered = example.menu("OR1")
    assert example.view.selection == ("OR1",)
    assert "Put under “Needs all”" not in offered
    QTest.mouseClick(menu, LEFT, PLAIN, menu.actionGeometry(offered["Duplicate"]).center())
    menu, offered = example.menu(example.on_edge(("OR3", "Srv5")))
    QTest.mouseClick(menu, LEFT, PLAIN, menu.actionGeometry(offered["Delete"]).center())
    assert example.steps == ["Duplicate OR1", "Disconnect OR3 from Srv5"]
    menu, offered = example.menu(NOWHERE)
    menu.close()
    assert {"Add a node…", "Paste", "Arrange"} <= offered.keys()


def test_the_gate_of_many_nodes_changes_at_once(example):
    example.select("OR2", "OR3")
    menu, _ = example.menu("OR2")
    QTest.keyClick(menu, "g")
    QTest.keyClick(QApplication.activePopupWidget(), "2")
    assert [(example.nodes[name].gate, example.nodes[name].k) for name in ("OR2", "OR3")] == [(Gate.K_OF_N, 2)] * 2
    assert len(example.steps) == 1


def test_align_distribute_and_arrange(example):
    arranged = example.centres
    example.select("Service1", "App1", "Srv2")
    action(example.window, "Left").trigger()
    assert len({example.centres[name][0] for name in example.view.selection}) == 1
    example.select("Service1", "OR1", "Srv2")
    action(example.window, "Down").trigger()
    assert example.centres["OR1"][1] == (example.centres["Service1"][1] + example.centres["Srv2"][1]) / 2
    example.keys("Ctrl+L")
    example.settle()
    assert (example.centres, example.steps) == (arranged, ["Align 3 nodes", "Distribute 3 nodes", "Arrange"])


def test_automatic_places_change_nothing_and_stay_through_other_edits(example):
    before, workspace = example.centres, example.workspace
    assert before.keys() == example.nodes.keys()
    assert not workspace.document.modified
    assert not workspace.model.layout
    workspace.try_edit("Add", lambda model: model.with_nodes([Node("Portal", depends_on=("App3",))]))
    workspace.try_edit("Rename", lambda model: rename_node(model, "FW1", "Wall"))
    example.settle()
    assert example.centres["Wall"] == before.pop("FW1")
    assert before.items() <= example.centres.items()
    assert example.centres["Portal"][1] < before["App3"][1]
