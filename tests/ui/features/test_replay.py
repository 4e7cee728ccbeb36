from fractions import Fraction

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDesktopServices, QDragEnterEvent, QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog

from a2thos_gui.formats import model_file
from tests.support import ROOT
from tests.ui.driving import action, choose, click, control, load, type_into
from tests.ui.results import click_item, click_row, column_of, leave, point_at, rest, row_of

LOGS = ROOT / "tests" / "inputs" / "logs"
SHOP = model_file.load(LOGS / "shop.a2thos")


@pytest.fixture
def drop(window, tmp_path):
    load(window, SHOP)

    def drop(log):
        if isinstance(log, str):
            (tmp_path / "log.csv").write_text(log)
            log = tmp_path / "log.csv"
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(log)])
        details = Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
        QApplication.sendEvent(window, QDragEnterEvent(QPointF(9, 9), *details))
        QApplication.sendEvent(window, QDropEvent(QPointF(9, 9), *details))
        rest(window)
        tabs = window.dock_area.tabs
        assert tabs.tabText(tabs.currentIndex()) == "Outage log"
        return window.show_tab("Outage log")

    return drop


def turn_to(panel, title):
    [item] = panel.side.findItems(title, Qt.MatchFlag.MatchStartsWith)
    QTest.mouseClick(panel.side.viewport(), Qt.MouseButton.LeftButton, pos=panel.side.visualItemRect(item).center())
    rest(panel.window())


def test_a_dropped_log_shows_its_worst_period_and_who_let_it_happen(window, drop):
    panel = drop(LOGS / "servicenow.csv")
    assert panel.summary.sentence.startswith("A target was missed in 1 of 2 months")
    page = panel.periods
    assert (
        "In January 2024" in page.sentence.sentence and "because web and db broke their SLAs" in page.sentence.sentence
    )
    point_at(page.timeline, page.timeline.position_of(1))
    assert window.workspace.view.outage == {"db"}
    leave(page.timeline)
    assert not window.workspace.view.outage
    click_item(page.chart, 1)
    rest(window)
    assert "kept its target" in page.sentence.sentence and [it.down for it in page.timeline.outages] == [("web",)]
    QTest.keyClick(page.chart, Qt.Key.Key_Left)
    rest(window)
    QTest.keyClick(page.timeline, Qt.Key.Key_End)
    assert page.timeline.accessibleDescription() == "2024-01-20 23:30 to 2024-01-21 00:15 (UTC), 45 min: db down"
    assert panel.minimumSizeHint().height() < 240 and not window.grab().isNull()


def test_the_replay_follows_edits_and_goes_with_its_document(window, drop):
    panel = drop(LOGS / "plain.csv")
    turn_to(panel, "Parts")
    assert row_of(panel.parts, "db")["When"] == "Jan 2024"
    window.workspace.try_edit("x", lambda it: it.with_nodes([it.nodes["db"].replace(availability=Fraction("0.99"))]))
    rest(window)
    assert row_of(panel.parts, "db")["Verdict"] == "✓ kept"
    window.workspace.try_edit("x", lambda it: it.replace(nodes={}))
    rest(window)
    assert "no outage of any part" in panel.summary.sentence
    load(window, SHOP)
    window.show_tab("Outage log")
    rest(window)
    assert panel.summary.sentence.startswith("Drop an outage log") and not panel.parts.isVisible()


def test_a_name_is_matched_by_hand_in_one_undo_step(window, drop):
    panel = drop("part,start,end\npg-1,2024-01-05 10:00,2024-01-05 12:00\nmail,2024-01-05 10:00,2024-01-05 12:00")
    assert panel.names.isVisible() and column_of(panel.names.table, "Name") == ["mail", "pg-1"]
    click_row(panel.names.table, "pg-1")
    choose(panel.names.box, "db")
    rest(window)
    assert window.workspace.model.nodes["db"].log_names == ("pg-1",) and "by db" in panel.summary.sentence
    assert "That leaves out 1 unmatched name" in panel.summary.sentence
    turn_to(panel, "Parts")
    assert row_of(panel.parts, "web")["Verdict"] == "no outage recorded"
    window.workspace.document.undo_stack.undo()
    assert window.workspace.model == SHOP


def test_what_a_file_leaves_open_is_asked(window, drop):
    panel = drop("part,start,duration\nweb,01/02/2024 00:30,120")
    dialog = QApplication.activeModalWidget()
    assert "2 January 2024 or 1 February 2024" in dialog.status.text() and not control(dialog, "Replay").isEnabled()
    choose(control(dialog, "Dates"), "Day first")
    rest(window)
    assert "no unit" in dialog.status.text()
    choose(control(dialog, "Unit of column C"), "minutes")
    type_into(control(dialog, "Zone of the log"), "UTC", confirm=False)
    control(dialog, "Time zone").setText("America/New_York")
    rest(window)
    click(control(dialog, "Replay"))
    rest(window)
    assert "(January 2024, America/New_York)" in panel.summary.sentence
    assert window.workspace.model.time_zone == "America/New_York"


@pytest.mark.parametrize("button", ["Use in the model", "Save as a scenario"])
def test_measurements_leave_the_contracts_alone(window, drop, button):
    click(drop("part,start,end\nweb,2024-01-05 10:00,2024-01-05 11:30").measure_button)
    dialog = QApplication.activeModalWidget()
    assert row_of(control(dialog, "Measured figures"), "db")["Remark"].startswith("no outage recorded")
    assert control(dialog, "The measured figures of 1 part, from 1 outage").isChecked()
    click(control(dialog, button))
    model, figure = window.workspace.model, Fraction("0.99798")
    if model.scenarios:
        assert model.scenarios[0].measured == {"web": figure} and model.nodes == SHOP.nodes
    else:
        assert model == SHOP.with_nodes([SHOP.nodes["web"].replace(measured=figure)])
    assert window.workspace.document.undo_stack.count() == 1 and bool(model.scenarios) == ("scenario" in button)


def test_the_menu_opens_a_log_for_a_claim_and_for_the_report(window, monkeypatch, tmp_path):
    load(window, SHOP)
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(LOGS / "incidents.json")], ""))
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "out.html"), ""))
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda _: None)
    action(window, "Open an outage log").trigger()
    rest(window)
    turn_to(panel := window.show_tab("Outage log"), "Claims")
    choose(panel.claims.box, "db")
    click(panel.claims.save)
    rest(window)
    claim = (tmp_path / "out.html").read_text(encoding="utf-8")
    assert "Failover" in claim and "Disk full" not in claim
    QTimer.singleShot(0, lambda: QTest.keyClick(control(QApplication.activeModalWidget(), "Title"), Qt.Key.Key_Return))
    action(window, "Report").trigger()
    rest(window)
    assert "What happened" in (tmp_path / "out.html").read_text(encoding="utf-8")
