"""Figures for the parts that are run in-house: the Model menu's way to the inspector's Estimate row."""

from functools import partial

from PySide6.QtWidgets import QMenu

from a2thos_gui.model.estimate import KINDS
from a2thos_gui.ui.feature_host import FeatureHost
from a2thos_gui.ui.panels.inspector.estimate import open_estimate, selected_node
from a2thos_gui.ui.widgets.actions import make_action


def install(host: FeatureHost) -> None:
    workspace = host.workspace
    menu = QMenu("&Estimate the selected node", host.widget)
    for kind in KINDS:
        menu.addAction(make_action(menu, f"{kind.title}…", partial(open_estimate, host.widget, workspace, kind)))
    host.add_actions("model", [menu.menuAction()])

    def follow_selection() -> None:
        menu.menuAction().setEnabled(selected_node(workspace) is not None)

    workspace.view.selection_changed.connect(follow_selection)
    follow_selection()
