"""A comparison of ways to buy, as tables."""

from collections.abc import Sequence
from decimal import Decimal

from a2thos_gui.analysis.result import NodeResult, Verdict
from a2thos_gui.model.graph import Basis
from a2thos_gui.optimisation.queries.comparison import Comparison, Variant
from a2thos_gui.optimisation.result import Status
from a2thos_gui.reporting.choice_costs import cost_cells, cost_columns, difference_cell, has_downtime_cost, shown_total
from a2thos_gui.reporting.palette import MARKS
from a2thos_gui.reporting.services import expected_figure_cell, guarantee_cell
from a2thos_gui.reporting.table import NONE, Cell, Column, ColumnKind, Row, Table, titled_with
from a2thos_gui.text.lists import listed

COMPARISON_KEY = (
    "“All cheapest” spends the least, whatever the targets, and leaves out the optional nodes that the services can "
    "run without. “All best” takes every optional node and, for each part, the level that allows the least downtime, "
    "terms included. “Optimum” is the cheapest choice that meets every target, counting any expected loss. "
    "A mark stands beside the figure that a target is judged on."
)


def comparison_table(comparison: Comparison, reference: Variant | None = None, most_services: int = 50) -> Table:
    """A row for each variant, in their order. Nodes differ from `reference`, by default today's contracts."""
    today, optimum = comparison.today, comparison.optimum
    base = reference or today
    services = comparison.services[:most_services]
    with_loss = any(has_downtime_cost(variant.model) for variant in comparison.variants)
    more = f"How much {'higher its total is' if with_loss else 'more it costs'} than"
    alone = len(comparison.services) == 1
    bases = set(filter(None, map(_judged_on, comparison.variants)))
    # Beside the services' figures width is scarce, so what every row would say goes in the heading.
    shared_basis = bases.pop() if services and len(bases) == 1 else ""
    columns = (
        Column("Choice"),
        *cost_columns(today.model, with_loss),
        Column("Against today", ColumnKind.PRICE, f"{more} today's contracts."),
        Column("Against optimum", ColumnKind.PRICE, f"{more} the optimum."),
        Column(titled_with("Targets met", shared_basis), hint="And the figure that they are judged on."),
        *(
            Column(basis.capitalize() if alone else f"{name}, {basis}", ColumnKind.SHARE, f"Of {name}.")
            for name in services
            for basis in Basis
        ),
        Column("Nodes that differ", hint=f"In being there, or in level, figure, terms or target, from “{base.name}”."),
    )

    def row(variant: Variant) -> Row:
        differing = variant.differing(base)
        return (
            Cell(variant.name),
            *_cost_cells(variant, with_loss),
            *(NONE if variant is it else difference_cell(shown_difference(variant, it)) for it in (today, optimum)),
            _targets_cell(variant, with_basis=not shared_basis),
            *(figure_cell(variant.nodes.get(name), basis) for name in services for basis in Basis),
            Cell(listed(differing), len(differing)) if differing else NONE,
        )

    return Table("Comparison", columns, [row(variant) for variant in comparison.variants])


def guarantees_table(services: Sequence[str], variants: Sequence[Variant]) -> Table:
    """A row for each figure of each service, and a column for each variant."""
    columns = (Column("Service"), Column("Figure"), *(Column(variant.name, ColumnKind.SHARE) for variant in variants))
    rows = [
        (Cell(name), Cell(basis.capitalize()), *(figure_cell(variant.nodes.get(name), basis) for variant in variants))
        for name in services
        for basis in Basis
    ]
    return Table("Figures compared", columns, rows)


def comparison_notes(comparison: Comparison) -> list[str]:
    """Which costs are not the whole truth."""
    notes = []
    if unpriced := comparison.today.unpriced:
        notes.append(f"Today's cost leaves out {listed(unpriced, 8)}: nothing on offer matches the present figure.")
    if unproven := [f"“{it.name}”" for it in comparison.variants if it.status is Status.FEASIBLE]:
        notes.append(f"The search stopped early for {listed(unproven, 8)}, so a cheaper choice may exist.")
    return notes


def shown_difference(variant: Variant, reference: Variant) -> Decimal | None:
    """As `Variant.difference`, but between the totals as they are shown, so that a reader's own sum agrees."""
    if variant.difference(reference) is None:
        return None
    ours, theirs = (shown_total(it.cost or Decimal(0), it.downtime_cost or Decimal(0)) for it in (variant, reference))
    return ours - theirs


def figure_cell(result: NodeResult | None, basis: Basis) -> Cell:
    """One of the two figures, with the verdict's mark if it is the one that the target is judged on."""
    if result is None:
        return NONE
    cell = guarantee_cell(result) if basis is Basis.GUARANTEED else expected_figure_cell(result)
    if result.target is None or result.basis is not basis:
        return cell
    verdict = Verdict.MET if result.met else result.verdict
    return Cell(f"{cell.text} {'?' if verdict is Verdict.UNDECIDED else MARKS[verdict]}", cell.value, verdict)


def _cost_cells(variant: Variant, with_loss: bool) -> Row:
    cells = cost_cells(variant.cost, variant.downtime_cost, with_loss)
    if not variant.unpriced:
        return cells
    # The prices and the total lack some contracts; the loss between them does not.
    return tuple(it if n == 1 or it is NONE else it._replace(text=f"≥ {it.text}") for n, it in enumerate(cells))


def _judged_on(variant: Variant) -> str:
    """Empty if it has no targets."""
    bases = {result.basis for result in variant.nodes.values() if result.target is not None}
    return "both figures" if len(bases) > 1 else "".join(bases)


def _targets_cell(variant: Variant, *, with_basis: bool) -> Cell:
    if variant.choice is None:
        return Cell("out of reach" if variant.status is Status.INFEASIBLE else "no choice found")
    promised = [result for result in variant.nodes.values() if result.target is not None]
    if not promised:
        return NONE
    met = sum(bool(result.met) for result in promised)
    worst = next((result.verdict for result in promised if not result.met), Verdict.MET)
    basis = f" ({_judged_on(variant)})" if with_basis else ""
    proof = "" if variant.proven else ", cost not proven"
    return Cell(f"{MARKS[worst]} {met:,} of {len(promised):,}{basis}{proof}", met, worst)
