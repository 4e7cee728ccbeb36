import threading

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from a2thos_gui.controller import problems
from tests.support import model_from
from tests.ui.driving import click, control, load, press, settle, type_into, wait_until

SERVICE = {"id": "service", "depends_on": ["part"], "target": 0.9}
CHAIN = {
    "kind": "markov_chain",
    "states": [{"name": "new", "up": True}, {"name": "sound", "up": True}, {"name": "dead", "up": False}],
    "transitions": [{"from": "new", "to": end, "rate_per_hour": 1} for end in ("sound", "dead")],
}


def listed(window, document):
    load(window, model_from(document))
    wait_until(lambda: window.problems.found)
    return window.show_tab("Problems").table


def click_row(panel, row):
    spot = panel.visualRect(panel.model().index(row, 1)).center()
    QTest.mouseClick(panel.viewport(), Qt.MouseButton.LeftButton, pos=spot)


def test_a_problem_leads_to_the_field_that_mends_it(window):
    panel = listed(window, {"nodes": [{"id": "<b>stray</b>", "availability": 0.9}, SERVICE, {"id": "part"}]})
    assert [row[:2] for row in panel.texts()[1:]] == [["Missing figure", "part"], ["Not needed", "<b>stray</b>"]]
    tabs = window.dock_area.tabs
    assert tabs.tabText(tabs.currentIndex()) == "Problems (2)"
    click_row(panel, 0)
    assert window.workspace.view.selection == ("part",)
    press("Return")
    type_into(window.focusWidget(), "99")
    settle(window)
    wait_until(lambda: tabs.tabText(tabs.currentIndex()) == "Problems (1)")


def test_a_problem_with_a_function_leads_to_the_users_tab(window):
    functions = [{"id": "Pay", "paths": [{"probability": 0.5, "nodes": ["part"]}]}]
    panel = listed(window, {"nodes": [SERVICE, {"id": "part", "availability": 0.99}], "functions": functions})
    assert "add to 0.5" in panel.texts()[1][2]
    click_row(panel, 0)
    assert window.dock_area.tabs.tabText(window.dock_area.tabs.currentIndex()) == "Users"


def test_an_estimate_with_no_answer_is_listed_and_spoils_no_other_result(window):
    panel = listed(
        window,
        {"nodes": [SERVICE, {"id": "part", "availability": 0.99}, {"id": "odd", "target": 0.9, "estimate": CHAIN}]},
    )
    assert panel.texts()[1][:2] == ["Estimate", "odd"]
    assert window.workspace.results.nodes["service"].met
    assert window.workspace.results.nodes["odd"].guaranteed == 0


def test_doubts_are_cleared_one_by_one_or_all_at_once(window):
    part = {"id": "part", "availability": 0.99, "doubts": ["Which gate?", "Which figure?"]}
    table = listed(window, {"version": 2, "nodes": [SERVICE, part], "doubts": ["Which currency?"]})
    click_row(table, 1)
    table.setFocus()
    press("Del")
    wait_until(lambda: len(table.texts()) == 3)
    assert window.workspace.model.nodes["part"].doubts == ("Which figure?",)
    click(control(window, "Clear all doubts"))
    wait_until(lambda: not window.problems.found)
    assert window.workspace.document.undo_stack.count() == 2


def test_uncovered_hours_lead_to_the_terms(window):
    part = {"id": "part", "availability": 0.99, "terms": {"covered_hours": ["Mon-Fri 08:00-18:00"]}}
    table = listed(window, {"version": 2, "nodes": [SERVICE, part]})
    click_row(table, 0)
    press("Return")
    type_into(window.focusWidget(), "24x7")
    assert window.workspace.model.nodes["part"].terms is None


def test_a_large_model_is_looked_through_on_a_worker_and_a_late_answer_is_dropped(window, monkeypatch):
    threads, check = [], problems.model_problems
    monkeypatch.setattr(problems, "_MOST_NODES_CHECKED_AT_ONCE", 1)
    monkeypatch.setattr(problems, "model_problems", lambda it: threads.append(threading.current_thread()) or check(it))
    listed(window, {"nodes": [SERVICE, {"id": "part"}]})
    assert [it.node_id for it in window.problems.found] == ["part"]
    late = problems._check(window.workspace.model, None)
    threads.pop()
    window.workspace.document.edit("Mend", model_from({"nodes": [SERVICE, {"id": "part", "availability": 0.99}]}))
    wait_until(lambda: not window.problems.found)
    window.problems._show(late)
    assert not window.problems.found
    assert threads
    assert threading.main_thread() not in threads


def test_a_connected_node_whose_own_figure_is_not_known_is_told_the_way_out(window):
    panel = listed(window, {"nodes": [SERVICE | {"availability": None}, {"id": "part"}]})
    assert {row[1]: "untick Not known" in row[2] for row in panel.texts()[1:]} == {"service": True, "part": False}
