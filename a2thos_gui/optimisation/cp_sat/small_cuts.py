"""A lower bound on the hazard of a module that is too large to tabulate, from its smallest cut sets.

An input that can be certainly down, because it is left out or in a window, is *switchable*. While it is so, the cut
sets that hold it lose a member. Under a given choice, the inputs that are then cut sets alone are in series with the
rest, so their hazards add exactly. The rest has at least the probability of its minimal cut sets T₁, T₂, …, which is

    Σ P(Tₖ) · (1 − Σ_{l<k} P(Tₗ ∖ Tₖ))    or more

by Bonferroni's inequality. The factor is taken at the inputs' worst, so it is a constant, and near 1 for rare failures.
Leaving out any cut set keeps the bound true.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import combinations, product

from ortools.sat.python.cp_model import IntVar

from a2thos_gui.analysis.fault_tree.module_tree import Circuit, Cut
from a2thos_gui.optimisation.cp_sat.amounts import RealTerm
from a2thos_gui.optimisation.cp_sat.formulation import Formulation
from a2thos_gui.optimisation.cp_sat.ladders import CERTAIN, Ladder, Ladders, hazard, steps
from a2thos_gui.runtime.control import Control

_MOST_FAILURES = 3
_MOST_CUTS = 200
_MOST_PRODUCTS = 20 * _MOST_CUTS
_MOST_TERMS_OF_A_CUT = 27
_NEGLIGIBLE = 1e-4
"""The share of the likeliest larger cut set below which another is not worth its variables."""


def hazard_by_cuts(
    form: Formulation, ladders: Ladders, circuit: Circuit, inputs: Sequence[Ladder], control: Control
) -> list[RealTerm]:
    switches = {place: ladder[-1][1] for place, ladder in enumerate(inputs) if ladder[-1][0] >= CERTAIN}
    present = [[rung for rung in ladder if rung[0] < CERTAIN] for ladder in inputs]
    worst = [ladder[-1][0] if ladder else 0.0 for ladder in present]
    ways: dict[Cut, list[IntVar]] = defaultdict(list)
    for cut in _small_cuts(circuit, sum(1 << place for place in switches)):
        control.check()
        fixed = [place for place in cut if place not in switches]
        either = [place for place in cut if place in switches and present[place]]
        for count in range(_MOST_FAILURES - len(fixed) + 1):
            if count > 1 and math.comb(len(either), count) > _MOST_TERMS_OF_A_CUT:
                break
            for failing in combinations(either, count):
                off = form.all_of(switches[it] for it in cut if it in switches and it not in failing)
                ways[tuple(sorted((*fixed, *failing)))].append(off)
    is_cut = {cut: form.any_of(literals) for cut, literals in ways.items()}

    terms = [(hazard(1.0), is_cut[()])] if () in is_cut else []
    for cut, active in is_cut.items():
        if len(cut) == 1:
            terms += [(height, form.all_of([active, rung])) for height, rung in steps(present[cut[0]], hazard)]
    for cut, factor in _discounted([cut for cut in is_cut if len(cut) > 1], worst):
        control.check()
        smaller = [is_cut[it] for size in range(1, len(cut)) for it in combinations(cut, size) if it in is_cut]
        if not any(literal is form.always for literal in smaller):
            for height, rungs in _all_down(ladders, [present[place] for place in cut]):
                terms.append((factor * height, form.all_of([is_cut[cut], *rungs], unless=smaller)))
    return terms


def _all_down(ladders: Ladders, inputs: Sequence[Ladder]) -> Iterator[tuple[float, Sequence[IntVar]]]:
    """The product of the inputs, as a sum of amounts that count while all their literals are true."""
    if math.prod(map(len, inputs)) > _MOST_TERMS_OF_A_CUT:
        yield from ((height, [rung]) for height, rung in steps(ladders.product(inputs)))
        return
    for factors in product(*map(steps, inputs)):
        yield math.prod(height for height, _ in factors), [rung for _, rung in factors]


def _discounted(cuts: Iterable[Cut], worst: Sequence[float]) -> Iterator[tuple[Cut, float]]:
    """The likeliest cuts, each with its Bonferroni factor."""
    ranked = sorted(((math.prod(worst[it] for it in cut), cut) for cut in cuts), reverse=True)[: 2 * _MOST_CUTS]
    all_earlier = 0.0
    holding: dict[int, list[Cut]] = defaultdict(list)
    for chance, cut in ranked:
        if chance <= _NEGLIGIBLE * ranked[0][0]:
            return
        # A cut set and one within it never count together.
        rests = ([worst[it] for it in other if it not in cut] for other in {o for it in cut for o in holding[it]})
        if (factor := 1 - all_earlier - sum(math.prod(rest) for rest in rests if rest)) > 0:
            yield cut, factor
            all_earlier += chance
            for place in cut:
                holding[place].append(cut)


@lru_cache(maxsize=1024)
def _small_cuts(circuit: Circuit, switchable: int) -> list[Cut]:
    """Cut sets with few inputs besides the `switchable` ones, a bit set: the minimal ones, unless there are many."""

    def least(cuts: Iterable[int]) -> list[int]:
        kept: list[int] = []
        for cut in sorted({it for it in cuts if (it & ~switchable).bit_count() <= _MOST_FAILURES}, key=int.bit_count):
            if len(kept) == _MOST_CUTS:
                break
            if all(known & ~cut for known in kept):
                kept.append(cut)
        return kept

    of_signal = [[1 << place] for place in range(circuit.width)]
    for failures, signals in circuit.gates:
        if failures == 1:
            of_signal.append(least(cut for signal in signals for cut in of_signal[signal]))
            continue
        # with_down[c] holds the ways for c of the signals so far to be down.
        with_down: list[list[int]] = [[0], *([] for _ in range(failures))]
        for seen, signal in enumerate(signals, 1):
            for count in range(min(seen, failures), max(0, failures - len(signals) + seen - 1), -1):
                if fewer := with_down[count - 1]:
                    more = (one | other for one in fewer for other in of_signal[signal][: _MOST_PRODUCTS // len(fewer)])
                    with_down[count] = least([*with_down[count], *more])
        of_signal.append(with_down[failures])
    return [tuple(place for place in range(cut.bit_length()) if cut >> place & 1) for cut in of_signal[-1]]
