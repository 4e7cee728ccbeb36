"""Counts the minimal cut sets of a module tree, and lists the smallest, without listing them all.

Each module's BDD is turned into a zero-suppressed BDD (ZBDD) of its minimal cut sets, after Rauzy, "New algorithms for
fault trees analysis" (1993). Modules share no part, so a minimal cut set of the tree is one of the top module with each
input replaced by a minimal cut set of that input.
"""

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
"""A linked list of part ids, so that partial cut sets share what they have in common."""
_Pending: TypeAlias = "tuple[Module, int, _Pending] | None"
"""A linked list of the choices still to make: each a module and a node of its ZBDD."""


class _Zbdd:
    """The minimal cut sets of a BDD, as a ZBDD: each node is a family of sets.

    Node 0 holds no set and node 1 the empty one. Any other holds the sets of `high` with its level's input added, and
    those of `low`. Nodes are numbered bottom up.
    """

    def __init__(self, bdd: Bdd, control: Control) -> None:
        self.inputs = bdd.inputs
        self.level = array("i", [len(self.inputs)] * 2)
        self.high = array("i", [0, 0])
        self.low = array("i", [0, 0])
        self._control = control
        self._steps = 0
        # One table for each level, since growing a single large one would hold up every other thread.
        self._unique: list[dict[int, int]] = [{} for _ in self.inputs]
        self._differences: list[dict[int, int]] = [{} for _ in self.inputs]
        minimal = array("i", [0]) * bdd.size
        minimal[1] = 1
        for level in reversed(range(len(self.inputs))):
            for node, if_down, if_up in bdd.nodes_at(level):
                # The input belongs to a minimal cut set only if the rest is not one without it. The function is
                # monotone, so a plain difference of the two families is enough.
                minimal[node] = self._node(level, self._minus(minimal[if_down], minimal[if_up]), minimal[if_up])
        self.top = minimal[2]
        self._unique, self._differences = [], []

    def _node(self, level: int, high: int, low: int) -> int:
        """The one node with these branches. Raises `TooLarge` and `Cancelled`."""
        self._steps += 1
        if not self._steps % _STEPS_BETWEEN_CHECKS:
            self._control.check()
            if self._steps > _MOST_ENTRIES:
                raise TooLarge
        if not high:
            return low
        node = self._unique[level].setdefault(high << 32 | low, len(self.level))
        if node == len(self.level):
            self.level.append(level)
            self.high.append(high)
            self.low.append(low)
        return node

    def _minus(self, sets: int, others: int) -> int:
        """The family of the sets that are in `sets` and not in `others`.

        The usual memoised recursion, on a stack of its own: an entry marked `joining` makes a node of the two results
        that its branches have left.
        """
        level, high, low = self.level, self.high, self.low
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
                others = low[others]
            if sets == others or sets < 2 or not others:
                results.append(0 if sets == others else sets)
            elif (known := self._differences[level[sets]].get(sets << 32 | others)) is not None:
                results.append(known)
            elif level[sets] < level[others]:
                results.append(high[sets])
                stack += ((sets, others, True), (low[sets], others, False))
            else:
                stack += ((sets, others, True), (low[sets], low[others], False), (high[sets], high[others], False))
        return results[0]


class _SizedZbdd(NamedTuple):
    zbdd: _Zbdd
    least: "array[int]"
    """For each node, the number of parts in its smallest set."""


class CutSets:
    """The minimal cut sets of `top`, given the BDD of each of its modules. `count` is how many there are.

    Making one raises `TooLarge` and `Cancelled`.
    """

    def __init__(self, top: Module, bdds: Mapping[Module, Bdd], control: Control) -> None:
        self._top = top
        self._sized: dict[Module, _SizedZbdd] = {}
        zbdds: dict[int, _Zbdd] = {}
        # For each module, the number of its minimal cut sets and the size of the smallest.
        totals: dict[Module, tuple[int, int]] = {}
        for module in bottom_up(top):
            if isinstance(module, Part):
                totals[module] = 1, 1
                continue
            bdd = bdds[module]
            zbdd = zbdds[id(bdd)] = zbdds.get(id(bdd)) or _Zbdd(bdd, control)
            of_level = [totals.pop(module.inputs[index]) for index in zbdd.inputs]
            counts, least = [0, 1], array("q", [_NEVER, 0])
            for node in range(2, zbdd.top + 1):
                if node % _STEPS_BETWEEN_CHECKS == 2:
                    control.check()
                high, low = zbdd.high[node], zbdd.low[node]
                ways, size = of_level[zbdd.level[node]]
                counts.append(ways * counts[high] + counts[low])
                least.append(min(size + least[high], least[low]))
            totals[module] = counts[-1], least[-1]
            self._sized[module] = _SizedZbdd(zbdd, least)
        self.count = totals[top][0]

    def smallest(self, limit: int, control: Control) -> tuple[tuple[str, ...], ...]:
        """Up to `limit` of them, smallest first; no smaller one is left out. Raises `Cancelled`.

        A best-first search. Each partial set is completed in the smallest way, and every branch not taken joins the
        heap. The size of the smallest completion is known exactly, so the sets come off the heap in order of size.
        """
        # An entry: by how much it must exceed the smallest set, a tie-break, the parts chosen, and the choices left.
        later = count(0, -1)
        partial_sets: list[tuple[int, int, _Chosen, _Pending]] = [(0, next(later), None, self._start(self._top, None))]
        found: list[tuple[str, ...]] = []
        while partial_sets and len(found) < limit:
            control.check()
            excess, _, chosen, pending = heappop(partial_sets)
            while pending is not None:
                module, node, pending = pending
                if isinstance(module, Part):
                    chosen = module.id, chosen
                elif node > 1:
                    zbdd, least = self._sized[module]
                    below = module.inputs[zbdd.inputs[zbdd.level[node]]]
                    high, low = zbdd.high[node], zbdd.low[node]
                    take, leave = self._start(below, (module, high, pending)), (module, low, pending)
                    dearer = self._least(below) + least[high] - least[low]
                    pending, other = (take, leave) if dearer <= 0 else (leave, take)
                    if low:
                        heappush(partial_sets, (excess + abs(dearer), next(later), chosen, other))
            parts = []
            while chosen is not None:
                parts.append(chosen[0])
                chosen = chosen[1]
            found.append(tuple(sorted(parts)))
            if len(partial_sets) > 4 * limit:
                partial_sets = nsmallest(limit, partial_sets)
        return tuple(sorted(found, key=lambda cut: (len(cut), cut)))

    def _start(self, module: Module, then: _Pending) -> _Pending:
        return module, 0 if isinstance(module, Part) else self._sized[module].zbdd.top, then

    def _least(self, module: Module) -> int:
        return 1 if isinstance(module, Part) else self._sized[module].least[-1]
