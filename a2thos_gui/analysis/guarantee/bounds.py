"""Proven bounds on the worst downtime of a tree of modules."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from a2thos_gui.analysis.fault_tree.module_tree import Core, Memo, Module, Part, Threshold, fold
from a2thos_gui.analysis.guarantee.closed_form import binding, over_common_denominator, threshold_downtime
from a2thos_gui.analysis.guarantee.column_generation import Packing
from a2thos_gui.analysis.guarantee.worst_case import OutageSchedule
from a2thos_gui.analysis.result import Outage

Packer: TypeAlias = Callable[[Core, Sequence[Fraction]], Packing]


@dataclass(eq=False, slots=True, repr=False)
class DowntimeBounds:
    """`lower` ≤ the block's worst downtime ≤ `upper`. Never changed once made, so edits and threads share it."""

    block: Module
    lower: Fraction
    upper: Fraction
    inputs: "tuple[DowntimeBounds, ...]" = ()
    packing: Packing | None = None

    @property
    def exact(self) -> bool:
        return self.lower is self.upper or self.lower == self.upper

    def outages(self) -> tuple[Outage, ...]:
        """Minimal cuts that are down one after another, for `lower` in all; the longest first."""
        return OutageSchedule(self).outages()

    def usage(self) -> dict[str, Fraction]:
        """Part id → its time in `outages`, for the parts that have any."""
        return OutageSchedule(self).usage()

    def weights(self) -> dict[str, Fraction]:
        """The dual, without its zeros: every cut weighs 1 or more. With no cap, the weighted downtimes give `upper`."""
        weights = {}
        stack = [(self, Fraction(1))]
        for solution, weight in stack:
            block, inputs = solution.block, solution.inputs
            if isinstance(block, Part):
                weights[block.id] = weight
            elif isinstance(block, Threshold):
                positions, taken = binding(block.failures, over_common_denominator([each.upper for each in inputs])[0])
                share = weight / taken
                stack += [(inputs[position], share) for position in positions]
            elif (packing := solution.packing) is not None:
                shares = zip(inputs, packing.weights, strict=True)
                stack += [(each, weight * share / packing.scale) for each, share in shares if share]
        return weights


def solved(
    block: Threshold | Core, inputs: Sequence[DowntimeBounds], packer: Packer, cap: Fraction | None
) -> DowntimeBounds:
    """The block's bounds from those of its inputs.

    No more than `cap` is ever counted. That changes nothing above, since an outage of that length takes no input for
    longer.
    """
    lowers = [each.lower for each in inputs]
    exact = all(each.lower is each.upper for each in inputs)
    packing = None
    if isinstance(block, Threshold):
        lower = threshold_downtime(block.failures, lowers)
        upper = lower if exact else threshold_downtime(block.failures, [each.upper for each in inputs])
    else:
        packing = packer(block, lowers)
        lower, upper = packing.lower, packing.upper
        if not exact:
            weighted = (each.upper * weight for each, weight in zip(inputs, packing.weights, strict=True))
            upper = Fraction(sum(weighted), packing.scale)
    if cap is not None and upper > cap:
        lower, upper = min(lower, cap), cap
    return DowntimeBounds(block, lower, lower if lower is upper or lower == upper else upper, tuple(inputs), packing)


def solve(
    top: Module,
    downtime: Mapping[str, Fraction | int],
    packer: Packer,
    cap: Fraction | None = None,
    memory: Memo[DowntimeBounds] | None = None,
) -> DowntimeBounds:
    def of_part(part: Part) -> DowntimeBounds:
        value = downtime[part.id]
        time = value if isinstance(value, Fraction) else Fraction(value)
        return DowntimeBounds(part, time, time)

    return fold(top, of_part, lambda block, inputs: solved(block, inputs, packer, cap), memory)
