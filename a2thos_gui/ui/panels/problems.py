"""The problems list. Choosing a line goes to where it can be put right."""

from collections.abc import Callable
from typing import TYPE_CHECKING, cast

from PySide6.QtGui import QShowEvent

from a2thos_gui.controller.problems import LiveProblems
from a2thos_gui.model.problems import Problem
from a2thos_gui.report.table import Cell, Column, Table
from a2thos_gui.ui.feature_host import FeatureHost
from a2thos_gui.ui.widgets.results.table import ResultsTable

if TYPE_CHECKING:
    from a2thos_gui.ui.panels.users.panel import UsersPanel

_COLUMNS = (Column("Problem"), Column("Node"), Column("What it means"))


class ProblemsPanel(ResultsTable):
    def __init__(self, host: FeatureHost, problems: LiveProblems, edit_selection: Callable[[], None]) -> None:
        super().__init__("Problems")
        self._host = host
        self._problems = problems
        self._edit_selection = edit_selection
        self._listed: list[Problem] | None = None
        self.setFrameShape(ResultsTable.Shape.NoFrame)
        self.set_empty_text("No problems: every part has a figure, and every node is needed.")
        self.chosen.connect(self._show)
        self.clicked.connect(self._click)
        self.opened.connect(self._open)
        problems.changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _refresh(self) -> None:
        if self.isVisible() and (found := self._problems.found) is not self._listed:
            self._listed = found
            rows = [(Cell(it.kind.value), Cell(it.node_id or ""), Cell(it.message)) for it in found]
            self.set_table(Table("Problems", _COLUMNS, rows), keys=found)

    def _show(self, problem: Problem) -> None:
        if problem.node_id is not None:
            self._host.workspace.view.select([problem.node_id], reveal=True)

    def _click(self) -> None:
        # The arrow keys must be able to pass such a line without being carried off to another tab.
        if isinstance(problem := self.current_key, Problem) and problem in self._problems.of_usage:
            self._open(problem)

    def _open(self, problem: Problem) -> None:
        if problem in self._problems.of_usage:
            cast("UsersPanel", self._host.show_tab("Users")).reveal(self._problems.of_usage[problem])
        elif problem.node_id is not None:
            self._show(problem)
            self._edit_selection()
