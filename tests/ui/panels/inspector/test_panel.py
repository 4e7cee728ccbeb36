import random
from decimal import Decimal
from fractions import Fraction

import pytest
from msgspec import UNSET
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from a2thos_gui.model.catalogue import Option
from a2thos_gui.model.edits.references import delete_nodes
from a2thos_gui.model.edits.structure import NodeTemplate
from a2thos_gui.model.graph import Gate, model_of
from a2thos_gui.periods.frames import Frame
from tests.support import known_model, seeded_model
from tests.ui.driving import (
    answering,
    choose,
    load,
    paste_into,
    press,
    settle,
    type_in_cell,
    type_into,
    wait_until,
)


@pytest.fixture(autouse=True)
def example(window):
    load(window, known_model("running-example"))


def select(window, *node_ids):
    window.workspace.view.select(node_ids)
    QApplication.processEvents()
    return window.inspector.page


def node(window, node_id):
    return window.workspace.model.nodes[node_id]


def steps(window):
    stack = window.workspace.document.undo_stack
    return [stack.text(number) for number in range(stack.index())]


def test_a_typed_figure_is_one_named_step_that_ctrl_z_undoes_from_the_field(window):
    page = select(window, "FW1")
    type_into(page.figures.availability, "99,5")
    assert (node(window, "FW1").availability, page.figures.availability.text) == (Fraction("0.995"), "99.5%")
    assert steps(window) == ["Set the availability of FW1"]
    press("Ctrl+Z")
    assert (node(window, "FW1").availability, page.figures.availability.text) == (Fraction("0.999"), "99.9%")


def test_unconfirmed_text_goes_to_the_node_that_it_was_typed_for(window):
    page = select(window, "FW1")
    type_into(page.figures.target, "98", confirm=False)
    select(window, "App1")
    page.note.setFocus()
    QTest.keyClicks(page.note, "in the cellar")
    select(window, "App2")
    type_into(page.name, "Portal", confirm=False)
    select(window, "App2", "App3")
    assert [it.id for it in window.workspace.model.nodes.values() if it.target == Fraction("0.98")] == ["FW1"]
    assert [it.id for it in window.workspace.model.nodes.values() if it.note] == ["App1"]
    assert window.workspace.view.selection == ("Portal", "App3")
    assert node(window, "OR1").depends_on == ("App1", "Portal")


def test_unreadable_text_waits_for_its_node_and_is_asked_about_on_closing(window):
    page = select(window, "FW1")
    type_into(page.figures.availability, "99.x", confirm=False)
    select(window, "App1")
    assert "FW1 is unchanged" in window.toast.text
    assert (page.figures.availability.text, steps(window)) == ("99%", [])
    with answering("Keep editing") as texts:
        assert not window.close()
    assert "typed for FW1" in texts[0]
    assert page.figures.availability.text == "99.x"


def test_text_typed_for_a_deleted_node_reaches_no_other(window):
    page = select(window, "FW1")
    type_into(page.figures.availability, "50", confirm=False)
    window.workspace.try_edit("Delete", lambda model: delete_nodes(model, ["FW1"]))
    select(window, "App1")
    window.workspace.finish_typing()
    assert steps(window) == ["Delete"]


def test_a_name_that_is_taken_is_refused_in_place(window):
    page = select(window, "FW1")
    type_into(page.name, "App1")
    assert "already called" in page.name.echo.text()
    assert steps(window) == []


def test_gate_k_time_frame_and_not_known(window):
    rows = select(window, "App1").figures
    choose(rows.gate, "Needs k of n")
    type_into(rows.k, "1")
    assert (node(window, "App1").gate, node(window, "App1").k, rows.k.echo.text()) == (Gate.K_OF_N, 1, "needs 1 of 2")
    select(window, "FW1")
    choose(rows.frame, "a year")
    assert "8 h 46 min in a 365-day year" in rows.availability.echo.text()
    assert "That is 98.696% in the worst month" in rows.hint.text()
    type_into(rows.availability, "")
    for figure in (UNSET, None):
        rows.unknown.setFocus()
        press("Space")
        assert node(window, "FW1").availability is figure


def test_many_nodes_change_in_one_step_and_only_in_what_was_typed(window):
    page = select(window, "Srv4", "Srv5", "FW1")
    assert (page.figures.availability.text, page.figures.availability.edit.placeholderText()) == ("", "Several")
    type_into(page.figures.target, "95")
    choose(page.supplier.source, "windows (catalogue)")
    assert [node(window, it).availability for it in ("Srv4", "Srv5")] == [Fraction("0.99"), Fraction("0.995")]
    choose(page.supplier.today, "gold")
    assert steps(window) == [f"Set {what} of 3 nodes" for what in ("the target", "the price list", "today's level")]
    assert {(it.target, it.availability) for it in map(window.workspace.model.nodes.get, ("Srv4", "Srv5", "FW1"))} == {
        (Fraction("0.95"), Fraction("0.998"))
    }


def test_a_letter_typed_and_deleted_again_empties_nothing(window):
    field = select(window, "FW1", "App1").figures.availability
    type_into(field, "9", confirm=False)
    type_into(field, "")
    assert steps(window) == []


def test_a_figure_typed_over_a_catalogues_lowest_level_is_for_the_frame_shown(window):
    model = window.workspace.model
    yearly = {name: catalogue.replace(per=Frame.YEAR) for name, catalogue in model.catalogues.items()}
    load(window, model.with_nodes([model.nodes["Srv1"].replace(availability=UNSET)]).replace(catalogues=yearly))
    rows = select(window, "Srv1").figures
    assert rows.frame.currentText() == "a year"
    type_into(rows.availability, "99.9")
    assert (node(window, "Srv1").per, rows.frame.currentText()) == (Frame.YEAR, "a year")


def test_a_downtime_is_refused_for_nodes_with_different_time_frames(window):
    choose(select(window, "FW1").figures.frame, "a year")
    field = select(window, "FW1", "App1").figures.availability
    type_into(field, "43 min")
    assert "type a percentage" in field.echo.text()
    assert len(steps(window)) == 1


def test_an_option_table_is_typed_and_its_unfinished_row_waits_for_its_node(window):
    rows = select(window, "FW1").supplier
    choose(rows.source, "its own price list")
    table = rows.options.table
    paste_into(table, "Plan\tPrice\tUptime\nbasic\t1.400 €\t99,9")
    type_in_cell(table, 1, 0, "best")
    type_in_cell(table, 1, 1, "99.99", confirm=False)
    select(window, "App1")
    assert not table.isVisible()
    page = select(window, "FW1")
    type_into(page.name, "Firewall")
    assert table.rows() == [["basic", "99.9%", "1400"], ["best", "99.99", ""]]
    type_in_cell(table, 1, 2, "2000", confirm=False)
    select(window, "App2")
    assert node(window, "Firewall").options == (
        Option("basic", Fraction("0.999"), Decimal(1400)),
        Option("best", Fraction("0.9999"), Decimal(2000)),
    )
    assert [it.id for it in window.workspace.model.nodes.values() if it.options] == ["Firewall"]
    assert window.inspector.unapplied() == []


def test_levels_are_ruled_out_and_pinned(window):
    rows = select(window, "Srv5").supplier
    assert rows.today.currentText() == "silver · 99.5% · 1,200 EUR"
    rows.allowed.setFocus()
    rows.allowed.setCurrentRow(2)
    press("Space")
    assert node(window, "Srv5").excluded == ("gold",)
    choose(rows.pin, "must take gold")
    assert (node(window, "Srv5").pinned, node(window, "Srv5").excluded) == ("gold", ())


def test_the_result_is_explained_and_dimmed_while_it_is_out_of_date(window):
    page = select(window, "Service1")
    assert (page.card.guaranteed.text(), page.card.verdict.text()) == ("98.4%", "✗ Target missed by 4 h 20 min")
    assert page.card.expected.text().startswith("99.8")
    assert "a spare raises the expected figure, not the guarantee" in page.reason.text()
    type_into(page.figures.target, "98.4")
    assert (page.card.verdict.text(), page.card.isEnabled()) == ("Out of date", False)
    settle(window)
    assert (page.card.verdict.text(), page.card.isEnabled()) == ("✓ Met exactly", True)


def test_a_result_names_the_missing_figure(window):
    type_into(select(window, "FW1").figures.availability, "")
    settle(window)
    page = select(window, "Service1")
    assert page.card.guaranteed.text() == "0%"
    assert "no figure is known for FW1" in page.reason.text()


def test_a_large_model_is_explained_and_edited_as_a_whole(window):
    model = seeded_model("estate", 400)
    window.workspace.document.reset(model.replace(layout={name: (0.0, 99.0 * n) for n, name in enumerate(model.nodes)}))
    page = select(window, model.services[0])
    wait_until(lambda: model.services[0] in page.reason.text())
    select(window, *model.nodes)
    press("Ctrl+I")
    type_into(page.figures.availability, "99")
    assert {it.availability for it in window.workspace.model.nodes.values()} == {Fraction("0.99")}


@pytest.mark.parametrize(
    ("answer", "period", "frame"),
    [
        ("Keep them for a month", Frame.YEAR, Frame.MONTH),
        ("Read them as for a year", Frame.YEAR, None),
        ("Cancel", Frame.MONTH, None),
    ],
)
def test_changing_the_period_asks_what_the_figures_mean(window, answer, period, frame):
    box = window.inspector.settings.period
    with answering(answer):
        choose(box, "a year")
    model = window.workspace.model
    assert (model.period, model.nodes["FW1"].per, model.catalogues["unix"].per) == (period, frame, frame)
    assert box.currentText() == f"a {period}"


def test_tab_goes_through_the_fields_as_they_are_read(window):
    page = select(window, "Srv1")
    page.name.setFocus()
    visited = []
    while not page.note.hasFocus() and len(visited) < 30:
        focus = QApplication.focusWidget()
        visited.append((focus.mapTo(page, focus.rect().center()).y() // 8, focus.accessibleName() or focus.text()))
        press("Tab")
    assert page.note.hasFocus()
    assert [row for row, _ in visited] == sorted(row for row, _ in visited)
    assert {"Own availability", "Estimate", "Terms of the SLA", "Target", "Price list", "Today's level"} <= {
        name for _, name in visited
    }


def test_random_use_never_misplaces_a_figure_and_is_all_undone(window):
    rng, workspace = random.Random(4), window.workspace
    start, stack = workspace.model, workspace.document.undo_stack
    page = select(window, "Srv1")
    rows, typed_for = page.supplier, {}

    def type_target():
        figure = Fraction(900_000 + len(typed_for), 1_000_000)
        typed_for[figure] = {it.note for it in map(workspace.model.nodes.get, workspace.view.selection)}
        type_into(page.figures.target, f"{float(figure):.6f}", confirm=rng.random() < 0.3)

    def pick():
        box = rng.choice([page.figures.gate, page.figures.frame, rows.source, rows.today, rows.pin])
        if box.isVisible():
            choose(box, box.itemText(rng.randrange(box.count() - (box is rows.source))))

    def type_cell():
        if rows.options.isVisible():
            row, column = rng.randrange(rows.options.table.model().rowCount()), rng.randrange(3)
            type_in_cell(rows.options.table, row, column, rng.choice(["", "x", "99", "98", "7"]), rng.random() < 0.5)

    def rename():
        if page.name.isVisible():
            type_into(page.name, f"n{rng.randrange(20)}", confirm=rng.random() < 0.5)

    def reselect():
        select(window, *rng.sample(list(workspace.model.nodes), rng.choice([1, 1, 1, 3])))

    # Names change, so each node is known by its note.
    workspace.try_edit("Mark", lambda model: model.with_nodes(it.replace(note=it.id) for it in model.nodes.values()))
    moves = [type_target, pick, pick, type_cell, type_cell, type_cell, rename, reselect, reselect]
    moves += [lambda: stack.index() > 1 and stack.undo(), stack.redo]
    for _ in range(300):
        rng.choice(moves)()
        for each in workspace.model.nodes.values():
            assert each.target == start.nodes[each.note].target or each.note in typed_for[each.target]
    assert len({each.target for each in workspace.model.nodes.values()}) > 5
    stack.setIndex(0)
    assert workspace.model == start


def test_a_new_gate_is_told_to_connect_and_a_part_has_no_gate(window):
    assert not select(window, "Srv1").figures.gate.isVisible()
    load(window, model_of([NodeTemplate.OR.node("OR1")]))
    page = select(window, "OR1")
    services = window.show_tab("Services")
    settle(window)
    advice = "OR1 depends on nothing yet. Drag from the dot under it to what it needs."
    assert page.figures.gate.isVisible()
    assert page.reason.text() == advice
    assert advice in services.summary.sentence


def test_a_catalogue_is_found_by_typing_its_name(window):
    QTest.keyClicks(select(window, "FW1").supplier.source, "win")
    assert window.workspace.model.nodes["FW1"].catalogue == "windows"


def test_the_warning_about_a_paste_outlasts_the_analysis(window):
    rows = select(window, "FW1").supplier
    choose(rows.source, "its own price list")
    paste_into(rows.options.table, "Plan\tPrice\tUptime\tColour\nbasic\t5\t99.5\tred")
    settle(window)
    assert "Colour" in rows.options.hint.text()
