"""The problems list. Choosing a line goes to where it can be put right."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, cast

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from a2thos_gui.controller.problems import LiveProblems
from a2thos_gui.model.edits.doubts import without_doubt, without_doubts
from a2thos_gui.model.problems import Problem, ProblemKind
from a2thos_gui.reporting.table import Cell, Column, Table
from a2thos_gui.ui.dialogs.joint_slas import JointSlasDialog
from a2thos_gui.ui.feature_host import FeatureHost
from a2thos_gui.ui.panels.inspector.panel import Inspector
from a2thos_gui.ui.widgets.actions import make_action, make_button
from a2thos_gui.ui.widgets.boxes import column, row, widget_of
from a2thos_gui.ui.widgets.results.table import ResultsTable
from a2thos_gui.ui.widgets.text import Hint

if TYPE_CHECKING:
    from a2thos_gui.ui.panels.users.panel import UsersPanel

_COLUMNS = (Column("Problem"), Column("Node"), Column("What it means"))


class ProblemsPanel(QWidget):
    def __init__(self, host: FeatureHost, problems: LiveProblems, edit_selection: Callable[[], None]) -> None:
        super().__init__()
        self._host = host
        self._problems = problems
        self._edit_selection = edit_selection
        self._listed: list[Problem] | None = None
        self.table = table = ResultsTable("Problems")
        table.setFrameShape(ResultsTable.Shape.NoFrame)
        table.set_empty_text("No problems: every part has a figure, and every node is needed.")
        table.chosen.connect(self._show)
        table.clicked.connect(self._click)
        table.opened.connect(self._open)
        table.selectionModel().selectionChanged.connect(self._follow_row)
        self.message = Hint()
        self.clear = make_button("Clear this doubt", self._clear)
        self.clear_all = make_button("Clear all doubts", self._clear_all)
        self._clear_key = make_action(table, "Clear this doubt", self._clear, shortcut="Del")
        self._clear_key.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        table.addAction(self._clear_key)
        self._foot = widget_of(row(self.message, self.clear, self.clear_all, grow=self.message, margins=(6, 3, 6, 3)))
        self.setLayout(column(table, self._foot, grow=table, spacing=0))
        self.setFocusProxy(table)
        problems.changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    @property
    def _doubt(self) -> Problem | None:
        problem = self.table.current_key
        return problem if isinstance(problem, Problem) and problem.kind is ProblemKind.DOUBT else None

    def _refresh(self) -> None:
        if self.isVisible() and (found := self._problems.found) is not self._listed:
            self._listed, on_doubt, at = found, self._doubt is not None, self.table.currentIndex().row()
            rows = [(Cell(it.kind.value), Cell(it.node_id or ""), Cell(it.message)) for it in found]
            self.table.set_table(Table("Problems", _COLUMNS, rows), keys=found)
            if on_doubt and found and self.table.current_key is None:
                # Doubts are cleared one after another, so the line that moves up is the next in hand.
                self.table.selectRow(min(at, len(found) - 1))
            self._follow_row()

    def _follow_row(self) -> None:
        problem = self.table.current_key
        doubts = any(it.kind is ProblemKind.DOUBT for it in self._listed or ())
        text = problem.message if isinstance(problem, Problem) else ""
        cut_short = self.fontMetrics().horizontalAdvance(text) > self.table.columnWidth(2) - 16
        advice = "A doubt is what an import could not settle. Check it, then clear it." if doubts else ""
        self.message.say(text if text and cut_short else advice)
        self._clear_key.setEnabled(self._doubt is not None)
        self._clear_key.setVisible(doubts)
        self.clear.setEnabled(self._doubt is not None)
        self.clear.setVisible(doubts)
        self.clear_all.setVisible(doubts)
        self._foot.setVisible(bool(self.message.text()))

    def _clear(self) -> None:
        if (doubt := self._doubt) is not None:
            change = partial(without_doubt, node_id=doubt.node_id, doubt=doubt.message)
            self._host.workspace.try_edit("Clear a doubt", change)

    def _clear_all(self) -> None:
        self._host.workspace.try_edit("Clear all doubts", without_doubts)

    def _show(self, problem: Problem) -> None:
        if problem.node_id is not None:
            self._host.workspace.view.select([problem.node_id], reveal=True)

    def _click(self) -> None:
        # The arrow keys must be able to pass such a line without being carried off to another tab.
        if isinstance(problem := self.table.current_key, Problem) and problem in self._problems.of_usage:
            self._open(problem)

    def _open(self, problem: Problem) -> None:
        if problem in self._problems.of_usage:
            cast("UsersPanel", self._host.show_tab("Users")).reveal(self._problems.of_usage[problem])
        elif problem.kind is ProblemKind.LAPSED:
            JointSlasDialog(self._host.widget, self._host.workspace).open()
        elif problem.node_id is not None:
            self._show(problem)
            self._edit_selection()
            about_terms = problem.kind in (ProblemKind.UNCOVERED, ProblemKind.IDLE_TERMS)
            if about_terms and (inspector := self._host.widget.findChild(Inspector)) is not None:
                inspector.start_typing_terms()
