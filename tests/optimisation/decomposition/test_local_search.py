"""The local search sees the true price and the true verdicts after every change, and finds small optima."""

import numpy as np
import pytest

from a2thos_gui.optimisation.decomposition.local_search import Excesses, LocalSearch
from a2thos_gui.runtime.control import Control
from tests.optimisation.decomposition.small_estates import fits, small_estate, table_price


@pytest.mark.parametrize("seed", range(20))
def test_what_each_change_would_do(seed):
    estate, rng = small_estate(seed), np.random.default_rng(seed)
    table, excesses = estate.table, Excesses(estate.table, estate.guarantees)
    node_of = table.nodes.spread(np.arange(len(table.nodes)))

    def changed(states, offer):
        node = node_of[offer]
        return (*states[:node], offer - table.nodes.starts[node], *states[node + 1 :])

    def verdict(guarantee, states):
        return fits(estate.guarantees[guarantee], estate.candidates[tuple(states)].evaluation.states)

    for states in rng.choice(list(estate.candidates), 10):
        price, changes = table.price_and_changes(states)
        for offer, change in enumerate(changes.tolist()):
            true = table_price(estate, changed(states, offer))
            assert price + change == true if true.denominator == 1 else true - len(states) < price + change <= true
        now, after = excesses.under(states)
        assert list(now <= 0) == [verdict(it, states) for it in range(len(now))]
        pairs = zip(excesses.guarantee_of, excesses.offer_of, strict=True)
        assert list(after <= 0) == [verdict(guarantee, changed(states, offer)) for guarantee, offer in pairs]


def test_it_finds_the_optimum_of_most_small_estates_and_only_valid_choices():
    found = 0
    for estate in map(small_estate, range(20)):
        dearest = np.array(estate.valid[-1])
        best = LocalSearch(estate.table, estate.guarantees, dearest).run(200, Control())
        best = tuple(dearest if best is None else best)
        assert best in estate.valid
        found += table_price(estate, best) < table_price(estate, estate.valid[0]) + 1
    assert found >= 18
