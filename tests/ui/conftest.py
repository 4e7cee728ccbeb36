"""Every test of the window gets settings of its own, and fails if it leaves a thread running.

pytest-qt itself fails a test in which a slot raises.
"""

import gc
import sys

import pytest
from PySide6.QtCore import QEvent, QTimer
from PySide6.QtWidgets import QApplication, QMessageBox

from a2thos_gui.controller.jobs import wait_for_workers
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.ui.app import create_application, use_settings_folder
from a2thos_gui.ui.appearance import Theme, set_theme
from a2thos_gui.ui.window import MainWindow


@pytest.fixture(autouse=True)
def application(qapp, tmp_path_factory):
    use_settings_folder(tmp_path_factory.mktemp("settings"))
    switch_interval = sys.getswitchinterval()
    create_application()
    set_theme(Theme.LIGHT)
    gc.disable()
    yield qapp
    for widget in QApplication.topLevelWidgets():
        if isinstance(widget, MainWindow):
            _shut(widget)
    # The off-screen clipboard would destroy what it holds after Python has ended, and crash.
    QApplication.clipboard().clear()
    stopped = wait_for_workers(30)
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    # Tests of the engines run in this process too, with no event loop to collect for them.
    gc.collect(1)
    gc.enable()
    sys.setswitchinterval(switch_interval)
    assert stopped, "a job's thread outlived its window"


@pytest.fixture(autouse=True)
def _no_unanswered_questions(application):
    """A message box that a test does not expect fails it, where it would otherwise wait for ever."""
    seen, unanswered = [None], []

    def look():
        box = QApplication.activeModalWidget()
        if isinstance(box, QMessageBox) and box is seen[0]:
            unanswered.append(box.text())
            box.close()
        seen[0] = box

    timer = QTimer(interval=5000)
    timer.timeout.connect(look)
    timer.start()
    yield
    timer.stop()
    assert unanswered == []


@pytest.fixture
def workspace(application, qtbot):
    workspace = Workspace()
    yield workspace
    workspace.jobs.close()


@pytest.fixture
def window(application, qtbot):
    window = MainWindow()
    window.resize(1280, 720)
    with qtbot.waitActive(window, timeout=20_000):
        window.show()
        window.activateWindow()
    return window


def _shut(window):
    window.confirm_discard = lambda: True
    window.workspace.jobs.close()
    window.close()
    window.deleteLater()
