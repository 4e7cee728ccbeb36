"""Finds the cuts of a circuit that weigh less than a limit. Weights are whole numbers, so no light cut slips by."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from operator import itemgetter

from a2thos_gui.analysis.fault_tree.module_tree import Circuit, Cut
from a2thos_gui.runtime.control import Control

_MOST_FROM_A_BEAM = 20
_MOST_BEAM_WORK = 60_000

_WeightedSets = list[tuple[int, int]]
"""(weight, inputs as bits) for sets of inputs, lightest first."""


class CutSearch:
    """Searches of one circuit's cuts. What depends on the circuit alone is worked out once, on first use."""

    def __init__(self, circuit: Circuit) -> None:
        self.circuit = circuit

    @cached_property
    def separable(self) -> bool:
        """Whether only OR gates have inputs that overlap. No cut then pays twice for an input, so `greedy` is exact."""
        width, gates = self.circuit
        below = [1 << index for index in range(width)]
        for failures, signals in gates:
            union = 0
            for signal in signals:
                if failures > 1 and union & below[signal]:
                    return False
                union |= below[signal]
            below.append(union)
        return True

    def greedy(self, costs: Sequence[int], limit: int | None = None, *, sharing: bool = False) -> list[Cut]:
        """A cheap cut for each input of an OR gate at the top, or else one cut; cheapest first, below `limit`.

        This is dynamic programming as if the circuit were a tree: bottom up, a gate that takes m failures costs the sum
        of its m cheapest inputs, and top down those inputs are collected. A shared signal costs in full at each use, or
        with `sharing` its cost is split among its parents.
        """
        width, gates = self.circuit
        cost = (
            [each // len(parents) for each, parents in zip(costs, self._parents, strict=False)]
            if sharing
            else list(costs)
        )
        cost_of = cost.__getitem__
        for failures, signals in gates:
            if failures == 1:
                cost.append(min(map(cost_of, signals)))
            elif failures == len(signals):
                cost.append(sum(map(cost_of, signals)))
            else:
                cost.append(sum(sorted(map(cost_of, signals))[:failures]))
            if sharing:
                cost[-1] //= len(self._parents[len(cost) - 1]) or 1
        branches = sorted(gates[-1][1], key=cost_of) if gates[-1][0] == 1 else [len(cost) - 1]
        cuts = []
        for branch in branches:
            if limit is not None and cost[branch] >= limit:
                break
            cut, seen, stack = [], set(), [branch]
            for signal in stack:
                if signal not in seen:
                    seen.add(signal)
                    if signal < width:
                        cut.append(signal)
                        continue
                    failures, signals = gates[signal - width]
                    if failures == 1:
                        stack.append(min(signals, key=cost_of))
                    else:
                        stack += signals if failures == len(signals) else sorted(signals, key=cost_of)[:failures]
            cuts.append(tuple(sorted(cut)))
        return cuts

    def minimal(self, cut: Iterable[int]) -> Cut:
        """A minimal cut within `cut`. Each input in turn is brought up, and put down again if the top comes up with it.

        Invariant: `short` is `_shortfalls` of the inputs that are still down, and those are a cut.
        """
        parents = self._parents
        inputs = list(cut)
        short = self._shortfalls(inputs)
        kept = []
        for index in inputs:
            recovered = [index]
            for signal in recovered:
                for parent in parents[signal]:
                    short[parent] += 1
                    if short[parent] == 1:
                        recovered.append(parent)
            if short[-1] > 0:
                kept.append(index)
                for signal in recovered:
                    for parent in parents[signal]:
                        short[parent] -= 1
        return tuple(sorted(kept))

    def single_cuts(self, control: Control) -> Iterator[int]:
        """The inputs that are cuts by themselves. Raises `Cancelled`."""
        for index in range(self.circuit.width):
            control.check()
            if self._shortfalls([index])[-1] <= 0:
                yield index

    def beam_search(
        self, weights: Sequence[int], limit: int, beam: int, control: Control
    ) -> tuple[list[list[int]], bool]:
        """Light sets of inputs, and whether the search was complete. Raises `Cancelled`.

        Each set weighs less than `limit`, and is a cut once the inputs of weight 0 join it. Bottom up, every gate keeps
        its `beam` lightest minimal ways to fail. If no gate had more, finding nothing proves that no light cut exists.
        """
        if beam * self._products > _MOST_BEAM_WORK:
            return [], False
        complete = True
        weight_of_bits = {0: 0}

        def trimmed(sets: dict[int, int]) -> _WeightedSets:
            """The `beam` lightest of `sets` (bits → weight), leaving out any that contains a lighter one."""
            nonlocal complete
            kept: _WeightedSets = []
            for bits, weight in sorted(sets.items(), key=itemgetter(1)):
                for _, lighter in kept:
                    if lighter & bits == lighter:
                        break
                else:
                    if len(kept) == beam:
                        complete = False
                        break
                    kept.append((weight, bits))
            return kept

        def both(left: _WeightedSets, right: _WeightedSets, sets: dict[int, int]) -> _WeightedSets:
            """`sets`, together with each light union of a set from `left` and one from `right`; trimmed."""
            control.check()
            for weight, bits in left:
                for other_weight, other in right:
                    shared = bits & other
                    if shared not in weight_of_bits:
                        weight_of_bits[shared] = _weight(shared, weights)
                    if (total := weight + other_weight - weight_of_bits[shared]) < limit:
                        sets[bits | other] = total
            return trimmed(sets)

        # A signal that fails at no weight has the empty set, and one that cannot fail within the limit has no set.
        certain = [(0, 0)]
        families = [
            [] if weight >= limit else [(weight, 1 << index)] if weight else certain
            for index, weight in enumerate(weights)
        ]
        for failures, signals in self.circuit.gates:
            inputs = [families[signal] for signal in signals if families[signal]]
            uncertain = [family for family in inputs if family[0][0]]
            failures -= len(inputs) - len(uncertain)
            if failures <= 0 or failures > len(uncertain):
                families.append(certain if failures <= 0 else [])
            elif len(uncertain) == 1:
                families.append(uncertain[0])
            elif failures == 1:
                families.append(trimmed({bits: weight for family in uncertain for weight, bits in family}))
            else:
                # with_failed[k] holds the ways to fail k of the inputs seen, for each k that can still reach
                # `failures`.
                with_failed: list[_WeightedSets] = [certain] + [[]] * failures
                for seen, family in enumerate(uncertain, 1):
                    for count in range(min(seen, failures), max(0, failures - len(uncertain) + seen - 1), -1):
                        sets = {bits: weight for weight, bits in with_failed[count]}
                        with_failed[count] = both(with_failed[count - 1], family, sets) if count > 1 or sets else family
                families.append(with_failed[failures])
        chosen = [bits for _, bits in families[-1][:_MOST_FROM_A_BEAM]]
        return [[index for index in range(bits.bit_length()) if bits >> index & 1] for bits in chosen], complete

    def _shortfalls(self, failed: Sequence[int]) -> list[int]:
        """For each gate, by its signal, how many more of its inputs would have to fail to take it down."""
        parents, short, down = self._parents, self._failures.copy(), list(failed)
        for signal in down:
            for parent in parents[signal]:
                short[parent] -= 1
                if short[parent] == 0:
                    down.append(parent)
        return short

    @cached_property
    def _products(self) -> int:
        """How many pairs of families a beam search may have to multiply."""
        return sum((failures - 1) * (len(signals) - failures + 1) for failures, signals in self.circuit.gates)

    @cached_property
    def _parents(self) -> list[list[int]]:
        width, gates = self.circuit
        parents: list[list[int]] = [[] for _ in range(width + len(gates))]
        for gate, (_, signals) in enumerate(gates, width):
            for signal in signals:
                parents[signal].append(gate)
        return parents

    @cached_property
    def _failures(self) -> list[int]:
        return [0] * self.circuit.width + [failures for failures, _ in self.circuit.gates]


def _weight(bits: int, weights: Sequence[int]) -> int:
    total = 0
    while bits:
        index = bits.bit_length() - 1
        total += weights[index]
        bits ^= 1 << index
    return total
