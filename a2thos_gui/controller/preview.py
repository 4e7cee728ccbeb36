"""Showing a choice on the canvas, first with the results at hand and then with every node's."""

from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from a2thos_gui.analysis.result import Analysis
from a2thos_gui.controller.view_state import ChoicePreview
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.estimates.figures import without_failing_estimates
from a2thos_gui.model.choice import apply_choice
from a2thos_gui.model.graph import Model
from a2thos_gui.model.projections import GUARANTEES
from a2thos_gui.runtime.control import Control

if TYPE_CHECKING:
    from a2thos_gui.analysis.engine import Analyser

_CHANNEL = "preview"


class PreviewController(QObject):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._document, self._jobs, self._view = workspace.document, workspace.jobs, workspace.view
        self._analyser: Analyser | None = None

    def show(self, preview: ChoicePreview, outcome: Model | None = None) -> None:
        """`outcome` is the model that the preview stands for; by default, the open one with its choice applied."""
        model = self._document.model

        def work(control: Control) -> Analysis:
            from a2thos_gui.analysis.engine import Analyser

            self._analyser = self._analyser or Analyser()
            shown = outcome or (model if preview.choice is None else apply_choice(model, preview.choice))
            shown, _ = without_failing_estimates(GUARANTEES.of(shown), control)
            return self._analyser.analyse(shown, shown.nodes, expected=False, control=control)

        def complete(analysis: Analysis) -> None:
            if self._view.preview is preview:
                self._view.show_preview(replace(preview, results=analysis.nodes))

        self._view.set_what_if(False)
        self._view.show_preview(preview)
        self._jobs.start(_CHANNEL, "Analysing the choice", work, complete)
