"""Recovery that escalates from level to level."""

from typing import ClassVar

from a2thos_gui.errors import InputError
from a2thos_gui.model.estimate.base import BaseEstimate, check_amount, check_length, check_names, check_share
from a2thos_gui.model.value import Value
from a2thos_gui.text.numbers import as_typed

MAX_LEVELS = 12


class RecoveryLevel(Value, frozen=True):
    """One step of recovery, given by its mean time and shares, or else by three rates.

    Failures that it neither recovers nor sends to the last level pass to the next. The last level always recovers.
    """

    name: str
    minutes: float | None = None
    recover_share: float | None = None
    last_share: float = 0.0
    recover_per_hour: float | None = None
    next_per_hour: float = 0.0
    last_per_hour: float = 0.0

    @property
    def by_rates(self) -> bool:
        return self.minutes is None


class Recovery(BaseEstimate, frozen=True, kw_only=True, tag="recovery"):
    """Failures that pass through levels of recovery until one ends them (segregated failures)."""

    title: ClassVar[str] = "Recovery that escalates"

    failures_per_year: float
    first_level_share: float = 1.0
    """The other failures go straight to the last level."""
    levels: tuple[RecoveryLevel, ...]

    def check(self) -> None:
        check_amount(self.failures_per_year, "failures a year")
        check_share(self.first_level_share, "share that starts at the first level")
        check_length(self.levels, MAX_LEVELS, "levels")
        check_names((level.name for level in self.levels), "level")
        for position, level in enumerate(self.levels, 1):
            _check_level(level, position == len(self.levels), f'level "{level.name}"')


def _check_level(level: RecoveryLevel, last: bool, at: str) -> None:
    has_shares = level.minutes is not None or level.recover_share is not None or level.last_share != 0
    has_rates = level.recover_per_hour is not None or level.next_per_hour != 0 or level.last_per_hour != 0
    if has_shares and has_rates:
        raise InputError("it has both a time or shares, and rates; keep one or the other", at)
    if level.minutes is not None:
        check_amount(level.minutes, f"{at}, time")
        if level.recover_share is None and not last:
            raise InputError('it needs the share of failures that it recovers, "recover_share"', at)
        recovers = 1.0 if level.recover_share is None else level.recover_share
        check_share(recovers, f"{at}, share that recovers")
        check_share(level.last_share, f"{at}, share that goes to the last level")
        escalates = recovers < 1 or level.last_share > 0
        if not last and as_typed(recovers) + as_typed(level.last_share) > 1:
            raise InputError("the shares that recover and that go to the last level add up to more than 100%", at)
    elif level.recover_per_hour is not None:
        for rate in (level.recover_per_hour, level.next_per_hour, level.last_per_hour):
            check_amount(rate, f"{at}, rate")
        escalates = level.next_per_hour + level.last_per_hour > 0
        if not escalates and level.recover_per_hour == 0:
            raise InputError("all its rates are 0, so it would never end", at)
    else:
        raise InputError('it needs either "minutes" or "recover_per_hour"', at)
    if last and escalates:
        raise InputError("the last level always recovers, so nothing can escalate from it", at)
