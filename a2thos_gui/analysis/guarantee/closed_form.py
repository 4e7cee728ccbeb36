"""The worst downtime of a gate whose inputs share nothing, and the safe bound that this gives where they do.

A gate that takes m failures can be down for a time T exactly if Σ min(qᵢ, T) ≥ m·T, where qᵢ are its inputs' downtimes:
it is the preemptive scheduling of jobs on m machines (McNaughton, "Scheduling with deadlines and loss functions",
1959). The greatest such T is the least, over j < m, of the sum of all but the j largest qᵢ, divided by m less j. For an
OR gate that is the sum, and for an AND gate the smallest.

Sharing only ties the inputs' outages together, so the same formula is then an upper bound.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm
from operator import mul

from a2thos_gui.analysis.fault_tree.module_tree import Circuit


def binding_inputs(failures: int, downtimes: Sequence[int]) -> tuple[Sequence[int], int]:
    """The positions of the inputs that limit a gate, and how many of those are down at each moment of its worst case.

    The gate's worst downtime is the sum of their downtimes over that count. The others can be down all that while.
    """
    if failures == 1:
        return range(len(downtimes)), 1
    order = sorted(range(len(downtimes)), key=downtimes.__getitem__)
    total = sum(downtimes)
    # An input that could last the whole outage supplies one failure throughout, and leaves one fewer to the others.
    while failures > 1 and downtimes[order[-1]] * failures >= total:
        total -= downtimes[order.pop()]
        failures -= 1
    return order, failures


def safe_downtime(failures: int, downtimes: Sequence[int]) -> int:
    """The gate's worst downtime rounded up, which is safe whatever its inputs share."""
    if failures == 1:
        return sum(downtimes)
    positions, taken = binding_inputs(failures, downtimes)
    return -(-sum(map(downtimes.__getitem__, positions)) // taken)


def safe_weights(circuit: Circuit, downtimes: Sequence[int]) -> tuple[list[int], int]:
    """A dual solution found without a search: weights for the inputs, and a scale that every cut's weight reaches.

    It is the better of two. One is the closed form's, as if nothing were shared. The other gives weight 1 to a path
    set, a set of inputs that keeps the circuit up, since every cut must hold one of those.
    """
    width, gates = circuit
    worst = list(downtimes)
    for failures, signals in gates:
        worst.append(safe_downtime(failures, [worst[signal] for signal in signals]))
    # Top down, each gate splits its weight among its binding inputs, and adds its best inputs to the path set.
    shares = [Fraction(0)] * (len(worst) - 1) + [Fraction(1)]
    kept_up = {len(worst) - 1}
    for gate in range(len(worst) - 1, width - 1, -1):
        failures, signals = gates[gate - width]
        if shares[gate]:
            positions, taken = binding_inputs(failures, [worst[signal] for signal in signals])
            share = shares[gate] / taken
            for position in positions:
                shares[signals[position]] += share
        if gate in kept_up:
            best_first = sorted(signals, key=lambda signal: (signal not in kept_up, worst[signal]))
            kept_up.update(best_first[: len(signals) - failures + 1])
    # An input of weight 1 makes every cut that holds it heavy enough, so more would be wasted.
    shares = [min(share, Fraction(1)) for share in shares[:width]]
    path = [int(index in kept_up) for index in range(width)]
    weights, scale = over_common_denominator(shares)
    if dot(path, downtimes) * scale <= dot(weights, downtimes):
        return path, 1
    return list(weights), scale


def threshold_downtime(failures: int, downtimes: Sequence[Fraction | int]) -> Fraction:
    """The worst downtime of a gate that is down when `failures` of its inputs are, where those share nothing.

    >>> threshold_downtime(2, [1, 1, 1])
    Fraction(3, 2)
    """
    times, unit = over_common_denominator(downtimes)
    positions, taken = binding_inputs(failures, times)
    return Fraction(sum(map(times.__getitem__, positions)), taken * unit)


def over_common_denominator(values: Sequence[Fraction | int]) -> tuple[tuple[int, ...], int]:
    """The numerators of `values` over their least common denominator, and that denominator."""
    ratios = [value.as_integer_ratio() for value in values]
    unit = lcm(*{denominator for _, denominator in ratios})
    return tuple([numerator * (unit // denominator) for numerator, denominator in ratios]), unit


def dot(weights: Sequence[int], downtimes: Sequence[int]) -> int:
    return sum(map(mul, weights, downtimes))
