"""When each part was down by itself, and what follows from that.

Each part's rows are merged into one set of moments. Bottom up, a node is then down in the moments when it is down by
itself, or when enough of its dependencies are. The work grows with the log, not with the length of time that it covers.
"""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import timedelta, tzinfo
from fractions import Fraction
from itertools import pairwise

import numpy as np

from a2thos_gui.analysis.fault_tree.decomposition import failures_of
from a2thos_gui.model.figures import OwnFigure
from a2thos_gui.model.graph import Model
from a2thos_gui.model.outages import LoggedOutage
from a2thos_gui.periods.calendar import Dates, frame_around
from a2thos_gui.periods.frames import Frame
from a2thos_gui.periods.hours import ALWAYS
from a2thos_gui.replaying.breaches import NEVER_FAILS, SlaAudit
from a2thos_gui.replaying.clock import Clock
from a2thos_gui.replaying.intervals import (
    EMPTY,
    Intervals,
    common,
    holds,
    in_at_least,
    length,
    lengths_between,
    pairs,
    union_of,
)
from a2thos_gui.replaying.result import Achieved, BelowGuarantee, Breach, PartRecord, PeriodResult, RealOutage
from a2thos_gui.runtime.control import Control

_MOST_EDGES = 30_000_000
"""Held at once to tell causes from bystanders. Beyond that, every part that was down counts as a cause."""


class OutageHistory:
    """The `rows` of each part in use, seen in these periods."""

    def __init__(
        self,
        model: Model,
        figures: Mapping[str, OwnFigure],
        rows: Mapping[str, list[LoggedOutage]],
        zone: tzinfo,
        periods: Sequence[Dates],
    ) -> None:
        self._model, self._figures, self._rows, self._periods = model, figures, rows, periods
        self._dates = Dates(periods[0].start, periods[-1].end)
        # A part's own time frames reach beyond the periods: at most to the ends of a year, or of a week across them.
        week = timedelta(7)
        years = frame_around(self._dates.start - week, Frame.YEAR), frame_around(self._dates.end + week, Frame.YEAR)
        self.clock = Clock(zone, Dates(years[0].start, years[1].end))
        self._edges = self.clock.edges(periods)
        self._breaches_in: dict[tuple[str, int], list[Breach]] = defaultdict(list)
        self.span = self._edges[[0, -1]]
        self.own = {
            part: union_of([it.start for it in found], [it.end or 0 for it in found]) for part, found in rows.items()
        }
        self.audit = SlaAudit(model, figures, self.own, self.clock, self._dates)

    def down_times(
        self, node_ids: Sequence[str], control: Control, during: Intervals | None = None
    ) -> dict[str, Intervals]:
        """When each of these nodes was down, within `during` or else the whole span."""
        model, during, wanted = self._model, self.span if during is None else during, set(node_ids)
        needed = model.below(wanted)
        users = Counter(name for node_id in needed for name in model.nodes[node_id].depends_on)
        down: dict[str, Intervals] = {}
        for node in (model.nodes[node_id] for node_id in model.bottom_up if node_id in needed):
            control.check()
            if node.id not in model.in_use or node.unfinished:
                down[node.id] = during
            else:
                by_others = in_at_least(failures_of(node), [down[name] for name in node.depends_on])
                down[node.id] = in_at_least(1, [common(self.own.get(node.id, EMPTY), during), by_others])
            for name in node.depends_on:
                users[name] -= 1
                if not users[name] and name not in wanted:
                    del down[name]
        return {node_id: down[node_id] for node_id in node_ids}

    def period_results(self, down: Mapping[str, Intervals]) -> list[PeriodResult]:
        columns = {}
        for node_id, intervals in down.items():
            node = self._model.nodes[node_id]
            hours = self.clock.intervals(node.hours)
            lost, counted = (lengths_between(it, self._edges).tolist() for it in (common(intervals, hours), hours))
            columns[node_id] = [Achieved(*pair, node.target) for pair in zip(lost, counted, strict=True)]
        changing = set(np.searchsorted(self._edges, self.clock.changes, "right").tolist())
        return [
            PeriodResult(dates, {node_id: column[index] for node_id, column in columns.items()}, index + 1 in changing)
            for index, dates in enumerate(self._periods)
        ]

    def breaches(self, control: Control) -> list[Breach]:
        found: list[Breach] = []
        for part in filter(self.own.__contains__, self._model.nodes):
            control.check()
            found += self.audit.of_part(part)
        for joint in self._model.joint_slas_in_force:
            control.check()
            found += self.audit.of_joint_sla(joint)
        for breach in found:
            first = max(0, bisect_right(self._periods, breach.dates.start, key=lambda it: it.start) - 1)
            for index in range(first, bisect_left(self._periods, breach.dates.end, key=lambda it: it.start)):
                for part in breach.parts:
                    self._breaches_in[part, index].append(breach)
        return sorted(found, key=lambda it: it.dates.start)

    def to_blame(self, node_id: str, periods: Sequence[int], down: Intervals) -> Iterator[BelowGuarantee]:
        """For each of these periods, the breaches of the parts that took the node down, the longest first."""
        outages = common(down, self.clock.intervals(self._model.nodes[node_id].hours))
        overlap = {
            part: lengths_between(it, self._edges).tolist() for part, it in self._causes(node_id, outages).items()
        }
        for index in periods:
            involved = sorted((-overlap[part][index], part) for part in overlap if overlap[part][index])
            found = (breach for _, part in involved for breach in self._breaches_in.get((part, index), ()))
            yield BelowGuarantee(node_id, index, tuple(dict.fromkeys(found)))

    def record(self, part: str) -> PartRecord:
        figure, own = self._figures.get(part, NEVER_FAILS), common(self.own.get(part, EMPTY), self.span)
        rows = [it for it in self._rows.get(part, ()) if it.start < self.span[1] and (it.end or 0) >= self.span[0]]
        measured = None
        watched = common(self.clock.intervals(ALWAYS & ~figure.terms.windows), self.span)
        if len(own) and len(watched):
            # The expected figure adds the allowance again, as if it were used in full.
            up = 1 - Fraction(length(common(own, watched)), length(watched))
            planned = figure.maintenance_share(self._model.period)
            measured = min(Fraction(1), up / (1 - planned)) if planned < 1 else up
        return PartRecord(tuple(sorted(rows, key=lambda it: it.start)), len(own) // 2, length(own), measured)

    def timeline(self, node_id: str, index: int) -> tuple[RealOutage, ...]:
        counted = common(self.clock.intervals(self._model.nodes[node_id].hours), self._edges[index : index + 2])
        return tuple(self._by_parts_down(node_id, self.down_times([node_id], Control(), counted)[node_id]))

    def down_throughout(self, start: int, end: int) -> list[str]:
        places = ((part, np.searchsorted(own, [start, end - 1], "right")) for part, own in self.own.items())
        return [part for part, (first, last) in places if first == last and first % 2]

    def _causes(self, node_id: str, outages: Intervals) -> dict[str, Intervals]:
        """Part → when, in these outages of the node, its own failure reached the node.

        Top down, a failure reaches the node through each gate that it helps to hold down. A part whose spare was up
        is thus not to blame for an outage that merely fell at the same time.
        """
        model, below = self._model, self._model.below([node_id])
        if len(below) * len(outages) > _MOST_EDGES:
            return {part: common(self.own[part], outages) for part in below & self.own.keys()}
        down = self.down_times(list(below), Control(), outages)
        reaching: dict[str, list[Intervals]] = defaultdict(list, {node_id: [outages]})
        causes = {}
        for node in (model.nodes[it] for it in reversed(model.bottom_up) if it in reaching and it in model.in_use):
            reach = in_at_least(1, reaching.pop(node.id))
            causes[node.id] = common(self.own.get(node.id, EMPTY), reach)
            held = common(reach, in_at_least(failures_of(node), [down[name] for name in node.depends_on]))
            for name in node.depends_on:
                if len(through := common(held, down[name])):
                    reaching[name].append(through)
        return {part: intervals for part, intervals in causes.items() if len(intervals)}

    def _by_parts_down(self, node_id: str, down: Intervals) -> Iterator[RealOutage]:
        """The node's downtime, cut wherever one of its causes fails or recovers."""
        failing: dict[int, list[str]] = defaultdict(list)
        recovering: dict[int, list[str]] = defaultdict(list)
        for part, intervals in self._causes(node_id, down).items():
            for start, end in pairs(intervals):
                failing[start].append(part)
                recovering[end].append(part)
        parts: set[str] = set()
        for start, end in pairwise(sorted({*failing, *recovering, *down.tolist()})):
            parts = parts.difference(recovering[start]).union(failing[start])
            if holds(down, start):
                yield RealOutage(start, end, tuple(sorted(parts)))
