"""Maintenance windows and uncovered hours, written into a fault tree.

The service's hours are cut into slots, within each of which the same parts are excused. With f the tree and f_s the
same with the parts of slot s down for free, the new tree is

    f  or  (slot 1 and f_1)  or  (slot 2 and f_2)  or …

where each slot is a leaf whose budget is its length. The plain cut sets of f need no slot: they fit into any, so only
the cap at the whole period limits them. The worst downtime of this tree is that of the programme in docs/terms.md.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

from a2thos_gui.analysis.fault_tree.module_tree import Core, Module, Part, Threshold, TooLarge
from a2thos_gui.analysis.fault_tree.modules import module_tree_of
from a2thos_gui.analysis.fault_tree.rewriting import Rewriter, unfold
from a2thos_gui.analysis.fault_tree.simplify import DOWN, UP, FaultTree
from a2thos_gui.analysis.guarantee.budgets import slot_leaf
from a2thos_gui.periods.hours import NEVER, Hours, time_slots, within
from a2thos_gui.runtime.control import Control

_MOST_GATES = 500_000
"""In all the copies of one tree."""


class Excuse(NamedTuple):
    """A leaf is down for free in these hours; with a `switch`, only while that other leaf is down."""

    hours: Hours
    switch: str | None = None


class TimeSlots(Rewriter):
    """Rewrites the trees of services that count `hours`. `excuses` gives those of a leaf, by its id.

    An excuse for all of `hours` is passed over: such a leaf has the whole period as its budget.
    """

    def __init__(self, hours: Hours, excuses: Callable[[str], Sequence[Excuse]]) -> None:
        super().__init__()
        self._hours, self._excuses_of = hours, excuses
        self._excuses: dict[Part, list[Excuse]] = {}

    def _is_marked(self, part: Part) -> bool:
        found = [it for it in self._excuses_of(part.id) if it.hours & self._hours not in (NEVER, self._hours)]
        self._excuses[part] = found
        return bool(found)

    def _leaves_to_its_input(self, module: Threshold | Core) -> bool:
        return isinstance(module, Threshold) and module.failures == 1

    def _rewrite(self, module: Module, control: Control) -> Module:
        tree = FaultTree()
        excuses: dict[int, list[Excuse]] = {}

        def of_part(part: Part) -> int:
            excuses[signal := tree.leaf(part)] = self._excuses[part]
            return signal

        top = unfold(tree, module, self.holds_marked, of_part)
        names = sorted({it.switch for each in excuses.values() for it in each if it.switch is not None})
        switches = {None: DOWN} | {name: tree.leaf(Part(name)) for name in names}
        slots = time_slots(self._hours, sorted({it.hours for each in excuses.values() for it in each}))
        if len(slots) * top > _MOST_GATES:
            raise TooLarge
        self.gates_made += len(slots) * top

        # Slots in which the logic comes to the same share one leaf, whose budget is their total length.
        hours_with: dict[int, Hours] = defaultdict(int)
        plain_cuts = _alternatives(tree, top)
        for slot in slots:
            control.check()
            copy = list(range(top + 1))
            for signal in range(top + 1):
                if signal in excuses:
                    free = [switches[it.switch] for it in excuses[signal] if within(slot, it.hours)]
                    copy[signal] = tree.gate(1, [signal, *free])
                elif any(copy[each] != each for each in tree.inputs[signal]):
                    copy[signal] = tree.gate(tree.failures[signal], [copy[each] for each in tree.inputs[signal]])
            # What takes the service down at any time need not be said again for each slot.
            hours_with[tree.gate(1, _alternatives(tree, copy[top]) - plain_cuts)] |= slot
        hours_with.pop(UP, None)
        in_slots = [tree.gate(2, [tree.leaf(Part(slot_leaf(hours))), signal]) for signal, hours in hours_with.items()]
        return module_tree_of(tree, tree.gate(1, [top, *in_slots]), control) if in_slots else module


def _alternatives(tree: FaultTree, top: int) -> set[int]:
    """The signals whose OR is `top`, with nested ORs opened."""
    found, seen, stack = set(), {top}, [top]
    while stack:
        signal = stack.pop()
        if signal >= 0 and tree.failures[signal] == 1:
            stack += set(tree.inputs[signal]) - seen
            seen.update(tree.inputs[signal])
        else:
            found.add(signal)
    return found
