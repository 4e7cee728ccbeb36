"""The readers of fields that both the model and its scenarios have. Each is a `fields.Reader`."""

import re
from decimal import Decimal
from fractions import Fraction

from a2thos_gui.errors import InputError
from a2thos_gui.model.rules import MAX_PRICE, MAX_PRICE_DECIMALS
from a2thos_gui.text.figures import format_proportion, parse_proportion
from a2thos_gui.text.numbers import as_typed
from a2thos_gui.text.prices import currency_of, format_price, is_ambiguous, parse_price, same_currency
from a2thos_gui.ui.widgets.editing.fields import says_none

COMMON_CAUSE_HINT = (
    "Spares often fail together: for this share of the time, the expected figure takes outages to fall as badly as "
    "they can. It never changes a guarantee."
)
_PER_HOUR = re.compile(r"\s*(?:/\s*|\b(?:an|per|each)\s+)(?:h|hr|hour)\s*$", re.IGNORECASE)


def describe_downtime_cost(cost: Decimal, currency: str) -> str:
    return f"{format_price(cost, currency)} for an hour down"


def read_downtime_cost(text: str, currency: str) -> tuple[object, str]:
    if says_none(typed := _PER_HOUR.sub("", text).strip()):
        return None, ""
    if re.match(r"\D{0,4}[-−–]\s*\D{0,4}\d", typed):
        raise InputError("a cost cannot be negative")
    if currency and (named := currency_of(typed)) and not same_currency(named, currency):
        raise InputError(f"that is in {named}, but this model's prices are in {currency}")
    # Nobody counts an hour's loss to three decimals, so 2,000 and 2.000 are both two thousand.
    cost = parse_price(typed, ("." if "," in typed else ",") if is_ambiguous(typed) else None)
    if cost > MAX_PRICE or -int(cost.as_tuple().exponent) > MAX_PRICE_DECIMALS:
        raise InputError("the cost has too many digits")
    return cost, describe_downtime_cost(cost, currency)


def read_common_cause(text: str) -> tuple[object, str]:
    if says_none(typed := text.strip()):
        return Fraction(0), ""
    if typed == "1":
        raise InputError('"1" has two readings; type 1% or 100%')
    share = parse_proportion(typed)
    return as_typed(share), "" if typed.endswith("%") else format_proportion(share)
