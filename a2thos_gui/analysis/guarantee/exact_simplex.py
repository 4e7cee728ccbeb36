"""The revised simplex method for packing cuts, in whole numbers, so that nothing is ever rounded.

There is a constraint for each input, and a column for each cut and for each input's slack (its unused downtime).
Invariant: the basis is feasible between pivots, so the packing always keeps within the downtimes.
"""

from collections.abc import Collection, Iterable, Sequence
from math import gcd
from random import Random

from a2thos_gui.analysis.fault_tree.module_tree import Cut, TooLarge
from a2thos_gui.runtime.control import Control

_TIME, _PERTURBATION, _SCALE = -1, -2, -3
"""The keys of a row that are not inputs: its value, that value's tie-break, and the divisor of the whole row."""

_MOST_ENTRIES = 4_000_000
"""At about 120 bytes each."""

_rng = Random(0)
_PERTURBATIONS = [_rng.randrange(1 << 27, 1 << 28) for _ in range(4099)]


def _perturbation(index: int) -> int:
    return _PERTURBATIONS[index % len(_PERTURBATIONS)] + index


class ExactSimplex:
    """Maximises the total time of the cuts that it is offered, within each input's downtime.

    It keeps the inverse of the basis as sparse rows, each over a divisor of its own. Equal downtimes are the rule in
    real models and make the programme degenerate. So each gets an infinitely small perturbation, which breaks ties in
    the ratio test and so keeps the method from cycling (Charnes, "Optimality and degeneracy in linear programming",
    1952).
    """

    def __init__(self, downtimes: Sequence[int]) -> None:
        width = len(downtimes)
        self._rows = [
            {index: 1, _TIME: downtime, _PERTURBATION: _perturbation(index), _SCALE: 1}
            for index, downtime in enumerate(downtimes)
        ]
        self._rows_with = [{index} for index in range(width)]
        """For each input, the rows that have an entry for it."""
        self._basis: list[Cut | None] = [None] * width
        """For each row its cut, or None for a slack."""
        self._negative: set[int] = set()
        """The inputs whose weight is below 0."""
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
        """A simplex with `cuts` in place of the slacks of `used_up`; None if it is singular or infeasible."""
        simplex = cls(downtimes)
        free = set(used_up)
        for cut in sorted(cuts, key=len):
            control.check()
            steps = simplex._tableau_column(cut)
            rows = [position for position, step in steps.items() if step and position in free]
            if not rows:
                return None
            leaving = min(rows, key=lambda position: len(simplex._rows[position]))
            free.remove(leaving)
            simplex._pivot(cut, steps, leaving, simplex.reduced_cost(cut))
        if any(row[_TIME] < 0 for row in simplex._rows):
            return None
        # These pivots had no ratio test and may have left a perturbation negative, so all are set afresh.
        for position, row in enumerate(simplex._rows):
            row[_PERTURBATION] = _perturbation(position) * row[_SCALE]
        simplex._enter_slacks(control)
        return simplex

    def cuts(self, unit: int = 1) -> tuple[tuple[Cut, int, int], ...]:
        """The packing so far, always within the downtimes: each cut, and its time over `unit` as a ratio."""
        rows = zip(self._basis, self._rows, strict=True)
        return tuple([(cut, row[_TIME], row[_SCALE] * unit) for cut, row in rows if cut is not None and row[_TIME]])

    def reduced_cost(self, cut: Cut) -> int:
        """By how much the cut is lighter than `scale`. If that is positive, the cut can add time."""
        return self.scale - sum(map(self.weights.__getitem__, cut))

    def offer(self, cuts: Iterable[Cut], control: Control) -> None:
        """Take in each cut that is light when its turn comes. No weight is left negative.

        Raises `Cancelled` and `TooLarge`, both between pivots.
        """
        for cut in cuts:
            if (reduced_cost := self.reduced_cost(cut)) > 0:
                control.check()
                self._enter(cut, cut, reduced_cost)
                self._enter_slacks(control)

    def _enter_slacks(self, control: Control) -> None:
        """A negative weight means that using less of that input adds time, so its slack enters the basis."""
        while self._negative:
            control.check()
            index = min(self._negative, key=self.weights.__getitem__)
            self._enter((index,), None, -self.weights[index])

    def _tableau_column(self, column: Cut) -> dict[int, int]:
        """The basis's inverse times `column`: row → how fast its time falls as the column's rises, over its divisor."""
        rows = self._rows
        steps: dict[int, int] = {}
        for index in column:
            for position in self._rows_with[index]:
                steps[position] = steps.get(position, 0) + rows[position][index]
        return steps

    def _enter(self, column: Cut, label: Cut | None, reduced_cost: int) -> None:
        """Bring `column` into the basis, in place of the row whose time runs out first (the ratio test)."""
        steps = self._tableau_column(column)
        # The best ratio so far is time / pivot, at first infinite. Ratios are compared by cross-multiplying.
        leaving, pivot, time, epsilon = -1, 0, 1, 0
        for position, step in steps.items():
            if step > 0:
                row = self._rows[position]
                order = row[_TIME] * pivot - time * step
                if order < 0 or (order == 0 and row[_PERTURBATION] * pivot < epsilon * step):
                    leaving, pivot, time, epsilon = position, step, row[_TIME], row[_PERTURBATION]
        self._pivot(label, steps, leaving, reduced_cost)

    def _pivot(self, label: Cut | None, steps: dict[int, int], leaving: int, reduced_cost: int) -> None:
        """Give the row `leaving` to the cut `label`, and eliminate its column, `steps`, from the other rows.

        Each row is reduced by its greatest common divisor, which keeps the numbers short.
        """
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
        divisor, time, epsilon = source[_SCALE], source[_TIME], source[_PERTURBATION]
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
            row[_PERTURBATION] -= step * epsilon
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
        self._update_dual(entries, time, divisor, reduced_cost)

    def _update_dual(self, entries: list[tuple[int, int]], time: int, divisor: int, reduced_cost: int) -> None:
        """Add the pivot row, times the entering column's reduced cost, to the weights and the total."""
        common = gcd(reduced_cost, divisor)
        reduced_cost //= common
        if (factor := divisor // common) > 1:
            self.weights = [weight * factor for weight in self.weights]
            self.scale *= factor
            self.total *= factor
        weights, negative = self.weights, self._negative
        for index, value in entries:
            weights[index] += reduced_cost * value
            if weights[index] < 0:
                negative.add(index)
            else:
                negative.discard(index)
        self.total += reduced_cost * time
        if self.scale > 1 and (common := gcd(self.scale, *weights)) > 1:
            self.weights = [weight // common for weight in weights]
            self.scale //= common
            self.total //= common
