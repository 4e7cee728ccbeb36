"""A worst case laid out in time: its outages one after another, and when each part is down."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from a2thos_gui.analysis.result import Cause, Outage
from a2thos_gui.reporting.worst_case import longest_first


class Span(NamedTuple):
    """One outage of the service. `start` and `end` are shares of the period."""

    start: Fraction
    end: Fraction
    outage: Outage

    @property
    def down(self) -> tuple[str, ...]:
        return self.outage.down


class PartRow(NamedTuple):
    part: str
    spans: tuple[Span, ...]
    """The outages that the part is down in."""
    share: Fraction
    """Their total length."""


class Timeline(NamedTuple):
    outages: tuple[Span, ...]
    """Back to back from the start of the period; in a worst case, the longest first."""
    rows: tuple[PartRow, ...]
    """In the order in which the parts first fail."""

    @property
    def end(self) -> Fraction:
        return self.outages[-1].end if self.outages else Fraction(0)

    @property
    def causes(self) -> list[Cause]:
        """Those that a key has to explain: none if all are failures."""
        if not any(span.outage.causes for span in self.outages):
            return []
        found = {span.outage.cause_of(part) for span in self.outages for part in span.down}
        return [cause for cause in Cause if cause in found]


def timeline_of(worst_case: Iterable[Outage]) -> Timeline:
    """Put the outages end to end. A worst case fixes only their lengths, so any order is as bad as any other."""
    return end_to_end(longest_first(worst_case))


def end_to_end(in_order: Iterable[Outage]) -> Timeline:
    outages = []
    spans_of: dict[str, list[Span]] = defaultdict(list)
    start = Fraction(0)
    for outage in in_order:
        span = Span(start, start + outage.share, outage)
        outages.append(span)
        for part in outage.down:
            spans_of[part].append(span)
        start = span.end
    rows = (
        PartRow(part, tuple(spans), sum((span.end - span.start for span in spans), Fraction(0)))
        for part, spans in spans_of.items()
    )
    return Timeline(tuple(outages), tuple(rows))
