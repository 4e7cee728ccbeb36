"""What the analysis of functions and user classes returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

FLOOR_ASSUMPTION = (
    "For functions and user classes, visits are taken as instant and spread evenly over time. "
    "Visits that take minutes meet more outages, and can fall short of the guaranteed figure."
)
"""To be said wherever such a figure is shown."""

PathShares = Mapping[tuple[str, ...], Fraction]
"""The nodes of each of a function's paths → that path's share of its uses."""


class VisitKind(NamedTuple):
    """The functions that one visit touches, and the share of visits that touch just these."""

    functions: tuple[str, ...]
    probability: float


class Loss(NamedTuple):
    """The visits that are lost through one function or one part."""

    name: str
    share: float
    """Of all visits."""


@dataclass(frozen=True)
class UsageFigures:
    """The share of uses that succeed. Both figures are None where a problem or a note says why."""

    expected: float | None = None
    guaranteed: Fraction | None = None
    """A floor however the outages fall, under `FLOOR_ASSUMPTION`."""
    missing_figures: tuple[str, ...] = ()
    long_run_figures: tuple[str, ...] = ()


@dataclass(frozen=True)
class ClassFigures(UsageFigures):
    """A user class's figures, which count whole visits, and where its visits are lost."""

    kinds: tuple[VisitKind, ...] = ()
    """The likeliest, first to last."""
    function_losses: tuple[Loss, ...] = ()
    """The visits in which each function fails, most first."""
    part_losses: tuple[Loss, ...] = ()
    """The visits that would be saved if each part never failed, most first."""


@dataclass(frozen=True)
class UsageResult:
    functions: Mapping[str, UsageFigures] = field(default_factory=dict)
    user_classes: Mapping[str, ClassFigures] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    """Sentences for the user: the problems, and whatever was not reached or is approximate."""
    paths: Mapping[str, PathShares] = field(default_factory=dict)
    """Of each function that has figures."""
