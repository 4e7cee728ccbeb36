"""Among choices of equal objective: today's design and contracts where they will do, and above all the higher level.

Each function takes a question whose cutoff is the candidate's objective, and returns the candidate itself unless a
short search finds a better answer to that question.
"""

from dataclasses import replace
from fractions import Fraction

from ortools.sat.python.cp_model import LinearExpr

from a2thos_gui.model.choice import picks_of, todays_choice
from a2thos_gui.optimisation.cp_sat.programmes import Programme
from a2thos_gui.optimisation.cp_sat.weights import FreeWeights
from a2thos_gui.optimisation.offers import ABSENT, at_least_as_good
from a2thos_gui.optimisation.problem import Candidate, ChoiceProblem, SearchRequest
from a2thos_gui.runtime.control import Control
from a2thos_gui.runtime.cp_sat import Settings, solve

_EFFORT = 0.5
_MOST_TRIES = 50
"""A second one is needed only where choices differ by less than the solver can see."""
_TRIES_FOR_FEWER_CHANGES = 8


def with_fewer_changes(
    problem: ChoiceProblem, question: SearchRequest, candidate: Candidate, control: Control
) -> Candidate:
    """The answer that changes the fewest of the contracts that are signed, and puts the fewest nodes in or out."""
    model, offers = problem.model, problem.offers
    signed = {
        node_id: pick
        for node_id, pick in picks_of(model, todays_choice(model)).items()
        if isinstance(model.nodes[node_id].availability, Fraction) and pick in offers.picks[node_id]
    }
    changed = sum(candidate.picks.get(node_id) != pick for node_id, pick in signed.items())
    changed += sum((name in candidate.in_use) != (name in model.in_use) for name in offers.decided)
    if not changed:
        return candidate
    programme = FreeWeights(problem, question, control, relaxed=False)
    form = programme.form
    changes = [1 - form.takes[node_id][pick] for node_id, pick in signed.items()]
    changes += [form.absent[name] if name in model.in_use else 1 - form.absent[name] for name in offers.decided]
    return _least(programme, LinearExpr.sum(changes), changed, control, _TRIES_FOR_FEWER_CHANGES) or candidate


def with_higher_levels(
    problem: ChoiceProblem, question: SearchRequest, candidate: Candidate, control: Control
) -> Candidate:
    """The answer with the same nodes in use that makes none worse, and raises them by the most levels in all.

    That never lowers a figure, so the solver need not know the requirements.
    """
    offers, programme = problem.offers, Programme(problem, replace(question, budget=candidate.cost), control)
    form = programme.form
    form.cp.add_bool_and([~form.absent[it] if it in candidate.in_use else form.absent[it] for it in offers.decided])
    # An offer's rank is the number of better ones that its node has.
    ranks, total_rank = [], 0
    for node_id, current in candidate.picks.items():
        figures, now = offers.figures[node_id][:ABSENT], offers.picks[node_id][current]
        as_good = [[it is other or at_least_as_good(it, other) for other in figures] for it in figures]
        for state, taken in enumerate(form.takes[node_id].values()):
            rank = sum(row[state] > as_good[state][other] for other, row in enumerate(as_good))
            total_rank += rank if state == now else 0
            ranks.append(rank * taken)
            if not as_good[state][now]:
                form.cp.add_bool_and([~taken])
    return _least(programme, LinearExpr.sum(ranks), total_rank, control, _MOST_TRIES) or candidate


def without_idle_spares(
    problem: ChoiceProblem, question: SearchRequest, candidate: Candidate, control: Control
) -> Candidate:
    """The answer in which a free node that is left out today stays out, unless there is a reason to have it."""
    model = problem.model
    for name in problem.offers.free:
        if model.nodes[name].left_out and name in candidate.in_use:
            unused = problem.offers.fullest.in_use - model.in_use_without(
                problem.offers.fullest.left_out | {name, *candidate.choice.left_out}
            )
            without = problem.candidate(candidate.choice.replace(left_out=problem.offers.left_out_for(unused)), control)
            candidate = without if question.admits(without, control) else candidate
    return candidate


def _least(programme: Programme, measure: LinearExpr, below: int, control: Control, tries: int) -> Candidate | None:
    """The answer with the least `measure`, if that is under `below`."""
    form, effort = programme.form, 0.0
    form.cp.add(measure < below)
    form.cp.minimize(measure)
    for _ in range(tries):
        run = solve(form.cp, Settings(_EFFORT), control)
        if not run.solutions:
            break
        found = programme.problem.candidate(form.choice_in(run.solutions[-1]), control.with_grace())
        if programme.question.admits(found, control.with_grace()):
            return found
        if (effort := effort + run.effort) > _EFFORT:
            break
        programme.add_cuts(found, run.solutions[-1], control)
        programme.exclude(found)
    return None
