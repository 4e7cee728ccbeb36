"""A `SearchRequest` as a CP-SAT model, in three strengths.

A *relaxation* admits every choice that meets the requirements and never overstates the objective, so its bounds and its
infeasibility are proofs. A *restriction* never understates a worst downtime, so it is a source of good choices. Both
know the expected figure only by a close lower bound, and every solution of either is checked exactly.
"""

import math
from collections.abc import Iterable
from fractions import Fraction

from ortools.sat.python.cp_model import IntVar, LinearExpr

from a2thos_gui.model.graph import Basis
from a2thos_gui.optimisation.cp_sat.amounts import Amount, RealTerm
from a2thos_gui.optimisation.cp_sat.cuts import share_cut
from a2thos_gui.optimisation.cp_sat.formulation import LinearTerm
from a2thos_gui.optimisation.cp_sat.programmes import FigureProgramme, RequiredFigure
from a2thos_gui.optimisation.cp_sat.weight_literals import weighted_downtime
from a2thos_gui.optimisation.dual_weights import DualWeights
from a2thos_gui.optimisation.evaluation import Evaluation
from a2thos_gui.optimisation.problem import ChoiceProblem, SearchRequest, in_series
from a2thos_gui.optimisation.trees import Packed
from a2thos_gui.runtime.control import Control

_SMALL_DIVISORS = 2520
"""Every divisor up to 10, so that decimal downtimes stay whole when a worst case splits them."""
_MOST_UNITS = 2**30


class FixedWeights(FigureProgramme):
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


class FreeWeights(FigureProgramme):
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

    def _longest(self, row: RequiredFigure, control: Control) -> Fraction:
        """The most downtime that the guarantee in this row can have in a valid choice."""
        if row.requirement.basis is Basis.EXPECTED or (row.only_if and row.node_id in self.question.requirements):
            return Fraction(0)
        if not row.only_if:
            return row.requirement.allowed
        periods = self.problem.trees.periods(row.node_id, control)
        return max(self.problem.worst_offers.worst_case(it, control).upper for it in periods)

    def _by_weights(self, module: DualWeights, control: Control) -> list[LinearTerm]:
        if module not in self._weighted:
            self._weighted[module] = weighted_downtime(self.form, module, control)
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
