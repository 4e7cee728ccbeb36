"""What an estimate comes to, and how a computed downtime becomes a safe figure."""

from dataclasses import dataclass
from decimal import ROUND_CEILING, Context
from fractions import Fraction

_ROUND_UP = Context(prec=9, rounding=ROUND_CEILING)
_LEAST_DOWNTIME = Fraction(1, 10**30)
_LONGEST_EXACT_DENOMINATOR = 10**9
# Far more than rounding adds to a result of sums, products and quotients of positive floats.
_FLOAT_ERROR = Fraction(1, 10**10)


@dataclass(frozen=True)
class SolvedEstimate:
    """An estimate's figure, with what its editor shows beside it."""

    availability: Fraction
    """Never above the true figure."""
    shares: tuple[float, ...] = ()
    """For a small chain, the share of time in each state; for a small net, the mean tokens in each place."""
    remarks: tuple[str, ...] = ()
    """Sentences for the user on how it was reached, and on what looks amiss."""


def availability_from(downtime: Fraction | float) -> Fraction:
    """The figure for a share of downtime: exact if that is known exactly and is short, and otherwise rounded down.

    >>> availability_from(Fraction(1, 720)), availability_from(1 / 720)
    (Fraction(719, 720), Fraction(99861111111, 100000000000))
    """
    if isinstance(downtime, float):
        # A float of 0 may be an underflow; only exact arithmetic can promise 100%.
        downtime = Fraction(downtime) * (1 + _FLOAT_ERROR)
    elif downtime.denominator <= _LONGEST_EXACT_DENOMINATOR or _LEAST_DOWNTIME.denominator % downtime.denominator == 0:
        return max(1 - downtime, Fraction(0))
    downtime = min(max(downtime, _LEAST_DOWNTIME), Fraction(1))
    return 1 - Fraction(_ROUND_UP.divide(downtime.numerator, downtime.denominator))
