"""A²THOS: guaranteed availability of IT services, and the cheapest contracts that keep every promise.

The names in `__all__` are the whole public API, and docs/api.md lists the attributes of their results. Every
module below this one is internal. Importing the package loads neither Qt nor the solvers.
"""

from a2thos_gui._api import analyse, apply_choice, load, optimise, save
from a2thos_gui.errors import InputError

__version__ = "2.0.0"
__all__ = ["InputError", "analyse", "apply_choice", "load", "optimise", "save"]
