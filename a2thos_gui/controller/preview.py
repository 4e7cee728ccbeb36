"""Showing a choice on the canvas, first with the results at hand and then with every node's."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from a2thos_gui.analysis.result import Analysis, NodeResult
from a2thos_gui.controller.view_state import ChoicePreview
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.estimates.figures import without_failing_estimates
from a2thos_gui.model.choice import apply_choice
from a2thos_gui.model.graph import Model
from a2thos_gui.model.projections import GUARANTEES
from a2thos_gui.runtime.control import Control, Progress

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
        model, choice = self._document.model, preview.choice

        def work(control: Control) -> Analysis:
            from a2thos_gui.analysis.engine import Analyser

            self._analyser = self._analyser or Analyser()
            shown = outcome or (model if choice is None else apply_choice(model, choice))
            shown, _ = without_failing_estimates(GUARANTEES.of(shown), control)
            return self._analyser.analyse(shown, shown.nodes, control=control)

        def update(results: Mapping[str, NodeResult]) -> None:
            nonlocal preview
            if self._view.preview is preview:
                preview = replace(preview, results=results)
                self._view.show_preview(preview)

        def so_far(progress: Progress) -> None:
            # The guarantees need not wait for expected figures that are slow.
            if isinstance(progress.partial, Analysis):
                settled = {node_id: result for node_id, result in progress.partial.nodes.items() if result.exact}
                update({**settled, **preview.results})

        self._view.set_what_if(False)
        self._view.show_preview(preview)
        self._jobs.start(_CHANNEL, "Analysing the choice", work, lambda it: update(it.nodes), on_progress=so_far)
