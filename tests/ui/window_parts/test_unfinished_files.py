"""Closing a window, or quitting, while a file is being written."""

import threading

import pytest
from PySide6.QtCore import QTimer

from tests.ui.driving import answering, press, settle


@pytest.fixture
def export(window, tmp_path):
    """Starts an export, which ends once the event that it returns is set."""

    def start(path=tmp_path / "report.html"):
        go_on = threading.Event()

        def work(control):
            while not go_on.wait(0.005):
                control.check()
            path.write_text("done", encoding="utf-8")

        window.workspace.jobs.start("export", "Making the report", work, lambda _: None, lasting=True)
        return go_on

    return start


@pytest.mark.parametrize("keys", ["Ctrl+W", "Ctrl+Q"])
def test_the_window_closes_once_the_file_is_written(window, export, tmp_path, keys):
    QTimer.singleShot(100, export().set)
    press(keys)
    assert ((tmp_path / "report.html").exists(), window.isVisible()) == (True, False)


@pytest.mark.parametrize(("answer", "stays"), [("Keep the window open", True), ("Stop it and close", False)])
def test_the_user_can_stay_or_give_the_file_up(window, export, tmp_path, answer, stays):
    go_on = export()
    with answering(answer) as texts:
        press("Ctrl+W")
    assert "Making the report" in texts[0]
    if stays:
        go_on.set()
    settle(window)
    assert ((tmp_path / "report.html").exists(), window.isVisible()) == (stays, stays)


def test_the_window_stays_if_the_file_cannot_be_written(window, export, tmp_path):
    QTimer.singleShot(100, export(tmp_path / "no folder" / "report.html").set)
    press("Ctrl+W")
    assert (window.isVisible(), window.toast.isVisible()) == (True, True)
