"""The menus and the toolbar, into which the window and its features put their actions."""

from collections.abc import Iterable

from PySide6.QtCore import QEvent, QObject, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QMenuBar, QWidget

from a2thos_gui.ui.feature_host import MenuSection
from a2thos_gui.ui.icons import icon
from a2thos_gui.ui.window_parts.toolbar import FittingToolBar

_TITLES: dict[MenuSection, str] = {
    "edit": "&Edit",
    "insert": "&Insert",
    "view": "&View",
    "arrange": "A&rrange",
    "model": "&Model",
    "analyse": "&Analyse",
    "help": "&Help",
}


class Menus(QObject):
    command_coming = Signal()
    """The user is about to give a command, by a menu, a tool button or a shortcut."""

    def __init__(self, bar: QMenuBar, toolbar: FittingToolBar) -> None:
        super().__init__(bar)
        self._toolbar = toolbar
        self.file = bar.addMenu("&File")
        self._menus: dict[MenuSection, QMenu] = {place: bar.addMenu(title) for place, title in _TITLES.items()}
        for menu in (self.file, *self._menus.values()):
            menu.aboutToShow.connect(self.command_coming)
        self._menus["export"] = QMenu("&Export", self.file, icon=icon("export"))
        self._export = self._menus["export"].menuAction()
        self.file.addAction(self._export)
        self.file.addSeparator()

    def add_actions(self, place: MenuSection, actions: Iterable[QAction]) -> None:
        group = self._watched(actions)
        if place == "import":
            self.file.insertActions(self._export, group)
        else:
            self._menus[place].addSeparator()
            self._menus[place].addActions(group)

    def add_file_actions(self, actions: Iterable[QAction], *, last: bool = False) -> None:
        """Add a group above importing and exporting, or else at the foot of the File menu."""
        if last:
            self.file.addActions(self._watched(actions))
        else:
            self.file.insertActions(self._export, self._watched(actions))
            self.file.insertSeparator(self._export)

    def submenu(self, title: str, *groups: Iterable[QAction]) -> QAction:
        menu = QMenu(title, self.file.parentWidget())
        for group in groups:
            menu.addSeparator()
            menu.addActions(self._watched(group))
        return menu.menuAction()

    def add_tool(self, tool: QAction | QWidget, *, labelled: bool = True) -> None:
        if isinstance(tool, QWidget):
            self._toolbar.addWidget(tool)
            return
        tool.installEventFilter(self)
        self._toolbar.add_button(tool, labelled=labelled).pressed.connect(self.command_coming)

    def end_tool_group(self) -> None:
        self._toolbar.addSeparator()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() is QEvent.Type.Shortcut:
            self.command_coming.emit()
        return False

    def _watched(self, actions: Iterable[QAction]) -> list[QAction]:
        group = list(actions)
        for action in group:
            action.installEventFilter(self)
        return group
