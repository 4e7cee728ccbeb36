"""A `Question` as a CP-SAT model, in three strengths.

A *restriction* admits only choices that meet the requirements (but for rounding), so it is a source of good choices. A
*relaxation* admits every choice that meets them, so its bounds and its infeasibility are proofs.
"""

import math
from collections.abc import Iterable
from fractions import Fraction

from ortools.sat.python.cp_model import IntVar, LinearExpr

from a2thos_gui.optimisation.cp_sat.cuts import forbid_worst_case, share_cut
from a2thos_gui.optimisation.cp_sat.dual_weights import DualWeights
from a2thos_gui.optimisation.cp_sat.formulation import Formulation, LinearTerm, Scaled, scaled
from a2thos_gui.optimisation.objective import PRICE_TERMS
from a2thos_gui.optimisation.problem import Candidate, ChoiceProblem, Evaluation, Question, in_series
from a2thos_gui.runtime.control import Control

_SMALL_DIVISORS = 2520
"""Every divisor up to 10, so that decimal downtimes stay whole when a worst case splits them."""
_MOST_UNITS = 2**30


class Programme:
    """The objective and all of a question's constraints but its requirements."""

    def __init__(self, problem: ChoiceProblem, question: Question, control: Control) -> None:
        self.problem, self.question = problem, question
        self.form = Formulation(problem.offers, control)
        encoded = {term: term.encode(self.form) for term in problem.terms}
        self.objective = _total(encoded.values())
        self.form.cp.minimize(self.objective.expression)
        for candidate in question.excluded:
            self.exclude(candidate)
        if question.cutoff is not None:
            self.cap(self.objective, question.cutoff)
        if question.budget is not None:
            self.cap(_total(encoded[term] for term in PRICE_TERMS), Fraction(question.budget))

    def cap(self, total: Scaled, most: Fraction) -> None:
        """Keep the objective or the price at most `most`. Both are rounded down, so no valid choice is lost."""
        if most * total.factor < total.largest:
            self.form.cp.add(total.expression <= math.floor(most * total.factor))

    def exclude(self, candidate: Candidate) -> None:
        """Rule out one choice with a no-good cut.

        Every solution whose encoded objective proves too low comes here, so this is the place to tighten a term that
        is encoded only as a lower bound.
        """
        self.form.cp.add_bool_or([~self.form.takes[node_id][pick] for node_id, pick in candidate.picks.items()])


def _total(encoded: Iterable[list[LinearTerm]]) -> Scaled:
    terms = [term for terms in encoded for term in terms]
    return scaled(terms, sum((amount * max(count.proto.domain) for amount, count in terms), Fraction(0)))


class FixedWeights(Programme):
    """A small restriction: each requirement is one knapsack, by the dual weights that are best for `evaluation`.

    Dual weights do not depend on the downtimes for their validity, so the weighted sum bounds any choice's downtime.
    """

    def __init__(self, problem: ChoiceProblem, question: Question, evaluation: Evaluation, control: Control) -> None:
        super().__init__(problem, question, control)
        for node_id, requirement in question.requirements.items():
            weights = evaluation.worst_case(node_id, control).weights()
            terms = [(weights[part] * share, it) for part in weights for share, it in self.form.downtime(part)]
            self.form.add_at_most(terms, 1 - requirement.guarantee, strict=requirement.strict)


class FreeWeights(Programme):
    """The solver picks the dual weights together with the levels: a relaxation if `relaxed`, else a restriction.

    The two differ only in modules whose `DualWeights` are not exact. The restriction uses those weights all the same.
    The relaxation gives such a module a variable for its downtime, which starts free and is pushed up by `add_cuts`.
    """

    def __init__(self, problem: ChoiceProblem, question: Question, control: Control, *, relaxed: bool) -> None:
        super().__init__(problem, question, control)
        longest = max((1 - it.guarantee for it in question.requirements.values()), default=Fraction(0))
        self._unit = _unit_for(longest)
        self._most_units = math.floor(longest / self._unit)
        self._cut_bounds: dict[DualWeights, IntVar] = {}
        downtimes: dict[DualWeights, list[LinearTerm]] = {}
        for node_id, requirement in question.requirements.items():
            modules = problem.modules(node_id, control)
            for module in modules:
                if module in downtimes:
                    continue
                if module.exact or not relaxed:
                    downtimes[module] = module.downtime(self.form, control)
                else:
                    self._cut_bounds[module] = self.form.cp.new_int_var(0, self._most_units, "")
                    downtimes[module] = [(self._unit, self._cut_bounds[module])]
            terms = [term for module in modules for term in downtimes[module]]
            if any(module in self._cut_bounds for module in modules):
                # Round down to whole units here. Scaling could otherwise round the unit itself, an error that
                # the module's variable would multiply.
                terms = [(share // self._unit * self._unit, it) for share, it in self.form.merged(terms)]
            self.form.add_at_most(terms, 1 - requirement.guarantee, strict=requirement.strict)

    @property
    def needs_cuts(self) -> bool:
        """Whether some module's downtime is known to the solver only through cuts."""
        return bool(self._cut_bounds)

    def add_cuts(self, evaluation: Evaluation, control: Control) -> None:
        """Cut off downtimes that miss a requirement, and with them others that fail for the same reason."""
        cut = set()
        for node_id in evaluation.missed(self.question.requirements, control):
            worst = evaluation.worst_case(node_id, control)
            forbid_worst_case(self.form, worst)
            for module, solution in zip(self.problem.modules(node_id, control), in_series(worst), strict=True):
                if module in self._cut_bounds and module not in cut:
                    cut.add(module)
                    terms = self.form.merged(share_cut(self.form, solution, control))
                    units = [min(math.floor(share / self._unit), self._most_units + 1) for share, _ in terms]
                    self.form.cp.add(
                        LinearExpr.weighted_sum([it for _, it in terms], units) <= self._cut_bounds[module]
                    )


def _unit_for(longest: Fraction) -> Fraction:
    """The finest unit of downtime, in steps of ten, of which `longest` is at most `_MOST_UNITS`."""
    unit = Fraction(1, _SMALL_DIVISORS)
    while 0 < longest * 10 <= unit * _MOST_UNITS:
        unit /= 10
    return unit
