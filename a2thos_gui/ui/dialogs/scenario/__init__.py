"""The dialog in which a scenario is made or changed."""

from a2thos_gui.ui.dialogs.scenario.dialog import ScenarioDialog

__all__ = ["ScenarioDialog"]
