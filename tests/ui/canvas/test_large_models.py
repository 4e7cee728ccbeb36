import pytest
from PySide6.QtCore import QRectF, Qt
from PySide6.QtTest import QTest

from a2thos_gui.scene.card_shapes import ZOOM_FOR_FIGURES
from a2thos_gui.ui.printing.painting import qt_rect
from tests.support import seeded_model
from tests.ui.driving import click, control


@pytest.fixture
def estate(empty):
    return empty.open(seeded_model("estate", 120))


def test_it_opens_on_the_services_each_one_click_from_its_dependencies(estate):
    overview, model = estate.canvas.corners.overview, estate.workspace.model
    met = [estate.workspace.results.nodes[name].met for name in overview.services]
    assert (overview.isVisible(), sorted(overview.services)) == (True, sorted(model.services))
    assert (met[0], met[-1], met) == (False, True, sorted(met))
    spot = overview.list.visualRect(overview.list.model().index(1, 0)).center()
    QTest.mouseClick(overview.list.viewport(), Qt.MouseButton.LeftButton, pos=spot)
    estate.settle()
    assert estate.centres.keys() == model.below([overview.services[1]])
    assert not overview.isVisible()
    assert estate.state.camera.zoom >= ZOOM_FOR_FIGURES
    assert estate.canvas.rect().contains(estate.at(overview.services[1]))
    click(control(estate.canvas, "All services"))
    estate.settle()
    assert (overview.isVisible(), estate.steps) == (True, [])


def test_the_keyboard_goes_there_and_back(estate):
    estate.keys("Right", "Return")
    estate.settle()
    assert estate.view.isolated == estate.canvas.corners.overview.services[1]
    estate.keys("Esc")
    estate.settle()
    assert estate.view.overview
    estate.keys("Ctrl+0")
    estate.settle()
    assert (estate.view.overview, estate.centres.keys(), estate.canvas.hasFocus()) == (False, estate.nodes.keys(), True)


def test_choosing_another_service_moves_the_view(estate):
    first, second, third = estate.workspace.model.services[:3]
    for name, choose in ((first, estate.view.set_service), (second, lambda it: estate.view.select([it], reveal=True))):
        choose(name)
        estate.settle()
        assert estate.centres.keys() == estate.workspace.model.below([name])
    estate.view.isolate(None)
    estate.view.set_service(third)
    assert estate.view.isolated is None


@pytest.mark.parametrize("size", [(1280, 720), (800, 600)])
def test_nothing_floats_over_the_drawing_after_fit(platform, size):
    platform.window.resize(*size)
    platform.change("Region North", left_out=True)
    platform.view.set_what_if(True)
    platform.keys("Ctrl+1", "Ctrl+0")
    platform.settle()
    corners, drawing = platform.canvas.corners, qt_rect(platform.state.scene.bounds)
    drawing = platform.state.camera.transform.mapRect(drawing)
    assert not corners.mini_map.isVisible()
    for overlay in (corners.legend, corners.banners.what_if):
        assert overlay.isVisible()
        assert not drawing.intersects(QRectF(overlay.geometry()))


def test_a_banner_does_not_cover_a_drawing_that_was_whole(example):
    example.click("Service1")
    example.view.set_what_if(True)
    example.settle()
    assert example.state.camera.covered[0] > 0
    assert example.state.camera.shows_whole(example.state.scene.bounds)
