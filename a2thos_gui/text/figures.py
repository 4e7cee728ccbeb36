"""Figures as people type them and as they are shown."""

import math
import re
import unicodedata
from decimal import Decimal
from fractions import Fraction

from a2thos_gui.errors import InputError
from a2thos_gui.periods.frames import Frame

MAX_DECIMALS = 400
"""Exact arithmetic on a number such as 1e-999999999 would never end."""

_NUMBER = r"(?:\d+(?:[.,]\d*)?|[.,]\d+)"
_SHARE = re.compile(rf"([+-]?{_NUMBER}(?:e[+-]?\d{{1,9}})?)\s*(%?)")
_DURATION_PART = re.compile(rf"\s*({_NUMBER})\s*([a-z]+)\.?,?")
_FRAME_SUFFIX = re.compile(rf"(?:\s(?:a|per|each)\s+|/\s*)({'|'.join(Frame)})$")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_UNIT_SECONDS = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1),
    **dict.fromkeys(("m", "min", "mins", "minute", "minutes"), 60),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 3600),
    **dict.fromkeys(("d", "day", "days"), 86400),
}
_HOW_TO_TYPE = "type it as 99.9, 99.9%, 0.999 or a downtime such as 43 min"


def exact(number: Decimal) -> Fraction:
    """The number as a fraction. Raises `InputError` for one that is not finite or is absurdly long."""
    if not number.is_finite():
        raise InputError(f"{number} is not a number")
    if abs(int(number.as_tuple().exponent)) > MAX_DECIMALS or number.adjusted() > MAX_DECIMALS:
        raise InputError(f"{number:.3e} has more than {MAX_DECIMALS} digits")
    return Fraction(number)


def parse_share(text: str) -> tuple[Fraction, bool] | None:
    """A plain or percent number as a share, and whether it had a percent sign; None if the text is neither."""
    match = _SHARE.fullmatch(_tidy(text))
    if match is None:
        return None
    number = exact(Decimal(match[1].replace(",", ".")))
    return (number / 100, True) if match[2] else (number, False)


def parse_figure(text: str, frame: Frame) -> Fraction:
    """Read a typed availability. A bare number above 1 is a percentage, and a duration is the downtime in a `frame`.

    >>> [float(parse_figure(text, Frame.MONTH)) for text in ("99.9", "99,9 %", "0.999", "43 min 12 s")]
    [0.999, 0.999, 0.999, 0.999]
    """
    typed = _tidy(text)
    if suffix := _FRAME_SUFFIX.search(typed):
        if suffix[1] != frame:
            raise InputError(f'"{text.strip()}" is for a {suffix[1]}, but the time frame here is a {frame}')
        typed = typed[: suffix.start()].strip()
    if (share := parse_share(typed)) is not None:
        figure, is_percent = share
        if figure > 1 and not is_percent:
            figure /= 100
        if not 0 <= figure <= 1:
            raise InputError(f'"{text.strip()}" is out of range: a figure lies between 0% and 100%')
        return figure
    seconds = _parse_duration(typed)
    if seconds is None:
        raise InputError(f'"{text.strip()}" is not a figure; {_HOW_TO_TYPE}')
    if seconds > frame.seconds:
        raise InputError(f'"{text.strip()}" is longer than a {frame}')
    return 1 - seconds / frame.seconds


def decimal_text(number: Fraction) -> str | None:
    """The number written out in full; None if its decimals never end."""
    rest, places = number.denominator, 0
    for prime in (2, 5):
        power = 0
        while rest % prime == 0:
            rest, power = rest // prime, power + 1
        places = max(places, power)
    return _fixed(int(number * 10**places), places) if rest == 1 else None


def format_percent(figure: Fraction | float, digits: int = 4) -> str:
    """A figure in percent, rounded down, with `digits` significant digits of its downtime. Only 1 shows as 100%.

    >>> format_percent(Fraction("0.984")), format_percent(1 - Fraction(1, 75000))
    ('98.4%', '99.998666%')
    """
    # A float goes by its shortest decimal, or 0.999 would round down to 99.8999%.
    share = Fraction(str(figure)) if isinstance(figure, float) else Fraction(figure)
    gap = (1 - share) * 100
    if gap <= 0:
        return "100%"
    leading_zeros = max(-2, len(str(gap.denominator // gap.numerator)) - 1) if gap < 1 else -1
    places = min(max(digits + leading_zeros, 0), 14)
    return _fixed(math.floor(share * 100 * 10**places), places) + "%"


def format_expected(unavailability: float) -> str:
    """An expected figure in percent, from its unavailability, which keeps the digits that 1 − x would lose."""
    return format_percent(1 - Fraction(f"{unavailability:.12g}"))


def format_figure(figure: Fraction, frame: Frame) -> str:
    """A stated figure for editing: `parse_figure` gives it back exactly wherever it could have been typed."""
    if (percent := decimal_text(figure * 100)) is not None:
        return percent + "%"
    seconds = (1 - figure) * frame.seconds
    if seconds.denominator == 1:
        return _duration_text(int(seconds), most_units=4)
    return format_percent(figure, digits=10) if (text := decimal_text(seconds)) is None else f"{text} s"


def format_duration(seconds: Fraction | float) -> str:
    """A downtime in at most two units, rounded up so that it is never understated."""
    length = Fraction(f"{seconds:.12g}") if isinstance(seconds, float) else seconds
    if 0 < length < 1:
        return "under 1 s"
    return _duration_text(math.ceil(length), most_units=2)


def format_downtime(figure: Fraction | float, frame: Frame) -> str:
    """The downtime that a figure allows.

    >>> format_downtime(Fraction("0.999"), Frame.MONTH)
    '43 min 12 s a month'
    """
    share = Fraction(str(figure)) if isinstance(figure, float) else figure
    return f"{format_duration((1 - share) * frame.seconds)} a {frame}"


def format_price(price: Decimal, currency: str = "") -> str:
    """A price with thousands marked, and with every decimal that it has."""
    whole, _, decimals = f"{price:,f}".partition(".")
    decimals = decimals.rstrip("0")
    return f"{whole}{'.' + decimals.ljust(2, '0') if decimals else ''} {currency}".strip()


def _tidy(text: str) -> str:
    return unicodedata.normalize("NFKC", text).strip().casefold()


def _parse_duration(text: str) -> Fraction | None:
    seconds, position = Fraction(0), 0
    while position < len(text):
        part = _DURATION_PART.match(text, position)
        if part is None or part[2] not in _UNIT_SECONDS:
            return None
        if _THOUSANDS.fullmatch(part[1]) and _UNIT_SECONDS[part[2]] <= 60:
            plain = re.sub("[.,]", "", part[1])
            raise InputError(f'"{part[1]} {part[2]}" is ambiguous; type {plain}, or {part[1]}0 for the decimal')
        seconds += exact(Decimal(part[1].replace(",", "."))) * _UNIT_SECONDS[part[2]]
        position = part.end()
    return seconds if position else None


def _duration_text(seconds: int, most_units: int) -> str:
    units = [("d", 86400), ("h", 3600), ("min", 60), ("s", 1)]
    if seconds < 2 * 86400:
        del units[0]
    units = [(name, size) for name, size in units if size <= max(seconds, 1)][:most_units]
    smallest = units[-1][1]
    rest = -(-seconds // smallest) * smallest
    if rest != seconds:
        return _duration_text(rest, most_units)
    parts = []
    for name, size in units:
        count, rest = divmod(rest, size)
        if count:
            parts.append(f"{count} {name}")
    return " ".join(parts) or "0 s"


def _fixed(scaled: int, places: int) -> str:
    whole, decimals = divmod(abs(scaled), 10**places)
    text = f"{whole}.{decimals:0{places}d}".rstrip("0").rstrip(".") if places else str(whole)
    return "-" + text if scaled < 0 else text
