"""What the explaining tabs say while they have nothing to show."""

from typing import Any

from a2thos_gui.controller.engine_query import EngineQuery
from a2thos_gui.controller.workspace import Workspace


def placeholder_text(workspace: Workspace, query: EngineQuery[Any] | None = None) -> str:
    if not workspace.model.nodes:
        return "Draw a service and the parts that it needs, and its guarantee is explained here."
    if error := workspace.results.error or (query is not None and query.error):
        return error
    if workspace.jobs.titles:
        return "Working it out…"
    return "The analysis was cancelled. Press Analyse to run it again."
