"""The example models that are shipped."""

import json
from pathlib import Path
from typing import NamedTuple

from a2thos_gui.formats.model_file import SUFFIX
from a2thos_gui.resources import resource_path

_FIRST = "running-example"


class Example(NamedTuple):
    path: Path
    name: str
    summary: str


def examples() -> list[Example]:
    found = []
    for path in sorted(resource_path("examples").glob(f"*{SUFFIX}"), key=lambda it: (it.stem != _FIRST, it.stem)):
        # Only two keys are wanted, and the start screen must be quick.
        data = json.loads(path.read_bytes())
        found.append(Example(path, data.get("name") or path.stem, data.get("note", "").partition("\n")[0]))
    return found
