"""A²THOS: guaranteed availability of IT services, and the cheapest contracts that keep every promise.

The names in `__all__` are the whole public API, and docs/api.md lists the attributes of their results. Every
module below this one is internal. Importing the package loads no Qt, no solver and no networkx.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from a2thos_gui._api import (
    analyse,
    apply_choice,
    from_dict,
    from_networkx,
    frontier,
    load,
    optimise,
    replay,
    report,
    save,
    to_dict,
    to_networkx,
)
from a2thos_gui.errors import InputError

__version__ = "2.0.0"
__all__ = [
    "Analysis",
    "Frontier",
    "InputError",
    "Model",
    "NodeResult",
    "Optimisation",
    "Replay",
    "analyse",
    "apply_choice",
    "from_dict",
    "from_networkx",
    "frontier",
    "load",
    "optimise",
    "replay",
    "report",
    "save",
    "to_dict",
    "to_networkx",
]

if TYPE_CHECKING:
    from a2thos_gui.analysis.result import Analysis, NodeResult
    from a2thos_gui.model.graph import Model
    from a2thos_gui.optimisation.result import Frontier, Optimisation
    from a2thos_gui.replaying.result import Replay
else:
    _MODULES_OF_TYPES = {
        "Analysis": "a2thos_gui.analysis.result",
        "Frontier": "a2thos_gui.optimisation.result",
        "Model": "a2thos_gui.model.graph",
        "NodeResult": "a2thos_gui.analysis.result",
        "Optimisation": "a2thos_gui.optimisation.result",
        "Replay": "a2thos_gui.replaying.result",
    }

    def __getattr__(name):
        """A type loads when it is first named, so that no command pays for the others' at its start."""
        if name not in _MODULES_OF_TYPES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_MODULES_OF_TYPES[name]), name)
