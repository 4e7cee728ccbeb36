"""The worst downtime of a core, by column generation, with a proof in exact arithmetic."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import count
from math import inf
from typing import NamedTuple

from a2thos_gui.analysis.blocks import Circuit, Cut, OutOfReach
from a2thos_gui.analysis.closed_form import dot, safe_weights, whole_numbers
from a2thos_gui.analysis.pricing import Pricing
from a2thos_gui.analysis.recent import Recent
from a2thos_gui.analysis.simplex import Simplex
from a2thos_gui.model.control import Cancelled, Control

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
    times, unit = whole_numbers(downtimes)
    simplex = Simplex(times)
    columns = _Columns(circuit, times)
    bound = None if like is None else (like.weights, like.scale)
    goal = None if enough is None else enough * unit
    # The scout keeps a dense inverse, so it pays only once the exact method has done work of that order.
    dense = _EFFORT_PER_ENTRY * circuit.width**2
    patience = _EFFORT_BEFORE_SCOUTING + dense if circuit.width <= _WIDEST_SCOUTED else inf
    with suppress(Cancelled, OutOfReach):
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


class _Columns:
    """Finds the cuts that would add time to a packing, by the cheapest means that gives any."""

    def __init__(self, circuit: Circuit, times: Sequence[int]) -> None:
        self._pricing = Pricing(circuit)
        # Among cuts of equal weight, those with few inputs, and inputs with time to spare, tend to last.
        least = min((time for time in times if time), default=1)
        self._dislike = [1 + (least << 10) // time if time else 1 << 12 for time in times]
        self._spread = sum(self._dislike) + 1

    def light(self, weights: Sequence[int], limit: int, control: Control, *, surely: bool = True) -> list[Cut]:
        """Cuts that weigh less than `limit`. If `surely`, none only if there is none."""
        control.check()
        pricing, spread = self._pricing, self._spread
        costs = [weight * spread + dislike for weight, dislike in zip(weights, self._dislike, strict=True)]
        if pricing.separable:
            return pricing.greedy(costs, limit * spread)

        def minimal(cut: Iterable[int]) -> Cut:
            control.check()
            return pricing.minimal(sorted(cut, key=costs.__getitem__, reverse=True))

        for sharing in (False, True):
            found = map(minimal, pricing.greedy(costs, sharing=sharing))
            if cuts := [cut for cut in found if sum(map(weights.__getitem__, cut)) < limit]:
                return cuts
        free = [index for index, weight in enumerate(weights) if not weight]
        return [minimal(chosen + free) for chosen in pricing.search(weights, limit, control, surely=surely)]


def _scouted(
    times: Sequence[int], columns: _Columns, cuts: list[Cut], goal: Fraction | None, control: Control
) -> Simplex | None:
    """An exact simplex at the best basis that floating point finds; None if that basis does not stand."""
    # Imported here so that small models never load numpy.
    from a2thos_gui.analysis.scout import Scout

    scout = Scout(times)
    while cuts and scout.offer(cuts, control) and not (goal is not None and scout.passes(goal)):
        cuts = columns.light(scout.weights, scout.scale, control, surely=False)
    return Simplex.at_basis(times, *scout.basis(), control)


class Packings:
    """`pack` with a memory, since edits and choices leave most cores as they were."""

    def __init__(self) -> None:
        self._recent: Recent[tuple[Circuit, tuple[int, ...], int], Packing] = Recent(_MOST_INPUTS_REMEMBERED)

    def pack(
        self, circuit: Circuit, downtimes: Sequence[Fraction], control: Control | None, enough: Fraction | None
    ) -> Packing:
        key = (circuit, *whole_numbers(downtimes))
        packing = self._recent.get(key)
        if packing is None or (packing.lower != packing.upper and (enough is None or packing.lower <= enough)):
            packing = pack(circuit, downtimes, control, enough=enough)
            self._recent.put(key, packing, circuit.width + len(circuit.gates))
        return packing
