"""The Diagrams tab, and exporting what it shows."""

from typing import TYPE_CHECKING, cast

from PySide6.QtWidgets import QWidget

from a2thos_gui.ui.shell import Shell
from a2thos_gui.ui.widgets.actions import make_action

if TYPE_CHECKING:
    from a2thos_gui.ui.panels.diagrams.panel import DiagramsPanel

TAB = "Diagrams"


def install(shell: Shell) -> None:
    def build() -> QWidget:
        from a2thos_gui.ui.panels.diagrams.panel import DiagramsPanel

        return DiagramsPanel(shell.workspace)

    def export() -> None:
        cast("DiagramsPanel", shell.show_tab(TAB)).export()

    shell.add_tab(TAB, build)
    tip = "Save what the Diagrams tab shows as SVG, PNG or PDF"
    shell.add_actions("export", [make_action(shell.widget, "Fault tree or block diagram…", export, tip=tip)])
