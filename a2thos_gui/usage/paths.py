"""The paths of some functions in one list, so that a path is a position and a set of paths is a bit set."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from a2thos_gui.model.usage import Function
from a2thos_gui.runtime.control import Control
from a2thos_gui.usage.interaction import diagram_paths
from a2thos_gui.usage.result import PathShares


class NumberedPath(NamedTuple):
    """One path of a function: its share of that function's uses, and the nodes that must all be up for it."""

    function: int
    """Its function's position in the sequence that `numbered_paths` was given."""
    probability: Fraction
    nodes: tuple[str, ...]


def paths_of(function: Function, control: Control) -> PathShares:
    """Every path that a function with no problems ever takes, scaled to add to 1. Raises `Cancelled`."""
    if function.is_diagram:
        return diagram_paths(function, control)
    total = sum(Fraction(path.probability) for path in function.paths)
    shares: dict[tuple[str, ...], Fraction] = defaultdict(Fraction)
    for path in function.paths:
        if path.probability:
            shares[tuple(dict.fromkeys(path.nodes))] += Fraction(path.probability) / total
    return dict(shares)


def numbered_paths(functions: Iterable[PathShares]) -> list[NumberedPath]:
    return [
        NumberedPath(position, share, nodes)
        for position, shares in enumerate(functions)
        for nodes, share in shares.items()
    ]


def nodes_on(paths: Iterable[NumberedPath]) -> set[str]:
    return {node_id for path in paths for node_id in path.nodes}
