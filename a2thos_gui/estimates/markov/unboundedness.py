"""Proof that a Petri net is unbounded."""

from collections.abc import Mapping, Sequence

import numpy as np

from a2thos_gui.errors import InputError
from a2thos_gui.estimates.markov.state_space import Indices
from a2thos_gui.model.estimate.net import NetTransition, PetriNet
from a2thos_gui.text.lists import first_few

_ENDS_TRIED = 20
_STARTS_TRIED = 3


def refuse_endless_growth(net: PetriNet, path: Indices, fired: Sequence[NetTransition]) -> None:
    """Raise `InputError` if a stretch of this run only adds tokens and can be repeated for ever.

    `fired[i]` leads from the marking `path[i]` to `path[i + 1]`. In a plain net, adding tokens is proof enough (Karp
    and Miller, 1969). Here the added tokens could also block the stretch, or enable something of a higher priority, so
    each firing is checked. Only a few stretches are tried: raising is a proof, and returning proves nothing.
    """
    names = [place.name for place in net.places]
    for end in range(len(fired), max(len(fired) - _ENDS_TRIED, 0), -1):
        for start in np.flatnonzero((path[:end] <= path[end]).all(axis=1))[::-1][:_STARTS_TRIED]:
            growing = {names[place] for place in np.flatnonzero(path[end] > path[start])}
            markings = (dict(zip(names, path[step].tolist(), strict=True)) for step in range(start, end))
            steps = zip(fired[start:end], markings, strict=True)
            if all(_always_fires(net, transition, marking, growing) for transition, marking in steps):
                places = first_few([name for name in names if name in growing])
                transitions = first_few(dict.fromkeys(transition.name for transition in fired[start:end]))
                raise InputError(
                    f"the net is unbounded: firing {transitions} again and again adds tokens to {places} without end; "
                    "limit them with an inhibitor arc, or take them from a place that can run out"
                )


def _always_fires(net: PetriNet, transition: NetTransition, marking: Mapping[str, int], growing: set[str]) -> bool:
    """Whether a transition that fired in this marking still can, however many tokens the growing places gain."""

    def stays_disabled(rival: NetTransition) -> bool:
        starved = any(arc.place not in growing and marking[arc.place] < arc.tokens for arc in rival.inputs)
        return starved or any(marking[arc.place] >= arc.tokens for arc in rival.inhibitors)

    rivals = (rival for rival in net.transitions if rival.speed and rival.rank > transition.rank)
    return all(arc.place not in growing for arc in transition.inhibitors) and all(map(stays_disabled, rivals))
