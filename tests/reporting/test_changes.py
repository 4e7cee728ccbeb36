import random
from decimal import Decimal

import pytest

from a2thos_gui.model.choice import Choice, apply_choice, cost_of
from a2thos_gui.reporting.changes import changes_table
from tests.support import model_from

LEVELS = [
    {"name": "low", "availability": 0.99, "prices": [{"from": 1, "price": 10}, {"from": 3, "price": 7}]},
    {
        "name": "high",
        "availability": 0.999,
        "prices": [{"from": 1, "price": 30}],
        "terms": {"maintenance_allowance": 2},
    },
]
MODEL = model_from(
    {
        "version": 2,
        "catalogues": {"shop": {"levels": LEVELS}},
        "bundles": [{"name": "pair", "price": 33, "availability": {"a": 0.995, "b": 0.995}}],
        "nodes": [
            {"id": "s", "gate": "or", "depends_on": ["a", "x", "y", "e"], "target": 0.9},
            {"id": "x", "depends_on": ["b", "c"], "optional": True},
            {"id": "y", "depends_on": ["c", "d"], "optional": True},
            *({"id": name, "catalogue": "shop", "optional": name == "e"} for name in "abcde"),
        ],
    }
)


def random_choice(rng):
    left_out, bundled = tuple(name for name in "xye" if rng.random() < 0.4), rng.random() < 0.3
    bought = [name for name in ("cde" if bundled else "abcde") if name in MODEL.in_use_without(set(left_out))]
    return Choice({name: rng.choice(["low", "low", "high"]) for name in bought}, ("pair",) * bundled, left_out)


@pytest.mark.parametrize("seed", range(40))
def test_the_rows_add_up_to_the_prices_and_to_their_difference(seed):
    rng = random.Random(seed)
    today, chosen = random_choice(rng), random_choice(rng)
    for unchanged in (False, True):
        table = changes_table(apply_choice(MODEL, today), chosen, unchanged=unchanged)
        if today == chosen and not unchanged:
            assert not table.rows
            continue
        sums = [sum(row[number].value or Decimal(0) for row in table.rows) for number in (3, 4)]
        assert sums == [cost_of(MODEL, chosen), cost_of(MODEL, chosen) - cost_of(MODEL, today)]
        assert [cell.value for cell in table.total[3:5]] == sums


def test_what_is_left_out_comes_first_and_a_level_shows_its_terms():
    table = changes_table(MODEL, Choice({"a": "high", "b": "low", "c": "low"}, left_out=("y", "e")))
    assert sorted([cell.text for cell in row[:5]] for row in table.rows[:2]) == [
        ["e", "low, 99%", "left out", "–", "−7"],
        ["y", "in use", "left out, with 1 node under it", "–", "−7"],
    ]
    assert [[cell.text for cell in row] for row in table.rows[2:]] == [
        ["a", "low, 99%", "high, 99.9%", "30", "+23", "up to 2 h of maintenance a month"],
        ["All the rest", "", "unchanged, but for discounts", "20", "+6", ""],
    ]
