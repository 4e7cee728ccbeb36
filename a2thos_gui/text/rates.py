"""Rates and mean times. Each is the inverse of the other, so either may be typed for both."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache

from a2thos_gui.errors import InputError
from a2thos_gui.text.durations import UNIT_SECONDS, parse_duration
from a2thos_gui.text.lists import quoted
from a2thos_gui.text.numbers import NUMBER, as_typed, format_number, normalised, parse_number

_HOURS = {unit: Fraction(seconds, 3600) for unit, seconds in UNIT_SECONDS.items()}
_RATE = re.compile(rf"({NUMBER}) ?(?:/|(?:times )?(?:an?|per|each) ) ?([a-z]+)")
_LONGEST = 100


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


def format_hours(amount: float, unit: str = "h") -> str:
    """The shortest text for this many `unit`s."""
    hours = as_typed(amount) * _HOURS[unit]
    units = ("years", unit, "h", "min", "s") if hours >= _HOURS["year"] else (unit, "h", "min", "s")
    texts = [f"{format_number(float(hours / _HOURS[it]))} {it}" for it in units]
    texts = [text.replace(" years", " year") if text == "1 years" else text for text in texts]
    whole = [text for text in texts if text.split()[0].isdecimal() and len(text) < 10]
    return _first_exact(amount, [*whole, *sorted(texts, key=len)], lambda text: float(parse_hours(text) / _HOURS[unit]))


@lru_cache(maxsize=4096)
def format_rate(rate: float, unit: str = "h") -> str:
    """The number for each `unit`, or else a yearly rate or a mean time if that is much shorter."""
    plain = format_number(rate)
    if len(plain) <= 10:
        return plain
    hourly = as_typed(rate) / _HOURS[unit]
    others = [f"{format_number(float(hourly * _HOURS['year']))} a year", format_hours(float(1 / hourly))]
    return _first_exact(rate, sorted([plain, *others], key=len), lambda text: float(parse_rate(text, unit)))


def _first_exact(number: float, texts: Iterable[str], read: Callable[[str], float]) -> str:
    """The first of the texts that reads back as exactly this number."""
    for text in texts:
        with suppress(InputError):
            if read(text) == number:
                return text
    return format_number(number)


@lru_cache(maxsize=4096)
def _parse(text: str, wanted: str) -> tuple[Fraction, str]:
    """An amount, and whether it is a "time" in hours, a "rate" an hour, or bare ("")."""
    if len(text) <= _LONGEST:
        typed = normalised(text).removeprefix("every ")
        if re.fullmatch(NUMBER, typed):
            return parse_number(typed), ""
        if (rate := _RATE.fullmatch(typed)) and rate[2] in _HOURS:
            return parse_number(rate[1]) / _HOURS[rate[2]], "rate"
        if (seconds := parse_duration(typed)) is not None:
            return seconds / 3600, "time"
    raise InputError(f"{quoted(text.strip())} is not {wanted}")


def _inverse(amount: Fraction, text: str) -> Fraction:
    if not amount:
        raise InputError(f"{quoted(text.strip())} must be more than 0")
    return 1 / amount
