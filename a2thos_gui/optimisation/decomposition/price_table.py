"""The offers and their prices as arrays of whole numbers."""

from fractions import Fraction

import numpy as np

from a2thos_gui.model.choice import Choice
from a2thos_gui.optimisation.decomposition.arrays import Ints, Segments, totals_by
from a2thos_gui.optimisation.offers import Offers, States, band_starts
from a2thos_gui.optimisation.scaling import rounded_down, scale_factor

LARGEST_PRICE = 2**30
"""No choice has a higher price in the table."""


class PriceTable:
    """Numbers for the nodes, for their offers and for the discount groups. Every offer has to be a level.

    A node's offers follow one another, in the order of their states. The tiers of a group cut its quantity into
    *bands*, in each of which every offer has one unit price. Prices are `factor` times the true ones, rounded down.
    """

    def __init__(self, offers: Offers) -> None:
        self._offers = offers
        self.number_of = {name: number for number, name in enumerate(offers.picks)}
        self.nodes = Segments([len(picks) for picks in offers.picks.values()])
        """Cuts an array over the offers by node."""
        groups = offers.discount_groups()
        self.group_sizes: Ints = np.array([sum(map(len, group.values())) for group in groups])
        starts = [band_starts(group, size) for group, size in zip(groups, self.group_sizes, strict=True)]
        self.band_counts: Ints = np.array([len(it) for it in starts])
        bands = int(self.band_counts.max())
        self.band_starts: Ints = np.repeat(self.group_sizes[:, None] + 1, bands + 1, axis=1)
        """By group and band. The first band starts at 0, and those that a group lacks start beyond its size."""
        self.group_of: Ints = np.zeros(self.nodes.lengths.sum(), np.int64)
        prices: dict[int, list[Fraction]] = {}
        for number, (group, quantities) in enumerate(zip(groups, starts, strict=True)):
            self.band_starts[number, : len(quantities)] = [0, *quantities[1:]]
            for level, buyers in group.items():
                by_band = [Fraction(level.unit_price(quantity)) for quantity in quantities]
                for name, pick in buyers:
                    offer = int(self.nodes.starts[self.number_of[name]]) + offers.picks[name][pick]
                    self.group_of[offer], prices[offer] = number, by_band + by_band[-1:] * (bands - len(by_band))
        amounts = {price for by_band in prices.values() for price in by_band}
        self.factor = scale_factor(amounts, max(amounts) * len(self.nodes), LARGEST_PRICE)
        self.unit_prices: Ints = np.array([rounded_down(prices[offer], self.factor) for offer in sorted(prices)])
        """By offer and band."""

    def bands_at(self, quantities: Ints) -> Ints:
        """The band of each group, if it sells that many."""
        reached: Ints = (self.band_starts[:, 1:] <= np.minimum(quantities, self.group_sizes)[:, None]).sum(axis=1)
        return reached

    def price_and_changes(self, states: Ints) -> tuple[int, Ints]:
        """The price of a choice, and for each offer what it would add if its node alone changed to it."""
        taken = self.nodes.starts + states
        groups, numbers = len(self.group_sizes), np.arange(len(self.group_of))
        quantities = np.bincount(self.group_of[taken], minlength=groups)

        def with_more(more: int) -> tuple[Ints, Ints]:
            """At that many more of each group: every offer's unit price, and the sum of those of today's buyers."""
            units = self.unit_prices[numbers, self.bands_at(quantities + more)[self.group_of]]
            return units, totals_by(self.group_of[taken], units[taken], groups).astype(np.int64)

        (fewer_units, fewer), (_, now), (more_units, more) = with_more(-1), with_more(0), with_more(1)
        leaving = ((fewer - now)[self.group_of] - fewer_units)[taken]
        # The offers of one node are in different groups, so the two changes add up.
        changes = self.nodes.spread(leaving) + (more - now)[self.group_of] + more_units
        changes[taken] = 0
        return int(now.sum()), changes

    def numbered(self, states: States) -> Ints:
        return np.array([states[name] for name in self.number_of])

    def choice(self, states: Ints) -> Choice:
        picks = zip(self._offers.picks.items(), states, strict=True)
        levels = {name: list(offered)[state].name for (name, offered), state in picks}
        return Choice(levels, (), self._offers.left_out_for(set()))
