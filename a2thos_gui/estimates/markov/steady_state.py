"""The long-run downtime of a state space, by the method that suits its size.

A small one is solved by state elimination, in fractions if it is tiny. A larger one first loses the states that are
cheap to eliminate. If it is still large, an iterative method gives a proven upper bound.
"""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from a2thos_gui.estimates.markov.bounds import downtime_bound
from a2thos_gui.estimates.markov.elimination import (
    DENSE_STATES,
    IrreducibleChain,
    dense_steady_state,
    reduced,
    without_vanishing_states,
)
from a2thos_gui.estimates.markov.state_space import Floats, Indices, StateSpace, rows_of
from a2thos_gui.runtime.control import Control

_EXACT_STATES = 20


class SteadyState(NamedTuple):
    downtime: Fraction | float
    """A fraction is exact. A float is right but for rounding, or else is a proven upper bound."""
    shares: Floats | None = None
    """The share of time in each state of the whole space, where it is small."""
    remarks: tuple[str, ...] = ()


def steady_state(space: StateSpace, members: Indices, control: Control) -> SteadyState:
    """The steady state on `members`, which must be the space's only closed class and hold a tangible state."""
    tangible = ~space.vanishing[members]
    down = space.down[members] & tangible
    steady = _solve_dense(space, members) if len(members) <= DENSE_STATES else None
    if not down.any() or (down == tangible).all():
        outcome = f"In the long run it is {'never' if down.any() else 'always'} up. Check that no move is missing."
        return SteadyState(Fraction(int(down.any())), steady and steady.shares, (outcome,))
    if steady is not None:
        return steady
    rates = space.rates()[members][:, members]
    rates.data[rows_of(rates) == rates.indices] = 0
    rates.eliminate_zeros()
    control.report(f"Solving {len(members):,} states")
    chain = reduced(
        without_vanishing_states(IrreducibleChain(rates, tangible.astype(float), down.astype(float)), control), control
    )
    if chain.size <= DENSE_STATES:
        return SteadyState(float(dense_steady_state(chain.rates.toarray()) @ chain.down))
    bound = downtime_bound(chain, control)
    remark = f"Verified in every state: the downtime is not understated, and is right to {bound.digits} digits."
    return SteadyState(bound.downtime, remarks=(remark,))


def _solve_dense(space: StateSpace, members: Indices) -> SteadyState:
    """Vanishing states are solved as if their weights were rates, and their time is then left out.

    That is exact, since how long a state lasts changes neither where it leads nor the others' time relative to each
    other.
    """
    exact = len(members) <= _EXACT_STATES
    rates = space.exact_rates(members) if exact else space.rates()[members][:, members].toarray()
    time = np.where(space.vanishing[members], 0, dense_steady_state(rates))
    number = Fraction if exact else float
    shares = np.zeros(len(space.down))
    shares[members] = time / time.sum()
    return SteadyState(number(time[space.down[members]].sum()) / number(time.sum()), shares)
