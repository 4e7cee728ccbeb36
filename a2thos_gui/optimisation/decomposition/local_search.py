"""Cheap choices that fit every guarantee's knapsacks, by tabu search with adaptive penalties.

Each step changes the one node that does most for the price plus the penalties. A guarantee's penalty grows while it is
missed, and all shrink while none is, so the search keeps crossing the edge of the valid choices (strategic
oscillation: Glover and Laguna, "Tabu Search", 1997). The same input always gives the same steps.
"""

import math
from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array

from a2thos_gui.optimisation.decomposition.arrays import Floats, Ints, Segments, totals_by
from a2thos_gui.optimisation.decomposition.knapsacks import Knapsacks
from a2thos_gui.optimisation.decomposition.price_table import PriceTable
from a2thos_gui.runtime.control import Control

_GROWTH = 1.05
_DECAY = 0.9
_PENALTY_RANGE = (1e-3, 1e3)
"""As multiples of what a typical change of level costs, for each typical cluster's worth of excess downtime."""
_FIRST_PENALTY = 0.2
_LEAST_EXCESS = 0.07
"""Added to any excess, so that a narrow miss counts too."""
_TABU_STEPS = (2, 7)
_NOISE = 1e-3
"""Breaks ties between like nodes."""


class Excesses:
    """By how much a choice misses each guarantee, and by how much it would after any one node changed."""

    def __init__(self, table: PriceTable, guarantees: Sequence[Knapsacks]) -> None:
        self._table = table
        self._room = np.concatenate([it.room for it in guarantees])
        self._cases = Segments([len(it.room) for it in guarantees])
        # A *row* is one cluster in one case. A *change* is one offer as it bears on one guarantee.
        rows: list[tuple[int, int]] = []
        strides: list[tuple[int, int, int]] = []
        changes: list[tuple[int, int, int]] = []
        changed_rows: list[tuple[int, int, int]] = []
        size = 0
        for number, (clusters, room) in enumerate(guarantees):
            for nodes, downtimes in clusters:
                own = range(len(rows), len(rows) + len(room))
                for case in range(len(room)):
                    rows.append((self._cases.starts[number] + case, size))
                    size += downtimes[case].size
                for axis, name in enumerate(nodes, 1):
                    node, stride = table.number_of[name], math.prod(downtimes.shape[axis + 1 :])
                    strides += [(stride, row, node) for row in own]
                    for offer in table.nodes.starts[node] + np.arange(downtimes.shape[axis]):
                        changes.append((number, offer, len(room)))
                        changed_rows += [(row, stride, offer) for row in own]
        self._downtimes = np.concatenate([it.downtimes.ravel() for each in guarantees for it in each.clusters])
        self._case_of, self._row_starts = _columns(rows)
        steps, in_rows, of_nodes = _columns(strides)
        self._strides = csr_array((steps, (in_rows, of_nodes)), shape=(len(rows), len(table.nodes)))
        self.guarantee_of, self.offer_of, cases = _columns(changes)
        """By change."""
        self._changes = Segments(cases)
        self._changed_row, self._changed_stride, self._changed_offer = _columns(changed_rows)
        self._state_of = np.arange(len(table.group_of)) - table.nodes.spread(table.nodes.starts)

    def under(self, states: Ints) -> tuple[Floats, Floats]:
        """The excess of each guarantee, and the same after each change. It is at most 0 where the choice fits."""
        places = self._row_starts + self._strides @ states
        downtimes = self._downtimes[places]
        excess = totals_by(self._case_of, downtimes, len(self._room)) - self._room
        shifts = self._state_of - self._table.nodes.spread(states)
        changed = self._downtimes[places[self._changed_row] + self._changed_stride * shifts[self._changed_offer]]
        after = (excess[self._case_of] - downtimes)[self._changed_row] + changed
        return self._cases.least(excess), self._changes.least(after)


def _columns(rows: Sequence[tuple[int, ...]]) -> Ints:
    return np.ascontiguousarray(np.array(rows, np.int64).T)


class LocalSearch:
    """It starts from `states`, which have to fit. Each guarantee needs a case and a cluster."""

    def __init__(self, table: PriceTable, guarantees: Sequence[Knapsacks], states: Ints) -> None:
        self._table, self._excesses, self._states = table, Excesses(table, guarantees), states.copy()
        self.best_price = table.price_and_changes(states)[0]
        self.misses: Ints = np.zeros(len(guarantees), np.int64)
        """In how many steps each guarantee was missed. Those that shape the optimum are missed most."""
        prices = table.unit_prices[:, 0]
        dearer = prices - table.nodes.spread(table.nodes.least(prices))
        self._typical_price = float(np.median(dearer[dearer > 0])) if dearer.any() else 1.0
        self._typical_downtimes = np.array(
            [max(1.0, np.mean([it.downtimes[0].max() for it in each.clusters])) for each in guarantees]
        )
        self._penalties = np.full(len(guarantees), _FIRST_PENALTY)
        self._step, self._tabu_until = 0, np.zeros(len(table.nodes), np.int64)
        self._node_of = table.nodes.spread(np.arange(len(table.nodes)))
        # A node on which no guarantee depends changes only if that saves money at once, or it would take every step.
        self._idle = np.bincount(self._excesses.offer_of, minlength=len(prices)) == 0
        self._random = np.random.default_rng(0)

    def go_to(self, states: Ints) -> None:
        """Go on from another choice, which need not fit."""
        self._states = states.copy()

    def run(self, steps: int, control: Control) -> Ints | None:
        """Go on for so many steps. Returns the states of the best choice, if it is better than any before."""
        table, excesses, states, best = self._table, self._excesses, self._states, None
        for _ in range(steps):
            control.check()
            self._step += 1
            price, price_changes = table.price_and_changes(states)
            now, after = excesses.under(states)
            missed = now > 0
            if price < self.best_price and not missed.any():
                self.best_price, best = price, states.copy()
            owners = excesses.guarantee_of
            worse = self._penalty(after, owners) - self._penalty(now, slice(None))[owners]
            scores = price_changes / self._typical_price + totals_by(excesses.offer_of, worse, len(price_changes))
            scores += _NOISE * self._random.random(len(scores))
            scores[(self._tabu_until > self._step)[self._node_of] | (self._idle & (price_changes >= 0))] = np.inf
            scores[table.nodes.starts + states] = np.inf
            if scores[offer := int(scores.argmin())] < np.inf:
                node = self._node_of[offer]
                states[node] = offer - table.nodes.starts[node]
                self._tabu_until[node] = self._step + self._random.integers(*_TABU_STEPS)
            self.misses += missed
            self._penalties *= np.where(missed, _GROWTH, 1.0) if missed.any() else _DECAY
            self._penalties.clip(*_PENALTY_RANGE, out=self._penalties)
        return best

    def _penalty(self, excess: Floats, guarantees: Ints | slice) -> Floats:
        relative = excess / self._typical_downtimes[guarantees] + _LEAST_EXCESS
        return np.where(excess > 0, self._penalties[guarantees] * relative, 0.0)
