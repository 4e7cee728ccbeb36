"""The worst downtime of a gate whose inputs share nothing, and the safe bound that this gives where they do."""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm
from operator import mul

from a2thos_gui.analysis.fault_tree.module_tree import Circuit


def binding(failures: int, downtimes: Sequence[int]) -> tuple[Sequence[int], int]:
    """The inputs that limit a gate, and how many of them each outage takes.

    The gate's worst downtime is the sum of theirs over that count. The other inputs can be down all that while.
    """
    if failures == 1:
        return range(len(downtimes)), 1
    order = sorted(range(len(downtimes)), key=downtimes.__getitem__)
    total = sum(downtimes)
    while failures > 1 and downtimes[order[-1]] * failures >= total:
        total -= downtimes[order.pop()]
        failures -= 1
    return order, failures


def safe_downtime(failures: int, downtimes: Sequence[int]) -> int:
    """The gate's worst downtime rounded up, which is safe whatever its inputs share."""
    if failures == 1:
        return sum(downtimes)
    positions, taken = binding(failures, downtimes)
    return -(-sum(map(downtimes.__getitem__, positions)) // taken)


def safe_weights(circuit: Circuit, downtimes: Sequence[int]) -> tuple[list[int], int]:
    """Weights for the inputs, and a scale that every cut reaches, found without a search.

    The better of two: the closed form as if nothing were shared, and one set of inputs that keeps the circuit up.
    """
    width, gates = circuit
    worst = list(downtimes)
    for failures, signals in gates:
        worst.append(safe_downtime(failures, [worst[signal] for signal in signals]))
    shares = [Fraction(0)] * (len(worst) - 1) + [Fraction(1)]
    kept_up = {len(worst) - 1}
    for gate in range(len(worst) - 1, width - 1, -1):
        failures, signals = gates[gate - width]
        if shares[gate]:
            positions, taken = binding(failures, [worst[signal] for signal in signals])
            share = shares[gate] / taken
            for position in positions:
                shares[signals[position]] += share
        if gate in kept_up:
            best_first = sorted(signals, key=lambda signal: (signal not in kept_up, worst[signal]))
            kept_up.update(best_first[: len(signals) - failures + 1])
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
    positions, taken = binding(failures, times)
    return Fraction(sum(map(times.__getitem__, positions)), taken * unit)


def over_common_denominator(values: Sequence[Fraction | int]) -> tuple[tuple[int, ...], int]:
    """The numerators of `values` over their least common denominator, and that denominator."""
    ratios = [value.as_integer_ratio() for value in values]
    unit = lcm(*{denominator for _, denominator in ratios})
    return tuple([numerator * (unit // denominator) for numerator, denominator in ratios]), unit


def dot(weights: Sequence[int], downtimes: Sequence[int]) -> int:
    return sum(map(mul, weights, downtimes))
