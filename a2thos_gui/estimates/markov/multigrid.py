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
from a2thos_gui.estimates.markov.space import Floats, rows_of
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
        merge = level.merged(shares := level.balanced(shares, arrivals))
        descent.append((level, merge, arrivals))
        shares, arrivals = merge.summed(shares), merge.summed(arrivals)
        if len(shares) <= _DENSE_STATES:
            break
        level = GridLevel(merge.rates)
    shares = dense_steady_state(merge.rates.toarray() + arrivals)
    for level, merge, arrivals in reversed(descent):
        shares = level.balanced(merge.weights * shares[merge.groups], arrivals)
    return shares


class Multigrid:
    def __init__(self, top: GridLevel, shares: Floats, control: Control) -> None:
        self.shares = shares
        self._levels: list[tuple[GridLevel, Aggregation]] = []
        rates = top.rates
        while _fill(rates) > _MOST_FILL:
            control.check()
            level = GridLevel(rates) if self._levels else top
            merge = level.merged(shares)
            self._levels.append((level, merge))
            rates, shares = merge.rates, merge.summed(shares)
        self._coarsest = _Factors(rates, shares)

    def potential(self, reward: Floats) -> Floats:
        """Roughly the h for which `reward` + Qh is the same in every state."""
        reward = reward - self.shares @ reward
        descent = []
        for level, merge in self._levels:
            rough = level.lower.solve(reward)
            descent.append((level, merge, reward, rough))
            reward = merge.summed(merge.weights * (level.above @ rough))
        potential, mean = self._coarsest.solve(reward)
        for level, merge, reward, rough in reversed(descent):
            potential = level.upper.solve(reward - mean + level.below @ (rough + potential[merge.groups]))
        return potential


class _Factors:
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
        mean = float(self._shares @ reward)
        return self._lu.solve(reward - mean), mean


def _fill(rates: csr_array) -> int:
    """About the most entries that a factor can have: the envelope of the matrix, once that is made narrow."""
    position = np.argsort(reverse_cuthill_mckee(rates))
    ends = position[rows_of(rates)], position[rates.indices]
    widths = np.zeros(len(position), dtype=np.int64)
    np.maximum.at(widths, np.maximum(*ends), np.abs(ends[0] - ends[1]))
    return int(widths.sum())
