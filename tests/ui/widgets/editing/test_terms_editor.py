from fractions import Fraction

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QWidget

from a2thos_gui.errors import InputError
from a2thos_gui.model.terms import NO_TERMS, HourCount, JointSla, Terms
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.hours import parse_weekly_hours
from a2thos_gui.ui.widgets.editing.joint_sla_editor import JointSlaEditor
from a2thos_gui.ui.widgets.editing.terms_editor import TermsDialog, TermsEditor
from tests.support import known_model
from tests.ui.driving import type_into

SUNDAY = Terms(maintenance_windows=("Sun 02:00-06:00",))


@pytest.fixture
def editor(qtbot):
    editor = TermsEditor()
    qtbot.addWidget(editor)
    editor.set_terms(None, Frame.MONTH)
    editor.show()
    return editor


def test_terms_are_typed_as_people_write_them_and_echoed(editor):
    type_into(editor.covered, "weekdays 8am-6pm")
    type_into(editor.windows, "Sun 2-6")
    type_into(editor.allowance, "90 min")
    assert editor.terms() == Terms(("Mon-Fri 08:00-18:00",), ("Sun 02:00-06:00",), HourCount(3, 2))
    assert editor.covered.picture.isVisible()
    assert editor.covered.picture.hours == parse_weekly_hours("Mon-Fri 8-18")
    assert editor.covered.echo.text() == "50 h a week"
    type_into(editor.covered, "24x7")
    type_into(editor.windows, "none")
    type_into(editor.allowance, "None")
    assert editor.terms() == NO_TERMS


@pytest.mark.parametrize(
    ("field", "text", "cause"),
    [
        ("covered", "Mon-Fri 9-5", "two readings"),
        ("windows", "Sun 25-26", "no time of day"),
        ("allowance", "-4", "cannot be negative"),
        ("allowance", "800 h", "longer than a month"),
        ("allowance", "4 h a year", "stated for a month"),
        ("allowance", "some", "no length of time"),
    ],
)
def test_bad_text_stays_with_its_cause(editor, field, text, cause):
    field = getattr(editor, field)
    type_into(field, text)
    assert (field.text, editor.terms(), field.echo.warning) == (text, NO_TERMS, True)
    assert cause in field.echo.text()


def test_a_level_can_have_no_terms_in_the_place_of_its_catalogues(qtbot):
    parent, taken = QWidget(), []
    qtbot.addWidget(parent)
    TermsDialog(parent, "Gold", None, Frame.MONTH, taken.append, inherited=SUNDAY).accept()
    dialog = TermsDialog(parent, "Gold", None, Frame.MONTH, taken.append, inherited=SUNDAY)
    dialog.open()
    type_into(dialog.editor.windows, "")
    dialog = TermsDialog(parent, "Gold", NO_TERMS, Frame.MONTH, taken.append, inherited=SUNDAY)
    dialog.open()
    QTest.keyClick(dialog.own, Qt.Key.Key_Space)
    dialog.accept()
    assert taken == [None, NO_TERMS, None]


@pytest.mark.parametrize(
    ("parts", "needed", "cause"),
    [
        (["App1", "App9"], "1", "App9"),
        (["App1", "app1"], "1", "listed twice"),
        (["App1", "OR1"], "1", "cannot fail by itself"),
        (["App1", "App2"], "3", "from 1 to 2"),
        (["App1", "App2"], "-1", "from 1 to 2"),
        ([], "1", "ype the parts"),
    ],
)
def test_a_bad_joint_sla_gets_one_message(qtbot, parts, needed, cause):
    editor = JointSlaEditor(known_model("running-example"), parts=parts)
    qtbot.addWidget(editor)
    type_into(editor.availability, "99.99")
    type_into(editor.needed, needed)
    with pytest.raises(InputError):
        editor.joint_sla()
    assert cause in editor.hint.text()


def test_an_untouched_joint_sla_keeps_every_digit(qtbot):
    joint = JointSla(name="Pair", parts=("App1", "App2"), availability=Fraction(1000, 1001), per=Frame.YEAR)
    editor = JointSlaEditor(known_model("running-example"), joint)
    qtbot.addWidget(editor)
    assert editor.joint_sla() == joint
