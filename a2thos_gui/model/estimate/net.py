"""A generalised stochastic Petri net."""

from collections.abc import Collection, Iterable
from typing import ClassVar

from a2thos_gui.errors import InputError
from a2thos_gui.model.estimate.base import (
    BaseEstimate,
    check_amount,
    check_count,
    check_known,
    check_length,
    check_names,
)
from a2thos_gui.model.value import Value

MAX_PLACES = 1000
MAX_TRANSITIONS = 2000
MAX_TOKENS = 1_000_000


class Place(Value, frozen=True):
    """A place of a Petri net, with the tokens that it starts with."""

    name: str
    tokens: int = 0


class Arc(Value, frozen=True):
    """The tokens that a transition takes from a place, puts there, or is blocked by."""

    place: str
    tokens: int = 1


class NetTransition(Value, frozen=True):
    """A timed transition, which has a rate, or an immediate one, which has a weight."""

    name: str
    rate_per_hour: float | None = None
    servers: int | None = 1
    """How many firings of a timed transition can be under way at once, each at the full rate; null for no limit."""
    weight: float | None = None
    priority: int = 1
    """Of the immediate transitions that could fire, only those of the highest priority do."""
    inputs: tuple[Arc, ...] = ()
    outputs: tuple[Arc, ...] = ()
    inhibitors: tuple[Arc, ...] = ()

    @property
    def immediate(self) -> bool:
        return self.weight is not None

    @property
    def rank(self) -> int:
        """A transition cannot fire while one of a higher rank can."""
        return self.priority if self.immediate else 0

    @property
    def speed(self) -> float:
        """Its rate or its weight. At 0 it never fires."""
        return self.rate_per_hour or self.weight or 0.0


class Condition(Value, frozen=True):
    """Bounds on the tokens that some places hold between them."""

    places: tuple[str, ...]
    at_least: int | None = None
    at_most: int | None = None


class PetriNet(BaseEstimate, frozen=True, tag="petri_net"):
    """A generalised stochastic Petri net. The figure is the long-run share of time in which it is up."""

    title: ClassVar[str] = "Petri net"

    places: tuple[Place, ...]
    transitions: tuple[NetTransition, ...]
    up_when: tuple[tuple[Condition, ...], ...]
    """The part is up when every condition of any one of these cases holds."""

    def check(self) -> None:
        check_length(self.places, MAX_PLACES, "places")
        check_length(self.transitions, MAX_TRANSITIONS, "transitions")
        places = check_names((place.name for place in self.places), "place")
        check_names((transition.name for transition in self.transitions), "transition")
        for place in self.places:
            check_count(place.tokens, 0, MAX_TOKENS, f'place "{place.name}", tokens')
        for transition in self.transitions:
            _check_transition(transition, places)
        if not self.up_when or not all(self.up_when):
            raise InputError("it needs a condition on the tokens that says when the part is up", "up when")
        for number, case in enumerate(self.up_when, 1):
            for condition in case:
                _check_condition(condition, places, f"up when, case {number}")


def _check_transition(transition: NetTransition, places: Collection[str]) -> None:
    at = f'transition "{transition.name}"'
    if (transition.rate_per_hour is None) == (transition.weight is None):
        raise InputError('it needs either a "rate_per_hour" (timed) or a "weight" (immediate)', at)
    check_amount(transition.speed, f"{at}, {'weight' if transition.immediate else 'rate'}")
    check_count(transition.priority, 1, MAX_TOKENS, f"{at}, priority")
    if transition.servers is not None:
        check_count(transition.servers, 1, MAX_TOKENS, f"{at}, servers")
    if transition.immediate and transition.servers != 1:
        raise InputError("only a timed transition has servers", at)
    if not transition.immediate and transition.priority != 1:
        raise InputError("only an immediate transition has a priority", at)
    if transition.servers != 1 and not transition.inputs:
        raise InputError("it has several servers, but no input place whose tokens they would serve", at)
    for arcs in (transition.inputs, transition.outputs, transition.inhibitors):
        _check_places((arc.place for arc in arcs), places, at)
        for arc in arcs:
            check_count(arc.tokens, 1, MAX_TOKENS, f'{at}, tokens of "{arc.place}"')


def _check_condition(condition: Condition, places: Collection[str], at: str) -> None:
    _check_places(condition.places, places, at)
    bounds = [bound for bound in (condition.at_least, condition.at_most) if bound is not None]
    if not condition.places or not bounds:
        raise InputError("a condition needs places, and the least or the most tokens in them", at)
    for bound in bounds:
        check_count(bound, 0, MAX_TOKENS, at)
    if bounds[0] > bounds[-1]:
        raise InputError(f"no count is at least {bounds[0]} and at most {bounds[-1]}", at)


def _check_places(names: Iterable[str], places: Collection[str], at: str) -> None:
    seen = set()
    for name in names:
        check_known(name, places, "place", at)
        if name in seen:
            raise InputError(f'the place "{name}" is listed twice', at)
        seen.add(name)
