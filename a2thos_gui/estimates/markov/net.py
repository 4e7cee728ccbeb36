"""The figure of a generalised stochastic Petri net (Ajmone Marsan, Conte and Balbo, 1984).

Its markings are the states of a Markov chain. One in which an immediate transition can fire is vanishing: it takes no
time. The others are tangible.
"""

import numpy as np

from a2thos_gui.errors import InputError
from a2thos_gui.estimates.markov.explore import ReachabilityGraph, explore
from a2thos_gui.estimates.markov.state_space import Indices
from a2thos_gui.estimates.markov.steady_state import steady_state
from a2thos_gui.estimates.solution import SolvedEstimate, availability_from
from a2thos_gui.model.estimate import PetriNet
from a2thos_gui.runtime.control import Control
from a2thos_gui.text.lists import first_few, listed

_PLACES_NAMED = 12


def solve_net(net: PetriNet, control: Control) -> SolvedEstimate:
    """The long-run share of time in which the net is up: explore its markings, drop the vanishing ones, solve the rest.

    Raises `InputError` for a net that is unbounded, is caught in a loop of immediate transitions, or has no single
    steady state.
    """
    graph = explore(net, control)
    space = graph.space
    members = _only_closed_class(net, graph)
    steady = steady_state(space, members, control)
    count, vanishing = len(space.down), int(space.vanishing.sum())
    remarks = [f"Markings reached: {count:,}" + (f", of which {vanishing:,} take no time." if vanishing else ".")]
    if len(members) == 1:
        remarks.append(f"The net comes to a stop at {_marking_text(net, graph, members[0])}.")
    mean_tokens: list[float] = []
    if steady.shares is not None:
        mean_tokens = (steady.shares[members] @ [graph.tokens(it, len(net.places)) for it in members]).tolist()
    return SolvedEstimate(availability_from(steady.downtime), tuple(mean_tokens), (*remarks, *steady.remarks))


def _only_closed_class(net: PetriNet, graph: ReachabilityGraph) -> Indices:
    """The markings in which the net stays in the long run. Raises `InputError` unless there is one such class."""
    space = graph.space
    closed = space.closed_classes()
    for members in closed:
        if space.vanishing[members].all():
            looping = np.unique(space.transitions[np.isin(space.sources, members)])
            names = first_few([net.transitions[index].name for index in looping])
            raise InputError(
                f"the net has a loop of immediate transitions, {names}, that it never leaves, so time stands still; "
                "make one of them timed, or add a way out"
            )
    if len(closed) > 1:
        one, other = (_marking_text(net, graph, members[0]) for members in closed[:2])
        raise InputError(
            f"the net has no single steady state: it can reach {one} or {other}, and neither leads to the other; "
            "add a transition that leads back from one of them"
        )
    return closed[0]


def _marking_text(net: PetriNet, graph: ReachabilityGraph, state: int) -> str:
    tokens = graph.tokens(state, len(net.places))
    held = [f"{place.name}: {count}" for place, count in zip(net.places, tokens, strict=True) if count]
    return f"the marking ({listed(held, _PLACES_NAMED) or 'no tokens'})"
