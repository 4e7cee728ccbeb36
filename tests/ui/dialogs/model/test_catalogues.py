from decimal import Decimal

import pytest
from PySide6.QtWidgets import QApplication

from a2thos_gui.model.terms import Terms
from a2thos_gui.periods.frames import Frame
from a2thos_gui.ui.dialogs.model.catalogues import CatalogueDialog
from tests.support import known_model
from tests.ui.driving import (
    activate,
    answering,
    choose,
    click,
    control,
    go_to_cell,
    load,
    paste_into,
    press,
    type_in_cell,
    type_into,
)


@pytest.fixture
def dialog(window):
    load(window, known_model("running-example"))
    press("Ctrl+Shift+L")
    activate(window)
    return window.findChild(CatalogueDialog)


def test_a_cell_edit_is_one_step_that_is_undone_from_the_dialog(dialog):
    workspace, table = dialog.workspace, dialog.table.table
    type_in_cell(table, 1, 3, "850,50 €")
    assert workspace.model.catalogues["windows"].levels[0].unit_price(6) == Decimal("850.50")
    assert (table.rows()[1][3], workspace.document.undo_stack.undoText()) == ("850.50", "Edit catalogue windows")
    press("Ctrl+Z")
    assert (table.rows()[1][3], workspace.model) == ("900", known_model("running-example"))


def test_removing_a_level_takes_its_tiers_along(dialog):
    table = dialog.table.table
    before = dialog.workspace.model.catalogues["windows"].levels
    go_to_cell(table, 2, 0)
    press("Ctrl+Del")
    assert dialog.workspace.model.catalogues["windows"].levels == (before[0], before[2])


def test_a_new_catalogue_is_named_pasted_pooled_and_bought_from(window):
    load(window, known_model("running-example"))
    window.workspace.view.select(["FW1"])
    choose(window.inspector.page.supplier.source, "a new catalogue")
    dialog = window.findChild(CatalogueDialog)
    type_into(dialog.name, "firewalls")
    choose(dialog.table.frame_box, "a year")
    assert not window.workspace.document.modified
    paste_into(dialog.table.table, "basic\t99,9%\t1.400 €\nbest\t99,99%\t2.100 €\n")
    type_into(dialog.table.pool, "network", confirm=False)
    click(control(dialog, "Done"))
    catalogue = window.workspace.model.catalogues["firewalls"]
    assert [(level.name, level.unit_price()) for level in catalogue.levels] == [("basic", 1400), ("best", 2100)]
    assert (catalogue.per, catalogue.pool) == (Frame.YEAR, "network")
    assert window.workspace.model.nodes["FW1"].catalogue == "firewalls"


def test_a_faulty_cell_is_marked_kept_and_asked_about(dialog):
    table = dialog.table.table
    type_in_cell(table, 0, 1, "lots")
    assert list(table.grid.errors) == [(0, 1)]
    assert "not a figure" in dialog.table.hint.text()
    dialog.names.setCurrentRow(1)
    assert table.rows()[0][1] == "99%"
    with answering("Keep editing"):
        click(control(dialog, "Done"))
    dialog.names.setCurrentRow(0)
    assert (dialog.isVisible(), table.rows()[0][1]) == (True, "lots")
    assert not dialog.workspace.document.modified


def test_rename_duplicate_and_delete(dialog):
    type_into(dialog.name, "win")
    assert dialog.workspace.model.nodes["Srv1"].catalogue == "win"
    click(control(dialog, "Duplicate the catalogue"))
    assert dialog.name.text == "win 2"
    dialog.names.setCurrentRow(0)
    click(control(dialog, "Delete the catalogue"))
    assert list(dialog.workspace.model.catalogues) == ["unix", "win 2"]
    assert not dialog.workspace.model.nodes["Srv1"].outsourced


def test_the_table_pastes_back_from_its_own_copy(dialog):
    press("Ctrl+A")
    press("Ctrl+C")
    dialog.names.setCurrentRow(1)
    paste_into(dialog.table.table, QApplication.clipboard().text())
    assert dialog.workspace.model.catalogues["unix"] == dialog.workspace.model.catalogues["windows"]


def test_a_pasted_list_says_what_it_left_out_or_why_it_was_refused(dialog):
    paste_into(dialog.table.table, "Plan\tSLA\tPrice\tPool\nbasic\t99%\t900\tp\nbest\t99.9%\ton request\tp\n")
    pasted = dialog.workspace.model.catalogues["windows"]
    assert ([level.name for level in pasted.levels], pasted.pool) == (["basic"], "p")
    assert "not on offer: cell C3" in dialog.table.hint.text()
    paste_into(dialog.table.table, "Plan\tSLA\tPrice\nbasic\t99%\t1.400\n")
    assert "Nothing was pasted" in dialog.table.hint.text()
    assert dialog.workspace.model.catalogues["windows"] == pasted


def test_a_levels_terms_are_typed_and_outlast_whatever_is_done_to_the_cells(dialog):
    table = dialog.table.table

    def with_terms():
        return {it.name: it.terms for it in dialog.workspace.model.catalogues["windows"].levels if it.terms}

    go_to_cell(table, 3, 0)
    click(dialog.table.terms)
    activate(dialog)
    type_into(QApplication.activeModalWidget().editor.windows, "Sun 2-6")
    activate(dialog)
    terms = Terms(maintenance_windows=("Sun 02:00-06:00",))
    assert (with_terms(), table.rows()[2][-1]) == ({"silver": terms}, "maintenance Sun 02:00-06:00")
    for column, text in ((3, "1234"), (1, "99.6"), (0, "steel")):
        type_in_cell(table, 2, column, text)
    assert with_terms() == {"steel": terms}
    go_to_cell(table, 2, 0)
    press("Ctrl+Del")
    assert with_terms() == {}
    paste_into(table, "steel\t99.6\t1\t1200", len(table.rows()))
    assert with_terms() == {"steel": terms}
    paste_into(table, "Plan\tUptime\tPrice\nsteel\t99.7\t5\niron\t99\t2")
    assert with_terms() == {"steel": terms}


def test_redo_does_not_reach_what_was_undone_before_the_dialog_opened(window):
    load(window, known_model("running-example"))
    window.workspace.try_edit("Rename", lambda model: model.replace(name="Other"))
    window.workspace.document.undo_stack.undo()
    press("Ctrl+Shift+L")
    activate(window)
    dialog = window.findChild(CatalogueDialog)
    press("Ctrl+Y")
    assert (control(dialog, "Redo").isEnabled(), window.workspace.model) == (False, known_model("running-example"))
    type_in_cell(dialog.table.table, 1, 3, "850")
    edited = window.workspace.model
    press("Ctrl+Z")
    press("Ctrl+Y")
    assert window.workspace.model is edited


def test_a_downtime_is_refused_for_a_level_that_covers_only_some_hours(dialog):
    click(dialog.table.all_terms)
    activate(dialog)
    type_into(QApplication.activeModalWidget().editor.covered, "Mon-Fri 8-18")
    activate(dialog)
    before = dialog.workspace.model
    assert before.catalogues["windows"].terms == Terms(("Mon-Fri 08:00-18:00",))
    type_in_cell(dialog.table.table, 0, 1, "60 min")
    assert "type a percentage" in dialog.table.hint.text()
    assert dialog.workspace.model is before
