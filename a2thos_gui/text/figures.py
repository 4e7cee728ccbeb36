"""Figures, which are availabilities, and other shares."""

import math
import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from a2thos_gui.errors import InputError
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.durations import format_duration, parse_duration
from a2thos_gui.text.lists import quoted
from a2thos_gui.text.numbers import (
    LONGEST_QUANTITY,
    as_typed,
    decimal_text,
    exact,
    fixed_point,
    format_number,
    normalised,
    parse_number,
)

# No share reaches a thousand, so a point or a comma in one is always its decimal mark.
_SHARE = re.compile(r"([+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d{1,9})?)\s*(%?)")
_FRAME_SUFFIX = re.compile(rf"(?:\s(?:(?:in\s+)?a|per|each)\s+|/\s*)({'|'.join(Frame)})$")
_USUAL_DAYS = re.compile(r"30-day (?=month$)|90-day (?=quarter$)|365-day (?=year$)")
_RATIO = re.compile(r"(\d{1,200}) ?/ ?([1-9]\d{0,199})")
_EXACTLY = "exactly "
"""What stands before a figure that is written as a ratio. A bare 2023/2024 or 5/7 probably means something else."""
_AT_LEAST = re.compile(r"^(?:>=?|≥|at\s+least|mind?\.?)\s*", re.IGNORECASE)
_HOW_TO_TYPE = "type it as 99.9, 99.9%, 0.999 or a downtime such as 43 min"


def parse_share(text: str) -> tuple[Fraction, bool] | None:
    """A plain or percent number as a share, and whether it had a percent sign; None if the text is neither."""
    match = _SHARE.fullmatch(normalised(text))
    if match is None:
        return None
    number = exact(Decimal(match[1].replace(",", ".")))
    return (number / 100, True) if match[2] else (number, False)


def parse_figure(text: str, frame: Frame) -> Fraction:
    """Read a typed availability. A bare number above 1 is a percentage, and a duration is the downtime in a `frame`.

    >>> [float(parse_figure(text, Frame.MONTH)) for text in ("99.9", "99,9 %", "0.999", "43 min 12 s")]
    [0.999, 0.999, 0.999, 0.999]
    """
    typed = _USUAL_DAYS.sub("", normalised(text))
    if suffix := _FRAME_SUFFIX.search(typed):
        if suffix[1] != frame:
            raise InputError(f'"{text.strip()}" is for a {suffix[1]}, but the time frame here is a {frame}')
        typed = typed[: suffix.start()].strip()
    if not _RATIO.fullmatch(typed) and (figure := _proportion(typed.removeprefix(_EXACTLY), "figure")) is not None:
        return figure
    seconds = parse_duration(typed)
    if seconds is None:
        raise InputError(f'"{text.strip()}" is not a figure; {_HOW_TO_TYPE}')
    if seconds > frame.seconds:
        raise InputError(f'"{text.strip()}" is longer than a {frame}')
    return 1 - seconds / frame.seconds


def counts_in_percent(column: Iterable[str]) -> bool:
    """Whether a column of figures holds bare percentages, such as 99.9."""
    return any(re.fullmatch(r"(?:[1-9]\d|100)(?:[.,]\d*)?", text.strip()) for text in column)


def parse_column_figure(text: str, frame: Frame, in_percent: bool = False) -> Fraction:
    """Read an availability as `parse_figure` does. Among bare percentages (`counts_in_percent`), 1 is ambiguous."""
    if len(text) > LONGEST_QUANTITY:
        raise InputError(f"{quoted(text)} is not a figure")
    typed = _AT_LEAST.sub("", text.strip())
    if in_percent and re.fullmatch(r"1(?:[.,]0*)?", normalised(typed)):
        raise InputError(f'"{typed}" is ambiguous among percentages; type 100% or 1%')
    return parse_figure(typed, frame)


def parse_proportion(text: str) -> float:
    """A share, typed as 90%, 90, 0.9 or 9/10. A bare number above 1 is a percentage."""
    if (share := _proportion(normalised(text), "share")) is None:
        raise InputError(f"{quoted(text.strip())} is not a share; type it as 90%, 0.9 or 9/10")
    return float(share)


def parse_weight(text: str) -> float:
    """A number with no unit, which may exceed 1; a percentage or a ratio counts as its share."""
    typed = normalised(text)
    return parse_proportion(typed) if typed.endswith("%") or _RATIO.fullmatch(typed) else float(parse_number(text))


def format_proportion(share: float) -> str:
    """In percent, or as a ratio such as 2/3 where that is much shorter."""
    percent = f"{Decimal(repr(float(share))).scaleb(2).normalize():f}%"
    ratio = str(as_typed(share))
    return ratio if len(percent) > 12 > len(ratio) else percent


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
    return fixed_point(math.floor(share * 100 * 10**places), places) + "%"


def format_expected(unavailability: float) -> str:
    """An expected figure in percent, from its unavailability, which keeps the digits that 1 − x would lose."""
    return format_percent(1 - Fraction(f"{unavailability:.12g}"))


def format_figure(figure: Fraction, frame: Frame) -> str:
    """A stated figure for editing: `parse_figure` gives it back exactly wherever it could have been typed."""
    if (percent := decimal_text(figure * 100)) is not None:
        return percent + "%"
    seconds = (1 - figure) * frame.seconds
    if seconds.denominator == 1:
        return format_duration(seconds, most_units=4)
    if (text := decimal_text(seconds)) is None:
        return format_percent(figure, digits=10)
    return f"{format_number(Decimal(text))} s"


def format_exact_figure(figure: Fraction, frame: Frame) -> str:
    """As `format_figure`, but a ratio where that would round. Only a ratio of hundreds of digits is still rounded down.

    >>> [format_exact_figure(Fraction(n, n + 1), Frame.MONTH) for n in (999, 4319, 1000)]
    ['99.9%', '10 min', 'exactly 1000/1001']
    """
    if figure.denominator >= 10**120:
        return format_percent(figure, digits=14)
    ends = decimal_text((1 - figure) * frame.seconds) is not None
    return format_figure(figure, frame) if ends else f"{_EXACTLY}{figure}"


def _proportion(typed: str, what: str) -> Fraction | None:
    if ratio := _RATIO.fullmatch(typed):
        share = Fraction(int(ratio[1]), int(ratio[2]))
    elif number := parse_share(typed):
        share, is_percent = number
        if share > 1 and not is_percent:
            share /= 100
    else:
        return None
    if not 0 <= share <= 1:
        raise InputError(f"{quoted(typed)} is out of range: a {what} lies between 0% and 100%")
    return share
