"""Exact amounts as whole numbers, which the solvers need. Rounding is always down, so no valid choice is lost."""

import math
from collections.abc import Iterable
from fractions import Fraction


def scale_factor(amounts: Iterable[Fraction], largest: Fraction, limit: int) -> Fraction:
    """The least factor that makes every amount whole or, if that takes `largest` past `limit`, the most that fits."""
    ratios = {amount.as_integer_ratio() for amount in amounts}
    factor = Fraction(math.lcm(*{it for _, it in ratios}), math.gcd(*{it for it, _ in ratios}) or 1)
    return limit / largest if factor * largest > limit else factor


def rounded_down(amounts: Iterable[Fraction], factor: Fraction) -> list[int]:
    times, over = factor.as_integer_ratio()
    return [amount.numerator * times // (amount.denominator * over) for amount in amounts]


def whole_limit(most: Fraction, *, strict: bool) -> int:
    """The greatest whole number that is at most `most`, or below it if `strict`."""
    return math.ceil(most) - 1 if strict else math.floor(most)
