from fractions import Fraction

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from a2thos_gui.model.groups import Group
from tests.scene.layout.test_groups_kept_together import assert_clear
from tests.ui.canvas.hands import ALT, SHIFT

WEST = {"Region West", "Gateway W", "Database W", "Cache W", "App tier W", "App W1", "App W2", "App W3"}


@pytest.fixture
def west(platform):
    platform.select(*WEST)
    platform.keys("Ctrl+G")
    platform.type("West", "Return")
    platform.keys("Esc", "Ctrl+0")
    return platform


def test_a_group_is_made_and_named_in_one_step_with_room_and_changes_no_figure(platform):
    results = platform.workspace.results.analysis
    platform.select(*WEST)
    platform.keys("Ctrl+G")
    platform.type("West", "Return")
    assert (platform.members("West"), platform.steps, platform.view.group) == (WEST, ["Group 8 nodes"], "West")
    assert_clear(platform.workspace.model, platform.centres)
    assert platform.workspace.results.analysis is results
    assert not platform.workspace.results.stale
    platform.keys("Ctrl+Z")
    assert (platform.workspace.model.groups, platform.view.group) == ((), None)


def test_dragging_the_header_moves_the_whole_group(west):
    before, start = west.centres, west.header_of("West")
    west.drag(start, start + QPoint(-10, 30))
    assert {name for name, centre in west.centres.items() if centre != before[name]} == WEST == west.members("West")


@pytest.mark.parametrize("moved", [["Cache W"], sorted(WEST)])
def test_a_frame_that_is_moved_or_stretched_onto_another_pushes_it_aside(west, moved):
    west.select("Region North")
    west.keys("Ctrl+G")
    west.type("North", "Return")
    before, steps = west.centres, len(west.steps)
    across, down = (to - start for to, start in zip(before["Region North"], before["Cache W"], strict=True))
    west.state.edits.move({name: (before[name][0] + across, before[name][1] + down) for name in moved})
    assert_clear(west.workspace.model, west.centres)
    assert len(west.steps) == steps + 1


def test_nodes_are_dragged_in_and_out(west):
    free = west.at("Region West") + QPoint(-130, 0)
    west.drag("CDN", free)
    assert (west.members("West"), west.steps[-1]) == (WEST | {"CDN"}, "Move CDN into West")
    west.drag("CDN", west.at("CDN") + QPoint(0, -25))
    assert "CDN" in west.members("West"), "a node that still touches its frame makes it grow"
    west.drag("CDN", west.at("Web shop") + QPoint(150, 0))
    assert west.members("West") == WEST
    west.drag("CDN", free, modifiers=ALT)
    assert west.members("West") == WEST


def test_a_member_of_the_selected_group_can_be_dragged_alone(west):
    west.click(west.header_of("West"))
    before = west.centres
    west.drag("Cache W", west.at("Cache W") + QPoint(0, 30))
    assert [name for name, centre in west.centres.items() if centre != before[name]] == ["Cache W"]


def test_groups_nest_by_selection_and_by_dragging(west):
    west.select("DNS", "CDN")
    west.keys("Ctrl+G", "Return", "Esc", "Ctrl+0")
    west.drag(west.header_of("Group 1"), west.at("Region West") + QPoint(-150, 0))
    assert west.state.scene.tree.groups["Group 1"] == Group("Group 1", ("DNS", "CDN"), "West")
    assert_clear(west.workspace.model, west.centres)
    west.keys("Esc", "Ctrl+0")
    west.click(west.header_of("West"))
    west.click("Regions", SHIFT)
    west.keys("Ctrl+G")
    west.type("Cloud", "Return")
    assert list(west.state.scene.tree.outwards("Group 1")) == ["Group 1", "West", "Cloud"]
    west.keys("Ctrl+Shift+G")
    assert list(west.state.scene.frames) == ["West", "Group 1"]


def test_the_keyboard_moves_a_node_to_a_group(west):
    west.select("DNS")
    west.keys("Ctrl+Shift+M")
    west.type("west", "Return")
    assert "DNS" in west.members("West")
    assert_clear(west.workspace.model, west.centres)


def test_collapsed_it_keeps_its_edges_and_shows_its_worst_verdict(west):
    toggle = west.state.scene.frames["West"].toggle.centre
    west.click(west.state.camera.to_view(toggle).toPoint())
    assert west.state.scene.hidden.keys() == WEST
    assert [edge for edge in west.state.scene.edges if WEST.intersection(edge)] == [("Regions", "Region West")]
    assert {"West", "8 nodes", "99.05% guaranteed"} <= west.texts()
    assert "Cache W" not in west.texts()
    west.change("Gateway W", target=Fraction("0.9"))
    west.change("Cache W", target=Fraction("0.9999"))
    west.settle()
    assert "✗ target missed" in west.texts()
    west.double_click(west.header_of("West"))
    assert (west.state.scene.hidden, west.steps[-1]) == ({}, "Expand West")


@pytest.mark.parametrize("keys", [["Ctrl+D"], ["Ctrl+C", "Ctrl+V"]])
def test_a_group_is_copied_with_its_frame(west, keys):
    west.click(west.header_of("West"))
    west.move(QPoint(700, 30))
    west.keys(*keys)
    assert (len(west.members("West 2")), west.state.sole_group) == (8, "West 2")
    assert_clear(west.workspace.model, west.centres)
    west.keys("Del")
    assert [group.name for group in west.workspace.model.groups] == ["West"]


def test_a_twin_of_a_region_has_its_own_parts_and_frame(west):
    menu, offered = west.menu(west.header_of("West"))
    offered["Add a redundant twin"].trigger()
    menu.close()
    assert west.nodes["Regions"].depends_on == ("Region West", "Region North", "Region West 2")
    assert len(west.members("West 2")) == 8
    assert "has its own" in west.notices[-1]
    assert_clear(west.workspace.model, west.centres)


def test_a_node_made_inside_a_frame_joins_it(west):
    west.double_click(west.at("Region West") + QPoint(-130, 0))
    west.type("Queue", "Return")
    assert "Queue" in west.members("West")


def test_what_if_fails_a_whole_group(west):
    west.view.set_what_if(True)
    west.settle()
    west.click(west.header_of("West"))
    west.settle()
    assert west.view.switched_off == WEST
    assert west.canvas.corners.banners.what_if.label.text() == "With West off, all services stay up."
    west.click(west.header_of("West"))
    assert not west.view.switched_off


def test_the_outline_lists_and_selects_groups(west):
    outline = west.window.outline
    west.window.dock_area.reveal(outline)
    west.settle()
    assert (outline.shown[:2], set(outline.shown[2:10])) == (["Web shop", "West"], WEST)
    spot = outline.list.visualRect(outline.list.model().index(1, 0)).center()
    QTest.mouseClick(outline.list.viewport(), Qt.MouseButton.LeftButton, pos=spot)
    assert (west.view.group, set(west.view.selection)) == ("West", WEST)


def test_one_nodes_dependencies_keep_their_frame_even_if_it_is_collapsed(west):
    west.state.group_edits.collapse(["West"], collapsed=True)
    west.view.isolate("App tier W")
    west.settle()
    assert (len(west.members("West")), west.state.scene.hidden) == (4, {})
