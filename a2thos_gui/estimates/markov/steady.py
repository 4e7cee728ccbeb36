"""The long-run downtime of a state space, by the method that suits its size."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from a2thos_gui.estimates.markov.bounds import downtime_bound
from a2thos_gui.estimates.markov.elimination import (
    DENSE_STATES,
    Chain,
    dense_steady_state,
    reduced,
    without_instant_states,
)
from a2thos_gui.estimates.markov.space import Floats, Indices, StateSpace, rows_of
from a2thos_gui.runtime.control import Control

_EXACT_STATES = 20


class Steady(NamedTuple):
    downtime: Fraction | float
    """A fraction is exact. A float is right but for rounding, or else is a proven upper bound."""
    shares: Floats | None = None
    """The share of time in each state of the whole space, where it is small."""
    remarks: tuple[str, ...] = ()


def steady_state(space: StateSpace, members: Indices, control: Control) -> Steady:
    """`members` is the space's only closed set, and holds a state that takes time."""
    timed = ~space.instant[members]
    down = space.down[members] & timed
    steady = _small(space, members) if len(members) <= DENSE_STATES else None
    if not down.any() or (down == timed).all():
        outcome = f"In the long run it is {'never' if down.any() else 'always'} up. Check that no move is missing."
        return Steady(Fraction(int(down.any())), steady and steady.shares, (outcome,))
    if steady is not None:
        return steady
    rates = space.rates()[members][:, members]
    rates.data[rows_of(rates) == rates.indices] = 0
    rates.eliminate_zeros()
    control.report(f"Solving {len(members):,} states")
    chain = reduced(without_instant_states(Chain(rates, timed.astype(float), down.astype(float)), control), control)
    if chain.size <= DENSE_STATES:
        return Steady(float(dense_steady_state(chain.rates.toarray()) @ chain.down))
    bound = downtime_bound(chain, control)
    remark = f"Verified in every state: the downtime is not understated, and is right to {bound.digits} digits."
    return Steady(bound.downtime, remarks=(remark,))


def _small(space: StateSpace, members: Indices) -> Steady:
    exact = len(members) <= _EXACT_STATES
    rates = space.exact_rates(members) if exact else space.rates()[members][:, members].toarray()
    time = np.where(space.instant[members], 0, dense_steady_state(rates))
    number = Fraction if exact else float
    shares = np.zeros(len(space.down))
    shares[members] = time / time.sum()
    return Steady(number(time[space.down[members]].sum()) / number(time.sum()), shares)
