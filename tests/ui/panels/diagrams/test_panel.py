import pytest
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog

from a2thos_gui.model.edits.references import rename_node
from a2thos_gui.model.graph import Model
from a2thos_gui.reporting.palette import DARK
from a2thos_gui.ui.appearance import Theme, set_theme
from a2thos_gui.ui.panels.diagrams.panel import DiagramsPanel
from a2thos_gui.ui.printing.painting import qt_rect
from tests.support import known_model, seeded_model
from tests.ui.driving import action, answering, click, control, load, settle


@pytest.fixture
def panel(window):
    load(window, known_model("running-example"))
    panel = window.show_tab("Diagrams")
    settle(window)
    return panel


def drawn(panel):
    return {spot.node_id for spot in panel.view.picture.hotspots}


def save_as(monkeypatch, path):
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))


def test_it_follows_the_service_the_kind_the_model_and_the_theme(window, panel):
    assert panel.view.picture.title == "Fault tree of Service1"
    window.workspace.view.select(["Service2"])
    QTest.keyClick(control(panel, "Block diagram"), Qt.Key.Key_Space)
    settle(window)
    assert panel.view.picture.title == "Reliability block diagram of Service2"
    window.workspace.try_edit("Rename", lambda model: rename_node(model, "Srv4", "Spare"))
    set_theme(Theme.DARK)
    settle(window)
    assert "Spare" in drawn(panel)
    assert panel.view.picture.background == DARK.surface
    load(window, Model())
    window.show_tab("Diagrams")
    assert panel.view.picture is None
    assert "Draw a service" in panel.view.message


def test_it_does_nothing_while_hidden_or_when_a_node_only_moves(window, panel):
    before = panel.view.picture
    window.workspace.try_edit("Move", lambda model: model.replace(layout={**model.layout, "FW1": (9, 9)}))
    settle(window)
    window.show_tab("Services")
    window.workspace.view.set_service("Service2")
    settle(window)
    assert panel.view.picture is before
    window.show_tab("Diagrams")
    settle(window)
    assert "Srv4" in drawn(panel)


def test_a_click_selects_the_node(window, panel):
    click(control(panel, "Fit the diagram"))
    x, y = next(spot.rect.centre for spot in panel.view.picture.hotspots if spot.node_id == "Srv3")
    place = panel.view.camera.transform.map(QPointF(x, y)).toPoint()
    QTest.mouseClick(panel.view, Qt.MouseButton.LeftButton, pos=place)
    assert window.workspace.view.selection == ("Srv3",)


def test_zooming_by_key_and_at_the_pointer(panel):
    view = panel.view
    for _ in range(4):
        QTest.keyClick(view, "+")
    pointer, zoom = QPoint(300, 80), view.camera.zoom
    held = QPointF(*view.camera.to_scene(QPointF(pointer)))
    keys, phase = Qt.KeyboardModifier.ControlModifier, Qt.ScrollPhase.NoScrollPhase
    turn = QWheelEvent(
        QPointF(pointer), QPointF(), QPoint(), QPoint(0, 120), Qt.MouseButton.NoButton, keys, phase, False
    )
    QApplication.sendEvent(view, turn)
    assert view.camera.zoom == pytest.approx(1.2 * zoom)
    assert (QPointF(*view.camera.to_scene(QPointF(pointer))) - held).manhattanLength() < 2
    QTest.keyClick(view, "0")
    assert round(view.camera.zoom * view.bounds.height, 6) <= view.height()


def test_a_large_diagram_is_painted_at_every_zoom(window, panel):
    load(window, seeded_model("series", 200))
    window.show_tab("Diagrams")
    settle(window)
    for zoom in (1, 0.4, panel.view.camera.zoom):
        panel.view.zoom_by(zoom / panel.view.camera.zoom)
        panel.view.pan(
            QPointF(60, 40) - panel.view.camera.transform.map(QPointF(*panel.view.picture.hotspots[0].rect[:2]))
        )
        image = panel.view.grab().toImage()
        assert len({image.pixel(x, y) for x in range(0, image.width(), 3) for y in range(0, image.height(), 3)}) > 5


def test_the_larger_view_shows_the_same(window, panel):
    QTest.keyClick(control(panel, "Block diagram"), Qt.Key.Key_Space)
    click(control(panel, "Larger view"))
    settle(window)
    (large,) = panel.findChildren(DiagramsPanel)
    assert large.view.picture == panel.view.picture
    assert large.view.height() > 2 * panel.view.height()
    QTest.keyClick(control(large, "Fault tree"), Qt.Key.Key_Space)
    assert (panel.diagram, large.diagram) == ("Block diagram", "Fault tree")


def test_it_opens_fitted_and_is_dimmed_until_it_has_caught_up(window, panel):
    view = panel.view
    assert QRectF(view.rect()).adjusted(-1, -1, 1, 1).contains(view.camera.transform.mapRect(qt_rect(view.bounds)))
    window.workspace.try_edit("Rename", lambda model: rename_node(model, "Srv1", "Spare"))
    panel.refresh()
    assert view.outdated
    settle(window)
    assert not view.outdated


@pytest.mark.parametrize(("extension", "start"), [("svg", b"<?xml"), ("png", b"\x89PNG"), ("pdf", b"%PDF-")])
def test_export(window, panel, monkeypatch, tmp_path, extension, start):
    set_theme(Theme.DARK)
    save_as(monkeypatch, path := tmp_path / f"tree.{extension}")
    action(window, "Fault tree or block diagram").trigger()
    settle(window)
    assert path.read_bytes().startswith(start)
    if extension == "png":
        image = QImage(path)
        assert (image.width(), image.pixelColor(0, 0).name()) == (2 * panel.view.picture.width, "#ffffff")


def test_a_failed_export_says_why(window, panel, monkeypatch, tmp_path):
    save_as(monkeypatch, tmp_path / "absent" / "tree.svg")
    with answering("OK") as texts:
        click(control(panel, "Export…"))
    assert "tree.svg" in texts[0]
