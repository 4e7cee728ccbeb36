"""How much a guarantee rises if one part improves.

The dual weights give only the rate for a small change, so each part's case is solved again. Only the modules on the
path from that part to the top can change, and the climb stops at the first whose downtime stays the same.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import partial

from a2thos_gui.analysis.fault_tree.module_tree import Core, Module, Part, Threshold, TooLarge
from a2thos_gui.analysis.guarantee.bounds import DowntimeBounds, gate_bounds
from a2thos_gui.analysis.guarantee.column_generation import pack
from a2thos_gui.analysis.result import PERIOD
from a2thos_gui.runtime.control import Control


def gains(top: DowntimeBounds, improved: Callable[[str], Fraction], control: Control) -> dict[str, Fraction]:
    """Leaf id → the fall in the worst downtime if that leaf alone had the downtime that `improved` gives it.

    Leaves that are not listed gain nothing. Raises `Cancelled` and `TooLarge`.
    """
    _require_exact(top, control)
    tree = _WhatIfTree(top, control)
    found = {}
    for leaf, used in top.usage().items():
        # While the worst case still fits into what is left, it stays the worst.
        if used > (left := improved(leaf)):
            found[leaf] = top.upper - tree.top_with(tree.parts[leaf], left)
    return found


class _WhatIfTree:
    """An exactly solved module tree that answers "what if this module had another downtime?"."""

    def __init__(self, top: DowntimeBounds, control: Control) -> None:
        self._control = control
        self.parts: dict[str, DowntimeBounds] = {}
        # Gates in series, however they nest, are taken as one sum: that keeps a deep chain linear.
        self._parent: dict[DowntimeBounds, DowntimeBounds] = {}
        self._sums: dict[DowntimeBounds, Fraction] = {}
        self._outcomes: dict[tuple[DowntimeBounds, DowntimeBounds | Fraction, Fraction], Fraction] = {}
        stack = [top]
        for bounds in stack:
            parent = self._parent.get(bounds)
            owner = bounds
            if isinstance(bounds.module, Part):
                self.parts[bounds.module.id] = bounds
            if _in_series(bounds.module) and parent in self._sums:
                owner = self._parent[bounds]
            elif _in_series(bounds.module):
                self._sums[bounds] = Fraction(0)
            elif parent is not None and parent in self._sums:
                self._sums[parent] += bounds.upper
            self._parent.update(dict.fromkeys(bounds.inputs, owner))
            stack += bounds.inputs
        self._top = top

    def top_with(self, changed: DowntimeBounds, value: Fraction) -> Fraction:
        """The top's worst downtime if that of `changed` were `value`."""
        while value != changed.upper:
            self._control.check()
            parent = self._parent.get(changed)
            if parent is None:
                return value
            # A threshold treats its inputs alike, so those of equal downtime share one answer.
            key = (parent, changed if isinstance(parent.module, Core) else changed.upper, value)
            if key not in self._outcomes:
                self._outcomes[key] = self._value(parent, changed, value)
            changed, value = parent, self._outcomes[key]
        return self._top.upper

    def _value(self, gate: DowntimeBounds, changed: DowntimeBounds, value: Fraction) -> Fraction:
        """The worst downtime of `gate` if that of its input `changed` were `value`."""
        if gate in self._sums:
            return min(PERIOD, self._sums[gate] - changed.upper + value)
        assert not isinstance(gate.module, Part)

        packer = partial(pack, control=self._control, stop_above=PERIOD, warm_start=gate.packing)
        inputs = [DowntimeBounds(each.module, value, value) if each is changed else each for each in gate.inputs]
        bounds = gate_bounds(gate.module, inputs, packer, PERIOD)
        _require_exact(bounds, self._control)
        return bounds.upper


def _require_exact(bounds: DowntimeBounds, control: Control) -> None:
    """Bounds that differ mean that the work was stopped, by `control` or else by the memory cap."""
    if not bounds.exact:
        control.check()
        raise TooLarge


def _in_series(module: Module) -> bool:
    return isinstance(module, Threshold) and module.failures == 1
