"""The worst downtime of a core, by column generation, with a proof in exact arithmetic.

The packing programme has a column for each cut, far too many to list. So the simplex method solves it over the cuts
found so far, and pricing looks for a cut that is light, weighing less than 1 under the dual weights. Only such a cut
can add time, so if there is none, the packing is the best (Gilmore and Gomory, "A linear programming approach to the
cutting-stock problem", 1961).

Invariant: the simplex's packing keeps within the downtimes at every step, and weights serve as a bound only once no cut
can be light under them. The work can therefore stop anywhere and leave true bounds.
"""

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import count
from math import inf
from typing import NamedTuple

from a2thos_gui.analysis.fault_tree.module_tree import Circuit, Cut, TooLarge
from a2thos_gui.analysis.guarantee.closed_form import dot, over_common_denominator, safe_weights
from a2thos_gui.analysis.guarantee.column_pricing import ColumnPricing
from a2thos_gui.analysis.guarantee.exact_simplex import ExactSimplex
from a2thos_gui.analysis.lru_cache import LruCache
from a2thos_gui.runtime.control import Cancelled, Control

_ROUNDS_BEFORE_A_BOUND = 8
_EFFORT_BEFORE_FLOATS = 150_000
_EFFORT_PER_ENTRY = 2
_WIDEST_FOR_FLOATS = 2500
_MOST_INPUTS_REMEMBERED = 300_000


class Packing(NamedTuple):
    """Bounds on the worst downtime, each with its proof."""

    lower: Fraction
    upper: Fraction
    cuts: Sequence[tuple[Cut, int, int]]
    """(cut, numerator, denominator) of times that keep within the downtimes and add up to `lower`. Not all minimal."""
    weights: Sequence[int]
    """Every cut weighs `scale` or more, and the downtimes so weighted add up to `upper` times `scale`."""
    scale: int


def pack(
    circuit: Circuit,
    downtimes: Sequence[Fraction | int],
    control: Control | None = None,
    *,
    stop_above: Fraction | None = None,
    warm_start: Packing | None = None,
) -> Packing:
    """The most time that the circuit can be down while each input keeps within its downtime.

    The bounds are equal unless `control` or the memory cap stopped the work, or the lower one has passed `stop_above`.
    `warm_start` is the circuit's packing under other downtimes, to start from.
    """
    control = control or Control()
    times, unit = over_common_denominator(downtimes)
    simplex = ExactSimplex(times)
    pricing = ColumnPricing(circuit, times)
    bound = None if warm_start is None else (warm_start.weights, warm_start.scale)
    goal = None if stop_above is None else stop_above * unit
    # The floating-point method keeps a dense inverse, so it pays only once the exact one has done as much work.
    dense = _EFFORT_PER_ENTRY * circuit.width**2
    effort_limit = _EFFORT_BEFORE_FLOATS + dense if circuit.width <= _WIDEST_FOR_FLOATS else inf
    with suppress(Cancelled, TooLarge):
        offered = [] if warm_start is None else [cut for cut, _, _ in warm_start.cuts]
        for rounds in count():
            simplex.offer(offered, control)
            if simplex.effort > effort_limit:
                known = [cut for cut, _, _ in simplex.cuts()]
                simplex = _from_float_basis(times, pricing, known + offered, goal, control) or simplex
                effort_limit = 2 * (effort_limit + simplex.effort)
            if goal is not None and simplex.total * goal.denominator > goal.numerator * simplex.scale:
                break
            if rounds == _ROUNDS_BEFORE_A_BOUND and bound is None:
                bound = safe_weights(circuit, times)
            # A packing that reaches a known upper bound is the best, which spares the dearest pricing: the last.
            if bound is not None and dot(bound[0], times) * simplex.scale == simplex.total * bound[1]:
                break
            offered = pricing.light_cuts(simplex.weights, simplex.scale, control)
            if not offered:
                bound = simplex.weights, simplex.scale
                break
    weights, scale = bound or safe_weights(circuit, times)
    return Packing(
        Fraction(simplex.total, simplex.scale * unit),
        Fraction(dot(weights, times), scale * unit),
        simplex.cuts(unit),
        tuple(weights),
        scale,
    )


def _from_float_basis(
    times: Sequence[int], pricing: ColumnPricing, cuts: list[Cut], goal: Fraction | None, control: Control
) -> ExactSimplex | None:
    """Generate columns in floating point, and start an exact simplex at that basis; None if it is infeasible."""
    # Imported here so that small models never load numpy.
    from a2thos_gui.analysis.guarantee.float_simplex import FloatSimplex

    floating = FloatSimplex(times)
    while cuts and floating.offer(cuts, control) and not (goal is not None and floating.passes(goal)):
        cuts = pricing.light_cuts(floating.weights, floating.scale, control)
    return ExactSimplex.at_basis(times, *floating.basis(), control)


class PackingCache:
    """`pack` behind an LRU cache, since edits and choices leave most cores as they were."""

    def __init__(self) -> None:
        self._cache: LruCache[tuple[Circuit, tuple[int, ...], int], Packing] = LruCache(_MOST_INPUTS_REMEMBERED)

    def pack(
        self, circuit: Circuit, downtimes: Sequence[Fraction], control: Control | None, stop_above: Fraction | None
    ) -> Packing:
        """As the function `pack`. An unfinished packing is reused only if it has passed `stop_above`."""
        key = (circuit, *over_common_denominator(downtimes))
        packing = self._cache.get(key)
        if packing is None or (packing.lower != packing.upper and (stop_above is None or packing.lower <= stop_above)):
            packing = pack(circuit, downtimes, control, stop_above=stop_above)
            self._cache.put(key, packing, circuit.width + len(circuit.gates))
        return packing
