"""Where the ticks of a chart's axis go, for the window and the report alike."""

import math
from collections.abc import Iterable
from decimal import Decimal

_STEPS_IN_A_NINE = ((1,), (1, 5), (1, 2, 5))
_ABOVE_THE_REST = 0.5
"""In nines: where 100% is drawn, which has infinitely many."""


def round_values(low: float, high: float, count: int) -> list[float]:
    """About `count` multiples of 1, 2 or 5 times a power of ten (Heckbert's "nice numbers", Graphics Gems, 1990)."""
    rough = (high - low) / count
    power = math.floor(math.log10(rough))
    factor = next(factor for factor in (1, 2, 5, 10) if factor * 10.0**power >= rough * 0.8)
    step = factor * 10.0**power
    # By way of text, so that a tick is 0.999 and not 0.9990000000000001.
    values = [float(f"{n * factor}e{power}") for n in range(math.ceil(low / step), math.floor(high / step) + 1)]
    return values if len(values) > 1 else round_values(low, high, count + 1)


class NinesAxis:
    """An axis on which 99%, 99.9% and 99.99% are equally far apart. A height is a number of nines.

    >>> axis = NinesAxis([0.01, 0.0001])
    >>> axis.height(0.001), [axis.label(tick) for tick in axis.ticks(1.9, 4.1, 3)]
    (3.0, ['99%', '99.9%', '99.99%'])
    """

    def __init__(self, unavailabilities: Iterable[float]) -> None:
        shown = list(unavailabilities)
        self._top = math.inf
        if 0 in shown:
            self._top = max((self.height(it) for it in shown if it), default=4) + _ABOVE_THE_REST

    def height(self, unavailability: float) -> float:
        return -math.log10(unavailability) if unavailability else self._top

    def label(self, height: float) -> str:
        if height >= self._top:
            return "100%"
        return f"{((1 - Decimal(f'{10**-height:.9g}')) * 100).normalize():f}%"

    def ticks(self, low: float, high: float, count: int) -> list[float]:
        """At most about `count` heights between these two, at the figures that people quote."""
        perfect = [self._top] if low <= self._top <= high else []
        low, high = max(low, 0), min(high, self._top - 0.6 * _ABOVE_THE_REST)
        if high <= low:
            return perfect
        powers = range(math.floor(low), math.ceil(high) + 2)
        heights = (sorted(power - math.log10(it) for power in powers for it in steps) for steps in _STEPS_IN_A_NINE)
        options = [[it for it in each if low <= it <= high] for each in heights]
        ticks = next((it for it in reversed(options) if len(it) <= count), None)
        if ticks is None:
            ticks = options[0][:: math.ceil(len(options[0]) / count)]
        if len(ticks) < 2:
            ticks = sorted(self.height(it) for it in round_values(10**-high, 10**-low, count) if it > 0)
        return ticks + perfect
