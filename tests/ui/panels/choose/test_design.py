"""Deciding on spares from the window, on the web platform."""

import re
from decimal import Decimal
from fractions import Fraction

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from a2thos_gui.model.graph import Basis, Scenario
from a2thos_gui.model.terms import JointSla, Terms
from tests.support import known_model, model_from
from tests.ui.driving import activate, choose, click, press, type_into
from tests.ui.panels.choose.test_choices import cost_today, optimised, pick_from
from tests.ui.panels.choose.test_compare import open_dialog, run, save
from tests.ui.results import click_row, column_of, open_tab, rest, row_of, turn_to

WEB = known_model("web-platform")
REGIONS = ("Region West", "Region North")
OPTIONAL = WEB.with_nodes(WEB.nodes[name].replace(optional=True) for name in REGIONS)


def cost_an_hour(window, amount):
    panel = open_tab(window, "Services")
    click_row(panel.table, "Web shop")
    rest(window)
    fold = window.inspector.page.service
    if not fold.cost.isVisible():
        click(fold.button)
    type_into(fold.cost, amount)
    press("F7")
    return open_tab(window, "Choices")


def test_is_the_second_region_worth_it_at_2000_an_hour(window):
    open_tab(window, "Services", WEB)
    panel, workspace = cost_an_hour(window, "2,000"), window.workspace
    assert "(prices 5,290, expected loss 188)" in panel.summary.sentence
    advice = panel.advice.summary.sentence
    (idle,) = [name for name in REGIONS if f"910 of the 5,290 EUR a month goes to {name}, which adds nothing" in advice]
    assert "avoids 302 EUR a month of expected loss" in advice

    click(panel.advice.make_optional)
    rest(window)
    assert workspace.document.undo_stack.count() == 2
    assert "costs 4,870 EUR a month in total (prices 4,380, expected loss 490)" in panel.summary.sentence
    assert f"{idle} is left out" in panel.advice.summary.sentence
    assert "It is not worth its price." in panel.advice.summary.sentence
    assert panel.table.texts()[1][:5] == [idle, "in use", "left out, with 7 nodes under it", "–", "−910"]
    assert workspace.view.preview.not_in_use == WEB.below([idle])
    click(panel.buttons.apply)
    rest(window)
    assert (cost_today(window), workspace.model.left_out) == (4380, {idle})
    press("Ctrl+Z")
    assert (cost_today(window), workspace.model.left_out) == (2070, set())

    panel = cost_an_hour(window, "20000")
    assert workspace.view.preview.choice.left_out == ()
    # The regions are mirror images: the optional one is either the spare that pays, or the one that keeps the target.
    assert re.search("It is worth its price|the target of Web shop is missed", panel.advice.summary.sentence)


def test_todays_spares_are_weighed_before_any_search(window):
    panel = open_tab(window, "Choices", WEB)
    assert not panel.advice.isVisible()
    turn_to(panel, "Spares")
    assert "Region West, App W3, App W2 and App W1 could go instead" in panel.advice.summary.sentence
    assert row_of(panel.table, "Region West")["Adds to the guarantee"] == "nothing"
    click_row(panel.table, "App W1")
    rest(window)
    assert "App W1 costs 70 EUR a month, and adds nothing to the guarantee" in panel.advice.summary.sentence
    click(panel.advice.make_optional)
    assert [node.id for node in window.workspace.model.nodes.values() if node.optional] == ["App W1"]


def test_an_optional_node_is_held_in_and_out(window):
    panel = optimised(window, OPTIONAL)
    assert "costs 4,380" in panel.summary.sentence
    (out,) = window.workspace.view.preview.choice.left_out
    (kept,) = set(REGIONS) - {out}
    click_row(panel.table, out)
    pick_from(panel.pin_menu, f"Hold {out} in")
    assert window.workspace.view.preview.choice.left_out == (kept,)
    pick_from(panel.pin_menu, f"Hold {out} out, from today")
    assert (window.workspace.view.preview.choice.left_out, row_of(panel.table, out)["Pins and exclusions"]) == (
        (),
        "held out",
    )
    pick_from(panel.pin_menu, f"Let the optimiser decide on {out}")
    assert window.workspace.model.nodes[out].optional


def test_a_design_is_saved_as_a_scenario_and_applied_from_the_comparison(window):
    click(optimised(window, OPTIONAL).buttons.save)
    panel = open_tab(window, "Compare")
    assert column_of(panel.table, "Prices") == ["2,070", "1,160", "8,760", "4,380", "4,380"]
    click_row(panel.table, 4)
    rest(window)
    run(window, "Apply this choice")
    assert (cost_today(window), len(window.workspace.model.left_out)) == (4380, 1)


def test_optional_nodes_with_no_price_and_a_cost_of_downtime_with_nothing_to_choose(window):
    nodes = [{"id": "s", "gate": "or", "depends_on": ["a", "b"], "downtime_cost": 100}]
    model = model_from({"version": 2, "nodes": [*nodes, *({"id": name, "availability": 0.99} for name in "ab")]})
    panel = optimised(window, model)
    assert "none is optional, so no choice can lower the expected loss" in panel.table.message
    spare = model.nodes["b"].replace(optional=True, left_out=True)
    panel = optimised(window, model.with_nodes([spare]))
    assert f"There is no price list for {spare.id}, so it counts as free" in panel.summary.sentence
    assert row_of(panel.table, spare.id)["Chosen"] == "taken in"


def show_node(page, node_id):
    item = page.nodes.findItems(node_id, Qt.MatchFlag.MatchStartsWith)[0]
    page.nodes.scrollToItem(item)
    QTest.mouseClick(page.nodes.viewport(), Qt.MouseButton.LeftButton, pos=page.nodes.visualItemRect(item).center())


def test_a_scenario_varies_terms_design_and_joint_slas(window):
    panel = open_tab(window, "Compare", WEB)
    window.workspace.view.select(["App W1", "App W2"])
    click(panel.new)
    dialog = open_dialog(window)
    assert dialog.tabs.count() == 2
    click(dialog.more)
    page = dialog.design
    show_node(page, "Web shop")
    type_into(page.cost, "-5", confirm=False)
    show_node(page, "DNS")
    assert (page.nodes.currentItem().text(), page.cost.echo.text()) == ("Web shop", "A cost cannot be negative")
    type_into(page.cost, "2000")
    assert dialog.isVisible()
    type_into(page.hours, "Mon-Fri 8-18", confirm=False)
    choose(page.basis, "expected")
    show_node(page, "DNS")
    type_into(page.terms.windows, "Sun 2-6", confirm=False)
    show_node(page, "Region North")
    choose(page.presence, "held out")
    dialog.tabs.setCurrentWidget(dialog.together)
    type_into(dialog.together.common_cause, "5%", confirm=False)
    click(dialog.together.add)
    joint = QApplication.activeModalWidget()
    type_into(joint.editor.availability, "99.99")
    activate(dialog)
    click(dialog.as_they_stand)
    save(window, dialog)
    assert window.workspace.model.scenarios == (
        Scenario(
            "Without Region North and 6 other changes",
            optimise=False,
            terms={"DNS": Terms(maintenance_windows=("Sun 02:00-06:00",))},
            service_hours={"Web shop": ("Mon-Fri 08:00-18:00",)},
            left_out={"Region North": True},
            basis={"Web shop": Basis.EXPECTED},
            downtime_cost={"Web shop": Decimal(2000)},
            joint_slas=(JointSla(name="Joint SLA 1", parts=("App W1", "App W2"), availability=Fraction("0.9999")),),
            common_cause=Fraction("0.05"),
        ),
    )
    row = panel.table.texts()[-1]
    assert (row[1], row[panel.table.texts()[0].index("Targets met")]) == ("1,160", "✗ 0 of 1 (expected)")
    assert window.workspace.view.highlighted == {"Web shop", "DNS", "Region North", "App W1", "App W2"}
    assert window.workspace.view.preview.not_in_use == WEB.below(["Region North"])


def test_editing_a_scenario_keeps_all_that_it_holds(window):
    scenario = Scenario(
        "As it was",
        optimise=False,
        measured={"CDN": Fraction(2999, 3001)},
        optional={"Region West": True},
        left_out={"Region West": True},
        joint_slas=(JointSla(name="j", parts=("App W1", "App W2"), availability=Fraction("0.9999")),),
        common_cause=Fraction(1, 3),
    )
    panel = open_tab(window, "Compare", WEB.replace(scenarios=(scenario,)))
    click_row(panel.table, "As it was")
    run(window, "Edit scenario")
    dialog = open_dialog(window)
    assert (dialog.design.nodes.currentItem().text(), dialog.design.measured.isVisible()) == ("CDN (changed)", True)
    save(window, dialog)
    assert (window.workspace.model.scenarios, window.workspace.document.undo_stack.count()) == ((scenario,), 0)
