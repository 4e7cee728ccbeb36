"""State elimination (the GTH algorithm): removing states from a chain without changing its long-run behaviour.

Each way through a removed state becomes a direct move. Invariant: the long-run share of downtime stays the same.

Source: Grassmann, Taksar and Heyman, "Regenerative analysis and steady state distributions for Markov chains" (1985).
Nothing is ever subtracted, so every result keeps its digits however far apart the rates are.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array, diags_array

from a2thos_gui.errors import InputError
from a2thos_gui.estimates.markov.state_space import Flags, Floats, rows_of
from a2thos_gui.runtime.control import Control

DENSE_STATES = 500
"""A chain this small is solved as a full matrix."""
_SLOWEST_EXIT = 1e-250
"""Dividing by less could overflow."""
_MOST_ENTRIES = 12_000_000
_TOO_STIFF = "some of its states are left so rarely that their share of time cannot be worked out"


@dataclass(frozen=True)
class IrreducibleChain:
    """A chain whose states all reach each other. Each may stand for others that were removed."""

    rates: csr_array
    time: Floats
    """1, or 0 for a state that takes no time."""
    down: Floats
    """The share of each state's time in which the part is down."""

    @property
    def size(self) -> int:
        return len(self.time)


def dense_steady_state(rates: NDArray[Any]) -> NDArray[Any]:
    """The share of time in each state, from a full matrix of floats or of fractions. The diagonal is ignored."""
    rates = rates.copy()
    size = len(rates)
    order = np.arange(size)
    for last in range(size - 1, 0, -1):
        left = rates[: last + 1, : last + 1]
        np.fill_diagonal(left, 0)
        exits = left.sum(axis=1)
        # The fastest state goes first, so no later step can overflow.
        fastest = int(exits.argmax())
        if exits[fastest] < _SLOWEST_EXIT:
            raise InputError(_TOO_STIFF)
        for table in (rates, rates.T, order):
            table[[fastest, last]] = table[[last, fastest]]
        rates[:last, last] /= exits[fastest]
        rates[:last, :last] += np.outer(rates[:last, last], rates[last, :last])
    # Back substitution: each state's share follows from those of the states that were eliminated after it.
    shares = np.ones(size, dtype=rates.dtype)
    for state in range(1, size):
        shares[state] = shares[:state] @ rates[:state, state]
    return np.asarray(shares[np.argsort(order)] / shares.sum())


def without_vanishing_states(chain: IrreducibleChain, control: Control) -> IrreducibleChain:
    """The chain of a net's tangible markings. A loop of vanishing markings that has a way out is summed exactly."""
    while not chain.time.all():
        control.check()
        removed = _cheap_independent_set(chain, chain.time == 0)
        if not removed.any():
            raise InputError(_TOO_STIFF)
        if chain.rates.nnz + _fill_in(chain)[removed].sum() > _MOST_ENTRIES:
            raise InputError(f"the net has more than {_MOST_ENTRIES:,} moves between its markings, which is the limit")
        chain = _without(chain, removed)
    return chain


def reduced(chain: IrreducibleChain, control: Control) -> IrreducibleChain:
    """A chain with the same downtime that is cheaper to solve. A long, thin chain shrinks to `DENSE_STATES`.

    States are removed in rounds. If that stalls or fills the matrix in, the chain with the fewest moves is returned.
    """
    best = chain
    while chain.size > DENSE_STATES:
        control.check()
        removed = _cheap_independent_set(chain, np.ones(chain.size, dtype=bool))
        if removed.sum() < chain.size / 50 or _fill_in(chain)[removed].sum() > max(best.rates.nnz, 10**6):
            return best
        chain = _without(chain, removed)
        if chain.rates.nnz < best.rates.nnz:
            best = chain
        elif chain.rates.nnz > max(2 * best.rates.nnz, 10**6):
            return best
    return chain


def _fill_in(chain: IrreducibleChain) -> Floats:
    """For each state, the most entries that its removal can add."""
    ways_in = np.bincount(chain.rates.indices, minlength=chain.size)
    return np.asarray(ways_in * np.diff(chain.rates.indptr), dtype=float)


def _cheap_independent_set(chain: IrreducibleChain, wanted: Flags) -> Flags:
    """Some of the wanted states with no move between any two, each cheaper to remove than its wanted neighbours."""
    cost = _fill_in(chain) * (1 + np.random.default_rng(0).random(chain.size) / 2)
    chosen: Flags = wanted & (chain.rates.sum(axis=1) >= _SLOWEST_EXIT)
    sources, targets = rows_of(chain.rates), chain.rates.indices
    rivals = chosen[sources] & chosen[targets]
    sources, targets = sources[rivals], targets[rivals]
    chosen[np.where(cost[sources] > cost[targets], sources, targets)] = False
    return chosen


def _without(chain: IrreducibleChain, removed: Flags) -> IrreducibleChain:
    """Eliminate the `removed` states at once, which needs that no move joins two of them."""
    kept = ~removed
    from_kept, from_removed = chain.rates[kept], chain.rates[removed][:, kept]
    visits = from_kept[:, removed] @ diags_array(1 / from_removed.sum(axis=1))
    rates = csr_array(from_kept[:, kept] + visits @ from_removed)
    time = chain.time[kept] + visits @ chain.time[removed]
    down = chain.down[kept] + visits @ chain.down[removed]
    # A state now also stands for the time spent in those removed, so it is left that much more slowly.
    scale = np.where(time > 0, time, 1)
    rows = rows_of(rates)
    rates.data = np.where(rows == rates.indices, 0, rates.data / scale[rows])
    rates.eliminate_zeros()
    return IrreducibleChain(rates, time / scale, down / scale)
