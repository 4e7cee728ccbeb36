"""The encoding of prices against their exact value."""

import random
from decimal import Decimal
from fractions import Fraction

import pytest

from a2thos_gui.model.catalogue import Catalogue, Level, Tier
from a2thos_gui.model.choice import Choice, picks_of
from a2thos_gui.model.graph import Node, model_of
from a2thos_gui.optimisation.cp_sat.formulation import Formulation, scaled
from a2thos_gui.optimisation.cp_sat.prices import price_terms
from a2thos_gui.optimisation.offers import Offers
from a2thos_gui.runtime.control import Control
from a2thos_gui.runtime.cp_sat import Settings, solve
from tests.optimisation.brute_force import random_model


def encoded_price(model, choice):
    """The least that the encoding allows under the choice."""
    form = Formulation(Offers(model, Control()), Control())
    terms = price_terms(form)
    for node_id, pick in picks_of(model, choice).items():
        form.cp.add(form.takes[node_id][pick] == 1)
    form.cp.minimize(scaled(terms, sum(amount * max(count.proto.domain) for amount, count in terms)).expression)
    run = solve(form.cp, Settings(), Control())
    assert run.finished and form.choice_in(run.solutions[-1]) == choice
    return sum(amount * run.solutions[-1][count.index] for amount, count in terms)


@pytest.mark.parametrize("seed", range(60))
def test_each_price_is_encoded_as_it_is_evaluated(seed):
    model, rows = random_model(seed)
    for row in random.Random(seed).sample(rows, min(4, len(rows))):
        assert encoded_price(model, row.choice) == row.cost


@pytest.mark.parametrize("later_price", [7, 12])
@pytest.mark.parametrize("count", range(6))
def test_a_tier_starts_at_its_quantity_exactly(count, later_price):
    """Five nodes of two pooled catalogues, of which `count` take the level whose second tier starts at 3."""
    tiered = Level("gold", Fraction(1), (Tier(1, Decimal(10)), Tier(3, Decimal(later_price))))
    free = Level("free", Fraction(0), (Tier(1, Decimal(0)),))
    nodes = [Node(f"host{number}", catalogue="ab"[number % 2]) for number in range(5)]
    model = model_of(nodes, catalogues=dict.fromkeys("ab", Catalogue((free, tiered), "pool")))
    choice = Choice({node.id: "gold" if number < count else "free" for number, node in enumerate(nodes)})
    total = encoded_price(model, choice)
    assert total == count * (later_price if count >= 3 else 10)
