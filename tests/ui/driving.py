"""Working the window as a user would."""

import time
from contextlib import contextmanager

from PySide6.QtCore import QItemSelectionModel, Qt, QTimer
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "timed out"
        QApplication.processEvents()
        time.sleep(0.002)  # Unlike QTest.qWait, this lets the workers run.


def settle(owner):
    """Wait until a window's or a workspace's jobs have all ended."""
    jobs = getattr(owner, "workspace", owner).jobs
    for _ in range(2):
        QApplication.processEvents()
        wait_until(lambda: jobs.idle)


def load(owner, model):
    getattr(owner, "workspace", owner).document.reset(model)
    settle(owner)


def action(window, text):
    """The action whose text, less its & and …, is `text`."""
    wanted = text.rstrip("…")
    found = [each for each in window.findChildren(QAction) if each.text().replace("&", "").rstrip("…") == wanted]
    assert found, f"no action {text!r}"
    return min(found, key=lambda each: each.menu() is not None)


def control(parent, name):
    """The visible widget with this accessible name or, for a button, this text."""
    for widget in parent.findChildren(QWidget):
        text = widget.property("text") if widget.inherits("QAbstractButton") else ""
        if widget.isVisible() and name in (widget.accessibleName(), text.replace("&", "")):
            return widget
    raise AssertionError(f"no control {name!r}")


def click(widget):
    QTest.mouseClick(widget, Qt.MouseButton.LeftButton)


def press(keys):
    """Press a key sequence such as "Ctrl+S" wherever the focus is."""
    QTest.keySequence(QApplication.focusWidget() or QApplication.activeWindow(), keys)


def type_into(field, text, confirm=True):
    edit = getattr(field, "edit", field)
    edit.setFocus()
    edit.selectAll()
    QTest.keyClick(edit, Qt.Key.Key_Backspace)
    for letter in text:
        # QTest.keyClicks aborts the process at a letter such as €.
        QTest.sendKeyEvent(QTest.KeyAction.Click, edit, Qt.Key.Key_unknown, letter, Qt.KeyboardModifier.NoModifier)
    if confirm:
        QTest.keyClick(edit, Qt.Key.Key_Return)


def choose(box, words):
    """Pick the first entry of a drop-down list that has these words."""
    row = box.findText(words, Qt.MatchFlag.MatchContains)
    assert row >= 0, f"no entry {words!r}"
    box.showPopup()
    box.view().setCurrentIndex(box.model().index(row, 0))
    QTest.keyClick(box.view(), Qt.Key.Key_Return)
    activate(box.window())


def activate(window):
    """With no window manager, nothing hands the keyboard back after a dialog or a pop-up."""
    window = QApplication.activeModalWidget() or window
    window.activateWindow()
    wait_until(window.isActiveWindow)


def go_to_cell(table, row, column):
    table.setFocus()
    flags = QItemSelectionModel.SelectionFlag.ClearAndSelect
    table.selectionModel().setCurrentIndex(table.model().index(row, column), flags)


def type_in_cell(table, row, column, text, confirm=True):
    go_to_cell(table, row, column)
    QTest.keyClick(table, Qt.Key.Key_F2)
    assert table.editor is not None
    type_into(table.editor, text, confirm)
    QApplication.processEvents()


def paste_into(table, text, row=0, column=0):
    QApplication.clipboard().setText(text)
    go_to_cell(table, row, column)
    QTest.keySequence(table, "Ctrl+V")


@contextmanager
def answering(*buttons):
    """Press these buttons in the message boxes that come up, in turn. Yields the list of the boxes' texts."""
    texts, left, faults = [], list(buttons), []

    def answer():
        box = QApplication.activeModalWidget()
        if isinstance(box, QMessageBox):
            texts.append(box.text())
            wanted = left.pop(0) if left else None
            button = next((each for each in box.buttons() if each.text().replace("&", "") == wanted), None)
            if button is None:
                faults.append(f"no button {wanted!r} for: {box.text()}")
                box.reject()
            else:
                button.click()

    timer = QTimer(interval=5)
    timer.timeout.connect(answer)
    timer.start()
    try:
        yield texts
        wait_until(lambda: not left, seconds=20)
    finally:
        timer.stop()
    assert not faults
