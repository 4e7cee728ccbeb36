"""Starting and ending the application."""

import logging
import os
import signal
import sys
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QEvent, QSettings, Qt, QTimer
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from a2thos_gui import __version__
from a2thos_gui.controller.garbage_collector import GarbageCollector
from a2thos_gui.controller.jobs import wait_for_workers
from a2thos_gui.controller.recovery import abandoned_journals
from a2thos_gui.ui.appearance import install_appearance
from a2thos_gui.ui.icons import application_icon
from a2thos_gui.ui.widgets.text import ask
from a2thos_gui.ui.window import MainWindow, open_window

_NAME = "a2thos"
_SECONDS_FOR_WORKERS = 2.0
_THREAD_SWITCH_SECONDS = 0.0002
"""Each call from Qt into Python waits this long for a busy engine, and painting a frame makes hundreds."""


class _Application(QApplication):
    def event(self, event: QEvent) -> bool:
        # macOS hands over a double-clicked file this way, and not as an argument.
        if isinstance(event, QFileOpenEvent) and event.file():
            _show_file(Path(event.file()))
            return True
        return super().event(event)


def create_application() -> QApplication:
    """The one application, made ready for windows if it is not yet."""
    existing = QApplication.instance()
    application = existing if isinstance(existing, QApplication) else _Application([_NAME])
    if application.findChild(GarbageCollector) is None:
        application.setOrganizationName(_NAME)
        application.setApplicationName(_NAME)
        application.setApplicationVersion(__version__)
        application.setDesktopFileName(_NAME)
        application.setWindowIcon(application_icon())
        QSettings.setDefaultFormat(QSettings.Format.IniFormat)
        install_appearance(application)
        GarbageCollector(application)
        sys.setswitchinterval(_THREAD_SWITCH_SECONDS)
    return application


def use_settings_folder(folder: Path) -> None:
    """Keep settings and unsaved work under `folder`, and leave the user's own alone."""
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder))


def run(path: Path | None = None) -> int:
    """Show a window, on the file if one is given, until the user quits; the exit status."""
    application = create_application()
    sys.excepthook = _report_fault
    # Ctrl+C in the terminal ends the process as it would any other; the journal keeps unsaved work.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    window = open_window()

    def begin() -> None:
        offer_recovery(window)
        if path is not None:
            _show_file(path)

    QTimer.singleShot(0, window, begin)
    status = application.exec()
    QSettings().sync()
    if not wait_for_workers(_SECONDS_FOR_WORKERS):
        # Python cannot shut down safely around a solver that is still running, and nothing is left to write.
        os._exit(status)
    return status


def offer_recovery(window: MainWindow) -> None:
    for journal in abandoned_journals():
        question = f"A²THOS was stopped before this work was saved:\n\n{journal.describe()}"
        answer = ask(window, "Recover unsaved work", question, "Recover", "Discard", cancel="Ask me next time")
        if answer == "Recover":
            _free_window(window).files.recover(journal)
        elif answer == "Discard":
            journal.delete()
        else:
            journal.release()


def _show_file(path: Path) -> None:
    """Bring the file's window forward, or open it. No window need be active, as when macOS has only just started us."""
    windows = [it for it in QApplication.topLevelWidgets() if isinstance(it, MainWindow) and it.isVisible()]
    for window in windows:
        if window.workspace.document.path == path.absolute():
            window.setWindowState(window.windowState() & ~Qt.WindowState.WindowMinimized)
            window.raise_()
            window.activateWindow()
            return
    _free_window(*windows).open_path(path)


def _free_window(*windows: MainWindow) -> MainWindow:
    """One of these that holds nothing and is not about to, or else a new one."""
    for window in windows:
        workspace = window.workspace
        if not (workspace.model.nodes or workspace.document.modified or workspace.jobs.is_running("open")):
            return window
    return open_window()


def _report_fault(kind: type[BaseException], error: BaseException, traceback: TracebackType | None) -> None:
    logging.getLogger(__name__).error("Unexpected error", exc_info=(kind, error, traceback))
    if isinstance(window := QApplication.activeWindow(), MainWindow):
        window.workspace.notice.emit(f"Something went wrong, but your model is intact. {kind.__name__}: {error}")
