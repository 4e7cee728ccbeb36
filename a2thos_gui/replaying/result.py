"""What a replay returns. Lengths of time are whole seconds, and moments are seconds since 1970 (UTC)."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import tzinfo
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

from a2thos_gui.analysis.result import NodeResult
from a2thos_gui.model.outages import LoggedOutage
from a2thos_gui.model.terms import NO_TERMS, Terms
from a2thos_gui.periods.calendar import Dates
from a2thos_gui.periods.frames import Frame


class Achieved(NamedTuple):
    """One node in one period. Only its service hours count."""

    down_seconds: int
    counted_seconds: int
    target: Fraction | None

    @property
    def achieved(self) -> Fraction | None:
        """None for a period that holds none of its service hours."""
        return 1 - Fraction(self.down_seconds, self.counted_seconds) if self.counted_seconds else None

    @property
    def down_minutes(self) -> Fraction:
        return Fraction(self.down_seconds, 60)

    @property
    def met(self) -> bool | None:
        return None if self.target is None or (achieved := self.achieved) is None else achieved >= self.target


class PeriodResult(NamedTuple):
    dates: Dates
    nodes: Mapping[str, Achieved]
    clocks_change: bool = False
    """A guarantee assumes that they do not, so it can be missed here by up to that hour."""


class BreachKind(StrEnum):
    SLA = "SLA"
    JOINT_SLA = "joint SLA"
    ESTIMATE = "estimate"
    """Nobody promised the figure: it is the user's own estimate."""
    VIRTUAL = "virtual"
    """The node is drawn as one that cannot fail by itself."""


class Breach(NamedTuple):
    """A part, or a joint SLA, was down for longer than its figure allows in one of its own time frames."""

    name: str
    """The part's id, or the joint SLA's name."""
    kind: BreachKind
    parts: tuple[str, ...]
    dates: Dates
    promised: Fraction
    covered_seconds: int
    down_seconds: int
    """All the time that it was down."""
    excused_seconds: int
    """Of that, the time in maintenance windows, outside covered hours and under a maintenance allowance."""
    frame: Frame
    terms: Terms = NO_TERMS
    certain: bool = True
    """False where the supplier's time frames start on unknown days, and might split this downtime between them."""

    @property
    def achieved(self) -> Fraction:
        return 1 - Fraction(self.down_seconds - self.excused_seconds, self.covered_seconds)


class CountedOutage(NamedTuple):
    """One outage within a breach."""

    start: int
    end: int
    counted_seconds: int
    """Those in covered hours and outside maintenance windows."""


class PartRecord(NamedTuple):
    """What the log says of one part over the whole span."""

    outages: tuple[LoggedOutage, ...]
    """The rows that touch the span, by their start. With none, no outage was recorded, which proves nothing."""
    outage_count: int
    """Rows that overlap are one outage."""
    down_seconds: int
    measured: Fraction | None
    """Its share of time up, maintenance aside, as a stated figure means it; None with no outage recorded."""


class CommonCause(NamedTuple):
    """Shares of a service's hours over the whole span, with each part down for as long as it really was."""

    observed: float
    independent: float
    worst: float
    outage_count: int
    """Of the parts below the service."""

    @property
    def share(self) -> float | None:
        """Where what happened lies between independence (0) and the worst case (1); None where those are the same."""
        room = self.worst - self.independent
        return min(1.0, max(0.0, (self.observed - self.independent) / room)) if room > 1e-12 * self.worst else None


class RealOutage(NamedTuple):
    """A stretch of a service's hours in which it was down, through the failures of the same parts."""

    start: int
    end: int
    down: tuple[str, ...]


class BelowGuarantee(NamedTuple):
    """A service fell below its guarantee. `breaches` let it: they concern parts that took it down."""

    node_id: str
    period: int
    """An index into `Replay.periods`."""
    breaches: tuple[Breach, ...]


@dataclass(frozen=True)
class Replay:
    periods: Sequence[PeriodResult]
    zone: tzinfo
    promised: Mapping[str, NodeResult]
    """Each node's guaranteed and expected figures, to set beside what it achieved."""
    parts: Mapping[str, PartRecord]
    """Every part in use, and any virtual node that the log names."""
    breaches: tuple[Breach, ...]
    """By the start of their time frames."""
    below_guarantee: tuple[BelowGuarantee, ...]
    common_cause: Mapping[str, CommonCause | None]
    """None where the graph is too tangled for an expected figure."""
    unmatched: Mapping[str, int]
    """Each name in the log that means no node → its number of rows."""
    still_open: tuple[LoggedOutage, ...]
    """Each with the log's last time as its end."""
    notes: tuple[str, ...]
    timeline: Callable[[str, int], tuple[RealOutage, ...]] = field(repr=False, compare=False)
    """The outages of a node in the period with that index."""
    down_throughout: Callable[[int, int], list[str]] = field(repr=False, compare=False)
    """All parts that were down by themselves from one moment until another."""
    outages_in: Callable[[Breach], tuple[CountedOutage, ...]] = field(repr=False, compare=False)

    @property
    def all_met(self) -> bool:
        return all(result.met is not False for period in self.periods for result in period.nodes.values())

    @property
    def overall_common_cause(self) -> float | None:
        """One share for the whole model, in which each service weighs as much as a common cause can matter to it.

        The shares are averaged, not the times: parts in series that fail together are down for less than independence
        predicts, and would cancel what the spares show.
        """
        known = [(it.share, it.worst - it.independent) for it in self.common_cause.values() if it is not None]
        weighed = [(share, room) for share, room in known if share is not None]
        return sum(share * room for share, room in weighed) / sum(room for _, room in weighed) if weighed else None
