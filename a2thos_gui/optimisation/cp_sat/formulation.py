"""The CP-SAT model of a choice, and the terms in which constraints on downtime are written."""

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from a2thos_gui.model.choice import Choice, Pick
from a2thos_gui.optimisation.offers import Offers
from a2thos_gui.runtime.control import Control

_LARGEST_SUM = 2**50
"""CP-SAT works in 64 bits but reports bounds as floats, which hold whole numbers up to 2**53."""
_FINEST_ROW = 2**36

LinearTerm = tuple[Fraction, IntVar]
"""A coefficient and a variable, neither of them negative."""


class Scaled(NamedTuple):
    """`expression` is `factor` times the true sum, or a little less."""

    expression: LinearExpr
    factor: Fraction
    largest: Fraction
    """The most that `expression` has to hold."""


def scaled(terms: Iterable[LinearTerm], largest: Fraction, limit: int = _LARGEST_SUM) -> Scaled:
    """The sum with whole coefficients, rounded down only where `largest` could not otherwise stay within `limit`."""
    listed = [term for term in terms if term[0]]
    coefficients = {coefficient for coefficient, _ in listed}
    factor = Fraction(
        math.lcm(*(it.denominator for it in coefficients)), math.gcd(*(it.numerator for it in coefficients)) or 1
    )
    if factor * largest > limit:
        factor = limit / largest
    whole = {coefficient: math.floor(coefficient * factor) for coefficient in coefficients}
    expression = LinearExpr.weighted_sum([variable for _, variable in listed], [whole[it] for it, _ in listed])
    return Scaled(expression, factor, factor * largest)


class Formulation:
    """A Boolean for each offer, of which each outsourced node takes one."""

    def __init__(self, market: Offers, control: Control) -> None:
        self.market = market
        self.cp = CpModel()
        self.always = self.cp.new_constant(1)
        self.bundles = {bundle.name: self.flag() for bundle in market.bundles}
        self.takes: dict[str, dict[Pick, IntVar]] = {}
        for node_id, offers in market.offers.items():
            control.check()
            self.takes[node_id] = {pick: self.bundles[pick.name] if pick.bundled else self.flag() for pick in offers}
            self.cp.add_exactly_one(self.takes[node_id].values())
        self.largest = 0
        """About the largest number in the model."""
        self._at_least: dict[tuple[str, Fraction], IntVar] = {}
        self._conjunctions: dict[frozenset[int], IntVar] = {}

    def flag(self) -> IntVar:
        return self.cp.new_bool_var("")

    def down_at_least(self, node_id: str, step: Fraction) -> IntVar:
        """True when the node's downtime is `step`, which is one that it can have, or more."""
        if (node_id, step) not in self._at_least:
            offers = self.market.offers[node_id]
            worse = [taken for pick, taken in self.takes[node_id].items() if offers[pick] >= step]
            if len(worse) == len(offers):
                literal = self.always
            elif len(worse) == 1:
                literal = worse[0]
            else:
                literal = self.flag()
                self.cp.add(LinearExpr.sum(worse) == literal)
            self._at_least[node_id, step] = literal
        return self._at_least[node_id, step]

    def downtime(self, node_id: str) -> list[LinearTerm]:
        steps = self.market.steps[node_id]
        return [
            (step - below, self.down_at_least(node_id, step))
            for below, step in zip([Fraction(0), *steps], steps, strict=False)
            if step > below
        ]

    def all_of(self, literals: Iterable[IntVar]) -> IntVar:
        """A Boolean that must be true when all of these are. It only ever adds downtime, so no more is needed."""
        open_ones = {literal.index: literal for literal in literals if literal is not self.always}
        if len(open_ones) <= 1:
            return next(iter(open_ones.values()), self.always)
        key = frozenset(open_ones)
        if key not in self._conjunctions:
            self._conjunctions[key] = self.flag()
            self.cp.add_bool_or([self._conjunctions[key], *(~literal for literal in open_ones.values())])
        return self._conjunctions[key]

    @staticmethod
    def merged(terms: Iterable[LinearTerm]) -> list[LinearTerm]:
        """The same sum with each variable once, so that no more is lost to rounding than has to be."""
        by_index: dict[int, LinearTerm] = {}
        for coefficient, variable in terms:
            known = by_index.get(variable.index)
            by_index[variable.index] = (coefficient if known is None else known[0] + coefficient, variable)
        return list(by_index.values())

    def limit(self, terms: Iterable[LinearTerm], most: Fraction, *, strict: bool = False) -> None:
        """Keep a sum to `most`, or below it. Rounding may let a larger sum pass, but bars no other."""
        terms = self.merged(terms)
        most -= sum(coefficient for coefficient, variable in terms if variable is self.always)
        if most < 0 or (strict and most == 0):
            self.cp.add_bool_or([])
            return
        kept = []
        for coefficient, variable in terms:
            if variable is not self.always:
                if coefficient > most:
                    self.cp.add(variable == 0)
                else:
                    kept.append((coefficient, variable))
        row = scaled(kept, most, _FINEST_ROW)
        self.largest = max(self.largest, math.ceil(row.largest))
        self.cp.add(row.expression <= (math.ceil(most * row.factor) - 1 if strict else math.floor(most * row.factor)))

    def forbid(self, picks: Mapping[str, Pick]) -> None:
        """Rule out this one choice."""
        self.cp.add_bool_or([~self.takes[node_id][pick] for node_id, pick in picks.items()])

    def choice_in(self, values: Sequence[int]) -> Choice:
        """The choice that a solution of the model makes."""
        return self.market.choice_of(
            (node_id, pick) for node_id, takes in self.takes.items() for pick, it in takes.items() if values[it.index]
        )

    def hint(self, values: Mapping[int, int]) -> None:
        """Start the next solve from these values, by variable index."""
        self.cp.proto.clear_solution_hint()
        self.cp.proto.solution_hint.vars.extend(list(values))
        self.cp.proto.solution_hint.values.extend(list(values.values()))

    def values_of(self, picks: Mapping[str, Pick]) -> dict[int, int]:
        return {it.index: int(pick == picks[name]) for name, takes in self.takes.items() for pick, it in takes.items()}
