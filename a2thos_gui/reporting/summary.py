"""The report's first page, which stands alone: the verdict, its reason, what to change and what that costs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from a2thos_gui.analysis.result import Verdict
from a2thos_gui.model.graph import Basis
from a2thos_gui.optimisation.result import Status
from a2thos_gui.reporting import choice, wording
from a2thos_gui.reporting.cautions import caution_sentences
from a2thos_gui.reporting.changes import Changes
from a2thos_gui.reporting.choice_costs import has_downtime_cost, shown_total
from a2thos_gui.reporting.data import ReportData
from a2thos_gui.reporting.document import Block, Bullets, Heading, Paragraph, Tile, Tiles
from a2thos_gui.reporting.downtime import judged_base, margin_cell, margin_share, worst_base
from a2thos_gui.reporting.infeasibility import infeasibility_answer
from a2thos_gui.reporting.services import (
    by_urgency,
    expected_figure_cell,
    guarantee_cell,
    services_table,
    without_idle_targets,
)
from a2thos_gui.reporting.single_points import single_points_sentence
from a2thos_gui.reporting.spares import surplus_sentences
from a2thos_gui.reporting.table import BLANK, Cell, Column, ColumnKind, Table, share_cell
from a2thos_gui.reporting.worst_case import worst_case_sentence
from a2thos_gui.text.figures import format_percent
from a2thos_gui.text.lists import counted, listed
from a2thos_gui.text.prices import format_price

MOST_CAUTIONS = 3
_MOST_SERVICES = 4
_MOST_CHANGES = 8
_MOST_GAINS = 5


def summary_blocks(data: ReportData) -> Iterator[Block]:
    if not data.analysis.nodes:
        yield Paragraph("The model has no nodes yet.")
        return
    yield Tiles([*_figure_tiles(data), *_cost_tiles(data)])
    yield from _verdict(data)
    if cautions := all_cautions(data):
        more = len(cautions) - MOST_CAUTIONS
        rest = [f"{counted(more, 'more caution stands', 'more cautions stand')} under Assumptions."] if more > 0 else []
        yield Bullets([*cautions[:MOST_CAUTIONS], *rest], warning=True)
    yield from _reason(data)
    yield from _advice(data)


def all_cautions(data: ReportData) -> list[str]:
    """What the reader must know before relying on the figures."""
    return [*wording.caveats(data.analysis.nodes), *caution_sentences(data.model), *data.analysis.notes]


def _figure_tiles(data: ReportData) -> Iterator[Tile]:
    results = data.analysis.nodes
    if len(results) == 1:
        [result] = results.values()
        common = "with the common cause" if data.model.common_cause else "on average"
        tiles = {
            Basis.GUARANTEED: Tile("Guaranteed today", guarantee_cell(result).text, "however failures fall"),
            Basis.EXPECTED: Tile("Expected today", expected_figure_cell(result).text, common),
        }
        if result.target is not None:
            outcome = {Verdict.MISSED: "✗ misses", Verdict.MET: "✓ meets", Verdict.ROOM: "✓ meets"}
            detail = f"{outcome.get(result.verdict, '? target')} {format_percent(result.target)}"
            tiles[result.basis] = tiles[result.basis]._replace(detail=detail, verdict=result.verdict)
        yield from tiles.values()
        return
    if promised := [result for result in results.values() if result.target is not None]:
        met, bases = sum(bool(it.met) for it in promised), {it.basis for it in promised}
        detail = f"on {choice.FIGURE_NAMES[bases.pop()]}" if len(bases) == 1 else "each on its own figure"
        verdict = Verdict.MET if met == len(promised) else Verdict.MISSED
        yield Tile("Targets met today", f"{met:,} of {len(promised):,}", detail, verdict)
    weakest = min(results, key=lambda node_id: (results[node_id].left_out, results[node_id].guaranteed))
    yield Tile("Lowest guarantee", guarantee_cell(results[weakest]).text, weakest)


def _cost_tiles(data: ReportData) -> Iterator[Tile]:
    if data.comparison is None or data.optimisation is None:
        return
    model, today, optimum = data.model, data.comparison.today, data.optimisation
    totals = has_downtime_cost(model) and today.downtime_cost is not None
    if today.cost is not None and today.picks:
        amount = shown_total(today.cost, today.downtime_cost) if totals and today.downtime_cost else today.cost
        detail = "with the expected loss" if totals else "at listed prices"
        detail = f"without {counted(len(today.unpriced), 'unpriced part')}" if today.unpriced else detail
        yield Tile(f"Today, a {model.period}", format_price(amount, model.currency), detail)
    label = f"Advised, a {model.period}"
    if optimum.cost is None and optimum.status is Status.INFEASIBLE:
        yield Tile("Meeting every target", "Out of reach", "at any price", Verdict.MISSED)
    elif optimum.cost is None:
        yield Tile("Meeting every target", "Not found", "in the time allowed", Verdict.UNDECIDED)
    else:
        amount = shown_total(optimum.cost, optimum.downtime_cost) if totals and optimum.downtime_cost else optimum.cost
        proof = "proven cheapest" if optimum.status is Status.OPTIMAL else "best found, not proven"
        yield Tile(label, format_price(amount, model.currency), proof, Verdict.MET)


def _verdict(data: ReportData) -> Iterator[Block]:
    model, results = data.model, data.analysis.nodes
    ranked = by_urgency(results)
    if len(ranked) == 1:
        result = results[ranked[0]]
        today = f"Today {ranked[0]} gets {choice.both_figures(result)}."
        yield _paragraph([f"{ranked[0]} is left out." if result.left_out else today, _target_sentence(data, ranked[0])])
        return
    opening = wording.targets_sentence(results.values())
    if len(ranked) > _MOST_SERVICES:
        opening += f" These are the {_MOST_SERVICES} most pressing of {len(ranked):,} services."
    yield Paragraph(opening)
    table = without_idle_targets(services_table(model, results, ranked[:_MOST_SERVICES]))
    kept = ("Service", "Guaranteed", "Expected", "Target", "Verdict")
    yield table.without(*(it.title for it in table.columns if it.title not in kept))


def _target_sentence(data: ReportData, node_id: str) -> str:
    result, period = data.analysis.nodes[node_id], data.model.period
    if result.target is None:
        return "It has no target."
    opening = f"Its target of {format_percent(result.target)} is judged on {choice.FIGURE_NAMES[result.basis]}, and is"
    if result.verdict is Verdict.MISSED and (margin := margin_share(result)) is not None:
        return f"{opening} missed by {judged_base(result, period).downtime(-margin)}."
    return f"{opening} {'met' if result.met else 'not shown to be met'}."


def _reason(data: ReportData) -> Iterator[Block]:
    model, node_id = data.model, by_urgency(data.analysis.nodes)[0]
    result = data.analysis.nodes[node_id]
    yield Heading("Why")
    yield _paragraph([worst_case_sentence(node_id, result, model.period), *data.small_print.get(node_id, ())])
    remarks = [
        wording.difference_sentence(result, model),
        wording.loss_sentence(model, node_id, result),
        single_points_sentence(model, data.single_points, data.figures),
    ]
    if any(remarks):
        yield _paragraph(remarks)


def _advice(data: ReportData) -> Iterator[Block]:
    model, optimum = data.model, data.optimisation
    if optimum is None or data.comparison is None:
        if not choice.anything_to_choose(model) and not data.analysis.all_met:
            yield Heading("What to change")
            yield from _advice_without_prices(data)
        return
    yield Heading("What to change")
    opening, today = choice.optimum_sentence(model, optimum), data.comparison.today
    if optimum.choice is None:
        yield _paragraph([opening, *(infeasibility_answer(model, data.infeasibility) if data.infeasibility else ())])
        return
    changes = Changes(model, optimum.choice)
    if not changes.changed:
        yield _paragraph(["Nothing needs to change.", opening])
    else:
        against = choice.against_today(model, optimum, None if today.unpriced else today.cost, today.downtime_cost)
        after = choice.figures_sentence(optimum.nodes)
        yield _paragraph([opening, against, choice.design_sentence(model, optimum.choice)])
        table = changes.table()
        if (more := len(changes.changed) - _MOST_CHANGES + 1) > 1:
            rest = (Cell(f"{more:,} more changes"), BLANK, Cell("see the order list"))
            table = replace(table, rows=[*table.rows[: _MOST_CHANGES - 1], rest + (BLANK,) * (len(table.columns) - 3)])
        yield table
        yield Paragraph(f"After the change: {after}")
        if fall := choice.fall_sentence(data.analysis.nodes, optimum.nodes):
            yield Bullets([fall], warning=True)
    surplus = [] if data.spares is None else surplus_sentences(model, data.spares, optimum.cost)
    if remarks := [*surplus, *choice.choice_caveats(model)]:
        yield _paragraph(remarks)


def _advice_without_prices(data: ReportData) -> Iterator[Block]:
    node_id = by_urgency(data.analysis.nodes)[0]
    result = data.analysis.nodes[node_id]
    base = worst_base(result, data.model.period)
    no_prices = "No part has a price list, so this report cannot say what a better figure costs."
    rows = [
        (Cell(part), share_cell(result.guaranteed + gain), margin_cell(gain * base.seconds / 60))
        for part, gain in islice(data.gains.items(), _MOST_GAINS)
        if gain
    ]
    if result.missing_figures:
        yield Paragraph(f"Find a figure for {listed(result.missing_figures)}.")
    elif rows and result.basis is Basis.GUARANTEED:
        yield Paragraph(f"Improving one of these parts would raise the guarantee of {node_id} most. {no_prices}")
        then = Column("Guaranteed if it never failed", ColumnKind.SHARE)
        yield Table("Gains", (Column("Part"), then, Column(f"Saved in {base.name}", ColumnKind.MINUTES)), rows)
    else:
        yield Paragraph(no_prices)


def _paragraph(sentences: Sequence[str]) -> Paragraph:
    return Paragraph(" ".join(filter(None, sentences)))
