"""What an analysis returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple


class Outage(NamedTuple):
    """The parts in `down` fail together for `share` of the period."""

    down: tuple[str, ...]
    share: Fraction


class Verdict(StrEnum):
    MISSED = "target missed"
    MET = "met"
    ROOM = "met with room to spare"
    MISSING = "figures missing"
    UNDECIDED = "not proven"
    NO_TARGET = "no target"


@dataclass(frozen=True)
class NodeResult:
    guaranteed: Fraction
    """Never above the true guarantee, and equal to it where `exact`."""
    exact: bool
    target: Fraction | None = None
    expected_unavailability: float | None = None
    missing_figures: tuple[str, ...] = ()
    long_run_figures: tuple[str, ...] = ()
    worst_case: tuple[Outage, ...] = ()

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
        if self.missing_figures:
            return Verdict.MISSING
        if self.target is None:
            return Verdict.NO_TARGET
        return Verdict.MISSED if self.exact else Verdict.UNDECIDED


@dataclass(frozen=True)
class Analysis:
    nodes: Mapping[str, NodeResult]
    notes: tuple[str, ...] = ()
    """Sentences for the user on what was not reached, and why."""

    @property
    def all_met(self) -> bool:
        return all(result.met is not False for result in self.nodes.values())
