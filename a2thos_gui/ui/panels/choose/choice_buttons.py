"""What can be done with the choice that a tab is showing."""

from collections.abc import Callable

from PySide6.QtWidgets import QCheckBox

from a2thos_gui.controller.optimisation import OptimisationController
from a2thos_gui.controller.view_state import ChoicePreview
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.model.choice import cost_of
from a2thos_gui.model.edits.scenarios import free_scenario_name, scenario_of_choice, with_scenario
from a2thos_gui.model.graph import Model
from a2thos_gui.reporting.choice import nothing_to_choose
from a2thos_gui.text.prices import format_price
from a2thos_gui.ui.widgets.actions import make_button
from a2thos_gui.ui.widgets.boxes import column


def how_to_get_a_choice(model: Model) -> str:
    return f"{nothing_to_choose(model)} Select a part, and give it a price list in the inspector."


class ChoiceButtons:
    """Apply, Save as scenario and Show on canvas.

    They call `shown` for the choice at the moment of a click, so that an outdated one is never applied.
    """

    def __init__(
        self, workspace: Workspace, controller: OptimisationController, shown: Callable[[], ChoicePreview | None]
    ) -> None:
        self._workspace, self._controller, self._shown = workspace, controller, shown
        self.apply = make_button("Apply", self.apply_shown)
        self.apply.setToolTip("Make this choice today's contracts; Undo takes it back")
        self.save = make_button("Save as scenario", self._save)
        self.save.setToolTip("Keep this choice in the model file, to compare it with others")
        self.on_canvas = QCheckBox("Show on canvas")
        self.on_canvas.clicked.connect(lambda on: self.preview_shown() if on else workspace.view.show_preview(None))
        self.layout = column(self.apply, self.save, self.on_canvas)

    def refresh(self, shown: ChoicePreview | None) -> None:
        today = self._controller.request_today()
        in_force = shown is not None and today is not None and shown.choice == today.choice
        self.apply.setText("In force today" if in_force else "Apply")
        self.apply.setEnabled(shown is not None and not in_force)
        self.save.setEnabled(shown is not None)
        self.on_canvas.setEnabled(shown is not None)
        previewed = self._workspace.view.preview
        self.on_canvas.setChecked(shown is not None and previewed is not None and previewed.choice == shown.choice)

    def preview_shown(self) -> None:
        if (shown := self._shown()) is not None:
            self._controller.preview.show(shown)

    def apply_shown(self) -> None:
        if (shown := self._shown()) is not None and shown.choice is not None:
            self._workspace.apply_choice(shown.choice)

    def _save(self) -> None:
        if (shown := self._shown()) is None or (choice := shown.choice) is None:
            return
        model = self._workspace.model
        price = format_price(cost_of(model, choice), model.currency)
        name = free_scenario_name(model, f"{shown.title.rpartition(': ')[0]} for {price}")
        if self._workspace.try_edit(
            "Save choice as scenario", lambda model: with_scenario(model, scenario_of_choice(model, name, choice))
        ):
            self._workspace.notice.emit(f"Saved as the scenario “{name}”. It is now in the Compare tab.")
