"""Availability as users see it: the Users tab."""

from PySide6.QtWidgets import QWidget

from a2thos_gui.ui.shell import Shell
from a2thos_gui.ui.widgets.actions import make_action

TAB = "Users"


def install(shell: Shell) -> None:
    def build() -> QWidget:
        from a2thos_gui.ui.panels.users.panel import UsersPanel

        return UsersPanel(shell.workspace)

    shell.add_tab(TAB, build)
    show = make_action(shell.widget, "&Functions and user classes", lambda: shell.show_tab(TAB))
    shell.add_actions("model", [show])
