"""The price of a choice as a sum over CP-SAT's variables: bundles, own options, and catalogues with tiers and pools."""

from collections import defaultdict
from fractions import Fraction

from ortools.sat.python.cp_model import IntVar, LinearExpr

from a2thos_gui.model.catalogue import Level
from a2thos_gui.model.choice import discount_group
from a2thos_gui.model.figures import levels_of
from a2thos_gui.optimisation.cp_sat.formulation import Formulation, LinearTerm


def price_terms(form: Formulation) -> list[LinearTerm]:
    """They add up to `cost_of`. A node's own option is a level with one tier, which counts together with no other."""
    model = form.offers.model
    counted_together: dict[object, dict[Level, list[IntVar]]] = defaultdict(lambda: defaultdict(list))
    for node in sorted((model.nodes[name] for name in form.takes), key=lambda it: it.catalogue is not None):
        group = node.id if node.catalogue is None else discount_group(model, node.catalogue)
        levels = {level.name: level for level in levels_of(model, node)}
        for pick, taken in form.takes[node.id].items():
            if not pick.bundled:
                counted_together[group, pick.name][levels[pick.name]].append(taken)
    bundles = [(Fraction(bundle.price), form.bundles[bundle.name]) for bundle in form.offers.bundles]
    return bundles + [term for buyers in counted_together.values() for term in _tiered(form, buyers)]


def _tiered(form: Formulation, buyers: dict[Level, list[IntVar]]) -> list[LinearTerm]:
    """The price of levels whose buyers count together for an all-units quantity discount.

    This is the multiple-choice formulation of a piecewise linear cost. The tiers cut the total quantity into bands, in
    each of which every level has one unit price. Each level has a count for each band. Exactly one band is active: its
    counts add up to a quantity within it, and all other counts are 0.
    """
    most = sum(map(len, buyers.values()))
    starts = sorted({tier.quantity for level in buyers for tier in level.prices if tier.quantity <= most})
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
