"""Why this guarantee? The Services, Worst case and Weak points tabs, and "What if this fails?"."""

from PySide6.QtWidgets import QWidget

from a2thos_gui.controller.explanation import ExplanationController
from a2thos_gui.ui.feature_host import FeatureHost, Question
from a2thos_gui.ui.widgets.actions import make_action

SERVICES = "Services"
WORST_CASE = "Worst case"
WEAK_POINTS = "Weak points"


def add_tabs(host: FeatureHost) -> None:
    """Apart from `install`, because the tabs come before those for choosing, and the actions after Optimise."""
    workspace = host.workspace
    controller = ExplanationController(workspace)

    def services() -> QWidget:
        from a2thos_gui.ui.panels.explain.services import ServicesPanel

        return ServicesPanel(workspace, controller, lambda: host.show_tab(WORST_CASE))

    def worst_case() -> QWidget:
        from a2thos_gui.ui.panels.explain.worst_case import WorstCasePanel

        return WorstCasePanel(workspace, controller)

    def weak_points() -> QWidget:
        from a2thos_gui.ui.panels.explain.weak_points import WeakPointsPanel

        return WeakPointsPanel(workspace, controller)

    host.add_tab(SERVICES, services, Question.PROMISE, rows=lambda model: len(model.services))
    host.add_tab(WORST_CASE, worst_case, Question.WHY, shown=lambda model: model.services)
    host.add_tab(WEAK_POINTS, weak_points, Question.WHY, shown=lambda model: model.services)


def install(host: FeatureHost) -> None:
    workspace, view = host.workspace, host.workspace.view

    def explain() -> None:
        if len(view.selection) == 1:
            view.set_service(view.selection[0])
        host.show_tab(WORST_CASE)

    def toggle_what_if() -> None:
        view.set_what_if(not view.what_if)
        if view.what_if:
            view.show_preview(None)
            view.switch_off(set(view.selection).intersection(workspace.model.in_use) - {*workspace.model.services})
            host.show_tab(SERVICES)

    why = make_action(
        host.widget, "&Why this guarantee?", explain, shortcut="Ctrl+E", tip="Show the selected node's worst case"
    )
    what_if = make_action(
        host.widget,
        "What &if this fails?",
        toggle_what_if,
        shortcut="F8",
        icon="what-if",
        tip="Switch parts off on the canvas and see what goes down",
    )
    what_if.setIconText("What if")
    what_if.setCheckable(True)
    view.display_changed.connect(lambda: what_if.setChecked(view.what_if))
    host.add_actions("analyse", [why, what_if])
    host.add_tool(what_if)
