"""Each editor, opened from the inspector and worked by mouse and keyboard."""

from fractions import Fraction

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from a2thos_gui.estimates.recovery import as_shares
from a2thos_gui.estimates.templates import CLUSTER, HOST_NET, LAN, TEMPLATES
from a2thos_gui.formats import model_file
from a2thos_gui.model.estimate import History, Host, MarkovChain, PetriNet, Practices, Recovery, Repairable
from a2thos_gui.model.graph import Node, model_of
from a2thos_gui.periods.frames import Frame
from a2thos_gui.ui.dialogs.estimates import history
from a2thos_gui.ui.dialogs.estimates.dialog import EstimateDialog
from tests.estimates import nets
from tests.estimates.samples import SAMPLES
from tests.support import model_from
from tests.ui.driving import (
    action,
    answering,
    click,
    control,
    load,
    paste_into,
    settle,
    type_in_cell,
    type_into,
    wait_until,
)


def select(window, **fields):
    load(window, model_of([Node("part", **fields), Node("other", availability=Fraction("0.9"))]))
    window.workspace.view.select(["part"])
    settle(window)


def opened(window):
    settle(window)
    return next(dialog for dialog in window.findChildren(EstimateDialog) if dialog.isVisible())


def pick(box, text):
    box.showPopup()
    box.view().setCurrentIndex(box.model().index(box.findText(text), 0))
    QTest.keyClick(box.view(), Qt.Key.Key_Return)


def start(window, kind, **fields):
    select(window, **fields)
    pick(control(window, "Estimate"), kind.title)
    return opened(window)


def edit(window):
    click(control(window, "Edit the estimate"))
    return opened(window)


def finish(window, dialog):
    """Press OK; the part's guarantee afterwards."""
    click(control(dialog, "OK"))
    settle(window)
    assert QApplication.activeModalWidget() is None
    return window.workspace.results.nodes["part"].guaranteed


def tick(table, row, column):
    centre = table.visualRect(table.model().index(row, column)).center()
    QTest.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=centre)


def part(window):
    return window.workspace.model.nodes["part"]


def test_mean_times_become_the_figure_in_one_undo_step(window):
    dialog = start(window, Repairable, availability=Fraction("0.5"))
    type_into(control(dialog, "Mean time to failure"), "999")
    assert dialog.remarks.text() == 'Fill in "Mean time to repair".'
    type_into(control(dialog, "Mean time to repair"), "60 min", confirm=False)
    assert dialog.figure.text() == "99.9% = 43 min 12 s in a 30-day month"
    assert finish(window, dialog) == Fraction("0.999")
    assert control(window, "Estimate").currentText() == Repairable.title
    stack = window.workspace.document.undo_stack
    assert (stack.count(), stack.undoText()) == (1, "Set the estimate of part")
    stack.undo()
    assert part(window) == Node("part", availability=Fraction("0.5"))
    assert control(window, "Estimate").currentText() == "None"


def test_text_that_is_taken_back_or_unreadable_is_never_kept(window):
    dialog = start(window, Host)
    replicas = control(dialog, "Replicas")
    type_into(replicas, "two")
    with answering("OK") as texts:
        click(control(dialog, "OK"))
    assert texts == ['Replicas: "two" is not a whole number.']
    type_into(replicas, "2")
    type_into(replicas, "9", confirm=False)
    QTest.keyClick(replicas, Qt.Key.Key_Escape)
    assert finish(window, dialog) == pytest.approx(0.99999919, abs=5e-9)


def test_cancel_asks_before_it_discards(window):
    dialog = start(window, Host)
    type_into(control(dialog, "Replicas"), "3")
    with answering("Keep editing"):
        click(control(dialog, "Cancel"))
    assert dialog.isVisible()
    with answering("Discard it"):
        click(control(dialog, "Cancel"))
    assert part(window).estimate is None
    assert control(window, "Estimate").currentText() == "None"


def test_an_estimate_is_started_from_the_menu_and_removed_in_the_inspector(window):
    select(window)
    action(window, Recovery.title).trigger()
    assert finish(window, opened(window)) == pytest.approx(1 - 46.24 / 525_600, abs=1e-8)
    pick(control(window, "Estimate"), "None")
    assert part(window) == Node("part", availability=None)
    window.workspace.view.select(["part", "other"])
    assert not action(window, "Estimate the selected node").isEnabled()


def test_every_editor_gives_back_what_it_was_given(window):
    samples = [model_from({"nodes": [{"id": "a", "estimate": it}]}).nodes["a"].estimate for it in SAMPLES.values()]
    for estimate in [*samples, *(it for kind in TEMPLATES.values() for it in kind.values())]:
        select(window, estimate=estimate)
        dialog = edit(window)
        shown = (
            estimate.replace(levels=tuple(map(as_shares, estimate.levels))) if type(estimate) is Recovery else estimate
        )
        if type(estimate) is Recovery:
            shown = shown.replace(levels=(*shown.levels[:-1], estimate.levels[-1]))
        assert dialog.estimate == shown
        assert dialog.solution is not None
        finish(window, dialog)
        assert not window.workspace.document.modified


def test_a_history_is_pasted_and_added_to(window):
    dialog = start(window, History)
    paste_into(dialog.editor.table, "Week\tIncidents\tDowntime (min)\n1\t2\t50,4\n2\t0\t0\n")
    paste_into(dialog.editor.table, "3\t99\n4\t99,9", row=2)
    assert [row[2] for row in dialog.editor.table.rows()] == ["99.5%", "100%", "99%", "99.9%"]
    assert dialog.figure.text() == "99% = 1 h 41 min in a week"
    assert len(dialog.editor.chart.points) == 4
    # A month can touch six weeks.
    assert finish(window, dialog) == 1 - Fraction(6 * 168, 720) / 100
    assert part(window).per is Frame.WEEK
    assert not window.workspace.results.nodes["part"].long_run_figures


def test_a_history_is_read_from_a_file_and_a_bad_file_changes_nothing(window, tmp_path, monkeypatch):
    path = tmp_path / "uptime.csv"
    monkeypatch.setattr(history, "choose_open_paths", lambda *_: [path])
    dialog = start(window, History)
    for text in ("Month;Uptime\nMay;99,95\nJune;99,7\n", "Month;Uptime\nMay;?\n"):
        path.write_text(text)
        click(control(dialog, "Read a file…"))
        settle(window)
    assert "uptime.csv: cell B2" in dialog.editor.note.text()
    assert finish(window, dialog) == Fraction("0.997")


def test_a_chain_is_edited_and_drawn(window):
    dialog = start(window, MarkovChain)
    editor = dialog.editor
    assert dialog.estimate == LAN
    type_in_cell(editor.states, 1, 0, "glitch")
    tick(editor.states, 1, 1)
    type_in_cell(editor.moves, 3, 2, "30 s")
    assert editor.moves.rows()[3] == ["glitch", "up", "120", "30 s"]
    wait_until(lambda: editor.diagram.jobs.idle)
    assert [(it.label, it.detail) for it in editor.diagram.picture.vertices][1] == ("glitch", "✓ up")
    type_in_cell(editor.moves, 0, 1, "glich")
    assert dialog.remarks.text() == 'Transitions, row 1: unknown state "glich"; did you mean "glitch"?'
    assert list(editor.moves.grid.errors) == [(0, 1)]
    click(control(dialog, "Undo"))
    editor.states.setCurrentIndex(editor.states.model().index(1, 1))
    QTest.keyClick(editor.states, Qt.Key.Key_Space)
    assert editor.states.rows()[1][1] == ""
    click(control(dialog, "Undo"))
    assert finish(window, dialog) == pytest.approx(0.9996, abs=1e-6)


def test_a_net_with_no_answer_says_so_and_can_be_kept_without_harm(window):
    dialog = start(window, PetriNet)
    assert dialog.estimate == HOST_NET
    for tables_shown in (False, True):
        QTest.keyClick(control(dialog, "Give the drawing the whole width"), Qt.Key.Key_Space)
        assert dialog.editor.tabs.isVisible() == tables_shown
    action(dialog, "Two of three, one repairer").trigger()
    type_in_cell(dialog.editor.transitions, 1, 4, "2 working")
    settle(window)
    assert (dialog.figure.text(), dialog.remarks.warning) == ("No answer", True)
    with answering("Keep the inputs") as texts:
        finish(window, dialog)
    assert "The net is unbounded" in texts[0]
    results = window.workspace.results
    assert (results.nodes["part"].missing_figures, results.nodes["other"].guaranteed) == (("part",), Fraction("0.9"))
    assert "unbounded" in window.inspector.page.figures.estimate.hint.text()
    assert model_file.loads(model_file.dumps(window.workspace.model)).nodes["part"] == part(window)
    dialog = edit(window)
    type_in_cell(dialog.editor.transitions, 1, 4, "working")
    dialog.editor.tabs.setCurrentIndex(1)
    type_in_cell(dialog.editor.places, 0, 0, "good, or so")
    assert dialog.editor.conditions.rows()[0][1] == '"good, or so"'
    assert finish(window, dialog) == pytest.approx(1 - nets.pools(3, [(0.001, 0.25)], 1, None).downtime, abs=1e-12)


def test_a_large_net_shows_progress_and_can_be_stopped(window):
    select(window, estimate=nets.pools(2, nets.stiff_rates(3, 0.5), 3).net)
    dialog = edit(window)
    dialog.editor.tabs.setCurrentIndex(1)
    paste_into(dialog.editor.places, "80\n0\n80\n0\n80", column=1)
    wait_until(lambda: "markings so far" in dialog.remarks.text())
    assert dialog.progress.isVisible()
    click(control(dialog, "OK"))
    click(control(dialog, "Stop"))
    settle(window)
    assert (dialog.figure.text(), dialog.isVisible()) == ("Stopped", True)
    paste_into(dialog.editor.places, "3\n0\n3\n0\n3", column=1)
    assert finish(window, dialog) == pytest.approx(1 - nets.pools(3, nets.stiff_rates(3, 0.5), 3).downtime, abs=1e-8)


def test_a_recovery_by_level_and_swept(window):
    editor = start(window, Recovery).editor
    assert editor.levels.table.texts()[-2:] == [
        ["repair by hand", "0.088", "4 h 37 min", "24.35", "21.39"],
        ["Total", "8.000", "", "46.24", "43.27"],
    ]
    paste_into(editor.table, "75\n0.75\n3/4", column=2)
    assert editor.levels.table.texts()[-1][3:] == ["92.45", "89.47"]
    assert [bar.text for bar in editor.levels.chart.bars[::2]] == ["11.88 min", "10.39 min", "13.74 min", "56.44 min"]
    editor.tabs.setCurrentWidget(editor.sweep)
    pick(editor.sweep.input, "repair by hand: time")
    type_into(editor.sweep.low, "4 h")
    assert editor.sweep.table.texts()[1][:3] == ["240 min", "92.45", "89.47"]
    type_into(editor.sweep.high, "1")
    assert "below its end" in editor.sweep.chart.message


def test_levels_are_reordered(window):
    dialog = start(window, Recovery)
    editor = dialog.editor
    editor.table.setCurrentIndex(editor.table.model().index(0, 0))
    for _ in range(3):
        click(control(dialog, "Try later"))
    assert dialog.estimate.levels == tuple(CLUSTER.levels[at] for at in (1, 2, 0, 3))
    editor.tabs.setCurrentWidget(editor.orders)
    assert editor.orders.summary.text() == "The best order saves 41 min 21 s a year."
    click(control(dialog, "Use this order"))
    assert dialog.estimate == CLUSTER


def test_levels_are_given_by_rates(window):
    dialog = start(window, Recovery)
    editor = dialog.editor
    pick(editor.given_by, "rates")
    assert editor.table.rows()[0] == ["restart the application", "27", "3", "0", "2 min"]
    assert editor.levels.table.texts()[-1][3:] == ["46.24", "43.27"]
    click(control(dialog, "Undo"))
    assert dialog.estimate == CLUSTER
    click(control(dialog, "Redo"))
    type_into(editor.failures, "10")
    paste_into(editor.table, "30\t29.7\t0.3\n1800\t1782\t18\n3600\t100\t\n240 min\t\t", column=1)
    assert editor.levels.table.texts()[-1][3:] == ["67.62", "67.51"]
    pick(editor.given_by, "mean time and shares")
    assert editor.levels.table.texts()[-1][3:] == ["67.62", "67.51"]


def test_practices_are_ticked_ranked_and_offered(window):
    dialog = start(window, Practices, availability=Fraction("0.998"))
    editor = dialog.editor
    for row in (6, 7, 8):
        tick(editor.table, row, 1)
    chart = editor.results.chart
    assert (len(chart.bars), chart.bars[0].label, chart.bars[0].text) == (13, "change control", "13 min 58 s")
    QTest.mouseDClick(chart, Qt.MouseButton.LeftButton, pos=chart.position_of(0).toPoint())
    type_in_cell(editor.table, 3, 4, "4.000 €")
    type_in_cell(editor.table, 15, 4, "5000")
    editor.results.tabs.setCurrentIndex(1)
    assert [row[0] for row in editor.results.options.texts()[1:]] == ["0", "4,000", "9,000"]
    editor.offer.setFocus()
    QTest.keyClick(editor.offer, Qt.Key.Key_Space)
    assert finish(window, dialog) == pytest.approx(0.99832313, abs=5e-9)
    assert [option.price for option in part(window).options] == [0, 4000, 9000]
    dialog = edit(window)
    type_into(dialog.editor.today, "99")
    finish(window, dialog)
    assert part(window).options[0].availability == Fraction("0.99")


def test_a_weight_comes_from_survey_answers(window):
    dialog = start(window, Practices, availability=Fraction("0.998"))
    editor = dialog.editor
    editor.tabs.setCurrentIndex(1)
    paste_into(editor.survey, "operations\t5 – 10 %\t90\t2\noperations\t20%\t0.5\noperations\t1-5\t50%")
    assert editor.table.rows()[2][5] == "7.50%"
    type_in_cell(editor.survey, 1, 1, "10%")
    assert "is not one of 0-0.05%" in dialog.remarks.text()
    click(control(dialog, "Undo"))
    finish(window, dialog)
    practice = part(window).estimate.practices[2]
    assert (practice.weight, len(practice.answers)) == (None, 4)
