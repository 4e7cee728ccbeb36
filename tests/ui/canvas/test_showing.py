import xml.etree.ElementTree as ET
from fractions import Fraction

import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF
from PySide6.QtGui import QColor, QHelpEvent, QImage, QPainter, QTextDocumentFragment
from PySide6.QtWidgets import QApplication, QToolTip

from a2thos_gui.analysis.engine import analyse
from a2thos_gui.analysis.result import Verdict
from a2thos_gui.controller.view_state import ChoicePreview
from a2thos_gui.estimates.figures import own_figures
from a2thos_gui.model.choice import Choice, apply_choice, picks_of, todays_choice
from a2thos_gui.model.edits.references import rename_node
from a2thos_gui.reporting.palette import DARK, LIGHT
from a2thos_gui.reporting.pictures.drawing import drawing_picture, scene_picture
from a2thos_gui.scene.geometry import shifted
from a2thos_gui.ui.appearance import Theme, set_theme
from a2thos_gui.ui.canvas import feature
from a2thos_gui.ui.canvas.painting.cards import CanvasCards
from a2thos_gui.ui.canvas.painting.pixmap_cache import PixmapCache
from tests.support import known_model
from tests.ui.driving import action, click, control


def fill_of(hands, node_id):
    """The colour on screen at a spot of the node that has no text."""
    spot = hands.state.camera.to_view(shifted(hands.centres[node_id], (82, 0))).toPoint()
    return hands.picture().pixelColor(spot).name()


def legend(hands):
    QApplication.processEvents()
    return hands.canvas.corners.legend.accessibleDescription()


def test_nodes_say_their_gate_figure_guarantee_and_verdict(example):
    service, server, gate = map(example.card_of, ("Service1", "Srv5", "OR1"))
    assert (service.gate, service.guarantee, service.mark, service.target) == ("Needs all", "98.4%", "✗", "99%")
    assert (server.gate, server.own, gate.gate, gate.own) == ("", "silver 99.5%", "Needs any one", "")
    assert "✗ target missed" in legend(example)


@pytest.mark.parametrize(("theme", "palette"), [(Theme.LIGHT, LIGHT), (Theme.DARK, DARK)])
def test_verdicts_colour_the_nodes_in_either_theme(example, theme, palette):
    for node_id, target in (("Service2", "0.972"), ("FW1", "0.99")):
        example.change(node_id, target=Fraction(target))
    example.settle()
    set_theme(theme)
    for node_id, verdict in (("Service1", Verdict.MISSED), ("Service2", Verdict.MET), ("FW1", Verdict.ROOM)):
        assert fill_of(example, node_id) == palette.verdicts[verdict][1]
    assert example.picture().pixelColor(3, 3).name() == palette.canvas


def test_old_results_are_dimmed_until_new_ones_come(example):
    fresh = example.card_of("Service1")
    example.change("FW1", availability=None)
    stale = example.card_of("Service1")
    assert (stale.stale, stale.mark, stale.guarantee) == (True, "…", "98.4%")
    assert stale.swatch.fill != fresh.swatch.fill
    assert example.state.cards.legend[-1].label == "out of date"
    example.settle()
    assert (example.card_of("Service1").mark, example.card_of("FW1").own) == ("?", "no figure")


def test_colour_by_guarantee_and_by_contribution(example):
    box = control(example.window, "Colour by")
    box.setCurrentIndex(1)
    bands = [example.card_of(name).swatch.label for name in ("Service1", "Srv1", "Srv5", "FW1")]
    assert bands == ["under 99%", "99%", "99.5%", "99.9%"]
    action(example.window, "Share of the service's downtime").trigger()
    assert box.currentIndex() == 3
    example.select("Service2")
    # Service2 is down for 2.8%, of which Srv3 alone takes 1%.
    assert example.card_of("Srv3").remark == "share 35%"
    assert example.card_of("Srv1").swatch.plain
    assert "Service2" in legend(example)


def test_the_tooltip_adds_downtime_and_the_expected_figure_and_keeps_text_as_text(example):
    example.change("Service1", note="<i>ours</i>")
    example.settle()
    place = example.at("Service1")
    QApplication.sendEvent(example.canvas, QHelpEvent(QEvent.Type.ToolTip, place, example.canvas.mapToGlobal(place)))
    text = QTextDocumentFragment.fromHtml(QToolTip.text()).toPlainText()
    QToolTip.hideText()
    for part in ("11 h 32 min in a 30-day month", "Expected: 99.8604%", "Target: 99%, target missed", "<i>ours</i>"):
        assert part in text


def test_a_note_and_a_pin_leave_a_sign(example):
    example.keys("Ctrl+1")
    example.view.select(["Srv1"], reveal=True)
    pictures = [example.picture()]
    for fields in ({"note": "rack 4"}, {"pinned": "bronze"}):
        example.change("Srv1", **fields)
        example.settle()
        assert example.picture() not in pictures
        pictures.append(example.picture())


def test_what_if_switches_nodes_by_click_and_key(example):
    example.view.set_what_if(True)
    example.settle()
    example.click("Srv3")
    example.settle()
    states = [example.card_of(name).swatch.label for name in ("Srv3", "Service2", "Service1")]
    assert states == ["failed", "down", "up"]
    assert example.canvas.corners.banners.what_if.label.text() == "With Srv3 off, Service2 is down."
    example.view.select(["Srv3", "FW1"])
    example.keys("Return")
    assert example.view.switched_off == {"FW1"}
    example.keys("Space")
    assert example.view.switched_off == {"Srv3"}
    example.keys("Esc")
    assert not example.view.what_if
    assert not example.steps


def test_panels_can_point_at_nodes_and_outages(example):
    plain = example.picture()
    example.view.highlight(["Srv1"])
    assert example.picture() != plain
    example.view.highlight(())
    assert example.picture() == plain
    example.view.show_outage(["App1", "App2"])
    assert example.card_of("Service1").remark == "↓ down"


def test_a_previewed_choice_that_is_in_force_offers_nothing_to_apply(example):
    model, banner = example.workspace.model, example.canvas.corners.banners.preview
    choice = todays_choice(model)
    example.view.show_preview(ChoicePreview("Cheapest", picks_of(model, choice), analyse(model).nodes, choice))
    example.settle()
    assert banner.label.text() == "Cheapest · no change"
    assert [text for text, button in banner.buttons.items() if button.isVisible()] == ["Dismiss"]


@pytest.mark.parametrize(("button", "steps"), [("Apply", ["Apply choice"]), ("Dismiss", [])])
def test_a_previewed_choice_shows_on_the_nodes(example, button, steps):
    model = example.workspace.model
    choice = Choice({"Srv1": "bronze", "Srv2": "bronze", "Srv3": "gold", "Srv4": "gold", "Srv5": "bronze"})
    results = analyse(apply_choice(model, choice)).nodes
    example.view.show_preview(ChoicePreview("Cheapest", picks_of(model, choice), results, choice))
    example.settle()
    card_of = example.card_of
    assert {name for name in model.nodes if card_of(name).changed} == {"Srv3", "Srv4", "Srv5"}
    assert (card_of("Srv3").own, card_of("Service2").guarantee) == ("bronze → gold 99.8%", "98.3%")
    assert card_of("App2").guarantee in ("", "99.3%"), "today's figure must not pass for the choice's"
    click(control(example.canvas, button))
    assert (example.view.preview, example.steps) == (None, steps)


@pytest.mark.parametrize("suffix", ["svg", "png", "pdf"])
def test_export(empty, tmp_path, monkeypatch, suffix):
    empty.open(rename_node(known_model("running-example"), "FW1", "<b>&\x01x"))
    set_theme(Theme.DARK)
    path = tmp_path / f"drawing.{suffix}"
    monkeypatch.setattr(feature, "choose_save_path", lambda *_: path)
    action(empty.window, "Drawing").trigger()
    empty.settle()
    if suffix == "svg":
        texts = {element.text for element in ET.parse(path).iter("{http://www.w3.org/2000/svg}text")}
        assert {"Service1", "98.4%", r"<b>&\x01x", "target missed"} <= texts
        assert ', sans-serif"' in path.read_text(encoding="utf-8")
    elif suffix == "png":
        image, box = QImage(str(path)), empty.state.scene.bounds
        x, y = empty.centres["Service1"]
        spot = QPoint(round(2 * (x + 82 - box.left + 24)), round(2 * (y - box.top + 24)))
        assert image.pixelColor(spot) == QColor(LIGHT.verdicts[Verdict.MISSED][1])
    else:
        assert path.read_bytes().startswith(b"%PDF")
        assert path.read_bytes().count(b"/Type /Page\n") == 1


def test_the_report_draws_what_the_canvas_exports(example):
    model, results = example.workspace.model, example.workspace.results.nodes
    report = drawing_picture(model, example.centres, own_figures(model), results, LIGHT)
    export = scene_picture("", example.state.scene, CanvasCards(example.workspace, LIGHT))
    assert report.shapes == export.shapes
    assert {"Service1", "98.4%", "silver 99.5%"} <= {getattr(shape, "text", "") for shape in report.shapes}


def test_an_export_that_fails_says_why(example, tmp_path, monkeypatch):
    monkeypatch.setattr(feature, "choose_save_path", lambda *_: tmp_path / "gone" / "drawing.svg")
    action(example.window, "Drawing").trigger()
    example.settle()
    assert "drawing.svg" in example.notices[0]
    assert "saved" not in example.notices[0]


def test_the_kept_picture_has_every_pixel_of_a_dense_screen():
    screen = QImage(40, 40, QImage.Format.Format_RGB32)
    screen.setDevicePixelRatio(2)

    def paint(painter, box):
        painter.fillRect(QRectF(5.5, 0, 0.5, 20), QColor("black"))

    with QPainter(screen) as painter:
        PixmapCache().draw(painter, None, paint, QPointF(), 1, "white")
    assert [screen.pixelColor(x, 9).name() for x in (10, 11, 12)] == ["#ffffff", "#000000", "#ffffff"]
