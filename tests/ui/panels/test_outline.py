from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from a2thos_gui.model.edits.references import rename_node
from tests.support import known_model
from tests.ui.driving import load, press


def test_find_goes_from_match_to_match(window):
    load(window, known_model("running-example"))
    view, revealed = window.workspace.view, []
    view.reveal_requested.connect(revealed.append)
    press("Ctrl+F")
    QTest.keyClicks(window.focusWidget(), "APP")
    assert window.outline.shown == ["App1", "App2", "App3"]
    press("Return")
    assert window.focusWidget() is window.canvas
    press("Ctrl+F")
    press("Return")
    assert (view.selection, revealed) == (("App2",), [("App1",), ("App2",)])
    press("Ctrl+F")
    press("Esc")
    assert len(window.outline.shown) == 14


def test_the_list_and_the_selection_follow_each_other(window):
    load(window, rename_node(known_model("running-example"), "Srv1", "Srv10"))
    window.dock_area.reveal(window.outline)
    outline, view = window.outline, window.workspace.view
    assert outline.shown[:2] + outline.shown[-2:] == ["Service1", "Service2", "Srv5", "Srv10"]
    view.select(["App1", "App2", "Srv3"])
    assert {outline.shown[index.row()] for index in outline.list.selectedIndexes()} == {"App1", "App2", "Srv3"}
    outline.list.scrollToTop()
    spot = outline.list.visualRect(outline.list.model().index(1, 0)).center()
    QTest.mouseClick(outline.list.viewport(), Qt.MouseButton.LeftButton, pos=spot)
    assert view.selection == ("Service2",)
