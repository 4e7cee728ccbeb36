"""Estimates to start from. Apart from the practices' weights, their figures are illustrative."""

from fractions import Fraction

from a2thos_gui.model.estimate import Estimate, Host, MarkovChain, PetriNet, Practices, Recovery
from a2thos_gui.model.estimate.chain import ChainTransition, State
from a2thos_gui.model.estimate.net import Arc, Condition, NetTransition, Place
from a2thos_gui.model.estimate.parts import MeanTimes
from a2thos_gui.model.estimate.practices import Practice
from a2thos_gui.model.estimate.recovery import RecoveryLevel

PUBLISHED_WEIGHTS = {
    "physical environment": 0.082,
    "requirements and procurement": 0.252,
    "operations": 0.23,
    "change control": 0.281,
    "backup technology": 0.07,
    "backup process": 0.036,
    "data redundancy": 0.078,
    "storage redundancy": 0.028,
    "infrastructure redundancy": 0.029,
    "avoiding internal application failures": 0.169,
    "avoiding external services that fail": 0.087,
    "network redundancy": 0.076,
    "avoiding network failures": 0.183,
    "physical location": 0.033,
    "resilient client/server design": 0.036,
    "component monitoring": 0.261,
}
"""From a survey of 50 experts by Franke, Johnson, König and Marcks von Würtemberg."""

PRACTICES = Practices(
    today=Fraction("0.998"), practices=tuple(Practice(name, weight) for name, weight in PUBLISHED_WEIGHTS.items())
)

LAN = MarkovChain(
    states=(State("up", up=True), State("transient fault", up=False), State("permanent fault", up=False)),
    transitions=(
        ChainTransition("up", "transient fault", 0.01),
        ChainTransition("up", "permanent fault", 0.0001),
        ChainTransition("transient fault", "permanent fault", 0.001),
        ChainTransition("transient fault", "up", 6),
        ChainTransition("permanent fault", "up", 0.25),
    ),
)

UP_AND_DOWN = MarkovChain(
    states=(State("up", up=True), State("down", up=False)),
    transitions=(ChainTransition("up", "down", 0.001), ChainTransition("down", "up", 0.25)),
)


def _arcs(places: str) -> tuple[Arc, ...]:
    return tuple(Arc(place) for place in places.split(", ") if place)


def _timed(name: str, rate: float, inputs: str, outputs: str, inhibitors: str = "") -> NetTransition:
    return NetTransition(name, rate, inputs=_arcs(inputs), outputs=_arcs(outputs), inhibitors=_arcs(inhibitors))


def _immediate(name: str, weight: float, inputs: str, outputs: str) -> NetTransition:
    return NetTransition(name, weight=weight, inputs=_arcs(inputs), outputs=_arcs(outputs))


def _net(tokens: dict[str, int], transitions: list[NetTransition], *conditions: Condition) -> PetriNet:
    """A net whose places are those that its transitions name."""
    names = dict.fromkeys(arc.place for it in transitions for arc in (*it.inputs, *it.outputs))
    return PetriNet(tuple(Place(name, tokens.get(name, 0)) for name in names), tuple(transitions), (conditions,))


HOST_NET = _net(
    {"software ok": 1, "hardware ok": 1},
    [
        _timed("software fault", 0.001, "software ok", "software error"),
        _immediate("error detected", 0.9, "software error", "handling"),
        _immediate("error missed", 0.1, "software error", "hidden error"),
        _timed("error handled", 60, "handling", "handled"),
        _immediate("error clears", 0.8, "handled", "software ok"),
        _immediate("error stays", 0.2, "handled", "restarting"),
        _timed("error fades", 6, "hidden error", "software ok"),
        _timed("error noticed", 2, "hidden error", "restarting"),
        _timed("restart", 4, "restarting", "software ok", inhibitors="under repair"),
        _timed("temporary fault", 0.001, "hardware ok", "glitch, spreading"),
        _timed("glitch clears", 360, "glitch", "hardware ok"),
        _timed("permanent fault", 0.0001, "hardware ok", "broken"),
        _immediate("fault detected", 0.9, "broken", "under repair"),
        _immediate("fault missed", 0.1, "broken", "hidden fault, spreading"),
        _timed("fault noticed", 1, "hidden fault", "under repair"),
        _timed("repair", 0.25, "under repair", "hardware ok"),
        _immediate("reaches software", 0.3, "spreading, software ok", "software error"),
        _immediate("contained", 0.7, "spreading", ""),
        _immediate("stop software", 1, "under repair, software ok", "under repair, restarting"),
        _immediate("stop handling", 1, "under repair, handling", "under repair, restarting"),
        _immediate("stop hidden error", 1, "under repair, hidden error", "under repair, restarting"),
    ],
    Condition(("software ok",), at_least=1),
    Condition(("hardware ok",), at_least=1),
)

POOL_NET = _net(
    {"working": 3},
    [_timed("failure", 0.001, "working", "failed").replace(servers=None), _timed("repair", 0.25, "failed", "working")],
    Condition(("working",), at_least=2),
)

CLUSTER = Recovery(
    failures_per_year=8,
    first_level_share=0.99,
    levels=(
        RecoveryLevel("restart the application", 2, 0.9),
        RecoveryLevel("switch over", 5, 0.9),
        RecoveryLevel("reboot the cluster", 30, 0.9),
        RecoveryLevel("repair by hand", 240),
    ),
)


def _standby(switch_over: str, minutes: float, recover_share: float) -> Recovery:
    levels = (
        RecoveryLevel("restart in place", 2, 0.7),
        RecoveryLevel(switch_over, minutes, recover_share),
        RecoveryLevel("repair by hand", 240),
    )
    return Recovery(failures_per_year=8, first_level_share=0.99, levels=levels)


TEMPLATES: dict[type[Estimate], dict[str, Estimate]] = {
    Host: {"Server": Host(software=MeanTimes(1000, 0.5), hardware=MeanTimes(10_000, 4))},
    Recovery: {
        "Cluster with four levels": CLUSTER,
        "Warm standby": _standby("switch to the running standby", 5, 0.95),
        "Cold standby": _standby("start the standby and switch", 45, 0.9),
    },
    Practices: {"The 16 published practices": PRACTICES},
    MarkovChain: {"LAN": LAN, "Up and down": UP_AND_DOWN},
    PetriNet: {"Host whose software depends on its hardware": HOST_NET, "Two of three, one repairer": POOL_NET},
}
"""Kind → its templates by name. A new estimate starts as the first."""
