"""Among equal prices: today's contracts where they will do, and above all the higher level."""

from collections.abc import Iterable
from fractions import Fraction

from ortools.sat.python.cp_model import LinearExpr

from a2thos_gui.model.choice import picks_of, todays_choice
from a2thos_gui.optimisation.cp_sat.programmes import FreeWeights, Programme
from a2thos_gui.optimisation.problem import Candidate, ChoiceProblem, Requirements
from a2thos_gui.runtime.control import Control
from a2thos_gui.runtime.cp_sat import Run, Settings

_EFFORT = 0.5
_MOST_TRIES = 50
"""A second one is needed only where prices differ by less than the solver can see."""


def with_fewer_changes(
    problem: ChoiceProblem, demands: Requirements, candidate: Candidate, besides: Iterable[Candidate], control: Control
) -> Candidate:
    """A choice that costs no more and keeps more of the contracts that are signed, if a short search finds one."""
    model, offers = problem.model, problem.market.offers
    signed = {
        node_id: pick
        for node_id, pick in picks_of(model, todays_choice(model)).items()
        if isinstance(model.nodes[node_id].availability, Fraction) and pick in offers[node_id]
    }
    changed = sum(candidate.picks[node_id] != pick for node_id, pick in signed.items())
    if not changed:
        return candidate
    programme = FreeWeights(problem, demands, besides, control, relaxed=False)
    form = programme.form
    programme.cost_at_most(Fraction(candidate.cost))
    changes = LinearExpr.sum([1 - form.takes[node_id][pick] for node_id, pick in signed.items()])
    form.cp.add(changes < changed)
    form.cp.minimize(changes)
    for values in Run(form.cp, form.largest, Settings(_EFFORT)).wait(control).solutions[-1:]:
        closer = problem.candidate(form.choice_in(values))
        if closer.cost <= candidate.cost and problem.meets(demands, closer.case, control):
            return closer
    return candidate


def with_higher_levels(
    problem: ChoiceProblem, candidate: Candidate, besides: Iterable[Candidate], control: Control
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
        solutions = Run(form.cp, form.largest, Settings(_EFFORT)).wait(control).solutions
        if not solutions:
            break
        raised = problem.candidate(form.choice_in(solutions[-1]))
        if raised.cost <= candidate.cost:
            return raised
        form.forbid(raised.picks)
    return candidate
