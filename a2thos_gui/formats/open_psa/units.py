"""Dimensional analysis of expressions. Times are worked out in hours, and rates per hour.

The format lets a parameter state a unit but does not say who converts it, so a file may well do that by hand. A value
is therefore converted only where all that it meets has a unit too; anything else is refused.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from a2thos_gui.errors import InputError

HOURS_IN_YEAR = 8760

_PLAIN = ("bool", "int", "float", "demands")
_UNITS = {
    "hours": (1, Fraction(1)),
    "hours-1": (-1, Fraction(1)),
    "years": (1, Fraction(HOURS_IN_YEAR)),
    "years-1": (-1, Fraction(1, HOURS_IN_YEAR)),
    "fit": (-1, Fraction(1, 10**9)),
}
"""Each unit's power of time, and the factor that brings it to hours."""
_LAWS = {"exponential": (-1, 1), "GLM": (0, -1, -1, 1), "Weibull": (1, 0, 1, 1)}
"""The power of time of each argument."""
_OF_ONE_DIMENSION = ("add", "sub", "min", "max", "mean", "neg", "abs", "uniform-deviate", "normal-deviate")


class Dimension(NamedTuple):
    power: int = 0
    """Of time: 1 for a duration, −1 for a rate."""
    converted_from: str = ""
    """A unit other than hours that went into the value."""


HOURS = Dimension(1)


def of_parameter(unit: str, content: Dimension, *, computed: bool) -> tuple[Dimension, Fraction]:
    """A parameter's dimension, and the factor for the value of its content. Raises `InputError`."""
    if unit in _PLAIN:
        return content, Fraction(1)
    if unit not in _UNITS:
        raise InputError(f'the unit "{unit[:40]}" cannot be honoured; use one of {", ".join(_UNITS)}')
    power, factor = _UNITS[unit]
    if content == Dimension():
        return Dimension(power, unit if factor != 1 else ""), factor
    if content.converted_from and content.power != power:
        raise InputError(f"it is said to be in {unit}, but its value is not")
    if factor != 1 and computed and not content.converted_from:
        raise InputError(f"it is in {unit}, but is worked out from hours; give it in hours")
    return content._replace(power=power), Fraction(1)


def of_operation(tag: str, operands: Sequence[Dimension], values: Sequence[object]) -> Dimension:
    """Raises `InputError` where a converted value meets one whose unit does not fit."""
    unit = next((it.converted_from for it in operands if it.converted_from), "")
    powers = [it.power for it in operands]
    if tag in _LAWS:
        power, fits = (
            0,
            all(it == wanted or not value for it, wanted, value in zip(powers, _LAWS[tag], values, strict=True)),
        )
    elif tag == "mul":
        power, fits = sum(powers), all(powers)
    elif tag == "div":
        power, fits = powers[0] - sum(powers[1:]), all(powers[1:]) and (powers[0] != 0 or values[0] == 1)
    elif tag in _OF_ONE_DIMENSION:
        power, fits = powers[0], len(set(powers)) == 1
    elif tag == "lognormal-deviate" and len(powers) == 3:
        power, fits = powers[0], not any(powers[1:])
    else:
        power, fits = 0, False
    if unit and not fits:
        cause = f"<{tag}> mixes {unit} with a number whose unit is missing or does not fit"
        raise InputError(f"{cause}; give all rates and times in hours")
    return Dimension(power, unit if power else "")
