"""A fault tree under construction, and the rewriting rules that simplify it.

The aim is less sharing: what shares nothing has a closed form, and the rest needs a linear programme and a BDD. The
rules are identities of Boolean algebra, the usual preprocessing of fault trees:

* Constant propagation: an input that is always up or always down is dropped from its gate.
* Coalescing: a or (b or c) = a or b or c, and likewise for AND.
* Absorption: x or f(x) = x or f(up), and x and f(x) = x and f(down).
* Factoring: (a or x) and (b or x) = x or (a and b).
* Contraction: modules that only ever occur together, under gates of one kind, become one module.

Invariant: every rule keeps the Boolean function, and so the minimal cut sets. None looks at a figure, so the result
holds for any figures.
"""

from collections.abc import Iterable, Sequence

from a2thos_gui.analysis.fault_tree.module_tree import Module, Threshold

UP, DOWN = -1, -2
"""The constant signals."""

OR, AND, VOTING = range(3)
"""The kinds of gate: down when one input is, when all are, or when some number between are."""


class FaultTree:
    """Gates and leaves, which gates may share. Each is known by its signal, an index into `inputs` and `failures`.

    A leaf stands for a finished module. Invariant: a gate's signal is higher than those of all its inputs, so counting
    up visits the tree bottom up.
    """

    def __init__(self) -> None:
        self.inputs: list[tuple[int, ...]] = []
        self.failures: list[int] = []
        self.leaves: dict[int, Module] = {}
        self._gate_numbers: dict[tuple[int, tuple[int, ...]], int] = {}

    def leaf(self, module: Module) -> int:
        """A new signal that is down when `module` is."""
        signal = len(self.inputs)
        self.leaves[signal] = module
        self.inputs.append(())
        self.failures.append(0)
        return signal

    def gate(self, failures: int, inputs: Iterable[int]) -> int:
        """The signal that is down when at least `failures` of `inputs` are.

        It may be a constant, one of the inputs, or an equal gate that was made before.
        """
        signals = sorted(inputs)
        if signals and signals[0] < 0:
            failures -= signals.count(DOWN)
            signals = [signal for signal in signals if signal >= 0]
        count = len(signals)
        if failures <= 0:
            return DOWN
        if failures > count:
            return UP
        # A repeated input counts once in an OR or an AND gate, but each time in a voting gate.
        if failures in (1, count) and len(distinct := set(signals)) < count:
            signals, count = sorted(distinct), len(distinct)
            failures = min(failures, count)
        if count == 1:
            return signals[0]
        ordered = tuple(signals)
        signal = self._gate_numbers.setdefault((failures, ordered), len(self.inputs))
        if signal == len(self.inputs):
            self.inputs.append(ordered)
            self.failures.append(failures)
        return signal

    def kind(self, signal: int) -> int:
        """`OR`, `AND` or `VOTING`. A leaf counts as `VOTING`, the kind that no rule looks into."""
        failures = self.failures[signal]
        return OR if failures == 1 else AND if failures and failures == len(self.inputs[signal]) else VOTING

    def factored(self, failures: int, inputs: Sequence[int]) -> int:
        """As `gate`, but if the inputs are all OR gates or all AND gates, what they have in common is factored out."""
        if len(inputs) < 2 or min(inputs) < 0 or not 0 < failures <= len(inputs):
            return self.gate(failures, inputs)
        kind = self.kind(inputs[0])
        common = set() if kind == VOTING else set(self.inputs[inputs[0]])
        for signal in inputs[1:]:
            if not common or self.kind(signal) != kind:
                return self.gate(failures, inputs)
            common.intersection_update(self.inputs[signal])
        if not common:
            return self.gate(failures, inputs)
        rests = [self.joined(kind, [below for below in self.inputs[each] if below not in common]) for each in inputs]
        return self.joined(kind, [*common, self.gate(failures, rests)])

    def joined(self, kind: int, inputs: Sequence[int]) -> int:
        """The `OR` or the `AND` of `inputs`."""
        return self.gate(1 if kind == OR else len(inputs), inputs)


def common_dominator(parents: Sequence[int], dominators: Sequence[int]) -> int:
    """The lowest gate on every path from any of `parents` to the top, which may be one of them.

    For the parents of a signal, that is the signal's immediate dominator. `dominators` must hold the immediate
    dominator of every gate from `parents` upwards. Of two gates, the lower climbs until they meet: the "intersect" step
    of Cooper, Harvey and Kennedy, "A Simple, Fast Dominance Algorithm" (2001). With no cycles, one pass is enough.
    """
    ancestor = parents[0]
    for parent in parents:
        while parent != ancestor:
            if parent < ancestor:
                parent = dominators[parent]
            else:
                ancestor = dominators[ancestor]
    return ancestor


def simplified(tree: FaultTree, top: int) -> tuple[FaultTree, int]:
    """A new tree and its top, for the same function after one round of the rules.

    `_coalesced` applies the rules that work top down. This rebuilds the tree bottom up, with the others. Invariant: a
    signal that has been visited is in `rebuilt`, with its number in the new tree, or else waits in `modules`.
    """
    inputs, parents, kinds = _coalesced(tree, top)
    simpler = FaultTree()
    rebuilt = {UP: UP, DOWN: DOWN}
    # A module becomes a leaf only when its first parent is visited, since it may be contracted with its siblings.
    modules: dict[int, Module] = {}
    for signal in sorted(parents):
        if signal not in inputs:
            modules[signal] = tree.leaves[signal]
            continue
        kind, below = kinds[signal], inputs[signal]
        failures = tree.failures[signal]
        only_here = (signal,)
        if kind == VOTING:
            # A voting gate over distinct modules that nothing else uses is itself a module.
            if len(set(below)) == len(below) and all(each in modules and parents[each] == only_here for each in below):
                modules[signal] = Threshold(failures, tuple(modules[each] for each in below))
                continue
            for each in below:
                if each not in rebuilt:
                    rebuilt[each] = simpler.leaf(modules[each])
            rebuilt[signal] = simpler.factored(failures, [rebuilt[each] for each in below])
            continue
        new_inputs = []
        by_parents: dict[tuple[int, ...], list[int]] = {}
        for each in below:
            if each in rebuilt:
                new_inputs.append(rebuilt[each])
            else:
                by_parents.setdefault(parents[each], []).append(each)
        # Each group is the waiting modules that have exactly the same parents.
        for shared_by, group in by_parents.items():
            if len(group) > 1 and all(kinds[parent] == kind for parent in shared_by):
                # Contraction: every parent joins them in the same way, so they are joined once.
                module: Module = Threshold(1 if kind == OR else len(group), tuple([modules[each] for each in group]))
            elif len(group) > 1:
                rebuilt.update((each, simpler.leaf(modules[each])) for each in group)
                new_inputs += [rebuilt[each] for each in group]
                continue
            else:
                module = modules[group[0]]
            if shared_by == only_here and len(group) == len(below):
                # The group is all of this gate, and no other uses it: the gate is a module too.
                modules[signal] = module
                break
            new_inputs.append(simpler.leaf(module))
            for each in group:
                rebuilt[each] = new_inputs[-1]
        else:
            rebuilt[signal] = simpler.factored(1 if kind == OR else len(new_inputs), new_inputs)
    return simpler, rebuilt[top] if top in rebuilt else simpler.leaf(modules[top])


def _coalesced(tree: FaultTree, top: int) -> tuple[dict[int, list[int]], dict[int, tuple[int, ...]], dict[int, int]]:
    """Coalescing and absorption, in one pass from the top down.

    Returns the inputs of each gate that remains, the parents of each signal that remains, and the gates' kinds.
    Invariant: when a signal is visited, all its parents have been, so they and their dominators are final.
    """
    inputs: dict[int, list[int]] = {}
    parents: dict[int, tuple[int, ...]] = {}
    kinds: dict[int, int] = {}
    dominators = [top] * (top + 1)
    parents_found: dict[int, list[int]] = {top: []}
    for signal in range(top, -1, -1):
        its_parents = parents_found.get(signal)
        if its_parents is None:
            continue
        if len(its_parents) > 1:
            its_parents.sort()
            ancestor = dominators[signal] = common_dominator(its_parents, dominators)
            # Absorption: one parent dominates the others. They matter only while this signal does not decide that
            # parent, so they get the constant that leaves it undecided.
            if its_parents[-1] == ancestor and kinds[ancestor] != VOTING:
                for parent in its_parents[: its_parents.index(ancestor)]:
                    inputs[parent].append(UP if kinds[ancestor] == OR else DOWN)
                its_parents = [ancestor]
        elif its_parents:
            dominators[signal] = its_parents[0]
        owner, below = signal, tree.inputs[signal]
        if below:
            kind = tree.kind(signal)
            if len(its_parents) == 1 and kind == kinds[its_parents[0]] != VOTING:
                # Coalescing: this gate goes, and its only parent takes over its inputs.
                owner = its_parents[0]
            else:
                inputs[signal], kinds[signal] = [], kind
            for each in below:
                if each in parents_found:
                    parents_found[each].append(owner)
                else:
                    parents_found[each] = [owner]
        if owner == signal:
            if len(its_parents) > 1:
                # Coalescing can give a parent the same input twice, which only a voting gate must keep.
                distinct = tuple(dict.fromkeys(its_parents))
                parents[signal] = distinct
                voting = [parent for parent in its_parents if kinds[parent] == VOTING]
                its_parents = [parent for parent in distinct if kinds[parent] != VOTING] + voting
            else:
                parents[signal] = tuple(its_parents)
            for parent in its_parents:
                inputs[parent].append(signal)
    return inputs, parents, kinds
