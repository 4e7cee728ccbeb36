"""Proven bounds on the worst downtime of a tree of modules."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from a2thos_gui.analysis.blocks import Block, Core, Memory, Part, Threshold, fold
from a2thos_gui.analysis.closed_form import binding, threshold_downtime, whole_numbers
from a2thos_gui.analysis.packing import Packing
from a2thos_gui.analysis.result import Outage
from a2thos_gui.analysis.worst_case import WorstCase

Packer: TypeAlias = Callable[[Core, Sequence[Fraction]], Packing]


@dataclass(eq=False, slots=True, repr=False)
class Solution:
    """`lower` ≤ the block's worst downtime ≤ `upper`. Never changed once made, so edits and threads share it."""

    block: Block
    lower: Fraction
    upper: Fraction
    inputs: "tuple[Solution, ...]" = ()
    packing: Packing | None = None

    @property
    def exact(self) -> bool:
        return self.lower is self.upper or self.lower == self.upper

    def outages(self) -> tuple[Outage, ...]:
        """Minimal cuts that are down one after another, for `lower` in all; the longest first."""
        return WorstCase(self).outages()

    def usage(self) -> dict[str, Fraction]:
        """Part id → its time in `outages`, for the parts that have any."""
        return WorstCase(self).usage()

    def weights(self) -> dict[str, Fraction]:
        """The dual, without its zeros: every cut weighs 1 or more. With no cap, the weighted downtimes give `upper`."""
        weights = {}
        stack = [(self, Fraction(1))]
        for solution, weight in stack:
            block, inputs = solution.block, solution.inputs
            if isinstance(block, Part):
                weights[block.id] = weight
            elif isinstance(block, Threshold):
                positions, taken = binding(block.failures, whole_numbers([each.upper for each in inputs])[0])
                share = weight / taken
                stack += [(inputs[position], share) for position in positions]
            elif (packing := solution.packing) is not None:
                shares = zip(inputs, packing.weights, strict=True)
                stack += [(each, weight * share / packing.scale) for each, share in shares if share]
        return weights


def solved(block: Threshold | Core, inputs: Sequence[Solution], packer: Packer, cap: Fraction | None) -> Solution:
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
    return Solution(block, lower, lower if lower is upper or lower == upper else upper, tuple(inputs), packing)


def solve(
    top: Block,
    downtime: Mapping[str, Fraction | int],
    packer: Packer,
    cap: Fraction | None = None,
    memory: Memory[Solution] | None = None,
) -> Solution:
    def of_part(part: Part) -> Solution:
        value = downtime[part.id]
        time = value if isinstance(value, Fraction) else Fraction(value)
        return Solution(part, time, time)

    return fold(top, of_part, lambda block, inputs: solved(block, inputs, packer, cap), memory)
