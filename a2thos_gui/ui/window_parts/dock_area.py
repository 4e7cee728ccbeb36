"""The canvas with its toolbar and panels. Their places are remembered."""

from collections.abc import Callable

from PySide6.QtCore import QByteArray, QSettings, QSize, Qt
from PySide6.QtGui import QAction, QPainter, QPaintEvent, QShowEvent
from PySide6.QtWidgets import (
    QApplication,
    QDockWidget,
    QFrame,
    QMainWindow,
    QScrollArea,
    QTabBar,
    QTabWidget,
    QToolBar,
    QWidget,
)

from a2thos_gui.ui.widgets.focus import focus_first_in
from a2thos_gui.ui.widgets.text import heading, menu_text

_SETTING = "window/panels"
_STATE_VERSION = 1
_LEFT_WIDTH, _RIGHT_WIDTH = 210, 336
_RESULTS_SHARE = 0.32


class DockArea(QMainWindow):
    """A main window nested in the real one, so that the start screen can take the place of all its docks."""

    def __init__(self, canvas: QWidget, *, palette: QWidget, outline: QWidget, inspector: QWidget) -> None:
        super().__init__()
        self.setWindowFlags(Qt.WindowType.Widget)
        self.setCentralWidget(canvas)
        self.setCorner(Qt.Corner.BottomRightCorner, Qt.DockWidgetArea.RightDockWidgetArea)
        self.toolbar = QToolBar("Toolbar", movable=False)
        self.toolbar.setObjectName("toolbar")
        self.toolbar.setAccessibleName("Toolbar")
        self.toolbar.setIconSize(QSize(18, 18))
        self.toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.addToolBar(self.toolbar)
        self.tabs = QTabWidget()
        self.tabs.setTabBar(_FlatTabs())
        self.tabs.setDocumentMode(True)
        self.tabs.setAccessibleName("Results")
        self._pages: dict[str, _LazyPage] = {}
        area = Qt.DockWidgetArea
        self._palette = self._dock("Palette", palette, area.LeftDockWidgetArea)
        self._outline = self._dock("Outline", outline, area.LeftDockWidgetArea)
        self._inspector = self._dock("Inspector", inspector, area.RightDockWidgetArea)
        self._results = self._dock("Results", self.tabs, area.BottomDockWidgetArea)
        self._results.setTitleBarWidget(QWidget())  # The tabs say what it is, and height is scarce.
        self._docks = (self._palette, self._outline, self._inspector, self._results)
        self._first_state = self.saveState(_STATE_VERSION)
        self._sized = False

    @property
    def panel_actions(self) -> list[QAction]:
        return [dock.toggleViewAction() for dock in self._docks]

    def add_tab(self, title: str, build: Callable[[], QWidget]) -> None:
        self._pages[title] = _LazyPage(title, build)
        self.tabs.addTab(self._pages[title], menu_text(title))

    def show_tab(self, title: str) -> QWidget:
        self._results.show()
        self.tabs.setCurrentWidget(self._pages[title])
        return self._pages[title].content()

    def set_tab_count(self, title: str, count: int) -> None:
        self.tabs.setTabText(self.tabs.indexOf(self._pages[title]), f"{title} ({count:,})" if count else title)

    def reveal(self, panel: QWidget) -> None:
        for dock in self._docks:
            if dock.widget() is panel:
                dock.show()
                dock.raise_()

    def focus_next_panel(self) -> None:
        panels = [self.centralWidget(), self._inspector, self._results, self._palette, self._outline]
        shown = [panel for panel in panels if panel is not None and panel.isVisible()]
        focus = QApplication.focusWidget()
        at = next((n for n, it in enumerate(shown) if focus is not None and it.isAncestorOf(focus)), -1)
        if shown:
            focus_first_in(shown[(at + 1) % len(shown)])

    def remember_panels(self) -> None:
        if self._sized:
            QSettings().setValue(_SETTING, self.saveState(_STATE_VERSION))

    def reset_panels(self) -> None:
        self.restoreState(self._first_state, _STATE_VERSION)
        self._size_panels()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._sized:
            return
        # A page that waited behind another has no size yet, and the panels would shrink to fit that.
        if (room := self.parentWidget()) is not None:
            self.resize(room.size())
        saved = QSettings().value(_SETTING)
        self._sized = isinstance(saved, QByteArray) and self.restoreState(saved, _STATE_VERSION)
        if not self._sized:
            self._size_panels()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setPen(self.palette().mid().color())
            for panel in (self.centralWidget(), self._results):
                if panel is not None and panel.isVisible():
                    painter.drawRect(panel.geometry().adjusted(-1, -1, 0, 0))

    def _size_panels(self) -> None:
        self._sized = True
        height = self.window().height()
        self.resizeDocks([self._outline, self._inspector], [_LEFT_WIDTH, _RIGHT_WIDTH], Qt.Orientation.Horizontal)
        self.resizeDocks([self._results], [round(height * _RESULTS_SHARE)], Qt.Orientation.Vertical)
        self.resizeDocks([self._palette, self._outline], [1, height], Qt.Orientation.Vertical)

    def _dock(self, title: str, panel: QWidget, area: Qt.DockWidgetArea) -> QDockWidget:
        dock = QDockWidget(title, self)
        dock.setObjectName(title.lower())
        dock.setFeatures(
            QDockWidget.DockWidgetFeature.DockWidgetMovable | QDockWidget.DockWidgetFeature.DockWidgetClosable
        )
        label = heading(title)
        label.setContentsMargins(10, 7, 8, 3)
        dock.setTitleBarWidget(label)
        dock.setWidget(panel)
        self.addDockWidget(area, dock)
        return dock


class _LazyPage(QScrollArea):
    """Builds its content when first shown, and scrolls rather than push the window beyond the screen."""

    def __init__(self, title: str, build: Callable[[], QWidget]) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName(title)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._build = build
        self._content: QWidget | None = None

    def content(self) -> QWidget:
        if self._content is None:
            self._content = self._build()
            self.setWidget(self._content)
            self._content.show()
        return self._content

    def showEvent(self, event: QShowEvent) -> None:
        self.content()
        super().showEvent(event)


class _FlatTabs(QTabBar):
    """Words with a line under the current one. A style sheet would cut the pages off from changes of theme."""

    def __init__(self) -> None:
        super().__init__(expanding=False)
        self.setAccessibleName("Results")

    def paintEvent(self, event: QPaintEvent) -> None:
        palette = self.palette()
        with QPainter(self) as painter:
            painter.fillRect(0, self.height() - 1, self.width(), 1, palette.mid())
            for number in range(self.count()):
                tab, current = self.tabRect(number), number == self.currentIndex()
                if current:
                    painter.fillRect(tab.adjusted(0, 0, 0, -1), palette.mid() if self.hasFocus() else palette.window())
                    painter.fillRect(tab.adjusted(4, tab.height() - 3, -4, 0), palette.link())
                painter.setPen((palette.text() if current else palette.placeholderText()).color())
                painter.drawText(tab, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextHideMnemonic, self.tabText(number))
