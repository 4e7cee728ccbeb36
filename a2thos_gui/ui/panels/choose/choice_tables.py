"""The tables of the Choices tab. Most come with a key for each row."""

from collections.abc import Hashable, Sequence
from functools import partial

from a2thos_gui.model.choice import Choice
from a2thos_gui.model.graph import Basis, Model, Node
from a2thos_gui.optimisation.queries.spares import Spares
from a2thos_gui.optimisation.result import Alternative, Shortfall
from a2thos_gui.reporting.changes import ChangeLine, Changes
from a2thos_gui.reporting.choice_costs import (
    cost_cells,
    cost_columns,
    difference_cell,
    has_downtime_cost,
    shown_total,
)
from a2thos_gui.reporting.comparison import figure_cell
from a2thos_gui.reporting.downtime import length_cell
from a2thos_gui.reporting.frontier import steps_between
from a2thos_gui.reporting.infeasibility import by_distance, shortfall_base
from a2thos_gui.reporting.services import by_urgency
from a2thos_gui.reporting.spares import SpareRows
from a2thos_gui.reporting.table import (
    BLANK,
    NONE,
    Cell,
    Column,
    ColumnKind,
    Row,
    Table,
    count_cell,
    share_cell,
)
from a2thos_gui.text.figures import format_percent
from a2thos_gui.text.lists import listed
from a2thos_gui.ui.widgets.results.lazy_list import LazyList

Keyed = tuple[Table, list[Hashable]]


def changes_and_rest(model: Model, today: Choice, chosen: Choice | None) -> Keyed:
    """The changes, and then the parts that keep their contracts. A bundle's key is its nodes."""
    changes = Changes(model, today if chosen is None else chosen, today)
    lines = [*changes.changed, *changes.unchanged]
    ruled = any(map(_rules, model.nodes.values()))
    columns = (*changes.columns, *([Column("Pins and exclusions")] if ruled else []))

    def row(line: ChangeLine, changed: bool) -> Row:
        part, now, then, *rest = changes.row(line)
        rules = [BLANK if line.texts else Cell(_rules(model.nodes[line.title]))] if ruled else []
        return (part, now, NONE if chosen is None else then if changed else Cell("unchanged"), *rest, *rules)

    rows = LazyList(range(len(lines)), lambda number: row(lines[number], number < len(changes.changed)))
    total = (*changes.total, *([BLANK] if ruled else []))
    return Table("Changes", columns, rows, total), [line.nodes if line.texts else line.title for line in lines]


def spare_rows(model: Model, spares: Spares, *, every_service: bool) -> Keyed:
    """Each key is the spare and a number."""
    rows = SpareRows(model)
    pairs = [(spare, name) for spare in spares.entries for name in rows.services(spare, every=every_service)]
    table = Table("Spares", rows.columns, LazyList(pairs, lambda pair: rows.row(*pair, every=every_service)))
    return table, [(spare.node_id, number) for number, (spare, _) in enumerate(pairs)]


def alternatives_table(model: Model, entries: Sequence[Alternative]) -> Table:
    with_loss, several, first = has_downtime_cost(model), len(model.services) > 1, entries[0]
    columns = (
        Column("Rank", ColumnKind.NUMBER),
        *cost_columns(model, with_loss),
        Column("Extra", ColumnKind.PRICE, "How much more it costs than the first."),
        *([Column("Least margin", hint="The service that comes nearest to missing its target.")] if several else []),
        *(Column(it.capitalize(), ColumnKind.SHARE, "A mark stands beside the figure judged on.") for it in Basis),
        Column("Differs from the first in"),
    )

    def row(rank: int, entry: Alternative) -> Row:
        tightest = next(iter(by_urgency(entry.nodes)), "")
        steps = list(steps_between(model, first.choice, entry.choice).values())
        extra = shown_total(entry.cost, entry.downtime_cost) - shown_total(first.cost, first.downtime_cost)
        return (
            count_cell(rank),
            *cost_cells(entry.cost, entry.downtime_cost, with_loss),
            difference_cell(extra if rank > 1 else None),
            *([Cell(tightest)] if several else []),
            *map(partial(figure_cell, entry.nodes.get(tightest)), Basis),
            Cell(listed(steps, 8)) if steps else NONE,
        )

    return Table("Next cheapest", columns, LazyList(range(len(entries)), lambda it: row(it + 1, entries[it])))


def shortfalls_table(model: Model, shortfalls: Sequence[Shortfall]) -> Keyed:
    """A row for each target that is out of reach, keyed by its number and the service."""
    columns = (
        Column("Service"),
        Column("Target", ColumnKind.SHARE),
        *(Column(it.capitalize(), ColumnKind.SHARE, "Under the choice that is best for this service.") for it in Basis),
        Column("Most in the way"),
    )

    def figure(shortfall: Shortfall, basis: Basis) -> Cell:
        if shortfall.result is not None:
            return figure_cell(shortfall.result, basis)
        return _best_cell(shortfall) if basis is shortfall.basis else NONE

    ranked = by_distance(shortfalls)
    rows = [
        (
            Cell(it.node_id),
            share_cell(it.target),
            *(figure(it, basis) for basis in Basis),
            Cell(listed([part.node_id for part in it.obstacles], 3)) if it.obstacles else NONE,
        )
        for it in ranked
    ]
    numbers = {it.node_id: number for number, it in enumerate(shortfalls)}
    return Table("Out of reach", columns, rows), [(numbers[it.node_id], it.node_id) for it in ranked]


def obstacles_table(model: Model, shortfalls: Sequence[Shortfall]) -> Keyed:
    """A row for each part in the way of each target, keyed by the shortfall's number and the part."""
    down = f"In one {model.period} under the best choice: at worst, or on average for a target on the expected figure."
    columns = (
        Column("Service"),
        Column("Target", ColumnKind.SHARE),
        Column("Best reachable", ColumnKind.SHARE, "≥ where the search stopped early."),
        Column("Down for", ColumnKind.MINUTES, down),
        Column("In the way"),
    )
    rows: dict[Hashable, Row] = {}
    for number, shortfall in enumerate(shortfalls):
        service = (Cell(shortfall.node_id), share_cell(shortfall.target), _best_cell(shortfall))
        if not shortfall.obstacles:
            rows[number, shortfall.node_id] = (*service, NONE, NONE)
        for part in shortfall.obstacles:
            length = length_cell(part.downtime, shortfall_base(shortfall, model.period))
            rows[number, part.node_id] = (*service, length, Cell(f"{part.node_id} {part.hindrance}"))
    return Table("Out of reach", columns, list(rows.values())), list(rows)


def _best_cell(shortfall: Shortfall) -> Cell:
    return Cell(f"{'' if shortfall.proven else '≥ '}{format_percent(shortfall.best)} {shortfall.basis}", shortfall.best)


def _rules(node: Node) -> str:
    rules = ["held out"] if node.left_out and not node.optional else []
    rules += [] if node.pinned is None else [f"pinned to {node.pinned}"]
    return ", ".join([*rules, *(f"not {name}" for name in node.excluded)])
