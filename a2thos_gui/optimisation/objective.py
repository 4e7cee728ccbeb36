"""What the search minimises: a sum of terms, each of which evaluates a choice exactly and encodes itself for CP-SAT.

The *price* is the sum of `PRICE_TERMS`. It is what a budget limits and what results report as `cost`. The *objective*
is the price plus any further terms that a `ChoiceProblem` is given. Choices are ranked, bounded and proven on it.
"""

from collections import defaultdict
from fractions import Fraction
from typing import NamedTuple, Protocol

from ortools.sat.python.cp_model import IntVar, LinearExpr

from a2thos_gui.model.catalogue import Level
from a2thos_gui.model.choice import Choice, cost_of, discount_group
from a2thos_gui.model.figures import levels_of
from a2thos_gui.model.graph import Model
from a2thos_gui.optimisation.cp_sat.formulation import Formulation, LinearTerm


class ObjectiveTerm(Protocol):
    """One part of the objective.

    Invariant: every choice has a solution in which the encoded sum is at most `value`. The search needs no more for its
    proofs, since it evaluates each solution and rules out one whose encoding fell short. That is slow for a loose
    encoding, which should add cuts of its own in `Programme.exclude`. The price terms are exact.
    """

    def value(self, model: Model, choice: Choice) -> Fraction:
        """The term's exact value under the choice. It is never negative."""

    def encode(self, form: Formulation) -> list[LinearTerm]:
        """The term as a sum over the formulation's variables, to which it may add variables and constraints."""


class BundlePrices:
    """The price of each bundle that is taken."""

    def value(self, model: Model, choice: Choice) -> Fraction:
        return Fraction(cost_of(model, Choice(bundles=choice.bundles)))

    def encode(self, form: Formulation) -> list[LinearTerm]:
        return [(Fraction(bundle.price), form.bundles[bundle.name]) for bundle in form.offers.bundles]


class LevelPrices(NamedTuple):
    """The prices of the nodes' own options or, with `catalogues`, of catalogue levels with their tiers and pools.

    A node's own option is a level with one tier, which counts together with no other.
    """

    catalogues: bool

    def _covers(self, model: Model, node_id: str) -> bool:
        return (model.nodes[node_id].catalogue is not None) == self.catalogues

    def value(self, model: Model, choice: Choice) -> Fraction:
        return Fraction(
            cost_of(model, Choice({n: level for n, level in choice.levels.items() if self._covers(model, n)}))
        )

    def encode(self, form: Formulation) -> list[LinearTerm]:
        model = form.offers.model
        counted_together: dict[object, dict[Level, list[IntVar]]] = defaultdict(lambda: defaultdict(list))
        for node_id, takes in form.takes.items():
            if self._covers(model, node_id):
                node = model.nodes[node_id]
                group = node_id if node.catalogue is None else discount_group(model, node.catalogue)
                levels = {level.name: level for level in levels_of(model, node)}
                for pick, taken in takes.items():
                    if not pick.bundled:
                        counted_together[group, pick.name][levels[pick.name]].append(taken)
        return [term for buyers in counted_together.values() for term in _tiered(form, buyers)]


PRICE_TERMS: tuple[ObjectiveTerm, ...] = (BundlePrices(), LevelPrices(catalogues=False), LevelPrices(catalogues=True))
"""Their values add up to `cost_of`."""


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
