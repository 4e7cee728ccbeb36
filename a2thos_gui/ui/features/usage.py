"""Availability as users see it: the Users tab."""

from PySide6.QtWidgets import QWidget

from a2thos_gui.ui.feature_host import FeatureHost, Question
from a2thos_gui.ui.widgets.actions import make_action

TAB = "Users"


def install(host: FeatureHost) -> None:
    def build() -> QWidget:
        from a2thos_gui.ui.panels.users.panel import UsersPanel

        return UsersPanel(host.workspace)

    host.add_tab(TAB, build, Question.PROMISE, shown=lambda model: model.functions or model.user_classes)
    show = make_action(host.widget, "&Functions and user classes", lambda: host.show_tab(TAB))
    host.add_actions("model", [show])
