"""The main window. It assembles the parts, and is the `FeatureHost` that features plug into."""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import chain, repeat
from pathlib import Path

from PySide6.QtCore import QByteArray, QEvent, QSettings, QSize, Qt, QTimer
from PySide6.QtGui import QAction, QCloseEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget, QWidget

from a2thos_gui.controller.problems import LiveProblems
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.model.graph import Model
from a2thos_gui.ui.canvas import feature as canvas_feature
from a2thos_gui.ui.canvas.view import CanvasView
from a2thos_gui.ui.feature_host import MenuSection, Question
from a2thos_gui.ui.features import importing, install_features
from a2thos_gui.ui.panels.inspector.panel import Inspector
from a2thos_gui.ui.panels.outline import OutlinePanel
from a2thos_gui.ui.panels.palette import NodePalette
from a2thos_gui.ui.panels.problems import ProblemsPanel
from a2thos_gui.ui.widgets.actions import make_action
from a2thos_gui.ui.widgets.boxes import column, widget_of
from a2thos_gui.ui.widgets.editing.fields import confirm_focused_editor
from a2thos_gui.ui.widgets.focus import focus_first_in
from a2thos_gui.ui.window_parts import standard_actions
from a2thos_gui.ui.window_parts.dock_area import DockArea
from a2thos_gui.ui.window_parts.file_commands import FileCommands
from a2thos_gui.ui.window_parts.file_drop import FileDropFilter
from a2thos_gui.ui.window_parts.menus import Menus
from a2thos_gui.ui.window_parts.notices import Toast, WarningBanner
from a2thos_gui.ui.window_parts.result_tabs import Tab
from a2thos_gui.ui.window_parts.start_screen import StartScreen
from a2thos_gui.ui.window_parts.status import StatusBar
from a2thos_gui.ui.window_parts.unfinished_files import wait_for_files

_GEOMETRY = "window/geometry"
_FIRST_SIZE = QSize(1440, 900)
_PROBLEMS = "Problems"

_windows: list["MainWindow"] = []


def open_window() -> "MainWindow":
    """Show another window, which lives until the user closes it."""
    window = MainWindow()
    window.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    if _windows:
        window.move(_windows[-1].x() + 30, _windows[-1].y() + 30)
    _windows.append(window)
    window.destroyed.connect(lambda: _windows.remove(window))
    window.show_start()
    window.show()
    return window


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.workspace = workspace = Workspace(self)
        self.problems = LiveProblems(workspace)
        self.banner = WarningBanner()
        self.canvas = CanvasView(workspace)
        self.inspector = Inspector(workspace)
        self.files = FileCommands(self, workspace, self.banner, self.inspector.unapplied)
        self.outline = OutlinePanel(workspace)
        palette = NodePalette(self.canvas)
        self.dock_area = DockArea(self.canvas, palette=palette, outline=self.outline, inspector=self.inspector)
        self.status = StatusBar(workspace)
        self._menus = Menus(self.menuBar(), self.dock_area.toolbar)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.dock_area)
        centre = widget_of(column(self.banner, self._pages, grow=self._pages, spacing=0))
        self.setCentralWidget(centre)
        self.setStatusBar(self.status)
        self.toast = Toast(centre, clear_of=self.dock_area.tabs.tabBar())
        self._add_commands()
        self._connect_parts()
        self._show_title()
        geometry = QSettings().value(_GEOMETRY)
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            self.resize(_FIRST_SIZE.boundedTo(self.screen().availableSize() - QSize(0, 30)))
        self.canvas.setFocus()

    @property
    def widget(self) -> QWidget:
        return self

    def confirm_discard(self) -> bool:
        return self.files.confirm_discard()

    def add_actions(self, place: MenuSection, actions: Iterable[QAction]) -> None:
        self._menus.add_actions(place, actions)

    def add_tool(self, tool: QAction | QWidget) -> None:
        self._menus.add_tool(tool)

    def add_tab(
        self,
        title: str,
        build: Callable[[], QWidget],
        question: Question = Question.MEND,
        *,
        shown: Callable[[Model], object] | None = None,
        rows: Callable[[Model], int] | None = None,
    ) -> None:
        self.dock_area.tabs.add(Tab(title, build, question, shown, rows))

    def show_tab(self, title: str) -> QWidget:
        self._leave_start()
        return self.dock_area.tabs.turn_to(title)

    def claim_files(self, recognises: Callable[[Path], bool], take: Callable[[list[Path]], object]) -> None:
        self.files.claims.append((recognises, take))

    def open_path(self, path: Path) -> None:
        """Open a model file, or import any other."""
        self.files.open_paths([path])

    def show_start(self) -> None:
        start = StartScreen(self.files)
        self._pages.setCurrentIndex(self._pages.addWidget(start))
        start.setFocus()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not (self.confirm_discard() and wait_for_files(self, self.workspace.jobs)):
            event.ignore()
            return
        self.workspace.jobs.close()
        self.files.journal.close()
        self.dock_area.remember_panels()
        QSettings().setValue(_GEOMETRY, self.saveGeometry())

    def changeEvent(self, event: QEvent) -> None:
        if event.type() is QEvent.Type.ActivationChange and self.isActiveWindow():
            # Network folders often send no word of a change.
            self.files.storage.check_disk()
        super().changeEvent(event)

    def _add_commands(self) -> None:
        menus, workspace, docks = self._menus, self.workspace, self.dock_area
        standard_actions.add_file_actions(self, menus, self.files, open_window)
        menus.end_tool_group()
        standard_actions.add_undo_actions(self, menus, workspace.document.undo_stack)
        menus.end_tool_group()
        canvas_feature.install(self, self.canvas)
        menus.end_tool_group()
        self.add_actions("edit", [make_action(self, "&Find…", self._find, shortcut="Ctrl+F", icon="find")])
        self.add_actions("model", standard_actions.model_actions(self, workspace))
        tip = "Work out every guarantee again; this also happens after each edit"
        analyse = make_action(self, "&Analyse", self._analyse, shortcut="F5", icon="analyse", tip=tip)
        self.add_actions("analyse", [analyse])
        self.add_tool(analyse)
        install_features(self)
        self.add_actions("analyse", [self.status.cancel_action])
        self.add_tab(
            _PROBLEMS,
            lambda: ProblemsPanel(self, self.problems, self._go_to_inspector),
            Question.MEND,
            shown=lambda _: self.problems.found,
            rows=lambda _: len(self.problems.found),
        )
        docks.start_on(workspace.model)
        tabs = [
            make_action(self, tab.title, partial(self._go_to_tab, tab.title), shortcut=key and f"Alt+{key}")
            for tab, key in zip(docks.tabs.tabs, chain("1234567890", repeat(None)), strict=False)
        ]
        moves = [
            make_action(self, "Inspector", self._go_to_inspector, shortcut="Ctrl+I"),
            make_action(self, "Next panel", docks.focus_next_panel, shortcut="F6"),
        ]
        reset = make_action(self, "&Reset the panels", docks.reset_panels)
        go_to = menus.submenu("&Go to", tabs, moves)
        panels = menus.submenu("&Panels", docks.panel_actions, [reset])
        self.add_actions("view", [go_to, panels, standard_actions.theme_action(self)])
        standard_actions.add_help_actions(self, menus, workspace)

    def _connect_parts(self) -> None:
        workspace, document = self.workspace, self.workspace.document
        workspace.notice.connect(self.toast.say)
        workspace.typing_ends.connect(self.inspector.finish_typing)
        workspace.typing_ends.connect(partial(confirm_focused_editor, self))
        self._menus.command_coming.connect(workspace.finish_typing)
        document.closing.connect(self.toast.hide)
        document.changed.connect(self._leave_start)
        document.changed.connect(self._show_title)
        document.status_changed.connect(self._show_title)
        document.content_changed.connect(lambda: self.dock_area.tabs.follow(workspace.model))
        document.replaced.connect(lambda: self.dock_area.start_on(workspace.model))
        self.problems.changed.connect(self._count_problems)
        self.files.import_wanted.connect(lambda paths: importing.import_files(self, paths))
        self.files.tab_wanted.connect(self.show_tab)
        self.files.open_elsewhere.connect(lambda path: open_window().open_path(path))
        drops = FileDropFilter(self)
        # Later, because the program that the files came from is frozen until the drop has been answered.
        drops.dropped.connect(lambda paths: QTimer.singleShot(0, self, partial(self.files.open_paths, paths)))

    def _count_problems(self) -> None:
        self.dock_area.tabs.set_count(_PROBLEMS, len(self.problems.found))
        self.dock_area.tabs.follow(self.workspace.model)

    def _show_title(self) -> None:
        self.setWindowTitle(f"{self.files.title.replace('[*]', '[*][*]')}[*] — A²THOS")
        self.setWindowModified(self.workspace.document.modified)

    def _leave_start(self) -> None:
        if (page := self._pages.currentWidget()) is not None and page is not self.dock_area:
            self._pages.removeWidget(page)
            page.deleteLater()
            self.canvas.setFocus()

    def _analyse(self) -> None:
        if self.workspace.model.nodes:
            self.workspace.results.run_again()
            self.show_tab(self.dock_area.tabs.tabs[0].title)
        else:
            self.workspace.notice.emit("There is nothing to analyse yet: add some nodes first.")

    def _find(self) -> None:
        self._leave_start()
        self.dock_area.reveal(self.outline)
        self.outline.start_search()

    def _go_to_inspector(self) -> None:
        self._leave_start()
        self.dock_area.reveal(self.inspector)
        self.inspector.start_typing()

    def _go_to_tab(self, title: str) -> None:
        focus_first_in(self.show_tab(title))
