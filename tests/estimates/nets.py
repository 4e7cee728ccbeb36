"""Petri nets of several shapes and any size, each with its downtime from a closed form."""

import math
import random
from typing import NamedTuple

import numpy as np

from a2thos_gui.model.estimate.net import Arc, Condition, NetTransition, PetriNet, Place


class Known(NamedTuple):
    net: PetriNet
    downtime: float


def arcs(places):
    return tuple(Arc(place) for place in places.split())


def timed(name, rate, inputs="", outputs="", inhibitors="", servers=1):
    return NetTransition(name, rate, servers, inputs=arcs(inputs), outputs=arcs(outputs), inhibitors=arcs(inhibitors))


def immediate(name, weight, inputs="", outputs="", inhibitors="", priority=1):
    ends = {"inputs": arcs(inputs), "outputs": arcs(outputs), "inhibitors": arcs(inhibitors)}
    return NetTransition(name, weight=weight, priority=priority, **ends)


def net_of(tokens, transitions, *conditions):
    return PetriNet(tuple(Place(*place) for place in tokens.items()), tuple(transitions), (conditions,))


def pools(size, rates, spares, servers=1):
    """Independent pools of `size` units, one for each (failure, repair); up while no more than `spares` are down."""
    tokens, transitions, failed = {}, [], np.ones(1)
    for pool, (failure, repair) in enumerate(rates):
        tokens |= {f"up{pool}": size, f"down{pool}": 0}
        transitions.append(timed(f"fail{pool}", failure, f"up{pool}", f"down{pool}", servers=servers))
        transitions.append(timed(f"mend{pool}", repair, f"down{pool}", f"up{pool}"))
        steps = [math.log(failure * min(servers or size, size - down) / repair) for down in range(size)]
        logs = np.cumsum([0, *steps])
        shares = np.exp(logs - logs.max())
        failed = np.convolve(failed, shares / shares.sum())
    condition = Condition(tuple(f"down{pool}" for pool in range(len(rates))), at_most=spares)
    return Known(net_of(tokens, transitions, condition), failed[spares + 1 :].sum())


def stiff_rates(count, ratio, seed=1):
    """Pools whose repair rates run from once a year to once a second, in no order."""
    repairs = np.geomspace(1e-4, 3600, count).tolist()
    random.Random(seed).shuffle(repairs)
    return [(repair * ratio, repair) for repair in repairs]


def ring(jobs, rates, most):
    """Jobs that go one way round a ring of queues (Gordon and Newell); up while the first holds at most `most`."""
    names = [f"queue{index}" for index in range(len(rates))]
    moves = [timed(f"serve{i}", rate, names[i], names[(i + 1) % len(names)]) for i, rate in enumerate(rates)]
    first, *others = ((min(rates) / rate) ** np.arange(jobs + 1) for rate in rates)
    rest = np.ones(1)
    for loads in others:
        rest = np.convolve(rest, loads)
    shares = first * rest[jobs::-1]
    net = net_of(dict.fromkeys(names, 0) | {names[0]: jobs}, moves, Condition((names[0],), at_most=most))
    return Known(net, shares[most + 1 :].sum() / shares.sum())


def covered(count, spares, seed=1):
    """Units whose faults are covered (a quick restart) or not (a slow repair), chosen by immediate transitions."""
    draw = random.Random(seed)
    tokens, transitions, failed = {}, [], np.ones(1)
    for unit in range(count):
        up, fault, restart, repair = (f"{name}{unit}" for name in ("up", "fault", "restart", "repair"))
        failure, quick, slow = 10 ** draw.uniform(-5, -2), 10 ** draw.uniform(1, 3.5), 10 ** draw.uniform(-2, 0)
        tokens |= {up: 1, fault: 0, restart: 0, repair: 0}
        transitions += [
            timed(f"fails{unit}", failure, up, fault),
            immediate(f"covered{unit}", 9, fault, restart),
            immediate(f"uncovered{unit}", 1, fault, repair),
            timed(f"restarts{unit}", quick, restart, up),
            timed(f"mended{unit}", slow, repair, up),
        ]
        odds = failure * (0.9 / quick + 0.1 / slow)
        failed = np.convolve(failed, [1 / (1 + odds), odds / (1 + odds)])
    condition = Condition(tuple(f"up{unit}" for unit in range(count)), at_least=count - spares)
    return Known(net_of(tokens, transitions, condition), failed[spares + 1 :].sum())


def cycles(count, phases, spares, seed=1):
    """Units that go one way round their phases, at rates seven powers of ten apart; only the first phase is up."""
    draw = random.Random(seed)
    tokens, transitions, failed = {}, [], np.ones(1)
    for unit in range(count):
        names = [f"unit{unit} phase{phase}".replace(" ", "_") for phase in range(phases)]
        rates = sorted(10 ** draw.uniform(-4, 3) for _ in names)
        tokens |= dict.fromkeys(names, 0) | {names[0]: 1}
        transitions += [timed(f"leave_{names[i]}", rates[i], names[i], names[(i + 1) % phases]) for i in range(phases)]
        odds = rates[0] * sum(1 / rate for rate in rates[1:])
        failed = np.convolve(failed, [1 / (1 + odds), odds / (1 + odds)])
    condition = Condition(tuple(f"unit{unit}_phase0" for unit in range(count)), at_least=count - spares)
    return Known(net_of(tokens, transitions, condition), failed[spares + 1 :].sum())
