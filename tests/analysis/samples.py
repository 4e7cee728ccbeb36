"""Seeded small models, and their answers by brute force."""

import random
from fractions import Fraction
from itertools import count
from math import prod

from a2thos_gui.analysis.fault_tree.module_tree import Circuit
from a2thos_gui.model.graph import Gate, Node, model_of
from a2thos_gui.runtime.control import Control
from tests.reference import oracle

EVEN = [Fraction(99, 100)]
USUAL = [Fraction(text) for text in ("0.9", "0.95", "0.99", "0.995", "0.999")]
POOR = [Fraction(text) for text in ("0.2", "0.5", "0.6", "0.75", "0.9")]
MIXED = [
    1 - Fraction(1, 10**9),
    Fraction(43157, 43200),
    Fraction(0),
    Fraction(1),
    Fraction(6, 7),
    Fraction(0.9991),
    None,
]


def gate(node_id, needed, *depends_on, **more):
    return Node(node_id, Gate.K_OF_N, needed, depends_on, **more)


def part(node_id, availability="0.99", **more):
    return Node(node_id, availability=Fraction(availability), **more)


def random_model(seed, parts=8, gates=9):
    """At most `parts` parts under gates of every kind that share them freely."""
    rng = random.Random(seed)
    figures = rng.choice([EVEN, USUAL, USUAL, POOR, MIXED])
    own = rng.randint(0, 2)
    nodes = [
        Node(f"p{index}", availability=rng.choice(figures)) for index in range(rng.randint(parts // 2, parts - own))
    ]
    failing = rng.sample(range(gates), own)
    for index in range(gates):
        pool = nodes if rng.random() < 0.6 else nodes[-5:]
        below = [node.id for node in rng.sample(pool, min(len(pool), rng.choice([1, 2, 2, 2, 3, 3, 4])))]
        needed = rng.choice([1, len(below), rng.randint(1, len(below))])
        more = {"availability": rng.choice(figures)} if index in failing else {}
        nodes.append(gate(f"g{index}", needed, *below, **more))
    rng.shuffle(nodes)
    return model_of(nodes)


class Truth:
    """The oracle's view of one node."""

    def __init__(self, model, node_id):
        nodes = [
            {"id": node.id, "gate": "k_of_n", "k": node.needed, "depends_on": node.depends_on}
            | ({"availability": node.availability} if isinstance(node.availability, Fraction | None) else {})
            for node in model.nodes.values()
        ]
        self.figures = oracle.figures({"nodes": nodes})
        self.parts, self.states = oracle.failing_states({"nodes": nodes}, node_id)
        self.cuts = oracle.minimal(self.states)

    def guaranteed(self, **changed):
        return oracle.guaranteed(self.cuts, self.figures | changed)

    def unavailability(self, **changed):
        up = {name: float(figure) for name, figure in (self.figures | changed).items()}
        down = {name: float(1 - figure) for name, figure in (self.figures | changed).items()}
        return sum(prod(down[name] if name in state else up[name] for name in self.parts) for state in self.states)


def chain(length, *also):
    """Each link needs the one before it, and `also`."""
    links = [part(f"n{index}", "0.99999", depends_on=(f"n{index - 1}", *also)) for index in range(1, length)]
    return [part("n0", "0.99999", depends_on=also), *links]


def stopping_after(checks):
    """A control that is cancelled at a set point of the work rather than at a set time."""
    control, asked = Control(), count()
    control._token.is_set = lambda: next(asked) >= checks
    return control


def random_circuit(rng, width=9):
    """Every signal is used, and a gate that counts may name one twice."""
    gates, unused = [], list(range(width))
    while len(gates) < 8 or len(unused) > 1:
        rng.shuffle(unused)
        signals = {*unused[: 1 + len(gates) // 6], *rng.sample(range(width + len(gates)), rng.randint(2, 3))}
        unused = [*(signal for signal in unused if signal not in signals), width + len(gates)]
        failures = rng.choice([1, 2, len(signals)])
        twice = [min(signals)] if 1 < failures < len(signals) and rng.random() < 0.2 else []
        gates.append((failures, (*signals, *twice)))
    return Circuit(width, tuple(gates))


def is_down(circuit, inputs):
    down = list(inputs)
    for failures, signals in circuit.gates:
        down.append(sum(down[signal] for signal in signals) >= failures)
    return down[-1]
