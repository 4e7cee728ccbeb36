"""Prices and their currencies."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from a2thos_gui.errors import InputError
from a2thos_gui.text.lists import quoted
from a2thos_gui.text.numbers import LONGEST_QUANTITY, NUMBER, NumericCell, normalised, readings, sole_value

_SIGNS = {
    "€": ("EUR",),
    "£": ("GBP",),
    "₹": ("INR",),
    "¥": ("JPY", "CNY"),
    "$": ("USD", "CAD", "AUD", "NZD", "SGD", "HKD", "MXN"),
    "US$": ("USD",),
    "R$": ("BRL",),
    "KR": ("SEK", "NOK", "DKK", "ISK"),
    "ZŁ": ("PLN",),
    "KČ": ("CZK",),
    "FR": ("CHF",),
    "EURO": ("EUR",),
    "EUROS": ("EUR",),
}
_CODES = {code for codes in _SIGNS.values() for code in codes} | {"HUF", "RON", "TRY", "ZAR", "KRW", "AED", "ILS"}
_CURRENCY = "|".join(re.escape(name) for name in sorted([*_SIGNS, *_CODES], key=len, reverse=True))
_CURRENCY_WORD = re.compile(rf"(?<![^\W\d])({_CURRENCY})(?![^\W\d])", re.IGNORECASE)
_AMOUNT = re.compile(
    rf"(?:(?P<before>{_CURRENCY})\.? ?)?\+?(?P<digits>{NUMBER})"
    rf"(?P<no_cents>[.,][-–—]{{1,2}})? ?(?:(?P<after>{_CURRENCY})\.?)?",
    re.IGNORECASE,
)


_IN_THOUSANDS = re.compile(
    r"(?<!\w)[kt] ?(?=[€£$]|(?:eur|usd|gbp|chf)\b)|(?<=[€£$]) ?k\b|(?:['’]|(?<![\w.,]))(?<!\d )000s?\b"
    r"|\b(?:in )?(?:thousands|tsd\b\.?)|\bx ?1[.,]?000\b",
    re.IGNORECASE,
)


class _Amount(NamedTuple):
    readings: dict[str, Decimal]
    """Decimal mark → the value under it, for each mark under which the text is well formed."""
    customary_mark: str | None
    """The decimal mark that those who write this currency this way use."""
    has_currency: bool

    @property
    def ambiguous(self) -> bool:
        return len(set(self.readings.values())) > 1


def parse_price(text: str, decimal_mark: str | None = None) -> Decimal:
    """Read a price. `decimal_mark` settles one such as 1.400: see `decimal_mark_of`. Raises `InputError`.

    >>> [str(parse_price(text)) for text in ("1.400 €", "$1,400.50", "1 400,5", "0.125")]
    ['1400', '1400.50', '1400.5', '0.125']
    """
    amount = _amount(text)
    if amount is None:
        raise InputError(f"{quoted(text.strip())} is not a price; type it as 1400, 1,400.50 or 1.400,50 €")
    if amount.ambiguous and (mark := decimal_mark or amount.customary_mark) is not None:
        return amount.readings[mark]
    return sole_value(amount.readings, text.strip())


def format_price(price: Decimal, currency: str = "") -> str:
    """A price with thousands marked, and with every decimal that it has."""
    whole, _, decimals = f"{price:,f}".partition(".")
    decimals = decimals.rstrip("0")
    return f"{whole}{'.' + decimals.ljust(2, '0') if decimals else ''} {currency}".strip()


def decimal_mark_of(column: Iterable[str]) -> str | None:
    """The decimal mark that a column of prices shows, if it shows one. Cells that are no prices are passed over."""
    cells = [(text, amount) for text in column if (amount := _amount(text)) is not None]
    typed = [amount for text, amount in cells if not isinstance(text, NumericCell)]
    if shown := {mark for amount in typed if len(amount.readings) == 1 for mark in amount.readings}:
        return shown.pop() if len(shown) == 1 else None
    # Beside 900, a price of 1.400 is not one and two fifths; unless another is written 1300, with no mark.
    whole_under = {max(it.readings, key=it.readings.__getitem__) for it in typed if it.ambiguous}
    clear = [next(iter(amount.readings.values())) for _, amount in cells if not amount.ambiguous]
    unmarked = any(not it.ambiguous and not it.has_currency and max(it.readings.values()) >= 1000 for it in typed)
    sizes = [value for value in clear if value]
    return whole_under.pop() if len(whole_under) == 1 and sizes and min(sizes) >= 50 and not unmarked else None


def is_ambiguous(text: str) -> bool:
    """Whether the price's digits alone could mean two things."""
    return (amount := _amount(text)) is not None and amount.ambiguous


def is_price(text: str) -> bool:
    """Whether the text has the form of a price, even an ambiguous one."""
    return _amount(text) is not None


def currency_of(text: str) -> str:
    """The currency that a price or heading names, as its code where that is sure; empty if it names none."""
    if isinstance(text, NumericCell):
        return text.currency
    if (match := _CURRENCY_WORD.search(text[:LONGEST_QUANTITY])) is None:
        return ""
    codes = _SIGNS.get(match[1].upper(), (match[1].upper(),))
    return codes[0] if len(codes) == 1 else match[1]


def without_currency(text: str) -> str:
    return _CURRENCY_WORD.sub("", text)


def same_currency(one: str, other: str) -> bool:
    """Whether the two can be the same: $ and USD can."""
    codes = [set(_SIGNS.get(name, (name,))) for name in (one.strip().upper(), other.strip().upper())]
    return not codes[0].isdisjoint(codes[1])


def _amount(text: str) -> _Amount | None:
    if isinstance(text, NumericCell):
        return _Amount(values, None, False) if (values := readings(text)) else None
    match = _AMOUNT.fullmatch(normalised(text)) if len(text) <= LONGEST_QUANTITY else None
    if match is None:
        return None
    # In "1.400,-" the mark before the dash is the decimal mark.
    values = readings(match["digits"], match["no_cents"][0] if match["no_cents"] else ".,")
    currency = currency_of(match["before"] or match["after"] or "")
    customary = None
    if "." in match["digits"] and currency == "EUR":
        customary = ","
    elif "," in match["digits"] and (currency in ("$", "USD", "GBP") or (currency == "EUR" and match["before"] == "€")):
        customary = "."
    return _Amount(values, customary, bool(currency)) if values else None


def without_scale(heading: str) -> str:
    """The heading less what says that its prices are in thousands, such as the k of "k€"."""
    return _IN_THOUSANDS.sub("", heading)


def in_thousands(heading: str) -> bool:
    """Whether a heading, such as "Price (k€)", says that its prices are in thousands."""
    return bool(_IN_THOUSANDS.search(heading))
