"""Every way to the optimum, forced on small circuits, and every answer checked as a certificate."""

import random
from collections import Counter
from fractions import Fraction
from itertools import compress, product
from operator import mul

import pytest

from a2thos_gui.analysis.fault_tree.module_tree import Circuit
from a2thos_gui.analysis.guarantee import (
    column_generation,
    column_pricing,
    cut_search,
    exact_pricing,
    exact_simplex,
    float_simplex,
)
from a2thos_gui.analysis.guarantee.closed_form import safe_weights
from a2thos_gui.analysis.guarantee.column_generation import pack
from a2thos_gui.runtime.control import Control
from tests.analysis.samples import is_down, random_circuit

TRIANGLE = Circuit(3, ((2, (0, 1)), (2, (1, 2)), (2, (0, 2)), (1, (3, 4, 5))))
DOWNTIMES = [
    [Fraction(1, 100)],
    [Fraction(count, 10_000) for count in range(1, 40)],
    [Fraction(0), Fraction(1), Fraction(1, 10**9), Fraction(43, 43200), Fraction(1, 10**30)],
    [1 + Fraction(count, 10**25) for count in range(5)],
]


def random_case(seed):
    rng = random.Random(seed)
    circuit = random_circuit(rng)
    return circuit, rng.choices(DOWNTIMES[seed % len(DOWNTIMES)], k=circuit.width)


def lightest_cut(circuit, weights):
    states = product((False, True), repeat=circuit.width)
    return min(sum(compress(weights, state)) for state in states if is_down(circuit, state))


def assert_proven(circuit, downtimes, found):
    spent = Counter()
    for cut, *ratio in found.cuts:
        assert is_down(circuit, [index in cut for index in range(circuit.width)])
        assert Fraction(*ratio) > 0
        spent.update(dict.fromkeys(cut, Fraction(*ratio)))
    assert all(time <= downtimes[index] for index, time in spent.items())
    assert sum(Fraction(*ratio) for _, *ratio in found.cuts) == found.lower
    assert min(found.weights) >= 0
    assert lightest_cut(circuit, found.weights) >= found.scale
    assert sum(map(mul, found.weights, downtimes)) == found.upper * found.scale


@pytest.fixture(params=["as it comes", "floats", "floats astray", "narrow beams", "CP-SAT", "CP-SAT on coarse weights"])
def way(request, monkeypatch):
    if "floats" in request.param:
        monkeypatch.setattr(column_generation, "_EFFORT_BEFORE_FLOATS", 1)
        monkeypatch.setattr(column_generation, "_EFFORT_PER_ENTRY", 0)
    if "beams" in request.param or "CP-SAT" in request.param:
        monkeypatch.setattr(cut_search.CutSearch, "separable", False)
        monkeypatch.setattr(cut_search.CutSearch, "greedy", lambda *_, **__: [])
        monkeypatch.setattr(column_pricing, "_NEARBY_TRIES", 0)
    if "astray" in request.param:
        monkeypatch.setattr(float_simplex, "_PERTURBATION", 0.5)
    if "beams" in request.param:
        monkeypatch.setattr(column_pricing, "_NARROW_BEAMS", (1, 2))
    if "CP-SAT" in request.param:
        monkeypatch.setattr(cut_search, "_MOST_BEAM_WORK", -1)
    if "coarse" in request.param:
        monkeypatch.setattr(exact_pricing, "_MOST_BITS", 1)
        monkeypatch.setattr(exact_pricing, "_EFFORT_WITHOUT_RELAXATION", 0)


@pytest.mark.usefixtures("way")
def test_the_bounds_meet_and_are_proven():
    for seed in range(32):
        circuit, downtimes = random_case(seed)
        found = pack(circuit, downtimes)
        assert found.lower == found.upper
        assert_proven(circuit, downtimes, found)
        others = downtimes[::-1]
        again = pack(circuit, others, warm_start=found)
        assert again.lower == again.upper
        assert_proven(circuit, others, again)


@pytest.mark.usefixtures("way")
def test_a_search_finds_a_cut_that_is_light_by_the_least_amount():
    for seed in range(25):
        rng = random.Random(seed)
        circuit = random_circuit(rng, 7)
        weights = [rng.randrange(4) * 10**30 + rng.randrange(2) for _ in range(circuit.width)]
        least = lightest_cut(circuit, weights)
        light_cuts = column_pricing.ColumnPricing(circuit, [1] * circuit.width).light_cuts
        assert not least or not light_cuts(weights, least, Control())
        assert {sum(weights[index] for index in cut) for cut in light_cuts(weights, least + 1, Control())} == {least}


def test_the_bound_without_a_search_is_safe():
    for seed in range(100):
        circuit = random_circuit(rng := random.Random(seed))
        weights, scale = safe_weights(circuit, [rng.randrange(20) for _ in range(circuit.width)])
        assert lightest_cut(circuit, weights) >= scale


def test_a_fractional_dual():
    found = pack(TRIANGLE, [1, 1, 1])
    assert (found.upper, found.weights, found.scale) == (Fraction(3, 2), (1, 1, 1), 2)


def test_at_the_memory_cap_the_bounds_still_hold(monkeypatch):
    monkeypatch.setattr(exact_simplex, "_MOST_ENTRIES", 0)
    found = pack(TRIANGLE, [1, 1, 1])
    assert found.lower < found.upper
    assert_proven(TRIANGLE, [1, 1, 1], found)


def test_a_packing_that_was_cut_short_is_not_served_from_the_cache():
    cache = column_generation.PackingCache()
    assert cache.pack(TRIANGLE, [1, 1, 1], Control().limited(0), None).lower == 0
    assert cache.pack(TRIANGLE, [1, 1, 1], None, None)[:2] == (Fraction(3, 2), Fraction(3, 2))
