"""Cost against one node's guarantee."""

from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from a2thos_gui.analysis.engine import require_nodes
from a2thos_gui.model.graph import Model
from a2thos_gui.optimisation.problem import Candidate, ChoiceProblem, Requirement, targets_of
from a2thos_gui.optimisation.result import Frontier, FrontierPoint, Status
from a2thos_gui.optimisation.search import Question, search
from a2thos_gui.runtime.control import Cancelled, Control

MOST_POINTS = 500
_SHARE_FOR_A_POINT = 1 / 20
"""Of the time limit, on the first pass. Each further pass gives a point twice as long."""
_FINEST_SAMPLE = 16
"""Until no stretch is wider than this part of the whole range, stretches are halved rather than walked along."""


class _Stretch(NamedTuple):
    """Guarantees above `low`, up to and including `high`, whose least cost is not known yet."""

    low: Fraction
    high: Fraction
    halve: bool = True


def frontier(
    model: Model, node_id: str, *, time_limit: float | None = 60.0, control: Control | None = None
) -> Frontier:
    """The choices that no other beats in both cost and the node's guarantee, the other targets held.

    The node's own target is set aside. The widest gap is filled first, so that a frontier which the time limit or
    `MOST_POINTS` cuts short is an even sample. Raises `InputError` for an unknown node.
    """
    require_nodes(model, [node_id])
    control = (control or Control()).limited(time_limit)
    try:
        problem = ChoiceProblem(model, [node_id, *targets_of(model)], control.quiet())
    except Cancelled:
        return Frontier(node_id)
    tracer = _Tracer(problem, node_id, control)
    seconds = None if control.seconds_left is None else control.seconds_left * _SHARE_FOR_A_POINT
    with suppress(Cancelled):
        while len(tracer.points) < MOST_POINTS:
            if tracer.trace(seconds):
                return tracer.result(complete=True)
            seconds = seconds and 2 * seconds
    return tracer.result(complete=False)


class _Tracer:
    def __init__(self, problem: ChoiceProblem, node_id: str, control: Control) -> None:
        self._problem, self._node_id, self._control = problem, node_id, control
        self._held = targets_of(problem.model, but=node_id)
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
        highest = self._problem.guarantee(self._node_id, self._problem.ideal, self._control)
        stretches = []
        if lowest < highest:
            self._cheapest(Requirement(highest))
            stretches.append(_Stretch(lowest, highest))
        while stretches and len(self.points) < MOST_POINTS:
            stretches.remove(widest := max(stretches, key=lambda it: it.high - it.low))
            coarse = (widest.high - widest.low) * _FINEST_SAMPLE > highest - lowest
            stretches += [it for it in self._fill(widest, halve=widest.halve or coarse) if it.low < it.high]
        return self._proven and not stretches

    def _fill(self, stretch: _Stretch, *, halve: bool) -> list[_Stretch]:
        """Settle part of a stretch, and return the rest."""
        low, high, _ = stretch
        start = (low + high) / 2 if halve else low
        before = {guarantee for guarantee, _ in self.points}
        reached = self._cheapest(Requirement(start, strict=True))
        # Halving that brings no news could go on for ever. A step from the lower end always ends somewhere.
        news = reached is not None and reached not in before and reached <= high
        return [_Stretch(low, start, news), *([] if reached is None else [_Stretch(reached, high, news)])]

    def _cheapest(self, demand: Requirement) -> Fraction | None:
        """Add the cheapest choice that meets the demand, and return its guarantee."""
        problem, control = self._problem, self._control
        control.check()
        known = [candidate for guarantee, candidate in self.points if demand.met_by(guarantee)][:1]
        question = Question({**self._held, self._node_id: demand})
        status, best, _ = search(problem, question, control.quiet().limited(self._seconds), known=known)
        self._proven = self._proven and status in (Status.OPTIMAL, Status.INFEASIBLE)
        if best is None:
            return None
        reached = problem.guarantee(self._node_id, best.case, control)
        if not any(guarantee >= reached and it.cost <= best.cost for guarantee, it in self.points):
            kept = [(guarantee, it) for guarantee, it in self.points if guarantee > reached or it.cost < best.cost]
            self.points = sorted([*kept, (reached, best)], key=lambda point: point[0])
            control.report(f"Points on the frontier so far: {len(self.points)}", partial=self.result(complete=False))
        return reached
