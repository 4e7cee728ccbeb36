"""Joint SLAs, written into a fault tree.

A joint SLA limits the time for which m or more of its parts fail together. It becomes a leaf with that budget, and the
tree is rewritten so that exactly the cut sets with m or more of those failures need this leaf too.

Bottom up, each gate is split into terms by which of those failures a way to take it down uses. An OR joins equal terms,
and an AND multiplies them out. At the lowest gate that every path to a joint SLA's parts runs through (their common
dominator), the terms with enough failures get the leaf, and the split is no longer needed. Invariant: the OR of a
gate's terms is that gate, and each minimal way to take it down lies in the term that counts its failures exactly.
"""

from collections import defaultdict
from collections.abc import Container, Iterable, Sequence
from itertools import groupby
from operator import itemgetter
from typing import TypeAlias

from a2thos_gui.analysis.fault_tree.module_tree import Core, Module, Part, Threshold, TooLarge
from a2thos_gui.analysis.fault_tree.modules import module_tree_of
from a2thos_gui.analysis.fault_tree.rewriting import Rewriter, unfold
from a2thos_gui.analysis.fault_tree.simplify import DOWN, UP, FaultTree, common_dominator
from a2thos_gui.analysis.guarantee.budgets import LeafKind, leaf_id
from a2thos_gui.model.terms import JointSla
from a2thos_gui.runtime.control import Control

_MOST_PRODUCTS = 100_000
_ANONYMOUS = -1
"""Stands for a failure that one path alone leads to. It cannot be met twice, so counting it is enough."""

_Failures: TypeAlias = tuple[tuple[int, int], ...]
"""Sorted pairs of a joint SLA's number and the signal of one of its parts' failures."""
_Split: TypeAlias = dict[_Failures, int]
"""The failures that a term uses → its signal."""


class JointSlas(Rewriter):
    """Rewrites trees for these joint SLAs. The parts in `excusable` can also be down without failing."""

    def __init__(self, joint_slas: Iterable[JointSla], excusable: Container[str]) -> None:
        super().__init__()
        self._excusable = excusable
        self._covering: dict[str, list[JointSla]] = defaultdict(list)
        for joint in joint_slas:
            for part in joint.parts:
                self._covering[part].append(joint)

    def _is_marked(self, part: Part) -> bool:
        return part.id in self._covering

    def _leaves_to_its_input(self, module: Threshold | Core) -> bool:
        return True

    def _rewrite(self, module: Module, control: Control) -> Module:
        tree = FaultTree()
        failures: dict[JointSla, list[int]] = defaultdict(list)

        def of_part(part: Part) -> int:
            kinds = (LeafKind.FAILURE, LeafKind.NO_FAILURE) if part.id in self._excusable else ()
            signals = [tree.leaf(Part(leaf_id(kind, part.id))) for kind in kinds] or [tree.leaf(part)]
            for joint in self._covering[part.id]:
                failures[joint].append(signals[0])
            return tree.gate(1, signals)

        top = unfold(tree, module, self.holds_marked, of_part)
        breachable = [(joint, signals) for joint, signals in failures.items() if len(signals) >= joint.failures]
        if not breachable:
            return module
        top = _Expansion(tree, top, breachable, control).run()
        self.gates_made += len(tree.inputs)
        return module_tree_of(tree, top, control)


class _Expansion:
    """One pass up a tree. `joints` pairs each joint SLA with the signals of its parts' failures."""

    def __init__(
        self, tree: FaultTree, top: int, joints: Sequence[tuple[JointSla, list[int]]], control: Control
    ) -> None:
        self._tree, self._top, self._control = tree, top, control
        self._joints = [joint for joint, _ in joints]
        self._products = 0
        parents: list[list[int]] = [[] for _ in range(top + 1)]
        dominators = [top] * (top + 1)
        for signal in range(top, -1, -1):
            if parents[signal]:
                dominators[signal] = common_dominator(parents[signal][::-1], dominators)
            for each in tree.inputs[signal]:
                parents[each].append(signal)
        self._closing_at: dict[int, set[int]] = defaultdict(set)
        self._of_leaf: dict[int, _Failures] = defaultdict(tuple)
        for number, (_, signals) in enumerate(joints):
            gate = common_dominator(sorted(signals), dominators)
            self._closing_at[gate].add(number)
            for leaf in signals:
                reached = leaf
                while reached != gate and len(parents[reached]) == 1:
                    reached = parents[reached][0]
                self._of_leaf[leaf] += ((number, _ANONYMOUS if reached == gate else leaf),)

    def run(self) -> int:
        """The signal of the new top."""
        splits: list[_Split] = []
        for signal in range(self._top + 1):
            self._control.check()
            if inputs := self._tree.inputs[signal]:
                split = self._gate(self._tree.failures[signal], [splits[each] for each in inputs])
            else:
                split = {self._of_leaf.get(signal, ()): signal}
            splits.append(self._closed(split, self._closing_at[signal]) if signal in self._closing_at else split)
        return splits[-1][()]

    def _gate(self, failures: int, inputs: list[_Split]) -> _Split:
        tree = self._tree
        if all(len(split) == 1 and () in split for split in inputs):
            return {(): tree.gate(failures, [split[()] for split in inputs])}
        if failures == 1:
            return self._joined(term for split in inputs for term in split.items())
        plain = [split[()] for split in inputs if len(split) == 1 and () in split]
        others = [split for split in inputs if len(split) > 1 or () not in split]
        # with_failed[c] is "at least c of the inputs so far are down". Counts that can no longer be enough are skipped.
        with_failed: list[_Split] = [{} for _ in range(failures + 1)]
        with_failed[0][()] = DOWN
        for seen, split in enumerate(others, 1):
            for count in range(min(seen, failures), max(0, failures - len(inputs) + seen - 1), -1):
                one_more = self._product(with_failed[count - 1], split)
                with_failed[count] = self._joined([*with_failed[count].items(), *one_more])
        rests = {count: tree.gate(failures - count, plain) for count in range(min(failures, len(others)) + 1)}
        return self._joined(
            term
            for count, rest in rests.items()
            if rest != UP
            for term in self._product(with_failed[count], {(): rest})
        )

    def _product(self, left: _Split, right: _Split) -> list[tuple[_Failures, int]]:
        self._control.check()
        self._products += len(left) * len(right)
        if self._products > _MOST_PRODUCTS:
            raise TooLarge
        return [
            (self._union(some, others), self._tree.gate(2, [signal, other]))
            for some, signal in left.items()
            for others, other in right.items()
        ]

    def _union(self, some: _Failures, others: _Failures) -> _Failures:
        """The failures of both. Once a joint SLA has enough of them, it no longer matters which they are."""
        if not some or not others:
            return some or others
        both = sorted([*some, *(pair for pair in others if pair[1] == _ANONYMOUS or pair not in some)])
        union: list[tuple[int, int]] = []
        for number, group in groupby(both, itemgetter(0)):
            pairs, enough = list(group), self._joints[number].failures
            union += pairs if len(pairs) < enough else [(number, _ANONYMOUS)] * enough
        return tuple(union)

    def _closed(self, split: _Split, numbers: set[int]) -> _Split:
        """The terms with the leaf of each of these joint SLAs that they breach, and no longer split by those."""
        tree, joints = self._tree, self._joints
        leaves = {number: tree.leaf(Part(leaf_id(LeafKind.JOINT, joints[number].name))) for number in sorted(numbers)}
        terms = []
        for used, signal in split.items():
            breached = [
                leaves[number]
                for number, group in groupby(used, itemgetter(0))
                if number in numbers and len(list(group)) >= joints[number].failures
            ]
            rest = tuple(pair for pair in used if pair[0] not in numbers)
            terms.append((rest, tree.gate(1 + len(breached), [signal, *breached])))
        return self._joined(terms)

    def _joined(self, terms: Iterable[tuple[_Failures, int]]) -> _Split:
        signals: dict[_Failures, list[int]] = defaultdict(list)
        for used, signal in terms:
            signals[used].append(signal)
        return {used: self._tree.gate(1, each) for used, each in signals.items()}
