"""A comparison of ways to buy, as tables."""

from collections.abc import Sequence
from decimal import Decimal

from a2thos_gui.analysis.result import NodeResult, Verdict
from a2thos_gui.optimisation.queries.comparison import Comparison, Variant
from a2thos_gui.optimisation.result import Status
from a2thos_gui.report.palette import MARKS
from a2thos_gui.report.services import judged_cell
from a2thos_gui.report.table import NONE, Cell, Column, ColumnKind, Row, Table, price_cell, titled_with
from a2thos_gui.text.lists import listed
from a2thos_gui.text.prices import format_price


def comparison_table(comparison: Comparison, reference: Variant | None = None, most_services: int = 50) -> Table:
    """A row for each variant, in their order. Nodes differ from `reference`, by default today's contracts."""
    today, optimum = comparison.today, comparison.optimum
    base = reference or today
    services = comparison.services[:most_services]
    columns = (
        Column("Choice"),
        Column(titled_with("Cost", today.model.currency), ColumnKind.PRICE, "≥ where a contract has no listed price."),
        Column("Against today", ColumnKind.PRICE, "How much more it costs than today's contracts."),
        Column(
            "Against optimum",
            ColumnKind.PRICE,
            "How much more it costs than the cheapest choice that meets every target.",
        ),
        Column("Targets met"),
        *(Column(service, ColumnKind.SHARE, f"The guarantee of {service}.") for service in services),
        Column("Nodes that differ", hint=f"In level, figure or target, from “{base.name}”."),
    )

    def row(variant: Variant) -> Row:
        differing = variant.differing(base)
        return (
            Cell(variant.name),
            _cost_cell(variant),
            _difference_cell(variant.difference(today)) if variant is not today else NONE,
            _difference_cell(variant.difference(optimum)) if variant is not optimum else NONE,
            _targets_cell(variant),
            *(_guarantee_cell(variant.nodes.get(service)) for service in services),
            Cell(listed(differing), len(differing)) if differing else NONE,
        )

    return Table("Comparison", columns, [row(variant) for variant in comparison.variants])


def guarantees_table(services: Sequence[str], variants: Sequence[Variant]) -> Table:
    """A row for each service, and a column for each variant."""
    columns = (Column("Service"), *(Column(variant.name, ColumnKind.SHARE) for variant in variants))
    rows = [(Cell(name), *(_guarantee_cell(variant.nodes.get(name)) for variant in variants)) for name in services]
    return Table("Guarantees compared", columns, rows)


def comparison_notes(comparison: Comparison) -> list[str]:
    """Which costs are not the whole truth."""
    notes = []
    if unpriced := comparison.today.unpriced:
        notes.append(f"Today's cost leaves out {listed(unpriced, 8)}: nothing on offer matches the present figure.")
    if unproven := [f"“{it.name}”" for it in comparison.variants if it.status is Status.FEASIBLE]:
        notes.append(f"The search stopped early for {listed(unproven, 8)}, so a cheaper choice may exist.")
    return notes


def _guarantee_cell(result: NodeResult | None) -> Cell:
    return NONE if result is None else judged_cell(result)


def _cost_cell(variant: Variant) -> Cell:
    cell = price_cell(variant.cost)
    return cell._replace(text=f"≥ {cell.text}") if variant.unpriced and variant.cost is not None else cell


def _difference_cell(difference: Decimal | None) -> Cell:
    if difference is None:
        return NONE
    return Cell(("+" if difference > 0 else "−" if difference < 0 else "") + format_price(abs(difference)), difference)


def _targets_cell(variant: Variant) -> Cell:
    if variant.choice is None:
        return Cell("out of reach" if variant.status is Status.INFEASIBLE else "no choice found")
    promised = [result for result in variant.nodes.values() if result.target is not None]
    if not promised:
        return NONE
    met = sum(bool(result.met) for result in promised)
    worst = next((result.verdict for result in promised if not result.met), Verdict.MET)
    proof = "" if variant.proven else ", cost not proven"
    return Cell(f"{MARKS[worst]} {met:,} of {len(promised):,}{proof}", met, worst)
