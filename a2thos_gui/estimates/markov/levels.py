"""One level of the multigrid: Gauss–Seidel sweeps over its states, and their aggregation into a smaller chain."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array, diags_array, tril, triu
from scipy.sparse.linalg import splu

from a2thos_gui.estimates.markov.state_space import Floats, Indices, rows_of

TINY = 1e-120
"""The least rate or share. A level only guides the search, so it may be this wrong."""


@dataclass(frozen=True)
class Aggregation:
    """The group of each state, and the rates between the groups: the chain of the next coarser level."""

    groups: Indices
    weights: Floats
    """Each state's share of its group's time."""
    rates: csr_array

    def summed(self, values: Floats) -> Floats:
        return np.asarray(np.bincount(self.groups, values), dtype=float)


class GridLevel:
    """The generator split for Gauss–Seidel sweeps, which run forwards or backwards through the states."""

    def __init__(self, rates: csr_array) -> None:
        self.rates = rates
        self.below, self.above = csr_array(tril(rates)), csr_array(triu(rates))
        exits = diags_array(np.maximum(rates.sum(axis=1), TINY))
        # A triangular matrix is its own factor, and this is scipy's quickest way to solve with one many times.
        self.lower, self.upper = (
            splu((exits - part).tocsc(), permc_spec="NATURAL", diag_pivot_thresh=0, relax=1, panel_size=1)
            for part in (self.below, self.above)
        )

    def smoothed(self, shares: Floats, arrivals: Floats) -> Floats:
        """Shares nearer to those at which as much leaves each state as enters it, `arrivals` from outside included."""
        for _ in range(2):
            shares = self.upper.solve(shares @ self.below + arrivals, "T")
            shares = self.lower.solve(shares @ self.above + arrivals, "T")
            shares = np.maximum(shares / shares.sum(), TINY)
        return shares

    def aggregated(self, shares: Floats) -> Aggregation:
        """Merge the states into small groups. A group's rates are its members', weighted by their `shares` of time."""
        rows, columns = rows_of(self.rates), self.rates.indices
        groups = _groups(rows, columns, shares[rows] * self.rates.data, len(shares))
        weights = shares / np.bincount(groups, shares)[groups]
        sources, targets = groups[rows], groups[columns]
        between = sources != targets
        flows = np.maximum((weights[rows] * self.rates.data)[between], TINY)
        shape = (int(groups.max()) + 1,) * 2
        return Aggregation(groups, weights, csr_array((flows, (sources[between], targets[between])), shape=shape))


def _groups(sources: Indices, targets: Indices, flows: Floats, size: int) -> Indices:
    """Each state picks the neighbour that it has the most traffic with. The picks form trees, cut here into stars."""
    traffic = flows * (1 + np.random.default_rng(0).random(len(flows)) / 2)
    busiest = np.zeros(size)
    np.maximum.at(busiest, sources, traffic)
    np.maximum.at(busiest, targets, traffic)
    states = np.arange(size)
    pick = states.copy()
    for here, there in ((sources, targets), (targets, sources)):
        best = traffic == busiest[here]
        pick[here[best]] = there[best]
    # Two states that pick each other are the root of a tree. Every state at an odd depth joins its parent.
    parent = np.where((pick[pick] == states) & (states < pick), states, pick)
    odd, ancestor = parent != states, parent
    # Pointer jumping: each round doubles how far `ancestor` is, and keeps the parity of that distance.
    for _ in range(size.bit_length()):
        odd, ancestor = odd ^ odd[ancestor], ancestor[ancestor]
    centre = np.where(odd, parent, states)
    alone = np.bincount(centre, minlength=size)[centre] == 1
    centre = np.where(alone, centre[parent], centre)
    return np.unique(centre, return_inverse=True)[1].astype(sources.dtype)
