"""From parsed JSON to typed values, with errors that name the place as a user would look for it."""

import re
from collections.abc import Iterator
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from types import UnionType
from typing import Annotated, Any, TypeVar, Union, get_args, get_origin

import msgspec

from a2thos_gui.errors import InputError, suggestion
from a2thos_gui.model.terms import HourCount
from a2thos_gui.text.figures import parse_share
from a2thos_gui.text.numbers import exact

T = TypeVar("T")

_RATIO = re.compile(r"(\d{1,400})/([1-9]\d{0,399})")
_TYPE_WORDS = {
    "str": "text",
    "int": "a whole number",
    "float": "a number",
    "decimal": "a number",
    "Decimal": "a number",
    "decimal.Decimal": "a number",
    "bool": "true or false",
    "array": "a list",
    "object": "an object",
}
_ENTRY_WORDS = {
    "user_classes": "user class",
    "joint_slas": "joint SLA",
    "layout": "layout of",
    "availability": "availability of",
}


def decode(data: object, kind: type[T]) -> T:
    """`data` as a value of `kind`. Raises `InputError`."""
    try:
        return _convert(data, kind)
    except msgspec.ValidationError:
        raise _deepest_fault(data, kind) from None


def _convert(data: object, kind: type[T]) -> T:
    # Naming Decimal keeps text from passing as a price: "1.400" could mean two things.
    return msgspec.convert(data, kind, builtin_types=(Decimal,), dec_hook=_decode_fraction)


def _decode_fraction(kind: type, value: object) -> Fraction:
    return _decode_hour_count(value) if kind is HourCount else _decode_figure(value)


def _decode_hour_count(value: object) -> HourCount:
    if isinstance(value, str) and (ratio := _RATIO.fullmatch(value)):
        return HourCount(int(ratio[1]), int(ratio[2]))
    if isinstance(value, Fraction):
        return HourCount(value)
    if isinstance(value, int | Decimal) and not isinstance(value, bool):
        return HourCount(exact(Decimal(value)))
    raise InputError(f"expected a number of hours, such as 4 or 0.5, but found {_shown(value)}")


def _decode_figure(value: object) -> Fraction:
    if isinstance(value, str) and (ratio := _RATIO.fullmatch(value)):
        figure = Fraction(int(ratio[1]), int(ratio[2]))
    elif isinstance(value, str) and (share := parse_share(value)):
        figure = share[0]
    elif isinstance(value, Fraction):
        figure = value
    elif isinstance(value, int | Decimal) and not isinstance(value, bool):
        figure = exact(Decimal(value))
    else:
        raise InputError(f'{_shown(value)} is not a figure; write it as 0.999 or "99.9%"')
    if not 0 <= figure.numerator <= figure.denominator:
        hint = f'; for a percentage write "{value}%"' if 1 < figure <= 100 and "%" not in str(value) else ""
        raise InputError(f"{_shown(value)} is out of range: a figure lies between 0 and 1 (0% and 100%){hint}")
    return figure


def _fault(data: object, kind: Any) -> str | None:
    try:
        _convert(data, kind)
    except msgspec.ValidationError as error:
        return str(error)
    return None


def _deepest_fault(data: object, kind: Any) -> InputError:
    """msgspec's own paths hide ids and names, so walk down to the smallest piece that fails."""
    steps: list[str] = []
    key = ""
    while True:
        kind, whole_kind = _narrowed(data, kind), kind
        if (unknown := _unknown_key(data, kind)) is not None:
            return InputError(unknown, ", ".join(steps))
        for child_key, child, child_kind in _children(data, kind):
            if _fault(child, child_kind) is not None:
                if _is_record(kind):
                    key = str(child_key)
                    steps.append(key)
                else:
                    steps[-1:] = [entry_name(steps[-1] if steps else "", key, child_key, child)]
                data, kind = child, child_kind
                break
        else:
            return InputError(_reworded(_fault(data, whole_kind) or "", data, kind), ", ".join(steps))


def _is_record(kind: Any) -> bool:
    return isinstance(kind, type) and issubclass(kind, msgspec.Struct)


def _narrowed(data: object, kind: Any) -> Any:
    """The member of a union that `data` is meant to be."""
    if get_origin(kind) is Annotated:
        kind = get_args(kind)[0]
    if get_origin(kind) not in (Union, UnionType):
        return kind
    members = [member for member in get_args(kind) if member not in (type(None), msgspec.UnsetType)]
    if len(members) == 1:
        return _narrowed(data, members[0])
    for member in filter(_is_record, members):
        config = member.__struct_config__
        if isinstance(data, dict) and data.get(config.tag_field) == config.tag:
            return member
    return kind


def _unknown_key(data: object, kind: Any) -> str | None:
    if isinstance(data, dict) and _is_record(kind):
        known = [*kind.__struct_encode_fields__, *filter(None, [kind.__struct_config__.tag_field])]
        for key in data:
            if key not in known:
                return f'unknown key "{key}"' + (suggestion(key, known) or f"; the keys here are {', '.join(known)}")
    return None


def _children(data: object, kind: Any) -> Iterator[tuple[str | int, object, Any]]:
    arguments = get_args(kind)
    if isinstance(data, dict) and _is_record(kind):
        for field in msgspec.structs.fields(kind):
            if field.encode_name in data:
                yield field.encode_name, data[field.encode_name], field.type
    elif isinstance(data, dict) and get_origin(kind) is dict:
        for key, value in data.items():
            yield key, value, arguments[1]
    elif isinstance(data, list) and get_origin(kind) is tuple and arguments[-1] is Ellipsis:
        for index, value in enumerate(data):
            yield index, value, arguments[0]


def entry_name(step: str, key: str, position: str | int, entry: object) -> str:
    """The place of an entry of the list or table under `key`. `step` is how the place of that ends so far."""
    word = _ENTRY_WORDS.get(key, key.removesuffix("s")) if step == key else f"{step}, entry"
    name = entry.get("id", entry.get("name")) if isinstance(position, int) and isinstance(entry, dict) else position
    if isinstance(name, str):
        return f'{word} "{name}"'
    return f"{word} number {int(position) + 1}"


def _reworded(message: str, data: object, kind: Any) -> str:
    if isinstance(kind, type) and issubclass(kind, Enum):
        known = [str(member.value) for member in kind]
        return f"{_shown(data)} is not one of {', '.join(known)}{suggestion(str(data), known)}"
    if missing := re.match(r"Object missing required field `(.+?)`", message):
        return f'the key "{missing[1]}" is missing'
    if isinstance(data, dict) and message.startswith("Invalid value") and "kind" in data:
        known = [member.__struct_config__.tag for member in get_args(kind) if _is_record(member)]
        return f"unknown kind {_shown(data['kind'])}; the kinds are {', '.join(known)}"
    if expected := re.match(r"Expected `(.+?)`, got", message):
        words = " or ".join(_TYPE_WORDS.get(name, name) for name in expected[1].split(" | ") if name != "null")
        endless = ", whose decimals never end" if isinstance(data, Fraction) else ""
        return f"expected {words}, but found {_shown(data)}{endless}"
    return message.partition(" - at `")[0].replace("`", '"')


def _shown(value: object) -> str:
    if isinstance(value, dict | list):
        return "an object" if isinstance(value, dict) else "a list"
    if isinstance(value, str):
        return f'"{value[:60]}"'
    return "null" if value is None else str(value).lower() if isinstance(value, bool) else str(value)[:60]
