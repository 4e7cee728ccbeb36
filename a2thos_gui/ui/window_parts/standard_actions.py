"""The actions that belong to the window itself and to no feature."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QAction, QActionGroup, QKeySequence, QUndoStack
from PySide6.QtWidgets import QApplication, QDialog, QMainWindow, QMenu, QWidget

from a2thos_gui.controller.examples import EXAMPLES
from a2thos_gui.controller.recent_files import clear_recent_files, recent_files
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.ui.appearance import Theme, chosen_theme, set_theme
from a2thos_gui.ui.dialogs.help import menu_shortcuts, show_about, show_shortcuts
from a2thos_gui.ui.dialogs.manual import show_manual
from a2thos_gui.ui.dialogs.model.bundles import BundleDialog
from a2thos_gui.ui.dialogs.model.catalogues import CatalogueDialog
from a2thos_gui.ui.dialogs.model.settings import SettingsDialog
from a2thos_gui.ui.widgets.actions import make_action
from a2thos_gui.ui.widgets.text import menu_text
from a2thos_gui.ui.window_parts.file_commands import FileCommands
from a2thos_gui.ui.window_parts.menus import Menus

_Dialog = Callable[[QWidget, Workspace], QDialog]


def add_file_actions(window: QWidget, menus: Menus, files: FileCommands, new_window: Callable[[], object]) -> None:
    new = make_action(window, "&New", files.new, shortcut="Ctrl+N", icon="new", tip="Start an empty model")
    open_file = make_action(window, "&Open…", files.choose_and_open, shortcut="Ctrl+O", icon="open")
    save = make_action(window, "&Save", files.save, shortcut="Ctrl+S", icon="save")
    menus.add_file_actions(
        [
            new,
            make_action(window, "New &window", new_window, shortcut="Ctrl+Shift+N"),
            open_file,
            _filled_when_shown(window, "Open &recent", partial(_list_recent, files)),
            _filled_when_shown(window, "Open e&xample", partial(_list_examples, files)),
        ]
    )
    menus.add_file_actions([save, make_action(window, "Save &as…", files.save_as, shortcut="Ctrl+Shift+S")])
    leave = make_action(window, "&Quit", QApplication.closeAllWindows, shortcut="Ctrl+Q")
    leave.setMenuRole(QAction.MenuRole.QuitRole)
    menus.add_file_actions([make_action(window, "&Close window", window.close, shortcut="Ctrl+W"), leave], last=True)
    for tool in (new, open_file, save):
        menus.add_tool(tool, labelled=False)


def add_undo_actions(window: QWidget, menus: Menus, stack: QUndoStack) -> None:
    undo = make_action(window, "&Undo", stack.undo, shortcut="Ctrl+Z", icon="undo")
    redo = make_action(window, "&Redo", stack.redo, icon="redo")
    redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
    for action, verb, possible, named in (
        (undo, "&Undo", stack.canUndoChanged, stack.undoTextChanged),
        (redo, "&Redo", stack.canRedoChanged, stack.redoTextChanged),
    ):
        action.setEnabled(False)
        possible.connect(action.setEnabled)
        named.connect(partial(_show_step, action, verb))
        menus.add_tool(action, labelled=False)
    menus.add_actions("edit", [undo, redo])


def _show_step(action: QAction, verb: str, step: str) -> None:
    """Qt's own undo actions would read an & in the step's name as a shortcut."""
    action.setText(f"{verb} {menu_text(step)[:80]}".strip())


def model_actions(window: QWidget, workspace: Workspace) -> list[QAction]:
    def opener(text: str, dialog: _Dialog, icon: str, tip: str, shortcut: str | None = None) -> QAction:
        return make_action(
            window, text, lambda: dialog(window, workspace).open(), shortcut=shortcut, icon=icon, tip=tip
        )

    return [
        opener("&Catalogues…", CatalogueDialog, "catalogue", "Edit the suppliers' price lists", "Ctrl+Shift+L"),
        opener("&Bundles…", BundleDialog, "bundle", "Edit the offers of one price for several nodes"),
        opener(
            "&Settings…",
            SettingsDialog,
            "settings",
            "The model's name, period and currency, and how its targets are judged",
        ),
    ]


def theme_action(window: QWidget) -> QAction:
    menu = QMenu("&Theme", window)
    group = QActionGroup(menu)
    actions = {theme: make_action(group, theme.value, partial(set_theme, theme)) for theme in Theme}
    for action in actions.values():
        action.setCheckable(True)
        menu.addAction(action)
    menu.aboutToShow.connect(lambda: actions[chosen_theme()].setChecked(True))
    return menu.menuAction()


def add_help_actions(window: QMainWindow, menus: Menus, workspace: Workspace) -> None:
    """Call it last: it lists the shortcuts while every command still has its plain name, such as Redo."""
    about = make_action(window, "&About A²THOS", lambda: show_about(window, workspace.model), icon="info")
    about.setMenuRole(QAction.MenuRole.AboutRole)
    manual = make_action(window, "&Manual", partial(show_manual, window), shortcut="F1", icon="help")
    keys = make_action(window, "&Keyboard shortcuts", lambda: show_shortcuts(window, shortcuts), shortcut="Ctrl+/")
    menus.add_actions("help", [manual, keys, about])
    shortcuts = list(menu_shortcuts(window.menuBar()))


def _filled_when_shown(window: QWidget, title: str, fill: Callable[[QMenu], None]) -> QAction:
    menu = QMenu(title, window)
    menu.aboutToShow.connect(menu.clear)
    menu.aboutToShow.connect(lambda: fill(menu))
    return menu.menuAction()


def _list_recent(files: FileCommands, menu: QMenu) -> None:
    paths = recent_files()
    for path in paths:
        menu.addAction(make_action(menu, menu_text(f"{path.name} — {path.parent}"), partial(files.open_paths, [path])))
    menu.addSeparator()
    menu.addAction("Clear the list", clear_recent_files).setEnabled(bool(paths))


def _list_examples(files: FileCommands, menu: QMenu) -> None:
    for example in EXAMPLES:
        menu.addAction(make_action(menu, menu_text(example.title), partial(files.open_example, example)))
