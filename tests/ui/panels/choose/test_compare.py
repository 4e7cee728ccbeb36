from fractions import Fraction

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from a2thos_gui.formats import model_file
from a2thos_gui.model.choice import cost_of, todays_choice
from a2thos_gui.model.graph import Scenario
from a2thos_gui.ui.dialogs.scenario import ScenarioDialog
from tests.support import known_model
from tests.ui.driving import action, click, paste_into, press, type_in_cell, type_into, wait_until
from tests.ui.results import click_row, column_of, leave, open_tab, point_at_row, rest, row_of

EXAMPLE = known_model("running-example")
THREE_NINES = known_model("three-nines")
LOWER = Scenario("Lower", "Agreed in May", targets={"service": Fraction("0.9985")})


def open_dialog(window):
    (dialog,) = [each for each in window.findChildren(ScenarioDialog) if each.isVisible()]
    return dialog


def save(window, dialog):
    click(dialog.save)
    rest(window)


def run(window, text):
    assert action(window, text).isEnabled()
    action(window, text).trigger()
    rest(window)


def test_the_standing_variants_side_by_side_with_what_differs_lit(window):
    panel, view = open_tab(window, "Compare", EXAMPLE), window.workspace.view
    assert column_of(panel.table, "Prices") == ["5,100", "4,800", "7,300", "5,800"]
    assert column_of(panel.table, "Against today") == ["–", "−300", "+2,200", "+700"]
    assert column_of(panel.table, "Service2, guaranteed") == ["97.2% ✗", "96.7% ✗", "98.3% ✓", "98.3% ✓"]
    click_row(panel.table, "All cheapest")
    rest(window)
    assert (view.highlighted, view.preview.title) == ({"Srv5"}, "All cheapest: 4,800 EUR a month")
    point_at_row(panel.table, "All best")
    assert len(view.highlighted) == 5
    leave(panel.table.viewport())
    assert view.highlighted == {"Srv5"}
    run(window, "Show differences from this row")
    click_row(panel.table, "Today's contracts")
    rest(window)
    assert (view.highlighted, view.preview) == ({"Srv5"}, None)
    click_row(panel.table, "Optimum")
    rest(window)
    run(window, "Apply this choice")
    assert column_of(panel.table, "Prices")[0] == "5,800"
    window.show_tab("Services")
    assert not view.highlighted


def test_what_would_we_save_if_the_supplier_also_offered_a_lower_level(window):
    panel = open_tab(window, "Compare", EXAMPLE)
    click(panel.new)
    dialog = open_dialog(window)
    wait_until(lambda: QApplication.focusWidget() is dialog.prices.table.table)
    for character in "basic\t98\t\t600":
        QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_Tab if character == "\t" else character)
        QApplication.processEvents()
    save(window, dialog)
    (scenario,) = window.workspace.model.scenarios
    assert (scenario.name, list(scenario.catalogues)) == ("windows also at 98%", ["windows"])
    assert window.workspace.model.catalogues == EXAMPLE.catalogues
    assert "costs 5,000 EUR a month: 800 EUR less than the optimum" in panel.summary.sentence
    preview = window.workspace.view.preview
    assert (preview.picks["Srv1"].name, preview.choice) == ("basic", None)
    assert not action(window, "Apply this choice").isEnabled()
    assert model_file.loads(model_file.dumps(window.workspace.model)).scenarios == (scenario,)


def test_an_option_table_is_varied_refused_while_unfinished_and_reset(window):
    panel = open_tab(window, "Compare", THREE_NINES)
    window.workspace.view.select(["b"])
    click(panel.new)
    dialog = open_dialog(window)
    type_in_cell(dialog.prices.table.table, 1, 2, "20")
    dialog.prices.lists.setCurrentRow(0)
    type_in_cell(dialog.prices.table.table, 3, 0, "no figure yet")
    dialog.prices.lists.setCurrentRow(1)
    click(dialog.save)
    assert (dialog.isVisible(), dialog.prices.lists.currentRow()) == (True, 0)
    assert dialog.problem.text().startswith('Node "a"')
    click(dialog.prices.reset)
    save(window, dialog)
    assert list(window.workspace.model.scenarios[0].options) == ["b"]
    assert row_of(panel.table, "New offer for b")["Against optimum"] == "−5"


def test_figures_targets_and_levels_are_typed_or_pasted(window):
    panel = open_tab(window, "Compare", EXAMPLE)
    click(panel.new)
    dialog = open_dialog(window)
    dialog.tabs.setCurrentWidget(dialog.nodes)
    paste_into(dialog.nodes.table, "Service1\t\t99,2\t\nService2\t\tNone\t\n fw1\t4 min\t\t\nSrv3\t\t\tGold\n")
    assert dialog.nodes.table.rows()[2][4] == "99.9%"
    type_into(dialog.name, "<b>x</b> & y", confirm=False)
    click(dialog.as_they_stand)
    save(window, dialog)
    wanted = Scenario(
        "<b>x</b> & y",
        optimise=False,
        availability={"FW1": 1 - Fraction(4, 43200)},
        targets={"Service1": Fraction("0.992"), "Service2": None},
        choices={"Srv3": "gold"},
    )
    assert window.workspace.model.scenarios == (wanted,)
    assert row_of(panel.table, wanted.name)["Prices (EUR a month)"] == "5,600"
    assert window.workspace.view.highlighted == {"Service1", "Service2", "FW1", "Srv3"}
    run(window, "Edit scenario")
    save(window, open_dialog(window))
    assert window.workspace.document.undo_stack.count() == 1


@pytest.mark.parametrize(
    ("pasted", "said"),
    [
        ("servce\t99\t\t", 'Row 1, node: unknown node "servce"; did you mean "service"?'),
        ("service\t\t101\t", 'Row 1, target: "101" is out of range'),
        ("a\t\t\tgolf", 'did you mean "gold"?'),
        ("service\t\t\tgold", "has no price list"),
        ("a\t99\t\tgold", "keep one of the two"),
        ("a\t99\t\t\na\t98\t\t", 'Row 2, node: "a" already has a row'),
        ("a\t99\t\t", 'Another scenario is already called "Lower"'),
    ],
)
def test_bad_input_is_named_and_nothing_is_lost(window, pasted, said):
    click(open_tab(window, "Compare", THREE_NINES.replace(scenarios=(LOWER,))).new)
    dialog = open_dialog(window)
    dialog.tabs.setCurrentWidget(dialog.nodes)
    paste_into(dialog.nodes.table, pasted)
    type_into(dialog.name, "Lower")
    assert dialog.isVisible()
    assert said in dialog.problem.text()
    assert window.workspace.model.scenarios == (LOWER,)
    QTest.keyClick(dialog, Qt.Key.Key_Escape)


def test_rename_duplicate_leave_out_and_delete(window):
    panel = open_tab(window, "Compare", THREE_NINES.replace(scenarios=(LOWER,)))
    assert not action(window, "Delete scenario").isEnabled()
    click_row(panel.table, "Lower")
    run(window, "Rename scenario")
    name = open_dialog(window).name
    QTest.keyClicks(name, "Modest")
    QTest.keyClick(name, Qt.Key.Key_Return)
    rest(window)
    assert window.workspace.model.scenarios == (LOWER.replace(name="Modest"),)
    run(window, "Duplicate scenario")
    assert column_of(panel.table, "Choice")[4:] == ["Modest", "Modest copy"]
    panel.included.aboutToShow.emit()
    run(window, "Modest")
    assert column_of(panel.table, "Choice")[4:] == ["Modest copy"]
    run(window, "Delete scenario")
    assert [scenario.name for scenario in window.workspace.model.scenarios] == ["Modest"]
    assert window.workspace.document.undo_stack.count() == 3


def test_a_choice_is_saved_as_a_scenario_and_adopted_without_pins(window):
    choices = open_tab(window, "Choices", known_model("bundle"))
    press("F7")
    rest(window)
    click(choices.buttons.save)
    panel = open_tab(window, "Compare")
    assert row_of(panel.table, "Cheapest choice for 50")["Against optimum"] == "0"
    click_row(panel.table, 4)
    run(window, "Adopt scenario into the model")
    model = window.workspace.model
    assert (cost_of(model, todays_choice(model)), model.scenarios) == (50, ())
    assert [node.pinned for node in model.nodes.values()] == [None] * 3


def test_an_unpriced_contract_and_an_unreachable_scenario_are_said_to_be_so(window):
    model = THREE_NINES.with_nodes([THREE_NINES.nodes["a"].replace(availability=Fraction("0.99"))])
    panel = open_tab(
        window, "Compare", model.replace(scenarios=(Scenario("Optimum", targets={"service": Fraction(1)}),))
    )
    assert "Today's cost leaves out a" in panel.summary.sentence
    assert set(column_of(panel.table, "Against today")) == {"–"}
    click_row(panel.table, 4)
    rest(window)
    assert "No choice on offer meets every target" in panel.summary.sentence
    assert window.workspace.view.preview is None


@pytest.mark.parametrize("command", ["Apply this choice", "Adopt scenario into the model"])
def test_a_comparison_outlives_names_and_notes_and_brings_no_old_one_back(window, command):
    gold = Scenario("Gold", "old", optimise=False, choices={"a": "gold", "b": "gold"})
    panel, workspace = open_tab(window, "Compare", THREE_NINES.replace(scenarios=(gold,))), window.workspace
    click_row(panel.table, "Gold")
    rest(window)
    started = []
    workspace.jobs.activity_changed.connect(lambda: started.extend(workspace.jobs.titles))
    type_into(window.inspector.settings.name, "Shop")
    window.inspector.settings.note.setFocus()
    press("Ctrl+A")
    QTest.keyClicks(window.inspector.settings.note, "For the board")
    press("Tab")
    workspace.try_edit("Edit", lambda model: model.replace(scenarios=(gold.replace(note="new"),)))
    rest(window)
    assert not started
    run(window, command)
    model = workspace.model
    assert (model.name, model.note, model.nodes["a"].contract) == ("Shop", "For the board", "gold")
    assert all(scenario.note == "new" for scenario in model.scenarios)
