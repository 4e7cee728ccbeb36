"""Plain numbers. Every other kind of quantity reads its digits here, so all agree on what 1,440 means."""

import re
import unicodedata
from decimal import Decimal
from fractions import Fraction

from a2thos_gui.errors import InputError
from a2thos_gui.text.lists import quoted

MAX_DECIMALS = 400
"""Exact arithmetic on a number such as 1e-999999999 would never end."""
LONGEST_QUANTITY = 500
"""In characters. A longer text is no quantity, and is not searched for one."""
NUMBER = r"[.,]?\d(?:[\d.,' ]*\d)?(?:e[+-]?\d\d?)?"
"""The pattern of what may be a number; `readings` tells whether it is one."""

# Thousands come in threes; in India, in twos before the last three.
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,' ])(?:\d{3}\1)*\d{3}|[1-9]\d?(?:,\d\d)+,\d{3}")
_QUANTITY = re.compile(
    r"(?:from|min\.?|minimum|at least|ab|vanaf|à partir de|dès|>=|≥"
    r"|(?P<above>>|over|above|more than|über|mehr als|meer dan|plus de))? ?"
    r"(?P<digits>\d+(?:[.,' ]\d+)*)(?: ?(?:-|–|—|to|bis|tot|t/m|à|\.\.) ?\d[\d.,']*)? ?\+?"
    r"(?P<unit>(?: ?[^\W\d]+\.?)*+) ?\+?"
)
_UPPER_BOUND_OR_SCALE = re.compile(
    r"\b(?:k|m|thousand|hundred|dozen|less|fewer|max|maximum|most|below|under|weniger|minder|moins)\b"
)


class NumericCell(str):
    """The text of a workbook's numeric cell: its point is a decimal point, whatever its neighbours look like."""

    currency = ""
    """The one that its number format shows."""
    unscaled = False
    """Its format shows it in thousands, so a heading that says so must not multiply it again."""


def normalised(text: str) -> str:
    """The text in lower case, with plain digits, signs and single spaces."""
    return " ".join(unicodedata.normalize("NFKC", text).replace("’", "'").lower().split())


def readings(number: str, marks: str = ".,") -> dict[str, Decimal]:
    """Decimal mark → the value under it, for each of the `marks` under which a `NUMBER` is well formed.

    >>> readings("1,440"), readings("1,44")
    ({'.': Decimal('1440'), ',': Decimal('1.440')}, {',': Decimal('1.44')})
    """
    if isinstance(number, NumericCell):
        return {} if Decimal(number) < 0 else {".": Decimal(number)}
    digits, e, exponent = number.partition("e")
    values = {}
    for mark in marks:
        whole, marked, decimals = digits.partition(mark)
        if not e and _GROUPED.fullmatch(whole):
            whole = re.sub(r"\D", "", whole)
        if (whole or "0").isdecimal() and (decimals.isdecimal() or not marked):
            values[mark] = Decimal(f"{whole or 0}.{decimals}{e}{exponent}")
    return values


def sole_value(values: dict[str, Decimal], text: str) -> Decimal:
    """The value that all the `readings` of a text agree on. Raises `InputError` if there are two, or none."""
    if not values:
        raise InputError(f"{quoted(text)} is not a number")
    small, large = min(values.values()), max(values.values())
    if small != large:
        raise InputError(f'"{text}" is ambiguous; type {large} for the whole number, or {small}0 for the decimal')
    return small


def parse_number(text: str) -> Fraction:
    """A number from 0 up, with no unit. Raises `InputError`."""
    if len(text) > LONGEST_QUANTITY or not re.fullmatch(NUMBER, typed := normalised(text)):
        raise InputError(f"{quoted(text.strip())} is not a number from 0 up")
    return exact(sole_value(readings(typed), typed))


def parse_count(text: str) -> int:
    """A whole number, in which a point or a comma can only mark thousands."""
    typed = normalised(text)
    if not re.fullmatch(r"\d{1,9}|[1-9]\d{0,2}(?:[., ]\d{3}){1,2}", typed):
        raise InputError(f"{quoted(text.strip())} is not a whole number")
    return int(re.sub(r"\D", "", typed))


def parse_quantity(text: str) -> int:
    """The least quantity that a price holds from. Raises `InputError`.

    >>> [parse_quantity(text) for text in ("6 servers", "6+", "6-10", "> 5", "from 1.000")]
    [6, 6, 6, 6, 1000]
    """
    match = _QUANTITY.fullmatch(normalised(text)) if len(text) <= LONGEST_QUANTITY else None
    if match and not _UPPER_BOUND_OR_SCALE.search(match["unit"]):
        values = readings(text if isinstance(text, NumericCell) else match["digits"]).values()
        whole = {int(value) for value in values if value == value.to_integral_value()}
        if whole:
            # 1.000 is whole either way, but nobody counts servers to three decimals.
            return max(whole) + bool(match["above"])
    raise InputError(f"{quoted(text.strip())} is not a quantity; give the least that the price holds from, such as 6")


def format_number(number: Decimal | float) -> str:
    """A number such that it cannot be taken for thousands. Only a very large or small float gets an exponent.

    >>> format_number(Decimal("1.234")), format_number(1200.0), format_number(1e-9)
    ('1.2340', '1200', '1e-9')
    """
    if not isinstance(number, Decimal):
        plain = not number or 1e-7 <= number < 1e13
        number = Decimal(repr(float(number))).normalize()
        if not plain:
            return f"{number:e}"
    text = f"{number:f}"
    return text + "0" if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text) else text


def exact(number: Decimal) -> Fraction:
    """The number as a fraction. Raises `InputError` for one that is not finite or is absurdly long."""
    if not number.is_finite():
        raise InputError(f"{number} is not a number")
    if abs(int(number.as_tuple().exponent)) > MAX_DECIMALS or number.adjusted() > MAX_DECIMALS:
        raise InputError(f"{number:.3e} has more than {MAX_DECIMALS} digits")
    return Fraction(number)


def as_typed(number: float) -> Fraction:
    """The number that was meant, not the binary one nearest to it.

    >>> as_typed(0.1), as_typed(20 / 60)
    (Fraction(1, 10), Fraction(1, 3))
    """
    if float(short := f"{number:.12g}") == number:
        return Fraction(short)
    simple = Fraction(number).limit_denominator(10**7)
    return simple if float(simple) == number else Fraction(repr(number))


def decimal_text(number: Fraction) -> str | None:
    """The number written out in full; None if its decimals never end."""
    rest, places = number.denominator, 0
    for prime in (2, 5):
        power = 0
        while rest % prime == 0:
            rest, power = rest // prime, power + 1
        places = max(places, power)
    return fixed_point(int(number * 10**places), places) if rest == 1 else None


def fixed_point(scaled: int, places: int) -> str:
    """`scaled` / 10**`places`, with no trailing zeros."""
    whole, decimals = divmod(abs(scaled), 10**places)
    text = f"{whole}.{decimals:0{places}d}".rstrip("0").rstrip(".") if places else str(whole)
    return "-" + text if scaled < 0 else text
