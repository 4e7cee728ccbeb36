"""What a node that has no dependencies is meant to be: a part, or a gate that is still to be connected."""

from msgspec import UNSET

from a2thos_gui.analysis.result import NodeResult
from a2thos_gui.model.graph import Gate, Model, Node
from a2thos_gui.text.lists import listed

CONNECT_IT = "Drag from the dot under it to what it needs."


def is_part(node: Node) -> bool:
    """Whether its gate says nothing yet, so that the node is better shown as a part."""
    return _can_fail(node) and not node.depends_on and node.gate is Gate.AND


def is_unconnected(node: Node) -> bool:
    """Whether it is a service or a gate as it comes from the palette, which wants dependencies more than a figure."""
    return not (node.depends_on or _can_fail(node))


def connecting_advice(model: Model, result: NodeResult) -> str:
    """What to do next, where the result lacks nothing but dependencies for such nodes."""
    names = result.missing_figures
    if not (names and all(name in model.nodes and is_unconnected(model.nodes[name]) for name in names)):
        return ""
    if len(names) == 1:
        return f"{names[0]} depends on nothing yet. {CONNECT_IT}"
    return f"{listed(names)} depend on nothing yet. Drag from the dot under each to what it needs."


def _can_fail(node: Node) -> bool:
    return node.availability is not UNSET or node.outsourced or node.estimate is not None
