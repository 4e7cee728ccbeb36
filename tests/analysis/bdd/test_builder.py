import random
import threading
from itertools import product
from math import prod

import pytest

from a2thos_gui.analysis.bdd import builder, variable_order
from a2thos_gui.analysis.bdd.builder import BddBuilder
from a2thos_gui.analysis.engine import Analyser, analyse
from a2thos_gui.analysis.fault_tree.module_tree import Circuit
from a2thos_gui.runtime.control import Cancelled, Control
from a2thos_gui.runtime.native import wait_for
from tests.analysis.samples import is_down, random_circuit
from tests.support import seeded_model


@pytest.mark.parametrize("paired", [False, True])
@pytest.mark.parametrize("order", [variable_order.shared_first, *variable_order.ORDERS])
def test_every_order_gives_the_probability(order, paired, monkeypatch):
    monkeypatch.setattr(builder, "ORDERS", [order])
    if paired:
        monkeypatch.setattr(builder, "_PAIRS_PER_NODE", 0)
    for seed in range(15):
        circuit = random_circuit(rng := random.Random(seed))
        down = [rng.random() for _ in range(circuit.width)]
        states = [state for state in product((False, True), repeat=circuit.width) if is_down(circuit, state)]
        truth = sum(prod(p if off else 1 - p for p, off in zip(down, state, strict=True)) for state in states)
        assert BddBuilder().thoroughly(circuit, Control()).probability(down, Control()) == pytest.approx(truth)


def test_a_bdd_too_deep_for_an_ordinary_stack():
    half = 15_000
    gates = ((1, tuple(range(0, 2 * half, 2))), (1, tuple(range(1, 2 * half, 2))), (2, (2 * half, 2 * half + 1)))
    manager = builder._BoundedManager(1 << 18, 2 * half)
    bdd = wait_for(lambda: manager.build(Circuit(2 * half, gates), range(2 * half), Control()), Control())
    assert bdd.probability([1e-5] * 2 * half, Control()) == pytest.approx((1 - (1 - 1e-5) ** half) ** 2)


def test_past_the_memory_cap_the_guarantee_stands_and_a_note_says_why(monkeypatch):
    model, analyser = seeded_model("tangle", 250), Analyser()
    monkeypatch.setattr(builder, "_CAPACITIES", (1 << 10, 1 << 11))
    analysis = analyser.analyse(model)
    result = analysis.nodes["service"]
    assert (result.guaranteed, result.exact) == (analyse(model, expected=False).nodes["service"].guaranteed, True)
    assert result.expected is None
    assert analysis.notes == (
        'There is no expected figure for "service": working it out would take more memory than is set aside for it.',
    )
    monkeypatch.delattr(BddBuilder, "thoroughly")
    assert analyser.analyse(model) == analysis


def test_cancel_does_not_wait_for_work_that_ignores_it():
    control, release = Control(), threading.Event()
    with pytest.raises(Cancelled):
        wait_for(lambda: control.cancel() or release.wait(), control)
    release.set()
