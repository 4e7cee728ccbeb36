"""A choice's prices, expected loss and total, in words and in columns. Each amount names its period."""

from decimal import Decimal

from a2thos_gui.model.graph import Model
from a2thos_gui.reporting.table import NONE, Cell, Column, ColumnKind, Row, price_cell
from a2thos_gui.text.prices import format_price


def has_downtime_cost(model: Model) -> bool:
    return any(model.nodes[node_id].downtime_cost for node_id in model.services)


def rounded_forecast(amount: Decimal) -> Decimal:
    """An amount that rests on an expected figure, without the digits that would only look precise."""
    return Decimal(f"{amount:.0f}" if abs(amount) >= 100 else f"{amount:.2f}")


def shown_total(cost: Decimal, loss: Decimal) -> Decimal:
    """The sum of the two amounts as they are shown."""
    # Imported here so that an analysis does not load the optimiser's results.
    from a2thos_gui.optimisation.result import total_of

    return total_of(cost, rounded_forecast(loss))


def per_period(model: Model, amount: Decimal) -> str:
    """Such as "5,290 EUR a month"."""
    return f"{format_price(amount, model.currency)} a {model.period}"


def costs_text(model: Model, cost: Decimal, loss: Decimal | None) -> str:
    """The prices alone, or the total and then its two parts."""
    if not has_downtime_cost(model):
        return per_period(model, cost)
    if loss is None:
        return f"{per_period(model, cost)} in prices"
    parts = f"prices {format_price(cost)}, expected loss {format_price(rounded_forecast(loss))}"
    return f"{per_period(model, shown_total(cost, loss))} in total ({parts})"


def more_or_less(model: Model, difference: Decimal) -> str:
    """Such as "700 EUR more than", to stand before what it is compared with."""
    if not difference:
        return "the same as"
    return f"{format_price(abs(difference), model.currency)} {'more' if difference > 0 else 'less'} than"


def price_column(model: Model, title: str, hint: str = "") -> Column:
    unit = f"{model.currency} a {model.period}".strip()
    return Column(f"{title} ({unit})", ColumnKind.PRICE, hint)


def cost_columns(model: Model, with_loss: bool) -> tuple[Column, ...]:
    prices = price_column(model, "Prices", "What the suppliers are paid. ≥ where a contract has no listed price.")
    loss = price_column(model, "Expected loss", "The expected downtime, at the cost of an hour down.")
    return (prices, loss, price_column(model, "Total", "Prices plus expected loss.")) if with_loss else (prices,)


def cost_cells(cost: Decimal | None, loss: Decimal | None, with_loss: bool) -> Row:
    """One for each of `cost_columns`."""
    if not with_loss:
        return (price_cell(cost),)
    if cost is None or loss is None:
        return price_cell(cost), NONE, NONE
    return price_cell(cost), price_cell(rounded_forecast(loss)), price_cell(shown_total(cost, loss))


def difference_cell(difference: Decimal | None) -> Cell:
    if difference is None:
        return NONE
    return Cell(("+" if difference > 0 else "−" if difference < 0 else "") + format_price(abs(difference)), difference)
