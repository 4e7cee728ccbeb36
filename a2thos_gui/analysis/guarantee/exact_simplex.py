"""The simplex method for packing cuts, in whole numbers, so that nothing is ever rounded."""

from collections.abc import Collection, Iterable, Sequence
from math import gcd
from random import Random

from a2thos_gui.analysis.fault_tree.module_tree import Cut, TooLarge
from a2thos_gui.runtime.control import Control

_TIME, _NUDGE, _SCALE = -1, -2, -3
"""The keys of a row that are not inputs: its value, that value's tie-break, and the divisor of the whole row."""

_MOST_ENTRIES = 4_000_000
"""At about 120 bytes each."""

_rng = Random(0)
_NUDGES = [_rng.randrange(1 << 27, 1 << 28) for _ in range(4099)]


def _nudge(index: int) -> int:
    return _NUDGES[index % len(_NUDGES)] + index


class ExactSimplex:
    """Maximises the total time of the cuts that it is offered, within each input's downtime.

    It keeps the inverse of the basis as sparse rows, each over a divisor of its own. Equal downtimes are the rule in
    real models, so each gets an infinitely small nudge: that breaks ties, and so keeps the method from circling.
    """

    def __init__(self, downtimes: Sequence[int]) -> None:
        width = len(downtimes)
        self._rows = [
            {index: 1, _TIME: downtime, _NUDGE: _nudge(index), _SCALE: 1} for index, downtime in enumerate(downtimes)
        ]
        self._rows_with = [{index} for index in range(width)]
        self._basis: list[Cut | None] = [None] * width
        self._negative: set[int] = set()
        self.weights = [0] * width
        """The dual, over `scale`. A cut lighter than `scale` would add time."""
        self.scale = 1
        self.total = 0
        """The time packed, over `scale`."""
        self.effort = 0
        """How many entries the pivots have changed."""
        self._next_count = _MOST_ENTRIES // 2

    @classmethod
    def at_basis(
        cls, downtimes: Sequence[int], cuts: Iterable[Cut], used_up: Collection[int], control: Control
    ) -> "ExactSimplex | None":
        """With `cuts` taking all the downtime of the inputs `used_up`; None if that is no packing."""
        simplex = cls(downtimes)
        free = set(used_up)
        for cut in sorted(cuts, key=len):
            control.check()
            steps = simplex._steps(cut)
            rows = [position for position, step in steps.items() if step and position in free]
            if not rows:
                return None
            leaving = min(rows, key=lambda position: len(simplex._rows[position]))
            free.remove(leaving)
            simplex._pivot(cut, steps, leaving, simplex.gain(cut))
        if any(row[_TIME] < 0 for row in simplex._rows):
            return None
        for position, row in enumerate(simplex._rows):
            row[_NUDGE] = _nudge(position) * row[_SCALE]
        simplex._free_negative(control)
        return simplex

    def cuts(self, unit: int = 1) -> tuple[tuple[Cut, int, int], ...]:
        """The packing so far, always within the downtimes: each cut, and its time over `unit` as a ratio."""
        rows = zip(self._basis, self._rows, strict=True)
        return tuple([(cut, row[_TIME], row[_SCALE] * unit) for cut, row in rows if cut is not None and row[_TIME]])

    def gain(self, cut: Cut) -> int:
        """By how much the cut is lighter than `scale`."""
        return self.scale - sum(map(self.weights.__getitem__, cut))

    def offer(self, cuts: Iterable[Cut], control: Control) -> None:
        """Take in each cut that is light when its turn comes. No weight is left negative.

        Raises `Cancelled` and `TooLarge`, both between pivots.
        """
        for cut in cuts:
            if (gain := self.gain(cut)) > 0:
                control.check()
                self._enter(cut, cut, gain)
                self._free_negative(control)

    def _free_negative(self, control: Control) -> None:
        while self._negative:
            control.check()
            index = min(self._negative, key=self.weights.__getitem__)
            self._enter((index,), None, -self.weights[index])

    def _steps(self, column: Cut) -> dict[int, int]:
        rows = self._rows
        steps: dict[int, int] = {}
        for index in column:
            for position in self._rows_with[index]:
                steps[position] = steps.get(position, 0) + rows[position][index]
        return steps

    def _enter(self, column: Cut, label: Cut | None, gain: int) -> None:
        steps = self._steps(column)
        leaving, pivot, time, nudge = -1, 0, 1, 0
        for position, step in steps.items():
            if step > 0:
                row = self._rows[position]
                order = row[_TIME] * pivot - time * step
                if order < 0 or (order == 0 and row[_NUDGE] * pivot < nudge * step):
                    leaving, pivot, time, nudge = position, step, row[_TIME], row[_NUDGE]
        self._pivot(label, steps, leaving, gain)

    def _pivot(self, label: Cut | None, steps: dict[int, int], leaving: int, gain: int) -> None:
        rows, rows_with = self._rows, self._rows_with
        if self.effort > self._next_count:
            self._next_count = self.effort + _MOST_ENTRIES // 8
            if sum(map(len, rows)) > _MOST_ENTRIES:
                raise TooLarge
        self._basis[leaving] = label
        source = rows[leaving]
        pivot = source[_SCALE] = steps.pop(leaving)
        if pivot != 1:
            common = gcd(*source.values()) * (1 if pivot > 0 else -1)
            source = rows[leaving] = {key: value // common for key, value in source.items()}
        self.effort += len(source) * len(steps)
        divisor, time, nudge = source[_SCALE], source[_TIME], source[_NUDGE]
        entries = [entry for entry in source.items() if entry[0] >= 0]
        for position, step in steps.items():
            if not step:
                continue
            row = rows[position]
            if divisor > 1:
                common = gcd(step, divisor)
                step //= common
                if (factor := divisor // common) > 1:
                    row = rows[position] = {key: value * factor for key, value in row.items()}
            row[_TIME] -= step * time
            row[_NUDGE] -= step * nudge
            for index, value in entries:
                if index not in row:
                    row[index] = -step * value
                    rows_with[index].add(position)
                elif changed := row[index] - step * value:
                    row[index] = changed
                else:
                    del row[index]
                    rows_with[index].remove(position)
            if row[_SCALE] > 1 and (common := gcd(*row.values())) > 1:
                rows[position] = {key: value // common for key, value in row.items()}
        self._reprice(entries, time, divisor, gain)

    def _reprice(self, entries: list[tuple[int, int]], time: int, divisor: int, gain: int) -> None:
        common = gcd(gain, divisor)
        gain //= common
        if (factor := divisor // common) > 1:
            self.weights = [weight * factor for weight in self.weights]
            self.scale *= factor
            self.total *= factor
        weights, negative = self.weights, self._negative
        for index, value in entries:
            weights[index] += gain * value
            if weights[index] < 0:
                negative.add(index)
            else:
                negative.discard(index)
        self.total += gain * time
        if self.scale > 1 and (common := gcd(self.scale, *weights)) > 1:
            self.weights = [weight // common for weight in weights]
            self.scale //= common
            self.total //= common
