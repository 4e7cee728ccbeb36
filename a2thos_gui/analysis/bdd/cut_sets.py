"""Counts the minimal cut sets of a tree of modules, and lists the smallest, without listing them all."""

from array import array
from collections.abc import Mapping
from heapq import heappop, heappush, nsmallest
from itertools import count
from typing import NamedTuple, TypeAlias

from a2thos_gui.analysis.bdd.bdd import Bdd
from a2thos_gui.analysis.fault_tree.module_tree import Module, Part, TooLarge, bottom_up
from a2thos_gui.runtime.control import Control

_NEVER = 1 << 40
"""The size of the smallest set in an empty family."""
_MOST_ENTRIES = 2_500_000
_STEPS_BETWEEN_CHECKS = 1 << 12

_Chosen: TypeAlias = "tuple[str, _Chosen] | None"
_Pending: TypeAlias = "tuple[Module, int, _Pending] | None"


class _Family:
    """The minimal cut sets of a diagram, as a zero-suppressed one (after Rauzy).

    Node 0 holds no set and node 1 the empty one. Any other holds the sets of `having` with its level's input added,
    and those of `lacking`. Nodes are numbered bottom up.
    """

    def __init__(self, diagram: Bdd, control: Control) -> None:
        self.inputs = diagram.inputs
        self.level = array("i", [len(self.inputs)] * 2)
        self.having = array("i", [0, 0])
        self.lacking = array("i", [0, 0])
        self._control = control
        self._steps = 0
        # One table for each level, since growing a single large one would hold up every other thread.
        self._known: list[dict[int, int]] = [{} for _ in self.inputs]
        self._differences: list[dict[int, int]] = [{} for _ in self.inputs]
        minimal = array("i", [0]) * diagram.size
        minimal[1] = 1
        for level in reversed(range(len(self.inputs))):
            for node, high, low in diagram.layer(level):
                # A cut set needs this input unless it is one without it too.
                minimal[node] = self._node(level, self._minus(minimal[high], minimal[low]), minimal[low])
        self.top = minimal[2]
        self._known, self._differences = [], []

    def _node(self, level: int, having: int, lacking: int) -> int:
        self._steps += 1
        if not self._steps % _STEPS_BETWEEN_CHECKS:
            self._control.check()
            if self._steps > _MOST_ENTRIES:
                raise TooLarge
        if not having:
            return lacking
        node = self._known[level].setdefault(having << 32 | lacking, len(self.level))
        if node == len(self.level):
            self.level.append(level)
            self.having.append(having)
            self.lacking.append(lacking)
        return node

    def _minus(self, sets: int, others: int) -> int:
        level, having, lacking = self.level, self.having, self.lacking
        results: list[int] = []
        stack = [(sets, others, False)]
        while stack:
            sets, others, joining = stack.pop()
            if joining:
                without = results.pop()
                results[-1] = self._node(level[sets], results[-1], without)
                self._differences[level[sets]][sets << 32 | others] = results[-1]
                continue
            while sets and level[others] < level[sets]:
                others = lacking[others]
            if sets == others or sets < 2 or not others:
                results.append(0 if sets == others else sets)
            elif (known := self._differences[level[sets]].get(sets << 32 | others)) is not None:
                results.append(known)
            elif level[sets] < level[others]:
                results.append(having[sets])
                stack += ((sets, others, True), (lacking[sets], others, False))
            else:
                stack += (
                    (sets, others, True),
                    (lacking[sets], lacking[others], False),
                    (having[sets], having[others], False),
                )
        return results[0]


class _Sized(NamedTuple):
    family: _Family
    least: "array[int]"
    """For each node, the number of parts in its smallest set."""


class CutSets:
    """Making one raises `TooLarge` and `Cancelled`."""

    def __init__(self, top: Module, diagrams: Mapping[Module, Bdd], control: Control) -> None:
        self._top = top
        self._sized: dict[Module, _Sized] = {}
        families: dict[int, _Family] = {}
        totals: dict[Module, tuple[int, int]] = {}
        for block in bottom_up(top):
            if isinstance(block, Part):
                totals[block] = 1, 1
                continue
            diagram = diagrams[block]
            family = families[id(diagram)] = families.get(id(diagram)) or _Family(diagram, control)
            of_level = [totals.pop(block.inputs[index]) for index in family.inputs]
            counts, least = [0, 1], array("q", [_NEVER, 0])
            for node in range(2, family.top + 1):
                if node % _STEPS_BETWEEN_CHECKS == 2:
                    control.check()
                having, lacking = family.having[node], family.lacking[node]
                ways, size = of_level[family.level[node]]
                counts.append(ways * counts[having] + counts[lacking])
                least.append(min(size + least[having], least[lacking]))
            totals[block] = counts[-1], least[-1]
            self._sized[block] = _Sized(family, least)
        self.count = totals[top][0]

    def smallest(self, limit: int, control: Control) -> tuple[tuple[str, ...], ...]:
        """Up to `limit` of them, smallest first; no smaller one is left out. Raises `Cancelled`."""
        # Each entry is a cut set begun: how much larger than the smallest it must end, and what is left to choose.
        later = count(0, -1)
        begun: list[tuple[int, int, _Chosen, _Pending]] = [(0, next(later), None, self._start(self._top, None))]
        found: list[tuple[str, ...]] = []
        while begun and len(found) < limit:
            control.check()
            excess, _, chosen, pending = heappop(begun)
            while pending is not None:
                block, node, pending = pending
                if isinstance(block, Part):
                    chosen = block.id, chosen
                elif node > 1:
                    family, least = self._sized[block]
                    below = block.inputs[family.inputs[family.level[node]]]
                    having, lacking = family.having[node], family.lacking[node]
                    take, leave = self._start(below, (block, having, pending)), (block, lacking, pending)
                    dearer = self._least(below) + least[having] - least[lacking]
                    pending, other = (take, leave) if dearer <= 0 else (leave, take)
                    if lacking:
                        heappush(begun, (excess + abs(dearer), next(later), chosen, other))
            parts = []
            while chosen is not None:
                parts.append(chosen[0])
                chosen = chosen[1]
            found.append(tuple(sorted(parts)))
            if len(begun) > 4 * limit:
                begun = nsmallest(limit, begun)
        return tuple(sorted(found, key=lambda cut: (len(cut), cut)))

    def _start(self, block: Module, then: _Pending) -> _Pending:
        return block, 0 if isinstance(block, Part) else self._sized[block].family.top, then

    def _least(self, block: Module) -> int:
        return 1 if isinstance(block, Part) else self._sized[block].least[-1]
