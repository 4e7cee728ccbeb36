import threading
from decimal import Decimal
from fractions import Fraction

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from a2thos_gui.controller.problems import LiveProblems
from a2thos_gui.model.choice import Choice, cost_of, picks_of, todays_choice
from a2thos_gui.model.problems import ProblemKind
from a2thos_gui.model.usage import UserClass
from a2thos_gui.optimisation.queries import cheapest as engine
from a2thos_gui.optimisation.result import Optimisation, Status
from tests.support import known_model, seeded_model
from tests.ui.driving import click, control, press, type_into, wait_until
from tests.ui.results import click_item, click_row, column_of, open_tab, rest, row_of, turn_to

EXAMPLE = known_model("running-example")
THREE_NINES = known_model("three-nines")


def optimised(window, model):
    open_tab(window, "Services", model)
    press("F7")
    return open_tab(window, "Choices")


def cost_today(window):
    return cost_of(window.workspace.model, todays_choice(window.workspace.model))


def set_target(window, node_id, target):
    changed = window.workspace.model.nodes[node_id].replace(target=Fraction(target))
    window.workspace.try_edit("Edit", lambda model: model.with_nodes([changed]))


def charted(panel):
    """The height of a point is a number of nines."""
    return [(point.x, round(1 - 10**-point.y, 9)) for point in panel.chart.points]


def pick_from(menu, text):
    menu.popup(menu.parentWidget().mapToGlobal(menu.parentWidget().rect().center()))
    wanted = next(each for each in menu.actions() if each.text() == text)
    QTest.mouseClick(menu, Qt.MouseButton.LeftButton, pos=menu.actionGeometry(wanted).center())
    rest(menu.parentWidget().window())


@pytest.fixture
def slow_search(monkeypatch):
    """An optimiser that finds a dear choice for `THREE_NINES` and then waits to be stopped. Gives its time limits."""
    limits, choice = [], Choice({"a": "gold", "b": "gold"})

    def optimise(model, *, time_limit, control):
        limits.append(time_limit)
        found = Optimisation(Status.FEASIBLE, Decimal(160), Decimal(40), choice, picks_of(model, choice))
        control.report("Searching", partial=found)
        while not control.should_stop:
            threading.Event().wait(0.005)
        return found

    monkeypatch.setattr(engine, "optimise", optimise)
    return limits


def test_the_cheapest_choice_is_previewed_and_applied_as_one_undo_step(window):
    panel, workspace = optimised(window, EXAMPLE), window.workspace
    assert "costs 5,800 EUR a month; it is proven" in panel.summary.sentence
    assert "700 EUR more than today's contracts" in panel.summary.sentence
    preview = workspace.view.preview
    assert preview.title == "Cheapest choice: 5,800 EUR a month, proven"
    assert preview.results["App2"].guaranteed == Fraction("0.993")
    assert "gold" in " ".join(map(str, window.canvas.state.cards.card("Srv3")))
    assert row_of(panel.table, "Srv3")["Chosen"] == "gold, 99.8%"
    turn_to(panel, "Order list")
    assert row_of(panel.table, "All prices")["Price (EUR a month)"] == "5,800"
    turn_to(panel, "Services")
    assert row_of(panel.table, "Service2")["Guaranteed"] == "98.3%"

    click(panel.buttons.apply)
    rest(window)
    assert (cost_today(window), workspace.view.preview, workspace.document.undo_stack.count()) == (5800, None, 1)
    assert all(workspace.results.nodes[name].met for name in EXAMPLE.services)
    assert (panel.buttons.apply.text(), panel.buttons.apply.isEnabled()) == ("In force today", False)
    press("Ctrl+Z")
    rest(window)
    assert workspace.model.same_but_for_layout(EXAMPLE)
    assert panel.buttons.apply.isEnabled()


def test_a_result_never_applies_to_a_model_that_has_changed(window):
    panel = optimised(window, THREE_NINES)
    set_target(window, "service", "0.9994")
    click(panel.buttons.apply)  # Before the tab has had a moment to disable it.
    rest(window)
    assert (cost_today(window), window.workspace.view.preview) == (20, None)
    assert "The model has changed" in panel.summary.sentence
    assert not panel.buttons.apply.isEnabled()
    assert column_of(panel.table, "Chosen") == ["–", "–", ""]


def test_progress_shows_cost_and_bound_and_cancel_keeps_the_best(window, slow_search):
    panel = open_tab(window, "Choices", THREE_NINES)
    type_into(panel.time_limit, "7")
    click(panel.run)
    wait_until(lambda: "The best so far costs 160 a month; none can cost less than 40" in panel.summary.sentence)
    assert panel.run.text() == "Cancel"
    click(panel.run)
    rest(window)
    assert slow_search == [7]
    assert "a cheaper one may exist, but none below 40" in panel.summary.sentence
    assert window.workspace.view.preview.title == "Best choice found: 160 a month, not proven cheapest"
    click(panel.buttons.apply)
    assert cost_today(window) == 160


def test_an_edit_during_the_search_drops_its_answer(window, slow_search):
    panel = open_tab(window, "Choices", THREE_NINES)
    click(panel.run)
    wait_until(lambda: slow_search)
    set_target(window, "service", "0.9994")
    rest(window)
    assert window.workspace.view.preview is None
    assert "The model has changed" in panel.summary.sentence


def test_an_engines_error_is_a_message(window, monkeypatch):
    monkeypatch.setattr(engine, "optimise", lambda *_, **__: 1 / 0)
    panel = optimised(window, THREE_NINES)
    assert "ZeroDivisionError" in panel.summary.sentence
    assert panel.run.text() == "Optimise"


def test_a_model_with_no_price_list_says_how_to_get_one(window):
    assert "nothing to choose" in optimised(window, known_model("quorum")).table.message
    assert "nothing to choose" in open_tab(window, "Cost against availability").chart.message


def test_pinning_and_excluding_optimise_the_rest(window):
    panel = optimised(window, THREE_NINES)
    click_row(panel.table, "a")
    pick_from(panel.pin_menu, "Pin a to gold")
    assert column_of(panel.table, "Chosen") == ["gold, 99.99%", "silver, 99.95%", ""]
    click_row(panel.table, "b")
    pick_from(panel.pin_menu, "Exclude silver for b")
    assert column_of(panel.table, "Pins") == ["pinned to gold", "not silver", ""]
    assert "costs 160" in panel.summary.sentence
    pick_from(panel.pin_menu, "Clear all pins and exclusions")
    assert "costs 55" in panel.summary.sentence
    assert window.workspace.document.undo_stack.count() == 3


def test_the_next_cheapest_choices_can_be_previewed_and_applied(window):
    panel = optimised(window, THREE_NINES)
    turn_to(panel, "Next cheapest")
    assert column_of(panel.table, "Prices") == ["55", "90", "125", "160"]
    assert "Apart from these 4" in panel.summary.sentence
    assert not panel.more.isEnabled()
    click_row(panel.table, 1)
    rest(window)
    assert (window.workspace.view.preview.title, window.workspace.view.highlighted) == ("Choice 2: 90 a month", {"b"})
    turn_to(panel, "Order list")
    assert row_of(panel.table, "All prices")["Price (a month)"] == "90"
    click(panel.buttons.apply)
    assert cost_today(window) == 90


def test_more_runners_up_are_listed_on_request(window):
    panel = optimised(window, seeded_model("series", 8))
    turn_to(panel, "Next cheapest")
    click(panel.more)
    rest(window)
    assert len(column_of(panel.table, "Prices")) == 20


def test_a_target_out_of_reach_is_explained(window):
    panel = optimised(window, known_model("out-of-reach"))
    assert panel.pages.title == "Out of reach"
    assert "the best on offer is 99.98%" in panel.summary.sentence
    assert column_of(panel.table, "Most in the way") == ["a and b"]
    click(panel.details)
    rest(window)
    assert column_of(panel.table, "In the way") == [f"{part} is at the best level on offer" for part in "ab"]
    assert not panel.buttons.apply.isEnabled()
    click_row(panel.table, 0)
    rest(window)
    assert window.workspace.view.preview.results["service"].guaranteed == Fraction("0.9998")
    set_target(window, "service", "0.999")
    press("F7")
    rest(window)
    assert (panel.pages.title, window.workspace.view.preview.title) == (
        "Changes",
        "Cheapest choice: 55 a month, proven",
    )


def test_frontier_points_are_previewed_and_applied(window):
    panel = open_tab(window, "Cost against availability", THREE_NINES)
    frontier = [(20, 0.998), (35, 0.9985), (55, 0.999), (90, 0.9994), (160, 0.9998)]
    assert charted(panel) == [*frontier, (20, 0.998), (55, 0.999)]
    assert [point.text.split(":")[0] for point in panel.chart.points[-2:]] == ["Today", "Optimum"]
    assert "all the best choices" in panel.summary.sentence
    click_item(panel.chart, 3)
    rest(window)
    assert window.workspace.view.preview.results["service"].guaranteed == Fraction("0.9994")
    click(panel.buttons.apply)
    rest(window)
    assert charted(panel)[-2] == (90, 0.9994)
    QTest.keyClick(panel.chart, Qt.Key.Key_Right)
    QTest.keyClick(panel.chart, Qt.Key.Key_Return)
    assert cost_today(window) == 160


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("100", "90 a month: service gets 99.94% guaranteed and 99.94% expected, a margin of +17 min 16 s in a 30-day"),
        ("40 €", "−21 min 36 s in a 30-day month on the guarantee, which misses its target."),
        ("19", "No choice costs 19 a month or less"),
    ],
)
def test_the_budget_question(window, typed, said):
    panel = open_tab(window, "Cost against availability", THREE_NINES)
    panel.budget.type_text(typed)
    QTest.keyClick(panel.budget.edit, Qt.Key.Key_Return)
    rest(window)
    assert said in panel.summary.sentence
    assert (window.workspace.view.preview is None) == (typed == "19")


def test_a_budget_for_all_services_and_one_that_cannot_be_read(window):
    panel = open_tab(window, "Cost against availability", EXAMPLE)
    type_into(panel.budget, "lots")
    assert "is not a price" in panel.budget.echo.text()
    type_into(panel.budget, "6000", confirm=False)
    QTest.keyClick(panel.scope, Qt.Key.Key_Down)
    rest(window)
    assert "5,800 EUR a month: Service2, the worst off, gets 98.3% guaranteed" in panel.summary.sentence


def type_note(window, node_id, text):
    window.workspace.view.select([node_id])
    window.inspector.page.note.setFocus()
    QTest.keyClicks(window.inspector.page.note, text)
    press("Tab")


def test_notes_names_and_user_classes_stop_no_search_and_outlive_its_choice(window, slow_search):
    panel, workspace = open_tab(window, "Choices", THREE_NINES), window.workspace
    analysis = workspace.results.analysis
    press("F7")
    wait_until(lambda: slow_search)
    type_into(window.inspector.settings.name, "Shop")
    type_note(window, "a", "ask Finance")
    workspace.try_edit("Add users", lambda model: model.replace(user_classes=(UserClass("Buyers"),)))
    assert (workspace.model.name, workspace.model.nodes["a"].note) == ("Shop", "ask Finance")
    assert workspace.jobs.titles == ["Optimising"]
    assert workspace.results.analysis is analysis
    assert not workspace.results.stale
    workspace.jobs.cancel()
    rest(window)
    type_note(window, "b", "renew in May")
    assert workspace.view.preview is not None
    click(control(panel, "Apply"))
    model = workspace.model
    assert todays_choice(model) == Choice({"a": "gold", "b": "gold"})
    assert (model.name, model.nodes["a"].note, model.nodes["b"].note) == ("Shop", "ask Finance", "renew in May")
    assert (len(model.user_classes), len(slow_search)) == (1, 1)


def test_excluding_every_level_is_a_problem_though_no_guarantee_changes(window):
    open_tab(window, "Services", THREE_NINES)
    workspace, node = window.workspace, THREE_NINES.nodes["a"]
    analysis, problems = workspace.results.analysis, workspace.findChild(LiveProblems)
    excluded = node.replace(excluded=tuple(option.name for option in node.options))
    workspace.try_edit("Exclude", lambda model: model.with_nodes([excluded]))
    wait_until(lambda: [it.kind for it in problems.found] == [ProblemKind.OFFER], seconds=5)
    assert workspace.results.analysis is analysis
