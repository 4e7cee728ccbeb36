"""A lower bound on a service's expected unavailability under any choice, and the cuts that tighten it.

In each window slot the figure is (1 − β)·min(U, W) + β·W. W is a worst downtime like the guarantee's. U is 1 − exp(−H)
for the hazard H of `Independence`. That curve is concave, so it lies above its chords: the bound is the least of a few.
"""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple, Protocol

from ortools.sat.python.cp_model import IntVar

from a2thos_gui.optimisation.cp_sat.amounts import Amount, RealTerm, summed, times
from a2thos_gui.optimisation.cp_sat.formulation import Formulation
from a2thos_gui.optimisation.cp_sat.independence import Independence
from a2thos_gui.optimisation.cp_sat.ladders import chance_of, hazard
from a2thos_gui.optimisation.evaluation import Evaluation, Requirement
from a2thos_gui.optimisation.problem import ChoiceProblem
from a2thos_gui.optimisation.trees import BEST, LeafTable, Packed, WindowSlot, leaves_of, owner_of
from a2thos_gui.runtime.control import Control

_MOST_HAZARD = 16.0
_CERTAIN_HAZARD = 30.0
_MOST_CHORDS = 12
_MOST_VARIABLES_LIFTED = 60
_UNITS_OF_ROUNDING = 4


class LongRun(Protocol):
    """How a programme encodes W."""

    def long_run(self, packed: Packed, top: float, control: Control) -> list[RealTerm]:
        """The worst downtime, not capped at the period. It need not be told apart from `top` once it is more."""


class Ceiling(NamedTuple):
    """The expected unavailability up to which a programme needs to know it."""

    top: float
    hard: bool
    """No choice that the programme is to keep goes beyond it."""
    error: float
    """How far the chords may fall short."""


class _Curve(NamedTuple):
    """U as a function of H in one slot."""

    chances: LeafTable
    least: float
    """H under the best offers."""
    hazard: Amount
    chance: Amount


class ExpectedBound:
    """One service's expected unavailability in a programme, as the amount `total`."""

    def __init__(
        self,
        problem: ChoiceProblem,
        form: Formulation,
        node_id: str,
        ceiling: Ceiling,
        encoders: tuple[LongRun, Callable[[LeafTable], Independence]],
        control: Control,
    ) -> None:
        self._problem, self._form, self._node_id, self._ceiling = problem, form, node_id, ceiling
        self._programme, self._independence = encoders
        self._slots = problem.trees.window_slots(node_id, control)
        self._curves: list[_Curve] = []
        self.total = Amount(form, ceiling.top, saturating=not ceiling.hard)
        self.total.at_least(term for it in self._slots for term in times(float(it.share), self._in_slot(it, control)))

    def _in_slot(self, slot: WindowSlot, control: Control) -> list[RealTerm]:
        problem, form, ceiling = self._problem, self._form, self._ceiling
        beta, top = float(problem.model.common_cause), min(1.0, ceiling.top / float(slot.share))
        # Without a joint SLA, U is at most W, and so at most the slot's figure.
        joint = slot.long_run is not None and slot.long_run.tree is not problem.trees.solver.module_tree(self._node_id)
        hard = ceiling.hard and not joint
        chance, certain = self._independent(slot, top, hard=hard, control=control) if beta < 1 else ([], [])
        if slot.long_run is None:
            return chance
        most = min(1.0, top / beta) if beta else top
        worst = self._programme.long_run(slot.long_run, most, control)
        barred = beta and most < 1 and ceiling.hard
        if not barred and problem.worst_offers.worst_case(slot.long_run, control).upper > most:
            capped = Amount(form, most, saturating=True)
            capped.at_least(worst)
            for literal in () if joint else certain:
                capped.at_least([(most, literal)])
            worst = capped.terms
        if joint and beta < 1:
            lesser = Amount(form, top, saturating=not ceiling.hard)
            lesser.at_least_one_of([chance, worst])
            chance = lesser.terms
        return times(1 - beta, chance) + times(beta, worst)

    def _independent(
        self, slot: WindowSlot, top: float, *, hard: bool, control: Control
    ) -> tuple[list[RealTerm], list[IntVar]]:
        """U, and the literal for "the service is certainly down" if there is one.

        That case is kept apart, since its hazard would stretch the chords over a range in which they say nothing.
        """
        problem, form = self._problem, self._form
        best, worst = (
            it.independent(self._node_id, slot.chances, control) for it in (problem.best_offers, problem.worst_offers)
        )
        if worst <= best or best >= top or hazard(best) >= _MOST_HAZARD:
            return [(best, form.always)], []
        terms = summed(
            self._independence(slot.chances).hazard(problem.trees.solver.module_tree(self._node_id), control)
        )
        fatal = [literal for height, literal in terms if height >= _CERTAIN_HAZARD]
        terms = [term for term in terms if term[0] < _CERTAIN_HAZARD]
        low, most = hazard(best), sum(height for height, _ in terms)
        high = max(low, min(most, hazard(min(top, worst)), _MOST_HAZARD))
        beyond = high < most and (high == _MOST_HAZARD or (worst > top and not hard))
        amount = Amount(form, high, saturating=beyond)
        amount.at_least(terms)
        curve = _Curve(slot.chances, low, amount, Amount(form, chance_of(high), saturating=False))
        self._curves.append(curve)
        # A chord of length d lies at most d² / 8 below the curve. Where few must do, they are shortest at the start.
        wanted = (high - low) / math.sqrt(8 * self._ceiling.error / float(slot.share))
        count, power = (math.ceil(wanted), 1) if wanted <= _MOST_CHORDS else (_MOST_CHORDS, 3 if high > 1 else 2)
        self._add_chords(curve, [])
        if count > 1:
            self._add_chords(curve, [low + (high - low) * (knot / count) ** power for knot in range(1, count)])
        if not fatal:
            return curve.chance.terms, []
        certain = form.any_of(fatal)
        curve.chance.at_least([(curve.chance.top, certain)])
        return [*curve.chance.terms, (1 - curve.chance.top, certain)], [certain]

    def _add_chords(self, curve: _Curve, knots: Sequence[float]) -> None:
        chords = []
        for low, high in pairwise([curve.least, *knots, curve.hazard.top]):
            slope = math.exp(-low) * chance_of(high - low) / (high - low) if high > low else math.exp(-low)
            chords.append([(chance_of(low) - slope * low, self._form.always), *times(slope, curve.hazard.terms)])
        curve.chance.at_least_one_of(chords)

    def falls_short(self, evaluation: Evaluation, solution: Sequence[int], control: Control) -> bool:
        """Whether the solver takes the figure for lower than it is, by more than rounding."""
        true = min(self.total.top, evaluation.unavailability(self._node_id, control))
        return true - self.total.value(solution) > _UNITS_OF_ROUNDING * self.total.unit

    def tighten(self, evaluation: Evaluation, control: Control) -> None:
        """Make the bound true to the figure under this choice, and so under all that are no better."""
        for curve in self._curves:
            knot = hazard(evaluation.independent(self._node_id, curve.chances, control))
            if curve.least < knot < curve.hazard.top:
                self._add_chords(curve, [knot])
        figure = evaluation.unavailability(self._node_id, control)
        self.total.at_least([(figure, self._form.always)], self._no_better(evaluation, control))

    def failing(self, evaluation: Evaluation, requirement: Requirement, control: Control) -> list[IntVar]:
        """Literals that, if all true, miss the requirement as this choice does.

        A variable is dropped from them if even its best state would not help, so that they cover more choices.
        """
        variables = self._problem.trees.variables_below(self._node_id, control)
        for variable in variables if len(variables) <= _MOST_VARIABLES_LIFTED else ():
            if self._problem.offers.is_open(variable):
                lifted = evaluation.with_states({variable: BEST})
                evaluation = evaluation if lifted.reaches(self._node_id, requirement, control) else lifted
        return self._no_better(evaluation, control)

    def _no_better(self, evaluation: Evaluation, control: Control) -> list[IntVar]:
        """For each variable: it is in a state that gives none of its leaves a lower value than this choice does."""
        offers, plain = self._problem.offers, self._problem.trees.solver.module_tree(self._node_id)
        states: dict[str, list[int]] = {}
        for slot in self._slots:
            control.check()
            for tree, table in [(plain, slot.chances), *([slot.long_run] if slot.long_run else [])]:
                for leaf in filter(table.is_open, leaves_of(tree)):
                    owner, values = owner_of(leaf), table.values[leaf]
                    left = states[owner] if owner in states else offers.open_states(owner)
                    states[owner] = [it for it in left if values[it] >= values[evaluation.states[owner]]]
        literals = (self._form.in_states(variable, each) for variable, each in states.items())
        return [literal for literal in literals if literal is not self._form.always]
