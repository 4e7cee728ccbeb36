"""Reading and working results tables and charts as a user would."""

from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.ui.driving import wait_until


def column_of(table, title):
    """The texts under the heading that starts with `title`."""
    headings, *rows = table.texts()
    number = next(number for number, heading in enumerate(headings) if heading.startswith(title))
    return [row[number] for row in rows]


def row_of(table, first_cell):
    headings, *rows = table.texts()
    return next(dict(zip(headings, row, strict=True)) for row in rows if row[0] == first_cell)


def _centre(table, row):
    if isinstance(row, str):
        row = [cells[0] for cells in table.texts()[1:]].index(row)
    index = table.model().index(row, 0)
    table.scrollTo(index)
    return table.visualRect(index).center()


def click_row(table, row):
    """`row` is a number, or the text of the first cell."""
    QTest.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=_centre(table, row))


def point_at(widget, position):
    none, place = Qt.MouseButton.NoButton, QPointF(position)
    move = QMouseEvent(
        QEvent.Type.MouseMove, place, widget.mapToGlobal(place), none, none, Qt.KeyboardModifier.NoModifier
    )
    QApplication.sendEvent(widget, move)


def point_at_row(table, row):
    point_at(table.viewport(), _centre(table, row))


def leave(widget):
    QApplication.sendEvent(widget, QEvent(QEvent.Type.Leave))


def click_item(chart, item):
    QTest.mouseClick(chart, Qt.MouseButton.LeftButton, pos=chart.position_of(item).toPoint())


def turn_to(panel, title):
    """Click a title in the panel's side list."""
    item = panel.pages.findItems(title, Qt.MatchFlag.MatchExactly)[0]
    panel.pages.scrollToItem(item)
    QTest.mouseClick(panel.pages.viewport(), Qt.MouseButton.LeftButton, pos=panel.pages.visualItemRect(item).center())
    rest(panel.window())


def rest(window):
    """Wait until no job runs and no panel is about to start one."""
    quiet = 0
    while quiet < 4:
        QApplication.processEvents()
        quiet = quiet + 1 if window.workspace.jobs.idle else 0
        wait_until(lambda: window.workspace.jobs.idle)


def open_tab(window, title, model=None):
    if model is not None:
        window.workspace.document.reset(model)
    panel = window.show_tab(title)
    rest(window)
    return panel
