"""The choice that maximises the smallest margin, where a margin is a node's judged figure minus its goal."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from a2thos_gui.model.graph import Model
from a2thos_gui.optimisation.evaluation import Evaluation, Requirement
from a2thos_gui.optimisation.problem import Candidate, ChoiceProblem, SearchRequest
from a2thos_gui.optimisation.result import Status
from a2thos_gui.optimisation.search import Outcome, search
from a2thos_gui.runtime.control import Cancelled, Control

Goals = Mapping[str, Fraction]
"""Node id → the figure from which its margin counts."""

_SHARE_FOR_A_STEP = 0.2
_SHARE_FOR_A_PROOF = 0.5


class MarginOutcome(NamedTuple):
    """The best choice so far and its smallest margin. Optimal: no choice has a greater one."""

    status: Status
    best: Candidate | None = None
    margin: Fraction = Fraction(0)


def margin_of(goals: Goals, evaluation: Evaluation, control: Control) -> Fraction:
    """The smallest margin over the goals."""
    basis_of = evaluation.trees.model.basis_of
    margins = (evaluation.figure(name, basis_of(name), control) - goal for name, goal in goals.items())
    return min(margins, default=Fraction(0))


def with_margin(
    model: Model, base: SearchRequest, goals: Goals, margin: Fraction, *, strict: bool = False
) -> SearchRequest:
    """The question, also requiring this margin over each goal."""
    added = {name: Requirement(goal + margin, strict, model.basis_of(name)) for name, goal in goals.items()}
    return replace(base, requirements={**base.requirements, **added})


def max_min_margin(
    problem: ChoiceProblem,
    goals: Goals,
    base: SearchRequest,
    control: Control,
    report: Callable[[MarginOutcome], None] = lambda _: None,
) -> MarginOutcome:
    """The choice with the greatest smallest margin, among those that keep the constraints of `base`.

    Bisection on the margin, with one feasibility search for each step. Invariant: the best margin lies between that of
    the choice in hand and `ceiling`. Bisection alone would never end, so each step that fails is followed by a search
    for any strictly better choice, whose infeasibility is the proof.
    """
    base = replace(base, feasibility_only=True)
    result = MarginOutcome(Status.UNKNOWN)

    def attempt(question: SearchRequest, share: float) -> Outcome:
        nonlocal result
        control.check()
        outcome = search(problem, question, control.share(share))
        if best := outcome.best:
            result = MarginOutcome(Status.FEASIBLE, best, margin_of(goals, best.evaluation, control))
            report(result)
        return outcome

    with suppress(Cancelled):
        if (first := attempt(base, 1)).best is None:
            return MarginOutcome(first.status)
        # `aim` is the margin of the last step that failed, which may only have run out of time.
        ceiling = aim = margin_of(goals, problem.best_offers, control)
        while result.margin < ceiling:
            middle = (result.margin + (aim if aim > result.margin else ceiling)) / 2
            outcome = attempt(with_margin(problem.model, base, goals, middle), _SHARE_FOR_A_STEP)
            if outcome.best is not None:
                continue
            aim = middle
            if outcome.status is Status.INFEASIBLE:
                ceiling = middle
            better = attempt(with_margin(problem.model, base, goals, result.margin, strict=True), _SHARE_FOR_A_PROOF)
            if better.status is Status.INFEASIBLE:
                break
        return result._replace(status=Status.OPTIMAL)
    return result
