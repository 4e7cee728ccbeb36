import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit, QVBoxLayout, QWidget

from a2thos_gui.ui.widgets.editing.table import EditableTable
from tests.ui.driving import answering, go_to_cell, paste_into, press, type_in_cell


@pytest.fixture
def table(qtbot):
    panel, table = QWidget(), EditableTable("Test", ["A", "B"])
    column = QVBoxLayout(panel)
    column.addWidget(table)
    column.addWidget(QLineEdit())
    qtbot.addWidget(panel)
    with qtbot.waitActive(panel):
        panel.show()
        panel.activateWindow()
    table.gestures = []
    table.edited.connect(lambda: table.gestures.append(table.rows()))
    table.setFocus()
    yield table


def test_typing_walks_the_cells_and_adds_rows(table):
    go_to_cell(table, 0, 0)
    for text in ("ab", "c", "d"):
        for letter in text:
            QTest.keyClick(QApplication.focusWidget(), letter)
        press("Tab")
    assert table.gestures == [[["ab", ""]], [["ab", "c"]], [["ab", "c"], ["d", ""]]]
    assert table.model().rowCount() == 3


def test_tab_passes_over_read_only_cells_and_leaves_at_the_end(table):
    table.grid.read_only = {1}
    table.set_rows([["a", "b"]])
    go_to_cell(table, 0, 0)
    for _ in range(2):
        assert table.hasFocus()
        press("Tab")
    assert not table.hasFocus()


def test_enter_edits_a_cell_and_escape_takes_it_back(table):
    table.set_rows([["a", "b"]])
    go_to_cell(table, 0, 1)
    press("Return")
    assert table.editing
    QTest.keyClicks(QApplication.focusWidget(), "x")
    press("Esc")
    assert (table.rows(), table.gestures) == ([["a", "b"]], [])


def test_a_paste_is_one_gesture_and_skips_the_headings(table):
    paste_into(table, 'a\tb\r\n"two\nlines"\t 2 \r\ndisks\t3\r\n\r\n')
    assert table.gestures == [[["two\nlines", "2"], ["disks", "3"]]]


def test_a_paste_that_does_not_fit_changes_nothing(table):
    with answering("OK") as texts:
        paste_into(table, "1\t2\n3\t4", column=1)
    assert "do not fit" in texts[0]
    assert table.gestures == []


def test_copied_cells_stay_text_in_a_spreadsheet_and_paste_back_unchanged(table):
    rows = [["=1+1", 'say "x"'], ["<b>x</b>", "'"]]
    table.set_rows(rows)
    press("Ctrl+A")
    press("Ctrl+X")
    assert QApplication.clipboard().text().startswith("'=1+1\t")
    assert table.rows() == []
    paste_into(table, QApplication.clipboard().text())
    assert table.rows() == rows


def test_delete_clears_cells_and_ctrl_delete_removes_a_row_with_its_group(table):
    table.grouped = True
    table.set_rows([["a", "1"], ["", "2"], ["", "3"], ["b", "4"], ["", "5"]])
    for row, keys in ((1, "Ctrl+Del"), (2, "Ctrl+Del"), (0, "Del")):
        go_to_cell(table, row, 1)
        press(keys)
    assert [len(rows) for rows in table.gestures] == [4, 2, 2]
    assert table.rows() == [["a", ""], ["", "3"]]


def test_a_refresh_keeps_what_is_being_typed(table):
    table.set_rows([["a", "b"]])
    type_in_cell(table, 0, 0, "typed", confirm=False)
    table.set_rows([["a", "c"]])
    table.commit()
    assert table.rows() == [["typed", "c"]]


def test_enter_confirms_a_cell_at_once_and_leaves_nothing_queued_for_a_closed_editor(qtbot, qtlog):
    table = EditableTable("Table", ["Name"])
    qtbot.addWidget(table)
    table.show()
    table.edit(table.model().index(0, 0))
    QTest.keyClicks(table.editor, "a")
    QTest.keyClick(table.editor, Qt.Key.Key_Return)
    rows = table.rows()
    table.commit()
    QApplication.processEvents()
    assert [it.message for it in qtlog.records if "editor" in it.message] == []
    assert rows == [["a"]]
