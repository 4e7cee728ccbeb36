"""The figure of a Markov chain."""

import numpy as np

from a2thos_gui.errors import InputError
from a2thos_gui.estimates.markov.state_space import StateSpace
from a2thos_gui.estimates.markov.steady_state import steady_state
from a2thos_gui.estimates.solution import SolvedEstimate, availability_from
from a2thos_gui.model.estimate import MarkovChain
from a2thos_gui.runtime.control import Control
from a2thos_gui.text.lists import first_few


def solve_chain(chain: MarkovChain, control: Control) -> SolvedEstimate:
    """The long-run share of time in the up states. Raises `InputError` if that depends on where the chain starts."""
    names = [state.name for state in chain.states]
    index = {name: position for position, name in enumerate(names)}
    moves = [move for move in chain.transitions if move.rate_per_hour]
    space = StateSpace(
        sources=np.array([index[move.source] for move in moves], dtype=np.intc),
        targets=np.array([index[move.destination] for move in moves], dtype=np.intc),
        transitions=np.arange(len(moves)),
        multiples=np.ones(len(moves), dtype=np.intc),
        speeds=[move.rate_per_hour for move in moves],
        down=np.array([not state.up for state in chain.states]),
        vanishing=np.zeros(len(names), dtype=bool),
    )
    members, *others = space.closed_classes()
    if others:
        one, other = (first_few([names[state] for state in closed]) for closed in (members, others[0]))
        raise InputError(
            f"the chain has no single steady state: it never leaves {one}, and it never leaves {other}; "
            "add a transition that leads out of one of them"
        )
    steady = steady_state(space, members, control)
    remarks = steady.remarks
    if len(members) < len(names):
        transient = first_few([names[state] for state in np.setdiff1d(np.arange(len(names)), members)])
        remarks += (f"No time is spent in {transient} in the long run, as there is no way back there.",)
    shares = () if steady.shares is None else tuple(steady.shares.tolist())
    return SolvedEstimate(availability_from(steady.downtime), shares, remarks)
