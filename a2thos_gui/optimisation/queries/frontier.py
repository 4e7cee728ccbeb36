"""Prices against the figure that one node is judged on."""

from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from a2thos_gui.analysis.engine import Analyser, require_nodes
from a2thos_gui.model.graph import Basis, Model
from a2thos_gui.optimisation.evaluation import Requirement, targets_of
from a2thos_gui.optimisation.problem import Candidate, ChoiceProblem, SearchRequest
from a2thos_gui.optimisation.result import Frontier, FrontierPoint, Status
from a2thos_gui.optimisation.search import search
from a2thos_gui.optimisation.verdicts import loss_in, results_under
from a2thos_gui.runtime.control import Cancelled, Control

MOST_POINTS = 500
_SHARE_FOR_A_POINT = 1 / 20
"""Of the time limit, on the first pass. Each further pass gives a point twice as long."""
_FINEST_SAMPLE = 16
"""Until no interval is wider than this part of the whole range, intervals are bisected rather than walked along."""


class _Interval(NamedTuple):
    """Figures above `low`, up to and including `high`, whose least cost is not known yet."""

    low: Fraction
    high: Fraction
    bisect: bool = True


def frontier(
    model: Model, node_id: str, *, time_limit: float | None = 60.0, control: Control | None = None
) -> Frontier:
    """The choices that no other beats in both price and the node's judged figure, while the other targets are met.

    The node's own target is set aside. The widest gap is filled first, so that a frontier which the time limit or
    `MOST_POINTS` cuts short is an even sample. Raises `InputError` for an unknown node.
    """
    require_nodes(model, [node_id])
    control = (control or Control()).limited(time_limit)
    try:
        problem = ChoiceProblem(model, [node_id, *targets_of(model)], control)
    except Cancelled:
        return Frontier(node_id, basis=model.basis_of(node_id))
    method = _EpsilonConstraint(problem, node_id, control)
    seconds = None if control.seconds_left is None else control.seconds_left * _SHARE_FOR_A_POINT
    with suppress(Cancelled):
        while len(method.points) < MOST_POINTS:
            if method.trace(seconds):
                return method.result(complete=True)
            seconds = seconds and 2 * seconds
    return method.result(complete=False)


class _EpsilonConstraint:
    """The ε-constraint method (Haimes, Lasdon and Wismer, 1971): minimise the price for each required figure.

    Invariant: no point of `points` dominates another, and every point still to be found lies in an interval that is
    not yet settled. The cheapest choice above a figure g, if it reaches r, settles all of (g, r].
    """

    def __init__(self, problem: ChoiceProblem, node_id: str, control: Control) -> None:
        self._problem, self._node_id, self._control = problem, node_id, control
        self._other_targets = targets_of(problem.model, but=node_id)
        self.points: list[tuple[Fraction, Candidate]] = []
        self._basis = problem.model.basis_of(node_id)
        self._analyser = Analyser()
        self._described: dict[Candidate, FrontierPoint] = {}
        self._proven = True
        self._seconds: float | None = None

    def result(self, *, complete: bool) -> Frontier:
        return Frontier(self._node_id, tuple(self._described[it] for _, it in self.points), complete, self._basis)

    def _describe(self, candidate: Candidate) -> FrontierPoint:
        model = self._problem.model
        nodes = [self._node_id, *(name for name in model.services if model.nodes[name].downtime_cost)]
        # An expected figure that was out of reach once is not waited for again.
        expected = all(it.expected is not None for it in self._described.values())
        results = results_under(self._problem, candidate, nodes, self._control, self._analyser, expected=expected)
        own, loss = results[self._node_id], loss_in(model, results)
        return FrontierPoint(
            candidate.cost,
            own.guaranteed,
            candidate.choice,
            candidate.picks,
            own.expected_unavailability,
            self._basis,
            loss,
        )

    def trace(self, seconds: float | None) -> bool:
        """One pass, with `seconds` for each search. Returns whether the points are proven to be all that there are."""
        self._proven, self._seconds = True, seconds
        if (lowest := self._cheapest(Fraction(0))) is None:
            return self._proven
        highest = self._problem.best_offers.figure(self._node_id, self._basis, self._control)
        intervals = []
        if lowest < highest:
            self._cheapest(highest)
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
        before = {figure for figure, _ in self.points}
        # To pass an expected figure takes a margin, which would skip what lies just above a midpoint.
        reached = self._cheapest(start, strict=not bisect or self._basis is Basis.GUARANTEED)
        # Bisection that finds no new point could go on for ever. A step from the lower end always ends somewhere.
        progress = reached is not None and reached not in before and reached <= high
        return [_Interval(low, start, progress), *([] if reached is None else [_Interval(reached, high, progress)])]

    def _cheapest(self, least: Fraction, *, strict: bool = False) -> Fraction | None:
        """Add the cheapest choice that reaches or passes this figure, and return its own."""
        control, requirement = self._control, Requirement(least, strict, self._basis)
        control.check()
        known = [candidate for figure, candidate in self.points if requirement.met_by(figure)][:1]
        question = SearchRequest({**self._other_targets, self._node_id: requirement})
        status, best, _ = search(self._problem, question, control.limited(self._seconds), known=known)
        self._proven = self._proven and status in (Status.OPTIMAL, Status.INFEASIBLE)
        if best is None:
            return None
        reached = best.evaluation.figure(self._node_id, self._basis, control)
        if not any(figure >= reached and it.objective <= best.objective for figure, it in self.points):
            kept = [(figure, it) for figure, it in self.points if figure > reached or it.objective < best.objective]
            self._described[best] = self._describe(best)
            self.points = sorted([*kept, (reached, best)], key=lambda point: point[0])
            control.report(f"Choices found so far: {len(self.points)}", partial=self.result(complete=False))
        return reached
