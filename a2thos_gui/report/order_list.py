"""The order list: what a choice buys, and at what price."""

from decimal import Decimal
from fractions import Fraction

from a2thos_gui.model.choice import Choice, OrderLine, order_list, picks_of, todays_choice
from a2thos_gui.model.graph import Model
from a2thos_gui.report.table import (
    BLANK,
    NONE,
    Cell,
    Column,
    ColumnKind,
    Row,
    Table,
    count_cell,
    price_cell,
    share_cell,
    titled_with,
)
from a2thos_gui.text.figures import format_percent
from a2thos_gui.text.lists import listed

_MOST_NAMES = 8


def order_table(model: Model, choice: Choice) -> Table:
    """A row for each line of `order_list`, in its order, and the total."""
    lines = order_list(model, choice)
    picks = picks_of(model, choice)
    columns = (
        Column("Item", hint="The catalogue, the bundle, or the part that has a price list of its own."),
        Column("Level"),
        Column("Availability", ColumnKind.SHARE),
        Column("Quantity", ColumnKind.NUMBER),
        Column("List price", ColumnKind.PRICE, "Of one unit, before any quantity discount."),
        Column("Discount", ColumnKind.PRICE, "On the whole line."),
        Column(titled_with("Total", model.currency), ColumnKind.PRICE),
        Column("For"),
    )

    def row(line: OrderLine) -> Row:
        figures = {picks[node_id].availability for node_id in line.nodes}
        return (
            Cell(line.source or line.name),
            Cell(line.name if line.source else "bundle"),
            share_cell(figures.pop()) if len(figures) == 1 else Cell("by part"),
            count_cell(line.quantity),
            price_cell(line.list_price),
            price_cell(line.discount) if line.discount else NONE,
            price_cell(line.total),
            Cell(listed(line.nodes, _MOST_NAMES)),
        )

    discount = sum((line.discount for line in lines), Decimal(0))
    total = (
        Cell("Total"),
        BLANK,
        BLANK,
        count_cell(sum(line.quantity for line in lines)),
        BLANK,
        price_cell(discount) if discount else NONE,
        price_cell(sum((line.total for line in lines), Decimal(0))),
        BLANK,
    )
    return Table("Order list", columns, [row(line) for line in lines], total)


def changes_table(model: Model, choice: Choice, *, unchanged: bool = False) -> Table:
    """Part by part, today's contract and the chosen one. Parts that keep theirs are listed only if `unchanged`."""
    today = picks_of(model, todays_choice(model))

    def contract(node_id: str) -> Cell:
        if (pick := today.get(node_id)) is not None:
            return Cell(f"{pick.name}, {format_percent(pick.availability)}")
        stated = model.nodes[node_id].availability
        return Cell(format_percent(stated)) if isinstance(stated, Fraction) else NONE

    rows = [
        (Cell(node_id), contract(node_id), Cell(pick.name), share_cell(pick.availability))
        for node_id, pick in picks_of(model, choice).items()
        if unchanged or pick != today.get(node_id)
    ]
    columns = (Column("Part"), Column("Today"), Column("Chosen"), Column("Availability", ColumnKind.SHARE))
    return Table("Choices" if unchanged else "Changes", columns, rows)
