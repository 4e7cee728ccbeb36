"""The Users tab: functions and user classes with their figures, and where visits are lost."""

from decimal import Decimal
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QSplitter

from a2thos_gui.controller.engine_query import EngineQuery
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.model.edits.references import fresh_name
from a2thos_gui.model.edits.usage import Entry, remove_entry
from a2thos_gui.model.graph import Model
from a2thos_gui.model.projections import USAGE
from a2thos_gui.model.usage import EXIT, START, Function, FunctionPath, Move, UserClass
from a2thos_gui.reporting.usage import usage_notes, usage_sentence
from a2thos_gui.runtime.control import Control
from a2thos_gui.ui.panels.users.dialog import UsageDialog
from a2thos_gui.ui.panels.users.tables import losses_table, overview_table, paths_table, visits_table
from a2thos_gui.ui.widgets.actions import make_button
from a2thos_gui.ui.widgets.boxes import column, fill, row
from a2thos_gui.ui.widgets.results.lazy_panel import LazyPanel
from a2thos_gui.ui.widgets.results.summary import Summary
from a2thos_gui.ui.widgets.results.table import ResultsTable
from a2thos_gui.usage.problems import UsageProblem
from a2thos_gui.usage.result import FLOOR_ASSUMPTION, UsageResult

_PARTS, _FUNCTIONS, _KINDS = (
    "Parts that lose most visits",
    "Functions that lose most visits",
    "Likeliest kinds of visit",
)
_EMPTY = "Add a function, such as Browse or Pay, and say which nodes it uses. Then add the classes of users who visit."


class UsersPanel(LazyPanel):
    """Works its figures out only while it is shown. After an edit the last ones stay, dimmed, until new ones come."""

    def __init__(self, workspace: Workspace) -> None:
        query: EngineQuery[UsageResult] = EngineQuery(workspace, "usage", USAGE)
        super().__init__("Users", workspace.document.changed, query.changed)
        self._workspace, self._query = workspace, query
        self._nodes_of_row: list[tuple[str, ...]] = []
        self.entries = ResultsTable("Functions and user classes")
        self.entries.chosen.connect(self._show_detail)
        self.entries.opened.connect(self.edit)
        self.detail = ResultsTable("Details")
        self.detail.pointed.connect(self._highlight)
        self.topic = QComboBox()
        self.topic.setAccessibleName("What to show of the user class")
        self.topic.addItems([_PARTS, _FUNCTIONS, _KINDS])
        self.topic.currentIndexChanged.connect(self._show_detail)
        self.answer = Summary()
        self.summary = Summary(muted=True)
        self._edit_button = make_button("Edit…", self.edit)
        self._remove_button = make_button("Remove", self._remove)
        tables = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False)
        tables.addWidget(self.entries)
        tables.addWidget(self.detail)
        add_function = make_button("Function…", self.add_function, icon="add")
        add_class = make_button("User class…", self.add_user_class, icon="add")
        tools = row(self.answer, add_function, add_class, self._edit_button, self._remove_button, grow=self.answer)
        fill(self, column(tools, tables, row(self.summary, self.topic, grow=self.summary), grow=tables))
        workspace.results.asked_again.connect(query.expire)

    def refresh(self) -> None:
        entries = self._all()
        if entries:
            self._query.request("Following visits", _analyse)
            self.entries.set_table(overview_table(entries, self._result), map(_key, entries))
            self.entries.set_current_key(self.entries.current_key or _key(entries[0]))
        else:
            self.entries.show_message(_EMPTY)
        stale = self._query.answer is None
        self.entries.set_dimmed(stale)
        self.detail.set_dimmed(stale)
        notes = [self._query.error, FLOOR_ASSUMPTION] if stale else usage_notes(self._result)
        self.summary.say(*(notes if entries else ()))
        self._show_detail()

    def add_function(self) -> None:
        """Open the editor on a new function, whose one path is the selected nodes."""
        name = fresh_name("Function 1", {function.id for function in self._workspace.model.functions})
        self._open(Function(name, (FunctionPath(Decimal(1), self._workspace.view.selection),)), is_new=True)

    def add_user_class(self) -> None:
        model = self._workspace.model
        stops = [START, *(function.id for function in model.functions[:1]), EXIT]
        moves = tuple(Move(here, onward, Decimal(1)) for here, onward in pairwise(stops))
        self._open(UserClass(fresh_name("Users", {it.id for it in model.user_classes}), moves), is_new=True)

    def edit(self) -> None:
        if (entry := self._current()) is not None:
            self._open(entry, is_new=False)

    def reveal(self, problem: UsageProblem) -> None:
        self.entries.set_current_key((problem.kind == "function", problem.id))
        self._show_detail()

    def _open(self, entry: Entry, *, is_new: bool) -> None:
        dialog = UsageDialog(self, self._workspace, entry, is_new=is_new)
        if dialog.exec():
            self.refresh()
            self.entries.set_current_key(_key(dialog.entry))
            self._show_detail()
        dialog.deleteLater()

    def _remove(self) -> None:
        if (entry := self._current()) is not None:
            self._workspace.try_edit(f"Remove {entry.id}", lambda model: remove_entry(model, entry))

    def _all(self) -> list[Entry]:
        return [*self._workspace.model.user_classes, *self._workspace.model.functions]

    def _current(self) -> Entry | None:
        return next((entry for entry in self._all() if _key(entry) == self.entries.current_key), None)

    @property
    def _result(self) -> UsageResult:
        return self._query.last or UsageResult()

    def _show_detail(self) -> None:
        entry = self._current()
        self._edit_button.setEnabled(entry is not None)
        self._remove_button.setEnabled(entry is not None)
        self.detail.setVisible(entry is not None)
        self.topic.setVisible(isinstance(entry, UserClass))
        results = self._result.functions if isinstance(entry, Function) else self._result.user_classes
        self.answer.say("" if entry is None else usage_sentence(entry.id, results.get(entry.id)))
        self.answer.setEnabled(self._query.answer is not None)
        self._nodes_of_row = []
        if isinstance(entry, Function) and entry.is_diagram:
            paths = sorted(self._result.paths.get(entry.id, {}).items(), key=lambda path: -path[1])
            self.detail.set_empty_text("No figures yet.")
            self.detail.set_table(paths_table(paths, in_order=False), bar_column=1)
            self._nodes_of_row = [nodes for nodes, _ in paths]
        elif isinstance(entry, Function):
            self.detail.set_empty_text("It has no path yet.")
            listed = [(path.nodes, path.probability) for path in entry.paths]
            self.detail.set_table(paths_table(listed, in_order=True), bar_column=1)
            self._nodes_of_row = [path.nodes for path in entry.paths]
        elif entry is None or (figures := self._result.user_classes.get(entry.id)) is None or figures.expected is None:
            self.detail.show_message("No figures yet.")
        elif self.topic.currentText() == _KINDS:
            self.detail.set_table(visits_table(figures.kinds), bar_column=1)
        else:
            parts = self.topic.currentText() == _PARTS
            losses = figures.part_losses if parts else figures.function_losses
            self.detail.set_empty_text("No visit is lost.")
            self.detail.set_table(losses_table("Part" if parts else "Function", losses), bar_column=1)
            self._nodes_of_row = [(loss.name,) for loss in losses if parts]

    def _highlight(self, row_number: int | None) -> None:
        rows = self._nodes_of_row
        self._workspace.view.highlight(rows[row_number] if row_number is not None and row_number < len(rows) else ())


def _key(entry: Entry) -> tuple[bool, str]:
    return isinstance(entry, Function), entry.id


def _analyse(model: Model, control: Control) -> UsageResult:
    from a2thos_gui.usage.engine import analyse_usage

    return analyse_usage(model, control)
