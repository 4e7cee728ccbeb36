"""Finds the cuts that would add time to a packing, by the cheapest means that gives any."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from heapq import nsmallest
from random import Random

from a2thos_gui.analysis.fault_tree.module_tree import Circuit, Cut
from a2thos_gui.analysis.guarantee.cut_search import CutSearch
from a2thos_gui.runtime.control import Control

_NARROW_BEAMS = (4, 24)
_WIDE_BEAM = 150
_NEARBY_TRIES = 100


class ColumnPricing:
    def __init__(self, circuit: Circuit, times: Sequence[int]) -> None:
        self._pricing = CutSearch(circuit)
        # Among cuts of equal weight, those with few inputs, and inputs with time to spare, tend to last.
        least = min((time for time in times if time), default=1)
        self._dislike = [1 + (least << 10) // time if time else 1 << 12 for time in times]
        self._spread = sum(self._dislike) + 1
        self._earlier: list[Cut] = []
        self._wide_beam_pays = True

    def light(self, weights: Sequence[int], limit: int, control: Control) -> list[Cut]:
        """Cuts that weigh less than `limit`; none only if there is none. Raises `Cancelled`."""
        control.check()
        pricing = self._pricing
        costs = [weight * self._spread + dislike for weight, dislike in zip(weights, self._dislike, strict=True)]
        if pricing.separable:
            return pricing.greedy(costs, limit * self._spread)
        for candidates, conclusive in self._attempts(weights, limit, costs, control):
            cuts = []
            for candidate in candidates:
                control.check()
                cut = pricing.minimal(sorted(candidate, key=costs.__getitem__, reverse=True))
                if sum(map(weights.__getitem__, cut)) < limit:
                    cuts.append(cut)
            if cuts or conclusive:
                break
        self._earlier += cuts
        return cuts

    def _attempts(
        self, weights: Sequence[int], limit: int, costs: list[int], control: Control
    ) -> Iterator[tuple[Iterable[Sequence[int]], bool]]:
        """Ever dearer batches of cuts, each with whether it is sure to hold a light one if any exists."""
        pricing = self._pricing
        yield pricing.greedy(costs), False
        yield pricing.greedy(costs, sharing=True), False
        free = [index for index, weight in enumerate(weights) if not weight]

        def beam(width: int) -> tuple[list[list[int]], bool]:
            found, complete = pricing.beam_search(weights, limit, width, control)
            return [chosen + free for chosen in found], complete

        yield from map(beam, _NARROW_BEAMS)
        yield self._nearby(weights, limit, costs), False
        if self._wide_beam_pays:
            yield beam(_WIDE_BEAM)
            # Having failed once it is likely to fail again, and it costs more than CP-SAT does once that is loaded.
            self._wide_beam_pays = False
        # Imported here because it takes half a second to load, and few models come this far.
        from a2thos_gui.analysis.guarantee.exact_pricing import light_sets

        yield [chosen + free for chosen in light_sets(pricing.circuit, weights, limit, control)], True

    def _nearby(self, weights: Sequence[int], limit: int, costs: list[int]) -> Iterator[Cut]:
        """Cuts that differ little from the lightest earlier ones: one input is barred, and the others cost nothing."""
        self._earlier = nsmallest(len(weights), set(self._earlier), key=lambda cut: sum(map(weights.__getitem__, cut)))
        for cut in self._random.sample(self._earlier, min(len(self._earlier), _NEARBY_TRIES)):
            changed = costs.copy()
            for index in cut:
                changed[index] = 0
            [barred] = self._random.choices(cut, [1 + 100 * weights[index] // limit for index in cut])
            changed[barred] = limit * self._spread
            yield self._pricing.greedy(changed)[0]

    @cached_property
    def _random(self) -> Random:
        return Random(0)
