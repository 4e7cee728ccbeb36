"""Prices, quantities and figures as people type them. Light to import."""

import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from a2thos_gui.errors import InputError
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.figures import parse_figure
from a2thos_gui.text.lists import quoted

_LONGEST_CELL = 500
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
    rf"(?:(?P<before>{_CURRENCY})\.? ?)?\+?(?P<digits>[.,]?\d(?:[\d.,' ]*\d)?)(?P<exponent>e[+-]?\d{{1,2}})?"
    rf"(?P<no_cents>[.,][-–—]{{1,2}})? ?(?:(?P<after>{_CURRENCY})\.?)?",
    re.IGNORECASE,
)
_QUANTITY = re.compile(
    r"(?:from|min\.?|minimum|at least|ab|vanaf|à partir de|dès|>=|≥"
    r"|(?P<above>>|over|above|more than|über|mehr als|meer dan|plus de))? ?"
    r"(?P<digits>\d+(?:[.,' ]\d+)*)(?: ?(?:-|–|—|to|bis|tot|t/m|à|\.\.) ?\d[\d.,']*)? ?\+?"
    r"(?P<unit>(?: ?[^\W\d]+\.?)*+) ?\+?"
)
_UPPER_BOUND_OR_SCALE = re.compile(
    r"\b(?:k|m|thousand|hundred|dozen|less|fewer|max|maximum|most|below|under|weniger|minder|moins)\b"
)
# Words such as "an" and "tag" mean a time frame only after "per" or the like.
_PER = r"(?:(?<=/)|(?<=/ )|(?<=per )|(?<=pro )|(?<=par ))"
_FRAME_WORDS = {
    Frame.DAY: rf"day|daily|täglich|dagelijks|{_PER}(?:tag|dag|jour)",
    Frame.WEEK: rf"week|weekly|woche|wöchentlich|wekelijks|semaine|{_PER}wk",
    Frame.MONTH: rf"month|monthly|monat|monatlich|mtl|maand|maandelijks|mois|mensuel(?:le)?|{_PER}(?:mo|mon|mth|mnd)",
    Frame.QUARTER: rf"quarter|quarterly|quartal|kwartaal|trimestre|{_PER}qtr",
    Frame.YEAR: r"year|yearly|annual|annually|annum|p\.a|jahr|jährlich|jaar|jaarlijks|année|annuel(?:le)?"
    rf"|{_PER}(?:an|yr|y)",
}
_FRAME = re.compile(
    r"(?:\b(?:a|per|each|pro|par) |/ ?)?\b(?:"
    + "|".join(f"(?P<{it}>{words})" for it, words in _FRAME_WORDS.items())
    + r")\b\.?",
    re.IGNORECASE,
)
_AT_LEAST = re.compile(r"^(?:>=?|≥|at least|mind?\.?) ?", re.IGNORECASE)


class Number(str):
    """The text of a workbook's numeric cell: its point is a decimal point, whatever its neighbours look like."""

    currency = ""
    """The one that its number format shows."""


class _Amount(NamedTuple):
    readings: dict[str, Decimal]
    """Decimal mark → the value under it, for each mark under which the text is well formed."""
    customary_mark: str | None
    """The decimal mark that those who write this currency this way use."""
    has_currency: bool

    @property
    def ambiguous(self) -> bool:
        return len(set(self.readings.values())) > 1


_IN_THOUSANDS = re.compile(
    r"(?<!\w)[kt] ?(?=[€£$]|(?:eur|usd|gbp|chf)\b)|(?<=[€£$]) ?k\b|(?:['’]|(?<![\w.,]))(?<!\d )000s?\b"
    r"|\b(?:in )?(?:thousands|tsd\b\.?)|\bx ?1[.,]?000\b",
    re.IGNORECASE,
)


def parse_price(text: str, decimal_mark: str | None = None) -> Decimal:
    """Read a price. `decimal_mark` settles one such as 1.400: see `decimal_mark_of`. Raises `InputError`.

    >>> [str(parse_price(text)) for text in ("1.400 €", "$1,400.50", "1 400,5", "0.125")]
    ['1400', '1400.50', '1400.5', '0.125']
    """
    amount = _amount(text)
    if amount is None:
        raise InputError(f"{quoted(text.strip())} is not a price; type it as 1400, 1,400.50 or 1.400,50 €")
    if not amount.ambiguous:
        return next(iter(amount.readings.values()))
    if (mark := decimal_mark or amount.customary_mark) is not None:
        return amount.readings[mark]
    small, large = sorted(amount.readings.values())
    raise InputError(f'"{text.strip()}" is ambiguous; type {large} for the whole number, or {small}0 for the decimal')


def decimal_mark_of(column: Iterable[str]) -> str | None:
    """The decimal mark that a column of prices shows, if it shows one. Cells that are no prices are passed over."""
    cells = [(text, amount) for text in column if (amount := _amount(text)) is not None]
    typed = [amount for text, amount in cells if not isinstance(text, Number)]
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
    return _amount(text) is not None


def currency_of(text: str) -> str:
    """The currency that a price or heading names, as its code where that is sure; empty if it names none."""
    if isinstance(text, Number):
        return text.currency
    if (match := _CURRENCY_WORD.search(text[:_LONGEST_CELL])) is None:
        return ""
    codes = _SIGNS.get(match[1].upper(), (match[1].upper(),))
    return codes[0] if len(codes) == 1 else match[1]


def without_currency(text: str) -> str:
    return _CURRENCY_WORD.sub("", text)


def same_currency(one: str, other: str) -> bool:
    """Whether the two can be the same: $ and USD can."""
    codes = [set(_SIGNS.get(name, (name,))) for name in (one.strip().upper(), other.strip().upper())]
    return not codes[0].isdisjoint(codes[1])


def parse_quantity(text: str) -> int:
    """The least quantity that a price holds from. Raises `InputError`.

    >>> [parse_quantity(text) for text in ("6 servers", "6+", "6-10", "> 5", "from 1.000")]
    [6, 6, 6, 6, 1000]
    """
    match = _QUANTITY.fullmatch(_plain(text).lower()) if len(text) <= _LONGEST_CELL else None
    amount = _amount(text if isinstance(text, Number) else match["digits"]) if match else None
    if match and amount and not _UPPER_BOUND_OR_SCALE.search(match["unit"]):
        whole = {int(value) for value in amount.readings.values() if value == value.to_integral_value()}
        if whole:
            # 1.000 is whole either way, but nobody counts servers to three decimals.
            return max(whole) + bool(match["above"])
    raise InputError(f"{quoted(text.strip())} is not a quantity; give the least that the price holds from, such as 6")


def split_frame(text: str) -> tuple[str, Frame | None]:
    """The text without the time frame that it names, and that frame.

    >>> split_frame("99.9% a year")
    ('99.9%', <Frame.YEAR: 'year'>)
    """
    for match in _FRAME.finditer(text[:_LONGEST_CELL]):
        # In "1 day" the word is the downtime's unit.
        if not (match[0].lower().rstrip(".") in list(Frame) and text[: match.start()].rstrip()[-1:].isdigit()):
            rest = re.sub(r"\(\s*\)", "", text[: match.start()] + text[match.end() :])
            return rest.strip(), Frame(match.lastgroup or "")
    return text, None


def counts_in_percent(column: Iterable[str]) -> bool:
    """Whether a column of figures holds bare percentages, such as 99.9."""
    return any(re.fullmatch(r"(?:[1-9]\d|100)(?:[.,]\d*)?", text.strip()) for text in column)


def parse_column_figure(text: str, frame: Frame, in_percent: bool = False) -> Fraction:
    """Read an availability as `parse_figure` does. Among bare percentages (`counts_in_percent`), 1 is ambiguous."""
    if len(text) > _LONGEST_CELL:
        raise InputError(f"{quoted(text)} is not a figure")
    typed = _AT_LEAST.sub("", _plain(text))
    if in_percent and re.fullmatch(r"1(?:[.,]0*)?", typed):
        raise InputError(f'"{typed}" is ambiguous among percentages; type 100% or 1%')
    return parse_figure(typed, frame)


def _plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).replace("’", "'").split())


def _amount(text: str) -> _Amount | None:
    if isinstance(text, Number):
        return _Amount({".": Decimal(text)}, None, False) if Decimal(text) >= 0 else None
    match = _AMOUNT.fullmatch(_plain(text)) if len(text) <= _LONGEST_CELL else None
    if match is None:
        return None
    marks = match["no_cents"][0] if match["no_cents"] else ".,"
    readings = {
        mark: value for mark in marks if (value := _value(match["digits"], mark, match["exponent"] or "")) is not None
    }
    currency = currency_of(match["before"] or match["after"] or "")
    customary = None
    if "." in match["digits"] and currency == "EUR":
        customary = ","
    elif "," in match["digits"] and (currency in ("$", "USD", "GBP") or (currency == "EUR" and match["before"] == "€")):
        customary = "."
    return _Amount(readings, customary, bool(currency)) if readings else None


def _value(digits: str, mark: str, exponent: str) -> Decimal | None:
    whole, marked, decimals = digits.partition(mark)
    if marked and not decimals.isdecimal():
        return None
    if whole and not whole.isdecimal():
        # Thousands come in threes; in India, in twos before the last three.
        if exponent or not re.fullmatch(r"[1-9]\d{0,2}([.,' ])(?:\d{3}\1)*\d{3}|[1-9]\d?(?:,\d\d)+,\d{3}", whole):
            return None
        whole = re.sub(r"\D", "", whole)
    return Decimal(f"{whole or 0}{'.' if marked else ''}{decimals}{exponent}")


def without_scale(heading: str) -> str:
    """The heading less what says that its prices are in thousands, such as the k of "k€"."""
    return _IN_THOUSANDS.sub("", heading)


def in_thousands(heading: str) -> bool:
    return bool(_IN_THOUSANDS.search(heading))
