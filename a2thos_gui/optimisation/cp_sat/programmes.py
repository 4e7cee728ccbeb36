"""A `SearchRequest` as a CP-SAT model, in three strengths.

A *relaxation* admits every choice that meets the requirements and never overstates the objective, so its bounds and its
infeasibility are proofs. A *restriction* never understates a worst downtime, so it is a source of good choices. Both
know the expected figure only by a close lower bound, and every solution of either is checked exactly.
"""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from ortools.sat.python.cp_model import IntVar, LinearExpr

from a2thos_gui.model.graph import Basis
from a2thos_gui.optimisation.cp_sat.amounts import Amount, RealTerm
from a2thos_gui.optimisation.cp_sat.cuts import allowing, share_cut
from a2thos_gui.optimisation.cp_sat.dual_weights import DualWeights
from a2thos_gui.optimisation.cp_sat.expected import Ceiling, ExpectedBound
from a2thos_gui.optimisation.cp_sat.formulation import Formulation, LinearTerm, Scaled, scaled
from a2thos_gui.optimisation.cp_sat.independence import Independence
from a2thos_gui.optimisation.cp_sat.prices import price_terms
from a2thos_gui.optimisation.evaluation import Evaluation, Requirement
from a2thos_gui.optimisation.problem import Candidate, ChoiceProblem, Rival, SearchRequest, in_series
from a2thos_gui.optimisation.trees import LeafTable, Packed
from a2thos_gui.runtime.control import Control

_SMALL_DIVISORS = 2520
"""Every divisor up to 10, so that decimal downtimes stay whole when a worst case splits them."""
_MOST_UNITS = 2**30
_ROWS_FOR_TABLES = 2000
"""Shared among the services, so that a large model gets small tables."""
_CHORD_ERROR = 2e-3
"""As a share of the downtime that a requirement allows."""
_LOSS_ERROR = 2e-5
"""That of all chords together, as a share of the objective."""
_HEADROOM = 1 + 1e-9


class Programme:
    """The choices and their price, which is the objective. It knows nothing of figures."""

    def __init__(self, problem: ChoiceProblem, question: SearchRequest, control: Control) -> None:
        self.problem, self.question = problem, question
        self.form = Formulation(problem.offers, control)
        self._prices = price_terms(self.form)
        self.objective = self.price = _total(self._prices)
        self.form.cp.minimize(self.objective.expression)
        if question.cutoff is not None:
            self.cap(self.price, question.cutoff)
        if question.budget is not None:
            self.cap(self.price, Fraction(question.budget))

    def cap(self, total: Scaled, most: Fraction) -> None:
        """Keep the objective or the price at most `most`. Both are rounded down, so no valid choice is lost."""
        if most * total.factor < total.largest:
            self.form.cp.add(total.expression <= math.floor(most * total.factor))

    def decisions(self, candidate: Candidate) -> list[tuple[IntVar, bool]]:
        return self.form.decisions(candidate.choice, candidate.picks, candidate.in_use)

    def exclude(self, candidate: Candidate) -> None:
        """Rule out one choice with a no-good cut."""
        self.form.cp.add_bool_or([~it if value else it for it, value in self.decisions(candidate)])

    def add_cuts(self, candidate: Candidate, solution: Sequence[int], control: Control) -> None:
        """Tell the solver what it got wrong about the figures of its own solution."""


def _total(terms: Sequence[LinearTerm]) -> Scaled:
    return scaled(terms, sum((amount * max(count.proto.domain) for amount, count in terms), Fraction(0)))


class _Row(NamedTuple):
    """A requirement in a programme. One that is a way to improve on a rival holds `only_if` that way is taken."""

    node_id: str
    requirement: Requirement
    only_if: tuple[IntVar, ...] = ()
    rival: Rival | None = None


class _WithFigures(Programme):
    """Also the requirements, the rivals and the expected loss. A subclass says how a worst downtime is encoded."""

    def __init__(self, problem: ChoiceProblem, question: SearchRequest, control: Control) -> None:
        super().__init__(problem, question, control)
        self._rows = [_Row(name, it) for name, it in question.requirements.items()]
        for rival in question.rivals:
            gains = [_Row(name, it, (self.form.new_bool(),), rival) for name, it in rival.gains]
            self.form.cp.add_bool_or([*self._ways_to_differ(rival), *(row.only_if[0] for row in gains)])
            self._rows += gains
        self._expected: dict[str, ExpectedBound] = {}
        self._independence: dict[LeafTable, Independence] = {}

    @property
    def has_expected_figures(self) -> bool:
        return bool(self._expected)

    @property
    def mostly_ladders(self) -> bool:
        """Long ladders make a large linear relaxation, and a weak one."""
        return 2 * sum(it.rungs_made for it in self._independence.values()) > len(self.form.cp.proto.variables)

    def _ways_to_differ(self, rival: Rival) -> list[IntVar]:
        """Literals for a lower price than the rival's, and for a higher one with less of something that it buys."""
        form, price = self.form, self.price
        cheaper, dearer, cost = form.new_bool(), form.new_bool(), Fraction(rival.cost) * price.factor
        form.cp.add(price.expression < math.ceil(min(cost, price.largest + 1))).only_enforce_if(cheaper)
        if all((amount * price.factor).denominator == 1 for amount, _ in self._prices):
            form.cp.add(price.expression > math.floor(cost)).only_enforce_if(dearer)
        lacks = [form.new_bool() for _ in rival.purchases]
        for lacking, (offers, quantity) in zip(lacks, rival.purchases, strict=True):
            bought = LinearExpr.sum([form.takes[name][pick] for name, pick in offers])
            form.cp.add(bought < quantity).only_enforce_if(lacking)
        form.cp.add_bool_or([~dearer, *lacks])
        return [cheaper, dearer]

    def _guarantee(self, packed: Packed, control: Control) -> list[LinearTerm]:
        """The worst downtime, not capped at the period."""
        raise NotImplementedError

    def long_run(self, packed: Packed, top: float, control: Control) -> list[RealTerm]:
        return [(float(share), it) for share, it in self._guarantee(packed, control)]

    def _add_figures(self, control: Control) -> None:
        problem, form = self.problem, self.form
        on_expected = (row.node_id for row in self._rows if row.requirement.basis is Basis.EXPECTED)
        services = dict.fromkeys([*on_expected, *problem.loss_rates])
        encoded = self._independence

        def independence(chances: LeafTable) -> Independence:
            if chances not in encoded:
                slots = sum(len(problem.trees.window_slots(name, control)) for name in services)
                encoded[chances] = Independence(form, chances, problem.trees.bdds, _ROWS_FOR_TABLES // slots)
            return encoded[chances]

        for name in services:
            ceiling = self._ceiling(name, control)
            self._expected[name] = ExpectedBound(problem, form, name, ceiling, (self, independence), control)
        for node_id, requirement, only_if, _ in self._rows:
            if requirement.basis is Basis.EXPECTED:
                self._expected[node_id].total.at_most(float(requirement.allowed) * _HEADROOM, only_if)
                continue
            for packed in problem.trees.periods(node_id, control):
                terms = self._guarantee(packed, control)
                form.add_at_most(terms, requirement.allowed, strict=requirement.strict, only_if=only_if)
        if problem.loss_rates:
            totals = ((rate, self._expected[name].total) for name, rate in problem.loss_rates.items())
            self.objective = _total([*self._prices, *((rate * Fraction(it.unit), it.variable) for rate, it in totals)])
            form.cp.minimize(self.objective.expression)
            if self.question.cutoff is not None:
                self.cap(self.objective, self.question.cutoff)

    def _ceiling(self, node_id: str, control: Control) -> Ceiling:
        rows = [it for it in self._rows if it.node_id == node_id and it.requirement.basis is Basis.EXPECTED]
        rates, cutoff = self.problem.loss_rates, self.question.cutoff
        limits = [self.problem.worst_offers.unavailability(node_id, control)]
        limits += [float(row.requirement.allowed) for row in rows if not row.only_if]
        if node_id in rates:
            limits += [] if cutoff is None else [float(cutoff / rates[node_id])]
        top = max(0.0, min(limits)) * _HEADROOM
        error = top * _CHORD_ERROR
        if node_id in rates:
            error = min(error, _LOSS_ERROR * (top if cutoff is None else float(cutoff / rates[node_id])) / len(rates))
        elif (useful := 2 * max(float(row.requirement.allowed) for row in rows)) < top:
            return Ceiling(max(0.0, useful), False, useful * _CHORD_ERROR)
        return Ceiling(top, True, error)

    def add_cuts(self, candidate: Candidate, solution: Sequence[int], control: Control) -> None:
        evaluation, trees = candidate.evaluation, self.problem.trees
        outdone = {id(rival) for rival in self.question.rivals if rival.outdoes(candidate, control)}
        loose = [it for it in self.problem.loss_rates if self._expected[it].falls_short(evaluation, solution, control)]
        failed: list[Packed] = []
        for node_id, requirement, only_if, rival in self._rows:
            relied_on = rival is None or (id(rival) in outdone and solution[only_if[0].index])
            if not relied_on or evaluation.reaches(node_id, requirement, control):
                continue
            if requirement.basis is Basis.EXPECTED:
                loose.append(node_id)
                self._forbid([*only_if, *self._expected[node_id].failing(evaluation, requirement, control)])
                continue
            for packed in trees.periods(node_id, control):
                worst = evaluation.worst_case(packed, control)
                if not requirement.met_by(1 - worst.upper):
                    self._forbid([*only_if, *allowing(self.form, packed.budgets, worst)])
                    failed.append(packed)
        for node_id in dict.fromkeys(loose):
            self._expected[node_id].tighten(evaluation, control)
            failed += [slot.long_run for slot in trees.window_slots(node_id, control) if slot.long_run]
        self._add_share_cuts(failed, evaluation, control)

    def _forbid(self, literals: Iterable[IntVar]) -> None:
        self.form.cp.add_bool_or([~literal for literal in literals])

    def _add_share_cuts(self, programmes: Iterable[Packed], evaluation: Evaluation, control: Control) -> None:
        """Only a relaxation can understate a worst downtime."""


class FixedWeights(_WithFigures):
    """A small restriction: each worst downtime is one sum, by the dual weights that are best for `evaluation`.

    Dual weights do not depend on the downtimes for their validity, so the weighted sum bounds any choice's downtime.
    """

    def __init__(
        self, problem: ChoiceProblem, question: SearchRequest, evaluation: Evaluation, control: Control
    ) -> None:
        super().__init__(problem, question, control)
        self._evaluation = evaluation
        self._add_figures(control)

    def _guarantee(self, packed: Packed, control: Control) -> list[LinearTerm]:
        weights = self._evaluation.worst_case(packed, control).weights()
        return [(weights[it] * share, down) for it in weights for share, down in self.form.downtime(packed.budgets, it)]


class FreeWeights(_WithFigures):
    """The solver picks the dual weights together with the levels: a relaxation if `relaxed`, else a restriction.

    The two differ only in modules whose `DualWeights` are not exact. The restriction uses those weights all the same.
    The relaxation gives such a module a variable for its downtime, which starts free and is pushed up by `add_cuts`.
    """

    def __init__(self, problem: ChoiceProblem, question: SearchRequest, control: Control, *, relaxed: bool) -> None:
        super().__init__(problem, question, control)
        self._relaxed = relaxed
        longest = max((self._longest(row, control) for row in self._rows), default=Fraction(0))
        self._unit = _unit_for(longest)
        self._most_units = math.floor(longest / self._unit)
        self._weighted: dict[DualWeights, list[LinearTerm]] = {}
        self._cut_bounds: dict[DualWeights, IntVar] = {}
        self._cut_amounts: dict[DualWeights, list[Amount]] = {}
        self._add_figures(control)

    @property
    def needs_cuts(self) -> bool:
        """Whether some module's worst downtime is known to the solver only through cuts."""
        return bool(self._cut_bounds or self._cut_amounts)

    def _longest(self, row: _Row, control: Control) -> Fraction:
        """The most downtime that the guarantee in this row can have in a valid choice."""
        if row.requirement.basis is Basis.EXPECTED or (row.only_if and row.node_id in self.question.requirements):
            return Fraction(0)
        if not row.only_if:
            return row.requirement.allowed
        periods = self.problem.trees.periods(row.node_id, control)
        return max(self.problem.worst_offers.worst_case(it, control).upper for it in periods)

    def _by_weights(self, module: DualWeights, control: Control) -> list[LinearTerm]:
        if module not in self._weighted:
            self._weighted[module] = module.downtime(self.form, control)
        return self._weighted[module]

    def _guarantee(self, packed: Packed, control: Control) -> list[LinearTerm]:
        terms, modules = [], self.problem.modules(packed, control)
        for module in modules:
            if module.exact or not self._relaxed:
                terms += self._by_weights(module, control)
                continue
            if module not in self._cut_bounds:
                self._cut_bounds[module] = self.form.cp.new_int_var(0, self._most_units, "")
            terms.append((self._unit, self._cut_bounds[module]))
        if any(module in self._cut_bounds for module in modules):
            # Round down to whole units here. Scaling could otherwise round the unit itself, an error that the
            # module's variable would multiply.
            return [(share // self._unit * self._unit, it) for share, it in self.form.merged(terms)]
        return terms

    def long_run(self, packed: Packed, top: float, control: Control) -> list[RealTerm]:
        terms = []
        for module in self.problem.modules(packed, control):
            if module.exact or not self._relaxed:
                terms += [(float(share), it) for share, it in self._by_weights(module, control)]
            else:
                self._cut_amounts.setdefault(module, []).append(amount := Amount(self.form, top, saturating=True))
                terms += amount.terms
        return terms

    def _add_share_cuts(self, programmes: Iterable[Packed], evaluation: Evaluation, control: Control) -> None:
        left = self._cut_bounds.keys() | self._cut_amounts.keys()
        for packed in programmes if left else ():
            solutions = in_series(evaluation.worst_case(packed, control))
            for module, solution in zip(self.problem.modules(packed, control), solutions, strict=True):
                if module not in left:
                    continue
                left.remove(module)
                terms = self.form.merged(share_cut(self.form, packed.budgets, solution, control))
                for amount in self._cut_amounts.get(module, ()):
                    amount.at_least((float(share), it) for share, it in terms)
                if module in self._cut_bounds:
                    units = [min(math.floor(share / self._unit), self._most_units + 1) for share, _ in terms]
                    row = LinearExpr.weighted_sum([it for _, it in terms], units)
                    self.form.cp.add(row <= self._cut_bounds[module])


def _unit_for(longest: Fraction) -> Fraction:
    """The finest unit of downtime, in steps of ten, of which `longest` is at most `_MOST_UNITS`."""
    unit = Fraction(1, _SMALL_DIVISORS)
    while 0 < longest * 10 <= unit * _MOST_UNITS:
        unit /= 10
    return unit
