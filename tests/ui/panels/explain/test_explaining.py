from fractions import Fraction

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from a2thos_gui.analysis.result import Cause
from a2thos_gui.model.graph import Gate, Node, model_of
from tests.support import known_model, model_from
from tests.ui.driving import action, click, press
from tests.ui.results import click_row, column_of, leave, open_tab, point_at, point_at_row, rest, row_of, turn_to

EXAMPLE = known_model("running-example")


def set_figure(window, node_id, figure):
    changed = window.workspace.model.nodes[node_id].replace(availability=Fraction(figure))
    window.workspace.try_edit("Edit", lambda model: model.with_nodes([changed]))


def test_every_tab_says_what_to_do_with_an_empty_canvas(window):
    for title, part in (("Services", "table"), ("Worst case", "chart"), ("Weak points", "table")):
        assert "Draw a service" in getattr(open_tab(window, title), part).message


def test_the_services_table_follows_edits_and_undo(window):
    panel = open_tab(window, "Services", EXAMPLE)
    first = row_of(panel.table, "Service1")
    assert [first[title] for title in ("Guaranteed", "Target", "Margin", "Can promise")] == [
        "98.4%",
        "99%",
        "−4 h 20 min",
        "98%",
    ]
    assert "missed" in first["Verdict"]
    assert "a spare raises the expected figure" in panel.summary.sentence
    set_figure(window, "Srv3", "0.998")
    rest(window)
    assert column_of(panel.table, "Guaranteed") == ["99.2%", "98%"]
    window.workspace.document.undo_stack.undo()
    rest(window)
    assert column_of(panel.table, "Guaranteed") == ["98.4%", "97.2%"]


def test_a_service_is_selected_by_a_click_and_explained_by_enter(window):
    panel = open_tab(window, "Services", EXAMPLE)
    click_row(panel.table, "Service2")
    assert window.workspace.view.selection == ("Service2",)
    QTest.keyClick(panel.table, Qt.Key.Key_Return)
    rest(window)
    assert not panel.isVisible()
    assert "Service2 is down for 20 h 10 min" in window.show_tab("Worst case").summary.sentence


def test_pointing_at_an_outage_shows_it_on_the_canvas(window):
    chart, view = open_tab(window, "Worst case", EXAMPLE).chart, window.workspace.view
    assert chart.timeline.end == Fraction("0.016")
    for item, outage in enumerate(chart.timeline.outages):
        point_at(chart, chart.position_of(item))
        assert view.outage == set(outage.down)
        assert "Service1" in EXAMPLE.down_with(view.outage)
    leave(chart)
    assert not view.outage
    QTest.keyClick(chart, Qt.Key.Key_Right)
    assert view.outage == set(chart.timeline.outages[0].down)
    window.show_tab("Services")
    assert not view.outage


def test_any_node_can_be_explained(window):
    panel = open_tab(window, "Worst case", EXAMPLE)
    panel.picker.setFocus()
    QTest.keyClicks(panel.picker, "App2")
    rest(window)
    assert [row.part for row in panel.chart.timeline.rows] == ["Srv3", "App2"]
    window.workspace.view.select(["FW1"])
    press("Ctrl+E")
    rest(window)
    assert panel.summary.sentence == (
        "At worst, FW1 is down for 43 min 12 s in a 30-day month (up to 44 min 38 s in a longer one), "
        "when it fails by itself."
    )


def test_the_keyboard_scrolls_a_long_timeline_to_the_outage(window):
    parts = [{"id": f"p{number:02}", "availability": 0.9999} for number in range(60)]
    model = model_from({"nodes": [{"id": "s", "depends_on": [it["id"] for it in parts]}, *parts]})
    chart = open_tab(window, "Worst case", model).chart
    QTest.keyClick(chart, Qt.Key.Key_End)
    assert window.workspace.view.outage == {"p59"}
    assert chart._scroll.value() == chart._scroll.maximum() > 0


@pytest.mark.parametrize(
    ("node", "said"),
    [
        (Node("a", availability=Fraction(1)), "cannot go down"),
        (Node("a"), "no figure is known for a"),
        (Node("a", Gate.K_OF_N, k=2), "Nothing is guaranteed"),
    ],
)
def test_a_perfect_or_unknown_node_gets_a_sentence_and_every_list(window, node, said):
    panel = open_tab(window, "Worst case", model_of([node]))
    assert said in panel.summary.sentence
    panel.chart.grab()
    lists = open_tab(window, "Weak points")
    for number in range(lists.pages.count()):
        turn_to(lists, lists.pages.item(number).text())
        assert lists.table.message or lists.summary.sentence


def test_the_ranked_lists_of_the_running_example(window):
    panel, view = open_tab(window, "Weak points", EXAMPLE), window.workspace.view
    assert row_of(panel.table, "Srv3")["Share of the worst case"] == "62.5%"
    point_at_row(panel.table, "Srv3")
    assert view.highlighted == {"Srv3"}

    turn_to(panel, "Best improvement")
    assert panel.table.texts()[1] == ["Srv3", "+7 h 12 min", "99.4%"]
    QTest.keyClick(panel.improvement, Qt.Key.Key_Down)
    rest(window)
    assert panel.table.texts()[1] == ["Srv3", "+3 h 36 min", "98.9%"]

    turn_to(panel, "Single points of failure")
    assert column_of(panel.table, "Part") == ["FW1"]

    turn_to(panel, "Effect on the expected figure")
    assert column_of(panel.table, "Part")[:2] == ["FW1", "Srv3"]

    turn_to(panel, "Failure combinations")
    assert "Service1 has 6 failure combinations" in panel.summary.sentence
    assert column_of(panel.table, "Size") == ["1", "2", "2", "2", "2", "2"]
    point_at_row(panel.table, 0)
    assert (view.outage, view.highlighted) == ({"FW1"}, set())


def test_hidden_tabs_start_no_work(window):
    turn_to(open_tab(window, "Weak points", EXAMPLE), "Failure combinations")
    open_tab(window, "Problems")
    titles, jobs = set(), window.workspace.jobs
    jobs.activity_changed.connect(lambda: titles.update(jobs.titles))
    set_figure(window, "Srv3", "0.998")
    rest(window)
    assert "Analysing" in titles
    assert not titles & {"Finding weak points", "Laying out the worst case"}


def test_what_if_names_the_services_that_go_down(window):
    open_tab(window, "Worst case", EXAMPLE)
    view = window.workspace.view
    view.select(["Srv3"])
    press("F8")
    panel = open_tab(window, "Services")
    assert panel.summary.sentence == "If Srv3 fails, Service2 goes down; the other one stays up."
    assert column_of(panel.table, "What if") == ["✓ up", "✗ down"]
    QTest.mouseClick(window.canvas, Qt.MouseButton.LeftButton, pos=window.canvas.point_of("Srv1"))
    rest(window)
    assert panel.summary.sentence == "If Srv1 and Srv3 fail, Service1 and Service2 go down."
    click(panel.switch_on)
    assert not view.switched_off
    click(panel.done)
    rest(window)
    assert not action(window, "What if this fails?").isChecked()
    assert "What if" not in panel.table.texts()[0]
    assert not window.workspace.document.undo_stack.canUndo()


def test_the_worst_case_tells_maintenance_from_failure_and_says_what_it_costs(window):
    panel = open_tab(window, "Worst case", known_model("version-2/staggered-windows"))
    assert "in a 29-day February that starts on a Sunday" in panel.summary.sentence
    assert "lowers the guarantee from 99.9% to 97.026%" in panel.small_print.sentence
    assert panel.chart.causes == [Cause.FAILURE, Cause.WINDOW]
    QTest.keyClick(panel.chart, Qt.Key.Key_Home)
    assert panel.chart.accessibleDescription() == "For 20 h, a and b are in their maintenance windows"
    panel.chart.grab()

    bare = [node.replace(terms=None) for node in window.workspace.model.nodes.values()]
    window.workspace.try_edit("Edit", lambda model: model.with_nodes(bare))
    rest(window)
    assert (panel.chart.causes, panel.small_print.isVisible()) == ([], False)


def test_what_if_does_not_count_on_a_spare_that_is_left_out(window):
    nodes = [
        {"id": "shop", "gate": "or", "depends_on": ["a", "b"], "target": 0.9},
        {"id": "kiosk", "depends_on": ["b"], "target": 0.9},
        {"id": "a", "availability": 0.99},
        {"id": "b", "availability": 0.99, "left_out": True},
    ]
    panel = open_tab(window, "Services", model_from({"version": 2, "nodes": nodes}))
    window.workspace.view.select(["a", "b"])
    press("F8")
    rest(window)
    assert panel.summary.sentence == "If a fails, shop goes down. With b, which is left out, shop would stay up."


def test_among_many_services_one_that_misses_its_target_comes_first_until_another_is_chosen(window):
    nodes = [{"id": f"s{number}", "availability": 0.99, "target": 0.999 if number == 7 else 0.9} for number in range(9)]
    panel = open_tab(window, "Services", model_from({"nodes": nodes}))
    assert column_of(panel.table, "Service")[0] == panel.table.current_key == "s7"
    click_row(panel.table, "s2")
    set_figure(window, "s0", "0.5")
    rest(window)
    assert (column_of(panel.table, "Service")[:2], panel.table.current_key) == (["s0", "s7"], "s2")
