"""What the window offers to the features that plug into it, so that the window itself only assembles them."""

from collections.abc import Callable, Iterable
from typing import Literal, Protocol

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from a2thos_gui.controller.workspace import Workspace

MenuSection = Literal["import", "export", "edit", "insert", "view", "arrange", "model", "analyse", "help"]
"""Where an action goes: "import" and "export" are parts of the File menu, and the others are menus."""


class FeatureHost(Protocol):
    """The main window, as a feature sees it."""

    @property
    def workspace(self) -> Workspace: ...

    @property
    def widget(self) -> QWidget:
        """The window, as a parent for dialogs and actions."""

    def confirm_discard(self) -> bool:
        """Offer to save any changes; False if the user would rather keep the document open."""

    def add_actions(self, place: MenuSection, actions: Iterable[QAction]) -> None:
        """Add a group of actions, set off by a separator."""

    def add_tool(self, tool: QAction | QWidget) -> None:
        """Add to the toolbar."""

    def add_tab(self, title: str, build: Callable[[], QWidget]) -> None:
        """Add a tab below the canvas. It is built when it is first shown, which keeps the start quick."""

    def show_tab(self, title: str) -> QWidget: ...
