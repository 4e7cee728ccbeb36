"""The pricing step of column generation: finds cuts that are light under the dual weights, and so would add time.

Finding the lightest cut is NP-hard, so quick heuristics go first: greedy descent, narrow beam searches, the neighbours
of earlier cuts, a wide beam search, and only then CP-SAT. Invariant: "there is none" comes only from a method that is
complete on this circuit, since that answer is the proof of the guarantee.
"""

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
    """Pricing for one circuit and its inputs' downtimes. It remembers the cuts that it found, to search near them."""

    def __init__(self, circuit: Circuit, times: Sequence[int]) -> None:
        self._search = CutSearch(circuit)
        # Among cuts of equal weight, those with few inputs and long downtimes tend to stay in the basis.
        least = min((time for time in times if time), default=1)
        self._tie_breaks = [1 + (least << 10) // time if time else 1 << 12 for time in times]
        # More than all the tie-breaks together, so that they never outweigh one unit of weight.
        self._cost_per_weight = sum(self._tie_breaks) + 1
        self._earlier: list[Cut] = []
        self._wide_beam_pays = True

    def light_cuts(self, weights: Sequence[int], limit: int, control: Control) -> list[Cut]:
        """Cuts that weigh less than `limit`; none only if there is none. Raises `Cancelled`."""
        control.check()
        search = self._search
        costs = [
            weight * self._cost_per_weight + tie_break
            for weight, tie_break in zip(weights, self._tie_breaks, strict=True)
        ]
        if search.separable:
            return search.greedy(costs, limit * self._cost_per_weight)
        for candidates, conclusive in self._attempts(weights, limit, costs, control):
            cuts = []
            for candidate in candidates:
                control.check()
                # The dearest inputs are the first to be dropped.
                cut = search.minimal(sorted(candidate, key=costs.__getitem__, reverse=True))
                if sum(map(weights.__getitem__, cut)) < limit:
                    cuts.append(cut)
            if cuts or conclusive:
                break
        self._earlier += cuts
        return cuts

    def _attempts(
        self, weights: Sequence[int], limit: int, costs: list[int], control: Control
    ) -> Iterator[tuple[Iterable[Sequence[int]], bool]]:
        """Batches of cuts from ever slower methods, each with whether it is sure to hold a light cut if any exists."""
        search = self._search
        yield search.greedy(costs), False
        yield search.greedy(costs, sharing=True), False
        free = [index for index, weight in enumerate(weights) if not weight]

        def beam(width: int) -> tuple[list[list[int]], bool]:
            found, complete = search.beam_search(weights, limit, width, control)
            return [chosen + free for chosen in found], complete

        yield from map(beam, _NARROW_BEAMS)
        yield self._nearby(weights, limit, costs), False
        if self._wide_beam_pays:
            yield beam(_WIDE_BEAM)
            # Having failed once it is likely to fail again, and it costs more than CP-SAT does once that is loaded.
            self._wide_beam_pays = False
        # Imported here because it takes half a second to load, and few models come this far.
        from a2thos_gui.analysis.guarantee.exact_pricing import light_sets

        yield [chosen + free for chosen in light_sets(search.circuit, weights, limit, control)], True

    def _nearby(self, weights: Sequence[int], limit: int, costs: list[int]) -> Iterator[Cut]:
        """Search near the lightest earlier cuts: bar one input of a cut, make the others free, and run greedy."""
        self._earlier = nsmallest(len(weights), set(self._earlier), key=lambda cut: sum(map(weights.__getitem__, cut)))
        for cut in self._random.sample(self._earlier, min(len(self._earlier), _NEARBY_TRIES)):
            changed = costs.copy()
            for index in cut:
                changed[index] = 0
            [barred] = self._random.choices(cut, [1 + 100 * weights[index] // limit for index in cut])
            changed[barred] = limit * self._cost_per_weight
            yield self._search.greedy(changed)[0]

    @cached_property
    def _random(self) -> Random:
        return Random(0)
