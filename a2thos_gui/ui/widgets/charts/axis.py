"""An axis: its range, its round tick values, and where a value falls on it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from a2thos_gui.reporting.axes import round_values


def _plain(value: float) -> str:
    return f"{value:,.10g}"


@dataclass(frozen=True)
class Axis:
    title: str = ""
    label: Callable[[float], str] = _plain
    """The text at a tick."""
    from_zero: bool = False
    ticks: Callable[[float, float, int], list[float]] = round_values
    """From the axis's two ends and about how many there should be."""


class Scale:
    """An axis fitted to values, with about `tick_count` ticks."""

    def __init__(self, axis: Axis, values: Iterable[float], tick_count: int) -> None:
        known = [*values, *([0.0] if axis.from_zero else [])]
        low, high = min(known), max(known)
        slack = (high - low) * 0.05 if high - low > abs(high) * 1e-13 else abs(high) * 1e-3 or 1.0
        self._low, self._high = (low if axis.from_zero and low == 0 else low - slack), high + slack
        self.ticks = axis.ticks(self._low, self._high, tick_count)

    def share(self, value: float) -> float:
        """How far along the axis the value lies, from 0 to 1."""
        return (value - self._low) / (self._high - self._low)
