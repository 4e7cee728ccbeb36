"""The Optimise action, and the tabs that answer what to buy."""

from typing import TYPE_CHECKING, cast

from PySide6.QtWidgets import QWidget

from a2thos_gui.controller.optimisation import OptimisationController
from a2thos_gui.ui.feature_host import FeatureHost, Question
from a2thos_gui.ui.widgets.actions import make_action

if TYPE_CHECKING:
    from a2thos_gui.ui.panels.choose.compare import ComparePanel

CHOICES = "Choices"
TRADE_OFF = "Cost against availability"
COMPARE = "Compare"


def install(host: FeatureHost) -> None:
    workspace = host.workspace
    controller = OptimisationController(workspace)

    def choices() -> QWidget:
        from a2thos_gui.ui.panels.choose.choices import ChoicesPanel

        return ChoicesPanel(workspace, controller)

    def trade_off() -> QWidget:
        from a2thos_gui.ui.panels.choose.trade_off import TradeOffPanel

        return TradeOffPanel(workspace, controller)

    def compare() -> QWidget:
        from a2thos_gui.ui.panels.choose.compare import ComparePanel

        return ComparePanel(workspace, controller)

    def optimise() -> None:
        host.show_tab(CHOICES)
        if controller.anything_to_choose and not controller.optimum.running:
            controller.optimise()

    def new_scenario() -> None:
        panel = cast("ComparePanel", host.show_tab(COMPARE))
        if workspace.model.nodes:
            panel.commands.edit()

    host.add_tab(CHOICES, choices, Question.BUY, shown=lambda _: controller.anything_to_choose)
    host.add_tab(TRADE_OFF, trade_off, Question.BUY, shown=lambda _: controller.anything_to_choose)
    host.add_tab(COMPARE, compare, Question.BUY, shown=lambda it: bool(it.scenarios) or controller.anything_to_choose)
    tip = "Find the cheapest choice that meets every target"
    run = make_action(host.widget, "&Optimise", optimise, shortcut="F7", icon="optimise", tip=tip)
    others = [
        make_action(host.widget, "Cost against &availability", lambda: host.show_tab(TRADE_OFF), icon="chart"),
        make_action(host.widget, "Co&mpare choices", lambda: host.show_tab(COMPARE), icon="compare"),
        make_action(host.widget, "New &scenario…", new_scenario, tip="Try a change without making it in the model"),
    ]
    host.add_actions("analyse", [run, *others])
    host.add_tool(run)
