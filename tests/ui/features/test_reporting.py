from pathlib import Path

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QDesktopServices
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog

from tests.support import known_model
from tests.ui.driving import action, answering, control, load, settle, type_into


@pytest.fixture
def opened(monkeypatch):
    paths = []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: paths.append(Path(url.toLocalFile())))
    return paths


@pytest.fixture
def export(window, monkeypatch, opened):
    load(window, known_model("running-example"))

    def run(path, fill_in=lambda dialog: None):
        def answer():
            dialog = QApplication.activeModalWidget()
            try:
                fill_in(dialog)
            finally:
                QTest.keyClick(control(dialog, "Title"), Qt.Key.Key_Return)

        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
        QTimer.singleShot(0, answer)
        action(window, "Report").trigger()

    return run


def test_a_pdf_is_saved_and_opened(window, export, opened, tmp_path):
    export(tmp_path / "report")
    settle(window)
    assert opened == [tmp_path / "report.pdf"]
    assert opened[0].read_bytes().startswith(b"%PDF-")


def test_the_dialog_says_what_goes_in_and_remembers_the_format(window, export, opened, tmp_path):
    def fill_in(dialog):
        type_into(control(dialog, "Title"), "For the board", confirm=False)
        QTest.keyClick(control(dialog, "Format"), Qt.Key.Key_Down)
        for name in ("The order list, the spares and the comparison", "Open it when it is ready"):
            QTest.keyClick(control(dialog, name), Qt.Key.Key_Space)

    for name, filling in (("first", fill_in), ("second", lambda dialog: None)):
        export(tmp_path / name, filling)
        settle(window)
    first, second = ((tmp_path / f"{name}.html").read_text(encoding="utf-8") for name in ("first", "second"))
    assert "<h1>For the board</h1>" in first
    assert "Order list" not in first
    assert "Order list" in second
    assert not opened


def test_cancel_leaves_the_old_file(window, export, opened, tmp_path):
    (path := tmp_path / "report.html").write_text("old")
    export(path)
    window.workspace.jobs.cancel()
    settle(window)
    assert (path.read_text(), opened) == ("old", [])


def test_a_bad_folder_is_a_message(export, tmp_path):
    with answering("OK") as texts:
        export(tmp_path / "absent" / "report.pdf")
    assert "there is no folder" in texts[0]


def test_an_empty_window_has_nothing_to_report(window, qtbot):
    with qtbot.waitSignal(window.workspace.notice) as notice:
        action(window, "Report").trigger()
    assert "nothing to report" in notice.args[0]
