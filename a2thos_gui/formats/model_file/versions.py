"""Which format version a model needs. It is saved as the oldest that holds it, so that older releases can open it."""

from collections.abc import Iterable, Mapping
from typing import Any

_TOP_KEYS_OF_1 = {"format", "version", "name", "note", "period", "currency", "catalogues", "bundles", "nodes"}
_TOP_KEYS_OF_1 |= {"scenarios", "functions", "user_classes", "layout"}
_NODE_KEYS_OF_1 = {"id", "gate", "k", "draft", "depends_on", "availability", "per", "estimate", "catalogue", "options"}
_NODE_KEYS_OF_1 |= {"contract", "pinned", "excluded", "target", "note"}
_SCENARIO_KEYS_OF_1 = {"name", "note", "optimise", "availability", "targets", "catalogues", "options", "choices"}

_Object = Mapping[str, Any]


def oldest_version_for(data: _Object) -> int:
    """`data` is the file's content, with every default left out."""
    scenarios = data.get("scenarios", ())
    catalogues = [catalogue for holder in (data, *scenarios) for catalogue in holder.get("catalogues", {}).values()]
    options = [option for node in data["nodes"] for option in node.get("options", ())]
    options += [option for it in scenarios for table in it.get("options", {}).values() for option in table]
    fits_1 = (
        {key for key, value in data.items() if value} <= _TOP_KEYS_OF_1
        and _within(data["nodes"], _NODE_KEYS_OF_1)
        and not any("per" in node.get("estimate", ()) for node in data["nodes"])
        and _within(scenarios, _SCENARIO_KEYS_OF_1)
        and _within(catalogues, {"levels", "pool", "per"})
        and _within((level for it in catalogues for level in it["levels"]), {"name", "availability", "prices"})
        and _within(options, {"name", "availability", "price"})
        and _within(data.get("functions", ()), {"id", "paths"})
    )
    return 1 if fits_1 else 2


def _within(objects: Iterable[_Object], keys: set[str]) -> bool:
    return all(keys.issuperset(each) for each in objects)
