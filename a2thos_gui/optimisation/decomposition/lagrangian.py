"""A lower bound on the price by Lagrangian decomposition (Guignard and Kim, 1987).

Share out each offer's price among the guarantees that depend on its node, and let each guarantee buy its cheapest
choice at its own shares. Whatever the shares, the sum is at most the price of any choice that keeps them all. The best
shares give the bound of a relaxation that knows each guarantee's convex hull, which is far tighter than CP-SAT's.

The shares are sought in floating point, on a smoothed sum that is sharpened step by step (Nesterov, 2005). The bound is
then worked out in whole numbers, and holds however poor that search was.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from a2thos_gui.optimisation.decomposition.arrays import Floats, Ints, Segments, totals_by
from a2thos_gui.optimisation.decomposition.ascent import ascend
from a2thos_gui.optimisation.decomposition.diagram import Diagram
from a2thos_gui.optimisation.decomposition.price_table import LARGEST_PRICE, PriceTable
from a2thos_gui.runtime.control import Control

_FINE = 2**10
"""The parts into which the exact sum divides a unit of price."""
_BARRED = 4 * LARGEST_PRICE
"""Added to the price of an offer that a branch bars. Any amount is safe, as no choice of the branch pays it."""


class SearchBranch(NamedTuple):
    """The choices that take no `barred` offer, and keep each discount group within a range of bands."""

    barred: NDArray[np.bool_]
    first_bands: Ints
    last_bands: Ints

    @classmethod
    def of_all(cls, table: PriceTable) -> "SearchBranch":
        return cls(np.zeros(len(table.group_of), bool), np.zeros_like(table.band_counts), table.band_counts - 1)

    def unit_prices(self, table: PriceTable) -> Ints:
        """The least that each offer can cost."""
        bands = np.arange(table.unit_prices.shape[1])
        within = (self.first_bands[:, None] <= bands) & (bands <= self.last_bands[:, None])
        least: Ints = table.unit_prices.min(axis=1, where=within[table.group_of], initial=LARGEST_PRICE)
        return least

    def quantities(self, table: PriceTable) -> Ints:
        """The least and the most that each group can sell."""
        groups = np.arange(len(table.group_sizes))
        starts = table.band_starts
        return np.column_stack([starts[groups, self.first_bands], starts[groups, self.last_bands + 1] - 1])


class Multipliers(NamedTuple):
    shifts: Floats
    """By copy: what it pays beyond an even share of its offer's price."""
    rebates: Floats
    """By discount group: taken off each of its offers, and paid back on its least or its greatest quantity."""


class Lagrangian:
    """The bound for the guarantees in one diagram. Nodes that are not in it just take their cheapest offer.

    The search for multipliers ends at a bound that is `enough`. In a branch with no valid choice it has no other end.
    """

    def __init__(self, table: PriceTable, diagram: Diagram, enough: int) -> None:
        self._table, self._diagram, self._enough = table, diagram, enough
        self.copies: Ints = np.bincount(diagram.offer_of, minlength=len(table.group_of))
        """How many each offer has."""
        self._alone = self.copies == 0
        self._ends = Segments(np.full(len(table.group_sizes), 2))
        self.start = Multipliers(np.zeros(len(diagram.offer_of)), np.zeros(len(table.group_sizes)))

    def improved(
        self, branch: SearchBranch, start: Multipliers, smoothing: float, evaluations: int, control: Control
    ) -> tuple[Multipliers, Floats]:
        """Better multipliers, and how likely each offer is to be taken under them. `smoothing` is a price."""
        table, diagram = self._table, self._diagram
        offer_of, groups, quantities = diagram.offer_of, len(table.group_sizes), branch.quantities(table)
        units, barred = branch.unit_prices(table) / smoothing, _BARRED * branch.barred / smoothing
        narrowed = branch.last_bands - branch.first_bands + 1 < table.band_counts
        # A rebate moves a whole group at once, so it takes shorter steps.
        rebate_unit = narrowed / np.sqrt(table.group_sizes)
        taken = np.zeros(len(units))

        def smoothed(point: Floats) -> tuple[float, Floats]:
            control.check()
            shifts, rebates = point[:-groups], point[-groups:] * rebate_unit
            prices = units - rebates[table.group_of]
            total, by_copy = diagram.soft_cheapest(self._shares(prices, shifts) + barred[offer_of])
            by_node, chosen = table.nodes.soft_least(prices + barred)
            paid_back, at_end = self._ends.soft_least((rebates[:, None] * quantities).ravel())
            taken[:] = np.where(self._alone, chosen, self._means(by_copy))
            short = self._ends.sums(at_end * quantities.ravel()) - totals_by(table.group_of, taken, groups)
            total += by_node[self._alone[table.nodes.starts]].sum() + paid_back.sum()
            return total, np.concatenate([by_copy - taken[offer_of], short * rebate_unit])

        point = np.concatenate([start.shifts, start.rebates * np.sqrt(table.group_sizes)]) / smoothing
        point = ascend(smoothed, point, evaluations, self._enough / smoothing) * smoothing
        return Multipliers(point[:-groups], point[-groups:] * rebate_unit), taken

    def bound(self, branch: SearchBranch, multipliers: Multipliers) -> int:
        """No choice of the branch that fits the diagram has a lower price. This holds for any multipliers."""
        table, offer_of = self._table, self._diagram.offer_of
        rebates = _whole(multipliers.rebates)
        prices = branch.unit_prices(table) * _FINE - rebates[table.group_of]
        shares = _whole(self._shares(prices / _FINE, multipliers.shifts))
        unshared = prices.copy()
        np.subtract.at(unshared, offer_of, shares)
        barred = _BARRED * _FINE * branch.barred
        parts = (
            self._diagram.cheapest(shares + barred[offer_of]),
            table.nodes.least(unshared + barred),
            (rebates[:, None] * branch.quantities(table)).min(axis=1),
        )
        # Prices are whole, so the sum may be rounded up.
        return -(-sum(int(it) for part in parts for it in part) // _FINE)

    def _shares(self, prices: Floats, shifts: Floats) -> Floats:
        even = prices / np.maximum(self.copies, 1) - self._means(shifts)
        return even[self._diagram.offer_of] + shifts

    def _means(self, by_copy: Floats) -> Floats:
        return totals_by(self._diagram.offer_of, by_copy, len(self.copies)) / np.maximum(self.copies, 1)


def _whole(prices: Floats) -> Ints:
    """In fine units, and small enough for no sum to overflow."""
    return np.asarray(np.floor(np.nan_to_num(prices).clip(-LARGEST_PRICE, LARGEST_PRICE) * _FINE), np.int64)
