"""In which of their own time frames the parts and the joint SLAs broke their figures."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cache
from itertools import pairwise

import numpy as np

from a2thos_gui.estimates.figures import uses_estimate
from a2thos_gui.model.figures import OwnFigure
from a2thos_gui.model.graph import Model
from a2thos_gui.model.terms import JointSla
from a2thos_gui.periods.calendar import Dates, Measure, frames_touching, size_in
from a2thos_gui.periods.hours import ALWAYS, Hours
from a2thos_gui.replaying.clock import Clock
from a2thos_gui.replaying.intervals import (
    EMPTY,
    Intervals,
    Seconds,
    common,
    holds,
    in_at_least,
    lengths_between,
    pairs,
    without,
)
from a2thos_gui.replaying.result import Breach, BreachKind, CountedOutage

NEVER_FAILS = OwnFigure(Fraction(1), Fraction(0))


class SlaAudit:
    """Holds the times in `down` against the figures, in every time frame that touches `span`."""

    def __init__(
        self, model: Model, figures: Mapping[str, OwnFigure], down: Mapping[str, Intervals], clock: Clock, span: Dates
    ) -> None:
        self._model, self._figures, self._down, self._clock = model, figures, down, clock
        self._frames = cache(lambda frame: list(frames_touching(span, frame)))
        self._edges = cache(lambda frame: clock.edges(self._frames(frame)))
        self._covered = cache(lambda frame, hours: lengths_between(clock.intervals(hours), self._edges(frame)))
        self._allowance_spent: dict[tuple[str, int], Fraction] = {}

    def of_part(self, part: str) -> Iterator[Breach]:
        """A breach is more downtime, less excused time and the maintenance allowance, than the figure allows."""
        figure = self._figures.get(part, NEVER_FAILS)
        frame, allowance = figure.frame or self._model.period, figure.terms.allowance * 3600
        unexcused = lengths_between(self._unexcused(part), self._edges(frame))
        covered, node = self._covered(frame, figure.terms.covered), self._model.nodes[part]
        kind = BreachKind.ESTIMATE if figure.long_run or uses_estimate(node) else BreachKind.SLA
        totals = lengths_between(self._down[part], self._edges(frame))
        for index in _maybe_over(unexcused, covered, figure.availability):
            dates, total, counted = self._frames(frame)[index], int(totals[index]), int(unexcused[index])
            if counted - allowance > (1 - figure.availability) * int(covered[index]):
                # Frames that start on other days could each take a share, and be as long as any of their kind.
                most = 60 * size_in(Measure(frame, figure.terms.covered, aligned=False), dates)
                certain = figure.terms.aligned or counted - 2 * allowance > (1 - figure.availability) * most
                yield Breach(
                    part,
                    BreachKind.VIRTUAL if node.virtual else kind,
                    (part,),
                    dates,
                    figure.availability,
                    int(covered[index]),
                    total,
                    total - counted + int(allowance),
                    frame,
                    figure.terms,
                    certain,
                )

    def of_joint_sla(self, joint: JointSla) -> Iterator[Breach]:
        """A joint SLA counts the time in which too many of its parts were down, with no excuse."""
        frame = joint.per or self._model.period
        edges, covered = self._edges(frame), self._covered(frame, ALWAYS)
        failing = {part: self._unexcused(part) for part in joint.parts}
        together = in_at_least(joint.failures, list(failing.values()))
        unexcused = lengths_between(together, edges)
        totals = lengths_between(in_at_least(joint.failures, [self._down.get(it, EMPTY) for it in joint.parts]), edges)
        for index in _maybe_over(unexcused, covered, joint.availability):
            total, counted = int(totals[index]), int(unexcused[index])
            excess = counted - (1 - joint.availability) * int(covered[index])
            relief = self._as_maintenance(joint, failing, common(together, edges[index : index + 2]), excess)
            if excess > relief:
                dates, excused = self._frames(frame)[index], total - counted + int(relief)
                kind, seconds = BreachKind.JOINT_SLA, int(covered[index])
                yield Breach(joint.name, kind, joint.parts, dates, joint.availability, seconds, total, excused, frame)

    def outages_in(self, breach: Breach) -> tuple[CountedOutage, ...]:
        """The outages that make up a breach, cut off at the ends of its time frame."""
        joints = self._model.joint_slas if breach.kind is BreachKind.JOINT_SLA else ()
        failures = next((it.failures for it in joints if it.name == breach.name), 1)
        down = in_at_least(failures, [self._down.get(part, EMPTY) for part in breach.parts])
        if not len(down := common(down, self._clock.edges([breach.dates]))):
            return ()
        counted = lengths_between(in_at_least(failures, [self._unexcused(part) for part in breach.parts]), down)[::2]
        return tuple(CountedOutage(*it, seconds) for it, seconds in zip(pairs(down), counted.tolist(), strict=True))

    def _unexcused(self, part: str) -> Intervals:
        excused: Hours = self._figures.get(part, NEVER_FAILS).terms.excused
        down = self._down.get(part, EMPTY)
        return without(down, self._clock.intervals(excused)) if excused else down

    def _as_maintenance(
        self, joint: JointSla, failing: Mapping[str, Intervals], together: Intervals, wanted: Fraction
    ) -> Fraction:
        """Up to `wanted` seconds of `together` that the parts' maintenance allowances can take off the joint SLA.

        A log does not say which outages were maintenance, so the supplier gets the benefit of the doubt. Greedily, the
        stretches that need the fewest parts under maintenance go first. No second of an allowance is spent twice.
        """
        frames = {
            it: self._figures[it].frame or self._model.period for it in joint.parts if self._figures[it].terms.allowance
        }
        if not frames or not len(together):
            return Fraction(0)
        cuts = np.unique(np.concatenate([together, *failing.values(), *map(self._edges, frames.values())]))
        stretches = [
            ([part for part, intervals in failing.items() if holds(intervals, start)], start, end)
            for start, end in pairwise(cuts[(together[0] <= cuts) & (cuts <= together[-1])].tolist())
            if holds(together, start)
        ]
        relief = Fraction(0)
        for down, start, end in sorted(stretches, key=lambda stretch: len(stretch[0])):
            keys = [(it, int(np.searchsorted(self._edges(frames[it]), start, "right"))) for it in down if it in frames]
            needed, rest = len(down) - joint.failures + 1, Fraction(end - start)
            while rest and relief < wanted:
                left = {
                    it: self._figures[it[0]].terms.allowance * 3600 - self._allowance_spent.get(it, 0) for it in keys
                }
                fullest = sorted(filter(left.__getitem__, keys), key=left.__getitem__, reverse=True)[:needed]
                if len(fullest) < needed:
                    break
                step = min(rest, wanted - relief, *map(left.__getitem__, fullest))
                self._allowance_spent |= {it: self._allowance_spent.get(it, 0) + step for it in fullest}
                rest, relief = rest - step, relief + step
        return relief


def _maybe_over(down: Seconds, covered: Seconds, availability: Fraction) -> list[int]:
    """The time frames worth an exact look. Floating point rules out the others, with a second to spare."""
    return list(np.flatnonzero((down > 0) & (down + 1 > float(1 - availability) * covered)).tolist())
