"""Opening a model file."""

import json
import os
import re
from collections import Counter
from decimal import Decimal
from pathlib import Path
from typing import Any

from a2thos_gui.errors import InputError, node_place
from a2thos_gui.formats.files import decode_text, naming_file, read_bytes
from a2thos_gui.formats.model_file.decoding import decode
from a2thos_gui.formats.model_file.record import DRAFT, FORMAT, SHARED_FIELDS, VERSION, ModelRecord
from a2thos_gui.model.graph import Model, Node
from a2thos_gui.model.rules import check, check_node_count

_SURROGATE_ESCAPE = re.compile(r"\\u[dD][89a-fA-F]")
_LONG_DECIMAL = re.compile(r"(?=.{17})[0-9]+\.[0-9]+")
_DECIMAL_KEYS = ("price", "probability", "downtime_cost", "maintenance_allowance")
"""The keys of exact numbers. Decoding converts nothing to a Decimal, so their whole numbers are turned here."""


def load(path: str | os.PathLike[str]) -> Model:
    """The model in a file. Raises `InputError`, which names the file, the place and the cause."""
    with naming_file(path):
        return loads(decode_text(read_bytes(Path(path))))


def loads(text: str) -> Model:
    return model_from_json(_parse(text))


def model_from_json(data: Any) -> Model:
    """The model in parsed JSON, which this may change. Its numbers are exact, and its objects `json_object`s."""
    _check_header(data)
    drafts = _take_drafts(data)
    record = decode(data, ModelRecord)
    nodes: dict[str, Node] = {}
    for node in record.nodes:
        if node.id in nodes:
            raise InputError("duplicate id: another node has it too", node_place(node.id))
        nodes[node.id] = node
    # A position says nothing about the logic, so one left over from a node deleted in a text editor is no fault.
    layout = {node_id: point for node_id, point in record.layout.items() if node_id in nodes}
    model = Model(**{name: getattr(record, name) for name in SHARED_FIELDS}).replace(nodes=nodes, layout=layout)
    check(model)
    for position, node in enumerate(record.nodes):
        if node.unfinished and position not in drafts:
            cause = f"k is {node.k}, but must be from 1 to the number of dependencies, {len(node.depends_on)}"
            raise InputError(cause, node_place(node.id))
    return model


def _parse(text: str) -> Any:
    if not text.strip():
        raise InputError("the file is empty")
    try:
        # NaN is kept until the place where it stands is known.
        data = json.loads(text, parse_float=_number, parse_constant=Decimal, object_pairs_hook=json_object)
        if _SURROGATE_ESCAPE.search(text):
            json.dumps(data, ensure_ascii=False, default=str).encode()
    except json.JSONDecodeError as error:
        raise InputError(f"broken JSON: {error.msg}", f"line {error.lineno}, column {error.colno}") from error
    except InputError:
        raise
    except UnicodeEncodeError as error:
        raise InputError("broken text: a \\u escape is half of a character") from error
    except RecursionError as error:
        raise InputError("broken JSON: it is nested too deeply") from error
    except (ValueError, ArithmeticError) as error:
        raise InputError("broken JSON: a number has too many digits") from error
    return data


def _number(text: str) -> Decimal | int:
    """Some programs write every number with a point, counts included."""
    whole, _, decimals = text.partition(".")
    return int(whole) if decimals and not decimals.strip("0") else Decimal(text)


def json_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries = dict(pairs)
    if len(entries) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        place = node_place(entries["id"]) if "id" in entries else f'"{entries["name"]}"' if "name" in entries else ""
        raise InputError(f'duplicate key "{key}"', place)
    for key in _DECIMAL_KEYS:
        if _is_decimal(entries.get(key)):
            entries[key] = Decimal(entries[key])
    if isinstance(costs := entries.get("downtime_cost"), dict):  # A scenario's table.
        costs.update({node_id: Decimal(cost) for node_id, cost in costs.items() if _is_decimal(cost)})
    return entries


def _is_decimal(value: object) -> bool:
    """A whole number, or one that is written as text because it has more digits than a float keeps."""
    return type(value) is int or (isinstance(value, str) and bool(_LONG_DECIMAL.fullmatch(value)))


def _check_header(data: Any) -> None:
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise InputError(f'this is not an A²THOS model: it lacks "format": "{FORMAT}"')
    version = data.get("version")
    if isinstance(version, int | Decimal) and not Decimal(version).is_nan() and version > VERSION:
        cause = f"the file has format version {version}, and this A²THOS reads up to {VERSION}; use a newer A²THOS"
        raise InputError(cause, "version")
    if isinstance(version, bool) or version not in range(1, VERSION + 1):
        raise InputError(f"it must be a whole number from 1 to {VERSION}", "version")
    # Each version only adds keys to the one before, so an older file needs no migration.
    data["version"] = VERSION
    if isinstance(data.get("nodes"), list):
        check_node_count(len(data["nodes"]))


def _take_drafts(data: dict[str, Any]) -> set[int]:
    """The positions of the nodes marked as drafts. The mark is the file's alone, so it is taken off them."""
    nodes = data.get("nodes")
    return {
        position
        for position, node in enumerate(nodes if isinstance(nodes, list) else [])
        if isinstance(node, dict) and isinstance(node.get(DRAFT), bool) and node.pop(DRAFT)
    }
