"""What an analysis returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

PERIOD = Fraction(1)
"""Downtimes are shares of this."""


class Outage(NamedTuple):
    """The parts in `down` fail together for `share` of the period."""

    down: tuple[str, ...]
    share: Fraction


class Verdict(StrEnum):
    """How a node stands against its target. `ROOM` means that its worst downtime is at most half of what is allowed."""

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

    @property
    def met(self) -> bool | None:
        return None if self.target is None else self.guaranteed >= self.target

    @property
    def expected(self) -> float | None:
        return None if self.expected_unavailability is None else 1 - self.expected_unavailability

    @property
    def verdict(self) -> Verdict:
        if self.target is not None and self.met:
            return Verdict.ROOM if self.target < 1 and 2 * (1 - self.guaranteed) <= 1 - self.target else Verdict.MET
        if self.rests_on_missing:
            return Verdict.MISSING
        if self.target is None:
            return Verdict.NO_TARGET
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
