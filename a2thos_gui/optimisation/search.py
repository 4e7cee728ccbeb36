"""The cheapest choice that meets some demands: the one search behind every question in this package."""

import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from typing import NamedTuple

from a2thos_gui.optimisation.cp_sat.programmes import FixedWeights, FreeWeights
from a2thos_gui.optimisation.problem import Candidate, ChoiceProblem, Requirements
from a2thos_gui.optimisation.result import Status
from a2thos_gui.optimisation.tie_breaking import with_fewer_changes, with_higher_levels
from a2thos_gui.runtime.control import Cancelled, Control
from a2thos_gui.runtime.cp_sat import Run, Settings

_PATIENT_EFFORT = 4.0
_HASTY_EFFORT = 0.5
_DESCENT_EFFORT = 0.1
_DESCENTS = 2
_NODES_WORTH_A_DESCENT = 40
_GRACE_SECONDS = 0.25
"""For checking the solver's last choice when time is up."""
_REST_FOR_EACH_CHECK = 4
"""Checking choices while the solver runs takes its processor time, so it is done for one part in five at most."""


@dataclass(frozen=True)
class Question:
    demands: Requirements
    budget: Decimal | None = None
    besides: Sequence[Candidate] = ()
    """Choices that do not count."""
    any_will_do: bool = False
    repeatable: bool = False
    """A proven answer is to be the same choice on every run, even if that takes longer."""


class Outcome(NamedTuple):
    status: Status
    best: Candidate | None = None
    lower_bound: Decimal | None = None


def search(
    problem: ChoiceProblem,
    question: Question,
    control: Control,
    *,
    known: Iterable[Candidate] = (),
    report: Callable[[Outcome], None] | None = None,
) -> Outcome:
    """The answer, or the best so far once `control` says stop. `known` are choices that are worth trying first."""
    work = _Search(problem, question, control, report)
    outcome = work.run(known)
    if outcome.best is None or question.any_will_do or control.cancelled:
        return outcome
    best = outcome.best
    if outcome.status is Status.OPTIMAL and question.repeatable and work.raced:
        # Which of several cheapest choices two threads find first is chance. One thread, told the cost, decides.
        again = replace(question, budget=best.cost, any_will_do=True)
        best = _Search(problem, again, control, None, may_race=False).run(()).best or best
    if outcome.status is Status.OPTIMAL and question.repeatable:
        with suppress(Cancelled):
            best = with_fewer_changes(problem, work.open, best, question.besides, control)
    with suppress(Cancelled):
        raised = with_higher_levels(problem, best, question.besides, _after_stop(control))
        if problem.meets(work.open, raised.case, _after_stop(control)):
            best = raised
    return outcome._replace(best=best)


def share_of(control: Control, share: float) -> Control:
    """For one of several searches: a share of the time that is left, and no progress of its own."""
    left = control.seconds_left
    return control.quiet().limited(None if left is None else left * share)


def _after_stop(control: Control) -> Control:
    """`control` itself, or a few moments more if its time has run out."""
    return replace(control, deadline=None).limited(_GRACE_SECONDS) if control.should_stop else control


@dataclass
class _Lane:
    """A programme, and how its next solve is to run."""

    programme: FreeWeights
    proves: bool
    settings: Settings
    spent: float = 0.0
    solution: Sequence[int] = ()
    """Its own solution that made the best choice, if any did."""


class _Search:
    def __init__(
        self,
        problem: ChoiceProblem,
        question: Question,
        control: Control,
        report: Callable[[Outcome], None] | None,
        *,
        may_race: bool = True,
    ) -> None:
        self.open = {name: demand for name, demand in question.demands.items() if not demand.met_by(Fraction(0))}
        """The demands that some choice may miss."""
        self.raced = False
        self._problem, self._question, self._control, self._report = problem, question, control, report
        self._may_race = may_race
        self._best: Candidate | None = None
        self._bound = Fraction(0)
        self._exhausted = False
        self._seen: Sequence[int] = ()
        self._next_look = 0.0

    def run(self, known: Iterable[Candidate]) -> Outcome:
        with suppress(Cancelled):
            self._explore(known)
        return self._outcome()

    def _outcome(self) -> Outcome:
        if self._best is None:
            return Outcome(Status.INFEASIBLE) if self._exhausted else Outcome(Status.UNKNOWN, None, self._floor())
        if self._exhausted or self._bound >= Fraction(self._best.cost):
            return Outcome(Status.OPTIMAL, self._best, self._best.cost)
        return Outcome(Status.FEASIBLE, self._best, self._floor())

    def _floor(self) -> Decimal:
        return Context(rounding=ROUND_FLOOR).divide(self._bound.numerator, self._bound.denominator)

    @property
    def _done(self) -> bool:
        status = self._outcome().status
        return status is not Status.UNKNOWN and (status is not Status.FEASIBLE or self._question.any_will_do)

    def _explore(self, known: Iterable[Candidate]) -> None:
        problem, control = self._problem, self._control
        if not problem.market.supplied:
            self._exhausted = True
            return
        for candidate in (*known, *problem.obvious):
            self._consider(candidate, control)
        if self._done:
            return
        if self._best is None and not problem.meets(self.open, problem.ideal, control):
            self._exhausted = True
            return
        self.open = problem.missed(self.open, problem.poorest, control)
        if len(problem.market.offers) >= _NODES_WORTH_A_DESCENT:
            self._descend()
        if self._done:
            return
        relaxed = self._lane(proves=True)
        safe = self._lane(proves=False) if relaxed.programme.learning else None
        while not self._done:
            # The safe programme is for good choices. It gets no more effort than the proof has needed.
            if safe is not None and safe.spent <= relaxed.spent:
                safe = None if self._solve(safe) else safe
            else:
                self._solve(relaxed)

    def _descend(self) -> None:
        """A fair choice at once: the cheapest under fixed weights, then under that choice's own weights."""
        problem, control = self._problem, self._control
        case = problem.ideal if self._best is None else self._best.case
        for _ in range(_DESCENTS):
            form = FixedWeights(problem, self.open, case, self._question.besides, control).form
            solutions = Run(form.cp, form.largest, Settings(_DESCENT_EFFORT)).wait(control).solutions
            if not solutions:
                return
            candidate = problem.candidate(form.choice_in(solutions[-1]))
            self._consider(candidate, control)
            if self._done or candidate.case.downtimes == case.downtimes:
                return
            case = candidate.case

    def _lane(self, *, proves: bool) -> _Lane:
        question = self._question
        programme = FreeWeights(self._problem, self.open, question.besides, self._control, relaxed=proves)
        if question.budget is not None:
            programme.cost_at_most(Fraction(question.budget))
        patient = question.repeatable and proves and not programme.learning
        effort = _PATIENT_EFFORT if patient else _HASTY_EFFORT
        return _Lane(programme, proves, Settings(effort, first_only=question.any_will_do))

    def _solve(self, lane: _Lane) -> bool:
        """Solve once and take in what was found. Returns whether the programme has no more to give."""
        programme, control = lane.programme, self._control
        if self._best is not None:
            programme.cost_at_most(Fraction(self._best.cost))
            if lane.settings.parallel:
                programme.form.hint(dict(enumerate(lane.solution)) or programme.form.values_of(self._best.picks))
        self.raced = self.raced or lane.settings.parallel
        run = Run(programme.form.cp, programme.form.largest, lane.settings)
        with suppress(Cancelled):
            run.wait(control, lambda running: self._watch(lane, running))
        lane.spent += run.effort
        self._take_bound(lane, run)
        self._exhausted = lane.proves and run.finished and not run.solutions
        if control.should_stop:
            if run.solutions and not control.cancelled:
                self._consider(self._candidate(lane, run.solutions[-1]), _after_stop(control))
            raise Cancelled
        wrong = self._sift(lane, run)
        if not run.finished and not (run.solutions and lane.settings.first_only):
            alone = lane.proves and not programme.learning
            effort = None if alone else 2 * (lane.settings.effort or _HASTY_EFFORT)
            lane.settings = lane.settings._replace(effort=effort, parallel=self._may_race)
        return run.finished and not wrong

    def _sift(self, lane: _Lane, run: Run) -> bool:
        """Learn from the solutions, best first, until one holds. Returns whether any did not."""
        programme = lane.programme
        for rank, values in enumerate(reversed(run.solutions)):
            candidate = self._candidate(lane, values)
            if not self._problem.meets(self.open, candidate.case, self._control):
                programme.learn(candidate.case, self._control)
                continue
            self._consider(candidate, self._control)
            if self._best is not None and self._best.choice == candidate.choice:
                lane.solution = values
            if rank == 0 and not self._done and (run.finished or lane.settings.first_only):
                # Only rounded prices keep the solver's own optimum from being a proof. The next one may be cheaper.
                programme.form.forbid(candidate.picks)
            return rank > 0
        return bool(run.solutions)

    def _watch(self, lane: _Lane, run: Run) -> None:
        if time.monotonic() < self._next_look:
            return
        start = time.monotonic()
        self._take_bound(lane, run)
        if run.solutions and run.solutions[-1] is not self._seen:
            self._seen = run.solutions[-1]
            self._consider(self._candidate(lane, self._seen), self._control)
        self._next_look = time.monotonic() + _REST_FOR_EACH_CHECK * (time.monotonic() - start)

    def _candidate(self, lane: _Lane, values: Sequence[int]) -> Candidate:
        choice = lane.programme.form.choice_in(values)
        return self._best if self._best is not None and self._best.choice == choice else self._problem.candidate(choice)

    def _take_bound(self, lane: _Lane, run: Run) -> None:
        if lane.proves and (bound := run.bound / lane.programme.cost.factor) > self._bound:
            self._bound = bound
            self._tell()

    def _consider(self, candidate: Candidate, control: Control) -> None:
        question = self._question
        if (
            (self._best is None or candidate.cost < self._best.cost)
            and (question.budget is None or candidate.cost <= question.budget)
            and all(candidate.picks != other.picks for other in question.besides)
            and self._problem.meets(self.open, candidate.case, control)
        ):
            self._best = candidate
            self._tell()

    def _tell(self) -> None:
        if self._report is not None:
            self._report(self._outcome())
