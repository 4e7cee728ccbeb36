"""The choice of least objective that answers a `SearchRequest`: the one search behind every query in this package.

The search closes the gap between two things:

- the *incumbent*, the best choice so far that has passed the exact check (`SearchRequest.admits`);
- a *lower bound* on the objective of any better answer, which only a relaxation may raise.

The incumbent is optimal once the bound reaches it, or once the relaxation has no solution left. With no incumbent, the
latter proves the question infeasible. With an expected loss the bound only has to come within `TOLERANCE`. The search
then goes on for a moment, which is enough to close the gap in a small model. The steps are:

1. Try the choices that are known or obvious, and drop the requirements that every choice meets.
2. In a large model, get a fair incumbent from `fixed_weight_choices`.
3. Constraint generation (Dantzig, Fulkerson and Johnson, 1954): solve the relaxation, check its solution exactly, add
   cuts against it if it fails, and solve again. Where the relaxation needs cuts, a restriction takes turns with it and
   supplies incumbents. With many targets, the decomposition by service works beside a long solve.
4. Break ties.

Invariant: a cut removes only choices that miss a requirement or are no better than the incumbent. Each finished solve
proves the answer or cuts off its own solution, so the search ends. docs/optimiser.md describes the formulations.
"""

import math
import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from a2thos_gui.model.choice import Choice
from a2thos_gui.model.graph import Basis
from a2thos_gui.optimisation.alternation import fixed_weight_choices
from a2thos_gui.optimisation.cp_sat.symmetry import order_like_nodes
from a2thos_gui.optimisation.cp_sat.weights import FreeWeights
from a2thos_gui.optimisation.decomposition.scope import decomposable
from a2thos_gui.optimisation.evaluation import Requirements
from a2thos_gui.optimisation.problem import Candidate, ChoiceProblem, SearchRequest
from a2thos_gui.optimisation.result import Status
from a2thos_gui.optimisation.tie_breaking import with_fewer_changes, with_higher_levels, with_todays_spares
from a2thos_gui.runtime.control import Cancelled, Control
from a2thos_gui.runtime.cp_sat import Run, Settings, solve

if TYPE_CHECKING:
    from a2thos_gui.optimisation.decomposition.turns import ServiceDecomposition

TOLERANCE = Fraction(1, 10_000)
"""The share of a total with an expected loss in it that an optimum may leave unproven."""
_POLISHING_SOLVES = 40
_POLISHING_EFFORT = 0.5
_FIRST_EFFORT = 0.5
"""For a programme's first solve, which has one thread. Later ones have two threads and more effort."""
_REPEATABLE_EFFORT = 4.0
"""The same where a proof by one thread would save searching again for a repeatable answer."""
_EFFORT_WITHOUT_LP = 0.15
_FIXED_WEIGHTS_FROM_NODES = 40
_MANY_TARGETS = 10
_LEAN_UP_TO_NODES = 100
_REST_FOR_EACH_CHECK = 4
"""Checking choices while the solver runs takes its processor time, so it is done for one part in five at most."""


class Outcome(NamedTuple):
    """Where a search stands."""

    status: Status
    best: Candidate | None = None
    lower_bound: Fraction | None = None
    """On the objective of every answer; None where there is proven to be no answer."""


def search(
    problem: ChoiceProblem,
    question: SearchRequest,
    control: Control,
    *,
    known: Iterable[Candidate] = (),
    report: Callable[[Outcome], None] = lambda _: None,
) -> Outcome:
    """The answer, or the best so far once `control` says stop.

    `known` are choices that are worth trying first. `report` hears of each better incumbent or bound.
    """
    control = control.quiet()
    work = _Search(problem, question, control, report)
    outcome = work.run(known)
    if (best := outcome.best) is None or question.feasibility_only or control.cancelled:
        return outcome
    ties = replace(work.question, cutoff=best.objective)
    if outcome.status is Status.OPTIMAL and question.repeatable:
        if work.found_in_race and not problem.loss_rates:
            # Which of several optima two threads find first is chance. One thread, told the objective, decides.
            again = replace(question, cutoff=best.objective, feasibility_only=True)
            best = work.early_answer(again) or _Search(problem, again, control, parallel=False).run(()).best or best
        with suppress(Cancelled):
            best = with_fewer_changes(problem, ties, best, control)
    with suppress(Cancelled):
        best = with_higher_levels(problem, ties, best, control.with_grace())
    # Leaving out a free node can miss a requirement that every choice of the search meets.
    best = with_todays_spares(problem, replace(question, cutoff=best.objective), best, control.with_grace())
    assert outcome.lower_bound is not None
    return Outcome(outcome.status, best, min(outcome.lower_bound, best.objective))


@dataclass
class _Subproblem:
    """The relaxation or the restriction, and what carries over from one of its solves to the next."""

    programme: FreeWeights
    is_relaxation: bool
    settings: Settings
    fallback: Settings | None = None
    """What to try next if `settings` run out of effort."""
    effort_spent: float = 0.0
    hint: Sequence[int] = ()
    """Its latest solution that was the incumbent, dual weights and all."""


@dataclass
class _Search:
    """Steps 1 to 3, for one question."""

    problem: ChoiceProblem
    question: SearchRequest
    """It loses the requirements that prove redundant."""
    control: Control
    report: Callable[[Outcome], None] = lambda _: None
    parallel: bool = True
    """Whether a second thread is allowed."""
    found_in_race: bool = False
    """Whether two threads had been at work when the incumbent was found."""
    _racing: bool = False
    _decomposition: "ServiceDecomposition | None" = None
    """Its turns take the place of CP-SAT's second thread."""
    _incumbent: Candidate | None = None
    _lower_bound: Fraction = Fraction(0)
    _exhausted: bool = False
    """Proven: there is no answer better than the incumbent, or none at all if there is no incumbent."""
    _on_expected: Sequence[str] = ()
    _polishing_solves: int = 0
    _effort_spent: float = 0.0
    _last_watched: Sequence[int] = ()
    _next_watch: float = 0.0

    def run(self, known: Iterable[Candidate]) -> Outcome:
        with suppress(Cancelled):
            self._explore(known)
        return self._outcome()

    def early_answer(self, question: SearchRequest) -> Candidate | None:
        """One that the decomposition soon finds by itself. It may take CP-SAT for ever to find the like."""
        with suppress(Cancelled):
            for choice in self._decomposition.early_choices() if self._decomposition else ():
                if question.admits(candidate := self.problem.candidate(choice, self.control), self.control):
                    return candidate
        return None

    def _outcome(self) -> Outcome:
        if (best := self._incumbent) is None:
            return Outcome(Status.INFEASIBLE) if self._exhausted else Outcome(Status.UNKNOWN, None, self._lower_bound)
        if self._exhausted or self._lower_bound >= best.objective:
            return Outcome(Status.OPTIMAL, best, best.objective)
        close = bool(self.problem.loss_rates) and self._lower_bound >= best.objective * (1 - TOLERANCE)
        return Outcome(Status.OPTIMAL if close else Status.FEASIBLE, best, self._lower_bound)

    @property
    def _done(self) -> bool:
        status, best, bound = self._outcome()
        if best is None or self.question.feasibility_only:
            return status is not Status.UNKNOWN
        polished = self._polishing_solves >= _POLISHING_SOLVES or self._effort_spent >= _POLISHING_EFFORT
        return status is Status.OPTIMAL and (bound == best.objective or polished)

    @property
    def _large(self) -> bool:
        return len(self.problem.offers.picks) >= _FIXED_WEIGHTS_FROM_NODES

    @property
    def _many_targets(self) -> bool:
        return len(self.question.requirements) >= _MANY_TARGETS

    @property
    def _needs_branching(self) -> bool:
        """Many targets share few nodes. Cutting planes then barely move the bound, and a proof is within reach."""
        return self._many_targets and len(self.problem.offers.picks) <= _LEAN_UP_TO_NODES and not self.question.rivals

    @property
    def _decomposable(self) -> bool:
        return self.parallel and self._many_targets and decomposable(self.problem, self.question, self.control)

    @property
    def _gap(self) -> float:
        """What a long solve may leave open. The other half of the tolerance is for the encoding."""
        return float(TOLERANCE / 2) if self.problem.loss_rates else 0.0

    def _explore(self, known: Iterable[Candidate]) -> None:
        problem, control = self.problem, self.control
        requirements = {name: it for name, it in self.question.requirements.items() if not it.met_by(Fraction(0))}
        self.question = replace(self.question, requirements=requirements)
        self._on_expected = [name for name, it in requirements.items() if it.basis is Basis.EXPECTED]
        if any(not picks and name not in problem.offers.unsure for name, picks in problem.offers.picks.items()):
            self._exhausted = True  # Some node has nothing to take.
            return
        for candidate in (*known, *problem.obvious):
            self._consider(candidate, control)
        if self._done:
            return
        # Less downtime never lowers a figure, so the best and the worst offers bracket every choice.
        if self._incumbent is None and not problem.best_offers.meets(requirements, control):
            self._exhausted = True
            return
        self.question = replace(self.question, requirements=problem.worst_offers.missed(requirements, control))
        if self._large:
            self._try_fixed_weights()
        if self._done:
            return
        relaxation = self._subproblem(relaxed=True)
        restriction = self._subproblem(relaxed=False) if relaxation.programme.needs_cuts else None
        while not self._done:
            # The restriction proves nothing, so it gets no more effort than the relaxation has had.
            if restriction is None or restriction.effort_spent > relaxation.effort_spent:
                self._solve(relaxation)
            elif self._solve(restriction):
                restriction = None

    def _try_fixed_weights(self) -> None:
        evaluation = self.problem.best_offers if self._incumbent is None else self._incumbent.evaluation
        for candidate in fixed_weight_choices(self.problem, self.question, evaluation, self.control):
            self._consider(candidate, self.control)
            if self._done:
                return

    def _subproblem(self, *, relaxed: bool) -> _Subproblem:
        question = self.question
        if self._incumbent is not None and self.problem.loss_rates:
            # It limits how much downtime is worth telling apart, and so sets the precision.
            question = replace(question, cutoff=self._incumbent.objective)
        programme = FreeWeights(self.problem, question, self.control, relaxed=relaxed)
        if self.problem.offers.decided or programme.has_expected_figures:
            order_like_nodes(programme.form, self.problem.asked)
        # The decomposition's opening finds the optimum sooner than a patient solve, and is as repeatable.
        patient = self.question.repeatable and relaxed and not programme.needs_cuts and not self._decomposable
        effort = _REPEATABLE_EFFORT if patient else _FIRST_EFFORT
        settings = Settings(effort, first_only=self.question.feasibility_only, gap=self._gap if self._large else 0.0)
        settings = settings._replace(impatient=bool(self.problem.loss_rates), follow_lp=programme.gains_by_lp)
        if programme.mostly_ladders:
            return _Subproblem(programme, relaxed, settings._replace(effort=_EFFORT_WITHOUT_LP, use_lp=False), settings)
        return _Subproblem(programme, relaxed, settings)

    def _solve(self, sub: _Subproblem) -> bool:
        """Solve once and take in what was found. Returns whether the solve ended with a valid optimum, or with none."""
        programme, settings, control = sub.programme, sub.settings, self.control
        self._racing |= (two_threads := settings.parallel or self._decomposition is not None)
        if self._incumbent is not None:
            programme.cap(programme.objective, self._incumbent.objective)
            if two_threads:
                decisions = {it.index: int(value) for it, value in programme.decisions(self._incumbent)}
                programme.form.hint(dict(enumerate(sub.hint)) or decisions)
        before = self._incumbent
        run = solve(programme.form.cp, settings, control, lambda running: self._watch(sub, running))
        sub.effort_spent += run.effort
        self._effort_spent += run.effort
        self._take_bound(sub, run)
        self._exhausted = sub.is_relaxation and run.finished and not run.solutions
        if control.should_stop:
            if run.solutions and not control.cancelled:
                grace = control.with_grace()
                self._consider(self._candidate(sub, run.solutions[-1], grace), grace)
            raise Cancelled
        # Which solutions were watched is a matter of timing. With a loss, one of them can tie with the last, such as
        # its mirror image. So it counts only if it is better.
        watched = self._incumbent
        self._incumbent = before if self.problem.loss_rates else watched
        try:
            violated = self._separate(sub, run)
        finally:
            if watched and (self._incumbent is None or watched.objective < self._incumbent.objective):
                self._incumbent = watched
        self._polishing_solves += self._outcome().status is Status.OPTIMAL
        if not run.finished and not run.stalled and not (run.solutions and settings.first_only):
            # Out of effort. A relaxation that needs no cuts takes turns with nothing, so it may now run to the end.
            effort = math.inf if sub.is_relaxation and not programme.needs_cuts else 2 * settings.effort
            if settings.effort < effort == math.inf and not self._done and self._decomposable:
                self._decompose()
            lean = effort == math.inf and self._needs_branching and not sub.programme.has_expected_figures
            if lean and not settings.lean and self._incumbent is not None:
                self._keep_only(sub, self.problem.tight(self.question.requirements, self._incumbent, control))
            parallel = self.parallel and self._decomposition is None
            settings = settings._replace(effort=effort, parallel=parallel, gap=self._gap, lean=lean)
            sub.settings = sub.fallback or settings
            sub.fallback = None
        return run.finished and not violated

    def _decompose(self) -> None:
        # Imported here because scipy is slow to load, and most searches end without it.
        from a2thos_gui.optimisation.decomposition.turns import decomposed

        problem, requirements, control = self.problem, self.question.requirements, self.control
        if self._incumbent and (decomposition := decomposed(problem, requirements, self._incumbent, control)):
            for choice in decomposition.opening():
                self._consider(problem.candidate(choice, control), control)
            self._decomposition = decomposition

    def _take_turn(self) -> None:
        found = next(self._decomposition.turns, None) if self._decomposition else None
        if isinstance(found, Choice):
            self._consider(self.problem.candidate(found, self.control), self.control)
        elif isinstance(found, Fraction):
            self._raise_bound(found)
        if found is not None and self._done:
            raise Cancelled  # It ends this solve alone.

    def _keep_only(self, sub: _Subproblem, requirements: Requirements) -> None:
        """Go on with a relaxation that has only these requirements. Fewer make it quicker, and no less true."""
        question = replace(self.question, requirements=requirements)
        sub.programme, sub.hint = FreeWeights(self.problem, question, self.control, relaxed=True), ()

    def _overlooked(self, sub: _Subproblem, candidate: Candidate) -> Requirements:
        """The requirements that the candidate misses and that the programme was not told."""
        told = sub.programme.question.requirements
        untold = {name: it for name, it in self.question.requirements.items() if name not in told}
        return candidate.evaluation.missed(untold, self.control)

    def _separate(self, sub: _Subproblem, run: Run) -> bool:
        """Cut off the run's solutions, best first, until one meets the requirements. Returns whether any did not."""
        for rank, values in enumerate(reversed(run.solutions)):
            candidate, question, control = self._candidate(sub, values, self.control), self.question, self.control
            if overlooked := self._overlooked(sub, candidate):
                self._keep_only(sub, {**sub.programme.question.requirements, **overlooked})
                return True
            outdone = any(rival.outdoes(candidate, control) for rival in question.rivals)
            if outdone or not candidate.evaluation.meets(question.requirements, control):
                sub.programme.add_cuts(candidate, values, control)
                if outdone:
                    sub.programme.exclude(candidate)
                continue
            self._consider(candidate, self.control)
            if candidate is self._incumbent:
                sub.hint = values
            if rank == 0 and not self._done and (run.finished or run.stalled or sub.settings.first_only):
                # The solver's own answer settles nothing where the encoded objective or price is below the true
                # one. It has been considered, so it can go, and the next may be better.
                sub.programme.add_cuts(candidate, values, control)
                sub.programme.exclude(candidate)
            return rank > 0
        return bool(run.solutions)

    def _watch(self, sub: _Subproblem, run: Run) -> None:
        """Take in the bound and the latest solution of a solve that is still running."""
        self._take_turn()
        if (start := time.monotonic()) < self._next_watch:
            return
        self._take_bound(sub, run)
        if run.solutions and run.solutions[-1] is not self._last_watched:
            self._last_watched = run.solutions[-1]
            self._consider(candidate := self._candidate(sub, self._last_watched, self.control), self.control)
            if self._overlooked(sub, candidate):
                raise Cancelled  # It ends this solve alone.
        self._next_watch = time.monotonic() + _REST_FOR_EACH_CHECK * (time.monotonic() - start)

    def _candidate(self, sub: _Subproblem, values: Sequence[int], control: Control) -> Candidate:
        """The choice that a solution makes: the incumbent itself if it is that, to spare evaluating it again."""
        choice, best = sub.programme.form.choice_in(values), self._incumbent
        return best if best and best.choice == choice else self.problem.candidate(choice, control)

    def _take_bound(self, sub: _Subproblem, run: Run) -> None:
        if sub.is_relaxation:
            self._raise_bound(run.bound / sub.programme.objective.factor)

    def _raise_bound(self, bound: Fraction) -> None:
        if bound > self._lower_bound:
            self._lower_bound = bound
            self.report(self._outcome())

    def _consider(self, candidate: Candidate, control: Control) -> None:
        """Make the candidate the incumbent if it is better and passes the exact check."""
        better = self._incumbent is None or candidate.objective < self._incumbent.objective
        if better and self.question.admits(candidate, control):
            # A verdict needs the figure itself, and a stop may leave no time for it later.
            for name in self._on_expected:
                candidate.evaluation.unavailability(name, control)
            self._incumbent, self.found_in_race = candidate, self._racing
            self.report(self._outcome())
