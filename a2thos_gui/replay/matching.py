"""Which node a name in an outage log means."""

from collections import defaultdict
from collections.abc import Iterable

from a2thos_gui.model.graph import Model
from a2thos_gui.text.spelling import keyword


def match_names(model: Model, names: Iterable[str]) -> dict[str, tuple[str, ...]]:
    """Name → the nodes that it means, which may be none.

    A name means the node with that id, and every node that lists it among its `log_names`. Letter case and spacing
    do not matter, unless two nodes' ids differ only in those.
    """
    by_id: dict[str, list[str]] = defaultdict(list)
    by_log_name: dict[str, list[str]] = defaultdict(list)
    for node in model.nodes.values():
        by_id[keyword(node.id)].append(node.id)
        for name in node.log_names:
            by_log_name[keyword(name)].append(node.id)
    matches = {}
    for name in set(names):
        alike = [name] if name in model.nodes else by_id.get(keyword(name), [])
        matches[name] = tuple(dict.fromkeys([*(alike if len(alike) == 1 else ()), *by_log_name.get(keyword(name), ())]))
    return matches
