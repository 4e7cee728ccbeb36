"""The figure of a generalised stochastic Petri net."""

import numpy as np

from a2thos_gui.errors import InputError
from a2thos_gui.estimates.markov.explore import Reachable, explore
from a2thos_gui.estimates.markov.space import Indices
from a2thos_gui.estimates.markov.steady import steady_state
from a2thos_gui.estimates.solution import SolvedEstimate, availability_from, some_names
from a2thos_gui.model.estimate import PetriNet
from a2thos_gui.runtime.control import Control

_PLACES_NAMED = 12


def solve_net(net: PetriNet, control: Control) -> SolvedEstimate:
    """The long-run share of time in which the net is up: explore its markings, drop the vanishing ones, solve the rest.

    Raises `InputError` for a net that is unbounded, is caught in a loop of immediate transitions, or has no single
    steady state.
    """
    reachable = explore(net, control)
    space = reachable.space
    members = _only_closed_set(net, reachable)
    steady = steady_state(space, members, control)
    count, vanishing = len(space.down), int(space.instant.sum())
    remarks = [f"Markings reached: {count:,}" + (f", of which {vanishing:,} take no time." if vanishing else ".")]
    if len(members) == 1:
        remarks.append(f"The net comes to a stop at {_marking_text(net, reachable, members[0])}.")
    mean_tokens: list[float] = []
    if steady.shares is not None:
        mean_tokens = (steady.shares[members] @ [reachable.tokens(it, len(net.places)) for it in members]).tolist()
    return SolvedEstimate(availability_from(steady.downtime), tuple(mean_tokens), (*remarks, *steady.remarks))


def _only_closed_set(net: PetriNet, reachable: Reachable) -> Indices:
    space = reachable.space
    closed = space.closed_sets()
    for members in closed:
        if space.instant[members].all():
            looping = np.unique(space.transitions[np.isin(space.sources, members)])
            raise InputError(
                f"the net has a loop of immediate transitions, {some_names(net.transitions[it].name for it in looping)}"
                ", that it never leaves, so time stands still; make one of them timed, or add a way out"
            )
    if len(closed) > 1:
        one, other = (_marking_text(net, reachable, members[0]) for members in closed[:2])
        raise InputError(
            f"the net has no single steady state: it can reach {one} or {other}, and neither leads to the other; "
            "add a transition that leads back from one of them"
        )
    return closed[0]


def _marking_text(net: PetriNet, reachable: Reachable, state: int) -> str:
    tokens = reachable.tokens(state, len(net.places))
    held = [f"{place.name}: {count}" for place, count in zip(net.places, tokens, strict=True) if count]
    return f"the marking ({', '.join(held[:_PLACES_NAMED]) or 'no tokens'}{', …' * (len(held) > _PLACES_NAMED)})"
