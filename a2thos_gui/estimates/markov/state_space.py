"""The states of a continuous-time Markov chain and the moves between them, as arrays."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from a2thos_gui.text.numbers import as_typed

Floats = NDArray[np.float64]
Indices = NDArray[np.integer[Any]]
Flags = NDArray[np.bool_]


@dataclass(frozen=True)
class StateSpace:
    """Move m leads from `sources[m]` to another state, `targets[m]`, at `speeds[transitions[m]] * multiples[m]`."""

    sources: Indices
    targets: Indices
    transitions: Indices
    multiples: Indices
    speeds: Sequence[float]
    down: Flags
    vanishing: Flags
    """The states that take no time. The speeds of the moves out of them are weights, not rates."""

    def rates(self) -> csr_array:
        rates = np.asarray(self.speeds, dtype=float)[self.transitions] * self.multiples
        return csr_array((rates, (self.sources, self.targets)), shape=(len(self.down),) * 2)

    def exact_rates(self, members: Indices) -> NDArray[np.object_]:
        """The rates within a closed set of states, as fractions."""
        position = {state: index for index, state in enumerate(members.tolist())}
        rates = np.full((len(members),) * 2, Fraction(0), dtype=object)
        for move in np.flatnonzero(np.isin(self.sources, members)):
            rate = as_typed(self.speeds[self.transitions[move]]) * int(self.multiples[move])
            rates[position[self.sources[move]], position[self.targets[move]]] += rate
        return rates

    def closed_classes(self) -> list[Indices]:
        """The closed communicating classes: sets of states that all reach each other and are never left.

        They are the strongly connected components that no move leaves. A single steady state needs exactly one.
        """
        count, labels = connected_components(self.rates(), connection="strong")
        closed = np.ones(count, dtype=bool)
        closed[labels[self.sources][labels[self.sources] != labels[self.targets]]] = False
        states = np.flatnonzero(closed[labels])
        states = states[np.argsort(labels[states], kind="stable")]
        return sorted(np.split(states, np.flatnonzero(np.diff(labels[states])) + 1), key=lambda members: members[0])


def rows_of(matrix: csr_array) -> Indices:
    """The row of each stored entry."""
    return np.repeat(np.arange(matrix.shape[0], dtype=matrix.indices.dtype), np.diff(matrix.indptr))
