"""Making, changing and removing scenarios. Each is one undo step."""

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QWidget

from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.model.edits import scenarios as choice_edits
from a2thos_gui.model.graph import Scenario
from a2thos_gui.ui.dialogs.scenario import ScenarioDialog


class ScenarioCommands(QObject):
    saved = Signal(str)
    """The name of a scenario that was made or changed."""

    def __init__(self, workspace: Workspace, parent: QWidget) -> None:
        super().__init__(parent)
        self._workspace, self._widget = workspace, parent

    def edit(self, scenario: Scenario | None = None, *, naming: bool = False) -> None:
        """Open a scenario, or a new one. With `naming`, its name is ready to be typed over."""
        dialog = ScenarioDialog(self._workspace, scenario, self._widget)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.saved.connect(self.saved)
        dialog.open()
        if naming:
            dialog.name.setFocus()
            dialog.name.selectAll()

    def duplicate(self, scenario: Scenario) -> None:
        copy = scenario.replace(name=choice_edits.free_scenario_name(self._workspace.model, scenario.name))
        if self._workspace.try_edit("Duplicate scenario", lambda model: choice_edits.with_scenario(model, copy)):
            self.saved.emit(copy.name)

    def delete(self, scenario: Scenario) -> None:
        self._workspace.try_edit("Delete scenario", lambda model: choice_edits.without_scenario(model, scenario.name))

    def adopt(self, scenario: Scenario) -> None:
        if self._workspace.try_edit("Adopt scenario", lambda model: choice_edits.adopt_scenario(model, scenario)):
            next_step = " Press Optimise to choose levels under them." if scenario.optimise else ""
            self._workspace.notice.emit(f"The changes of “{scenario.name}” are now the model's own.{next_step}")
