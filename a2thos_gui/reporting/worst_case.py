"""A worst case in words: who is down, why, for how long and in what kind of period. All of it is plain text."""

from collections.abc import Iterable
from fractions import Fraction

from a2thos_gui.analysis.result import Cause, NodeResult, Outage
from a2thos_gui.periods.frames import Frame
from a2thos_gui.periods.hours import ALWAYS
from a2thos_gui.reporting.downtime import worst_base
from a2thos_gui.text.durations import TimeBase
from a2thos_gui.text.hours import describe_period
from a2thos_gui.text.lists import listed

CAUSE_NAMES = {cause: "maintenance allowance" if cause is Cause.MAINTENANCE else cause.value for cause in Cause}

_VERBS = {
    Cause.FAILURE: ("fails", "fail together"),
    Cause.MAINTENANCE: ("uses its maintenance allowance", "use their maintenance allowances"),
    Cause.WINDOW: ("is in its maintenance window", "are in their maintenance windows"),
    Cause.UNCOVERED: ("is outside its covered hours", "are outside their covered hours"),
    Cause.LEFT_OUT: ("is left out", "are left out"),
}
"""For one part, and for several."""


def worst_case_sentence(node_id: str, result: NodeResult, period: Frame) -> str:
    """The worst case in one sentence."""
    base = worst_base(result, period)
    if result.left_out:
        return f"{node_id} is left out, so it counts as always down."
    if result.guaranteed == 1:
        return f"{node_id} cannot go down while every part keeps its figure."
    if result.guaranteed == 0 and result.missing_figures:
        return f"Nothing is guaranteed for {node_id} while no figure is known for {listed(result.missing_figures)}."
    downtime = _downtime(1 - result.guaranteed, base)
    if not result.exact:
        milder = "the search stopped early, so the true worst case may be milder"
        return f"{node_id} is down for at most {downtime}; {milder}."
    outages = longest_first(result.worst_case)
    if result.guaranteed == 0:
        return f"Nothing is guaranteed for {node_id}: {_why_always_down(node_id, outages, base)}."
    opening = f"At worst, {node_id} is down for {downtime}"
    if not outages:
        return f"{opening}."
    if len(outages) == 1:
        return f"{opening}, when {outage_clause(outages[0], node_id)}."
    first, second = (f"{base.length(it.share)} when {outage_clause(it, node_id)}" for it in outages[:2])
    if not any(outage.causes for outage in outages):
        return f"{opening}, over {len(outages):,} separate outages, the longest for {first}."
    return f"{opening}: {first}, and {second if len(outages) == 2 else f'the rest in {len(outages) - 1:,} other ways'}."


def longest_first(outages: Iterable[Outage]) -> list[Outage]:
    return sorted(outages, key=lambda outage: (-outage.share, len(outage.down), outage.down))


def outage_clause(outage: Outage, node_id: str = "", most: int = 4) -> str:
    """Such as "a fails while b is in its maintenance window". The node that it is about is called "it"."""
    if outage.down == (node_id,):
        cause = outage.cause_of(node_id)
        return "it fails by itself" if cause is Cause.FAILURE else f"it {_VERBS[cause][0]}"
    parts: dict[Cause, list[str]] = {cause: [] for cause in Cause}
    for part in outage.down:
        parts[outage.cause_of(part)].append(part)
    clauses = [f"{listed(names, most)} {_VERBS[cause][len(names) > 1]}" for cause, names in parts.items() if names]
    return " while ".join(filter(None, (listed(clauses[:1]), listed(clauses[1:]))))


def with_causes(outage: Outage) -> list[str]:
    """Its parts, each with the reason why it is down unless that is a failure."""
    return [f"{it} ({CAUSE_NAMES[outage.causes[it]]})" if it in outage.causes else it for it in outage.down]


def _downtime(share: Fraction, base: TimeBase) -> str:
    if base.dates is None:
        return base.downtime_in_full(share)
    within = "in the service hours of" if base.hours != ALWAYS else "on" if base.period is Frame.DAY else "in"
    return f"{base.length(share)} {within} {describe_period(base.dates, base.period)}"


def _why_always_down(node_id: str, outages: list[Outage], base: TimeBase) -> str:
    whole = f"the whole {base.period}" if base.hours == ALWAYS else "all its service hours"
    if len(outages) != 1 or not outages[0].causes:
        return f"the downtime that its parts are allowed can fill {whole}"
    clause = outage_clause(outages[0], node_id)
    if Cause.LEFT_OUT in outages[0].causes.values():
        return f"{clause}, and it cannot do without {'that' if len(outages[0].down) == 1 else 'them'}"
    return f"{clause} for {whole}"
