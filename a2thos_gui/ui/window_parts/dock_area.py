"""The canvas with its toolbar and panels, and how they share the window. The drawing comes first."""

from functools import partial

from PySide6.QtCore import QByteArray, QPoint, QSettings, QSize, Qt
from PySide6.QtGui import QAction, QPainter, QPaintEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QApplication, QDockWidget, QMainWindow, QWidget

from a2thos_gui.model.graph import Model
from a2thos_gui.ui.widgets.actions import make_action
from a2thos_gui.ui.widgets.boxes import row, widget_of
from a2thos_gui.ui.widgets.focus import focus_first_in
from a2thos_gui.ui.window_parts.result_tabs import ResultTabs
from a2thos_gui.ui.window_parts.side_panel import SidePanel
from a2thos_gui.ui.window_parts.toolbar import FittingToolBar

_SETTING, _RESULTS_FOLDED = "window/panels", "window/results-folded"
_STATE_VERSION = 1
_LEFT_WIDTH, _RIGHT_WIDTH = 182, 312
_ENOUGH_CANVAS = 1280 * 720 // 2
"""In square pixels. No panel is folded to give the canvas more than this."""
_MOST_RESULTS_SHARE = 0.45
"""Of the window's height."""
_LEAST_ROWS = 1
"""The results are folded rather than shown with fewer."""

_Panel = SidePanel | ResultTabs


class DockArea(QMainWindow):
    """A main window nested in the real one, so that the start screen can take the place of all its docks.

    Panels move by themselves only when a document is opened or the window is resized, never after an edit.
    """

    def __init__(self, canvas: QWidget, *, palette: QWidget, outline: QWidget, inspector: QWidget) -> None:
        super().__init__(animated=False)
        self.setWindowFlags(Qt.WindowType.Widget)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self._canvas = canvas
        self._middle = row(canvas, grow=canvas, spacing=1)
        self.setCentralWidget(widget_of(self._middle))
        area = Qt.DockWidgetArea
        self.setCorner(Qt.Corner.BottomRightCorner, area.RightDockWidgetArea)
        self.toolbar = FittingToolBar()
        self.addToolBar(self.toolbar)
        self._left = SidePanel(self, area.LeftDockWidgetArea, {"Palette": palette, "Outline": outline}, _LEFT_WIDTH)
        self._right = SidePanel(self, area.RightDockWidgetArea, {"Inspector": inspector}, _RIGHT_WIDTH)
        self._sides = (self._left, self._right)
        self.tabs = ResultTabs()
        self._results = QDockWidget("Results", self, features=QDockWidget.DockWidgetFeature.NoDockWidgetFeatures)
        self._results.setObjectName("results")
        self._results.setTitleBarWidget(QWidget())  # The tabs say what it is, and height is scarce.
        self._results.setWidget(self.tabs)
        self.addDockWidget(area.BottomDockWidgetArea, self._results)
        self._first_state = self.saveState(_STATE_VERSION)
        self._restored = False
        self._empty = True
        self._arranged_for: QSize | None = None
        """The window's size when room was last made; None if room is yet to be made for this document."""
        self._arranged_by_user = False
        self._folded_for_room: list[_Panel] = []
        self._folded_for_canvas: list[_Panel] = []
        self._given_height = 0
        """The results' height as last set here. Any other was dragged by the user."""
        self._open_height = 0
        self._actions: dict[_Panel, QAction] = {
            self._left: self._fold_action(self._left, "&Palette and outline", "Ctrl+B"),
            self._right: self._fold_action(self._right, "&Inspector", "Ctrl+Shift+B"),
            self.tabs: self._fold_action(self.tabs, "Re&sults", "F9"),
        }
        tip = "Fold every panel away, or bring them back"
        self._canvas_only = make_action(self, "&Canvas only", self._toggle_all, shortcut="F11", tip=tip)
        self._canvas_only.setCheckable(True)
        self.tabs.wanted.connect(self._open_results)
        for side in self._sides:
            side.docks[0].dockLocationChanged.connect(self._place_strips)
        self._place_strips()

    @property
    def panel_actions(self) -> list[QAction]:
        return [*self._actions.values(), self._canvas_only]

    def start_on(self, model: Model) -> None:
        """Make room for a document that has just been opened."""
        self.tabs.start_on(model)
        self._empty, self._arranged_for, self._arranged_by_user = not model.nodes, None, False
        if self.isVisible():
            self._make_room()

    def reveal(self, content: QWidget) -> None:
        for side in self._sides:
            for dock in side.docks:
                if dock.widget() is content:
                    if dock.isHidden():
                        self._fold_for_user(side, False)
                    dock.raise_()

    def focus_next_panel(self) -> None:
        left, right = ([side.strip] if side.folded else side.docks for side in self._sides)
        shown = [it for it in (self._canvas, *right, self._results, *left) if it.isVisible()]
        focus = QApplication.focusWidget()
        at = next((n for n, it in enumerate(shown) if focus is not None and it.isAncestorOf(focus)), -1)
        if shown:
            focus_first_in(shown[(at + 1) % len(shown)])

    def remember_panels(self) -> None:
        """What was folded only for want of room is remembered as open."""
        if self._restored:
            self._unfold(self._folded_for_room)
            QSettings().setValue(_SETTING, self.saveState(_STATE_VERSION))
            QSettings().setValue(_RESULTS_FOLDED, self.tabs.folded)

    def reset_panels(self) -> None:
        self.restoreState(self._first_state, _STATE_VERSION)
        self._unfold(list(self._actions))
        self._size_sides()
        self._arranged_by_user = False
        self._make_room()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if not self._restored:
            self._restore_panels()
        if self._arranged_for is None:
            self._make_room()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if not self._arranged_by_user and self._arranged_for not in (None, self.window().size()):
            self._make_room()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setPen(self.palette().mid().color())
            canvas = self._canvas.rect().translated(self._canvas.mapTo(self, QPoint()))
            for place in (canvas, self._results.geometry()):
                painter.drawRect(place.adjusted(-1, -1, 0, 0))

    def _restore_panels(self) -> None:
        self._restored = True
        # A page that waited behind another has no size yet, and the panels would shrink to fit that.
        if (room := self.parentWidget()) is not None:
            self.resize(room.size())
        saved = QSettings().value(_SETTING)
        if not (isinstance(saved, QByteArray) and self.restoreState(saved, _STATE_VERSION)):
            self._size_sides()
        # The first release could hide the toolbar and the whole of the results.
        self._fold(self.tabs, self._results.isHidden() or bool(QSettings().value(_RESULTS_FOLDED, False, bool)))
        self._results.show()
        self.toolbar.show()
        for side in self._sides:
            self._fold(side, all(dock.isHidden() for dock in side.docks))
        self._place_strips()

    def _make_room(self) -> None:
        """Give the canvas half of the window: by lowering the results, then narrowing the sides, then folding."""
        self._arranged_for = self.window().size()
        half = self._arranged_for.width() * self._arranged_for.height() / 2
        self._unfold(self._folded_for_room)
        # An empty model has no results and needs the palette; any other is opened for its answers.
        order: list[_Panel] = [self.tabs] if self._empty else [self._left, self.tabs]
        if self._share_height(half) < min(half, _ENOUGH_CANVAS):
            self._size_sides()
        for panel in order:
            if self._share_height(half) < min(half, _ENOUGH_CANVAS) and not panel.folded:
                self._fold(panel, True)
                self._folded_for_room.append(panel)
        self._share_height(half)

    def _share_height(self, canvas_area: float) -> int:
        """Give the results what they need of the height that this area leaves. Returns the canvas's area then."""
        self._lay_out()
        if not self.tabs.folded:
            spare = int(self._canvas.height() + self._results.height() - canvas_area / max(self._canvas.width(), 1))
            self._set_results_height(max(min(self._needed_height, spare), self.tabs.height_for_rows(_LEAST_ROWS)))
        return self._canvas.width() * self._canvas.height()

    @property
    def _needed_height(self) -> int:
        return min(self.tabs.needed_height, round(self.window().height() * _MOST_RESULTS_SHARE))

    def _open_results(self) -> None:
        """Grow to what the tab needs. Never shrink, or the titles would move from under the pointer at every turn."""
        if self.tabs.folded:
            self._fold_for_user(self.tabs, False)
        height = self._results.height()
        dragged = height != self._given_height and height >= self.tabs.height_for_rows(_LEAST_ROWS)
        if self._restored and not dragged and height < self._needed_height:
            self._arranged_by_user = True
            self._set_results_height(self._needed_height)

    def _set_results_height(self, height: int) -> None:
        self.resizeDocks([self._results], [height], Qt.Orientation.Vertical)
        self._lay_out()
        self._given_height = self._results.height()

    def _size_sides(self) -> None:
        docks = [side.docks[-1] for side in self._sides]
        self.resizeDocks(docks, [side.usual_width for side in self._sides], Qt.Orientation.Horizontal)
        self.resizeDocks(self._left.docks, [1, self.window().height()], Qt.Orientation.Vertical)

    def _lay_out(self) -> None:
        """At once, so that the canvas can be measured."""
        for layout in (self._results.layout(), self.layout(), self._middle):
            if layout is not None:
                layout.invalidate()
                layout.activate()

    def _fold_action(self, panel: _Panel, text: str, shortcut: str) -> QAction:
        toggle = partial(self._toggle, panel)
        action = make_action(self, text, toggle, shortcut=shortcut, tip="Fold this panel away, or bring it back")
        action.setCheckable(True)
        action.setChecked(True)
        panel.fold_button.setToolTip(action.toolTip())
        if isinstance(panel, SidePanel):
            panel.strip.setToolTip(action.toolTip())
            panel.clicked.connect(toggle)
        else:
            panel.fold_button.clicked.connect(lambda: toggle())
        return action

    def _toggle(self, panel: _Panel) -> None:
        self._fold_for_user(panel, not panel.folded)

    def _toggle_all(self) -> None:
        if shown := [panel for panel in self._actions if not panel.folded]:
            self._folded_for_canvas = shown
        for panel in shown or self._folded_for_canvas or list(self._actions):
            self._fold_for_user(panel, bool(shown))

    def _fold_for_user(self, panel: _Panel, folded: bool) -> None:
        self._arranged_by_user = True
        if panel in self._folded_for_room:
            self._folded_for_room.remove(panel)
        self._fold(panel, folded)

    def _unfold(self, panels: list[_Panel]) -> None:
        while panels:
            self._fold(panels.pop(), False)

    def _fold(self, panel: _Panel, folded: bool) -> None:
        focus = QApplication.focusWidget()
        if panel is self.tabs and not panel.folded:
            self._open_height = self._results.height()
        if folded != panel.folded and focus is not None:
            parts = [panel.strip, *panel.docks] if isinstance(panel, SidePanel) else [panel.currentWidget()]
            if any(part.isAncestorOf(focus) for part in parts):
                self._canvas.setFocus()
        opens_results = panel is self.tabs and panel.folded and not folded
        panel.fold(folded)
        self._lay_out()
        if opens_results:
            self.resizeDocks([self._results], [self._open_height], Qt.Orientation.Vertical)
            self._lay_out()
        self._actions[panel].setChecked(not folded)
        self._canvas_only.setChecked(all(it.folded for it in self._actions))
        self.update()

    def _place_strips(self) -> None:
        for side in self._sides:
            self._middle.removeWidget(side.strip)
            self._middle.insertWidget(-1 if side.on_the_right else 0, side.strip)
            side.strip.setVisible(side.folded)
            side.point_arrows()
