"""Clearing what an import could not settle."""

from a2thos_gui.model.graph import Model, Node

CALL_FOR_TERMS = "; type its terms."
"""Ends the doubt about a figure that came with small print."""


def without_call_for_terms(node: Node) -> Node:
    return node.replace(doubts=tuple(it for it in node.doubts if not it.endswith(CALL_FOR_TERMS)))


def without_doubt(model: Model, node_id: str | None, doubt: str) -> Model:
    """With no `node_id`, the doubt is one of the model's own."""
    if node_id is None:
        return model.replace(doubts=tuple(it for it in model.doubts if it != doubt))
    if (node := model.nodes.get(node_id)) is None:
        return model
    return model.with_nodes([node.replace(doubts=tuple(it for it in node.doubts if it != doubt))])


def without_doubts(model: Model) -> Model:
    return model.with_nodes(node.replace(doubts=()) for node in model.nodes.values() if node.doubts).replace(doubts=())
