"""The cost of a choice as a CP-SAT expression: options, quantity tiers, pools and bundles."""

from collections import defaultdict
from fractions import Fraction

from ortools.sat.python.cp_model import IntVar, LinearExpr

from a2thos_gui.model.catalogue import Level
from a2thos_gui.model.choice import discount_group
from a2thos_gui.model.figures import levels_of
from a2thos_gui.optimisation.cp_sat.formulation import Formulation, LinearTerm, Scaled, scaled


def cost_expression(form: Formulation) -> Scaled:
    """The cost, which is rounded down if the prices have too many digits for the solver."""
    model = form.market.model
    terms: list[LinearTerm] = [(Fraction(bundle.price), form.bundles[bundle.name]) for bundle in form.market.bundles]
    counted_together: dict[object, dict[Level, list[IntVar]]] = defaultdict(lambda: defaultdict(list))
    for node_id, takes in form.takes.items():
        node = model.nodes[node_id]
        levels = {level.name: level for level in levels_of(model, node)}
        for pick, taken in takes.items():
            if pick.bundled:
                continue
            if node.catalogue is None:
                terms.append((Fraction(levels[pick.name].unit_price()), taken))
            else:
                counted_together[discount_group(model, node.catalogue), pick.name][levels[pick.name]].append(taken)
    for buyers in counted_together.values():
        terms += _tiered(form, buyers)
    return scaled(terms, sum((price * max(count.proto.domain) for price, count in terms), Fraction(0)))


def _tiered(form: Formulation, buyers: dict[Level, list[IntVar]]) -> list[LinearTerm]:
    """The cost of levels whose buyers count together. One band of quantities holds them all and sets each price."""
    most = sum(map(len, buyers.values()))
    starts = sorted({tier.quantity for level in buyers for tier in level.prices if tier.quantity <= most})
    if len(starts) == 1:
        return [(Fraction(level.unit_price()), taken) for level, takers in buyers.items() for taken in takers]
    terms: list[LinearTerm] = []
    counts: dict[Level, list[IntVar]] = {level: [] for level in buyers}
    bands = []
    for start, after in zip(starts, [*starts[1:], most + 1], strict=True):
        bands.append(in_band := form.flag())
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
