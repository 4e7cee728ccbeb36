"""Among equal prices, the higher level."""

from collections.abc import Iterable
from fractions import Fraction

from ortools.sat.python.cp_model import LinearExpr

from a2thos_gui.model.control import Control
from a2thos_gui.optimisation.cp_sat import Run, Settings
from a2thos_gui.optimisation.problem import Candidate, Problem
from a2thos_gui.optimisation.programmes import Programme

_EFFORT = 1.0
_MOST_TRIES = 50
"""A second one is needed only where prices differ by less than the solver can see."""


def with_higher_levels(
    problem: Problem, candidate: Candidate, besides: Iterable[Candidate], control: Control
) -> Candidate:
    """A choice that costs no more, lowers no node, and in which no node can be raised on those terms.

    Less downtime never lowers a guarantee, so the targets play no part in this.
    """
    programme = Programme(problem, besides, control)
    form = programme.form
    programme.cost_at_most(Fraction(candidate.cost))
    shortfalls, standing = [], 0
    for node_id, takes in form.takes.items():
        figures = sorted({pick.availability for pick in takes}, reverse=True)
        held = candidate.picks[node_id].availability
        standing += figures.index(held)
        form.cp.add_bool_and([~taken for pick, taken in takes.items() if pick.availability < held])
        shortfalls += [figures.index(pick.availability) * taken for pick, taken in takes.items()]
    form.cp.add(LinearExpr.sum(shortfalls) < standing)
    form.cp.minimize(LinearExpr.sum(shortfalls))
    for _ in range(_MOST_TRIES):
        solutions = Run(form, Settings(_EFFORT)).wait(control).solutions
        if not solutions:
            break
        raised = problem.candidate(form.choice_in(solutions[-1]))
        if raised.cost <= candidate.cost:
            return raised
        form.forbid(raised.picks)
    return candidate
