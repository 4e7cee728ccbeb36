"""Each term's encoding against its exact value, and searches whose objective is more than the price."""

import random
from decimal import Decimal
from fractions import Fraction

import pytest

from a2thos_gui.model.catalogue import Catalogue, Level, Tier
from a2thos_gui.model.choice import Choice, picks_of
from a2thos_gui.model.graph import Node, model_of
from a2thos_gui.optimisation.cp_sat.formulation import Formulation, scaled
from a2thos_gui.optimisation.objective import PRICE_TERMS
from a2thos_gui.optimisation.offers import Offers
from a2thos_gui.optimisation.problem import ChoiceProblem, Question, targets_of
from a2thos_gui.optimisation.result import Status
from a2thos_gui.optimisation.search import search
from a2thos_gui.runtime.control import Control
from a2thos_gui.runtime.cp_sat import Settings, solve
from tests.optimisation.brute_force import random_model, row_of, valid


def encoded_value(term, model, choice):
    """The least that the term's encoding allows under the choice."""
    form = Formulation(Offers(model, Control()), Control())
    terms = term.encode(form)
    for node_id, pick in picks_of(model, choice).items():
        form.cp.add(form.takes[node_id][pick] == 1)
    form.cp.minimize(scaled(terms, sum(amount * max(count.proto.domain) for amount, count in terms)).expression)
    run = solve(form.cp, Settings(), Control())
    assert run.finished and form.choice_in(run.solutions[-1]) == choice
    return sum(amount * run.solutions[-1][count.index] for amount, count in terms)


@pytest.mark.parametrize("seed", range(60))
def test_each_price_term_is_encoded_as_it_is_evaluated(seed):
    model, rows = random_model(seed)
    for row in random.Random(seed).sample(rows, min(4, len(rows))):
        values = [term.value(model, row.choice) for term in PRICE_TERMS]
        assert [encoded_value(term, model, row.choice) for term in PRICE_TERMS] == values
        assert sum(values) == row.cost


@pytest.mark.parametrize("later_price", [7, 12])
@pytest.mark.parametrize("count", range(6))
def test_a_tier_starts_at_its_quantity_exactly(count, later_price):
    """Five nodes of two pooled catalogues, of which `count` take the level whose second tier starts at 3."""
    tiered = Level("gold", Fraction(1), (Tier(1, Decimal(10)), Tier(3, Decimal(later_price))))
    free = Level("free", Fraction(0), (Tier(1, Decimal(0)),))
    nodes = [Node(f"host{number}", catalogue="ab"[number % 2]) for number in range(5)]
    model = model_of(nodes, catalogues=dict.fromkeys("ab", Catalogue((free, tiered), "pool")))
    choice = Choice({node.id: "gold" if number < count else "free" for number, node in enumerate(nodes)})
    total = sum(encoded_value(term, model, choice) for term in PRICE_TERMS)
    assert total == count * (later_price if count >= 3 else 10)


class Penalty:
    """A further term: an amount for each pick, of which the encoding tells the solver only a share."""

    def __init__(self, seed, share):
        self.seed, self.share = seed, share

    def amount(self, node_id, pick):
        return Fraction(random.Random(f"{self.seed} {node_id} {pick.name}").choice((0, 0, 10, 10, 25, 300)))

    def value(self, model, choice):
        return sum(self.amount(*item) for item in picks_of(model, choice).items())

    def encode(self, form):
        takes = form.takes.items()
        return [(self.share * self.amount(name, pick), it) for name, picks in takes for pick, it in picks.items()]


@pytest.mark.parametrize("share", [1, Fraction(1, 2)])
@pytest.mark.parametrize("seed", range(50))
def test_the_search_proves_on_the_objective_and_budgets_on_the_price(seed, share):
    model, rows = random_model(seed)
    good, penalty, reports = valid(model, rows), Penalty(seed, share), []
    budget = None
    if good and seed % 2:
        cost = good[len(good) // 3].cost
        good, budget = [row for row in good if row.cost <= cost], Decimal(f"{cost * 10**20}e-20")
    problem = ChoiceProblem(model, targets_of(model), Control(), [penalty])
    question = Question(targets_of(model), budget, repeatable=True)
    status, best, bound = search(problem, question, Control(), report=reports.append)
    assert status is (Status.OPTIMAL if good else Status.INFEASIBLE)
    if good:
        least = min(row.cost + penalty.value(model, row.choice) for row in good)
        row = row_of(good, best.choice)
        assert best.objective == bound == least == row.cost + penalty.value(model, row.choice)
        assert Fraction(best.cost) == row.cost
        assert all(report.lower_bound <= least for report in reports)
