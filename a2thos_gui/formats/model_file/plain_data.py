"""A model as Python data in the file's shape, and back. Both ways copy, so nothing is shared with the caller."""

import os
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real
from typing import Any

from a2thos_gui.errors import InputError
from a2thos_gui.formats.model_file.decoding import entry_name
from a2thos_gui.formats.model_file.reader import json_object, model_from_json
from a2thos_gui.formats.model_file.record import FORMAT, VERSION
from a2thos_gui.formats.model_file.writer import file_content
from a2thos_gui.model.graph import Model
from a2thos_gui.model.rules import check_node_count
from a2thos_gui.text.numbers import MAX_DECIMALS, decimal_text, exact

_DEEPEST = 20
"""No model is nested half as deeply. The limit also stops data that contains itself."""
_TOO_LONG = 10**MAX_DECIMALS
_EXACT_IN_ESTIMATES = ("availability", "today", "price")
"""Every other number in an estimate is a float or a count."""
_TABLES = {"catalogues", "layout", "availability", "targets"}
"""The commonest objects whose keys are names."""

Trail = tuple[tuple[str | int, object], ...]
"""The way to a value: each key or position, with the value that stands there."""


def to_data(model: Model) -> dict[str, Any]:
    """Only what `json` can write. A number that a float would round is given as text."""
    return {key: _plain(value) for key, value in file_content(model).items()}


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _plain(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(entry) for entry in value]
    if not isinstance(value, Decimal):
        return value
    if value == value.to_integral_value():
        return int(value)
    return float(value) if Decimal(repr(float(value))) == value else f"{value:f}"


def from_data(data: object) -> Model:
    """The model that a file with this content holds; "format" and "version" may be left out. Raises `InputError`."""
    if not isinstance(data, Mapping):
        hint = "; use load for a file" if isinstance(data, str | os.PathLike) else ""
        raise InputError(f"expected a dict in the shape of a model file, but found {_kind(data)}{hint}")
    if isinstance(nodes := data.get("nodes"), list | tuple):
        check_node_count(len(nodes))
    return model_from_json({"format": FORMAT, "version": VERSION} | _parsed(data, ()))


def _parsed(value: object, trail: Trail) -> Any:
    """A copy of the value as parsing a file would give it, except that a fraction with no end stays one."""
    if len(trail) > _DEEPEST:
        raise InputError("it is nested too deeply, or contains itself", _place(trail[:3]))
    if hasattr(value, "dtype") and hasattr(value, "tolist") and not isinstance(value, Real):
        # An array is taken apart by itself, since `tolist` would add false digits to a 32-bit float.
        value = list(value) if getattr(value, "ndim", 0) and hasattr(value, "__iter__") else value.tolist()
    if isinstance(value, Mapping):
        keys = [_key(key, trail) for key in value]
        return json_object(
            [(key, _parsed(it, (*trail, (key, it)))) for key, it in zip(keys, value.values(), strict=True)]
        )
    if isinstance(value, Sequence) and not isinstance(value, str | bytes | bytearray):
        return [_parsed(it, (*trail, (position, it))) for position, it in enumerate(value)]
    try:
        return _scalar(value, trail)
    except InputError as error:
        raise InputError(error.cause, _place(trail)) from None


def _key(key: object, trail: Trail) -> str:
    if not isinstance(key, str):
        raise InputError(f"a key must be text, but one is {_kind(key)}", _place(trail))
    return str(_parsed(key, trail))


def _scalar(value: object, trail: Trail) -> object:
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, str):
        try:
            return value.encode().decode()  # Also makes plain text of a subclass, such as an enum.
        except UnicodeEncodeError:
            raise InputError("broken text: it holds half of a character") from None
    if isinstance(value, Rational):
        return _rational(Fraction(int(value.numerator), int(value.denominator)), trail)
    if isinstance(value, Real | Decimal):
        # The shortest digits that give this float are those that were typed.
        number = value if isinstance(value, Decimal) else Decimal(str(value))
        exact(number)
        return number if number != number.to_integral_value() else int(number)
    hint = ", which has no order" if isinstance(value, set | frozenset) else ""
    raise InputError(f"expected text, a number, a list or a dict, but found {_kind(value)}{hint}")


def _rational(number: Fraction, trail: Trail) -> int | Decimal | Fraction:
    if max(abs(number.numerator), number.denominator) >= _TOO_LONG:
        raise InputError(f"the number has more than {MAX_DECIMALS} digits")
    if number.denominator == 1:
        return number.numerator
    if (text := decimal_text(number)) is not None:
        return Decimal(text)
    keys = [key for key, _ in trail]
    estimated = keys[:1] == ["nodes"] and keys[2:3] == ["estimate"] and keys[-1] not in _EXACT_IN_ESTIMATES
    if estimated or keys[0] == "layout" or (keys[0] in ("functions", "user_classes") and keys[-1] == "probability"):
        return Decimal(f"{Decimal(number.numerator) / number.denominator:.17g}")
    return number


def _place(trail: Trail) -> str:
    steps: list[str] = []
    key = ""
    for position, value in trail:
        if isinstance(position, int) or (steps[-1:] == [key] and key in _TABLES):
            steps[-1] = entry_name(steps[-1], key, position, value)
        else:
            steps.append(key := position)
    # The name in the place may be the very text that is broken.
    return ", ".join(steps).encode(errors="backslashreplace").decode()


def _kind(value: object) -> str:
    return "None" if value is None else f"a value of type {type(value).__name__}"
