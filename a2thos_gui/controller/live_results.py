"""The analysis of the open model, run again after each edit."""

import time
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal

from a2thos_gui.analysis.result import Analysis, NodeResult
from a2thos_gui.controller.document import Document
from a2thos_gui.controller.jobs import Jobs
from a2thos_gui.estimates.figures import without_failing_estimates
from a2thos_gui.model.graph import Model
from a2thos_gui.model.projections import GUARANTEES
from a2thos_gui.runtime.control import Control, Progress

if TYPE_CHECKING:
    from a2thos_gui.analysis.engine import Analyser

CHANNEL = "analysis"
_NODES_PER_MILLISECOND_OF_PAUSE = 5
"""Throttles partial results: showing one repaints every node, so a large model's are shown further apart."""
_NODES_PER_SECOND_OF_YIELDING = 80_000
"""The worker stands back while the window shows an edit or a result, which takes twice as long or more beside it."""
_FREED_AT_ONCE, _FREEING_MILLISECONDS = 1000, 100
"""Freeing all of a large model's old results in one go would stall the window for longer than showing the new ones."""


class _Outcome(NamedTuple):
    analysis: Analysis
    failed_estimates: Mapping[str, str]


class _Engine:
    """One document's analyser, which keeps its work from edit to edit. Only the worker touches it."""

    @cached_property
    def _analyser(self) -> "Analyser":
        # Imported on the worker, because the solvers take a second to load.
        from a2thos_gui.analysis.engine import Analyser

        return Analyser()

    def analyse(self, model: Model, control: Control) -> _Outcome:
        moment, last_shown = len(model.nodes) / _NODES_PER_SECOND_OF_YIELDING, 0.0
        time.sleep(moment)
        control.check()
        # One estimate that has no answer must not take every other result with it.
        model, failed_estimates = without_failing_estimates(GUARANTEES.of(model), control)

        def report(progress: Progress) -> None:
            nonlocal last_shown
            so_far = _judge(progress.partial) if isinstance(progress.partial, Analysis) else None
            control.report(progress.message, progress.fraction, so_far)
            if so_far and time.monotonic() - last_shown > len(so_far.nodes) / _NODES_PER_MILLISECOND_OF_PAUSE / 1000:
                last_shown = time.monotonic()
                time.sleep(moment)

        analysis = self._analyser.analyse(model, model.nodes, control=replace(control, on_progress=report))
        return _Outcome(_judge(analysis), failed_estimates)


def _judge(analysis: Analysis) -> Analysis:
    """Work out the verdicts, which each result keeps, here and not on the GUI thread."""
    for result in analysis.nodes.values():
        _ = result.verdict, result.met
    return analysis


class LiveResults(QObject):
    """Every node's result. An edit that could change one marks them all stale and starts the analysis again."""

    changed = Signal()
    asked_again = Signal()
    """The user asked for the analysis, so whatever else was cancelled should be worked out again too."""

    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document)
        self._document = document
        self._jobs = jobs
        self._engine = _Engine()
        self._between_documents = False
        self._unshown: Analysis | None = None
        self._pause = QTimer(self, singleShot=True)
        self._pause.timeout.connect(self._show_partial)
        self._outdated: list[NodeResult] = []
        self._freeing = QTimer(self, interval=_FREEING_MILLISECONDS)
        self._freeing.timeout.connect(self._free_some)
        self.analysis = Analysis({})
        self.stale = False
        """The results belong to an older model: show them dimmed."""
        self.partial = False
        """What is shown holds, but more is to come, such as the expected figures."""
        self.error = ""
        """Why there are no results, if the analysis failed."""
        self.failed_estimates: Mapping[str, str] = {}
        """Node id → why its estimate has no answer. Its figure then counts as not known."""
        document.closing.connect(self._forget)
        document.changed.connect(self._follow)
        document.replaced.connect(self.run)

    @property
    def nodes(self) -> Mapping[str, NodeResult]:
        return self.analysis.nodes

    @property
    def running(self) -> bool:
        return self._jobs.is_running(CHANNEL)

    def run_again(self) -> None:
        self.run()
        self.asked_again.emit()

    def run(self) -> None:
        self._between_documents = False
        self._pause.stop()
        model = self._document.model
        if model.nodes:
            work = partial(self._engine.analyse, model)
            self._jobs.start(CHANNEL, "Analysing", work, self._finish, on_progress=self._progress, on_error=self._fail)
        else:
            self._jobs.discard(CHANNEL)
            self._finish(_Outcome(Analysis({}), {}))

    def _forget(self) -> None:
        self._pause.stop()
        self._engine, self._between_documents, self.failed_estimates = _Engine(), True, {}
        self.analysis, self.stale, self.partial, self.error = Analysis({}), True, False, ""
        self.changed.emit()

    def _follow(self, before: Model, after: Model) -> None:
        if not self._between_documents and not GUARANTEES.same(before, after):
            self.stale = True
            self.run()
            self.changed.emit()

    def _progress(self, progress: Progress) -> None:
        if isinstance(progress.partial, Analysis):
            self._unshown = progress.partial
            if not self._pause.isActive():
                self._show_partial()

    def _show_partial(self) -> None:
        if self._unshown is not None:
            self._show(self._unshown, partial=True)
            self._pause.start(len(self.nodes) // _NODES_PER_MILLISECOND_OF_PAUSE)

    def _finish(self, outcome: _Outcome) -> None:
        self.failed_estimates = outcome.failed_estimates
        self._show(outcome.analysis)

    def _fail(self, error: str) -> None:
        # An engine that failed half way may have kept half a result.
        self._engine = _Engine()
        if error != self.error:
            self._jobs.failed.emit(error)
        self._show(Analysis({}), error=error)

    def _show(self, analysis: Analysis, *, partial: bool = False, error: str = "") -> None:
        self._unshown = None
        if len(self.nodes) > _FREED_AT_ONCE:
            self._outdated += self.nodes.values()
            self._freeing.start()
        self.analysis, self.stale, self.partial, self.error = analysis, False, partial, error
        self.changed.emit()

    def _free_some(self) -> None:
        # A share of the backlog at least, so that quick edits cannot outrun it.
        del self._outdated[: max(_FREED_AT_ONCE, len(self._outdated) // 20)]
        if not self._outdated:
            self._freeing.stop()
