"""The list of what needs the user's attention, kept up with the model and its results."""

from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal

from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.model.graph import Model
from a2thos_gui.model.problems import Problem, ProblemKind, model_problems
from a2thos_gui.runtime.control import Control
from a2thos_gui.scene.card import is_unconnected
from a2thos_gui.usage.problems import UsageProblem, usage_problems

_NODES_PER_MILLISECOND_OF_DELAY = 20
"""Looking through a large model takes a moment, so it waits for a pause in the editing."""
_MOST_NODES_CHECKED_AT_ONCE = 1000
"""A larger model is looked through on a worker, since the window would stall."""
_CHANNEL = "problems"


class _Checked(NamedTuple):
    """What is wrong with a model itself, whatever its results."""

    model: Model
    problems: list[Problem]
    of_usage: dict[Problem, UsageProblem]


class LiveProblems(QObject):
    changed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self.found: list[Problem] = []
        """The most severe kinds first."""
        self.of_usage: dict[Problem, UsageProblem] = {}
        self._checked: _Checked | None = None
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._rebuild)
        workspace.results.changed.connect(self._follow)
        workspace.document.content_changed.connect(self._follow)

    def _follow(self) -> None:
        self._timer.start(len(self._workspace.model.nodes) // _NODES_PER_MILLISECOND_OF_DELAY)

    def _rebuild(self) -> None:
        model = self._workspace.model
        if self._checked is not None and self._checked.model is model:
            self._show(self._checked)
        elif len(model.nodes) <= _MOST_NODES_CHECKED_AT_ONCE:
            self._show(_check(model, Control()))
        else:
            self._workspace.jobs.start(_CHANNEL, "Looking for problems", partial(_check, model), self._show)

    def _show(self, checked: _Checked) -> None:
        model, results = self._workspace.model, self._workspace.results
        if checked.model is not model:
            self._follow()
            return
        self._checked, self.of_usage = checked, checked.of_usage
        found = [*checked.problems, *self.of_usage, *(Problem(ProblemKind.NOTE, it) for it in results.analysis.notes)]
        found += [
            Problem(ProblemKind.ESTIMATE, f"Its estimate has no answer: {why}.", node_id)
            for node_id, why in results.failed_estimates.items()
            if node_id in model.nodes
        ]
        if results.error:
            found.append(Problem(ProblemKind.FAILURE, results.error))
        severity = {kind: rank for rank, kind in enumerate(ProblemKind)}
        found.sort(key=lambda problem: severity[problem.kind])
        if found != self.found:
            self.found = found
            self.changed.emit()


def _check(model: Model, _: Control) -> _Checked:
    of_usage = {Problem(ProblemKind.USAGE, problem.message): problem for problem in usage_problems(model)}
    return _Checked(model, [_advised(model, problem) for problem in model_problems(model)], of_usage)


def _advised(model: Model, problem: Problem) -> Problem:
    node_id = problem.node_id
    if problem.kind is not ProblemKind.FIGURE or node_id is None:
        return problem
    node = model.nodes[node_id]
    if is_unconnected(node):
        return problem._replace(message="It counts as always down until you connect what it needs or give it a figure.")
    if node.depends_on and node.availability is None:
        return problem._replace(message=f"{problem.message} If it cannot fail by itself, untick Not known.")
    return problem
