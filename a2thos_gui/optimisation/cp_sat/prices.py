"""The price of a choice as a sum over CP-SAT's variables: bundles, own options, and catalogues with tiers and pools."""

from fractions import Fraction

from ortools.sat.python.cp_model import IntVar, LinearExpr

from a2thos_gui.model.catalogue import Level
from a2thos_gui.optimisation.cp_sat.formulation import Formulation, LinearTerm
from a2thos_gui.optimisation.offers import band_starts


def price_terms(form: Formulation) -> list[LinearTerm]:
    """They add up to `cost_of`."""
    terms = [(Fraction(bundle.price), form.bundles[bundle.name]) for bundle in form.offers.bundles]
    for group in form.offers.discount_groups():
        terms += _tiered(form, {level: [form.takes[name][pick] for name, pick in it] for level, it in group.items()})
    return terms


def _tiered(form: Formulation, buyers: dict[Level, list[IntVar]]) -> list[LinearTerm]:
    """The price of levels whose buyers count together for an all-units quantity discount.

    This is the multiple-choice formulation of a piecewise linear cost. The tiers cut the total quantity into bands, in
    each of which every level has one unit price. Each level has a count for each band. Exactly one band is active: its
    counts add up to a quantity within it, and all other counts are 0.
    """
    most = sum(map(len, buyers.values()))
    starts = band_starts(buyers, most)
    if len(starts) == 1:
        return [(Fraction(level.unit_price()), taken) for level, takers in buyers.items() for taken in takers]
    terms: list[LinearTerm] = []
    counts: dict[Level, list[IntVar]] = {level: [] for level in buyers}
    bands = []
    for start, after in zip(starts, [*starts[1:], most + 1], strict=True):
        bands.append(in_band := form.new_bool())
        for level, takers in buyers.items():
            counts[level].append(count := form.cp.new_int_var(0, min(len(takers), after - 1), ""))
            terms.append((Fraction(level.unit_price(start)), count))
        total = LinearExpr.sum([counts[level][-1] for level in buyers])
        form.cp.add(total <= (after - 1) * in_band)
        if start > 1:
            form.cp.add(total >= start * in_band)
    form.cp.add_exactly_one(bands)
    for level, takers in buyers.items():
        form.cp.add(LinearExpr.sum(counts[level]) == LinearExpr.sum(takers))
    return terms
