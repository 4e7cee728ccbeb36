"""The inputs from which a node's own figure can be estimated. The methods are in `a2thos_gui.estimates`."""

from typing import get_args

from a2thos_gui.model.estimate.chain import MarkovChain
from a2thos_gui.model.estimate.net import PetriNet
from a2thos_gui.model.estimate.parts import History, Host, Repairable
from a2thos_gui.model.estimate.practices import Practices
from a2thos_gui.model.estimate.recovery import Recovery

Estimate = Repairable | History | Host | Recovery | Practices | MarkovChain | PetriNet
KINDS: tuple[type[Estimate], ...] = get_args(Estimate)
"""The simplest first."""

__all__ = ["KINDS", "Estimate", "History", "Host", "MarkovChain", "PetriNet", "Practices", "Recovery", "Repairable"]
