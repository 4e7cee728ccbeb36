"""What to tell the user about a gate that is still to be connected."""

from a2thos_gui.analysis.result import NodeResult
from a2thos_gui.model.graph import Model
from a2thos_gui.scene.card import is_unconnected
from a2thos_gui.text.lists import listed

CONNECT_IT = "Drag from the dot under it to what it needs."


def connecting_advice(model: Model, result: NodeResult) -> str:
    """What to do next, where the result lacks nothing but dependencies for such nodes."""
    names = result.missing_figures
    if not (names and all(name in model.nodes and is_unconnected(model.nodes[name]) for name in names)):
        return ""
    if len(names) == 1:
        return f"{names[0]} depends on nothing yet. {CONNECT_IT}"
    return f"{listed(names)} depend on nothing yet. Drag from the dot under each to what it needs."
