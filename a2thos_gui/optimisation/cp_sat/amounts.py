"""Real numbers, such as probabilities, as CP-SAT variables that are pushed up from below."""

import math
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from ortools.sat.python.cp_model import IntVar, LinearExpr, LiteralT

from a2thos_gui.optimisation.cp_sat.formulation import Formulation

RealTerm: TypeAlias = tuple[float, IntVar]
"""A coefficient and a variable, neither of them negative."""

_UNITS = 2**25
_LARGEST_TOP = 2.0**50
_LARGEST_SUM = 2.0**60
_SLACK = 1.01
"""In units: one for rounding down, and far more than the error of floating point."""
_TINY = 1e-200


def summed(terms: Iterable[RealTerm]) -> list[RealTerm]:
    """The same sum with each variable once."""
    by_index: dict[int, RealTerm] = {}
    for coefficient, variable in terms:
        known = by_index.get(index := variable.index)
        by_index[index] = (coefficient if known is None else known[0] + coefficient, variable)
    return [term for term in by_index.values() if term[0] > 0]


def times(factor: float, terms: Iterable[RealTerm]) -> list[RealTerm]:
    return [(factor * coefficient, variable) for coefficient, variable in terms]


class Amount:
    """A lower bound on some quantity, in whole units from 0 to `top`.

    Invariant: under every choice, it can take a value that is no more than the quantity. If the quantity can exceed
    `top` in a choice that is to be kept, it has to be `saturating`, and then stops there. If not, it bars such choices.
    """

    def __init__(self, form: Formulation, top: float, *, saturating: bool) -> None:
        self._form, self.top = form, max(top, _TINY)
        self.unit = self.top / _UNITS
        self.variable = form.cp.new_int_var(0, _UNITS, "")
        self._unless_full: list[LiteralT] = []
        if saturating:
            full = form.new_bool()
            form.cp.add(self.variable >= _UNITS * full)
            self._unless_full = [~full]

    @property
    def terms(self) -> list[RealTerm]:
        return [(self.unit, self.variable)]

    def value(self, solution: Sequence[int]) -> float:
        return self.unit * solution[self.variable.index]

    def at_least(self, terms: Iterable[RealTerm], only_if: Sequence[LiteralT] = ()) -> None:
        """The quantity is at least this sum, wherever `only_if` holds."""
        # Beyond the top all coefficients act alike.
        clipped = [(min(coefficient, 2 * self.top), variable) for coefficient, variable in summed(terms)]
        largest = sum(coefficient * max(variable.proto.domain) for coefficient, variable in clipped)
        own = max(1, math.floor(min(_LARGEST_TOP, _LARGEST_SUM * self.top / max(largest, self.top)) / _UNITS))
        whole = [math.floor(coefficient / self.unit * own) for coefficient, _ in clipped]
        row = LinearExpr.weighted_sum([*(variable for _, variable in clipped), self.variable], [*whole, -own])
        self._form.cp.add(row <= math.ceil(_SLACK * own)).only_enforce_if([*only_if, *self._unless_full])

    def at_least_one_of(self, sums: Sequence[Iterable[RealTerm]]) -> None:
        """The quantity is at least the least of these sums."""
        if len(sums) == 1:
            self.at_least(sums[0])
            return
        ways = [self._form.new_bool() for _ in sums]
        self._form.cp.add_exactly_one(ways)
        for way, terms in zip(ways, sums, strict=True):
            self.at_least(terms, [way])

    def at_most(self, most: float, only_if: Sequence[LiteralT] = ()) -> None:
        """Bar the choices under which the quantity exceeds `most`, as far as rounding shows."""
        if most < self.top:
            self._form.cp.add(self.variable <= math.floor(max(-1, most / self.unit))).only_enforce_if(only_if)
