"""The cheapest way to keep each guarantee alone, at any prices, as shortest paths in one layered decision diagram.

A knapsack's diagram has a layer for each cluster and a vertex for each amount of room that is worth telling apart
(Behle, "Binary decision diagrams and integer programming", 2007). An arc gives the cluster one of its downtimes, and
costs the cheapest combination of states that has it. Layers count from the end, and all knapsacks share them, so that
one numpy call serves a layer of all.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from a2thos_gui.optimisation.decomposition.arrays import Floats, Ints, Number, Segments, totals_by
from a2thos_gui.optimisation.decomposition.knapsacks import Cluster, Knapsacks
from a2thos_gui.optimisation.decomposition.price_table import PriceTable
from a2thos_gui.runtime.control import Control

_MOST_ROOM = 1024
"""A larger knapsack is measured in coarser units. Downtimes are rounded down, so more choices fit and bounds hold."""
_MOST_ARCS = 60_000
"""For one guarantee; beyond it the units are made coarser still."""


class _Arcs(NamedTuple):
    """The arcs of one layer, by the vertex that they leave."""

    degrees: Ints
    labels: Ints
    heads: Ints
    """Vertices of the next layer."""


class _Step(NamedTuple):
    """One cluster in one case: its combinations of states, by rising downtime, and the arcs that choose among them."""

    combinations: Ints
    counts: Ints
    """How many combinations have each downtime. An arc's label is a place in this."""
    arcs: _Arcs


class Paths(NamedTuple):
    """The diagram of one guarantee."""

    clusters: Sequence[Cluster]
    cases: Sequence[Sequence[_Step]]

    @property
    def size(self) -> int:
        return sum(len(step.arcs.heads) + len(step.combinations) for case in self.cases for step in case)


def paths_of(knapsacks: Knapsacks, control: Control) -> Paths:
    # The first and the last layers have the fewest vertices, so the clusters with the most arcs go there.
    largest_first = sorted(knapsacks.clusters, key=lambda it: -it.downtimes.size)
    clusters = largest_first[::2] + largest_first[1::2][::-1]
    most_room = _MOST_ROOM
    while True:
        cases = []
        for case, room in enumerate(knapsacks.room):
            control.check()
            cases.append(_steps([it.rows[case] for it in clusters], room, room // most_room + 1))
        if most_room == 1 or sum(len(step.arcs.heads) for case in cases for step in case) <= _MOST_ARCS:
            return Paths(clusters, cases)
        most_room //= 2


def _steps(rows: Sequence[Ints], room: int, unit: int) -> list[_Step]:
    orders = [np.argsort(row, kind="stable")[: np.count_nonzero(row <= room)] for row in rows]
    distinct = [np.unique(row[order] // unit, return_counts=True) for row, order in zip(rows, orders, strict=True)]
    room //= unit
    # What the last clusters can add up to. Room that is left is rounded down to one of these, which loses nothing.
    sums = [np.zeros(1, np.int64)]
    for downtimes, _ in reversed(distinct):
        reached = np.unique(sums[-1][:, None] + downtimes)
        sums.append(reached[reached <= room])
    steps, vertices = [], sums.pop()[-1:]
    for order, (downtimes, counts) in zip(orders, distinct, strict=True):
        left, useful = vertices[:, None] - downtimes, sums.pop()
        fits = left >= 0
        vertices, heads = np.unique(useful[np.searchsorted(useful, left[fits], "right") - 1], return_inverse=True)
        steps.append(_Step(order, counts, _Arcs(fits.sum(axis=1), np.nonzero(fits)[1], heads)))
    return steps


class Diagram:
    """The diagrams of several guarantees. Each has its own *copy* of every offer of its nodes, with its own price."""

    def __init__(self, table: PriceTable, guarantees: Sequence[Paths]) -> None:
        offers: list[int] = []
        copies: list[Ints] = []
        steps: list[tuple[Ints, Ints]] = []
        layers: dict[int, list[_Arcs]] = defaultdict(list)
        widths: dict[int, int] = defaultdict(int)
        roots = []
        combinations = labels = 0
        for clusters, cases in guarantees:
            firsts = []
            for nodes, downtimes in clusters:
                shape = downtimes.shape[1:]
                copies.append(np.indices(shape).reshape(len(shape), -1).T + len(offers) + Segments(shape).starts)
                for name, size in zip(nodes, shape, strict=True):
                    offers += list(table.nodes.starts[table.number_of[name]] + np.arange(size))
                firsts.append(combinations)
                combinations += len(copies[-1])
            for case in cases:
                roots.append((len(case), widths[len(case)]))
                for depth, first, (order, counts, arcs) in zip(range(len(case), 0, -1), firsts, case, strict=True):
                    steps.append((order + first, counts))
                    layers[depth].append(_Arcs(arcs.degrees, arcs.labels + labels, arcs.heads + widths[depth - 1]))
                    widths[depth] += len(arcs.degrees)
                    labels += len(counts)
        self.offer_of: Ints = np.array(offers)
        """By copy."""
        ends = np.cumsum([0, *(each.shape[1] for each in copies for _ in each)])
        held = np.concatenate([each.ravel() for each in copies])
        self._holds = csr_array((np.ones_like(held), held, ends))
        """By combination and copy."""
        self._combinations, counts = map(np.concatenate, zip(*steps, strict=True))
        self._labels = Segments(counts)
        merged = (map(np.concatenate, zip(*layers[depth], strict=True)) for depth in sorted(layers))
        self._layers = [(Segments(degrees), labels, heads) for degrees, labels, heads in merged]
        self._vertices = Segments([1, *(len(vertices) for vertices, _, _ in self._layers)])
        self._roots = np.array([self._vertices.starts[depth] + vertex for depth, vertex in roots])
        self._cases = Segments([len(it.cases) for it in guarantees])

    def cheapest(self, prices: NDArray[Number]) -> NDArray[Number]:
        """For each guarantee, the least that a choice which fits can cost at these prices of the copies."""
        lengths = self._labels.least((self._holds @ prices)[self._combinations])
        to_end = [np.zeros(1, prices.dtype)]
        for vertices, labels, heads in self._layers:
            to_end.append(vertices.least(lengths[labels] + to_end[-1][heads]))
        return self._cases.least(np.concatenate(to_end)[self._roots])

    def soft_cheapest(self, prices: Floats) -> tuple[float, Floats]:
        """The sum of `cheapest` with soft minima, which is smooth, and its gradient: how likely each copy is taken.

        This is the forward-backward algorithm, on paths that are weighted by exp(−price).
        """
        lengths, of_label = self._labels.soft_least((self._holds @ prices)[self._combinations])
        to_end, shares = [np.zeros(1)], []
        for vertices, labels, heads in self._layers:
            least, of_vertex = vertices.soft_least(lengths[labels] + to_end[-1][heads])
            to_end.append(least)
            shares.append(of_vertex)
        totals, of_guarantee = self._cases.soft_least(np.concatenate(to_end)[self._roots])

        visits = np.split(totals_by(self._roots, of_guarantee, self._vertices.lengths.sum()), self._vertices.starts[1:])
        by_label = np.zeros(len(lengths))
        for depth in reversed(range(len(self._layers))):
            vertices, labels, heads = self._layers[depth]
            flows = vertices.spread(visits[depth + 1]) * shares[depth]
            by_label += totals_by(labels, flows, len(by_label))
            visits[depth] += totals_by(heads, flows, len(visits[depth]))
        taken = totals_by(self._combinations, self._labels.spread(by_label) * of_label, self._holds.shape[0])
        return float(totals.sum()), taken @ self._holds
