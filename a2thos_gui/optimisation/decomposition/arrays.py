"""Arrays that are cut into segments, so that numpy can work on many small things in one call."""

from collections.abc import Sequence
from typing import TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
Number = TypeVar("Number", np.int64, np.float64)

_FAINTEST = -50.0
"""Lower exponents change no sum, and take the processor's slow path."""


class Segments:
    """Runs of an array that follow one another. None is empty."""

    def __init__(self, lengths: Sequence[int] | Ints) -> None:
        self.lengths: Ints = np.asarray(lengths, np.int64)
        self.starts: Ints = np.cumsum(self.lengths) - self.lengths

    def __len__(self) -> int:
        return len(self.lengths)

    def spread(self, values: NDArray[Number]) -> NDArray[Number]:
        """Each segment's value, once for each of its elements."""
        return np.repeat(values, self.lengths)

    def least(self, values: NDArray[Number]) -> NDArray[Number]:
        return np.minimum.reduceat(values, self.starts)

    def sums(self, values: NDArray[Number]) -> NDArray[Number]:
        return np.add.reduceat(values, self.starts)

    def soft_least(self, values: Floats) -> tuple[Floats, Floats]:
        """−ln Σ exp(−value) for each segment, and its gradient: each element's share of that sum."""
        least = self.least(values)
        shares = self.spread(least) - values
        np.exp(np.maximum(shares, _FAINTEST, out=shares), out=shares)
        totals = self.sums(shares)
        shares *= self.spread(1 / totals)
        return least - np.log(totals), shares


def totals_by(keys: Ints, values: Floats | Ints, size: int) -> Floats:
    """The sum of the values that have each key, from 0 to `size`."""
    return np.asarray(np.bincount(keys, values, size), np.float64)
