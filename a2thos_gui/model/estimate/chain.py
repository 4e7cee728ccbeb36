"""A continuous-time Markov chain."""

from typing import ClassVar

from msgspec import field

from a2thos_gui.errors import InputError
from a2thos_gui.model.estimate.base import BaseEstimate, check_amount, check_known, check_length, check_names
from a2thos_gui.model.value import Value

MAX_STATES = 100_000


class State(Value, frozen=True):
    """A state of a Markov chain, and whether the part works in it."""

    name: str
    up: bool


class ChainTransition(Value, frozen=True):
    """A move between two states. The rates of moves between the same two states add up."""

    source: str = field(name="from")
    destination: str = field(name="to")
    rate_per_hour: float


class MarkovChain(BaseEstimate, frozen=True, tag="markov_chain"):
    """A Markov chain. The figure is the long-run share of time in its up states."""

    title: ClassVar[str] = "Markov chain"

    states: tuple[State, ...]
    transitions: tuple[ChainTransition, ...]

    def check(self) -> None:
        check_length(self.states, MAX_STATES, "states")
        names = check_names((state.name for state in self.states), "state")
        for move in self.transitions:
            place = f'transition "{move.source}" → "{move.destination}"'
            check_known(move.source, names, "state", place)
            check_known(move.destination, names, "state", place)
            if move.source == move.destination:
                raise InputError("it leads back to its own state; list only the moves to other states", place)
            check_amount(move.rate_per_hour, f"{place}, rate")
