"""An approximate inverse of a large chain's generator, by merging its states level by level.

Source: Horton and Leutenegger, "A multi-level solution algorithm for steady-state Markov chains" (1994). States are
merged along their busiest moves, so fast moves are settled on the fine levels and slow ones on the coarse; that is
what makes stiff chains converge. Nothing here needs to be exact: it only decides how soon the bounds close.
"""

import numpy as np
from scipy.sparse import csr_array, diags_array
from scipy.sparse.csgraph import reverse_cuthill_mckee
from scipy.sparse.linalg import splu

from a2thos_gui.estimates.markov.elimination import dense_steady_state
from a2thos_gui.estimates.markov.levels import TINY, Aggregation, GridLevel
from a2thos_gui.estimates.markov.state_space import Floats, rows_of
from a2thos_gui.runtime.control import Control

_DENSE_STATES = 60
_MOST_FILL = 4_000_000
_TRICKLE = 1e-25
"""Arrivals in every state, relative to the slowest exit. The true shares can be below 1e-1000; this keeps them in
range, and keeps those within a group true to how the chain passes through it."""


def refined_shares(top: GridLevel, shares: Floats, control: Control) -> Floats:
    """A better guess at the steady state, by one pass down the levels and up again."""
    arrivals = np.full(len(shares), _TRICKLE * max(top.rates.sum(axis=1).min(), 1e-30))
    descent = []
    level = top
    while True:
        control.check()
        aggregation = level.aggregated(shares := level.smoothed(shares, arrivals))
        descent.append((level, aggregation, arrivals))
        shares, arrivals = aggregation.summed(shares), aggregation.summed(arrivals)
        if len(shares) <= _DENSE_STATES:
            break
        level = GridLevel(aggregation.rates)
    shares = dense_steady_state(aggregation.rates.toarray() + arrivals)
    for level, aggregation, arrivals in reversed(descent):
        shares = level.smoothed(aggregation.weights * shares[aggregation.groups], arrivals)
    return shares


class Multigrid:
    """Levels of aggregation under fixed `shares`, down to one that is small enough to factorise."""

    def __init__(self, top: GridLevel, shares: Floats, control: Control) -> None:
        self.shares = shares
        self._levels: list[tuple[GridLevel, Aggregation]] = []
        rates = top.rates
        while _envelope(rates) > _MOST_FILL:
            control.check()
            level = GridLevel(rates) if self._levels else top
            aggregation = level.aggregated(shares)
            self._levels.append((level, aggregation))
            rates, shares = aggregation.rates, aggregation.summed(shares)
        self._coarsest = _SparseLu(rates, shares)

    def potential(self, reward: Floats) -> Floats:
        """Roughly the h for which `reward` + Qh is the same in every state (the Poisson equation), by one V-cycle."""
        reward = reward - self.shares @ reward
        descent = []
        for level, aggregation in self._levels:
            rough = level.lower.solve(reward)
            descent.append((level, aggregation, reward, rough))
            reward = aggregation.summed(aggregation.weights * (level.above @ rough))
        potential, mean = self._coarsest.solve(reward)
        for level, aggregation, reward, rough in reversed(descent):
            potential = level.upper.solve(reward - mean + level.below @ (rough + potential[aggregation.groups]))
        return potential


class _SparseLu:
    """A sparse LU of the generator, made regular by letting the chain leak away from its likeliest state."""

    def __init__(self, rates: csr_array, shares: Floats) -> None:
        exits = np.maximum(rates.sum(axis=1), TINY)
        leak = np.zeros(len(exits))
        leak[shares.argmax()] = exits[shares.argmax()]
        # The hair's breadth on the diagonal stops rounding from making a pivot zero or negative.
        matrix = (diags_array(exits * (1 + 2e-15) + leak) - rates).tocsc()
        self._lu = splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
        visits = self._lu.solve(leak, "T")
        self._shares = visits / visits.sum()

    def solve(self, reward: Floats) -> tuple[Floats, float]:
        """The potential for `reward`, and the reward's long-run mean."""
        mean = float(self._shares @ reward)
        return self._lu.solve(reward - mean), mean


def _envelope(rates: csr_array) -> int:
    """About the most entries that a factor can have: the envelope of the matrix, once that is made narrow."""
    position = np.argsort(reverse_cuthill_mckee(rates))
    ends = position[rows_of(rates)], position[rates.indices]
    widths = np.zeros(len(position), dtype=np.int64)
    np.maximum.at(widths, np.maximum(*ends), np.abs(ends[0] - ends[1]))
    return int(widths.sum())
