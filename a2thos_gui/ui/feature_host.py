"""What the window offers to the features that plug into it, so that the window itself only assembles them."""

from collections.abc import Callable, Iterable
from enum import StrEnum
from pathlib import Path
from typing import Literal, Protocol

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.model.graph import Model

MenuSection = Literal["import", "export", "edit", "insert", "view", "arrange", "model", "analyse", "help"]
"""Where an action goes: "import" and "export" are parts of the File menu, and the others are menus."""


class Question(StrEnum):
    """What people ask. The tabs stand under these, in this order."""

    PROMISE = "What can we promise?"
    WHY = "Why?"
    BUY = "What should we buy?"
    HAPPENED = "What happened?"
    MEND = "What to fix?"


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

    def add_tab(
        self,
        title: str,
        build: Callable[[], QWidget],
        question: Question = Question.MEND,
        *,
        shown: Callable[[Model], object] | None = None,
        rows: Callable[[Model], int] | None = None,
    ) -> None:
        """Add a tab below the canvas. It is built when it is first shown, which keeps the start quick.

        `shown` says whether it has anything to show; it is asked after each edit, so it must be quick. A hidden tab
        waits in the More menu. `rows` is the length of its table, if it needs no more height than a sentence and that.
        """

    def show_tab(self, title: str) -> QWidget:
        """Bring a tab to the front. A hidden one then stays until another document is opened."""

    def claim_files(self, recognises: Callable[[Path], bool], take: Callable[[list[Path]], object]) -> None:
        """Have the dropped or opened files that a feature recognises go to it, and not to the importer.

        `recognises` runs on the GUI thread, so it reads only a file's head. Models that came too are opened first.
        """
