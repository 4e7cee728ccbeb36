"""Among choices of equal objective: today's contracts where they will do, and above all the higher level.

Each function takes a question whose cutoff is the candidate's objective, and returns the candidate itself unless a
short search finds a better answer to that question.
"""

from fractions import Fraction

from ortools.sat.python.cp_model import LinearExpr

from a2thos_gui.model.choice import picks_of, todays_choice
from a2thos_gui.optimisation.cp_sat.programmes import FreeWeights, Programme
from a2thos_gui.optimisation.problem import Candidate, ChoiceProblem, Question
from a2thos_gui.runtime.control import Control
from a2thos_gui.runtime.cp_sat import Settings, solve

_EFFORT = 0.5
_MOST_TRIES = 50
"""A second one is needed only where objectives differ by less than the solver can see."""


def with_fewer_changes(problem: ChoiceProblem, question: Question, candidate: Candidate, control: Control) -> Candidate:
    """The answer that changes the fewest of the contracts that are signed."""
    model = problem.model
    signed = {
        node_id: pick
        for node_id, pick in picks_of(model, todays_choice(model)).items()
        if isinstance(model.nodes[node_id].availability, Fraction) and pick in problem.offers.downtimes[node_id]
    }
    changed = sum(candidate.picks[node_id] != pick for node_id, pick in signed.items())
    if not changed:
        return candidate
    programme = FreeWeights(problem, question, control, relaxed=False)
    changes = LinearExpr.sum([1 - programme.form.takes[node_id][pick] for node_id, pick in signed.items()])
    return _least(programme, changes, changed, control, tries=1) or candidate


def with_higher_levels(problem: ChoiceProblem, question: Question, candidate: Candidate, control: Control) -> Candidate:
    """The answer that lowers no node and raises them by the most levels in all.

    Less downtime never lowers a guarantee, so the solver need not know the requirements.
    """
    programme = Programme(problem, question, control)
    # A level's rank is the number of better figures on offer to its node.
    ranks, total_rank = [], 0
    for node_id, takes in programme.form.takes.items():
        figures = sorted({pick.availability for pick in takes}, reverse=True)
        current = candidate.picks[node_id].availability
        total_rank += figures.index(current)
        programme.form.cp.add_bool_and([~taken for pick, taken in takes.items() if pick.availability < current])
        ranks += [figures.index(pick.availability) * taken for pick, taken in takes.items()]
    return _least(programme, LinearExpr.sum(ranks), total_rank, control, _MOST_TRIES) or candidate


def _least(programme: Programme, measure: LinearExpr, below: int, control: Control, tries: int) -> Candidate | None:
    """The answer with the least `measure`, if that is under `below`."""
    form = programme.form
    form.cp.add(measure < below)
    form.cp.minimize(measure)
    while tries and (solutions := solve(form.cp, Settings(_EFFORT), control).solutions):
        found = programme.problem.candidate(form.choice_in(solutions[-1]))
        if programme.question.admits(found, control.with_grace()):
            return found
        programme.exclude(found)
        tries -= 1
    return None
