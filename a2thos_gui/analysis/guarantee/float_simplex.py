"""The revised simplex method in floating point, to find a good basis quickly.

Nothing that it finds is trusted: `ExactSimplex.at_basis` checks the basis and goes on from there. The scheme is that of
Applegate, Cook, Dash and Espinoza, "Exact solutions to linear programming problems" (2007).
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from a2thos_gui.analysis.fault_tree.module_tree import Cut
from a2thos_gui.runtime.control import Control

_GRID = 1 << 26
_LEAST_GAIN = 1e-7
_LEAST_PIVOT = 1e-7
_PERTURBATION = 1e-8
_CANDIDATES = 6
_PIVOTS_PER_INPUT = 300
_CUTS_KEPT_PER_INPUT = 6


class FloatSimplex:
    """As `ExactSimplex`, but far quicker once the inverse of the basis has filled up with long numbers.

    A column is a cut, or an input's number for its slack.
    """

    scale = _GRID - (_GRID >> 16)
    """A little short of 1, so that rounding makes no cut look light."""

    def __init__(self, downtimes: Sequence[int]) -> None:
        width = len(downtimes)
        self._unit = max(downtimes) or 1
        perturbations = _PERTURBATION * (1 + np.random.default_rng(0).random(width))
        self._given = np.array([downtime / self._unit for downtime in downtimes])
        self._times = self._given * (1 + perturbations) + perturbations**1.5
        # Transposed: row i holds what input i adds to each position of the basis.
        self._inverse = np.identity(width)
        self._weights = np.zeros(width)
        self._basis: list[Cut | int] = list(range(width))
        self._pool: list[Cut] = []
        self._pivots_left = _PIVOTS_PER_INPUT * width

    @property
    def weights(self) -> list[int]:
        """The dual weights, rounded to whole numbers over `_GRID` for the pricing."""
        return list(np.rint(self._weights.clip(0, 2) * _GRID).astype(np.int64).tolist())

    def passes(self, total: Fraction) -> bool:
        """Whether the time packed seems to be above `total`."""
        return float(self._weights @ self._given) > float(total / self._unit) * (1 + _LEAST_GAIN)

    def basis(self) -> tuple[list[Cut], set[int]]:
        """The cuts of the basis, and the inputs that they use up."""
        cuts = [column for column in self._basis if isinstance(column, tuple)]
        return cuts, set(range(len(self._basis))) - {column for column in self._basis if isinstance(column, int)}

    def offer(self, cuts: Sequence[Cut], control: Control) -> bool:
        """Solve over these cuts and the better of the earlier ones. False if rounding has led it astray."""
        pool = self._pool = [*self._pool, *cuts]
        members = np.fromiter(chain.from_iterable(pool), np.intp)
        starts = np.cumsum([0, *map(len, pool[:-1])])
        while self._pivots_left:
            control.check()
            self._pivots_left -= 1
            # The reduced costs: first of the cuts in the pool, then of the slacks.
            gains = np.concatenate([1 - np.add.reduceat(self._weights[members], starts), -self._weights])
            best = [index for index in _largest(gains, _CANDIDATES) if gains[index] > _LEAST_GAIN]
            if not best:
                kept = _largest(gains[: len(pool)], _CUTS_KEPT_PER_INPUT * len(self._basis))
                self._pool = [pool[index] for index in kept]
                return True
            columns = [pool[index] if index < len(pool) else index - len(pool) for index in best]
            steps = np.array([self._tableau_column(column) for column in columns])
            # The steepest-edge rule, among the few columns with the largest reduced costs.
            steepest = int((gains[best] ** 2 / (1 + (steps**2).sum(axis=1))).argmax())
            if not self._pivot(columns[steepest], steps[steepest], gains[best[steepest]]):
                break
        return False

    def _tableau_column(self, column: Cut | int) -> NDArray[np.float64]:
        return np.asarray(self._inverse.take([column] if isinstance(column, int) else column, axis=0).sum(axis=0))

    def _pivot(self, column: Cut | int, steps: NDArray[np.float64], gain: float) -> bool:
        """Bring `column` into the basis by the ratio test. False if no row limits it, which only rounding can cause."""
        blocking = np.flatnonzero(steps > _LEAST_PIVOT)
        if not len(blocking):
            return False
        leaving = blocking[(self._times[blocking] / steps[blocking]).argmin()]
        source = self._inverse[:, leaving] / steps[leaving]
        time = self._times[leaving] / steps[leaving]
        steps[leaving] -= 1
        touched = np.flatnonzero(abs(source) > _LEAST_PIVOT**2)
        self._inverse[touched] -= source[touched, None] * steps
        self._times = np.maximum(0, self._times - time * steps)
        self._weights += gain * source
        self._basis[leaving] = column
        return True


def _largest(values: NDArray[np.float64], count: int) -> list[int]:
    """The indices of the `count` largest values, in no order."""
    if len(values) <= count:
        return list(range(len(values)))
    return list(values.argpartition(-count)[-count:].tolist())
