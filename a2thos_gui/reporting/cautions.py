"""The doubts and the problems of the contracts, which stay beside every result until they are cleared."""

from collections import defaultdict

from a2thos_gui.model.graph import Model
from a2thos_gui.model.problems import ProblemKind, cautions
from a2thos_gui.text.lists import listed


def caution_sentences(model: Model) -> list[str]:
    """One for each thing that is said, with all the nodes that it is said of."""
    about: dict[tuple[ProblemKind, str], list[str]] = defaultdict(list)
    for kind, message, node_id in cautions(model):
        about[kind, message] += [] if node_id is None else [node_id]
    return [
        f"{kind}{f' ({listed(nodes, 6)})' if nodes else ''}: {' '.join(message.split())}"
        for (kind, message), nodes in about.items()
    ]
