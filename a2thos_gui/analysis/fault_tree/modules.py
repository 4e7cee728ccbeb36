"""Finds the modules of a fault tree: the gates below which nothing is shared with the rest of the tree.

A gate is a module exactly if it dominates all that lies below it: every path from there to the top passes the gate.
These are the modules of Dutuit and Rauzy, "A linear-time algorithm to find modules of fault trees" (1996), found here
from dominators. The inputs of an OR or an AND gate are then split further, into groups that share nothing.
"""

from collections.abc import Sequence

from a2thos_gui.analysis.fault_tree.module_tree import Circuit, Core, Module, Threshold
from a2thos_gui.analysis.fault_tree.simplify import OR, VOTING, FaultTree, common_dominator, simplified
from a2thos_gui.model.traversal import reachable
from a2thos_gui.runtime.control import Control

_MOST_ROUNDS = 12


def module_tree_of(tree: FaultTree, top: int, control: Control) -> Module:
    """The module tree of the signal `top`, which must not be a constant. Raises `Cancelled`.

    One rule can open the way for another, so the tree is first simplified until it stops shrinking.
    """
    size = sum(map(len, tree.inputs))
    for _ in range(_MOST_ROUNDS):
        if top in tree.leaves:
            return tree.leaves[top]
        control.check()
        tree, top = simplified(tree, top)
        size, before = sum(map(len, tree.inputs)), size
        if size >= before:
            break
    control.check()
    return _modularise(tree, top)


def _modularise(tree: FaultTree, top: int) -> Module:
    """Find the immediate dominators top down, and then build the modules bottom up.

    Invariant: `finished` holds every module among the signals visited, so a gate's sub-modules are ready before it.
    """
    parents: dict[int, list[int]] = {top: []}
    dominators = [top] * (top + 1)
    for signal in range(top, -1, -1):
        if signal in parents:
            if parents[signal]:
                dominators[signal] = common_dominator(parents[signal][::-1], dominators)
            for each in tree.inputs[signal]:
                parents.setdefault(each, []).append(signal)
    finished = dict(tree.leaves)
    # For each gate, the highest immediate dominator of anything below it. One above the gate means a path round it.
    reach = [0] * (top + 1)
    for signal in sorted(parents.keys() - finished.keys()):
        reach[signal] = max([max(dominators[each], reach[each]) for each in tree.inputs[signal]])
        if reach[signal] <= signal:
            finished[signal] = _module(tree, signal, finished)
    return finished[top]


def _module(tree: FaultTree, gate: int, finished: dict[int, Module]) -> Module:
    """The module for `gate`: a threshold if its inputs share nothing, else with a core round what is shared."""
    kind, inputs = tree.kind(gate), tree.inputs[gate]
    groups = _connected_groups(tree, inputs, finished)
    if len(groups) == len(inputs):
        return Threshold(tree.failures[gate], tuple(finished[each] for each in inputs))
    # The inputs of a voting gate cannot be regrouped: it counts them all together.
    if kind == VOTING or len(groups) == 1:
        return core_of(tree, tree.failures[gate], inputs, finished)
    modules = [
        core_of(tree, 1 if kind == OR else len(group), group, finished) if len(group) > 1 else finished[group[0]]
        for group in groups
    ]
    return Threshold(1 if kind == OR else len(modules), tuple(modules))


def _connected_groups(tree: FaultTree, inputs: Sequence[int], finished: dict[int, Module]) -> list[list[int]]:
    """`inputs` in the smallest groups such that no two groups share a signal.

    A walk down from each input stops at any signal that an earlier walk reached, and joins the two in a union-find
    forest. So each signal is expanded once.
    """
    roots = list(range(len(inputs)))

    def find(position: int) -> int:
        while roots[position] != position:
            roots[position] = roots[roots[position]]
            position = roots[position]
        return position

    first_reached_from: dict[int, int] = {}
    for position, start in enumerate(inputs):
        stack = [start]
        while stack:
            signal = stack.pop()
            earlier = first_reached_from.get(signal)
            if earlier is None:
                first_reached_from[signal] = position
                if signal not in finished:
                    stack += tree.inputs[signal]
            elif earlier != position:
                roots[find(earlier)] = position
    groups: dict[int, list[int]] = {}
    for position, signal in enumerate(inputs):
        groups.setdefault(find(position), []).append(signal)
    return list(groups.values())


def core_of(tree: FaultTree, failures: int, inputs: Sequence[int], finished: dict[int, Module]) -> Core:
    """The gate over `inputs` as a circuit: all the gates below it, down to the finished modules, numbered afresh."""
    reached = sorted(reachable(inputs, lambda signal: () if signal in finished else tree.inputs[signal]))
    leaves = [signal for signal in reached if signal in finished]
    gates = [signal for signal in reached if signal not in finished]
    number = {signal: position for position, signal in enumerate(leaves + gates)}.__getitem__
    wired = [(tree.failures[gate], tuple(map(number, tree.inputs[gate]))) for gate in gates]
    circuit = Circuit(len(leaves), (*wired, (failures, tuple(map(number, inputs)))))
    return Core(circuit, tuple(finished[signal] for signal in leaves))
