"""The features that plug into the window. Each module's `install` adds its actions and tabs, and must be quick."""

from a2thos_gui.ui.features import choosing, diagrams, estimating, explaining, importing, reporting, usage
from a2thos_gui.ui.shell import Shell


def install_features(shell: Shell) -> None:
    explaining.add_tabs(shell)
    for feature in (choosing, explaining, diagrams, estimating, usage, importing, reporting):
        feature.install(shell)
