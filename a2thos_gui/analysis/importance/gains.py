"""How much a guarantee rises if one part improves. Each is solved afresh, since a dual holds only at the margin."""

from collections.abc import Sequence
from fractions import Fraction

from a2thos_gui.analysis.fault_tree.module_tree import Core, Module, Part, Threshold, TooLarge
from a2thos_gui.analysis.guarantee.bounds import DowntimeBounds, solved
from a2thos_gui.analysis.guarantee.column_generation import Packing, pack
from a2thos_gui.analysis.result import PERIOD
from a2thos_gui.runtime.control import Control


def gains(top: DowntimeBounds, improvement: Fraction, control: Control) -> dict[str, Fraction]:
    """Part id → the gain from its losing the share `improvement` of its downtime.

    Raises `Cancelled` and `TooLarge`.
    """
    _require_exact(top, control)
    tree = _Tree(top, control)
    usage = top.usage()
    found = {}
    for part, solution in tree.parts.items():
        left = solution.upper * (1 - improvement)
        # While the worst case still fits into what is left, it stays the worst.
        if usage.get(part, 0) > left:
            found[part] = top.upper - tree.top_with(solution, left)
    return found


class _Tree:
    """A solved tree in which one value can be changed, at the cost of the way from there to the top."""

    def __init__(self, top: DowntimeBounds, control: Control) -> None:
        self._control = control
        self.parts: dict[str, DowntimeBounds] = {}
        # Gates in series, however they nest, are taken as one sum: that keeps a deep chain linear.
        self._above: dict[DowntimeBounds, DowntimeBounds] = {}
        self._sums: dict[DowntimeBounds, Fraction] = {}
        self._outcomes: dict[tuple[DowntimeBounds, DowntimeBounds | Fraction, Fraction], Fraction] = {}
        stack = [top]
        for solution in stack:
            above = self._above.get(solution)
            owner = solution
            if isinstance(solution.block, Part):
                self.parts[solution.block.id] = solution
            if _in_series(solution.block) and above in self._sums:
                owner = self._above[solution]
            elif _in_series(solution.block):
                self._sums[solution] = Fraction(0)
            elif above is not None and above in self._sums:
                self._sums[above] += solution.upper
            self._above.update(dict.fromkeys(solution.inputs, owner))
            stack += solution.inputs
        self._top = top

    def top_with(self, changed: DowntimeBounds, value: Fraction) -> Fraction:
        while value != changed.upper:
            self._control.check()
            above = self._above.get(changed)
            if above is None:
                return value
            # The inputs of a plain gate differ only in their values.
            key = (above, changed if isinstance(above.block, Core) else changed.upper, value)
            if key not in self._outcomes:
                self._outcomes[key] = self._value(above, changed, value)
            changed, value = above, self._outcomes[key]
        return self._top.upper

    def _value(self, gate: DowntimeBounds, changed: DowntimeBounds, value: Fraction) -> Fraction:
        if gate in self._sums:
            return min(PERIOD, self._sums[gate] - changed.upper + value)
        assert not isinstance(gate.block, Part)

        def packer(core: Core, downtimes: Sequence[Fraction]) -> Packing:
            return pack(core.circuit, downtimes, self._control, enough=PERIOD, like=gate.packing)

        inputs = [DowntimeBounds(each.block, value, value) if each is changed else each for each in gate.inputs]
        solution = solved(gate.block, inputs, packer, PERIOD)
        _require_exact(solution, self._control)
        return solution.upper


def _require_exact(solution: DowntimeBounds, control: Control) -> None:
    if not solution.exact:
        control.check()
        raise TooLarge


def _in_series(block: Module) -> bool:
    return isinstance(block, Threshold) and block.failures == 1
