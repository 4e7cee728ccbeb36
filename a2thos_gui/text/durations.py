"""Lengths of time."""

import math
import re
from fractions import Fraction

from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.numbers import LONGEST_QUANTITY, NUMBER, normalised, parse_number

UNIT_SECONDS = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1),
    **dict.fromkeys(("m", "min", "mins", "minute", "minutes"), 60),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 3600),
    **{word: frame.seconds for frame in Frame for word in (frame.value, f"{frame}s")},
    "d": Frame.DAY.seconds,
    **dict.fromkeys(("y", "yr"), Frame.YEAR.seconds),
}
_PART = re.compile(rf"({NUMBER}) ?([a-z]+)\.?,? ?")


def parse_duration(text: str) -> Fraction | None:
    """In seconds; None if the text is not numbers with units. Raises `InputError` for an ambiguous "1,440 h".

    >>> parse_duration("1 h 30 min"), parse_duration("90")
    (Fraction(5400, 1), None)
    """
    typed = normalised(text) if len(text) <= LONGEST_QUANTITY else ""
    parts = _PART.findall(typed)
    if not parts or _PART.sub("", typed) or any(unit not in UNIT_SECONDS for _, unit in parts):
        return None
    return sum((parse_number(number) * UNIT_SECONDS[unit] for number, unit in parts), Fraction(0))


def format_duration(seconds: Fraction | float, most_units: int = 2) -> str:
    """A downtime in at most this many units, rounded up so that it is never understated."""
    length = Fraction(f"{seconds:.12g}") if isinstance(seconds, float) else seconds
    if 0 < length < 1:
        return "under 1 s"
    whole = math.ceil(length)
    units = [("d", 86400), ("h", 3600), ("min", 60), ("s", 1)]
    if whole < 2 * 86400:
        del units[0]
    units = [(name, size) for name, size in units if size <= max(whole, 1)][:most_units]
    smallest = units[-1][1]
    rest = -(-whole // smallest) * smallest
    if rest != whole:
        # Rounding up may reach a larger unit, as 47 h 59 min 30 s reaches 2 d.
        return format_duration(Fraction(rest), most_units)
    parts = []
    for name, size in units:
        count, rest = divmod(rest, size)
        if count:
            parts.append(f"{count} {name}")
    return " ".join(parts) or "0 s"
