"""A proven upper bound on the downtime of a chain that is too large to solve directly.

A small residual proves little in a stiff chain, so the answer rests on Odoni's bounds instead. With Q the
generator, the steady state π has πQ = 0, so for any potential h whatever, the rewards r and r + Qh have the same
long-run mean. That mean lies between the least and the greatest entry of r + Qh. Starting from r = "is down", an h is
sought that makes all entries nearly equal.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.sparse.linalg import LinearOperator, gmres

from a2thos_gui.errors import InputError
from a2thos_gui.estimates.markov.elimination import IrreducibleChain
from a2thos_gui.estimates.markov.levels import GridLevel
from a2thos_gui.estimates.markov.multigrid import Multigrid, refined_shares
from a2thos_gui.estimates.markov.state_space import Floats, rows_of
from a2thos_gui.runtime.control import Control

_WANTED_GAP = 1e-9
_LARGEST_GAP = 1e-3
_NEGLIGIBLE_DOWNTIME = 1e-12
"""Below this, 30 microseconds a year, the gap is no longer taken relative to the downtime."""
_ATTEMPTS = ((6, 30), (12, 60), (24, 90))
"""Passes spent on the guess at the steady state, and GMRES steps in each round."""
_ROUNDS = 12


class OdoniBound(NamedTuple):
    downtime: float
    gap: float
    """How far the true downtime can lie below it, relative to it."""

    @property
    def digits(self) -> int:
        return math.floor(-math.log10(max(self.gap, _WANTED_GAP)))


def downtime_bound(chain: IrreducibleChain, control: Control) -> OdoniBound:
    """An upper bound, tried with ever more effort until it is tight. Raises `InputError` if none is near the truth."""
    top = GridLevel(chain.rates)
    shares = np.full(chain.size, 1 / chain.size)
    best = OdoniBound(1.0, math.inf)
    for passes, steps in _ATTEMPTS:
        for done in range(passes):
            control.report(f"Solving {chain.size:,} states", done / passes / 2)
            shares = refined_shares(top, shares, control)
        bound = _tightened(chain, Multigrid(top, shares, control), steps, control)
        best = min(best, bound, key=lambda it: it.gap)
        if best.gap <= 100 * _WANTED_GAP:
            break
    if best.gap > _LARGEST_GAP:
        raise InputError(
            f"the steady state of its {chain.size:,} states could not be worked out to three digits; "
            "this happens where groups of states almost never lead to each other"
        )
    return best


def _tightened(chain: IrreducibleChain, multigrid: Multigrid, steps: int, control: Control) -> OdoniBound:
    """Iterative refinement: each round finds an h by GMRES, with the multigrid as preconditioner, and adds Qh to r.

    Invariant: the long-run mean of `reward` is at least the true downtime, however poor each h is.
    """
    rates, rows, shares = chain.rates, rows_of(chain.rates), multigrid.shares

    def drifts(potential: Floats) -> Floats:
        # The terms of Qh. Differences first, or a large h would swamp the small steps that fast moves make in it.
        return np.asarray(rates.data * (potential[rates.indices] - potential[rows]))

    def by_state(terms: Floats) -> Floats:
        return np.asarray(np.bincount(rows, terms, chain.size), dtype=float)

    def preconditioned(step: Floats) -> Floats:
        control.check()
        change = by_state(drifts(multigrid.potential(step)))
        return np.asarray(shares @ change - change)

    operator = LinearOperator(rates.shape, preconditioned, dtype=float)
    rounding = (np.diff(rates.indptr) + 4) * np.finfo(float).eps
    reward, added, spread = chain.down, 0.0, math.inf
    best = OdoniBound(1.0, math.inf)
    for _ in range(_ROUNDS):
        step, _ = gmres(operator, reward - shares @ reward, rtol=1e-7, restart=steps, maxiter=1)
        terms = drifts(multigrid.potential(step))
        # Adding the most that rounding can have taken off keeps the greatest entry an upper bound.
        margin = rounding * (by_state(np.abs(terms)) + np.abs(reward))
        reward = reward + by_state(terms) + margin
        added += 2 * float(shares @ margin)
        before, spread, highest = spread, float(np.ptp(reward)), float(reward.max())
        if not spread < before:
            break
        best = OdoniBound(highest, (spread + added) / max(highest, _NEGLIGIBLE_DOWNTIME))
        if best.gap <= _WANTED_GAP or spread < added:
            break
        closed = min(max(math.log(best.gap) / math.log(_WANTED_GAP), 0), 1)
        control.report(f"Checking the answer in {chain.size:,} states", (1 + closed) / 2)
    return best
