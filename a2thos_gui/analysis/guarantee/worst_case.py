"""Turns a solved tree of modules into the outages of its parts."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate, pairwise
from math import lcm
from typing import TYPE_CHECKING

from a2thos_gui.analysis.fault_tree.module_tree import Core, Part, Threshold
from a2thos_gui.analysis.guarantee.cut_search import CutSearch
from a2thos_gui.analysis.result import Outage

if TYPE_CHECKING:
    from a2thos_gui.analysis.guarantee.bounds import DowntimeBounds

_Span = tuple[int, int]


class OutageSchedule:
    """Time is counted in ticks, so small that every figure of the tree is a whole number of them."""

    def __init__(self, top: "DowntimeBounds") -> None:
        self._top = top
        denominators = set()
        tree = [top]
        for solution in tree:
            denominators.add(solution.lower.denominator)
            tree += solution.inputs
            if solution.packing is not None:
                denominators.update([denominator for _, _, denominator in solution.packing.cuts])
        self._unit = lcm(*denominators)

    def usage(self) -> dict[str, Fraction]:
        times = {}
        stack = [(self._top, self._ticks(self._top))] if self._top.lower else []
        for solution, total in stack:
            if isinstance(solution.block, Part):
                whole = total == self._ticks(solution)
                times[solution.block.id] = solution.lower if whole else Fraction(total, self._unit)
                continue
            needed: dict[int, int] = {}
            for position, _, length in self._schedule(solution, total):
                needed[position] = needed.get(position, 0) + length
            stack += [(solution.inputs[position], time) for position, time in needed.items()]
        return times

    def outages(self) -> tuple[Outage, ...]:
        failing: defaultdict[int, list[str]] = defaultdict(list)
        mended: defaultdict[int, list[str]] = defaultdict(list)
        stack = [(self._top, [(0, self._ticks(self._top))])] if self._top.lower else []
        while stack:
            solution, spans = stack.pop()
            if isinstance(solution.block, Part):
                for start, end in spans:
                    failing[start].append(solution.block.id)
                    mended[end].append(solution.block.id)
            else:
                stack += self._shared_out(solution, spans)
        down: set[str] = set()
        lengths: defaultdict[tuple[str, ...], int] = defaultdict(int)
        for start, end in pairwise(sorted(failing.keys() | mended.keys())):
            down.difference_update(mended[start])
            down.update(failing[start])
            lengths[tuple(sorted(down))] += end - start
        longest_first = sorted((-length, parts) for parts, length in lengths.items())
        return tuple(Outage(parts, Fraction(-length, self._unit)) for length, parts in longest_first)

    def _shared_out(self, solution: "DowntimeBounds", spans: list[_Span]) -> list[tuple["DowntimeBounds", list[_Span]]]:
        """When each input must be down, for the block to be down during `spans`."""
        elapsed = [0, *accumulate([end - start for start, end in spans])]
        theirs: defaultdict[int, list[_Span]] = defaultdict(list)
        for position, offset, length in self._schedule(solution, elapsed[-1]):
            index, own = bisect_right(elapsed, offset) - 1, theirs[position]
            while length:
                start = spans[index][0] + offset - elapsed[index]
                step = min(length, spans[index][1] - start)
                own.append((own.pop()[0] if own and own[-1][1] == start else start, start + step))
                offset, length, index = offset + step, length - step, index + 1
        return [(solution.inputs[position], own) for position, own in theirs.items()]

    def _schedule(self, solution: "DowntimeBounds", total: int) -> Iterator[tuple[int, int, int]]:
        """(input, start, length) of outages that keep the block down from 0 until `total`, with none to spare."""
        block, clock = solution.block, 0
        if isinstance(block, Threshold):
            # Lay the inputs end to end and wrap round at `total`, once for each failure that the gate takes.
            laps = block.failures
            for position, each in enumerate(solution.inputs):
                left = min(self._ticks(each), total)
                while left:
                    step = min(left, total - clock)
                    yield position, clock, step
                    left, clock = left - step, clock + step
                    if clock == total:
                        laps, clock = laps - 1, 0
                        if not laps:
                            return
        elif isinstance(block, Core) and solution.packing is not None:
            pricing = CutSearch(block.circuit)
            for cut, numerator, denominator in solution.packing.cuts:
                step = min(numerator * self._unit // denominator, total - clock)
                for position in pricing.minimal(cut):
                    yield position, clock, step
                clock += step
                if clock == total:
                    return

    def _ticks(self, solution: "DowntimeBounds") -> int:
        numerator, denominator = solution.lower.as_integer_ratio()
        return numerator * self._unit // denominator
