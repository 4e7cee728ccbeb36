"""Remake the pictures in docs/images from the real window: python packaging/make_screenshots.py

On Linux without a display, put `xvfb-run -s "-screen 0 1600x1000x24"` before it.
"""

import tempfile
import time
from collections import Counter
from pathlib import Path

from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QCursor, QImage
from PySide6.QtWidgets import QAbstractButton, QApplication

from a2thos_gui.controller.examples import EXAMPLES
from a2thos_gui.resources import resource_path
from a2thos_gui.ui.app import create_application, use_settings_folder
from a2thos_gui.ui.appearance import Theme, set_theme
from a2thos_gui.ui.window import MainWindow

SIZE = (1280, 720)
QUIET_SECONDS = 0.7
PALETTE_SIZE = 256


def settle(window: MainWindow) -> None:
    """Wait until no job has run for a while, which also lets the view glide to its place."""
    quiet_since = time.monotonic()
    while time.monotonic() - quiet_since < QUIET_SECONDS:
        QApplication.processEvents()
        time.sleep(0.005)
        if not window.workspace.jobs.idle:
            quiet_since = time.monotonic()


def with_palette(image: QImage) -> QImage:
    """In its commonest colours, which makes the file far smaller. Of near shades only one is kept."""
    image = image.convertToFormat(QImage.Format.Format_RGB32)
    commonest: dict[int, int] = {}
    for colour, count in Counter(memoryview(image.constBits()).cast("I")).most_common():
        is_fill = count > 1000
        commonest.setdefault(colour if is_fill else colour & 0xF0F0F0, colour)
    palette = list(commonest.values())[:PALETTE_SIZE]
    return image.convertToFormat(QImage.Format.Format_Indexed8, palette, Qt.ImageConversionFlag.ThresholdDither)


def shoot(name: str, example: str, *buttons: str, tab: str = "", theme: Theme = Theme.LIGHT) -> None:
    """Open an example, press these buttons in turn, and go to the tab."""
    QSettings().clear()
    set_theme(theme)
    window = MainWindow()
    window.resize(*SIZE)
    window.show()
    QCursor.setPos(window.frameGeometry().bottomRight())
    window.files.open_example(next(it for it in EXAMPLES if it.stem == example))
    settle(window)
    for text in buttons:
        shown = filter(QAbstractButton.isVisible, window.findChildren(QAbstractButton))
        next(button for button in shown if button.text() == text).click()
        settle(window)
    if tab:
        window.show_tab(tab)
        settle(window)
    path = resource_path("docs", "images", f"{name}.png")
    path.parent.mkdir(exist_ok=True)
    if not with_palette(window.grab().toImage()).save(str(path)):
        raise OSError(f"cannot write {path}")
    window.workspace.document.undo_stack.setClean()
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as settings:
        use_settings_folder(Path(settings))
        create_application()
        shoot("worst-case", "online-shop", tab="Worst case")
        shoot("cheapest-choice", "online-shop", "Optimise")
        shoot("comparison", "online-shop", "Optimise", "Apply", tab="Compare", theme=Theme.DARK)
        shoot("replay", "customer-portal")
