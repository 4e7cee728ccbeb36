"""Write the model file's JSON Schema from the classes that read it: python packaging/make_schema.py"""

import json
from typing import Any

import msgspec

from a2thos_gui.formats.model_file.record import DRAFT, VERSION, ModelRecord
from a2thos_gui.model.rules import MAX_NODES
from a2thos_gui.model.terms import HourCount
from a2thos_gui.resources import resource_path

SCHEMA = resource_path("schema", f"a2thos-{VERSION}.schema.json")
"""Those of earlier versions are as they were released."""

_FIGURE = {
    "description": 'A share of time: 0.999, "99.9%", or "4319/4320" where the decimals never end.',
    "type": ["number", "string"],
    "minimum": 0,
    "maximum": 1,
    "pattern": r"^\s*(\d*[.,]?\d+([eE][+-]?\d+)?\s*%?|\d+/\d+)\s*$",
}
_HOUR_COUNT = {
    "description": 'A number of hours: 0.5, or "1/3" where the decimals never end.',
    "type": ["number", "string"],
    "minimum": 0,
    "pattern": r"^\d+/\d+$",
}


def schema_text() -> str:
    definitions = msgspec.json.schema(
        ModelRecord, schema_hook=lambda kind: _HOUR_COUNT if kind is HourCount else {"$ref": "#/$defs/Figure"}
    )["$defs"]
    definitions = json.loads(json.dumps(definitions), object_hook=_decimal_as_number)
    top = definitions.pop("ModelRecord") | {"title": f"A²THOS model, format version {VERSION}"}
    top["properties"]["nodes"]["maxItems"] = MAX_NODES
    node = definitions["Node"]["properties"]
    node[DRAFT] = {"type": "boolean", "description": "Allows a k above the number of dependencies."}
    node["depends_on"]["uniqueItems"] = True
    node["k"]["minimum"] = definitions["Tier"]["properties"]["from"]["minimum"] = 1
    definitions["JointSla"]["properties"]["needed"]["minimum"] = 1
    schema = {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **top,
        "$defs": {"Figure": _FIGURE, **definitions},
    }
    return json.dumps(schema, indent=2, ensure_ascii=False) + "\n"


def _decimal_as_number(described: dict[str, Any]) -> dict[str, Any]:
    """msgspec describes a Decimal as text, but the file has it as a number."""
    return {"type": "number", "minimum": 0} if described.get("format") == "decimal" else described


if __name__ == "__main__":
    SCHEMA.write_text(schema_text(), encoding="utf-8", newline="\n")
