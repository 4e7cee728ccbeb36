from decimal import Decimal
from fractions import Fraction

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from a2thos_gui.formats import model_file
from a2thos_gui.model.edits.references import delete_nodes
from a2thos_gui.model.figures import todays_terms
from a2thos_gui.model.graph import Basis, PartKind
from a2thos_gui.model.terms import NO_TERMS, HourCount, JointSla, Terms
from tests.support import ROOT, known_model, model_from
from tests.ui.driving import action, activate, choose, click, control, load, press, settle, type_into
from tests.ui.panels.inspector.test_panel import node, select, steps

SUNDAY = Terms(maintenance_windows=("Sun 02:00-06:00",))
PAIR = {
    "nodes": [
        {"id": "shop", "gate": "or", "depends_on": ["a", "b"], "target": 0.999},
        {"id": "a", "availability": 0.995},
        {"id": "b", "availability": 0.995},
    ]
}


def opened(fold):
    click(fold.button)
    QApplication.processEvents()
    return fold


def tick(box):
    QTest.mouseClick(box, Qt.MouseButton.LeftButton, pos=QPoint(6, box.height() // 2))


def dialog_of(window):
    activate(window)
    return QApplication.activeModalWidget()


@pytest.fixture
def pair(window):
    load(window, model_from(PAIR))


def test_terms_are_out_of_sight_until_asked_for_and_then_show_as_a_line(window, pair):
    fold = select(window, "a").terms
    assert not (fold.editor.isVisible() or fold.summary.isVisible())
    type_into(opened(fold).editor.windows, "Sun 2-6")
    assert (node(window, "a").terms, steps(window)) == (SUNDAY, ["Set the terms of a"])
    click(fold.button)
    assert fold.summary.text() == "Maintenance Sun 02:00-06:00. Its own."
    assert not select(window, "shop").terms.isVisible()


def test_several_nodes_change_only_in_the_term_that_was_typed(window, pair):
    editor = opened(select(window, "a").terms).editor
    type_into(editor.windows, "Sun 2-6")
    select(window, "a", "b")
    assert editor.windows.edit.placeholderText() == "Several"
    type_into(editor.allowance, "4")
    four = {"maintenance_allowance": HourCount(4)}
    assert [node(window, it).terms for it in "ab"] == [SUNDAY.replace(**four), Terms(**four)]
    assert len(steps(window)) == 2


def test_a_catalogues_terms_are_edited_there_and_say_whom_else_that_touches(window):
    model = known_model("running-example")
    load(window, model.replace(catalogues={name: it.replace(terms=SUNDAY) for name, it in model.catalogues.items()}))
    fold = select(window, "Srv1").terms
    assert fold.summary.text().endswith("From the catalogue windows.")
    assert "also applies to Srv2" in opened(fold).source.text()
    type_into(fold.editor.windows, "")
    model = window.workspace.model
    assert (model.catalogues["windows"].terms, todays_terms(model, model.nodes["Srv1"])) == (None, NO_TERMS)
    choose(fold.holder, "the level")
    type_into(fold.editor.windows, "Sun 2-6")
    assert [it.terms for it in window.workspace.model.catalogues["windows"].levels if it.terms] == [SUNDAY]
    assert node(window, "Srv1").terms is None


def test_bad_hours_keep_their_fold_open_and_wait_for_their_node(window, pair):
    fold = opened(select(window, "a").terms)
    type_into(fold.editor.covered, "Mon-Fri 9-5")
    click(fold.button)
    assert fold.editor.covered.isVisible()
    select(window, "b")
    click(fold.button)
    select(window, "a")
    assert (fold.editor.covered.isVisible(), fold.editor.covered.text, steps(window)) == (True, "Mon-Fri 9-5", [])


@pytest.mark.parametrize("text", ["2,000", "2.000 an hour", "2000/h", "€2 000"])
def test_the_cost_of_an_hour_down_is_one_click_away(window, pair, text):
    fold = opened(select(window, "shop").service)
    type_into(QApplication.focusWidget(), text)
    settle(window)
    assert node(window, "shop").downtime_cost == Decimal(2000)
    assert fold.loss.text() == "Expected loss: 36 a month"


def test_a_negative_cost_is_refused_in_place(window, pair):
    field = opened(select(window, "shop").service).cost
    type_into(field, "-5")
    assert (field.text, field.echo.text(), steps(window)) == ("-5", "A cost cannot be negative", [])


def test_a_target_typed_as_downtime_falls_within_the_service_hours(window, pair):
    page = select(window, "shop")
    type_into(opened(page.service).hours, "daily 6-18")
    type_into(page.figures.target, "36 min")
    assert node(window, "shop").target == 1 - Fraction(36, 30 * 12 * 60)
    assert page.figures.target.text == "36 min"


def test_the_verdict_names_the_figure_that_it_rests_on(window, pair):
    page = select(window, "shop")
    assert page.card.caption.text() == "Downtime in a 30-day month. Judged on the guarantee."
    choose(opened(page.service).basis, "the expected figure")
    settle(window)
    assert node(window, "shop").basis is Basis.EXPECTED
    assert page.card.verdict.text().endswith("on the expected figure")


def test_optional_left_out_and_kind_for_several_nodes(window, pair):
    fold = opened(select(window, "b").presence)
    tick(fold.optional)
    tick(fold.left_out)
    select(window, "a", "b")
    assert fold.optional.checkState() is Qt.CheckState.PartiallyChecked
    tick(fold.optional)
    choose(fold.kind, "server")
    assert [(it.optional, it.left_out, it.kind) for it in (node(window, "a"), node(window, "b"))] == [
        (True, False, PartKind.SERVER),
        (True, True, PartKind.SERVER),
    ]
    assert len(steps(window)) == 4


def test_a_joint_sla_is_added_edited_and_goes_with_its_part(window, pair):
    page = select(window, "a", "b")
    click(page.remarks.add)
    dialog = dialog_of(window)
    press("Return")
    assert "Type the availability" in dialog.editor.hint.text()
    type_into(QApplication.focusWidget(), "99.99")
    settle(window)
    joint = JointSla(name="Joint SLA 1", parts=("a", "b"), availability=Fraction("0.9999"))
    assert (window.workspace.model.joint_slas, len(steps(window))) == ((joint,), 1)
    assert window.workspace.results.nodes["shop"].guaranteed == Fraction("0.9999")
    assert "at least 1 of a and b up for 99.99% of a month" in page.remarks.joint_slas[0].text.text()
    click(page.remarks.joint_slas[0].edit)
    type_into(dialog_of(window).editor.name, "Zones")
    assert window.workspace.model.joint_slas == (joint.replace(name="Zones"),)
    window.workspace.try_edit("Delete", lambda model: delete_nodes(model, ["b"]))
    assert 'The joint SLA "Zones" went with b.' in window.toast.text


def test_joint_slas_are_listed_and_removed_from_the_menu(window, pair):
    select(window, "shop")
    action(window, "Add a joint SLA").trigger()
    type_into(dialog_of(window).editor.availability, "99.99")
    action(window, "Joint SLAs").trigger()
    dialog = dialog_of(window)
    assert dialog.table.texts()[1] == ["Joint SLA 1", "in force", "at least 1 of 2 up for 99.99% of a month", "a and b"]
    click(control(dialog, "Remove"))
    assert window.workspace.model.joint_slas == ()


def test_the_common_cause_shows_what_it_changes(window, pair):
    settings = window.inspector.settings
    opened(settings.judging)
    for text, cause in (("150%", "out of range"), ("-0.1", "out of range"), ("1", "two readings")):
        type_into(settings.common_cause, text)
        assert (settings.common_cause.text, steps(window)) == (text, [])
        assert cause in settings.common_cause.echo.text()
    type_into(settings.common_cause, "10")
    settle(window)
    assert window.workspace.model.common_cause == Fraction(1, 10)
    assert settings.effect.text().startswith("It moves shop from 99.9975% to 99.94775% expected")


def test_a_measured_figure_shows_only_where_it_is_set_and_is_cleared_there(window, pair):
    window.workspace.try_edit("Measure", lambda it: it.with_nodes([it.nodes["a"].replace(measured=Fraction("0.998"))]))
    assert not select(window, "b").remarks.isVisible()
    line = select(window, "a").remarks.measured
    assert "99.8%" in line.text.text()
    click(line.remove)
    assert node(window, "a").measured is None


def test_every_page_fits_a_narrow_panel_with_its_folds_open(window):
    load(window, model_file.load(ROOT / "tests" / "formats" / "version-2.a2thos"))
    inspector = window.inspector
    for fold in (*inspector.page.folds, inspector.settings.judging):
        fold.set_open(True)
    room = 270 - inspector.verticalScrollBar().sizeHint().width()
    nodes = list(window.workspace.model.nodes)
    for selection in ([], nodes, *([it] for it in nodes)):
        select(window, *selection)
        assert inspector.widget().minimumSizeHint().width() <= room, selection
