import math

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QNativeGestureEvent, QPointingDevice
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from a2thos_gui.analysis.result import Verdict
from a2thos_gui.model.graph import Node, model_of
from a2thos_gui.reporting.palette import LIGHT
from a2thos_gui.scene import scene
from tests.support import seeded_model
from tests.ui.canvas.hands import CTRL, LEFT, MIDDLE, PLAIN, SHIFT
from tests.ui.driving import click, control, wait_until


def test_ctrl_wheel_zooms_at_the_pointer(example):
    place, zoom = example.at("Srv1"), example.state.camera.zoom
    example.wheel(place, 2, CTRL)
    assert example.state.camera.zoom == pytest.approx(zoom * 1.44)
    assert (example.at("Srv1") - place).manhattanLength() <= 2


def test_a_pinch_on_a_touchpad_zooms_at_the_pointer(example):
    place, zoom = QPointF(example.at("Srv1")), example.state.camera.zoom
    kind, device = Qt.NativeGestureType.ZoomNativeGesture, QPointingDevice.primaryPointingDevice()
    QApplication.sendEvent(example.canvas, QNativeGestureEvent(kind, device, 2, place, place, place, 0.5, QPointF()))
    assert example.state.camera.zoom == pytest.approx(zoom * 1.5)
    assert (example.at("Srv1") - place.toPoint()).manhattanLength() <= 2


def test_the_wheel_space_and_the_middle_button_pan(example):
    start = example.at("App1")
    example.wheel(start, -1)
    example.wheel(start, 1, SHIFT)
    assert example.at("App1") == start + QPoint(60, -60)
    example.drag("App1", start, button=MIDDLE)
    assert example.at("App1") == start
    QTest.keyPress(example.canvas, Qt.Key.Key_Space)
    example.drag("App1", start + QPoint(30, 9))
    QTest.keyRelease(example.canvas, Qt.Key.Key_Space)
    assert example.at("App1") == start + QPoint(30, 9)
    assert (example.steps, example.view.selection) == ([], ())


def test_dragging_to_the_rim_scrolls(example):
    camera = example.state.camera
    left = camera.visible.left
    example.drag("App1", QPoint(-20, 100), midway=lambda: wait_until(lambda: camera.visible.left < left - 50))
    assert example.centres["App1"][0] < left - 50


def test_the_mini_map_shows_while_something_is_out_of_view(example):
    mini_map, camera = example.canvas.corners.mini_map, example.state.camera
    assert not mini_map.isVisible()
    example.wheel("Service1", 8, CTRL)
    assert mini_map.isVisible()
    QTest.mouseClick(mini_map, LEFT, PLAIN, QPoint(mini_map.width() // 2, mini_map.height() // 2))
    assert math.dist(camera.visible.centre, example.state.scene.bounds.centre) < 1
    example.keys("Ctrl+0")
    assert camera.visible.holds(example.state.scene.bounds)
    assert not mini_map.isVisible()


def test_a_selected_node_lights_what_it_needs_and_what_needs_it(example):
    example.select("App2")
    assert example.state.emphasis.in_focus == {"App2", "Srv3", "OR1", "App3", "Service1", "Service2"}


def test_a_node_found_elsewhere_is_brought_into_view_at_a_readable_size(empty):
    empty.open(seeded_model("estate", 130))
    empty.view.select(["site0"], reveal=True)
    assert empty.state.camera.zoom > 0.6
    assert empty.canvas.rect().contains(empty.at("site0"))


def test_one_nodes_dependencies_alone_leave_the_real_layout_as_it_is(example):
    whole = example.centres
    example.select("App3")
    example.keys("Ctrl+Shift+F")
    example.settle()
    assert example.centres.keys() == {"App3", "App2", "Srv3", "OR3", "Srv4", "Srv5"}
    example.drag("Srv3", example.at("Srv3") + QPoint(-40, 20))
    assert not example.steps
    example.keys("Ctrl+Return")
    example.type("Disk", "Return")
    assert "Disk" in example.centres
    click(control(example.canvas, "Whole drawing"))
    assert example.centres.keys() == example.nodes.keys()
    assert whole.items() <= example.centres.items()


def test_revealing_a_hidden_node_shows_everything_again(example):
    example.view.isolate("OR3")
    example.settle()
    example.view.select(["FW1"], reveal=True)
    assert example.view.isolated is None
    assert example.canvas.rect().contains(example.at("FW1"))


def test_a_panned_picture_is_the_one_that_painting_afresh_gives(example):
    example.wheel("App2", 3, CTRL)
    for by in (QPoint(37, -21), QPoint(-90, 5), QPoint(0, 44)):
        example.drag(QPoint(200, 150), QPoint(200, 150) + by, button=MIDDLE)
    scrolled = example.picture()
    example.state.restyle()
    fresh = example.picture()
    pairs = zip(bytes(scrolled.constBits()), bytes(fresh.constBits()), strict=True)
    assert sum(abs(one - other) > 60 for one, other in pairs) < 200


def test_a_huge_drawing_says_that_long_edges_show_only_for_the_selection(example, monkeypatch):
    monkeypatch.setattr(scene, "_MOST_EDGES_ALL_SHOWN", 5)
    monkeypatch.setattr(scene, "_LONGEST_ALWAYS_SHOWN", 180)
    example.state.edits.move({"Srv2": (0.0, 460.0)})
    example.settle()

    def shown():
        stage = example.state
        drawn_edges = stage.scene.edges_near(stage.scene.bounds, stage.emphasis.edges(example.workspace.model))
        return {drawn.ends for drawn in drawn_edges}

    assert example.canvas.corners.banners.thinned.isVisible()
    assert ("App2", "Srv3") not in shown()
    for end in ("App2", "Srv3"):
        example.select(end)
        assert ("App2", "Srv3") in shown()


def test_a_pinch_on_a_touch_screen_zooms(example):
    screen, middle, zoom = QTest.createTouchDevice(), QPoint(300, 200), example.state.camera.zoom
    touch = QTest.touchEvent(example.canvas, screen, False)
    touch.press(0, middle - QPoint(50, 0)).press(1, middle + QPoint(50, 0)).commit()
    for apart in range(55, 101, 5):
        touch.move(0, middle - QPoint(apart, 0)).move(1, middle + QPoint(apart, 0)).commit()
    touch.release(0, middle - QPoint(100, 0)).release(1, middle + QPoint(100, 0)).commit()
    assert example.state.camera.zoom == pytest.approx(2 * zoom, rel=0.15)
    assert not example.steps


def test_a_node_at_the_far_end_of_the_canvas_is_drawn(empty):
    empty.open(model_of([Node("near", depends_on=("far",)), Node("far")], layout={"near": (0, 0), "far": (9e8, 0)}))
    empty.view.select(["far"], reveal=True)
    empty.wheel("far", 12, CTRL)
    picture = empty.picture()
    assert picture.pixelColor(empty.at("far") + QPoint(300, 0)).name() == LIGHT.verdicts[Verdict.MISSING][1]
