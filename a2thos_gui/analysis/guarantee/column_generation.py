"""The worst downtime of a core, by column generation, with a proof in exact arithmetic."""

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
_EFFORT_BEFORE_SCOUTING = 150_000
_EFFORT_PER_ENTRY = 2
_WIDEST_SCOUTED = 2500
_MOST_INPUTS_REMEMBERED = 300_000


class Packing(NamedTuple):
    """Bounds on the worst downtime, each with its proof."""

    lower: Fraction
    upper: Fraction
    cuts: Sequence[tuple[Cut, int, int]]
    """Cuts, not always minimal, with their times as ratios. These keep within the downtimes and add up to `lower`."""
    weights: Sequence[int]
    """Every cut weighs `scale` or more, and the downtimes so weighted add up to `upper` times `scale`."""
    scale: int


def pack(
    circuit: Circuit,
    downtimes: Sequence[Fraction | int],
    control: Control | None = None,
    *,
    enough: Fraction | None = None,
    like: Packing | None = None,
) -> Packing:
    """The most time that the circuit can be down while each input keeps within its downtime.

    The bounds are equal unless `control` or the memory cap stopped the work, or the lower one has passed `enough`.
    `like` is the circuit's packing under other downtimes, to start from.
    """
    control = control or Control()
    times, unit = over_common_denominator(downtimes)
    simplex = ExactSimplex(times)
    columns = ColumnPricing(circuit, times)
    bound = None if like is None else (like.weights, like.scale)
    goal = None if enough is None else enough * unit
    # The scout keeps a dense inverse, so it pays only once the exact method has done work of that order.
    dense = _EFFORT_PER_ENTRY * circuit.width**2
    patience = _EFFORT_BEFORE_SCOUTING + dense if circuit.width <= _WIDEST_SCOUTED else inf
    with suppress(Cancelled, TooLarge):
        offered = [] if like is None else [cut for cut, _, _ in like.cuts]
        for rounds in count():
            simplex.offer(offered, control)
            if simplex.effort > patience:
                known = [cut for cut, _, _ in simplex.cuts()]
                simplex = _scouted(times, columns, known + offered, goal, control) or simplex
                patience = 2 * (patience + simplex.effort)
            if goal is not None and simplex.total * goal.denominator > goal.numerator * simplex.scale:
                break
            if rounds == _ROUNDS_BEFORE_A_BOUND and bound is None:
                bound = safe_weights(circuit, times)
            if bound is not None and dot(bound[0], times) * simplex.scale == simplex.total * bound[1]:
                break
            offered = columns.light(simplex.weights, simplex.scale, control)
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


def _scouted(
    times: Sequence[int], columns: ColumnPricing, cuts: list[Cut], goal: Fraction | None, control: Control
) -> ExactSimplex | None:
    """An exact simplex at the best basis that floating point finds; None if that basis does not stand."""
    # Imported here so that small models never load numpy.
    from a2thos_gui.analysis.guarantee.float_simplex import FloatSimplex

    scout = FloatSimplex(times)
    while cuts and scout.offer(cuts, control) and not (goal is not None and scout.passes(goal)):
        cuts = columns.light(scout.weights, scout.scale, control)
    return ExactSimplex.at_basis(times, *scout.basis(), control)


class PackingCache:
    """`pack` with a memory, since edits and choices leave most cores as they were."""

    def __init__(self) -> None:
        self._recent: LruCache[tuple[Circuit, tuple[int, ...], int], Packing] = LruCache(_MOST_INPUTS_REMEMBERED)

    def pack(
        self, circuit: Circuit, downtimes: Sequence[Fraction], control: Control | None, enough: Fraction | None
    ) -> Packing:
        key = (circuit, *over_common_denominator(downtimes))
        packing = self._recent.get(key)
        if packing is None or (packing.lower != packing.upper and (enough is None or packing.lower <= enough)):
            packing = pack(circuit, downtimes, control, enough=enough)
            self._recent.put(key, packing, circuit.width + len(circuit.gates))
        return packing
