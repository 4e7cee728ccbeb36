"""Results in plain sentences. They hold users' names, so they are plain text to be escaped wherever they go."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from fractions import Fraction

from a2thos_gui.analysis.result import Cause, NodeResult, Verdict
from a2thos_gui.model.graph import Basis, Model
from a2thos_gui.reporting.choice_costs import rounded_forecast
from a2thos_gui.reporting.services import expected_loss
from a2thos_gui.reporting.worst_case import longest_first, outage_clause
from a2thos_gui.text.durations import TimeBase
from a2thos_gui.text.figures import format_expected, format_percent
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


def difference_sentence(result: NodeResult, model: Model | None = None, *, briefly: bool = False) -> str:
    """Why the expected figure differs from the guarantee, and what a common cause does to it; empty if neither does."""
    down, worst = result.expected_unavailability, float(1 - result.guaranteed)
    if down is None or result.left_out:
        return ""
    expected = format_expected(down)
    if down > 1.001 * worst:
        return f"Expect only {expected}: some parts were measured to do worse than their contracts promise."
    independent = expected if (bare := result.independent_unavailability) is None else format_expected(bare)
    if independent != expected:
        cause = "" if model is None else f" of {format_percent(model.common_cause)}"
        return f"Expect {expected} with the common cause{cause}, against {independent} if parts failed independently."
    if down >= 0.95 * worst:
        return ""
    opening = f"Expect {expected} if parts fail independently"
    if briefly:
        return f"{opening}."
    if not result.exact:
        return f"{opening}; the guarantee is a safe floor from a search that stopped early."
    outages = longest_first(result.worst_case)
    if outages and Cause.UNCOVERED in outages[0].causes.values():
        return f"{opening} and do as well outside their covered hours as in them, which no contract promises."
    shared = next((outage for outage in outages if len(outage.down) > 1), None)
    if shared is None:
        return f"{opening}; the guarantee lets every part spend all its allowed downtime at the worst moment."
    if shared.causes:
        return f"{opening}; the guarantee takes the worst moment, when {outage_clause(shared)}."
    if model is not None and any(not set(it.parts).isdisjoint(shared.down) for it in model.joint_slas_in_force):
        return f"{opening}, but even a joint SLA lets {listed(shared.down)} be down together for a time."
    return (
        f"{opening}, but their contracts let {listed(shared.down)} be down at the same time: "
        "without a joint SLA, a spare raises the expected figure, not the guarantee."
    )


def loss_sentence(model: Model, node_id: str, result: NodeResult) -> str:
    """What the node's downtime is expected to cost; empty without a cost of an hour down."""
    cost, loss = model.nodes[node_id].downtime_cost, expected_loss(model, node_id, result)
    if cost is None or loss is None:
        return ""
    hourly, total = (format_price(it, model.currency) for it in (cost, rounded_forecast(loss)))
    return f"At {hourly} for an hour down, the expected loss is {total} a {model.period}."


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


def assumptions(model: Model) -> list[str]:
    """What every figure takes for granted, a sentence or two each."""
    period, base = model.period, TimeBase(model.period)
    frames = {node.per for node in model.nodes.values()} | {it.per for it in model.catalogues.values()}
    independent = "The expected figure is the average if parts fail independently, each exactly at its own figure"
    if model.common_cause:
        share = format_percent(model.common_cause)
        independent += f", but for a common cause: for {share} of the time, outages fall as badly as they can"
    sentences = [
        "A guarantee holds if every supplier keeps its SLA, failover is instant, and the drawing shows every "
        "dependency.",
        "An SLA says how long a part may be down, not when. The guarantee takes the worst timing: parts that back "
        "each other up fail together, and the others one after another. So an equal spare does not raise it, unless "
        "a joint SLA covers both.",
        f"{independent}. It is a forecast and not a promise.",
        f"Targets and results are shares of one {period}, and a guarantee holds in every real one. 99.9% allows "
        f"{base.downtime_in_full(Fraction(1, 1000))}.",
    ]
    if frames - {None, period}:
        sentences.append(
            f"Some figures are stated for another time frame than a {period}. Each may spend in one {period} the "
            f"whole allowance of every frame that the {period} touches."
        )
    return [
        *sentences,
        "All hours are on one clock, with no daylight saving, and weeks start on Monday.",
        "Every outage counts, however short. Some SLAs ignore those under a few minutes, and then promise less than "
        "is shown here.",
        "A part with no known figure promises nothing: it counts as always down.",
        "Guarantees are rounded down, and downtimes up.",
    ]
