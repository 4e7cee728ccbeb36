from fractions import Fraction

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from a2thos_gui.reporting.table import BLANK, NONE, Cell, Column, ColumnKind, Table
from a2thos_gui.ui.widgets.results.table import ResultsTable
from tests.ui.results import click_row, column_of, point_at_row

COLUMNS = (Column("Name"), Column("Cost", ColumnKind.NUMBER))
ROWS = [(Cell("Srv10"), Cell("9", 9)), (Cell("srv2"), NONE), (Cell("App"), Cell("10", Fraction(10)))]


@pytest.fixture
def table(qtbot):
    table = ResultsTable("Results")
    qtbot.addWidget(table)
    table.set_table(Table("", COLUMNS, ROWS, (Cell("Total"), BLANK)), ["ten", "two", "app"], bar_column=1)
    with qtbot.waitActive(table):
        table.show()
        table.activateWindow()
    return table


def click_heading(table, column):
    header = table.horizontalHeader()
    position = header.rect().center()
    position.setX(header.sectionViewportPosition(column) + header.sectionSize(column) // 2)
    QTest.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=position)


def test_it_sorts_names_naturally_and_numbers_by_value_with_the_total_last(table):
    assert column_of(table, "Name") == ["Srv10", "srv2", "App", "Total"]
    click_heading(table, 0)
    assert column_of(table, "Name") == ["App", "srv2", "Srv10", "Total"]
    click_heading(table, 1)
    assert column_of(table, "Cost") == ["9", "10", "–", ""]
    click_heading(table, 1)
    assert column_of(table, "Cost") == ["10", "9", "–", ""]
    click_heading(table, 1)
    assert column_of(table, "Name") == ["Srv10", "srv2", "App", "Total"]


def test_it_sorts_from_the_keyboard(table):
    click_row(table, 0)
    QTest.keySequence(table, "Alt+Down")
    assert column_of(table, "Name")[0] == "App"


def test_signals_and_the_selection_follow_the_row_through_sorting_and_refilling(table):
    heard = []
    for signal in ("pointed", "chosen", "opened"):
        getattr(table, signal).connect(lambda key, signal=signal: heard.append((signal, key)))
    click_row(table, 0)
    click_heading(table, 0)
    table.set_table(Table("", COLUMNS, ROWS[::-1]), ["app", "two", "ten"])
    assert table.current_key == "ten"
    QTest.keyClick(table, Qt.Key.Key_Up)
    QTest.keyClick(table, Qt.Key.Key_Return)
    point_at_row(table, 0)
    table.hide()
    assert [it for it in heard if it[0] != "pointed"] == [("chosen", "ten"), ("chosen", "two"), ("opened", "two")]
    assert heard[-2:] == [("pointed", "app"), ("pointed", None)]


def test_copy_wins_over_the_windows_shortcut_and_takes_the_selected_rows(table):
    rival = QAction(table, shortcut="Ctrl+C", triggered=lambda: pytest.fail("the window's Copy ran"))
    table.addAction(rival)
    click_row(table, 2)
    QTest.keySequence(table, "Ctrl+C")
    assert QApplication.clipboard().text() == "Name\tCost\nApp\t10\n"


def test_copied_names_stay_text_in_a_spreadsheet_and_in_a_letter(table):
    names = ["=1+1", "+1+1", "-A1", "@SUM(A1)", "<b>x</b>", "a\tb", '"q', "+1.5 min"]
    table.set_table(Table("", COLUMNS[:1], [(Cell(name),) for name in names]))
    table.copy()
    data = QApplication.clipboard().mimeData()
    assert data.text().splitlines()[1:] == [
        "'=1+1",
        "'+1+1",
        "'-A1",
        "'@SUM(A1)",
        "<b>x</b>",
        "a b",
        '"""q"',
        "+1.5 min",
    ]
    assert "&lt;b&gt;x" in data.html()
    QApplication.clipboard().clear()


def test_a_message_takes_the_place_of_the_rows(table):
    assert table.message == ""
    table.show_message("Nothing yet.")
    assert (table.message, table.texts()) == ("Nothing yet.", [[]])


def test_long_headings_wrap_only_while_the_table_would_scroll_sideways(table):
    columns = tuple(Column(title, ColumnKind.PRICE) for title in ("Expected loss (EUR a month)", "Against the optimum"))
    table.set_table(Table("", columns, [(Cell("1"), Cell("2"))]))

    def headings_at(width):
        table.resize(width, 200)
        QApplication.processEvents()
        return [table.model().headerData(number, Qt.Orientation.Horizontal) for number in (0, 1)]

    assert headings_at(900) == table.texts()[0]
    one_line = table.horizontalHeader().height()
    narrow = table.fontMetrics().horizontalAdvance(" ".join(table.texts()[0]))
    assert headings_at(narrow) == ["Expected loss\n(EUR a month)", "Against the\noptimum"]
    assert (table.horizontalScrollBar().maximum(), table.horizontalHeader().height() > one_line) == (0, True)


@pytest.mark.parametrize("width", [260, 330, 400, 600])
def test_bars_give_way_before_the_table_scrolls_sideways(table, width):
    table.resize(width, 200)
    assert table.horizontalHeader().length() <= table.viewport().width()
