"""The CP-SAT models of "meet these demands at least cost"."""

import math
from collections.abc import Iterable
from fractions import Fraction

from ortools.sat.python.cp_model import IntVar, LinearExpr

from a2thos_gui.optimisation.cp_sat.cuts import forbid_worst_case, share_cut
from a2thos_gui.optimisation.cp_sat.dual_weights import DualWeights
from a2thos_gui.optimisation.cp_sat.formulation import Formulation, LinearTerm
from a2thos_gui.optimisation.objective import cost_expression
from a2thos_gui.optimisation.problem import Candidate, Case, ChoiceProblem, Requirements, in_series
from a2thos_gui.runtime.control import Control

_SMALL_DIVISORS = 2520
"""Every divisor up to 10, so that decimal downtimes stay whole when a worst case splits them."""
_MOST_UNITS = 2**30


class Programme:
    """The cheapest choice but for those `besides`, with no demand on it yet."""

    def __init__(self, problem: ChoiceProblem, besides: Iterable[Candidate], control: Control) -> None:
        self.form = Formulation(problem.market, control)
        self.cost = cost_expression(self.form)
        self.form.cp.minimize(self.cost.expression)
        self.form.largest = math.ceil(self.cost.largest)
        for candidate in besides:
            self.form.forbid(candidate.picks)

    def cost_at_most(self, cost: Fraction) -> None:
        if cost * self.cost.factor < self.cost.largest:
            self.form.cp.add(self.cost.expression <= math.floor(cost * self.cost.factor))


class FixedWeights(Programme):
    """Each demand as one knapsack, by the weights that prove the guarantee in one case. Safe, small and quick."""

    def __init__(
        self, problem: ChoiceProblem, demands: Requirements, case: Case, besides: Iterable[Candidate], control: Control
    ) -> None:
        super().__init__(problem, besides, control)
        form = self.form
        for node_id, demand in demands.items():
            terms: list[LinearTerm] = []
            for part, weight in problem.worst_case(node_id, case.downtimes, control).weights().items():
                own = form.downtime(part) if part in form.takes else [(case.downtimes[part], form.always)]
                terms += [(weight * share, literal) for share, literal in own]
            form.limit(terms, 1 - demand.guarantee, strict=demand.strict)


class FreeWeights(Programme):
    """Lets the solver pick the weights. If `relaxed`, every choice that meets the demands is a solution, so that its
    bounds are proofs.

    Modules whose weights are exact are written out either way. For any other, the safe programme takes the weights
    that there are, and the relaxed one starts from no downtime and learns from the solutions that prove wrong.
    """

    def __init__(
        self,
        problem: ChoiceProblem,
        demands: Requirements,
        besides: Iterable[Candidate],
        control: Control,
        *,
        relaxed: bool,
    ) -> None:
        super().__init__(problem, besides, control)
        self._problem, self._demands = problem, demands
        longest = max((1 - demand.guarantee for demand in demands.values()), default=Fraction(0))
        self._unit = _unit_for(longest)
        self._most_units = math.floor(longest / self._unit)
        self._learnt: dict[DualWeights, IntVar] = {}
        downtimes: dict[DualWeights, list[LinearTerm]] = {}
        for node_id, demand in demands.items():
            modules = problem.modules(node_id, control)
            for module in modules:
                if module in downtimes:
                    continue
                if module.exact or not relaxed:
                    downtimes[module] = module.downtime(self.form, control)
                else:
                    self._learnt[module] = self.form.cp.new_int_var(0, self._most_units, "")
                    downtimes[module] = [(self._unit, self._learnt[module])]
            terms = [term for module in modules for term in downtimes[module]]
            if any(module in self._learnt for module in modules):
                # Left to itself, the row could round the unit, which counts for too much to bear that.
                terms = [(share // self._unit * self._unit, it) for share, it in self.form.merged(terms)]
            self.form.limit(terms, 1 - demand.guarantee, strict=demand.strict)

    @property
    def learning(self) -> bool:
        return bool(self._learnt)

    def learn(self, case: Case, control: Control) -> None:
        """Rule out a case that misses a demand, and as many others as its worst cases speak against."""
        taught = set()
        for node_id in self._problem.missed(self._demands, case, control):
            worst = self._problem.worst_case(node_id, case.downtimes, control)
            forbid_worst_case(self.form, worst)
            for module, solution in zip(self._problem.modules(node_id, control), in_series(worst), strict=True):
                if module in self._learnt and module not in taught:
                    taught.add(module)
                    terms = self.form.merged(share_cut(self.form, solution, control))
                    units = [min(math.floor(share / self._unit), self._most_units + 1) for share, _ in terms]
                    self.form.cp.add(LinearExpr.weighted_sum([it for _, it in terms], units) <= self._learnt[module])


def _unit_for(longest: Fraction) -> Fraction:
    unit = Fraction(1, _SMALL_DIVISORS)
    while 0 < longest * 10 <= unit * _MOST_UNITS:
        unit /= 10
    return unit
