"""The choices that keep one guarantee, as a few multiple-choice knapsacks of which at least one has to hold.

A worst downtime is the least weighted sum over all dual weights (see `dual_weights.py`). Most weights concern one
cluster and are minimised out, which leaves a table of that cluster's downtime by the states of its nodes. The few that
concern many, such as those of the sites, are enumerated. Each of their combinations is a *case*, and one knapsack.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from a2thos_gui.analysis.fault_tree.module_tree import TooLarge
from a2thos_gui.optimisation.decomposition.arrays import Ints, Segments
from a2thos_gui.optimisation.decomposition.elimination import LARGEST_TABLE, Factor, added, eliminated
from a2thos_gui.optimisation.dual_weights import WHOLE, DualWeights, WeightVertex
from a2thos_gui.optimisation.evaluation import Requirement
from a2thos_gui.optimisation.scaling import rounded_down, scale_factor, whole_limit
from a2thos_gui.optimisation.trees import owner_of
from a2thos_gui.runtime.control import Control

_MOST_UNITS = 2**40


class Cluster(NamedTuple):
    """Nodes whose downtime does not come apart into a sum."""

    nodes: tuple[str, ...]
    downtimes: Ints
    """With an axis for the case, then one for the state of each node. The least of each case is 0."""

    @property
    def rows(self) -> Ints:
        """By case and combination of states."""
        return self.downtimes.reshape(len(self.downtimes), -1)


class Knapsacks(NamedTuple):
    """A choice fits if, in some case, its clusters' downtimes add up to no more than the room. No node is in two.

    Every choice that keeps the guarantee fits. Another one can fit only by rounding, in about the twelfth digit.
    """

    clusters: Sequence[Cluster]
    room: Ints
    """By case. It is empty if no choice fits."""


class _Weight(NamedTuple):
    """The variable for a vertex's weight, and the values that it can take."""

    variable: Hashable
    values: Sequence[Fraction]


def knapsacks_of(modules: Sequence[DualWeights], requirement: Requirement, control: Control) -> Knapsacks:
    """For modules in series, whose weights have to be exact. Raises `TooLarge`."""
    weights = {vertex: weight for module in modules for vertex, weight in _weights(module).items()}
    terms = [term for module in modules for term in _weighted_downtimes(module, weights)]
    factor = scale_factor((it for *_, rows in terms for row in rows for it in row), requirement.allowed, _MOST_UNITS)
    limit = whole_limit(requirement.allowed * factor, strict=requirement.strict)
    too_much = max(limit, 0) + 1

    by_node: dict[str | None, list[Factor]] = defaultdict(list)
    for variable, node, rows in terms:
        table = np.array([[min(it, too_much) for it in rounded_down(row, factor)] for row in rows], np.int64)
        by_node[node].append(Factor.over((variable, node), table))
    factors = by_node.pop(None, [])
    # With terms, a node has several leaves. Adding them up first keeps it in one table to the end.
    factors += [added(of_node, too_much) for of_node in by_node.values()]
    for vertex in weights:
        factors += [Factor(scope, np.where(broken, too_much, 0)) for scope, broken in _broken_rules(vertex, weights)]
    nodes = {node for node in by_node if node is not None}
    return _without_needless_cases(_by_case(eliminated(factors, nodes, too_much, control), nodes, limit))


def _weights(module: DualWeights) -> dict[WeightVertex, _Weight]:
    weights: dict[WeightVertex, _Weight] = {}
    whole = {module.vertices[0]}
    for vertex in module.vertices:
        if (user := vertex.weighs_as) is not None:
            weights[vertex] = weights[user]
        else:
            weights[vertex] = _Weight(vertex, [WHOLE] if vertex in whole else [Fraction(0), *sorted(vertex.weights)])
        if vertex in whole:
            whole.update(vertex.fatal)
    return weights


def _weighted_downtimes(
    module: DualWeights, weights: Mapping[WeightVertex, _Weight]
) -> Iterator[tuple[Hashable, str | None, list[list[Fraction]]]]:
    """For each leaf: its weight's variable, the node that it depends on, and its downtime by weight and state."""
    for vertex in module.vertices:
        if vertex.part is not None:
            node, by_state = owner_of(vertex.part), module.budgets.values[vertex.part]
            downtimes = [by_state[state] for state in module.budgets.open_states(vertex.part)]
        elif vertex.fixed:
            node, downtimes = None, [vertex.fixed]
        else:
            continue
        variable, values = weights[vertex]
        yield variable, node, [[weight * downtime for downtime in downtimes] for weight in values]


def _broken_rules(gate: WeightVertex, weights: Mapping[WeightVertex, _Weight]) -> Iterator[Factor]:
    """Tables that are 1 wherever the gate's inputs weigh too little for its own weight."""
    own = weights[gate]

    def lighter(below: WeightVertex, divisor: int) -> Factor:
        variable, values = weights[below]
        table = np.array([[it * divisor < weight for it in values] for weight in own.values], np.int64)
        return Factor.over((own.variable, variable), table)

    yield from (lighter(below, 1) for below in gate.fatal if weights[below] is not own)
    if gate.failures > 1:
        # For some divisor d, at most m − d inputs may have less than a d-th of the weight.
        counts = [added([lighter(below, it) for below in gate.inputs], len(gate.inputs)) for it in gate.divisors]
        too_many = [it.table > gate.failures - divisor for it, divisor in zip(counts, gate.divisors, strict=True)]
        yield Factor(counts[0].scope, np.asarray(np.all(too_many, axis=0), np.int64))


def _by_case(factors: Sequence[Factor], nodes: set[str], limit: int) -> Knapsacks:
    shared = {variable: size for it in factors for variable, size in it.sizes.items() if variable not in nodes}
    cases = math.prod(shared.values())
    clusters, room = [], np.full(cases, limit)
    for factor in factors:
        own = {it: size for it, size in factor.sizes.items() if isinstance(it, str)}
        if cases * math.prod(own.values()) > LARGEST_TABLE:
            raise TooLarge
        rows = np.broadcast_to(factor.aligned([*shared, *own]), [*shared.values(), *own.values()]).reshape(cases, -1)
        least = rows.min(axis=1, keepdims=True)
        room -= least[:, 0]
        if own:
            clusters.append(Cluster(tuple(own), (rows - least).reshape(cases, *own.values())))
    return Knapsacks(clusters, room)


def _without_needless_cases(knapsacks: Knapsacks) -> Knapsacks:
    """Drop each case that no choice fits, or that is sure to admit no choice that a roomier one does not."""
    clusters, room = knapsacks
    rows = np.hstack([np.zeros((len(room), 1), np.int64), *(it.rows for it in clusters)])
    by_cluster = Segments([1, *(it.rows.shape[1] for it in clusters)])
    kept: list[int] = []
    for case in np.argsort(-room, kind="stable")[: np.count_nonzero(room >= 0)]:
        longer = np.where(rows[case] <= room[case], rows[kept] - rows[case], 0)
        most_longer = np.maximum.reduceat(longer, by_cluster.starts, axis=1).sum(axis=1)
        if not np.any(most_longer <= room[kept] - room[case]):
            kept.append(case)
    return Knapsacks([Cluster(nodes, downtimes[kept]) for nodes, downtimes in clusters], room[kept])
