"""Results in plain sentences. They hold users' names, so they are plain text to be escaped wherever they go."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Mapping

from a2thos_gui.analysis.result import NodeResult, Verdict
from a2thos_gui.model.graph import Basis, Model
from a2thos_gui.optimisation.result import Optimisation, Status
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.durations import format_duration
from a2thos_gui.text.figures import format_downtime, format_expected
from a2thos_gui.text.lists import listed
from a2thos_gui.text.prices import format_price
from a2thos_gui.usage.result import UsageFigures

_MOST_NAMES_ASKED = 200_000
"""Thousands of services can each rest on the same thousands of parts."""


def targets_sentence(results: Iterable[NodeResult]) -> str:
    """How many targets are met, and what became of the rest. Unless it says otherwise, on the guarantee."""
    promised = [result for result in results if result.target is not None]
    verdicts = Counter(result.verdict for result in promised)
    total = verdicts.total()
    if total == 0:
        return "No target is set."
    counts = {
        "missed": verdicts[Verdict.MISSED],
        "short of figures": verdicts[Verdict.MISSING],
        "not proven": verdicts[Verdict.UNDECIDED],
        "met": verdicts[Verdict.MET] + verdicts[Verdict.ROOM],
    }
    on_expected = sum(result.basis is Basis.EXPECTED for result in promised)
    basis = {0: ".", total: " on the expected figure."}.get(
        on_expected, f"; {on_expected:,} {'is' if on_expected == 1 else 'are'} judged on the expected figure."
    )
    if outcome := next((word for word, count in counts.items() if count == total), None):
        return {1: "The target is", 2: "Both targets are"}.get(
            total, f"All {total:,} targets are"
        ) + f" {outcome}{basis}"
    parts = [f"{count:,} {'is' if count == 1 else 'are'} {word}" for word, count in counts.items() if count]
    return f"Of {total:,} targets, {listed(parts)}{basis}"


def worst_case_sentence(node_id: str, result: NodeResult, period: Frame) -> str:
    """The worst case in one sentence."""
    downtime = format_downtime(result.guaranteed, period)
    if result.guaranteed == 1:
        return f"{node_id} cannot go down while every part keeps its figure."
    if result.guaranteed == 0 and result.missing_figures:
        return f"Nothing is guaranteed for {node_id} while no figure is known for {listed(result.missing_figures)}."
    if not result.exact:
        return (
            f"{node_id} is down for at most {downtime}; the search stopped early, so the true worst case may be milder."
        )
    if result.guaranteed == 0:
        return (
            f"Nothing is guaranteed for {node_id}: the downtime that its parts are allowed can fill the whole {period}."
        )
    if not result.worst_case:
        return f"At worst, {node_id} is down for {downtime}."
    longest = min(result.worst_case, key=lambda outage: (-outage.share, len(outage.down), outage.down))
    if longest.down == (node_id,):
        cause = "it fails by itself"
    else:
        cause = f"{listed(longest.down)} {'fails' if len(longest.down) == 1 else 'fail together'}"
    if len(result.worst_case) == 1:
        return f"At worst, {node_id} is down for {downtime}, when {cause}."
    return (
        f"At worst, {node_id} is down for {downtime} in {len(result.worst_case):,} separate outages, "
        f"the longest for {format_duration(longest.share * period.seconds)} when {cause}."
    )


def difference_sentence(result: NodeResult, *, briefly: bool = False) -> str:
    """Why the expected figure is above the guarantee; empty where the two hardly differ."""
    worst = 1 - result.guaranteed
    if result.expected_unavailability is None or result.expected_unavailability >= 0.95 * worst:
        return ""
    opening = f"Expect {format_expected(result.expected_unavailability)} if parts fail independently"
    if briefly:
        return f"{opening}."
    shared = max(
        (outage for outage in result.worst_case if len(outage.down) > 1), key=lambda it: it.share, default=None
    )
    if shared is not None:
        return (
            f"{opening}, but nothing in their contracts stops {listed(shared.down)} from being down at the same time: "
            "a spare raises the expected figure, not the guarantee."
        )
    if not result.exact:
        return f"{opening}; the guarantee is a safe floor from a search that stopped early."
    return (
        f"{opening}; the guarantee lets every part spend all its allowed downtime in one period, at the worst moment."
    )


def caveats(results: Mapping[str, NodeResult]) -> list[str]:
    """What these results rest on that the reader must know: missing figures, long-run means, unfinished searches."""
    return [*figure_caveats(results.values()), *search_caveats(results)]


def search_caveats(results: Mapping[str, NodeResult]) -> list[str]:
    if not (inexact := [node_id for node_id, result in results.items() if not result.exact]):
        return []
    meaning = "a figure marked ≥ is safe, and the true guarantee may be higher"
    return [f"The search stopped early for {listed(inexact, 12)}: {meaning}."]


def figure_caveats(results: Collection[NodeResult | UsageFigures]) -> list[str]:
    missing: dict[str, None] = {}
    long_run: dict[str, None] = {}
    asked = 0
    for result in results:
        if asked > _MOST_NAMES_ASKED:
            break
        missing |= dict.fromkeys(result.missing_figures)
        long_run |= dict.fromkeys(result.long_run_figures)
        asked += len(result.missing_figures) + len(result.long_run_figures)
    sentences = []
    if missing:
        counts = "it counts" if len(missing) == 1 else "they count"
        sentences.append(f"No figure is known for {listed(missing, 12)}, so {counts} as always down.")
    if long_run:
        means = "figure for {} is a long-run mean" if len(long_run) == 1 else "figures for {} are long-run means"
        sentences.append(f"The {means.format(listed(long_run, 12))}, which a single bad period can fall short of.")
    if asked > _MOST_NAMES_ASKED:
        sentences.append("The model is large, so more parts than these may lack a figure or rest on a long-run mean.")
    return sentences


def status_sentence(optimisation: Optimisation, currency: str = "") -> str:
    """What an optimisation found, and how much of that is proven."""
    cost, bound = optimisation.cost, optimisation.lower_bound
    if optimisation.status is Status.INFEASIBLE:
        return "No choice on offer meets every target; this is proven."
    if cost is None:
        return "The search stopped before it found a choice that meets every target; one may still exist."
    price = format_price(cost, currency)
    if optimisation.status is Status.OPTIMAL:
        return f"The cheapest choice that meets every target costs {price}; it is proven that none costs less."
    found = f"The best choice found meets every target for {price}; a cheaper one may exist"
    if not bound:
        return f"{found}."
    saving = math.ceil((cost - bound) / cost * 1000) / 10
    return f"{found}, but none below {format_price(bound, currency)} (at most {saving:g}% less)."


def assumptions(model: Model) -> list[str]:
    """What every figure takes for granted, a sentence or two each."""
    period = model.period
    frames = {node.per for node in model.nodes.values()} | {it.per for it in model.catalogues.values()}
    sentences = [
        "A guarantee holds if every supplier keeps its SLA, failover is instant, and the drawing shows every "
        "dependency.",
        "An SLA says how long a part may be down, not when. The guarantee takes the worst timing: parts that back "
        "each other up fail together, and the others one after another. So an equal spare does not raise it.",
        "The expected figure is the average if parts fail independently, each exactly at its own figure. It is a "
        "forecast and not a promise.",
        f"Targets and results are for one {period} of {period.hours:,} hours, in which 99.9% allows "
        f"{format_duration(period.seconds / 1000)} of downtime.",
    ]
    if frames - {None, period}:
        sentences.append(
            f"Some figures are stated for another time frame than a {period}. Each may spend in one {period} the "
            f"whole allowance of every frame that the {period} touches."
        )
    return [
        *sentences,
        "A part with no known figure promises nothing: it counts as always down.",
        "Guarantees are rounded down, and downtimes up.",
    ]
