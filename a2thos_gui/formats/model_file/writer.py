"""Saving a model file: stable, and a line for each node and position, so that a change makes a small diff."""

import json
import os
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

import msgspec

from a2thos_gui.formats.files import check_size, naming_file, write_atomically
from a2thos_gui.formats.model_file.record import DRAFT, SHARED_FIELDS, ModelRecord
from a2thos_gui.formats.model_file.versions import oldest_version_for
from a2thos_gui.model.graph import Model
from a2thos_gui.model.rules import check
from a2thos_gui.text.numbers import decimal_text

_LINE_WIDTH = 120
_quote = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def save(model: Model, path: str | os.PathLike[str]) -> None:
    """Write the model in one step.

    Raises `OSError`, or `InputError` for a model that could not be opened again; either leaves the old file whole.
    """
    with naming_file(path):
        check(model)
        data = dumps(model).encode()
        check_size(len(data), "the model")
    write_atomically(Path(path), data)


def dumps(model: Model) -> str:
    lines = [f"  {_quote(key)}: {_spread(value, '  ', always=True)}" for key, value in file_content(model).items()]
    return "{\n" + ",\n".join(lines) + "\n}\n"


def file_content(model: Model) -> dict[str, Any]:
    """What the file holds, in its order, with exact numbers as `Decimal`s."""
    fields: dict[str, Any] = {name: getattr(model, name) for name in SHARED_FIELDS} | {
        "nodes": tuple(model.nodes.values()),
        "catalogues": dict(model.catalogues),
        "layout": {node_id: model.layout[node_id] for node_id in model.nodes if node_id in model.layout},
    }
    record = ModelRecord(format="a2thos", version=1, **fields)
    data = msgspec.to_builtins(record, builtin_types=(Decimal,), enc_hook=_encode_figure)
    data["period"] = model.period.value
    for holder in (data, *data.get("scenarios", ())):
        for joint in holder.get("joint_slas", ()):
            # Saved even at its default, since a reader of the file should not have to know that.
            joint |= {"needed": joint.pop("needed", 1), "availability": joint.pop("availability")}
    data["version"] = oldest_version_for(data)
    for node, entry in zip(record.nodes, data["nodes"], strict=True):
        if node.unfinished:
            entry[DRAFT] = True
    return {key: data[key] for key in ModelRecord.__struct_encode_fields__ if data.get(key) or key == "nodes"}


def _encode_figure(figure: Fraction) -> Decimal | str:
    # A downtime such as 10 min a month has no end in decimals, and rounding it could tip a verdict.
    text = decimal_text(figure)
    return f"{figure.numerator}/{figure.denominator}" if text is None else Decimal(text)


def _spread(value: Any, indent: str, always: bool = False) -> str:
    """The value on one line if it fits, else with a line for each entry."""
    if not (value and isinstance(value, dict | list | tuple)):
        return _inline(value)
    if not always and len(line := _inline(value)) + len(indent) <= _LINE_WIDTH:
        return line
    inner = indent + "  "
    if isinstance(value, dict):
        entries = (f"{inner}{_quote(key)}: {_spread(entry, inner)}" for key, entry in value.items())
        return "{\n" + ",\n".join(entries) + f"\n{indent}}}"
    return "[\n" + ",\n".join(inner + _spread(entry, inner) for entry in value) + f"\n{indent}]"


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_quote(key)}: {_inline(entry)}" for key, entry in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_inline, value)) + "]"
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    return _quote(value)
