"""Cost against one node's guarantee."""

from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from a2thos_gui.analysis.engine import require_nodes
from a2thos_gui.model.graph import Model
from a2thos_gui.optimisation.problem import Candidate, ChoiceProblem, Question, Requirement, targets_of
from a2thos_gui.optimisation.result import Frontier, FrontierPoint, Status
from a2thos_gui.optimisation.search import search
from a2thos_gui.runtime.control import Cancelled, Control

MOST_POINTS = 500
_SHARE_FOR_A_POINT = 1 / 20
"""Of the time limit, on the first pass. Each further pass gives a point twice as long."""
_FINEST_SAMPLE = 16
"""Until no interval is wider than this part of the whole range, intervals are bisected rather than walked along."""


class _Interval(NamedTuple):
    """Guarantees above `low`, up to and including `high`, whose least cost is not known yet."""

    low: Fraction
    high: Fraction
    bisect: bool = True


def frontier(
    model: Model, node_id: str, *, time_limit: float | None = 60.0, control: Control | None = None
) -> Frontier:
    """The choices that no other beats in both cost and the node's guarantee, while the other targets are met.

    The node's own target is set aside. The widest gap is filled first, so that a frontier which the time limit or
    `MOST_POINTS` cuts short is an even sample. Raises `InputError` for an unknown node.
    """
    require_nodes(model, [node_id])
    control = (control or Control()).limited(time_limit)
    try:
        problem = ChoiceProblem(model, [node_id, *targets_of(model)], control)
    except Cancelled:
        return Frontier(node_id)
    method = _EpsilonConstraint(problem, node_id, control)
    seconds = None if control.seconds_left is None else control.seconds_left * _SHARE_FOR_A_POINT
    with suppress(Cancelled):
        while len(method.points) < MOST_POINTS:
            if method.trace(seconds):
                return method.result(complete=True)
            seconds = seconds and 2 * seconds
    return method.result(complete=False)


class _EpsilonConstraint:
    """The ε-constraint method (Haimes, Lasdon and Wismer, 1971): minimise the objective for each required guarantee.

    Invariant: no point of `points` dominates another, and every point still to be found lies in an interval that is
    not yet settled. The cheapest choice above a guarantee g, if it reaches r, settles all of (g, r].
    """

    def __init__(self, problem: ChoiceProblem, node_id: str, control: Control) -> None:
        self._problem, self._node_id, self._control = problem, node_id, control
        self._other_targets = targets_of(problem.model, but=node_id)
        self.points: list[tuple[Fraction, Candidate]] = []
        self._proven = True
        self._seconds: float | None = None

    def result(self, *, complete: bool) -> Frontier:
        points = (FrontierPoint(it.cost, guarantee, it.choice, it.picks) for guarantee, it in self.points)
        return Frontier(self._node_id, tuple(points), complete)

    def trace(self, seconds: float | None) -> bool:
        """One pass, with `seconds` for each search. Returns whether the points are proven to be all that there are."""
        self._proven, self._seconds = True, seconds
        if (lowest := self._cheapest(Requirement(Fraction(0)))) is None:
            return self._proven
        highest = self._problem.best_offers.guarantee(self._node_id, self._control)
        intervals = []
        if lowest < highest:
            self._cheapest(Requirement(highest))
            intervals.append(_Interval(lowest, highest))
        while intervals and len(self.points) < MOST_POINTS:
            intervals.remove(longest := max(intervals, key=lambda it: it.high - it.low))
            coarse = (longest.high - longest.low) * _FINEST_SAMPLE > highest - lowest
            intervals += [it for it in self._fill(longest, bisect=longest.bisect or coarse) if it.low < it.high]
        return self._proven and not intervals

    def _fill(self, interval: _Interval, *, bisect: bool) -> list[_Interval]:
        """Settle part of an interval, and return the rest."""
        low, high, _ = interval
        start = (low + high) / 2 if bisect else low
        before = {guarantee for guarantee, _ in self.points}
        reached = self._cheapest(Requirement(start, strict=True))
        # Bisection that finds no new point could go on for ever. A step from the lower end always ends somewhere.
        progress = reached is not None and reached not in before and reached <= high
        return [_Interval(low, start, progress), *([] if reached is None else [_Interval(reached, high, progress)])]

    def _cheapest(self, requirement: Requirement) -> Fraction | None:
        """Add the cheapest choice that meets the requirement, and return its guarantee."""
        control = self._control
        control.check()
        known = [candidate for guarantee, candidate in self.points if requirement.met_by(guarantee)][:1]
        question = Question({**self._other_targets, self._node_id: requirement})
        status, best, _ = search(self._problem, question, control.limited(self._seconds), known=known)
        self._proven = self._proven and status in (Status.OPTIMAL, Status.INFEASIBLE)
        if best is None:
            return None
        reached = best.evaluation.guarantee(self._node_id, control)
        if not any(guarantee >= reached and it.objective <= best.objective for guarantee, it in self.points):
            kept = [
                (guarantee, it) for guarantee, it in self.points if guarantee > reached or it.objective < best.objective
            ]
            self.points = sorted([*kept, (reached, best)], key=lambda point: point[0])
            control.report(f"Points on the frontier so far: {len(self.points)}", partial=self.result(complete=False))
        return reached
