"""Among choices of equal objective: today's design and contracts where they will do, and above all the higher level.

Each function takes a question whose cutoff is the candidate's objective, and returns the candidate itself unless a
short search finds a better answer to that question.
"""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from ortools.sat.python.cp_model import LinearExpr

from a2thos_gui.model.choice import picks_of, todays_choice
from a2thos_gui.optimisation.cp_sat.programmes import Programme
from a2thos_gui.optimisation.cp_sat.weights import FreeWeights
from a2thos_gui.optimisation.offers import ABSENT, at_least_as_good
from a2thos_gui.optimisation.problem import Candidate, ChoiceProblem, SearchRequest
from a2thos_gui.runtime.control import Cancelled, Control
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
            rank = len({tuple(row) for other, row in enumerate(as_good) if row[state] > as_good[state][other]})
            total_rank += rank if state == now else 0
            ranks.append(rank * taken)
            if not as_good[state][now]:
                form.cp.add_bool_and([~taken])
    return _least(programme, LinearExpr.sum(ranks), total_rank, control, _MOST_TRIES) or candidate


def with_todays_spares(
    problem: ChoiceProblem, question: SearchRequest, candidate: Candidate, control: Control
) -> Candidate:
    """The answer in which a node that makes no difference to what is bought is as it is today, if that will do.

    It keeps what it has if `control` says stop.
    """
    model, offers = problem.model, problem.offers
    optional = [*offers.decided, *offers.free]

    def switched(names: set[str]) -> Candidate | None:
        in_use = model.in_use_without(offers.fullest.left_out | (names ^ set(candidate.choice.left_out)))
        if any((name in in_use) != (name in candidate.picks) for name in offers.picks):
            return None
        choice = candidate.choice.replace(left_out=offers.left_out_for(offers.fullest.in_use - in_use))
        found = problem.candidate(choice, control)
        return found if question.admits(found, control) else None

    with suppress(Cancelled):
        for out_today in (False, True):
            out_now = set(candidate.choice.left_out)
            differing = [it for it in optional if model.nodes[it].left_out == out_today != (it in out_now)]
            if len(differing) > 1 and (all_at_once := switched(set(differing))):
                candidate = all_at_once
                continue
            for name in differing:
                control.check()
                candidate = switched({name}) or candidate
    return candidate


def _least(programme: Programme, measure: LinearExpr, below: int, control: Control, tries: int) -> Candidate | None:
    """The answer with the least `measure`, if that is under `below`."""
    form, effort = programme.form, 0.0
    form.cp.add(measure < below)
    form.cp.minimize(measure)
    for _ in range(tries):
        run = solve(form.cp, Settings(_EFFORT, follow_lp=programme.gains_by_lp), control)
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
