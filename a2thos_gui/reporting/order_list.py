"""The order list: what a choice buys, and at what price."""

from decimal import Decimal

from a2thos_gui.model.choice import Choice, OrderLine, all_picks, order_list
from a2thos_gui.model.graph import Model
from a2thos_gui.reporting.choice_costs import price_column
from a2thos_gui.reporting.table import (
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
)
from a2thos_gui.text.lists import listed

_MOST_NAMES = 8


def order_table(model: Model, choice: Choice) -> Table:
    """A row for each line of `order_list`, in its order, and their sum."""
    lines = order_list(model, choice)
    picks = all_picks(model, choice)
    columns = (
        Column("Item", hint="The catalogue, the bundle, or the part that has a price list of its own."),
        Column("Level"),
        Column("Availability", ColumnKind.SHARE),
        Column("Quantity", ColumnKind.NUMBER),
        Column("List price", ColumnKind.PRICE, "Of one unit, before any quantity discount."),
        Column("Discount", ColumnKind.PRICE, "On the whole line."),
        price_column(model, "Price"),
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
        Cell("All prices"),
        BLANK,
        BLANK,
        count_cell(sum(line.quantity for line in lines)),
        BLANK,
        price_cell(discount) if discount else NONE,
        price_cell(sum((line.total for line in lines), Decimal(0))),
        BLANK,
    )
    return Table("Order list", columns, [row(line) for line in lines], total)
