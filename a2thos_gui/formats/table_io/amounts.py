"""Times, rates and shares as people type them, and written so that they are read back exactly."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from a2thos_gui.errors import InputError
from a2thos_gui.formats.spreadsheets.typed_offers import price_text
from a2thos_gui.formats.table_io.cells import is_price, parse_price
from a2thos_gui.model.estimate.base import as_typed
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.figures import parse_share
from a2thos_gui.text.lists import quoted

_HOURS = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), Fraction(1, 3600)),
    **dict.fromkeys(("m", "min", "mins", "minute", "minutes"), Fraction(1, 60)),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), Fraction(1)),
    **{word: Fraction(it.hours) for it in Frame for word in (it.value, f"{it}s")},
    "d": Fraction(Frame.DAY.hours),
    "y": Fraction(Frame.YEAR.hours),
    "yr": Fraction(Frame.YEAR.hours),
}
_NUMBER = r"[.,]?\d(?:[\d.,' ]*\d)?(?:e[+-]?\d\d?)?"
_RATE = re.compile(rf"({_NUMBER}) ?(?:/|(?:times )?(?:an?|per|each) ) ?([a-z]+)")
_TIME_PART = re.compile(rf"({_NUMBER}) ?([a-z]+)\.?,? ?")
_RATIO = re.compile(r"(\d{1,9}) ?/ ?([1-9]\d{0,8})")
_LONGEST = 100


def unit_hours(word: str) -> Fraction | None:
    return _HOURS.get(word.casefold())


def parse_hours(text: str, unit: str = "h") -> Fraction:
    """A mean time, in hours. A bare number counts in `unit`, and a rate stands for the mean time between its events.

    >>> [float(parse_hours(text)) for text in ("4", "1 h 30 min", "2 years", "0.001 an hour")]
    [4.0, 1.5, 17520.0, 1000.0]
    """
    amount, kind = _parse(text, "a time; type it as 4 h, 30 min or 2 years")
    return _inverse(amount, text) if kind == "rate" else amount * (1 if kind else _HOURS[unit])


def parse_rate(text: str, unit: str = "h") -> Fraction:
    """A rate, for each `unit`. A time stands for the rate at which that is the mean time.

    >>> [float(parse_rate(text)) for text in ("1e-3", "20 min", "6 a day")]
    [0.001, 3.0, 0.25]
    """
    amount, kind = _parse(text, "a rate; type it as 0.01, as 8 a year, or as a mean time such as 20 min")
    return (_inverse(amount, text) if kind == "time" else amount) * (_HOURS[unit] if kind else 1)


def parse_number(text: str) -> float:
    """A number with no unit; a percentage counts as its share."""
    typed = _tidy(text)
    if typed.endswith("%") or _RATIO.fullmatch(typed):
        return parse_proportion(typed)
    if not re.fullmatch(_NUMBER, typed):
        raise InputError(f"{quoted(text.strip())} is not a number from 0 up")
    return float(_number(typed))


def parse_count(text: str) -> int:
    typed = _tidy(text)
    if not re.fullmatch(r"\d{1,9}|[1-9]\d{0,2}(?:[., ]\d{3}){1,2}", typed):
        raise InputError(f"{quoted(text.strip())} is not a whole number")
    return int(re.sub(r"\D", "", typed))


def parse_proportion(text: str) -> float:
    """A share, typed as 90%, 90, 0.9 or 9/10. A bare number above 1 is a percentage."""
    typed = _tidy(text)
    if ratio := _RATIO.fullmatch(typed):
        share = Fraction(int(ratio[1]), int(ratio[2]))
    elif number := parse_share(typed):
        share = number[0] / 100 if number[0] > 1 and not number[1] else number[0]
    else:
        raise InputError(f"{quoted(text.strip())} is not a share; type it as 90%, 0.9 or 9/10")
    if not 0 <= share <= 1:
        raise InputError(f"{quoted(text.strip())} is out of range: a share lies between 0% and 100%")
    return float(share)


def number_text(number: float) -> str:
    """Plainly where that is short, and so that it cannot be taken for thousands."""
    digits = Decimal(repr(float(number))).normalize()
    return price_text(digits) if not digits or 1e-7 <= number < 1e13 else f"{digits:e}"


def time_text(amount: float, unit: str = "h") -> str:
    """The shortest text for this many `unit`s."""
    hours = as_typed(amount) * _HOURS[unit]
    units = ("years", unit, "h", "min", "s") if hours >= _HOURS["year"] else (unit, "h", "min", "s")
    texts = [f"{number_text(float(hours / _HOURS[it]))} {it}" for it in units]
    texts = [text.replace(" years", " year") if text == "1 years" else text for text in texts]
    whole = [text for text in texts if text.split()[0].isdecimal() and len(text) < 10]
    return _exact(amount, [*whole, *sorted(texts, key=len)], lambda text: float(parse_hours(text) / _HOURS[unit]))


@lru_cache(maxsize=4096)
def rate_text(rate: float, unit: str = "h") -> str:
    """The number for each `unit`, or else a yearly rate or a mean time if that is much shorter."""
    plain = number_text(rate)
    if len(plain) <= 10:
        return plain
    hourly = as_typed(rate) / _HOURS[unit]
    others = [f"{number_text(float(hourly * _HOURS['year']))} a year", time_text(float(1 / hourly))]
    return _exact(rate, sorted([plain, *others], key=len), lambda text: float(parse_rate(text, unit)))


def proportion_text(share: float) -> str:
    percent = f"{Decimal(repr(float(share))).scaleb(2).normalize():f}%"
    ratio = str(as_typed(share))
    return ratio if len(percent) > 12 > len(ratio) else percent


def _exact(number: float, texts: Iterable[str], read: Callable[[str], float]) -> str:
    for text in texts:
        with suppress(InputError):
            if read(text) == number:
                return text
    return number_text(number)


def _tidy(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text[: 2 * _LONGEST]).casefold().split())


@lru_cache(maxsize=4096)
def _parse(text: str, wanted: str) -> tuple[Fraction, str]:
    """An amount, and whether it is a "time" in hours, a "rate" an hour, or bare ("")."""
    typed = _tidy(text).removeprefix("every ")
    if len(text) <= _LONGEST:
        if re.fullmatch(_NUMBER, typed):
            return _number(typed), ""
        if (rate := _RATE.fullmatch(typed)) and rate[2] in _HOURS:
            return _number(rate[1]) / _HOURS[rate[2]], "rate"
        parts = _TIME_PART.findall(typed)
        if parts and not _TIME_PART.sub("", typed) and all(unit in _HOURS for _, unit in parts):
            return sum((_number(digits) * _HOURS[unit] for digits, unit in parts), Fraction(0)), "time"
    raise InputError(f"{quoted(text.strip())} is not {wanted}")


def _number(digits: str) -> Fraction:
    # Prices have the same marks for thousands and decimals, and the same doubt about 1,000.
    if not is_price(digits):
        raise InputError(f"{quoted(digits)} is not a number")
    return Fraction(parse_price(digits))


def _inverse(amount: Fraction, text: str) -> Fraction:
    if not amount:
        raise InputError(f"{quoted(text.strip())} must be more than 0")
    return 1 / amount
