"""The CP-SAT model of a choice, and the terms in which constraints on downtime are written."""

from bisect import bisect_left
from collections.abc import Collection, Iterable, Mapping, Sequence, Set
from fractions import Fraction
from typing import NamedTuple

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr, LiteralT

from a2thos_gui.model.choice import Choice, Pick
from a2thos_gui.optimisation.offers import ABSENT, Offers
from a2thos_gui.optimisation.scaling import rounded_down, scale_factor, whole_limit
from a2thos_gui.optimisation.trees import LeafTable, owner_of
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
    coefficients = [coefficient for coefficient, _ in listed]
    factor = scale_factor(coefficients, largest, limit)
    expression = LinearExpr.weighted_sum([variable for _, variable in listed], rounded_down(coefficients, factor))
    return Scaled(expression, factor, factor * largest)


class Formulation:
    """A Boolean for each offer, of which each outsourced node in use takes one.

    `takes[node][pick]` is that Boolean. The nodes of a bundle that are sure to be in use share the bundle's. `absent`
    has one for each node and joint SLA that can be out of use. `always` is the constant 1, by which a fixed amount is a
    term like any other.
    """

    def __init__(self, offers: Offers, control: Control) -> None:
        self.offers = offers
        self.cp = CpModel()
        self.always = self.cp.new_constant(1)
        self._in_states: dict[tuple[str, tuple[int, ...]], IntVar] = {}
        self._at_least: dict[tuple[LeafTable, str], list[IntVar]] = {}
        self._conjunctions: dict[frozenset[int], IntVar] = {}
        self.bundles = {bundle.name: self.new_bool() for bundle in offers.bundles}
        self.absent: dict[str, IntVar] = {}
        self._add_reachability()
        self.takes: dict[str, dict[Pick, IntVar]] = {}
        for node_id, picks in offers.picks.items():
            control.check()
            takes = self.takes[node_id] = {pick: self._taking(node_id, pick) for pick in picks}
            self.cp.add_exactly_one([*takes.values(), *([self.absent[node_id]] if node_id in self.absent else [])])
        # Two bundles for one node rule each other out even where it is not in use.
        covering: dict[str, list[IntVar]] = {}
        for bundle in offers.bundles:
            for node_id in bundle.availability:
                if node_id in self.absent or node_id not in self.takes:
                    covering.setdefault(node_id, []).append(self.bundles[bundle.name])
        for bundles in covering.values():
            self.cp.add_at_most_one(bundles)

    def _add_reachability(self) -> None:
        """A node is absent if all that need it are. An optional one may be so anyway, and any other only then."""
        offers, model, decided = self.offers, self.offers.model, set(self.offers.decided)
        for name in (it for it in reversed(model.bottom_up) if it in offers.unsure):
            above = [it for it in model.dependants[name] if it in offers.fullest.in_use]
            reached = not above or model.nodes[name].declared_service or not offers.unsure.issuperset(above)
            users = {} if reached else {self.absent[it].index: self.absent[it] for it in above}
            if name not in decided and len(users) == 1:
                [self.absent[name]] = users.values()
                continue
            absent = self.absent[name] = self.new_bool()
            if users:
                self.cp.add_bool_or([absent, *(~it for it in users.values())])
            for user in () if name in decided else users.values():
                self.cp.add_implication(absent, user)
        for leaf, joint in offers.joint_slas.items():
            if parts := [self.absent[it] for it in joint.parts if it in self.absent]:
                self.absent[leaf] = self.any_of(parts)

    def _taking(self, node_id: str, pick: Pick) -> IntVar:
        if pick.bundled and node_id not in self.absent:
            return self.bundles[pick.name]
        taken = self.new_bool()
        if pick.bundled:
            self.cp.add_implication(taken, self.bundles[pick.name])
            self.cp.add_bool_or([~self.bundles[pick.name], taken, self.absent[node_id]])
        return taken

    def new_bool(self) -> IntVar:
        return self.cp.new_bool_var("")

    def in_states(self, variable: str, states: Collection[int]) -> IntVar:
        """True when the variable is in one of these open states. If it is not outsourced, they include `ABSENT`."""
        if len(states) == len(self.offers.open_states(variable)):
            return self.always
        if (key := (variable, tuple(states))) not in self._in_states:
            takes = list(self.takes.get(variable, {}).values())
            # A node with nothing to take has one state all the same, which it is never in.
            literals = [self.absent[variable] if it == ABSENT else takes[it] for it in states if takes or it == ABSENT]
            if len(literals) == 1:
                return literals[0]
            self._in_states[key] = self.new_bool()
            self.cp.add(LinearExpr.sum(literals) == self._in_states[key])
        return self._in_states[key]

    def down_at_least(self, table: LeafTable, leaf: str, step: Fraction) -> IntVar:
        """True when the leaf's value is `step`, which is one that it can have, or more."""
        return self._rungs(table, leaf)[bisect_left(table.steps[leaf], step)]

    def _rungs(self, table: LeafTable, leaf: str) -> list[IntVar]:
        """That literal for each of the leaf's steps."""
        if (table, leaf) not in self._at_least:
            values, states = table.values[leaf], table.open_states(leaf)
            worse = ([it for it in states if values[it] >= step] for step in table.steps[leaf][1:])
            self._at_least[table, leaf] = [self.always, *(self.in_states(owner_of(leaf), it) for it in worse)]
        return self._at_least[table, leaf]

    def downtime(self, table: LeafTable, leaf: str) -> list[LinearTerm]:
        """The leaf's value in the order encoding: each step up adds its height once it is reached."""
        return [term for term in zip(table.heights[leaf], self._rungs(table, leaf), strict=True) if term[0]]

    def all_of(self, literals: Iterable[IntVar], unless: Iterable[IntVar] = ()) -> IntVar:
        """A Boolean that must be true when all of `literals` are, and none of `unless`.

        It only adds downtime, so the converse is not needed.
        """
        variables = {literal.index: literal for literal in literals if literal is not self.always}
        excuses = {~literal.index: literal for literal in unless}
        if len(variables) <= 1 and not excuses:
            return next(iter(variables.values()), self.always)
        key = frozenset([*variables, *excuses])
        if key not in self._conjunctions:
            self._conjunctions[key] = self.new_bool()
            self.cp.add_bool_or([self._conjunctions[key], *(~it for it in variables.values()), *excuses.values()])
        return self._conjunctions[key]

    def any_of(self, literals: Sequence[IntVar]) -> IntVar:
        """A Boolean that must be true when any of these is."""
        if any(literal is self.always for literal in literals):
            return self.always
        if len(literals) == 1:
            return literals[0]
        either = self.new_bool()
        for literal in literals:
            self.cp.add_implication(literal, either)
        return either

    @staticmethod
    def merged(terms: Iterable[LinearTerm]) -> list[LinearTerm]:
        """The same sum with each variable once, so that no more is lost to rounding than has to be."""
        by_index: dict[int, LinearTerm] = {}
        for coefficient, variable in terms:
            known = by_index.get(variable.index)
            by_index[variable.index] = (coefficient if known is None else known[0] + coefficient, variable)
        return list(by_index.values())

    def add_at_most(
        self, terms: Iterable[LinearTerm], most: Fraction, *, strict: bool = False, only_if: Sequence[LiteralT] = ()
    ) -> None:
        """Cap a sum at `most`, or below it if `strict`. Rounding may admit a larger sum, but bars no valid one."""
        terms = self.merged(terms)
        most -= sum(coefficient for coefficient, variable in terms if variable is self.always)
        if most < 0 or (strict and most == 0):
            self.cp.add_bool_or([]).only_enforce_if(only_if)
            return
        kept = []
        for coefficient, variable in terms:
            if variable is not self.always:
                if coefficient > most:
                    # It cannot fit, and its scaled coefficient could overflow.
                    self.cp.add(variable == 0).only_enforce_if(only_if)
                else:
                    kept.append((coefficient, variable))
        row = scaled(kept, most, _LARGEST_ROW)
        self.cp.add(row.expression <= whole_limit(most * row.factor, strict=strict)).only_enforce_if(only_if)

    def choice_in(self, values: Sequence[int]) -> Choice:
        """The choice that a solution of the model makes."""
        taken = [(name, pick) for name, takes in self.takes.items() for pick, it in takes.items() if values[it.index]]
        levels = {name: pick.name for name, pick in taken if not pick.bundled}
        bundles = tuple(name for name, it in self.bundles.items() if values[it.index])
        left_out = self.offers.left_out_for({name for name, it in self.absent.items() if values[it.index]})
        return Choice(levels, bundles, left_out)

    def hint(self, values: Mapping[int, int]) -> None:
        """Start the next solve from these values, by variable index."""
        self.cp.proto.clear_solution_hint()
        self.cp.proto.solution_hint.vars.extend(list(values))
        self.cp.proto.solution_hint.values.extend(list(values.values()))

    def decisions(self, choice: Choice, picks: Mapping[str, Pick], in_use: Set[str]) -> list[tuple[IntVar, bool]]:
        """Every Boolean that makes up a choice, with its value in this one."""
        made = [(it, pick == picks.get(name)) for name, takes in self.takes.items() for pick, it in takes.items()]
        made += [(it, name in choice.bundles) for name, it in self.bundles.items()]
        made += [(self.absent[name], name not in in_use) for name in self.offers.decided]
        return list({it.index: (it, value) for it, value in made}.values())
