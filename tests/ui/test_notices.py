from PySide6.QtCore import QPoint, QRect

from tests.support import model_from
from tests.ui.driving import action, load


def on_screen(widget):
    return QRect(widget.mapToGlobal(QPoint()), widget.size())


def test_a_notice_never_covers_the_titles_of_the_tabs(window):
    load(window, model_from({"nodes": [{"id": "part", "availability": 0.9}]}))
    for _folded_or_open in range(2):
        action(window, "Results").trigger()
        window.workspace.notice.emit("A notice of two lines. " * 6)
        assert window.toast.isVisible()
        assert not on_screen(window.toast).intersects(on_screen(window.dock_area.tabs.tabBar()))
