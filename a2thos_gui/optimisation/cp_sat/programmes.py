"""A `SearchRequest` as a CP-SAT model, all but how a worst downtime is encoded, which `weights.py` adds."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from ortools.sat.python.cp_model import IntVar, LinearExpr

from a2thos_gui.model.graph import Basis
from a2thos_gui.optimisation.cp_sat.amounts import RealTerm
from a2thos_gui.optimisation.cp_sat.cuts import allowing
from a2thos_gui.optimisation.cp_sat.expected import Ceiling, ExpectedBound
from a2thos_gui.optimisation.cp_sat.formulation import Formulation, LinearTerm, Scaled, scaled
from a2thos_gui.optimisation.cp_sat.independence import Independence
from a2thos_gui.optimisation.cp_sat.prices import price_terms
from a2thos_gui.optimisation.evaluation import Evaluation, Requirement
from a2thos_gui.optimisation.problem import Candidate, ChoiceProblem, Rival, SearchRequest
from a2thos_gui.optimisation.trees import LeafTable, Packed
from a2thos_gui.runtime.control import Control

_ROWS_FOR_TABLES = 2000
"""Shared among the services, so that a large model gets small tables."""
_CHORD_ERROR = 2e-3
"""As a share of the downtime that a requirement allows."""
_LOSS_ERROR = 2e-5
"""That of all chords together, as a share of the objective."""
_MOST_VARIABLES_UNGUIDED = 400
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

    @property
    def has_expected_figures(self) -> bool:
        return False

    @property
    def gains_by_lp(self) -> bool:
        """Whether to branch towards the LP's solution. A tiny programme is quick without, and its amounts can creep."""
        return not self.has_expected_figures or len(self.form.cp.proto.variables) > _MOST_VARIABLES_UNGUIDED

    def decisions(self, candidate: Candidate) -> list[tuple[IntVar, bool]]:
        return self.form.decisions(candidate.choice, candidate.picks, candidate.in_use)

    def exclude(self, candidate: Candidate) -> None:
        """Rule out one choice with a no-good cut."""
        self.form.cp.add_bool_or([~it if value else it for it, value in self.decisions(candidate)])

    def add_cuts(self, candidate: Candidate, solution: Sequence[int], control: Control) -> None:
        """Tell the solver what it got wrong about the figures of its own solution."""


def _total(terms: Sequence[LinearTerm]) -> Scaled:
    return scaled(terms, sum((amount * max(count.proto.domain) for amount, count in terms), Fraction(0)))


class RequiredFigure(NamedTuple):
    """A requirement in a programme. One that is a way to improve on a rival holds `only_if` that way is taken."""

    node_id: str
    requirement: Requirement
    only_if: tuple[IntVar, ...] = ()
    rival: Rival | None = None


class FigureProgramme(Programme):
    """Also the requirements, the rivals and the expected loss. A subclass says how a worst downtime is encoded."""

    def __init__(self, problem: ChoiceProblem, question: SearchRequest, control: Control) -> None:
        super().__init__(problem, question, control)
        self._rows = [RequiredFigure(name, it) for name, it in question.requirements.items()]
        for rival in question.rivals:
            gains = [RequiredFigure(name, it, (self.form.new_bool(),), rival) for name, it in rival.gains]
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
