"""Builds the BDD of a circuit with OxiDD, in bounded time and memory.

A BDD's size depends on the order of its inputs, often exponentially, and no one heuristic suits all circuits. So a
quick try with one order comes first, and then several orders are tried under a rising cap on the number of nodes.
"""

from array import array
from collections.abc import Iterator, Sequence
from functools import cache, partial

from a2thos_gui.analysis.bdd.bdd import Bdd, BddLevel
from a2thos_gui.analysis.bdd.library import BDDFunction, BDDManager, DDMemoryError
from a2thos_gui.analysis.bdd.variable_order import ORDERS, shared_first
from a2thos_gui.analysis.fault_tree.module_tree import Circuit, TooLarge
from a2thos_gui.runtime.control import Control

_QUICK_NODES = 1 << 15
_QUICK_WIDTH = 200
"""oxidd recurses once for each input. This deep is safe on any thread's stack."""
_MOST_WIDTH = 100_000
_CAPACITIES = (1 << 17, 1 << 20, 1 << 22)
_MOST_CACHE = 1 << 21
_PAIRS_PER_NODE = 256
_MOST_PAIRS = 1 << 28
_NODES_BETWEEN_CHECKS = 1 << 14


class BddBuilder:
    """Keeps one small manager for all the quick tries, since most circuits need no more."""

    def __init__(self) -> None:
        self._small_manager = _BoundedManager(_QUICK_NODES, _QUICK_WIDTH)

    def quickly(self, circuit: Circuit, control: Control) -> Bdd:
        """One order in little memory, which takes a few milliseconds at most. Raises `TooLarge` and `Cancelled`."""
        if circuit.width > _QUICK_WIDTH:
            raise TooLarge
        return self._small_manager.build(circuit, shared_first(circuit, control), control)

    def thoroughly(self, circuit: Circuit, control: Control) -> Bdd:
        """Try several orders in more and more memory. Raises `TooLarge` and `Cancelled`."""
        if circuit.width > _MOST_WIDTH:
            raise TooLarge
        from a2thos_gui.runtime.native import wait_for

        return wait_for(partial(_try_orders, circuit, control), control)


def _try_orders(circuit: Circuit, control: Control) -> Bdd:
    order_by = cache(lambda heuristic: heuristic(circuit, control))
    progress = dict.fromkeys(ORDERS, 0)
    for capacity in _CAPACITIES:
        # The most memory takes seconds to fill, so only the order that has come furthest gets it.
        for heuristic in [max(ORDERS, key=progress.__getitem__)] if capacity == _CAPACITIES[-1] else ORDERS:
            manager = _BoundedManager(capacity, circuit.width)
            try:
                return manager.build(circuit, order_by(heuristic), control)
            except TooLarge:
                progress[heuristic] = manager.steps
    raise TooLarge


class _BoundedManager:
    """An OxiDD manager with room for `capacity` nodes. `steps` counts its operations, to show how far a try came."""

    def __init__(self, capacity: int, width: int) -> None:
        self._capacity = capacity
        self._most_pairs = min(_PAIRS_PER_NODE * capacity, _MOST_PAIRS)
        self._manager = BDDManager(capacity, min(capacity, _MOST_CACHE), 1)
        self._variables = [self._manager.var(level) for level in self._manager.add_vars(width + 1)]
        self._switch = self._variables.pop()
        self.steps = 0

    def build(self, circuit: Circuit, order: Sequence[int], control: Control) -> Bdd:
        """The circuit's BDD, with its inputs in `order` from the top down. Raises `TooLarge` and `Cancelled`."""
        try:
            return Bdd(self._levels(self._function(circuit, order, control), order, control))
        except DDMemoryError:
            raise TooLarge from None

    def _function(self, circuit: Circuit, order: Sequence[int], control: Control) -> BDDFunction:
        """The top gate's function, built bottom up. Each other gate's is released after its last use."""
        if self._manager.approx_num_inner_nodes() > self._capacity // 4:
            self._manager.gc()
        functions = dict(zip(order, self._variables, strict=False))
        last_parent = {signal: gate for gate, (_, signals) in enumerate(circuit.gates) for signal in signals}
        for gate, (failures, signals) in enumerate(circuit.gates):
            # From the lowest input up, since putting a BDD on top of another costs only its own size.
            inputs = sorted([functions[signal] for signal in signals], key=_level, reverse=True)
            functions[circuit.width + gate] = self._gate(failures, inputs, control)
            for signal in signals:
                if last_parent[signal] == gate:
                    functions.pop(signal, None)
        return functions[circuit.width + len(circuit.gates) - 1]

    def _gate(self, failures: int, inputs: list[BDDFunction], control: Control) -> BDDFunction:
        if failures in (1, len(inputs)):
            joined = inputs[0]
            for function in inputs[1:]:
                joined = self._join(function, joined, failures > 1, control)
            return joined
        # with_failed[k] is "at least k of the inputs seen are down", for each k that can still reach `failures`.
        with_failed = [self._manager.true()] + [self._manager.false()] * failures
        for seen, function in enumerate(inputs, 1):
            for count in range(min(seen, failures), max(0, failures - len(inputs) + seen - 1), -1):
                one_more = self._join(function, with_failed[count - 1], True, control)
                with_failed[count] = self._join(one_more, with_failed[count], False, control)
        return with_failed[failures]

    def _join(self, left: BDDFunction, right: BDDFunction, both: bool, control: Control) -> BDDFunction:
        """`left` AND `right` if `both`, else `left` OR `right`."""
        control.check()
        self.steps += 1
        size = left.node_count()
        if size * self._capacity <= self._most_pairs or size * right.node_count() <= self._most_pairs:
            return left & right if both else left | right
        # A plain operation can visit pairs of nodes for minutes without making a new one, and nothing can interrupt
        # it. Under a switch below all the inputs each pair makes a node, so the capacity bounds the time as well.
        paired = self._switch.ite(left, right)
        return paired.forall(self._switch) if both else paired.exists(self._switch)

    def _levels(self, top: BDDFunction, order: Sequence[int], control: Control) -> Iterator[BddLevel]:
        """Copy the BDD out of OxiDD, top down. A node gets its number when it is first seen as a child."""
        waiting: dict[int | None, dict[BDDFunction, int]] = {level: {} for level in range(len(order))}
        waiting[None] = {self._manager.false(): 0, self._manager.true(): 1}
        waiting[top.node_level()][top] = 2
        size = 3
        for level, index in enumerate(order):
            functions = waiting.pop(level)
            children = array("i")
            for function in functions:
                if not len(children) % _NODES_BETWEEN_CHECKS:
                    control.check()
                for child in function.cofactors() or ():
                    children.append(number := waiting[child.node_level()].setdefault(child, size))
                    if number == size:
                        size += 1
            if functions:
                yield BddLevel(index, list(functions.values()), children[::2], children[1::2])


def _level(function: BDDFunction) -> int:
    return function.node_level() or 0
