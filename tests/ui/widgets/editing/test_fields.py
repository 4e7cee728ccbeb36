from fractions import Fraction

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from a2thos_gui.periods.frames import Frame
from a2thos_gui.ui.widgets.editing.fields import FigureField
from tests.ui.driving import type_into


@pytest.fixture
def field(qtbot):
    field = FigureField("Figure")
    qtbot.addWidget(field)
    field.set_figure(Fraction("0.99"), Frame.MONTH)
    field.values = []
    field.entered.connect(field.values.append)
    return field


@pytest.mark.parametrize("text", ["99.9", "99,9 %", "0.999", "43 min 12 s"])
def test_it_echoes_how_the_text_is_read_before_it_is_confirmed(field, text):
    type_into(field, text, confirm=False)
    assert (field.echo.text(), field.values) == ("99.9% = 43 min 12 s in a 30-day month", [])
    QTest.keyClick(field.edit, Qt.Key.Key_Return)
    assert field.values == [Fraction("0.999")]


def test_unreadable_text_stays_with_its_cause_until_escape(field):
    type_into(field, "101")
    field.set_figure(Fraction("0.98"), Frame.MONTH)
    assert (field.text, field.values) == ("101", [])
    assert field.echo.warning
    assert "out of range" in field.echo.text()
    QTest.keyClick(field.edit, Qt.Key.Key_Escape)
    assert (field.text, field.echo.warning) == ("98%", False)


def test_an_untouched_field_sends_nothing_and_an_emptied_one_sends_none(field):
    QTest.keyClick(field.edit, Qt.Key.Key_Return)
    type_into(field, "")
    assert field.values == [None]
