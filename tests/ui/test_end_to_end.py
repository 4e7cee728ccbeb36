"""The whole job, by mouse and keyboard: draw, type figures, analyse, optimise, apply, save and open again."""

from fractions import Fraction

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QFileDialog

from a2thos_gui.analysis.result import Verdict
from a2thos_gui.model.edits.structure import NodeTemplate
from a2thos_gui.reporting.palette import MARKS
from tests.ui.canvas.hands import Hands
from tests.ui.driving import choose, click, control, go_to_cell, press, settle, type_into


def test_from_an_empty_canvas_to_the_cheapest_choice(window, tmp_path, monkeypatch):
    hands, toolbar = Hands(window), window.dock_area.toolbar
    face = hands.card_of
    for kind, name, place in (
        (NodeTemplate.SERVICE, "Shop", QPoint(300, 50)),
        (NodeTemplate.OR, "Web", QPoint(200, 170)),
        (NodeTemplate.PART, "Database", QPoint(450, 170)),
        (NodeTemplate.PART, "Web1", QPoint(110, 290)),
        (NodeTemplate.PART, "Web2", QPoint(320, 290)),
    ):
        hands.drop(kind, place)
        hands.keys("F2")
        hands.type(name, "Return")
    for dependant, dependency in (("Shop", "Web"), ("Shop", "Database"), ("Web", "Web1"), ("Web", "Web2")):
        hands.connect(dependant, dependency)
    settle(window)
    assert face("Shop").guarantee == "0%"

    page = window.inspector.page
    hands.click("Shop")
    type_into(page.figures.target, "99,7 %", confirm=False)
    hands.click("Database")
    press("Ctrl+I")
    hands.type("43 min 12 s", "Return")
    hands.select("Web1", "Web2")
    choose(page.supplier.source, "its own price list")
    go_to_cell(page.supplier.options.table, 0, 0)
    for cell in ("basic", "99", "100", "plus", "99.8", "250", "best", "99.95", "900"):
        hands.type(cell[0])
        hands.type(cell[1:], "Tab")

    click(control(toolbar, "Analyse"))
    settle(window)
    # A second server adds nothing to the guarantee: 100% − 1% − 0.1%.
    assert (face("Shop").guarantee, face("Shop").mark, face("Web").guarantee) == ("98.9%", MARKS[Verdict.MISSED], "99%")
    assert window.problems.found == []

    drawn = window.workspace.model
    click(control(toolbar, "Optimise"))
    settle(window)
    assert window.workspace.model is drawn
    assert "350" in window.workspace.view.preview.title
    assert sorted(face(name).level.split()[0] for name in ("Web1", "Web2")) == ["basic", "plus"]
    assert (face("Shop").guarantee, face("Shop").mark) == ("99.7%", MARKS[Verdict.MET])

    click(control(window.canvas, "Apply"))
    settle(window)
    assert window.workspace.results.nodes["Shop"].guaranteed == Fraction("0.997")
    applied = window.workspace.model
    press("Ctrl+Z")
    assert window.workspace.model == drawn
    press("Ctrl+Shift+Z")

    path = tmp_path / "shop.a2thos"
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(path)], ""))
    for keys in ("Ctrl+S", "Ctrl+N"):
        press(keys)
    assert not hands.nodes
    press("Ctrl+O")
    settle(window)
    assert window.workspace.model == applied
    assert (face("Shop").guarantee, face("Shop").mark) == ("99.7%", MARKS[Verdict.MET])
