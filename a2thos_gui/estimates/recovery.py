"""Downtime under recovery that escalates.

Source: Vilkomir, Parnas, Mendiratta and Murphy, "Computer Systems Availability Evaluation Using a Segregated Failures
Model" (2008).
"""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from a2thos_gui.errors import InputError
from a2thos_gui.model.estimate.recovery import Recovery, RecoveryLevel
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.numbers import as_typed

YEAR_MINUTES = Frame.YEAR.hours * 60


class Step(NamedTuple):
    """A level's mean time, and the shares of its failures that recover, pass to the next level and jump to the last."""

    minutes: Fraction
    recovers: Fraction
    passes: Fraction
    jumps: Fraction


class FailureType(NamedTuple):
    """The failures that one level ends."""

    level: str
    per_year: Fraction
    minutes_each: Fraction

    @property
    def minutes_a_year(self) -> Fraction:
        return self.per_year * self.minutes_each


@dataclass(frozen=True)
class Breakdown:
    """A recovery's yearly downtime, by the level that ends each failure, and its total reckoned in three ways."""

    types: tuple[FailureType, ...]
    markov_minutes: Fraction
    """A year's downtime in the Markov chain of the same levels, where a skipped level takes no time."""

    @property
    def minutes(self) -> Fraction:
        """A year's downtime as rate × time. It is the highest of the three totals, and so is the node's figure."""
        return sum((it.minutes_a_year for it in self.types), Fraction(0))

    @property
    def markov_minutes_by_type(self) -> list[Fraction]:
        """`markov_minutes` for each type. Only the last type can have skipped a level, so it takes what is left."""
        up = 1 - self.markov_minutes / YEAR_MINUTES
        early = [it.minutes_a_year * up for it in self.types[:-1]]
        return [*early, self.markov_minutes - sum(early)]

    @property
    def exact_form_minutes(self) -> Fraction:
        """A year's downtime, allowing for the fact that a part that is down cannot fail again: Σ T·λ / (λ + μ)."""
        return sum((_while_up(it.minutes_a_year) for it in self.types), Fraction(0))


def step_of(level: RecoveryLevel) -> Step:
    """The level as exact time and shares, whichever way it was given. Rates are competing exponential times."""
    if level.minutes is not None:
        recovers = Fraction(1) if level.recover_share is None else as_typed(level.recover_share)
        jumps = as_typed(level.last_share)
        return Step(as_typed(level.minutes), recovers, 1 - recovers - jumps, jumps)
    rates = [as_typed(rate) for rate in (level.recover_per_hour or 0, level.next_per_hour, level.last_per_hour)]
    total = sum(rates, Fraction(0))
    return Step(60 / total, *(rate / total for rate in rates))


def as_shares(level: RecoveryLevel) -> RecoveryLevel:
    """The same level, given by its time and shares."""
    if not level.by_rates:
        return level
    step = step_of(level)
    recovers = _short(step.recovers)
    return RecoveryLevel(
        level.name, _short(step.minutes), recovers, min(_short(step.jumps), float(1 - as_typed(recovers)))
    )


def as_rates(level: RecoveryLevel) -> RecoveryLevel:
    """The same level, given by its rates. Raises `InputError` for one that takes no time."""
    if level.by_rates:
        return level
    minutes, *shares = step_of(level)
    if not minutes:
        raise InputError("it takes no time, so it has no rates", f'level "{level.name}"')
    recover, following, last = (_short(60 / minutes * share) for share in shares)
    return RecoveryLevel(level.name, recover_per_hour=recover, next_per_hour=following, last_per_hour=last)


def breakdown(recovery: Recovery) -> Breakdown:
    """The failures by the level that ends them. Each is charged the time of every level up to that one.

    >>> levels = RecoveryLevel("restart", minutes=2, recover_share=2 / 3), RecoveryLevel("repair", minutes=60)
    >>> float(breakdown(Recovery(failures_per_year=10, levels=levels)).minutes)
    220.0
    """
    unrecovered = as_typed(recovery.failures_per_year)
    arriving = unrecovered * as_typed(recovery.first_level_share)
    elapsed = spent = Fraction(0)
    types: list[FailureType] = []
    for level in recovery.levels:
        step = step_of(level)
        # The last level takes all that are left, those that jumped to it included.
        if len(types) == len(recovery.levels) - 1:
            arriving = unrecovered
        elapsed += step.minutes
        spent += arriving * step.minutes
        types.append(FailureType(level.name, arriving * step.recovers, elapsed))
        unrecovered -= arriving * step.recovers
        arriving *= step.passes
    return Breakdown(tuple(types), _while_up(spent))


def _while_up(minutes: Fraction) -> Fraction:
    """The downtime in a year, if a year of working brings `minutes` of it."""
    return YEAR_MINUTES * minutes / (YEAR_MINUTES + minutes)


def _short(number: Fraction) -> float:
    """To ten digits, for an editor's field."""
    return float(f"{float(number):.10g}")
