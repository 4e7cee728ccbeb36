"""Turns a solved module tree into its worst case: which parts are down together, and for how long.

Top down, each module is handed the spans of time in which it must be down, and hands spans on to its inputs. Invariant:
no module is handed more than its lower bound, and at each moment its inputs that are down form a minimal cut set. So
every part keeps its SLA, and every outage is a minimal cut set of the whole tree.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate, pairwise
from math import lcm
from typing import Protocol, Self

from a2thos_gui.analysis.fault_tree.module_tree import Core, Module, Part, Threshold
from a2thos_gui.analysis.guarantee.column_generation import Packing
from a2thos_gui.analysis.guarantee.cut_search import CutSearch
from a2thos_gui.analysis.result import Outage

_Span = tuple[int, int]
"""A start and an end, in ticks."""


class SolvedModule(Protocol):
    """What a schedule reads of `DowntimeBounds`."""

    module: Module
    lower: Fraction
    inputs: tuple[Self, ...]
    packing: Packing | None


class OutageSchedule:
    """The worst case of one tree. Time is counted in ticks, so short that every time in the tree is a whole number."""

    def __init__(self, top: SolvedModule) -> None:
        self._top = top
        denominators = set()
        tree = [top]
        for solved in tree:
            denominators.add(solved.lower.denominator)
            tree += solved.inputs
            if solved.packing is not None:
                denominators.update([denominator for _, _, denominator in solved.packing.cuts])
        self._unit = lcm(*denominators)

    def usage(self) -> dict[str, Fraction]:
        """Part id → its total time down. This needs only the lengths of the spans, so it is quicker than `outages`."""
        times = {}
        stack = [(self._top, self._ticks(self._top))] if self._top.lower else []
        for solved, total in stack:
            if isinstance(solved.module, Part):
                whole = total == self._ticks(solved)
                times[solved.module.id] = solved.lower if whole else Fraction(total, self._unit)
                continue
            needed: dict[int, int] = {}
            for position, _, length in self._schedule(solved, total):
                needed[position] = needed.get(position, 0) + length
            stack += [(solved.inputs[position], time) for position, time in needed.items()]
        return times

    def outages(self) -> tuple[Outage, ...]:
        """Each set of parts that is down together, with its total time; longest first."""
        failing: defaultdict[int, list[str]] = defaultdict(list)
        recovering: defaultdict[int, list[str]] = defaultdict(list)
        stack = [(self._top, [(0, self._ticks(self._top))])] if self._top.lower else []
        while stack:
            solved, spans = stack.pop()
            if isinstance(solved.module, Part):
                for start, end in spans:
                    failing[start].append(solved.module.id)
                    recovering[end].append(solved.module.id)
            else:
                stack += self._input_spans(solved, spans)
        # Sweep over time: the set of parts that are down changes only where a span starts or ends.
        down: set[str] = set()
        lengths: defaultdict[tuple[str, ...], int] = defaultdict(int)
        for start, end in pairwise(sorted(failing.keys() | recovering.keys())):
            down.difference_update(recovering[start])
            down.update(failing[start])
            lengths[tuple(sorted(down))] += end - start
        longest_first = sorted((-length, parts) for parts, length in lengths.items())
        return tuple(Outage(parts, Fraction(-length, self._unit)) for length, parts in longest_first)

    def _input_spans(self, solved: SolvedModule, spans: list[_Span]) -> list[tuple[SolvedModule, list[_Span]]]:
        """When each input must be down, for the module to be down during `spans`.

        `_schedule` plans one unbroken outage. This cuts that plan up to fit the spans, and joins pieces that touch.
        """
        elapsed = [0, *accumulate([end - start for start, end in spans])]
        theirs: defaultdict[int, list[_Span]] = defaultdict(list)
        for position, offset, length in self._schedule(solved, elapsed[-1]):
            index, own = bisect_right(elapsed, offset) - 1, theirs[position]
            while length:
                start = spans[index][0] + offset - elapsed[index]
                step = min(length, spans[index][1] - start)
                own.append((own.pop()[0] if own and own[-1][1] == start else start, start + step))
                offset, length, index = offset + step, length - step, index + 1
        return [(solved.inputs[position], own) for position, own in theirs.items()]

    def _schedule(self, solved: SolvedModule, total: int) -> Iterator[tuple[int, int, int]]:
        """(input, start, length) of outages that keep the module down from 0 until `total`, with no input to spare."""
        module, clock = solved.module, 0
        if isinstance(module, Threshold):
            # McNaughton's wrap-around rule (1959): lay the inputs end to end and start again at `total`, once for each
            # failure that the gate takes. No input gets more than `total`, so none overlaps itself.
            failures_left = module.failures
            for position, each in enumerate(solved.inputs):
                left = min(self._ticks(each), total)
                while left:
                    step = min(left, total - clock)
                    yield position, clock, step
                    left, clock = left - step, clock + step
                    if clock == total:
                        failures_left, clock = failures_left - 1, 0
                        if not failures_left:
                            return
        elif isinstance(module, Core) and solved.packing is not None:
            search = CutSearch(module.circuit)
            for cut, numerator, denominator in solved.packing.cuts:
                step = min(numerator * self._unit // denominator, total - clock)
                for position in search.minimal(cut):
                    yield position, clock, step
                clock += step
                if clock == total:
                    return

    def _ticks(self, solved: SolvedModule) -> int:
        numerator, denominator = solved.lower.as_integer_ratio()
        return numerator * self._unit // denominator
