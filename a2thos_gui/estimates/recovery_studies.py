"""What if one input of a recovery were different, or its levels were tried in another order?"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import combinations, permutations
from typing import Literal, NamedTuple

from a2thos_gui.errors import InputError
from a2thos_gui.estimates.recovery import Breakdown, breakdown, step_of
from a2thos_gui.model.estimate import Recovery
from a2thos_gui.text.numbers import as_typed

Unit = Literal["a year", "an hour", "min", "share"]

_MOST_LEVELS_PERMUTED = 4
_LEVEL_INPUTS: dict[str, tuple[str, Unit]] = {
    "minutes": ("time", "min"),
    "recover_share": ("share that recovers", "share"),
    "last_share": ("share that goes to the last level", "share"),
    "recover_per_hour": ("rate of recovery", "an hour"),
    "next_per_hour": ("rate to the next level", "an hour"),
    "last_per_hour": ("rate to the last level", "an hour"),
}


@dataclass(frozen=True)
class Input:
    """One number of a recovery that can be swept. `varied` gives the recovery with another value in its place."""

    label: str
    unit: Unit
    value: float
    usual_range: tuple[float, float]
    varied: Callable[[float], Recovery]


class LevelOrder(NamedTuple):
    """One order of the levels, and the downtime that it gives."""

    positions: tuple[int, ...]
    """Of the levels as they stand, in the order in which they would be tried."""
    result: Breakdown


def inputs_of(recovery: Recovery) -> list[Input]:
    """Every number that can be swept: the recovery's own, and then each level's."""

    def of_recovery(label: str, unit: Unit, key: str) -> Input:
        value = getattr(recovery, key)
        return Input(label, unit, value, _usual_range(unit, value, 0), lambda new: recovery.replace(**{key: new}))

    inputs = [
        of_recovery("Failures", "a year", "failures_per_year"),
        of_recovery("Share that starts at the first level", "share", "first_level_share"),
    ]
    for position, level in enumerate(recovery.levels):
        keys = list(_LEVEL_INPUTS)[3:] if level.by_rates else list(_LEVEL_INPUTS)[:3]
        for key in keys[:1] if level is recovery.levels[-1] else keys:
            label, unit = _LEVEL_INPUTS[key]
            value = getattr(level, key)
            taken = level.last_share if key == "recover_share" else level.recover_share or 0
            varied = partial(_with_level_input, recovery, position, key)
            inputs.append(Input(f"{level.name}: {label}", unit, value, _usual_range(unit, value, taken), varied))
    return inputs


def sweep(swept: Input, low: float, high: float, points: int = 21) -> list[tuple[float, Breakdown]]:
    """The downtime at evenly spaced values of one input. Raises `InputError` if the range holds an invalid one."""
    if not low < high:
        raise InputError("the start of the sweep must be below its end")
    first, last = as_typed(low), as_typed(high)
    results = []
    for point in range(points):
        value = float(first + (last - first) * Fraction(point, points - 1))
        recovery = swept.varied(value)
        recovery.check()
        results.append((value, breakdown(recovery)))
    return results


def reordered(recovery: Recovery, positions: Sequence[int]) -> Recovery:
    return recovery.replace(levels=tuple(recovery.levels[position] for position in positions))


def orders(recovery: Recovery) -> list[LevelOrder]:
    """Orders of the levels, the best first. Each level keeps its time and shares, and the last stays last.

    With up to five levels these are all the orders. With more they are the best, the present one, and those that
    swap two neighbours in it.
    """
    last = len(recovery.levels) - 1
    present = tuple(range(last))
    if last <= _MOST_LEVELS_PERMUTED:
        starts = list(permutations(present))
    else:
        swaps = [(*present[:at], at + 1, at, *present[at + 2 :]) for at in range(last - 1)]
        starts = list(dict.fromkeys([present, _best_order(recovery), *swaps]))
    results = [LevelOrder((*start, last), breakdown(reordered(recovery, (*start, last)))) for start in starts]
    return sorted(results, key=lambda order: order.result.minutes)


def _best_order(recovery: Recovery) -> tuple[int, ...]:
    """The order of all levels but the last that gives the least downtime, by dynamic programming over subsets.

    A failure that a level recovers saves the time of every later level. So what a set of levels saves at the end of the
    order does not depend on how the earlier ones are arranged, and its best order is one of them followed by the best
    order of the rest. Invariant: `best` holds, for each set done, the most minutes saved and the order.
    """
    minutes, recovers, passes, _ = zip(*(map(float, step_of(level)) for level in recovery.levels), strict=True)
    movable = tuple(range(len(minutes) - 1))
    best: dict[tuple[int, ...], tuple[float, tuple[int, ...]]] = {(): (0.0, ())}
    for size in range(1, len(movable) + 1):
        for subset in combinations(movable, size):
            total = minutes[-1] + sum(minutes[position] for position in subset)
            candidates = []
            for first in subset:
                saved_later, rest = best[tuple(position for position in subset if position != first)]
                saved = recovers[first] * (total - minutes[first]) + passes[first] * saved_later
                candidates.append((saved, (first, *rest)))
            best[subset] = max(candidates, key=lambda candidate: candidate[0])
    return best[movable][1]


def _with_level_input(recovery: Recovery, position: int, key: str, value: float) -> Recovery:
    levels = list(recovery.levels)
    levels[position] = levels[position].replace(**{key: value})
    return recovery.replace(levels=tuple(levels))


def _usual_range(unit: Unit, value: float, taken: float) -> tuple[float, float]:
    """`taken` is the share that the level's other outcome already has."""
    if unit == "share":
        return 0.0, float(1 - as_typed(taken))
    return (value / 2, value * 2) if value else (0.0, 1.0)
