"""The downtime of parts with known mean times."""

from fractions import Fraction

from a2thos_gui.model.estimate.parts import Host, MeanTimes, Repairable
from a2thos_gui.text.numbers import as_typed


def repairable_downtime(times: Repairable | MeanTimes) -> Fraction:
    """MTTR / (MTTF + MTTR).

    >>> repairable_downtime(Repairable(mttf_hours=999, mttr_hours=1))
    Fraction(1, 1000)
    """
    repair = as_typed(times.mttr_hours)
    return repair / (as_typed(times.mttf_hours) + repair)


def host_downtime(host: Host) -> Fraction:
    """The share of time in which every replica lacks its software or its hardware, all failing independently."""
    one = 1 - (1 - repairable_downtime(host.software)) * (1 - repairable_downtime(host.hardware))
    return one**host.replicas
