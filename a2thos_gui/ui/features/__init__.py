"""The features that plug into the window. Each module's `install` adds its actions and tabs, and must be quick."""

from a2thos_gui.ui.feature_host import FeatureHost
from a2thos_gui.ui.features import (
    choosing,
    contracts,
    diagrams,
    estimating,
    explaining,
    importing,
    replay,
    reporting,
    usage,
)


def install_features(host: FeatureHost) -> None:
    explaining.add_tabs(host)
    for feature in (choosing, explaining, diagrams, estimating, contracts, usage, importing, replay, reporting):
        feature.install(host)
