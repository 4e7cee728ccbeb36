"""The choice with the largest least margin over some goals."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from a2thos_gui.optimisation.problem import Candidate, Case, ChoiceProblem, Requirement
from a2thos_gui.optimisation.result import Status
from a2thos_gui.optimisation.search import Outcome, Question, search, share_of
from a2thos_gui.runtime.control import Cancelled, Control

Goals = Mapping[str, Fraction]

_SHARE_FOR_A_STEP = 0.2
_SHARE_FOR_A_PROOF = 0.5


class Widest(NamedTuple):
    status: Status
    best: Candidate | None = None
    margin: Fraction = Fraction(0)


def margin_of(problem: ChoiceProblem, goals: Goals, case: Case, control: Control) -> Fraction:
    return min((problem.guarantee(name, case, control) - goal for name, goal in goals.items()), default=Fraction(0))


def with_margin(held: Question, goals: Goals, margin: Fraction, *, strict: bool = False) -> Question:
    """The question with a demand added for each goal."""
    return replace(
        held, demands={**held.demands, **{name: Requirement(it + margin, strict) for name, it in goals.items()}}
    )


def widest_margin(
    problem: ChoiceProblem,
    goals: Goals,
    held: Question,
    control: Control,
    report: Callable[[Widest], None] | None = None,
) -> Widest:
    """The largest least of guarantee less goal among the choices that answer `held`.

    It is found by halving, and proven by a search for any choice that does strictly better.
    """
    held = replace(held, any_will_do=True)
    widest = Widest(Status.UNKNOWN)

    def attempt(question: Question, share: float) -> Outcome:
        nonlocal widest
        control.check()
        outcome = search(problem, question, share_of(control, share))
        if outcome.best is not None:
            widest = Widest(Status.FEASIBLE, outcome.best, margin_of(problem, goals, outcome.best.case, control))
            if report is not None:
                report(widest)
        return outcome

    with suppress(Cancelled):
        if (first := attempt(held, 1)).best is None:
            return Widest(first.status)
        ceiling = aim = margin_of(problem, goals, problem.ideal, control)
        while widest.margin < ceiling:
            middle = (widest.margin + (aim if aim > widest.margin else ceiling)) / 2
            outcome = attempt(with_margin(held, goals, middle), _SHARE_FOR_A_STEP)
            if outcome.best is not None:
                continue
            aim = middle
            if outcome.status is Status.INFEASIBLE:
                ceiling = middle
            better = attempt(with_margin(held, goals, widest.margin, strict=True), _SHARE_FOR_A_PROOF)
            if better.status is Status.INFEASIBLE:
                break
        return widest._replace(status=Status.OPTIMAL)
    return widest
