"""The order list: what a choice buys, and at what price."""

from decimal import Decimal

from a2thos_gui.model.choice import Choice, OrderLine, order_list, picks_of
from a2thos_gui.model.graph import Model
from a2thos_gui.report.table import BLANK, NONE, Cell, Column, Kind, Row, Table, count_cell, price_cell, share_cell


def order_table(model: Model, choice: Choice) -> Table:
    """A row for each line of `order_list`, in its order, and the total."""
    lines = order_list(model, choice)
    picks = picks_of(model, choice)
    columns = (
        Column("Item", hint="The catalogue, the bundle, or the part that has a price list of its own."),
        Column("Level"),
        Column("Availability", Kind.SHARE),
        Column("Quantity", Kind.NUMBER),
        Column("List price", Kind.PRICE, "Of one unit, before any quantity discount."),
        Column("Discount", Kind.PRICE, "On the whole line."),
        Column(f"Total ({model.currency})" if model.currency else "Total", Kind.PRICE),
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
            Cell(", ".join(line.nodes)),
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
