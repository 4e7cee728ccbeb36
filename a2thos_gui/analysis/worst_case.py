"""Turns a solved tree of modules into the outages of its parts."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING

from a2thos_gui.analysis.blocks import Core, Part, Threshold
from a2thos_gui.analysis.pricing import Pricing
from a2thos_gui.analysis.result import Outage

if TYPE_CHECKING:
    from a2thos_gui.analysis.bounds import Solution

_Span = tuple[Fraction, Fraction]
_ZERO = Fraction(0)


def usage(top: "Solution") -> dict[str, Fraction]:
    times = {}
    stack = [(top, top.lower)] if top.lower else []
    for solution, total in stack:
        if isinstance(solution.block, Part):
            times[solution.block.id] = total
            continue
        needed: dict[int, Fraction] = {}
        for position, _, length in _schedule(solution, total):
            needed[position] = needed[position] + length if position in needed else length
        stack += [(solution.inputs[position], time) for position, time in needed.items()]
    return times


def outages(top: "Solution") -> tuple[Outage, ...]:
    failing: defaultdict[Fraction, list[str]] = defaultdict(list)
    mended: defaultdict[Fraction, list[str]] = defaultdict(list)
    stack = [(top, [(_ZERO, top.lower)])] if top.lower else []
    while stack:
        solution, spans = stack.pop()
        if isinstance(solution.block, Part):
            for start, end in spans:
                failing[start].append(solution.block.id)
                mended[end].append(solution.block.id)
        else:
            stack += [(solution.inputs[position], theirs) for position, theirs in _shared_out(solution, spans).items()]
    down: set[str] = set()
    shares: defaultdict[tuple[str, ...], Fraction] = defaultdict(Fraction)
    for start, end in pairwise(sorted(failing.keys() | mended.keys())):
        down.difference_update(mended[start])
        down.update(failing[start])
        shares[tuple(sorted(down))] += end - start
    by_name = [Outage(parts, shares[parts]) for parts in sorted(shares)]
    return tuple(sorted(by_name, key=lambda outage: outage.share, reverse=True))


def _shared_out(solution: "Solution", spans: list[_Span]) -> dict[int, list[_Span]]:
    """When each input must be down, for the block to be down during `spans`."""
    elapsed = list(accumulate((end - start for start, end in spans), initial=_ZERO))
    theirs: defaultdict[int, list[_Span]] = defaultdict(list)
    for position, offset, length in _schedule(solution, elapsed[-1]):
        index = bisect_right(elapsed, offset) - 1
        while length:
            start = spans[index][0] + offset - elapsed[index]
            step = min(length, spans[index][1] - start)
            theirs[position].append((start, start + step))
            offset, length, index = offset + step, length - step, index + 1
    return theirs


def _schedule(solution: "Solution", total: Fraction) -> Iterator[tuple[int, Fraction, Fraction]]:
    """(input, start, length) of outages that keep the block down from 0 until `total`, with none to spare."""
    block, clock = solution.block, _ZERO
    if isinstance(block, Threshold):
        # Lay the inputs end to end and wrap round at `total`, once for each failure that the gate takes.
        laps = block.failures
        for position, each in enumerate(solution.inputs):
            left = min(each.lower, total)
            while left:
                step = min(left, total - clock)
                yield position, clock, step
                left, clock = left - step, clock + step
                if clock == total:
                    laps, clock = laps - 1, _ZERO
                    if not laps:
                        return
    elif isinstance(block, Core) and solution.packing is not None:
        pricing = Pricing(block.circuit)
        for cut, time in solution.packing.cuts:
            step = min(time, total - clock)
            for position in pricing.minimal(cut):
                yield position, clock, step
            clock += step
            if clock == total:
                return
