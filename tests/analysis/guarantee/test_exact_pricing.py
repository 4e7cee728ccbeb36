"""Exact pricing against enumeration, with weights long enough to upset CP-SAT's presolve."""

import random
from itertools import compress, product

import pytest

from a2thos_gui.analysis.fault_tree.module_tree import Circuit
from a2thos_gui.analysis.guarantee import exact_pricing
from a2thos_gui.analysis.guarantee.exact_pricing import light_sets
from a2thos_gui.runtime.control import Cancelled, Control

# With its usual settings, CP-SAT "proves" that this circuit has no cut under the limit.
GATES = (
    (1, (0, 1, 2, 3, 6)),
    (3, (1, 4, 5, 6, 7)),
    (1, (1, 2, 3, 5, 6)),
    (1, (1, 2, 4, 5, 6, 7)),
    (1, (0, 2, 3, 4, 6)),
    (1, (0, 1, 2, 3, 7)),
    (1, (1, 7)),
    (1, (0, 5)),
    (1, (3, 7)),
    (9, tuple(range(8, 17))),
)
WEIGHTS = (9400223612, 5347362287, 10874074329, 10363860246, 2835201666, 4927987738, 10280960373, 6301467804)
LIMIT = 21322130461


def is_cut(circuit, inputs):
    down = list(inputs)
    for failures, signals in circuit.gates:
        down.append(sum(down[signal] for signal in signals) >= failures)
    return down[-1]


def random_circuit(rng):
    width, gates = rng.randint(5, 9), []
    for _ in range(rng.randint(3, 9)):
        signals = rng.sample(range(width + len(gates) * (rng.random() < 0.2)), rng.randint(2, 5))
        gates.append((rng.choice((1, 1, rng.randint(1, len(signals)))), tuple(signals)))
    top = (len(gates) - rng.choice((0, 0, 1)), tuple(range(width, width + len(gates))))
    return Circuit(width, (*gates, top))


def test_a_light_cut_that_presolve_denies_is_found():
    assert light_sets(Circuit(8, GATES), WEIGHTS, LIMIT, Control()) == [[1, 4, 5, 7]]


@pytest.mark.parametrize("bits", range(30, 61, 3))
def test_a_light_cut_is_found_exactly_when_there_is_one(bits):
    rng = random.Random(bits)
    for trial in range(15):
        circuit = random_circuit(rng) if trial % 3 else Circuit(8, GATES)
        weights = [rng.randrange(2 ** (bits - 2), 2**bits) * (rng.random() < 0.95) for _ in range(circuit.width)]
        states = product((False, True), repeat=circuit.width)
        lightest = min(sum(compress(weights, state)) for state in states if is_cut(circuit, state))
        assert not lightest or light_sets(circuit, weights, lightest, Control()) == []
        for limit in (lightest + 1, lightest + 1 + lightest // 10):
            [found] = light_sets(circuit, weights, limit, Control())
            assert sum(weights[index] for index in found) < limit
            assert is_cut(circuit, [index in found or not weight for index, weight in enumerate(weights)])


def test_running_out_of_effort_is_no_proof(monkeypatch):
    monkeypatch.setattr(exact_pricing, "_EFFORT_WITHOUT_RELAXATION", 0)
    assert light_sets(Circuit(8, GATES), WEIGHTS, LIMIT, Control()) == [[1, 4, 5, 7]]


def test_a_stop_is_no_proof():
    with pytest.raises(Cancelled):
        light_sets(Circuit(8, GATES), WEIGHTS, LIMIT, Control().limited(0))
