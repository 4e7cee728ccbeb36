"""A workbook's value as its user sees it, but with all its digits. Formats are as in ECMA-376 part 1, 18.8.31."""

import re
from datetime import datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from a2thos_gui.text.numbers import NumericCell, format_number
from a2thos_gui.text.prices import currency_of, without_currency, without_scale

_TOKEN = re.compile(
    r'"(?P<quoted>[^"]*)"?|\\(?P<escaped>.)|\[\$(?P<sign>[^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|general|e[+-]|.', re.I | re.S
)
_CONDITION = re.compile(r"\[[<>=]")
_SCALE_WORD = re.compile(r"^\s*(?:k|t|m|mio|tsd)\b\.?", re.IGNORECASE)
_LONGEST_FORMAT = 255


class NumberWithUnit(str):
    """The text of a numeric cell whose format adds words, such as "1 h" or "950 €/month"."""

    number: NumericCell


class _Section(NamedTuple):
    before: str
    after: str
    digits: str
    """The signs that stand for the number; empty where it is not shown."""


def shown_value(value: object, number_format: str = "") -> str:
    """The text of a cell that holds no text. A date or time is in ISO form, and a length of time is H:MM:SS.

    >>> shown_value(0.75, '0.00" h"'), shown_value(0.999, "0%"), shown_value(0, '0;-0;"-"'), shown_value(timedelta(1))
    ('0.75 h', '99.9%', '-', '24:00:00')
    """
    if isinstance(value, timedelta):
        minutes, seconds = divmod(abs(round(value.total_seconds())), 60)
        return f"{'-' * (value.days < 0)}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, datetime):
        # A workbook counts days in binary, so a whole second can come out a hair short.
        return str((value + timedelta(milliseconds=500)).replace(microsecond=0)).removesuffix(" 00:00:00")
    if isinstance(value, time):
        return value.isoformat("seconds")
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    # A spreadsheet keeps 15 digits; what lies beyond them is binary noise.
    number = Decimal(f"{value:.15g}") if isinstance(value, float) else Decimal(value)
    return _shown_number(number, number_format) if number.is_finite() else str(value)


def _shown_number(number: Decimal, number_format: str) -> str:
    sections = _sections(number_format)
    before, after, digits = sections[2] if not number and len(sections) > 2 else sections[0]
    if not re.search("[0#]", digits) and not (number and "?" in digits):
        return without_currency(before + after).strip()
    if "%" in digits:
        words = re.search(r"[^\W\d]", before + after)
        return f"{before}{number.scaleb(2):f}%{after}".strip() if words else f"{number.scaleb(2):f}%"
    plain = NumericCell(f"{number:f}")
    plain.currency = currency_of(without_scale(f"{before} {after}"))
    if digits.endswith(","):
        # The format shows thousands, but the value is the whole amount.
        plain.unscaled, after = True, _SCALE_WORD.sub("", without_scale(after))
    if not re.search(r"[^\W\d]|%", without_currency(f"{before} {after}")):
        return plain
    padded = format_number(number).zfill(len(digits) if set(digits) == {"0"} else 0)
    text = NumberWithUnit(f"{before}{padded}{after}".strip())
    text.number = plain
    return text


@lru_cache(maxsize=1024)
def _sections(number_format: str) -> list[_Section]:
    """Those for positive numbers, negative ones and zero. A format with conditions of its own is passed over."""
    if not number_format or _CONDITION.search(number_format):
        return [_Section("", "", "0")]
    sections = [["", "", ""]]
    for token in _TOKEN.finditer(number_format[:_LONGEST_FORMAT]):
        parts, text = sections[-1], token[0]
        if text == ";":
            sections.append(["", "", ""])
        elif text in "0#?.,%" or text.lower() in ("general", "@"):
            parts[2] += text if text in "0#?.,%" else "#"
        elif token.lastgroup or len(text) == 1:
            parts[bool(parts[2])] += token[token.lastgroup] if token.lastgroup else text
    return [_Section(*parts) for parts in sections]
