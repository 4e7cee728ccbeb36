"""Proven bounds on the worst downtime of a module tree.

A module shares no part with the rest, so its outages can be placed at any time, and it acts as one part whose downtime
is its own worst downtime. The tree is therefore solved bottom up, each module from the bounds of its inputs.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from a2thos_gui.analysis.fault_tree.module_tree import Circuit, Core, Memo, Module, Part, Threshold, fold
from a2thos_gui.analysis.guarantee.closed_form import binding_inputs, over_common_denominator, threshold_downtime
from a2thos_gui.analysis.guarantee.column_generation import Packing
from a2thos_gui.analysis.guarantee.worst_case import OutageSchedule
from a2thos_gui.analysis.result import Outage

Packer: TypeAlias = Callable[[Circuit, Sequence[Fraction]], Packing]
"""Solves a core's circuit, given the downtimes of its inputs."""


@dataclass(eq=False, slots=True, repr=False)
class DowntimeBounds:
    """`lower` ≤ the module's worst downtime ≤ `upper`, with the bounds of its inputs and, for a core, its packing.

    It is never changed once made, so edits and threads share it. Equal bounds are one object, which is quick to test.
    """

    module: Module
    lower: Fraction
    upper: Fraction
    inputs: "tuple[DowntimeBounds, ...]" = ()
    packing: Packing | None = None

    @property
    def exact(self) -> bool:
        return self.lower is self.upper or self.lower == self.upper

    def outages(self) -> tuple[Outage, ...]:
        """The worst case found: minimal cut sets that are down one after another, for `lower` in all; longest first."""
        return OutageSchedule(self).outages()

    def usage(self) -> dict[str, Fraction]:
        """Part id → how long it is down in `outages`, for the parts that are down at all."""
        return OutageSchedule(self).usage()

    def weights(self) -> dict[str, Fraction]:
        """Part id → its weight in the dual solution, without the zeros. Every cut set weighs at least 1.

        A part's weight is the product of the weights on its path from the top. The weighted downtimes add up to `upper`
        if no cap was applied, and they bound the worst downtime under any other downtimes too.
        """
        weights = {}
        stack = [(self, Fraction(1))]
        for bounds, weight in stack:
            module, inputs = bounds.module, bounds.inputs
            if isinstance(module, Part):
                weights[module.id] = weight
            elif isinstance(module, Threshold):
                positions, taken = binding_inputs(
                    module.failures, over_common_denominator([each.upper for each in inputs])[0]
                )
                share = weight / taken
                stack += [(inputs[position], share) for position in positions]
            elif (packing := bounds.packing) is not None:
                shares = zip(inputs, packing.weights, strict=True)
                stack += [(each, weight * share / packing.scale) for each, share in shares if share]
        return weights


def gate_bounds(
    module: Threshold | Core, inputs: Sequence[DowntimeBounds], packer: Packer, cap: Fraction | None
) -> DowntimeBounds:
    """The module's bounds from those of its inputs. The worst downtime never falls when an input's rises.

    Both are cut off at `cap`. That changes no capped bound higher up, since an outage of that length needs no input to
    be down for longer.
    """
    lowers = [each.lower for each in inputs]
    exact = all(each.lower is each.upper for each in inputs)
    packing = None
    if isinstance(module, Threshold):
        lower = threshold_downtime(module.failures, lowers)
        upper = lower if exact else threshold_downtime(module.failures, [each.upper for each in inputs])
    else:
        packing = packer(module.circuit, lowers)
        lower, upper = packing.lower, packing.upper
        if not exact:
            # The dual weights hold for any downtimes, so they give an upper bound without a second solve.
            weighted = (each.upper * weight for each, weight in zip(inputs, packing.weights, strict=True))
            upper = Fraction(sum(weighted), packing.scale)
    if cap is not None and upper > cap:
        lower, upper = min(lower, cap), cap
    return DowntimeBounds(module, lower, lower if lower is upper or lower == upper else upper, tuple(inputs), packing)


def solve(
    top: Module,
    downtime: Mapping[str, Fraction | int],
    packer: Packer,
    cap: Fraction | None = None,
    memo: Memo[DowntimeBounds] | None = None,
) -> DowntimeBounds:
    """The bounds of the whole tree, given each part's `downtime`. `cap` is as for `gate_bounds`."""

    def of_part(part: Part) -> DowntimeBounds:
        value = downtime[part.id]
        time = value if isinstance(value, Fraction) else Fraction(value)
        return DowntimeBounds(part, time, time)

    return fold(top, of_part, lambda module, inputs: gate_bounds(module, inputs, packer, cap), memo)
