"""The analysis of the open model, run again after each edit."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from a2thos_gui.analysis.result import Analysis, NodeResult
from a2thos_gui.controller.document import Document
from a2thos_gui.controller.jobs import Jobs
from a2thos_gui.model.control import Control
from a2thos_gui.model.graph import Model

if TYPE_CHECKING:
    from a2thos_gui.analysis.engine import Analyser

CHANNEL = "analysis"


class LiveResults(QObject):
    changed = Signal()

    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document)
        self._document = document
        self._jobs = jobs
        self._analyser: Analyser | None = None
        self.analysis = Analysis({})
        self.stale = False
        """The results belong to an older model: show them dimmed."""
        document.changed.connect(self._follow)

    @property
    def nodes(self) -> Mapping[str, NodeResult]:
        return self.analysis.nodes

    def run(self) -> None:
        model = self._document.model

        def work(control: Control) -> Analysis:
            # Imported here, on the worker, because scipy and ortools take a second to load.
            from a2thos_gui.analysis.engine import Analyser

            self._analyser = self._analyser or Analyser()
            return self._analyser.analyse(model, model.nodes, control=control)

        self._jobs.start(CHANNEL, "Analysing", work, self._show)

    def _follow(self, before: Model, after: Model) -> None:
        if not before.same_logic(after):
            self.stale = True
            self.changed.emit()
            self.run()

    def _show(self, analysis: Analysis) -> None:
        self.analysis, self.stale = analysis, False
        self.changed.emit()
