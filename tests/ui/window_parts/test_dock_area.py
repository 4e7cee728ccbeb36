"""How the canvas and the panels share the window."""

import pytest
from PySide6.QtCore import QPoint, QSettings, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDockWidget, QMainWindow, QToolBar, QToolButton, QWidget

from a2thos_gui.model.edits.references import rename_node
from a2thos_gui.model.graph import Model
from a2thos_gui.ui.feature_host import Question
from a2thos_gui.ui.window import MainWindow
from tests.support import known_model, model_from
from tests.ui.driving import action, activate, click, control, load, press, settle

EXAMPLE = known_model("running-example")
MANY_SERVICES = model_from({"nodes": [{"id": f"s{n}", "availability": 0.99, "target": 0.9} for n in range(40)]})


def share(window):
    QApplication.processEvents()
    return window.canvas.width() * window.canvas.height() / (window.width() * window.height())


def opened(model, size=(1280, 720), start_screen=True):
    window = MainWindow()
    window.resize(*size)
    if start_screen:
        window.show_start()
    window.show()
    activate(window)
    load(window, model)
    return window


def click_tab(window, title):
    tabs = window.dock_area.tabs
    place = tabs.tabBar().tabRect([tab.title for tab in tabs.tabs].index(title))
    QTest.mouseClick(tabs.tabBar(), Qt.MouseButton.LeftButton, pos=place.center())
    settle(window)


def save_state_as_the_first_release(hidden=()):
    old = QMainWindow()
    old.setCentralWidget(QWidget())
    old.addToolBar(QToolBar(objectName="toolbar"))
    area = Qt.DockWidgetArea
    left, right, bottom = area.LeftDockWidgetArea, area.RightDockWidgetArea, area.BottomDockWidgetArea
    docks = []
    for name, side in (("palette", left), ("outline", left), ("inspector", right), ("results", bottom)):
        docks.append(QDockWidget(objectName=name))
        docks[-1].setWidget(QWidget())
        old.addDockWidget(side, docks[-1])
    old.resize(1280, 670)
    old.show()
    old.resizeDocks(docks[1:3], [330, 480], Qt.Orientation.Horizontal)
    old.resizeDocks(docks[3:], [400], Qt.Orientation.Vertical)
    QApplication.processEvents()
    for name in hidden:
        old.findChild(QWidget, name).hide()
    QSettings().setValue("window/panels", old.saveState(1))
    old.close()


@pytest.mark.parametrize("size", [(1280, 720), (1920, 1080)])
@pytest.mark.parametrize("model", [EXAMPLE, MANY_SERVICES, Model()], ids=["example", "many services", "empty"])
def test_a_model_opens_with_half_the_window_for_the_canvas(model, size):
    window = opened(model, size)
    assert share(window) >= 0.5
    assert window.inspector.isVisible()
    assert window.outline.isVisible() is (size[0] > 1280 or not model.nodes)
    assert not (model.nodes and window.dock_area.tabs.folded)


@pytest.mark.parametrize("start_screen", [False, True])
@pytest.mark.parametrize("hidden", [(), ("results", "toolbar")])
def test_state_saved_by_the_first_release_leaves_the_canvas_its_half(hidden, start_screen):
    save_state_as_the_first_release(hidden)
    window = opened(EXAMPLE, start_screen=start_screen)
    assert share(window) >= 0.5
    assert window.dock_area.toolbar.isVisible()
    assert window.dock_area.tabs.tabBar().isVisible()
    assert window.dock_area.tabs.folded is bool(hidden)


@pytest.mark.parametrize(
    ("name", "keys"), [("palette and outline", "Ctrl+B"), ("inspector", "Ctrl+Shift+B"), ("results", "F9")]
)
def test_a_panel_folds_and_comes_back_with_one_click_or_key(name, keys):
    window = opened(EXAMPLE, (1920, 1080))
    before = window.canvas.size()
    click(control(window, f"Fold away the {name}"))
    folded = window.canvas.size()
    assert folded.width() + folded.height() > before.width() + before.height() + 60
    click(control(window, f"Show the {name}"))
    assert window.canvas.size() == before
    press(keys)
    assert window.canvas.size() == folded
    press(keys)
    assert window.canvas.size() == before


def test_canvas_only_brings_back_what_it_folded_and_keeps_the_keyboard():
    window = opened(EXAMPLE)
    before = window.canvas.size()
    press("Ctrl+I")
    press("F11")
    assert (share(window) > 0.75, window.focusWidget()) == (True, window.canvas)
    press("F11")
    assert window.canvas.size() == before


def test_the_results_grow_for_a_tab_that_needs_it_and_edits_move_nothing():
    window = opened(EXAMPLE)
    tabs, small = window.dock_area.tabs, window.canvas.geometry()
    window.workspace.view.select(["Srv1"])
    window.workspace.try_edit("Replace", lambda _: MANY_SERVICES)
    settle(window)
    assert window.canvas.geometry() == small
    press("Ctrl+Z")
    click_tab(window, "Worst case")
    tall = tabs.height()
    assert tall >= 270
    click_tab(window, "Services")
    assert tabs.height() == tall
    press("F9")
    click_tab(window, "Weak points")
    assert (tabs.height(), tabs.currentWidget().content().isVisible()) == (tall, True)


def test_a_height_that_the_user_drags_is_kept():
    window = opened(EXAMPLE)
    area, tabs = window.dock_area, window.dock_area.tabs
    grip, before = tabs.mapTo(area, QPoint(400, -3)), tabs.height()
    QTest.mousePress(area, Qt.MouseButton.LeftButton, pos=grip)
    QTest.mouseMove(area, grip - QPoint(0, 50))
    QTest.qWait(20)
    QTest.mouseRelease(area, Qt.MouseButton.LeftButton, pos=grip - QPoint(0, 50))
    click_tab(window, "Worst case")
    assert tabs.height() == before + 50


def test_what_the_user_folds_is_remembered_but_not_what_was_folded_for_room():
    first = opened(EXAMPLE)
    press("F9")
    assert not first.outline.isVisible()
    first.close()
    second = opened(EXAMPLE, (1920, 1080))
    assert (second.outline.isVisible(), second.dock_area.tabs.folded) == (True, True)
    press("Ctrl+Shift+B")
    second.close()
    third = opened(EXAMPLE, (1920, 1080))
    assert not third.inspector.isVisible()
    action(third, "Reset the panels").trigger()
    assert (third.inspector.isVisible(), third.dock_area.tabs.folded, share(third) >= 0.5) == (True, False, True)


@pytest.mark.parametrize("start_screen", [False, True])
def test_a_side_panel_comes_back_as_wide_as_it_was_left(start_screen):
    first = opened(EXAMPLE, (1920, 1080))
    first.dock_area.resizeDocks([first.inspector.parent()], [450], Qt.Orientation.Horizontal)
    settle(first)
    first.close()
    assert opened(EXAMPLE, (1920, 1080), start_screen).inspector.width() == 450


def test_a_larger_window_brings_back_what_was_folded_for_room():
    window = opened(EXAMPLE)
    window.resize(1920, 1080)
    assert (share(window) >= 0.5, window.outline.isVisible()) == (True, True)


def test_f6_reaches_every_panel_and_what_is_left_of_a_folded_one():
    window = opened(EXAMPLE)
    for _ in range(3):
        press("F6")
    assert window.focusWidget() is control(window, "Show the palette and outline")
    press("Return")
    reached = set()
    for _ in range(5):
        press("F6")
        focus = window.focusWidget()
        reached |= {dock.objectName() for dock in window.findChildren(QDockWidget) if dock.isAncestorOf(focus)}
    assert (reached, window.focusWidget()) == ({"inspector", "results", "palette", "outline"}, window.canvas)


def test_a_tab_with_nothing_to_show_waits_in_the_menu(window):
    window.add_tab("Firewalls", QWidget, Question.WHY, shown=lambda model: "Firewall" in model.nodes)
    tabs = window.dock_area.tabs
    number = [tab.title for tab in tabs.tabs].index("Firewalls")
    load(window, EXAMPLE)
    assert not tabs.isTabVisible(number)
    window.workspace.try_edit("Rename", lambda model: rename_node(model, "FW1", "Firewall"))
    assert tabs.isTabVisible(number)
    press("Ctrl+Z")
    assert not tabs.isTabVisible(number)
    menu = control(window, "More").menu()
    menu.popup(QPoint())
    entry = next(it for it in menu.actions() if it.text() == "Firewalls")
    QTest.mouseClick(menu, Qt.MouseButton.LeftButton, pos=menu.actionGeometry(entry).center())
    assert (tabs.currentIndex(), tabs.isTabVisible(number)) == (number, True)
    load(window, EXAMPLE)
    assert (tabs.currentIndex(), tabs.isTabVisible(number)) == (0, False)


@pytest.mark.parametrize("width", [1280, 900])
def test_the_toolbar_fits(width):
    window = opened(EXAMPLE, (width, 720))
    toolbar = window.dock_area.toolbar
    assert all(toolbar.widgetForAction(it).isVisible() for it in toolbar.actions())
    bare = [it for it in toolbar.findChildren(QToolButton) if it.text() == "Optimise"]
    assert [it.toolButtonStyle() for it in bare] == [Qt.ToolButtonStyle.ToolButtonTextBesideIcon]


def test_all_the_tabs_fit_a_small_window_at_once():
    window = opened(EXAMPLE)
    tabs = window.dock_area.tabs
    for tab in tabs.tabs:
        window.show_tab(tab.title)
    settle(window)
    assert tabs.tabBar().rect().contains(tabs.tabBar().tabRect(tabs.count() - 1))
