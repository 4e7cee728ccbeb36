"""Remake the pictures in docs/images from the real window: python packaging/make_screenshots.py

On Linux without a display, put `xvfb-run -s "-screen 0 1600x1000x24"` before it.
"""

import tempfile
import time
from pathlib import Path

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication

import a2thos_gui
from a2thos_gui.resources import resource_path
from a2thos_gui.ui.app import create_application, use_settings_folder
from a2thos_gui.ui.appearance import Theme, set_theme
from a2thos_gui.ui.window import MainWindow

SIZE = (1360, 860)
QUIET_SECONDS = 0.7


def settle(window: MainWindow) -> None:
    """Wait until no job has run for a while, which also lets the view glide to its place."""
    quiet_since = time.monotonic()
    while time.monotonic() - quiet_since < QUIET_SECONDS:
        QApplication.processEvents()
        time.sleep(0.005)
        if not window.workspace.jobs.idle:
            quiet_since = time.monotonic()


def shoot(name: str, example: str, tab: str, *, select: str = "", action: str = "", theme: Theme = Theme.LIGHT) -> None:
    set_theme(theme)
    window = MainWindow()
    window.resize(*SIZE)
    window.show()
    window.workspace.document.reset(a2thos_gui.load(resource_path("examples", f"{example}.a2thos")))
    window.workspace.view.select([select])
    window.show_tab(tab)
    settle(window)
    if action:
        next(each for each in window.findChildren(QAction) if each.iconText() == action).trigger()
        settle(window)
    path = resource_path("docs", "images", f"{name}.png")
    path.parent.mkdir(exist_ok=True)
    if not window.grab().save(str(path)):
        raise OSError(f"cannot write {path}")
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as settings:
        use_settings_folder(Path(settings))
        create_application()
        shoot("worst-case", "running-example", "Worst case", select="Service1")
        shoot("cheapest-choice", "running-example", "Choices", action="Optimise")
        shoot("comparison", "new-system", "Compare", theme=Theme.DARK)
