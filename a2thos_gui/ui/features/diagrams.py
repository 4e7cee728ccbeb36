"""The Diagrams tab, and exporting what it shows."""

from typing import TYPE_CHECKING, cast

from PySide6.QtWidgets import QWidget

from a2thos_gui.ui.feature_host import FeatureHost, Question
from a2thos_gui.ui.widgets.actions import make_action

if TYPE_CHECKING:
    from a2thos_gui.ui.panels.diagrams.panel import DiagramsPanel

TAB = "Diagrams"


def install(host: FeatureHost) -> None:
    def build() -> QWidget:
        from a2thos_gui.ui.panels.diagrams.panel import DiagramsPanel

        return DiagramsPanel(host.workspace)

    def export() -> None:
        cast("DiagramsPanel", host.show_tab(TAB)).export()

    host.add_tab(TAB, build, Question.WHY, shown=lambda model: model.services)
    tip = "Save what the Diagrams tab shows as SVG, PNG or PDF"
    host.add_actions("export", [make_action(host.widget, "Fault tree or block diagram…", export, tip=tip)])
