"""The tables of the Choices tab."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from a2thos_gui.model.choice import Pick
from a2thos_gui.model.graph import Model, Node
from a2thos_gui.optimisation.result import Alternative, Shortfall
from a2thos_gui.report.services import downtime_cell, margin_minutes
from a2thos_gui.report.table import (
    BLANK,
    NONE,
    Cell,
    Column,
    ColumnKind,
    Row,
    Table,
    count_cell,
    minutes_cell,
    price_cell,
    share_cell,
    titled_with,
)
from a2thos_gui.text.figures import format_percent
from a2thos_gui.text.lists import listed
from a2thos_gui.ui.widgets.results.lazy_list import LazyList


def pick_text(pick: Pick) -> str:
    return f"{pick.name}{' bundle' if pick.bundled else ''}, {format_percent(pick.availability)}"


def parts_table(nodes: Sequence[Node], today: Mapping[str, Pick], chosen: Mapping[str, Pick]) -> Table:
    def cell(pick: Pick | None, otherwise: Cell) -> Cell:
        return otherwise if pick is None else Cell(pick_text(pick), pick.availability)

    def row(node: Node) -> Row:
        now, then = today.get(node.id), chosen.get(node.id)
        stated = format_percent(node.availability) if isinstance(node.availability, Fraction) else "not known"
        if then is None or now == then:
            change = BLANK
        elif now is None or now.availability == then.availability:
            change = Cell("new", 0)
        else:
            rise = then.availability - now.availability
            change = Cell("▲ higher" if rise > 0 else "▼ lower", rise)
        rules = [f"pinned to {node.pinned}"] if node.pinned is not None else []
        rules += [f"not {name}" for name in node.excluded]
        return (
            Cell(node.id),
            cell(now, Cell(f"{stated}, no listed price")),
            cell(then, NONE),
            change,
            Cell(", ".join(rules)),
        )

    titles = ("Part", "Today", "Chosen", "Change", "Pins and exclusions")
    return Table("Parts", tuple(map(Column, titles)), LazyList(nodes, row))


def alternatives_table(model: Model, entries: Sequence[Alternative]) -> Table:
    columns = (
        Column("Rank", ColumnKind.NUMBER),
        Column(titled_with("Cost", model.currency), ColumnKind.PRICE),
        Column("Extra", ColumnKind.PRICE, "How much more it costs than the first."),
        Column("Least margin", ColumnKind.NUMBER, "Of the service that comes nearest to missing its target."),
        Column("Differs from the first in"),
    )

    def row(rank: int, entry: Alternative) -> Row:
        margins = (margin_minutes(result, model.period) for result in entry.nodes.values())
        changes = [f"{name}: {pick.name}" for name, pick in entry.choices.items() if pick != entries[0].choices[name]]
        return (
            count_cell(rank),
            price_cell(entry.cost),
            price_cell(entry.cost - entries[0].cost),
            minutes_cell(min((margin for margin in margins if margin is not None), default=None)),
            Cell(listed(changes, 8)) if changes else NONE,
        )

    return Table("Next cheapest", columns, [row(rank, entry) for rank, entry in enumerate(entries, 1)])


def shortfalls_table(model: Model, shortfalls: Sequence[Shortfall]) -> tuple[Table, list[tuple[int, str]]]:
    """A row for each part in the way of each target, keyed by the shortfall's number and the part."""
    columns = (
        Column("Service"),
        Column("Target", ColumnKind.SHARE),
        Column("Best reachable", ColumnKind.SHARE, "≥ where the search stopped early."),
        Column(
            "Down for", ColumnKind.NUMBER, "The part's downtime in the service's worst case, under the best choice."
        ),
        Column("In the way"),
    )
    rows: dict[tuple[int, str], Row] = {}
    for number, shortfall in enumerate(shortfalls):
        best = Cell(("" if shortfall.proven else "≥ ") + format_percent(shortfall.best), shortfall.best)
        service = (Cell(shortfall.node_id), share_cell(shortfall.target), best)
        if not shortfall.obstacles:
            rows[number, shortfall.node_id] = (*service, NONE, NONE)
        for part in shortfall.obstacles:
            why = Cell(f"{part.node_id} {part.hindrance}")
            rows[number, part.node_id] = (*service, downtime_cell(part.downtime, model.period), why)
    return Table("Out of reach", columns, list(rows.values())), list(rows)
