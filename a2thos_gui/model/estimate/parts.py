"""Parts whose figure follows straight from their mean times or their record."""

from fractions import Fraction
from typing import ClassVar

from a2thos_gui.model.estimate.base import BaseEstimate, check_amount, check_count, check_length, check_share
from a2thos_gui.model.value import Value
from a2thos_gui.periods.frames import Frame

MAX_PERIODS = 10_000
MAX_REPLICAS = 1000


class Repairable(BaseEstimate, frozen=True, tag="repairable"):
    """A part with a known mean time to failure and mean time to repair."""

    title: ClassVar[str] = "Time to failure and to repair"

    mttf_hours: float
    mttr_hours: float

    def check(self) -> None:
        _check_mean_times(self, "")


class MeanTimes(Value, frozen=True):
    """A mean time to failure and a mean time to repair."""

    mttf_hours: float
    mttr_hours: float


class Host(BaseEstimate, frozen=True, tag="host"):
    """Replicas of a host that needs its software and its hardware. Any one replica is enough."""

    title: ClassVar[str] = "Host with replicas"

    software: MeanTimes
    hardware: MeanTimes
    replicas: int = 1

    def check(self) -> None:
        _check_mean_times(self.software, "software, ")
        _check_mean_times(self.hardware, "hardware, ")
        check_count(self.replicas, 1, MAX_REPLICAS, "replicas")


class Period(Value, frozen=True, kw_only=True):
    """The availability measured over one of the node's time frames."""

    name: str = ""
    availability: Fraction


class History(BaseEstimate, frozen=True, tag="history"):
    """A measured record. The figure is that of its lowest period."""

    title: ClassVar[str] = "Measured history"
    long_run: ClassVar[bool] = False

    periods: tuple[Period, ...]
    per: Frame | None = None
    """What each period covers, where that is not the node's time frame, which its contract and price list share."""

    def check(self) -> None:
        check_length(self.periods, MAX_PERIODS, "periods")
        for position, period in enumerate(self.periods, 1):
            check_share(period.availability, f"period number {position}")


def _check_mean_times(times: Repairable | MeanTimes, place: str) -> None:
    check_amount(times.mttf_hours, f"{place}mean time to failure", zero=False)
    check_amount(times.mttr_hours, f"{place}mean time to repair")
