"""Heuristic orders of a circuit's inputs for a BDD. Each suits some circuits far better than the others do.

Each returns every input once, from the top level down. The order changes a BDD's size, and never its function.
"""

from collections.abc import Callable, Sequence
from functools import reduce
from heapq import nlargest
from itertools import compress
from operator import or_
from statistics import fmean

from a2thos_gui.analysis.fault_tree.module_tree import Circuit
from a2thos_gui.runtime.control import Control

_MOST_STEPS = 1_000_000
_PULLS = 30


def shared_first(circuit: Circuit, control: Control) -> list[int]:
    """Depth first, into the most used and then the largest input of each gate."""
    width, gates = circuit
    size = [1.0] * width
    uses = [0] * (width + len(gates))
    for _, signals in gates:
        size.append(sum(map(size.__getitem__, signals)))
        for signal in signals:
            uses[signal] += 1
    control.check()
    rank = list(zip(uses, size, strict=True)).__getitem__
    order, seen, stack = [], set(), [len(size) - 1]
    while stack:
        if (signal := stack.pop()) not in seen:
            seen.add(signal)
            if signal < width:
                order.append(signal)
            else:
                stack += sorted(gates[signal - width][1], key=rank)
    return order


def most_placed_first(circuit: Circuit, control: Control) -> list[int]:
    """Depth first, into the input of each gate that has the largest share of its own inputs placed already."""
    width, gates = circuit
    if sum(len(signals) ** 2 for _, signals in gates) * (1 + width // 1000) > _MOST_STEPS:
        return shared_first(circuit, control)
    below = [1 << index for index in range(width)]
    for _, signals in gates:
        below.append(reduce(or_, map(below.__getitem__, signals)))
    size = [bits.bit_count() for bits in below]
    unplaced = below[-1]
    order = []
    stack: list[Sequence[int]] = [gates[-1][1]]
    while stack:
        control.check()
        left = [signal for signal in stack.pop() if below[signal] & unplaced]
        if left:
            signal = min(left, key=lambda each: ((below[each] & unplaced).bit_count() / size[each], -size[each]))
            stack.append(left)
            if signal < width:
                order.append(signal)
                unplaced ^= 1 << signal
            else:
                stack.append(gates[signal - width][1])
    return order


def heaviest_first(circuit: Circuit, control: Control) -> list[int]:
    """Split a weight evenly from the top down, place the input that gets most, and repeat without it.

    This is known as dynamic weight assignment. A large circuit places several at a
    time.
    """
    width, gates = circuit
    at_a_time = 1 + width * sum(len(signals) for _, signals in gates) // _MOST_STEPS
    unplaced = [True] * width
    order: list[int] = []
    while len(order) < width:
        control.check()
        alive = unplaced.copy()
        inputs = []
        for _, signals in gates:
            inputs.append([signal for signal in signals if alive[signal]])
            alive.append(bool(inputs[-1]))
        weight = [0.0] * (len(alive) - 1) + [1.0]
        for gate in range(len(alive) - 1, width - 1, -1):
            for signal in inputs[gate - width]:
                weight[signal] += weight[gate] / len(inputs[gate - width])
        for index in nlargest(at_a_time, compress(range(width), unplaced), key=weight.__getitem__):
            order.append(index)
            unplaced[index] = False
    return order


def force_order(circuit: Circuit, control: Control) -> list[int]:
    """Move each signal to the mean centre of the gates that it belongs to, sort, and repeat.

    This is FORCE, by Aloul, Markov and Sakallah (2003). It brings the inputs of each gate close together.
    """
    width, gates = circuit
    place = [0.0] * width
    for position, index in enumerate(most_placed_first(circuit, control)):
        place[index] = position
    for _, signals in gates:
        place.append(fmean([place[signal] for signal in signals]))
    groups = [(gate, *signals) for gate, (_, signals) in enumerate(gates, width)]
    for _ in range(_PULLS):
        control.check()
        pulls: list[list[float]] = [[] for _ in place]
        for group in groups:
            middle = fmean([place[signal] for signal in group])
            for signal in group:
                pulls[signal].append(middle)
        for position, signal in enumerate(sorted(range(len(place)), key=list(map(fmean, pulls)).__getitem__)):
            place[signal] = position
    return sorted(range(width), key=place.__getitem__)


ORDERS: tuple[Callable[[Circuit, Control], list[int]], ...] = (heaviest_first, most_placed_first, force_order)
"""Those worth their cost where `shared_first` has failed."""
