"""The expected share of a user class's visits that are lost, and how much of that each part causes.

Whether a visit succeeds depends on the parts only through which paths are down. Dynamic programming in one sweep up the
graph finds the joint distribution of that. A state counts the failed inputs of each path and of each gate that the
sweep has begun but not finished, and equal states merge. Invariant: a state's weight is the probability that the parts
swept so far lead to it.

Past a cap on the number of states, the rarest new ones are sampled and weighted up, so the weights stay right on
average (the resampling of Fearnhead and Clifford, 2003). A sweep back, as in reverse-mode differentiation, then gives
every part's importance at once.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from a2thos_gui.analysis.fault_tree.decomposition import failures_of
from a2thos_gui.model.figures import OwnFigure
from a2thos_gui.model.graph import Model
from a2thos_gui.periods.hours import ALWAYS, WEEK_MINUTES, time_slots, within
from a2thos_gui.runtime.control import Control
from a2thos_gui.usage.paths import NumberedPath, nodes_on
from a2thos_gui.usage.profile import OperationalProfile

MOST_STATES = 150_000
_MOST_CELLS = 10**8
_MOST_WORK = 10**8
"""In steps of one state past one node. Weighing a state against 25 kinds of visit costs about one such step."""

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]


class Losses(NamedTuple):
    """Shares of all visits: those that are lost, and those that would be saved if each part never failed."""

    total: float
    by_part: dict[str, float]
    sampled: float
    """The probability of the states that were sampled; 0 where the result is exact."""


class _Branch(NamedTuple):
    """A step of the sweep: the states at `parents` each got a copy, added at the end, in which the part is down.

    A copy's weight, in `weights`, is its parent's times its entry in `factors`.
    """

    part: str
    parents: Indices
    factors: Floats
    weights: Floats


def expected_losses(
    model: Model,
    figures: Mapping[str, OwnFigure],
    profile: OperationalProfile,
    paths: Sequence[NumberedPath],
    control: Control,
) -> Losses:
    """`paths` are those of `profile.functions`, in that order. Raises `Cancelled`."""
    if not paths:
        return Losses(0.0, {}, 0.0)
    parts = {name: figures[name] for name in model.below(nodes_on(paths)) if name in figures}
    total = sampled = 0.0
    by_part: dict[str, float] = defaultdict(float)
    # One sweep for each set of maintenance windows that are open together.
    for slot in time_slots(ALWAYS, sorted({figure.terms.windows for figure in parts.values()})):
        down = {
            name: 1 if within(slot, it.terms.windows) else it.down_probability(model.period)
            for name, it in parts.items()
        }
        losses, share = _sweep(model, down, profile, paths, control), slot.bit_count() / WEEK_MINUTES
        total, sampled = total + share * losses.total, sampled + share * losses.sampled
        for part, loss in losses.by_part.items():
            by_part[part] += share * loss
    return Losses(min(1.0, total), dict(by_part), sampled)


def _sweep(
    model: Model,
    down_by_itself: Mapping[str, Fraction | int],
    profile: OperationalProfile,
    paths: Sequence[NumberedPath],
    control: Control,
) -> Losses:
    order, feeds, slot_of = _plan(model, paths)
    failures = {name: failures_of(model.nodes[name]) for name in order}
    # A part that is always down keeps a sliver of being up, or nothing would tell what mending it saves.
    down_probability = {name: min(float(chance), 1 - 1e-15) for name, chance in down_by_itself.items()}
    slots = max([len(paths), *(slot + 1 for slot in slot_of.values())])
    capacity = min(MOST_STATES, _MOST_CELLS // slots, _MOST_WORK // (len(order) + len(profile.kinds) // 25))
    states = _States(slots, max(failures.values()), capacity, max(1, len(down_probability)))
    for name in order:
        control.check()
        first_copy = states.branch(name, down_probability[name]) if down_probability.get(name) else states.count
        counts = states.counts[:, : states.count]
        down = np.arange(states.count) >= first_copy
        if name in slot_of:
            down |= counts[slot_of[name]] >= failures[name]
            counts[slot_of[name]] = 0
        # Counts stop at what takes a gate or a path down, so that more states are equal.
        for consumer in feeds[name]:
            slot, most = (consumer, 1) if isinstance(consumer, int) else (slot_of[consumer], failures[consumer])
            counts[slot] += down & (counts[slot] < most)
        states.merge_if_due()
    states.merge()

    working = np.zeros((len(profile.functions), states.count))
    for position, path in enumerate(paths):
        working[path.function] += float(path.probability) * (states.counts[position, : states.count] == 0)
    lost = np.maximum(0, 1 - profile.success(working.T, control))
    return Losses(min(1.0, float(states.weights @ lost)), states.importance(lost), states.sampled)


def _plan(model: Model, paths: Sequence[NumberedPath]) -> tuple[list[str], dict[str, list[str | int]], dict[str, int]]:
    """The order of the sweep, the gates (by id) and paths (by position) that each node feeds, and each gate's slot.

    A slot is a row of the states' counts. The paths have the first, and a finished gate's is used again. Depth-first
    order keeps few gates open at once.
    """
    below = model.below(nodes_on(paths))
    graph = nx.DiGraph({name: node.depends_on for name, node in model.nodes.items() if name in below})
    # -1 is a root above the nodes of all the paths.
    graph.add_edges_from((-1, name) for path in paths for name in path.nodes)
    order = list(nx.dfs_postorder_nodes(graph, -1))[:-1]
    feeds: dict[str, list[str | int]] = defaultdict(list)
    for position, path in enumerate(paths):
        for name in path.nodes:
            feeds[name].append(position)
    slot_of: dict[str, int] = {}
    free: list[int] = []
    slots = len(paths)
    for name in order:
        if name in slot_of:
            free.append(slot_of[name])
        for gate in graph.predecessors(name):
            if gate != -1:
                feeds[name].append(gate)
                if gate not in slot_of:
                    slot_of[gate], slots = (free.pop(), slots) if free else (slots, slots + 1)
    return order, feeds, slot_of


class _States:
    """The distribution during the sweep: a column of `counts` and a weight for each state, and the steps so far."""

    def __init__(self, slots: int, highest_count: int, capacity: int, parts: int) -> None:
        self._most_copies = max(1, capacity // parts)
        self.counts = np.zeros((slots, 1 + self._most_copies * parts), dtype=np.min_scalar_type(highest_count))
        self.weights: Floats = np.ones(1)
        self.sampled = 0.0
        self._merged_count = 1
        self._steps: list[_Branch | Indices] = []
        self._random = np.random.default_rng(0)

    @property
    def count(self) -> int:
        return len(self.weights)

    def branch(self, part: str, unavailability: float) -> int:
        """Add copies of the states for the part being down, and return the index of the first."""
        before = self.count
        parents = np.flatnonzero(self.weights)
        kept = self._inclusion_probabilities(self.weights[parents])
        self.sampled += unavailability * float(self.weights[parents[kept < 1]].sum())
        # Systematic sampling: one random offset, so the number drawn never strays from the number wanted.
        drawn = kept == 1
        drawn[kept < 1] = np.diff(np.floor(np.cumsum([self._random.random(), *kept[kept < 1]]))) > 0
        parents, factors = parents[drawn][: self._most_copies], unavailability / kept[drawn][: self._most_copies]
        copies = self.weights[parents] * factors
        self.counts[:, before : before + len(parents)] = self.counts[:, parents]
        self.weights = np.concatenate([self.weights * (1 - unavailability), copies])
        self._steps.append(_Branch(part, parents, factors, copies))
        return before

    def merge_if_due(self) -> None:
        """Merging sorts the states, so once there are many it waits until their number has doubled."""
        if self.count > self._merged_count * (1 if self.count <= 2 * self._most_copies else 2):
            self.merge()

    def merge(self) -> None:
        """Make equal states one, with the sum of their weights."""
        rows = np.ascontiguousarray(self.counts[:, : self.count].T)
        keys = rows.view(np.dtype((np.void, rows.strides[0]))).ravel()
        _, first, merged_into = np.unique(keys, return_index=True, return_inverse=True)
        self.counts[:, : len(first)] = rows[first].T
        self.weights = np.bincount(merged_into, self.weights).astype(float)
        self._merged_count = self.count
        self._steps.append(merged_into)

    def importance(self, lost: Floats) -> dict[str, float]:
        """Part → how much less would be lost if it never failed, given what each final state loses.

        The steps are undone one by one. Invariant: `lost` is the expected loss from each state as it was at that step.
        """
        gains = {}
        for step in reversed(self._steps):
            if isinstance(step, _Branch):
                if_up, if_down = np.split(lost, [len(lost) - len(step.parents)])
                harm = if_down - if_up[step.parents]
                gains[step.part] = float(step.weights @ harm)
                lost = if_up.copy()
                lost[step.parents] += step.factors * harm
            else:
                lost = lost[step]
        return gains

    def _inclusion_probabilities(self, weights: Floats) -> Floats:
        """Each state's probability of being copied: in proportion to its weight, at most 1, and adding to the cap."""
        if len(weights) <= self._most_copies:
            return np.ones(len(weights))
        rising = np.sort(weights)
        tails = np.cumsum(rising)[::-1][: self._most_copies]
        threshold = float(np.min(tails / np.arange(self._most_copies, 0, -1)))
        return np.minimum(1, weights / threshold)
