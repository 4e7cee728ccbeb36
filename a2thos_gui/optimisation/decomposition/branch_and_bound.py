"""Best-first branch and bound (Land and Doig, 1960) over Lagrangian bounds.

A few nodes lie under most services, and the relaxation takes half of one level and half of another there. Deciding
them, and whether a quantity discount is reached, raises the bound most.
"""

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from a2thos_gui.optimisation.decomposition.arrays import Floats, Ints, totals_by
from a2thos_gui.optimisation.decomposition.diagram import Diagram
from a2thos_gui.optimisation.decomposition.lagrangian import Lagrangian, Multipliers, SearchBranch
from a2thos_gui.optimisation.decomposition.price_table import PriceTable
from a2thos_gui.runtime.control import Control


class _Stage(NamedTuple):
    smoothing: float
    """As a multiple of the price that is at stake for each copy."""
    evaluations: int


_AT_ROOT = (_Stage(4.5, 50), _Stage(1.7, 60), _Stage(0.55, 80), _Stage(0.3, 60))
_IN_BRANCH = (_Stage(0.9, 25), _Stage(0.3, 25))
_UNDECIDED = 0.02
"""An offer that is taken with a likelihood below this, or this close to 1, is not worth a branch."""
_DISCOUNT_WORTH_A_BRANCH = 0.1
"""As a share of the gap."""
_MOST_LEAVES = 2000


@dataclass(order=True)
class _Leaf:
    bound: int
    branch: SearchBranch = field(compare=False)
    multipliers: Multipliers = field(compare=False)
    taken: Floats = field(compare=False)


class Relaxed(NamedTuple):
    """Where the search stands."""

    bound: int
    states: Ints
    """The likeliest of each node, in the leaf with that bound. They seldom keep every guarantee."""


class BranchAndBound:
    """`best_price` is that of a valid choice. It guides the search, but the bounds do not rest on it."""

    def __init__(self, table: PriceTable, diagram: Diagram, best_price: int) -> None:
        self._table, self._best_price = table, best_price
        self._lagrangian = Lagrangian(table, diagram, enough=best_price)
        self._least_price = int(table.nodes.least(table.unit_prices.min(axis=1)).sum())
        self._at_stake = max(1, best_price - self._least_price) / len(diagram.offer_of)

    def bounds(self, control: Control) -> Iterator[Relaxed]:
        """Lower bounds on the price, one after each short piece of work. They end where branching gains no more."""
        table = self._table
        root = _Leaf(self._least_price, SearchBranch.of_all(table), self._lagrangian.start, np.zeros(0))
        for stage in _AT_ROOT:
            root = self._solved(root, root.branch, [stage], control)
            yield self._relaxed(root)
        # Invariant: every choice is in some leaf, so the least of their bounds holds for all.
        leaves = [root]
        while (leaf := leaves[0]).bound < self._best_price and len(leaves) < _MOST_LEAVES:
            if not (branches := self._by_discount(leaf) or self._by_level(leaf)):
                return
            heapq.heappop(leaves)
            for branch in branches:
                heapq.heappush(leaves, self._solved(leaf, branch, _IN_BRANCH, control))
            yield self._relaxed(leaves[0])

    def _relaxed(self, leaf: _Leaf) -> Relaxed:
        by_node = np.split(leaf.taken, self._table.nodes.starts[1:])
        return Relaxed(leaf.bound, np.array([taken.argmax() for taken in by_node]))

    def _solved(self, parent: _Leaf, branch: SearchBranch, stages: Sequence[_Stage], control: Control) -> _Leaf:
        multipliers, taken = parent.multipliers, parent.taken
        for smoothing, evaluations in stages:
            price = smoothing * self._at_stake
            multipliers, taken = self._lagrangian.improved(branch, multipliers, price, evaluations, control)
        return _Leaf(max(parent.bound, self._lagrangian.bound(branch, multipliers)), branch, multipliers, taken)

    def _by_discount(self, leaf: _Leaf) -> list[SearchBranch]:
        """Split the bands of the group whose price the leaf understates most, if it is by much."""
        table, branch, groups = self._table, leaf.branch, len(self._table.group_sizes)
        quantities = np.rint(totals_by(table.group_of, leaf.taken, groups)).astype(np.int64)
        bands = table.bands_at(quantities).clip(branch.first_bands, branch.last_bands)
        dearer = table.unit_prices[np.arange(len(leaf.taken)), bands[table.group_of]] - branch.unit_prices(table)
        understated = totals_by(table.group_of, leaf.taken * dearer, groups)
        if understated[group := understated.argmax()] <= _DISCOUNT_WORTH_A_BRANCH * (self._best_price - leaf.bound):
            return []
        last_bands, first_bands = branch.last_bands.copy(), branch.first_bands.copy()
        last_bands[group] = min(bands[group], branch.last_bands[group] - 1)
        first_bands[group] = last_bands[group] + 1
        return [branch._replace(last_bands=last_bands), branch._replace(first_bands=first_bands)]

    def _by_level(self, leaf: _Leaf) -> list[SearchBranch]:
        """Split one node's offers into cheaper and dearer ones, where most guarantees and most money hang on it."""
        table, branch = self._table, leaf.branch
        prices, node_of = branch.unit_prices(table), table.nodes.spread(np.arange(len(table.nodes)))
        order = np.lexsort((prices, node_of))
        # For each offer in that order, how likely its node takes it or a cheaper one. Each node's shares add up to 1.
        cheaper = np.cumsum(leaf.taken[order]) - node_of
        doubt = np.where(np.minimum(cheaper, 1 - cheaper) > _UNDECIDED, cheaper * (1 - cheaper), 0.0)
        scores = doubt * np.maximum(np.diff(prices[order], append=0), 1) * self._lagrangian.copies[order]
        if scores[place := scores.argmax()] <= 0:
            return []
        of_node = node_of == node_of[place]
        up_to = np.argsort(order) <= place
        return [branch._replace(barred=branch.barred | (of_node & side)) for side in (up_to, ~up_to)]
