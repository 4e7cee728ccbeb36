"""The graph as it stands today, without the nodes that are left out."""

from collections.abc import Mapping

from a2thos_gui.model.figures import OwnFigure
from a2thos_gui.model.graph import Gate, Model


def without_left_out(model: Model, figures: Mapping[str, OwnFigure]) -> tuple[Model, Mapping[str, OwnFigure]]:
    """The model and figures in which no gate counts on a spare that is not there, so cut sets name only what can fail.

    A node that is not in use keeps its place, but needs nothing. One that cannot do without it is down for that alone.
    """
    if not model.left_out:
        return model, figures
    always_down = model.nodes.keys() - model.in_use
    changed = [model.nodes[node_id].replace(depends_on=()) for node_id in always_down]
    kept = dict(figures)
    for node in (model.nodes[node_id] for node_id in model.bottom_up if node_id in model.in_use):
        there = tuple(name for name in node.depends_on if name not in always_down)
        if len(there) < node.needed:
            lacking = tuple(name for name in node.depends_on if name in always_down)
            changed.append(node.replace(gate=Gate.AND, k=None, depends_on=lacking))
            always_down.add(node.id)
            kept.pop(node.id, None)
        elif there != node.depends_on:
            changed.append(node.replace(depends_on=there))
    return model.with_nodes(changed), kept
