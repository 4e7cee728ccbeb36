"""The least of a sum of tables over some of their variables, by bucket elimination (Dechter, 1999)."""

import math
from collections.abc import Hashable, Sequence, Set
from typing import NamedTuple

import numpy as np

from a2thos_gui.analysis.fault_tree.module_tree import TooLarge
from a2thos_gui.optimisation.decomposition.arrays import Ints
from a2thos_gui.runtime.control import Control

_SMALL_TABLE = 7_000
LARGEST_TABLE = 300_000
_FEW_CASES = 250


class Factor(NamedTuple):
    """A table with one axis for each variable of its scope."""

    scope: tuple[Hashable, ...]
    table: Ints

    @classmethod
    def over(cls, scope: Sequence[Hashable], table: Ints) -> "Factor":
        """Without the variables that have only one value."""
        return cls(tuple(it for it, size in zip(scope, table.shape, strict=True) if size > 1), table.squeeze())

    @property
    def sizes(self) -> dict[Hashable, int]:
        return dict(zip(self.scope, self.table.shape, strict=True))

    def aligned(self, scope: Sequence[Hashable]) -> Ints:
        """The table with an axis for each variable of a wider scope, to be broadcast."""
        order, sizes = sorted(range(len(self.scope)), key=lambda axis: scope.index(self.scope[axis])), self.sizes
        return self.table.transpose(order).reshape([sizes.get(it, 1) for it in scope])


def added(factors: Sequence[Factor], ceiling: int) -> Factor:
    """Their sum, cut off at `ceiling`. Raises `TooLarge`."""
    sizes = {variable: size for factor in factors for variable, size in factor.sizes.items()}
    if math.prod(sizes.values()) > LARGEST_TABLE:
        raise TooLarge
    scope = tuple(sizes)
    return Factor(scope, np.asarray(np.minimum(sum(factor.aligned(scope) for factor in factors), ceiling)))


def eliminated(factors: Sequence[Factor], kept: Set[Hashable], ceiling: int, control: Control) -> list[Factor]:
    """Minimise over the variables that are not `kept`, smallest table first.

    The last few stay if they would make large tables. Raises `TooLarge` where too many would have to.
    """
    factors = list(factors)
    sizes = {variable: size for factor in factors for variable, size in factor.sizes.items()}
    neighbours: dict[Hashable, set[Hashable]] = {variable: set() for variable in sizes if variable not in kept}
    for factor in factors:
        for variable in neighbours.keys() & factor.scope:
            neighbours[variable].update(factor.scope)
    cost = {variable: math.prod(sizes[it] for it in scope) for variable, scope in neighbours.items()}
    while cost:
        control.check()
        variable = min(cost, key=cost.__getitem__)
        if cost.pop(variable) > _SMALL_TABLE and math.prod(sizes[it] for it in neighbours) <= _FEW_CASES:
            break
        scope, table = added([it for it in factors if variable in it.scope], ceiling)
        rest = Factor(tuple(it for it in scope if it != variable), np.asarray(table.min(axis=scope.index(variable))))
        factors = [*(it for it in factors if variable not in it.scope), rest]
        del neighbours[variable]
        for other in neighbours.keys() & rest.scope:
            neighbours[other] = neighbours[other].union(rest.scope) - {variable}
            cost[other] = math.prod(sizes[it] for it in neighbours[other])
    return factors
