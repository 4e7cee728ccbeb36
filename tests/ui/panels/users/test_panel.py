from decimal import Decimal

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from a2thos_gui.formats import model_file
from a2thos_gui.model.usage import Move
from a2thos_gui.resources import resource_path
from tests.ui.driving import answering, choose, click, control, load, paste_into, settle, type_in_cell, type_into

SHOP = model_file.load(resource_path("examples", "web-shop.a2thos"))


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
