"""What the nodes of one model share while their small print is worked out: rewritten trees, and values of modules."""

from collections.abc import Callable, Container
from typing import Any, NamedTuple, TypeVar

from a2thos_gui.analysis.fault_tree.module_tree import Memo, Module, TooLarge, fold
from a2thos_gui.analysis.guarantee.bounds import DowntimeBounds
from a2thos_gui.analysis.guarantee.budgets import Contracts, LeafValues
from a2thos_gui.analysis.guarantee.joint_slas import JointSlas
from a2thos_gui.analysis.guarantee.time_slots import Excuse, TimeSlots
from a2thos_gui.periods.hours import Hours
from a2thos_gui.runtime.control import Control

T = TypeVar("T")

_MOST_VALUES = 600_000
"""In all the memos together. Each time slot has memos of its own, and a week can have thousands of slots."""


class TreeStages(NamedTuple):
    """One node's tree in its three stages. A stage that would be too large is None."""

    plain: Module
    with_joint_slas: Module | None
    with_time_slots: Module | None


class SharedWork:
    """True of one set of contracts, so an edit starts it afresh.

    The parts in `excusable` can be down without failing. Values are kept for `node_trees` and for `staged_trees`.
    """

    def __init__(self, contracts: Contracts, excusable: Container[str], node_trees: Container[Module]) -> None:
        self._contracts = contracts
        self._joint_slas = JointSlas(contracts.joint_slas.values(), excusable)
        self._time_slots: dict[Hours, TimeSlots] = {}
        self._memos: dict[object, tuple[LeafValues[Any], Memo[Any]]] = {}
        self.staged_trees: set[Module] = set()
        self._worth_keeping = _Either(node_trees, self.staged_trees)

    @property
    def gates_made(self) -> int:
        return self._joint_slas.gates_made + sum(it.gates_made for it in self._time_slots.values())

    def stages(self, plain: Module, hours: Hours, control: Control) -> TreeStages:
        """Of the tree of a node that counts `hours`. Raises `Cancelled`."""
        if hours not in self._time_slots:
            excused = self._contracts.excused
            self._time_slots[hours] = TimeSlots(hours, lambda leaf: [Excuse(excused(leaf))])
        joint = _unless_too_large(lambda: self._joint_slas.rewritten(plain, control))
        slotted = _unless_too_large(lambda: self._time_slots[hours].rewritten(joint or plain, control))
        return TreeStages(plain, joint, slotted)

    def values(self, key: object, value_of: Callable[[str], T]) -> tuple[LeafValues[T], Memo[Any]]:
        """The leaves' values and the modules' results under `key`."""
        if key not in self._memos:
            if sum(len(memo.values) for _, memo in self._memos.values()) > _MOST_VALUES:
                self._memos.clear()
            self._memos[key] = LeafValues(value_of), Memo(self._worth_keeping)
        return self._memos[key]

    def gathered(self, tree: Module, key: object, of_leaf: Callable[[str], frozenset[T]]) -> frozenset[T]:
        """The union of a set over the tree's leaves."""
        sets, memo = self.values(key, of_leaf)
        return fold(tree, lambda part: sets[part.id], lambda _, below: below[0].union(*below), memo)

    def drop_unfinished(self) -> None:
        for _, memo in self._memos.values():
            for module in [module for module, value in memo.values.items() if _unfinished(value)]:
                del memo.values[module]


class _Either:
    def __init__(self, one: Container[Module], other: Container[Module]) -> None:
        self._one, self._other = one, other

    def __contains__(self, module: object) -> bool:
        return module in self._one or module in self._other


def _unfinished(value: object) -> bool:
    return value is None or (isinstance(value, DowntimeBounds) and value.lower is not value.upper)


def _unless_too_large(work: Callable[[], Module]) -> Module | None:
    try:
        return work()
    except TooLarge:
        return None
