from decimal import Decimal

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from a2thos_gui.model.edits.references import delete_nodes, rename_node
from a2thos_gui.model.usage import Move
from tests.support import known_model
from tests.ui.driving import answering, choose, click, control, load, paste_into, settle, type_in_cell, type_into

SHOP = known_model("two-functions")


def open_users(window, model):
    load(window, model)
    panel = window.show_tab("Users")
    settle(window)
    return panel


def in_dialog(panel, button, work):
    """Press the button, and do `work` in the dialog that it opens."""

    def visit():
        dialog = QApplication.activeModalWidget()
        try:
            work(dialog)
            assert not dialog.isVisible()
        finally:
            dialog.hide()

    QTimer.singleShot(0, visit)
    click(control(panel, button))
    settle(panel.window())


def entering(name, cells):
    def work(dialog):
        type_into(dialog.name, name, confirm=False)
        paste_into(dialog.table, cells)
        assert dialog.hint.text() == "The shares add to 100%."
        click(control(dialog, "OK"))

    return work


def test_the_web_shop_can_be_typed_in(window):
    panel = open_users(window, SHOP.replace(functions=(), user_classes=()))
    assert "Add a function" in panel.entries.message
    in_dialog(panel, "Function…", entering("Browse", "20%\tweb\n0,5\tweb\tAPP\n30\tweb\tapp\tdb"))
    in_dialog(panel, "Function…", entering("Pay", "1\tweb\tdb\tpsp"))
    moves = "Start\tBrowse\t1\nBrowse\tBrowse\t50%\nBrowse\tPay\t20%\nBrowse\texit\t30%\nPay\tExit\t1"
    in_dialog(panel, "User class…", entering("Shopper", moves))

    assert window.workspace.model == SHOP
    assert window.workspace.document.undo_stack.count() == 3
    assert panel.entries.texts()[1] == ["Shopper", "user class", "98.12%", "98.135%"]
    assert [row[0] for row in panel.detail.texts()[1:]] == ["psp", "db", "app", "web"]
    assert panel.answer.sentence == "Shopper: at least 98.12% of visits succeed; expect 98.135%."
    choose(panel.topic, "kinds of visit")
    assert panel.detail.texts()[1:] == [["Browse", "60%"], ["Browse, Pay", "40%"]]


def test_moves_follow_a_renamed_function_and_leave_with_a_removed_one(window):
    panel = open_users(window, SHOP)
    panel.entries.set_current_key((True, "Pay"))
    in_dialog(panel, "Edit…", entering("Buy", "1\tweb\tdb\tpsp"))
    assert Move("Browse", "Buy", Decimal("0.2")) in window.workspace.model.user_classes[0].moves

    click(control(panel, "Remove"))
    settle(window)
    assert panel.entries.texts()[1][2:] == ["–", "–"]
    assert 'from "Browse" add to 0.8' in panel.summary.sentence
    assert "visits are taken as instant" in panel.summary.sentence


@pytest.mark.parametrize(("column", "text", "cause"), [(1, "Pya", 'did you mean "Pay"'), (2, "lots", "30% or 0.3")])
def test_a_cell_that_cannot_be_read_is_named_and_changes_nothing(window, column, text, cause):
    def work(dialog):
        type_in_cell(dialog.table, 2, column, text)
        click(control(dialog, "OK"))
        assert dialog.isVisible()
        assert dialog.hint.text().startswith("Row 3: ")
        assert cause in dialog.hint.text()
        with answering("Discard"):
            click(control(dialog, "Cancel"))

    in_dialog(open_users(window, SHOP), "Edit…", work)
    assert not window.workspace.document.modified


def test_an_edit_that_is_undone_before_its_figures_arrive_leaves_the_right_ones(window):
    panel = open_users(window, SHOP)
    before = panel.entries.texts()
    window.workspace.try_edit("Figure", lambda model: model.with_nodes([model.nodes["db"].replace(availability=None)]))
    panel.refresh()
    window.workspace.document.undo_stack.undo()
    settle(window)
    assert (panel.entries.texts(), panel.entries.model().dimmed) == (before, False)


BROWSE = "begin\tweb\t1\nweb\tEnd\t20%\nweb\tapp\t80%\napp\tEnd\t62.5%\napp\tStore\t37.5%\nStore\tEnd\t1"


def test_a_function_is_typed_as_moves_and_follows_its_nodes(window):
    panel = open_users(window, SHOP.replace(functions=(), user_classes=()))

    def work(dialog):
        type_into(dialog.name, "Browse", confirm=False)
        click(control(dialog, "moves between steps"))
        paste_into(control(dialog, "Moves"), BROWSE)
        assert dialog.hint.text() == 'Moves, row 5: unknown node or step "Store"'
        click(control(dialog, "OK"))
        assert dialog.isVisible()
        type_in_cell(control(dialog, "Steps"), 0, 0, "Store")
        type_in_cell(control(dialog, "Steps"), 0, 1, "DB")
        assert "app to Store 37.5%" in dialog.diagram.accessibleDescription()
        type_in_cell(control(dialog, "Moves"), 5, 1, "Begin")
        assert dialog.hint.text() == "Moves, row 6: no move can lead to Begin"
        type_in_cell(control(dialog, "Moves"), 5, 1, "End")
        click(control(dialog, "OK"))

    in_dialog(panel, "Function…", work)
    assert panel.entries.texts()[1] == ["Browse", "function", "99.2%", "99.2021%"]
    assert panel.detail.texts()[1:] == [["web, app", "50%"], ["web, app, db", "30%"], ["web", "20%"]]

    window.workspace.document.edit("Rename", rename_node(window.workspace.model, "app", "logic"))
    window.workspace.document.edit("Delete", delete_nodes(window.workspace.model, ["db"]))
    settle(window)
    assert panel.detail.texts()[1:] == [["web, logic", "80%"], ["web", "20%"]]


def test_changing_the_form_keeps_the_figures_and_what_was_typed(window):
    panel = open_users(window, SHOP)
    panel.entries.set_current_key((True, "Browse"))
    before = panel.entries.texts()

    def pressing(*names):
        def work(dialog):
            for name in names:
                click(control(dialog, name))

        return work

    in_dialog(panel, "Edit…", pressing("moves between steps", "paths", "OK"))
    assert window.workspace.model == SHOP
    in_dialog(panel, "Edit…", pressing("moves between steps", "OK"))
    assert window.workspace.model.functions[0].is_diagram and panel.entries.texts() == before
    in_dialog(panel, "Edit…", pressing("paths", "OK"))
    assert window.workspace.model == SHOP
