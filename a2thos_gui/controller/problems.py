"""The list of what needs the user's attention, kept up with the model and its results."""

from PySide6.QtCore import QObject, QTimer, Signal

from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.model.graph import Model
from a2thos_gui.model.problems import Problem, ProblemKind, model_problems
from a2thos_gui.scene.card import is_unconnected
from a2thos_gui.usage.problems import UsageProblem, usage_problems

_NODES_PER_MILLISECOND_OF_DELAY = 20
"""Looking through a large model takes a moment, so it waits for a pause in the editing."""


class LiveProblems(QObject):
    changed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self.found: list[Problem] = []
        """The most severe kinds first."""
        self.of_usage: dict[Problem, UsageProblem] = {}
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._rebuild)
        workspace.results.changed.connect(self._follow)
        workspace.document.content_changed.connect(self._follow)

    def _follow(self) -> None:
        self._timer.start(len(self._workspace.model.nodes) // _NODES_PER_MILLISECOND_OF_DELAY)

    def _rebuild(self) -> None:
        model, results = self._workspace.model, self._workspace.results
        self.of_usage = {Problem(ProblemKind.USAGE, problem.message): problem for problem in usage_problems(model)}
        found = [_advised(model, problem) for problem in model_problems(model)]
        found += [*self.of_usage, *(Problem(ProblemKind.NOTE, it) for it in results.analysis.notes)]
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


def _advised(model: Model, problem: Problem) -> Problem:
    node_id = problem.node_id
    if problem.kind is ProblemKind.FIGURE and node_id is not None and is_unconnected(model.nodes[node_id]):
        return problem._replace(message="It counts as always down until you connect what it needs or give it a figure.")
    return problem
