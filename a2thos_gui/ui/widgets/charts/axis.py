"""An axis: its range, its round tick values, and where a value falls on it."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass


def _plain(value: float) -> str:
    return f"{value:,.10g}"


@dataclass(frozen=True)
class Axis:
    title: str = ""
    label: Callable[[float], str] = _plain
    """The text at a tick."""
    from_zero: bool = False


class Scale:
    """An axis fitted to values, with about `tick_count` ticks."""

    def __init__(self, axis: Axis, values: Iterable[float], tick_count: int) -> None:
        known = [*values, *([0.0] if axis.from_zero else [])]
        low, high = min(known), max(known)
        slack = (high - low) * 0.05 if high - low > abs(high) * 1e-13 else abs(high) * 1e-3 or 1.0
        self._low, self._high = (low if axis.from_zero and low == 0 else low - slack), high + slack
        self.ticks = _round_values(self._low, self._high, tick_count)

    def share(self, value: float) -> float:
        """How far along the axis the value lies, from 0 to 1."""
        return (value - self._low) / (self._high - self._low)


def _round_values(low: float, high: float, count: int) -> list[float]:
    """About `count` multiples of 1, 2 or 5 times a power of ten (Heckbert's "nice numbers", Graphics Gems, 1990)."""
    rough = (high - low) / count
    power = math.floor(math.log10(rough))
    factor = next(factor for factor in (1, 2, 5, 10) if factor * 10.0**power >= rough * 0.8)
    step = factor * 10.0**power
    # By way of text, so that a tick is 0.999 and not 0.9990000000000001.
    values = [float(f"{n * factor}e{power}") for n in range(math.ceil(low / step), math.floor(high / step) + 1)]
    return values if len(values) > 1 else _round_values(low, high, count + 1)
