"""Failure logic under construction, and the rules that simplify it."""

from collections.abc import Iterable, Sequence

from a2thos_gui.analysis.fault_tree.module_tree import Module, Threshold

UP, DOWN = -1, -2
"""The constant signals."""

ANY, ALL, SOME = range(3)
"""The kinds of gate, by how many inputs must fail."""


class FaultTree:
    """Signals, numbered bottom up. Each is a gate, or a leaf that stands for a finished block."""

    def __init__(self) -> None:
        self.inputs: list[tuple[int, ...]] = []
        self.failures: list[int] = []
        self.leaves: dict[int, Module] = {}
        self._known: dict[tuple[int, tuple[int, ...]], int] = {}

    def leaf(self, block: Module) -> int:
        signal = len(self.inputs)
        self.leaves[signal] = block
        self.inputs.append(())
        self.failures.append(0)
        return signal

    def gate(self, failures: int, inputs: Iterable[int]) -> int:
        """The signal that is down when `failures` of `inputs` are. Constants fold, and equal gates become one."""
        signals = sorted(inputs)
        if signals and signals[0] < 0:
            failures -= signals.count(DOWN)
            signals = [signal for signal in signals if signal >= 0]
        count = len(signals)
        if failures <= 0:
            return DOWN
        if failures > count:
            return UP
        if failures in (1, count) and len(distinct := set(signals)) < count:
            signals, count = sorted(distinct), len(distinct)
            failures = min(failures, count)
        if count == 1:
            return signals[0]
        ordered = tuple(signals)
        signal = self._known.setdefault((failures, ordered), len(self.inputs))
        if signal == len(self.inputs):
            self.inputs.append(ordered)
            self.failures.append(failures)
        return signal

    def kind(self, signal: int) -> int:
        """A leaf counts as `SOME`, the kind that no rule looks into."""
        failures = self.failures[signal]
        return ANY if failures == 1 else ALL if failures and failures == len(self.inputs[signal]) else SOME

    def factored(self, failures: int, inputs: Sequence[int]) -> int:
        """As `gate`, with whatever all the inputs share drawn out: (a or x) and (b or x) is x or (a and b)."""
        if len(inputs) < 2 or min(inputs) < 0 or not 0 < failures <= len(inputs):
            return self.gate(failures, inputs)
        kind = self.kind(inputs[0])
        common = set() if kind == SOME else set(self.inputs[inputs[0]])
        for signal in inputs[1:]:
            if not common or self.kind(signal) != kind:
                return self.gate(failures, inputs)
            common.intersection_update(self.inputs[signal])
        if not common:
            return self.gate(failures, inputs)
        rests = [self.joined(kind, [below for below in self.inputs[each] if below not in common]) for each in inputs]
        return self.joined(kind, [*common, self.gate(failures, rests)])

    def joined(self, kind: int, inputs: Sequence[int]) -> int:
        return self.gate(1 if kind == ANY else len(inputs), inputs)


def dominator(users: Sequence[int], above: Sequence[int]) -> int:
    """The lowest gate that every way from `users` to the top passes; `above` holds that gate for each of them."""
    meeting = users[0]
    for user in users:
        while user != meeting:
            if user < meeting:
                user = above[user]
            else:
                meeting = above[meeting]
    return meeting


def simplified(logic: FaultTree, top: int) -> tuple[FaultTree, int]:
    """The same function after one round of the rules. None of them looks at a figure."""
    inputs, users, kinds = _flattened(logic, top)
    fresh = FaultTree()
    new = {UP: UP, DOWN: DOWN}
    # Modules wait here until their first user comes, since only then are all their twins known.
    modules: dict[int, Module] = {}
    for signal in sorted(users):
        if signal not in inputs:
            modules[signal] = logic.leaves[signal]
            continue
        kind, below = kinds[signal], inputs[signal]
        failures = logic.failures[signal]
        alone = (signal,)
        if kind == SOME:
            if len(set(below)) == len(below) and all(each in modules and users[each] == alone for each in below):
                modules[signal] = Threshold(failures, tuple(modules[each] for each in below))
                continue
            for each in below:
                if each not in new:
                    new[each] = fresh.leaf(modules[each])
            new[signal] = fresh.factored(failures, [new[each] for each in below])
            continue
        ready = []
        twins: dict[tuple[int, ...], list[int]] = {}
        for each in below:
            if each in new:
                ready.append(new[each])
            else:
                twins.setdefault(users[each], []).append(each)
        for shared_by, group in twins.items():
            if len(group) > 1 and all(kinds[user] == kind for user in shared_by):
                # Modules that always stand side by side in gates of one kind are one module.
                block: Module = Threshold(1 if kind == ANY else len(group), tuple([modules[each] for each in group]))
            elif len(group) > 1:
                new.update((each, fresh.leaf(modules[each])) for each in group)
                ready += [new[each] for each in group]
                continue
            else:
                block = modules[group[0]]
            if shared_by == alone and len(group) == len(below):
                modules[signal] = block
                break
            ready.append(fresh.leaf(block))
            for each in group:
                new[each] = ready[-1]
        else:
            new[signal] = fresh.factored(1 if kind == ANY else len(ready), ready)
    return fresh, new[top] if top in new else fresh.leaf(modules[top])


def _flattened(logic: FaultTree, top: int) -> tuple[dict[int, list[int]], dict[int, tuple[int, ...]], dict[int, int]]:
    """Top down: the inputs of each gate that is kept, the users of each signal that is kept, and the gates' kinds.

    A gate melts into its only user if they are of one kind. Below "x or ...", x can be taken as up, and below
    "x and ..." as down, by the gates that nothing else reaches.
    """
    inputs: dict[int, list[int]] = {}
    users: dict[int, tuple[int, ...]] = {}
    kinds: dict[int, int] = {}
    above = [top] * (top + 1)
    wanted_by: dict[int, list[int]] = {top: []}
    for signal in range(top, -1, -1):
        wanting = wanted_by.get(signal)
        if wanting is None:
            continue
        if len(wanting) > 1:
            wanting.sort()
            meeting = above[signal] = dominator(wanting, above)
            if wanting[-1] == meeting and kinds[meeting] != SOME:
                for user in wanting[: wanting.index(meeting)]:
                    inputs[user].append(UP if kinds[meeting] == ANY else DOWN)
                wanting = [meeting]
        elif wanting:
            above[signal] = wanting[0]
        owner, below = signal, logic.inputs[signal]
        if below:
            kind = logic.kind(signal)
            if len(wanting) == 1 and kind == kinds[wanting[0]] != SOME:
                owner = wanting[0]
            else:
                inputs[signal], kinds[signal] = [], kind
            for each in below:
                if each in wanted_by:
                    wanted_by[each].append(owner)
                else:
                    wanted_by[each] = [owner]
        if owner == signal:
            if len(wanting) > 1:
                # Only a gate that counts its inputs may name one twice.
                distinct = tuple(dict.fromkeys(wanting))
                users[signal] = distinct
                wanting = [user for user in distinct if kinds[user] != SOME] + [u for u in wanting if kinds[u] == SOME]
            else:
                users[signal] = tuple(wanting)
            for user in wanting:
                inputs[user].append(signal)
    return inputs, users, kinds
