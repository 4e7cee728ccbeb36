"""The probability that a module tree is down, if its parts fail independently.

Modules share no part, so the inputs of each are independent too, and the tree is evaluated bottom up: a threshold by a
closed form, a core by its BDD.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import prod
from typing import TYPE_CHECKING

from a2thos_gui.analysis.bdd.bdd import Bdd, threshold_bdd
from a2thos_gui.analysis.fault_tree.module_tree import Circuit, Core, Memo, Module, Threshold, TooLarge, fold
from a2thos_gui.analysis.lru_cache import LruCache
from a2thos_gui.runtime.control import Control

if TYPE_CHECKING:
    from a2thos_gui.analysis.bdd.builder import BddBuilder

_MOST_NODES_REMEMBERED = 6_000_000
_NODES_PER_GATE = 15
"""About what a gate of the circuit costs to keep, counted in nodes."""
_INPUTS_AT_A_TIME = 64


class BddCache:
    """An LRU cache of each circuit's BDD, or of the failure to build it. A change of figures changes neither."""

    def __init__(self) -> None:
        self._builder: BddBuilder | None = None
        self._cache: LruCache[Circuit, Bdd | bool] = LruCache(_MOST_NODES_REMEMBERED)
        """The BDD or, after a failure, whether the attempt was thorough."""

    def of(self, circuit: Circuit, control: Control, *, thorough: bool) -> Bdd | None:
        """The BDD, or None if it is too large, which takes seconds to find if `thorough`. Raises `Cancelled`."""
        known = self._cache.get(circuit)
        if known is None:
            known = self._attempt(circuit, control, thorough=False)
        if known is False and thorough:
            known = self._attempt(circuit, control, thorough=True)
        return None if isinstance(known, bool) else known

    def _attempt(self, circuit: Circuit, control: Control, *, thorough: bool) -> Bdd | bool:
        # Imported here so that a model with closed forms alone never loads oxidd.
        from a2thos_gui.analysis.bdd.builder import BddBuilder

        self._builder = self._builder or BddBuilder()
        size = _NODES_PER_GATE * (circuit.width + len(circuit.gates))
        try:
            bdd = (self._builder.thoroughly if thorough else self._builder.quickly)(circuit, control)
        except TooLarge:
            self._cache.put(circuit, thorough, size)
            return thorough
        self._cache.put(circuit, bdd, size + bdd.size)
        return bdd


def probability(
    top: Module,
    down: Mapping[str, float],
    bdds: BddCache,
    control: Control,
    memo: Memo[float | None],
    *,
    thorough: bool,
) -> float | None:
    """The probability of `top`, from each part's in `down`; None if a BDD is too large. Raises `Cancelled`."""

    def of_gate(module: Threshold | Core, inputs: list[float | None]) -> float | None:
        known = [chance for chance in inputs if chance is not None]
        if len(known) < len(inputs):
            return None
        if isinstance(module, Threshold):
            return at_least(module.failures, known, control)
        bdd = bdds.of(module.circuit, control, thorough=thorough)
        return None if bdd is None else min(1.0, bdd.probability(known, control))

    return fold(top, lambda part: down[part.id], of_gate, memo)


def exact_probability(top: Module, down: Mapping[str, Fraction], bdds: BddCache, control: Control) -> Fraction | None:
    """As `probability`, in fractions, which grow long."""

    def of_gate(module: Threshold | Core, inputs: list[Fraction]) -> Fraction:
        if isinstance(module, Threshold):
            bdd: Bdd | None = threshold_bdd(module.failures, len(inputs), control)
        else:
            bdd = bdds.of(module.circuit, control, thorough=True)
        if bdd is None:
            raise TooLarge
        return bdd.exact_probability(inputs, control)

    try:
        return fold(top, lambda part: down[part.id], of_gate)
    except TooLarge:
        return None


def at_least(failures: int, down: Sequence[float], control: Control) -> float:
    """The probability that `failures` or more independent inputs are down.

    It adds and multiplies, and never takes a result from 1, so 1e-20 keeps all its digits.
    """
    if failures == len(down):
        return prod(down)
    if failures == 1:
        total = 0.0
        for chance in down:
            total += (1 - total) * chance
        return total
    return min(1.0, sum(failure_counts(down, control)[failures:]))


def failure_counts(down: Sequence[float], control: Control) -> list[float]:
    """The probability that exactly 0, 1, 2… of the inputs are down: the Poisson binomial distribution."""
    if len(down) <= _INPUTS_AT_A_TIME:
        counts = [1.0]
        for chance in down:
            counts = [
                same * (1 - chance) + fewer * chance for same, fewer in zip([*counts, 0.0], [0.0, *counts], strict=True)
            ]
        return counts
    import numpy

    exactly = numpy.ones(1)
    for start in range(0, len(down), _INPUTS_AT_A_TIME):
        control.check()
        exactly = numpy.convolve(exactly, failure_counts(down[start : start + _INPUTS_AT_A_TIME], control))
    return list(map(float, exactly))
