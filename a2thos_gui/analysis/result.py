"""What an analysis returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from functools import cached_property
from types import MappingProxyType
from typing import NamedTuple

from a2thos_gui.model.graph import Basis
from a2thos_gui.periods.calendar import Dates
from a2thos_gui.periods.hours import ALWAYS, Hours

PERIOD = Fraction(1)
"""Downtimes are shares of this."""


_FLOAT_ERROR = 1e-9
"""Far more than the relative error of an expected unavailability."""


class Cause(StrEnum):
    """Why a part is down."""

    FAILURE = "failure"
    MAINTENANCE = "maintenance"
    """Under its maintenance allowance."""
    WINDOW = "maintenance window"
    UNCOVERED = "uncovered hours"
    LEFT_OUT = "left out"


class _DownAndShare(NamedTuple):
    down: tuple[str, ...]
    share: Fraction


class Outage(_DownAndShare):
    """The parts in `down` are down together for `share` of the period's service hours. Programs unpack it as a pair."""

    causes: Mapping[str, Cause] = MappingProxyType({})
    """Of the parts that are down for another reason than a failure."""

    @classmethod
    def with_causes(cls, causes: Mapping[str, Cause], share: Fraction) -> "Outage":
        outage = cls(tuple(causes), share)
        outage.causes = {part: cause for part, cause in causes.items() if cause is not Cause.FAILURE}
        return outage

    def cause_of(self, part: str) -> Cause:
        return self.causes.get(part, Cause.FAILURE)


class ExpectedDowntime(NamedTuple):
    """Long-run shares of the service hours."""

    unavailability: float
    without_common_cause: float


def too_close_to_call(unavailability: float, target: Fraction) -> bool:
    """Whether only exact arithmetic can tell if this expected unavailability meets the target."""
    return abs(unavailability - float(1 - target)) <= _FLOAT_ERROR * unavailability


class Verdict(StrEnum):
    """How a node stands against its target. `ROOM` means that its downtime is at most half of what is allowed."""

    MISSED = "target missed"
    MET = "met"
    ROOM = "met with room to spare"
    MISSING = "figures missing"
    UNDECIDED = "not proven"
    NO_TARGET = "no target"


class Reasons:
    """What stands behind a figure. Each answer costs a walk over all that the node needs, so it waits until asked."""

    def missing_figures(self) -> tuple[str, ...]:
        return ()

    def long_run_figures(self) -> tuple[str, ...]:
        return ()

    def worst_case(self) -> tuple[Outage, ...]:
        return ()

    def contributions(self) -> Mapping[str, Fraction]:
        return {}


@dataclass(frozen=True)
class NodeResult:
    """One node's figures, as shares of the period. The lists that explain them are worked out on first use."""

    guaranteed: Fraction
    """Never above the true guarantee, and equal to it where `exact`."""
    exact: bool
    target: Fraction | None = None
    expected_unavailability: float | None = None
    at_most: Fraction = PERIOD
    """Never below the true guarantee: what `worst_case` leaves of the period."""
    reasons: Reasons = field(default=Reasons(), compare=False, repr=False)
    basis: Basis = Basis.GUARANTEED
    """The figure that `met` is judged on."""
    hours: Hours = field(default=ALWAYS, repr=False)
    """Its service hours. Every share here is one of these."""
    worst_period: Dates | None = None
    """A real period of the kind in which the worst case happens; None where every period gives the same."""
    independent_unavailability: float | None = None
    """The expected unavailability if there were no common cause."""
    exact_unavailability: Fraction | None = None
    """The expected unavailability, only where it is `too_close_to_call` in floating point."""
    left_out: bool = False
    """The node is not in use, and so is always down."""
    rests_on_missing: bool = False
    """Whether there are any `missing_figures`, which is known without listing them."""
    rests_on_long_run: bool = False

    @cached_property
    def missing_figures(self) -> tuple[str, ...]:
        """The parts at or below the node whose figure is not known, and so counts as 0."""
        return self.reasons.missing_figures()

    @cached_property
    def long_run_figures(self) -> tuple[str, ...]:
        """The parts at or below the node whose figure is a long-run mean, which is no floor for each period."""
        return self.reasons.long_run_figures()

    @cached_property
    def worst_case(self) -> tuple[Outage, ...]:
        """Minimal cut sets that are down one after another, the longest first. Unless `exact`, worse may exist."""
        return self.reasons.worst_case()

    @cached_property
    def contributions(self) -> Mapping[str, Fraction]:
        """Part id → the share of the worst case's downtime in which it is down, for the parts that have any."""
        return self.reasons.contributions()

    @cached_property
    def met(self) -> bool | None:
        """Whether the target is proven to be met. An expected figure that was not reached meets none."""
        return None if self.target is None else self.judged is not None and self.judged >= self.target

    @cached_property
    def judged(self) -> Fraction | None:
        """The figure that the target is judged on; None for an expected figure that is not known well enough."""
        if self.basis is Basis.GUARANTEED:
            return self.guaranteed
        if self.exact_unavailability is not None:
            return 1 - self.exact_unavailability
        down = self.expected_unavailability
        if down is None or (self.target is not None and too_close_to_call(down, self.target)):
            return None
        return 1 - Fraction(f"{down:.12g}")

    @property
    def expected(self) -> float | None:
        return None if self.expected_unavailability is None else 1 - self.expected_unavailability

    @cached_property
    def verdict(self) -> Verdict:
        if self.target is not None and (judged := self.judged) is not None and judged >= self.target:
            return Verdict.ROOM if self.target < 1 and 2 * (1 - judged) <= 1 - self.target else Verdict.MET
        if self.rests_on_missing:
            return Verdict.MISSING
        if self.target is None:
            return Verdict.NO_TARGET
        if self.basis is Basis.EXPECTED:
            return Verdict.UNDECIDED if self.judged is None else Verdict.MISSED
        return Verdict.MISSED if self.exact or self.at_most < self.target else Verdict.UNDECIDED


@dataclass(frozen=True)
class Analysis:
    """The result of each node that was asked for, by id."""

    nodes: Mapping[str, NodeResult]
    notes: tuple[str, ...] = ()
    """Sentences for the user on what was not reached, and why."""

    @property
    def all_met(self) -> bool:
        return all(result.met is not False for result in self.nodes.values())
