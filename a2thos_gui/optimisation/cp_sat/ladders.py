"""A probability that depends on the choice, as a ladder: rising values, each with a Boolean "it is at least this".

Invariant: under every choice the Booleans can be set so that the highest true rung is no more than the probability.
Rungs are only ever forced to be true, since a lower probability never hurts.
"""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise, product
from typing import NamedTuple, TypeAlias

from ortools.sat.python.cp_model import IntVar, LinearExpr

from a2thos_gui.optimisation.cp_sat.amounts import RealTerm, summed
from a2thos_gui.optimisation.cp_sat.formulation import Formulation

Ladder: TypeAlias = list[tuple[float, IntVar]]
"""By rising value. The first rung is always true."""

CERTAIN = 1 - 1e-13
"""From here on a probability counts as 1."""
_MOST_HAZARD = 35.0
_LEAST_CHANCE = 1e-40
_LARGEST_SUM = 2.0**50
_FLOAT_ERROR = 1e-11


def hazard(chance: float) -> float:
    """−ln(1 − p), which adds up over independent parts in series. It is cut off short of infinity."""
    return _MOST_HAZARD if chance >= CERTAIN else -math.log1p(-chance)


def chance_of(hazard: float) -> float:
    return -math.expm1(-hazard)


class Transform(NamedTuple):
    """A rising function of a probability that is never negative, and its inverse."""

    of: Callable[[float], float]
    inverse: Callable[[float], float]


HAZARD = Transform(hazard, chance_of)


def steps(ladder: Ladder, scale: Callable[[float], float] = float) -> list[RealTerm]:
    """A rising function of the probability, as a sum."""
    heights = [0.0, *(scale(value) for value, _ in ladder)]
    return [(high - low, rung) for (low, high), (_, rung) in zip(pairwise(heights), ladder, strict=True) if high > low]


def thinned(values: Iterable[float], most: int) -> list[float]:
    """At most `most` of the values, rising and evenly spread among them, with the least and the greatest."""
    distinct: list[float] = []
    for value in sorted(values):
        if not distinct or value > distinct[-1] * (1 + _FLOAT_ERROR):
            distinct.append(value)
    if len(distinct) <= most:
        return distinct
    return [distinct[place * (len(distinct) - 1) // (most - 1)] for place in range(most)]


class Ladders:
    """Makes ladders of at most `most_rungs` from others."""

    def __init__(self, form: Formulation, most_rungs: int) -> None:
        self._form, self.most_rungs = form, most_rungs
        self.rungs_made = 0

    def _new(self, values: Sequence[float]) -> Ladder:
        self.rungs_made += len(values) - 1
        ladder = [(values[0], self._form.always), *((value, self._form.new_bool()) for value in values[1:])]
        for (_, lower), (_, higher) in pairwise(ladder[1:]):
            self._form.cp.add_implication(higher, lower)
        return ladder

    def from_rows(self, rows: Sequence[tuple[float, Sequence[IntVar]]]) -> Ladder:
        """Each row is a value, and literals that together imply it. The least value holds under every choice."""
        values, always = thinned((value for value, _ in rows), self.most_rungs), self._form.always
        ladder = self._new(values)
        for value, literals in rows:
            if place := bisect_right(values, value) - 1:
                self._form.cp.add_bool_or([ladder[place][1], *(~it for it in literals if it is not always)])
        return ladder

    def tabulated(self, inputs: Sequence[Ladder], function: Callable[[Sequence[float]], float]) -> Ladder:
        """A rising function of the inputs, with a clause for each combination of their rungs."""
        rows = [(function([value for value, _ in it]), [rung for _, rung in it]) for it in product(*inputs)]
        varying = [ladder for ladder in inputs if len(ladder) > 1]
        if len(varying) != 1:
            return self.from_rows(rows)
        ladder: Ladder = []
        for (value, _), (_, rung) in zip(rows, varying[0], strict=True):
            if not ladder or value > ladder[-1][0]:
                ladder.append((value, rung))
        return ladder

    def symmetric(
        self, inputs: Sequence[Ladder], function: Callable[[Sequence[float]], float], most_rows: int
    ) -> Ladder | None:
        """As `tabulated`, for a function that does not care which input has which value; None if it is too large.

        A row then only counts how many inputs reach each value, so like instances take few.
        """
        multisets: set[tuple[float, ...]] = {()}
        for ladder in inputs:
            multisets = {tuple(sorted((*some, value), reverse=True)) for some in multisets for value, _ in ladder}
            if len(multisets) > most_rows:
                return None
        counted: dict[tuple[float, int], IntVar] = {}

        def reached(value: float, count: int) -> IntVar:
            if (value, count) not in counted:
                firsts = (next((rung for height, rung in ladder if height >= value), None) for ladder in inputs)
                rungs = [rung for rung in firsts if rung is not None]
                enough = self._form.always
                if sum(rung is enough for rung in rungs) < count:
                    enough = self._form.new_bool()
                    self._form.cp.add(LinearExpr.sum(rungs) <= count - 1 + (len(rungs) - count + 1) * enough)
                counted[value, count] = enough
            return counted[value, count]

        rows = []
        for values in sorted(multisets):
            counts = {value: count for count, value in enumerate(values, 1)}
            rows.append((function(values), [reached(value, count) for value, count in counts.items()]))
        return self.from_rows(rows)

    def from_sum(self, terms: Iterable[RealTerm], scale: Transform, values: Sequence[float]) -> Ladder:
        """The ladder of a probability whose `scale` is at least this sum of Booleans.

        It has a rung just below each of `values`, of which the first holds under every choice.
        """
        listed = summed(terms)
        factor = _LARGEST_SUM / max(sum(coefficient for coefficient, _ in listed), _LEAST_CHANCE)
        whole = [math.floor(coefficient * factor) for coefficient, _ in listed]
        marks = {math.floor(scale.of(it) * factor * (1 - _FLOAT_ERROR)) - len(whole) for it in values[1:]}
        kept = [mark for mark in sorted(marks) if 0 < mark <= sum(whole) and scale.inverse(mark / factor) > values[0]]
        ladder = self._new([values[0], *(scale.inverse(mark / factor) for mark in kept)])
        if kept:
            room = [high - low for low, high in pairwise([*kept, sum(whole) + 1])]
            climbed = LinearExpr.weighted_sum([rung for _, rung in ladder[1:]], room)
            self._form.cp.add(LinearExpr.weighted_sum([it for _, it in listed], whole) <= kept[0] - 1 + climbed)
        return ladder

    def combined(self, values: Sequence[Sequence[float]], function: Callable[[float, float], float]) -> list[float]:
        """The values that come of joining one from each list, as far as a ladder has room for them."""
        joined = list(values[0])
        for more in values[1:]:
            others = thinned(more, max(2, 32 * self.most_rungs // len(joined)))
            joined = thinned((function(one, other) for one in joined for other in others), self.most_rungs)
        return joined

    def product(self, inputs: Sequence[Ladder]) -> Ladder:
        """The probability that all the inputs are down. Their logarithms add up, so one constraint will do."""
        if math.prod(map(len, inputs)) <= self.most_rungs or sum(len(it) > 1 for it in inputs) == 1:
            return self.tabulated(inputs, math.prod)
        # The factor of an input that never fails stands in as a tiny one, which is too small to show in any sum.
        floor = len(inputs) * math.log(_LEAST_CHANCE)
        terms = [term for it in inputs for term in steps(it, lambda p: math.log(max(p / _LEAST_CHANCE, 1.0)))]
        scale = Transform(lambda p: math.log(p) - floor, lambda logarithm: math.exp(logarithm + floor) - _LEAST_CHANCE)
        values = self.combined([[value for value, _ in it] for it in inputs], lambda one, other: one * other)
        return self.from_sum(terms, scale, values)
