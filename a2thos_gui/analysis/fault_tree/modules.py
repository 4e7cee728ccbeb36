"""Splits failure logic into a tree of modules."""

from collections.abc import Sequence

from a2thos_gui.analysis.fault_tree.module_tree import Circuit, Core, Module, Threshold
from a2thos_gui.analysis.fault_tree.simplify import ANY, SOME, FaultTree, dominator, simplified
from a2thos_gui.runtime.control import Control

_MOST_ROUNDS = 12


def module_tree_of(logic: FaultTree, top: int, control: Control) -> Module:
    """The module tree of a signal that is not constant, with cores as small as cheap rules can make them."""
    size = sum(map(len, logic.inputs))
    for _ in range(_MOST_ROUNDS):
        if top in logic.leaves:
            return logic.leaves[top]
        control.check()
        logic, top = simplified(logic, top)
        size, before = sum(map(len, logic.inputs)), size
        if size >= before:
            break
    control.check()
    return _split(logic, top)


def _split(logic: FaultTree, top: int) -> Module:
    users: dict[int, list[int]] = {top: []}
    above = [top] * (top + 1)
    for signal in range(top, -1, -1):
        if signal in users:
            if users[signal]:
                above[signal] = dominator(users[signal][::-1], above)
            for each in logic.inputs[signal]:
                users.setdefault(each, []).append(signal)
    finished = dict(logic.leaves)
    # How high the uses of anything below a gate reach. If no higher than the gate, it is a module.
    reach = [0] * (top + 1)
    for signal in sorted(users.keys() - finished.keys()):
        reach[signal] = max([max(above[each], reach[each]) for each in logic.inputs[signal]])
        if reach[signal] <= signal:
            finished[signal] = _module(logic, signal, finished)
    return finished[top]


def _module(logic: FaultTree, gate: int, finished: dict[int, Module]) -> Module:
    kind, inputs = logic.kind(gate), logic.inputs[gate]
    groups = _overlapping(logic, inputs, finished)
    if len(groups) == len(inputs):
        return Threshold(logic.failures[gate], tuple(finished[each] for each in inputs))
    if kind == SOME or len(groups) == 1:
        return _core(logic, logic.failures[gate], inputs, finished)
    blocks = [
        _core(logic, 1 if kind == ANY else len(group), group, finished) if len(group) > 1 else finished[group[0]]
        for group in groups
    ]
    return Threshold(1 if kind == ANY else len(blocks), tuple(blocks))


def _overlapping(logic: FaultTree, inputs: Sequence[int], finished: dict[int, Module]) -> list[list[int]]:
    """`inputs` in groups, such that no two groups share anything."""
    leader = list(range(len(inputs)))

    def leader_of(position: int) -> int:
        while leader[position] != position:
            leader[position] = leader[leader[position]]
            position = leader[position]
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
                    stack += logic.inputs[signal]
            elif earlier != position:
                leader[leader_of(earlier)] = position
    groups: dict[int, list[int]] = {}
    for position, signal in enumerate(inputs):
        groups.setdefault(leader_of(position), []).append(signal)
    return list(groups.values())


def _core(logic: FaultTree, failures: int, inputs: Sequence[int], finished: dict[int, Module]) -> Core:
    reached = set(inputs)
    stack = list(reached)
    while stack:
        if (signal := stack.pop()) not in finished:
            fresh = set(logic.inputs[signal]) - reached
            reached |= fresh
            stack += fresh
    leaves = sorted(signal for signal in reached if signal in finished)
    gates = sorted(reached.difference(leaves))
    number = {signal: position for position, signal in enumerate(leaves + gates)}.__getitem__
    wired = [(logic.failures[gate], tuple(map(number, logic.inputs[gate]))) for gate in gates]
    circuit = Circuit(len(leaves), (*wired, (failures, tuple(map(number, inputs)))))
    return Core(circuit, tuple(finished[signal] for signal in leaves))
