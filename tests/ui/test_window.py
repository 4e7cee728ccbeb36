import time

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QLineEdit,
    QPlainTextEdit,
    QWidget,
)

from a2thos_gui.controller.examples import EXAMPLES
from a2thos_gui.controller.recent_files import remember_file
from a2thos_gui.formats import model_file
from a2thos_gui.model.edits.references import rename_node
from a2thos_gui.runtime.control import Progress
from a2thos_gui.scene.card_shapes import ZOOM_FOR_ALL
from a2thos_gui.ui.icons import icon
from a2thos_gui.ui.theme import is_dark
from a2thos_gui.ui.window import MainWindow
from tests.support import MODELS, known_model
from tests.ui.driving import action, click, control, load, press, settle, wait_until


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda it: it.stem)
def test_an_example_is_one_click_away_and_opens_as_an_untitled_copy_that_can_be_read_whole(window, example):
    window.show_start()
    click(control(window, example.title))
    settle(window)
    assert (window.workspace.document.path, window.isWindowModified()) == (None, False)
    assert window.workspace.model == model_file.load(example.path)
    assert window.problems.found == []
    assert window.dock_area.tabs.currentWidget().tab.title == (example.tab or "Services")
    assert window.canvas.isVisible() and window.canvas.state.camera.zoom >= ZOOM_FOR_ALL
    for scrolling in (window.inspector, window.inspector.settings.note):
        assert scrolling.verticalScrollBar().maximum() == 0


def test_the_start_screen_offers_recent_files(window):
    remember_file(MODELS / "quorum.a2thos")
    window.show_start()
    click(control(window, "quorum.a2thos"))
    assert window.workspace.model == known_model("quorum")


def test_long_work_shows_its_progress_and_is_cancelled(window):
    def work(control):
        control.report("half way", 0.5)
        while not control.cancelled:
            time.sleep(0.001)
        return "the best so far"

    heard = []
    window.workspace.jobs.start("long", "Solving", work, heard.append)
    wait_until(lambda: window.status.cancel_button.isVisible() and window.status.message.text() == "Solving: half way")
    click(window.status.cancel_button)
    settle(window)
    assert (heard, window.status.cancel_button.isVisible()) == (["the best so far"], False)


def test_progress_does_not_repeat_the_name_of_its_job(window):
    window.workspace.jobs.progressed.emit("Solving", Progress("Solving", 0.5))
    assert window.status.message.text() == "Solving…"


def test_undo_names_its_step_and_the_name_stays_text(window):
    load(window, known_model("running-example"))
    undo = action(window, "Undo")
    window.workspace.try_edit("Rename R&D", lambda model: rename_node(model, "FW1", "R&D"))
    assert undo.text() == "&Undo Rename R&&D"


def test_windows_have_documents_of_their_own(window):
    load(window, known_model("running-example"))
    press("Ctrl+Shift+N")
    (other,) = [it for it in QApplication.topLevelWidgets() if isinstance(it, MainWindow) and it is not window]
    assert not other.workspace.model.nodes
    assert other.close()
    assert window.isVisible()


def test_the_theme_changes_the_widgets_and_the_icons_at_once(window):
    def ink():
        return icon("add").pixmap(24).toImage().pixelColor(12, 12).lightness()

    assert (is_dark(), ink() < 100) == (False, True)
    action(window, "Dark").trigger()
    QApplication.processEvents()
    assert (is_dark(), ink() > 150) == (True, True)
    for widget in (window.dock_area.toolbar, window.inspector, window.outline.list, window.show_tab("Problems")):
        assert widget.palette().window().color().lightness() < 100


def test_the_system_theme_is_followed(window, monkeypatch):
    action(window, "Same as the system").trigger()
    for scheme in (Qt.ColorScheme.Dark, Qt.ColorScheme.Light):
        monkeypatch.setattr(type(QGuiApplication.styleHints()), "colorScheme", lambda _, scheme=scheme: scheme)
        QGuiApplication.styleHints().colorSchemeChanged.emit(scheme)
        assert is_dark() is (scheme is Qt.ColorScheme.Dark)


def test_every_tab_fits_a_small_screen_and_every_control_has_a_name(window):
    load(window, known_model("running-example"))
    window.workspace.view.select(["Srv1"])
    tabs, nameless = window.dock_area.tabs, set()
    kinds = (QAbstractButton, QAbstractItemView, QAbstractSpinBox, QComboBox, QLineEdit, QPlainTextEdit)
    for tab in tabs.tabs:
        window.show_tab(tab.title)
        settle(window)
        assert (window.width(), window.height()) == (1280, 720)
        for widget in window.findChildren(QWidget):
            reachable = (
                isinstance(widget, kinds) and widget.isVisible() and widget.focusPolicy() & Qt.FocusPolicy.TabFocus
            )
            text = widget.text() if isinstance(widget, QAbstractButton) else ""
            if reachable and not (widget.accessibleName() or text or isinstance(widget.parent(), QAbstractSpinBox)):
                nameless.add(f"{type(widget).__name__} in {type(widget.parent()).__name__}")
    assert nameless == set()
