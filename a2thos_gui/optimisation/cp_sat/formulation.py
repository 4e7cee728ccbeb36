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
_LARGEST_ROW = 2**36
"""The same limit for a constraint on downtime."""

LinearTerm = tuple[Fraction, IntVar]
"""A coefficient and a variable, neither of them negative."""


class Scaled(NamedTuple):
    """A sum in whole numbers: `expression` is `factor` times the true sum, or a little less."""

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
    """A Boolean for each offer, of which each outsourced node takes one.

    `takes[node][pick]` is that Boolean. All the nodes of a bundle share the bundle's. `always` is the constant 1, by
    which a fixed amount is a term like any other.
    """

    def __init__(self, offers: Offers, control: Control) -> None:
        self.offers = offers
        self.cp = CpModel()
        self.always = self.cp.new_constant(1)
        self.bundles = {bundle.name: self.new_bool() for bundle in offers.bundles}
        self.takes: dict[str, dict[Pick, IntVar]] = {}
        for node_id, picks in offers.downtimes.items():
            control.check()
            self.takes[node_id] = {pick: self.bundles[pick.name] if pick.bundled else self.new_bool() for pick in picks}
            self.cp.add_exactly_one(self.takes[node_id].values())
        self._at_least: dict[tuple[str, Fraction], IntVar] = {}
        self._conjunctions: dict[frozenset[int], IntVar] = {}

    def new_bool(self) -> IntVar:
        return self.cp.new_bool_var("")

    def down_at_least(self, node_id: str, step: Fraction) -> IntVar:
        """True when the node's downtime is `step`, which is one that it can have, or more."""
        if step <= self.offers.steps[node_id][0]:
            return self.always
        if (node_id, step) not in self._at_least:
            downtimes = self.offers.downtimes[node_id]
            worse = [taken for pick, taken in self.takes[node_id].items() if downtimes[pick] >= step]
            literal = worse[0]
            if len(worse) > 1:
                literal = self.new_bool()
                self.cp.add(LinearExpr.sum(worse) == literal)
            self._at_least[node_id, step] = literal
        return self._at_least[node_id, step]

    def downtime(self, node_id: str) -> list[LinearTerm]:
        """The node's downtime in the order encoding: each step up adds its height once it is reached."""
        steps = self.offers.steps[node_id]
        return [
            (step - below, self.down_at_least(node_id, step))
            for below, step in zip([Fraction(0), *steps], steps, strict=False)
            if step > below
        ]

    def all_of(self, literals: Iterable[IntVar]) -> IntVar:
        """A Boolean that must be true when all of these are. It only adds downtime, so the converse is not needed."""
        variables = {literal.index: literal for literal in literals if literal is not self.always}
        if len(variables) <= 1:
            return next(iter(variables.values()), self.always)
        key = frozenset(variables)
        if key not in self._conjunctions:
            self._conjunctions[key] = self.new_bool()
            self.cp.add_bool_or([self._conjunctions[key], *(~literal for literal in variables.values())])
        return self._conjunctions[key]

    @staticmethod
    def merged(terms: Iterable[LinearTerm]) -> list[LinearTerm]:
        """The same sum with each variable once, so that no more is lost to rounding than has to be."""
        by_index: dict[int, LinearTerm] = {}
        for coefficient, variable in terms:
            known = by_index.get(variable.index)
            by_index[variable.index] = (coefficient if known is None else known[0] + coefficient, variable)
        return list(by_index.values())

    def add_at_most(self, terms: Iterable[LinearTerm], most: Fraction, *, strict: bool = False) -> None:
        """Cap a sum at `most`, or below it if `strict`. Rounding may admit a larger sum, but bars no valid one."""
        terms = self.merged(terms)
        most -= sum(coefficient for coefficient, variable in terms if variable is self.always)
        if most < 0 or (strict and most == 0):
            self.cp.add_bool_or([])
            return
        kept = []
        for coefficient, variable in terms:
            if variable is not self.always:
                if coefficient > most:
                    # It cannot fit, and its scaled coefficient could overflow.
                    self.cp.add(variable == 0)
                else:
                    kept.append((coefficient, variable))
        row = scaled(kept, most, _LARGEST_ROW)
        self.cp.add(row.expression <= (math.ceil(most * row.factor) - 1 if strict else math.floor(most * row.factor)))

    def choice_in(self, values: Sequence[int]) -> Choice:
        """The choice that a solution of the model makes."""
        taken = [(name, pick) for name, takes in self.takes.items() for pick, it in takes.items() if values[it.index]]
        levels = {name: pick.name for name, pick in taken if not pick.bundled}
        return Choice(levels, tuple(name for name, it in self.bundles.items() if values[it.index]))

    def hint(self, values: Mapping[int, int]) -> None:
        """Start the next solve from these values, by variable index."""
        self.cp.proto.clear_solution_hint()
        self.cp.proto.solution_hint.vars.extend(list(values))
        self.cp.proto.solution_hint.values.extend(list(values.values()))

    def values_of(self, picks: Mapping[str, Pick]) -> dict[int, int]:
        """The values, by variable index, that make this choice."""
        return {it.index: int(pick == picks[name]) for name, takes in self.takes.items() for pick, it in takes.items()}
