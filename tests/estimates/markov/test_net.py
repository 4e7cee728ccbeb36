import random
from fractions import Fraction

import numpy as np
import pytest

from a2thos_gui.errors import InputError
from a2thos_gui.estimates.markov import explore
from a2thos_gui.estimates.solving import solve
from a2thos_gui.estimates.templates import HOST_NET
from a2thos_gui.model.estimate.net import Arc, Condition
from a2thos_gui.runtime.control import Cancelled, Control
from tests.estimates import nets
from tests.estimates.nets import immediate, net_of, timed

UP = Condition(("up",), at_least=1)


def enabled(net, marking):
    """(transition, rate or weight) for each that can fire, straight from the definition."""
    ready = [
        it
        for it in net.transitions
        if it.speed
        and all(marking[arc.place] >= arc.tokens for arc in it.inputs)
        and all(marking[arc.place] < arc.tokens for arc in it.inhibitors)
    ]
    if first := [it for it in ready if it.weight]:
        return [(it, it.weight) for it in first if it.priority == max(other.priority for other in first)]
    degrees = [min((marking[arc.place] // arc.tokens for arc in it.inputs), default=1) for it in ready]
    return [(it, it.rate_per_hour * min(n, it.servers or n)) for it, n in zip(ready, degrees, strict=True)]


def fired(marking, transition):
    marking = dict(marking)
    for sign, arcs in ((-1, transition.inputs), (1, transition.outputs)):
        for arc in arcs:
            marking[arc.place] += sign * arc.tokens
    return marking


def is_up(net, marking):
    def holds(condition):
        count = sum(marking[place] for place in condition.places)
        return (condition.at_least or 0) <= count and (condition.at_most is None or count <= condition.at_most)

    return any(all(map(holds, case)) for case in net.up_when)


def brute_force(net):
    """The downtime by dense algebra on all markings; None without one steady state, "large" past 60 markings."""
    markings = [{place.name: place.tokens for place in net.places}]
    rates, timed_markings = np.zeros((80, 80)), []
    for state, marking in enumerate(markings):
        moves = enabled(net, marking)
        timed_markings.append(not (moves and moves[0][0].immediate))
        for transition, speed in moves:
            if (following := fired(marking, transition)) not in markings:
                markings.append(following)
            rates[state, [markings.index(following)]] += speed
        if len(markings) > 60:
            return "large"
    rates = rates[: len(markings), : len(markings)]
    _, sizes, vectors = np.linalg.svd((rates - np.diag(rates.sum(axis=1))).T)
    time = np.abs(vectors[-1]) * timed_markings
    if (sizes < 1e-10).sum() > 1 or time.sum() < 1e-9:
        return None
    return time @ [not is_up(net, marking) for marking in markings] / time.sum()


def random_net(seed):
    draw = random.Random(seed)
    places = ["up", "a", "b", "c"]

    def arcs(count):
        return tuple(Arc(place, draw.choice([1, 1, 1, 1, 2])) for place in draw.sample(places, count))

    transitions = [timed(f"round{at}", draw.randint(1, 5), places[at], places[at - 1]) for at in range(4)]
    for number in range(draw.randint(1, 4)):
        name, speed = f"t{number}", draw.randint(0, 5)
        kinds = [
            immediate(name, speed, priority=draw.randint(1, 2)),
            timed(name, speed, servers=draw.choice([1, 2, None])),
        ]
        inputs = arcs(draw.randint(1, 2))
        outputs = tuple(arc.replace(place=place) for arc, place in zip(inputs, draw.sample(places, 2), strict=False))
        ends = {
            "inputs": inputs,
            "outputs": draw.choice([outputs] * 3 + [arcs(2)]),
            "inhibitors": arcs(draw.randint(0, 1)),
        }
        transitions.append(draw.choice(kinds).replace(**ends))
    net = net_of({place: draw.randint(0, 2) for place in places}, transitions, UP)
    return net.replace(up_when=((UP, Condition(("a", "b"), at_most=2)), (Condition(("c",), 2, 3),)))


def test_random_nets_agree_with_brute_force(monkeypatch):
    monkeypatch.setattr(explore, "MAX_MARKINGS", 60)
    seen = set()
    for seed in range(120):
        net = random_net(seed)
        net.check()
        downtime = brute_force(net)
        seen.add(type(downtime))
        if downtime is None or downtime == "large":
            with pytest.raises(
                InputError, match="unbounded" if downtime else "no single steady state|loop of immediate"
            ):
                solve(net)
        else:
            assert float(1 - solve(net).availability) == pytest.approx(downtime, rel=2e-8, abs=1e-10), seed
    assert len(seen) == 3


SHAPES = {
    "line": nets.pools(3000, [(1, 1.001)], 2000),
    "grid": nets.pools(50, nets.stiff_rates(2, 0.9), 40),
    "rare failures": nets.pools(20, [(1e-5, 1), (1e-3, 60), (1e-4, 0.1)], 1, servers=None),
    "units": nets.pools(1, nets.stiff_rates(12, 1e-3), 1),
    "units that are almost never all down": nets.pools(1, nets.stiff_rates(11, 1e-3), 4),
    "ring": nets.ring(10, [2e-3, 1e-3, 1e3, 1.1e-3, 1, 3000], 5),
    "immediate choices": nets.covered(7, 1),
    "phases": nets.cycles(4, 8, 1),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_nets_with_a_closed_form(shape):
    net, downtime = SHAPES[shape]
    assert downtime * (1 - 1e-11) <= 1 - solve(net).availability <= downtime * (1 + 1e-7) + 1e-20


def test_a_small_net_is_exact_and_gives_its_mean_tokens():
    net = net_of({"up": 1, "down": 0}, [timed("fail", 1 / 999, "up", "down"), timed("mend", 1, "down", "up")], UP)
    solution = solve(net)
    assert (solution.availability, solution.shares) == (Fraction("0.999"), (0.999, 0.001))


def with_speeds(net, speeds):
    def changed(it):
        return it.replace(**{"weight" if it.immediate else "rate_per_hour": speeds[it.name]})

    return net.replace(transitions=tuple(changed(it) if it.name in speeds else it for it in net.transitions))


def test_the_host_with_sound_hardware_has_a_closed_form():
    net = with_speeds(HOST_NET, {"temporary fault": 0, "permanent fault": 0})
    hours = 0.9 * (1 / 60 + 0.2 / 4) + 0.1 * (1 / 8 + 2 / 8 / 4)
    assert float(1 - solve(net).availability) == pytest.approx(hours / (1000 + hours), rel=2e-8)


def test_the_hosts_software_restarts_after_each_repair():
    net = with_speeds(HOST_NET, {"software fault": 0, "temporary fault": 0, "fault missed": 0})
    # A repair of 4 h, and then a restart that must win its race with the next fault.
    assert float(solve(net).availability) == pytest.approx(10_000 / 10_004 * 4 / 4.0001, abs=1e-11)


def test_the_host_agrees_with_simulation():
    # Faults are made frequent, so that software and hardware often fail together.
    net = with_speeds(HOST_NET, {"software fault": 1, "temporary fault": 1, "permanent fault": 0.1})
    draw = random.Random(1)
    marking = {place.name: place.tokens for place in net.places}
    hours, used = [0.0, 0.0], set()
    for _ in range(40_000):
        transitions, speeds = zip(*enabled(net, marking), strict=True)
        if not transitions[0].immediate:
            hours[is_up(net, marking)] += 1 / sum(speeds)
        (transition,) = draw.choices(transitions, speeds)
        used.add(transition.name)
        marking = fired(marking, transition)
    assert len(used) >= len(net.transitions) - 1
    assert float(solve(net).availability) == pytest.approx(hours[True] / sum(hours), abs=0.02)
    assert float(1 - solve(HOST_NET).availability) == pytest.approx(brute_force(HOST_NET), rel=1e-6)


def test_an_unbounded_net_is_refused_with_the_cause():
    transitions = [timed("fail", 1, "up", "down log"), timed("mend", 1, "down", "up")]
    with pytest.raises(InputError, match=r'is unbounded: firing "(fail|mend)" and "(fail|mend)" .* to "log" without'):
        solve(net_of({"up": 1, "down": 0, "log": 0}, transitions, UP))


@pytest.mark.parametrize(
    "transitions",
    [
        [timed("arrive", 1, "", "up").replace(inhibitors=(Arc("up", 200),)), timed("leave", 1, "up")],
        [timed("arrive", 1, "", "up"), immediate("flush", 1).replace(inputs=(Arc("up", 200),))],
    ],
)
def test_growth_that_an_inhibitor_or_a_priority_stops_is_bounded(transitions):
    assert "Markings reached: 201" in solve(net_of({"up": 0}, transitions, UP)).remarks[0]


def test_a_net_past_the_limits_is_refused(monkeypatch):
    flood = timed("flood", 1, "fuel").replace(outputs=(Arc("up", 10**6),))
    with pytest.raises(InputError, match="more than 8,388,607 tokens in one place"):
        solve(net_of({"fuel": 40, "up": 0}, [flood], UP))
    monkeypatch.setattr(explore, "MAX_MARKINGS", 1000)
    with pytest.raises(InputError, match=r'more than 1,000 markings.*"down0" has reached 1,000 tokens'):
        solve(nets.pools(1234, [(1, 1)], 1).net)


@pytest.mark.parametrize(
    ("loop", "named"),
    [
        ([immediate("there", 1, "a", "b"), immediate("back", 1, "b", "a")], '"there" and "back"'),
        ([immediate("spin", 1, "a", "a")], '"spin"'),
    ],
)
def test_a_loop_of_immediate_transitions_is_refused(loop, named):
    with pytest.raises(InputError, match=f"loop of immediate transitions, {named},"):
        solve(net_of({"up": 1, "a": 0, "b": 0}, [timed("fail", 1, "up", "a"), *loop], UP))


@pytest.mark.parametrize("units", [1, 400])
def test_an_immediate_loop_with_a_way_out_is_summed(units):
    transitions = [
        timed("fail", 1, "up", "a", servers=None),
        *(immediate("there", 1, "a", "b"), immediate("spin", 5, "b", "b"), immediate("back", 2, "b", "a")),
        *(immediate("harmless", 1, "a", "up"), immediate("harmful", 1, "b", "down")),
        timed("mend", 99.75, "down", "up", servers=None),
    ]
    net = net_of({"up": units, "a": 0, "b": 0, "down": 0}, transitions, Condition(("down",), at_most=0))
    assert float(solve(net).availability) == pytest.approx(0.9975**units, abs=1e-8)


def test_a_net_that_can_end_in_two_ways_is_refused():
    transitions = [timed("left", 1, "up", "a"), timed("right", 1, "up", "b")]
    with pytest.raises(InputError, match=r"no single steady state: it can reach the marking \(a: 1\) or .*\(b: 1\)"):
        solve(net_of({"up": 1, "a": 0, "b": 0}, transitions, UP))


@pytest.mark.parametrize("stage", ["Exploring", "Solving", "Checking"])
def test_each_stage_reports_and_can_be_cancelled(stage):
    def cancel_at_stage(progress):
        if progress.message.startswith(stage):
            control.cancel()

    control = Control(on_progress=cancel_at_stage)
    with pytest.raises(Cancelled):
        solve(nets.pools(1, nets.stiff_rates(13, 0.002), 1).net, control)
