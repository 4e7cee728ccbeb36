"""The paths of some functions, numbered together so that a set of them is one integer."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from a2thos_gui.model.usage import Function


class NumberedPath(NamedTuple):
    function: int
    """A position in the sequence that the routes were made from."""
    probability: Fraction
    nodes: tuple[str, ...]


def routes_of(functions: Sequence[Function]) -> list[NumberedPath]:
    """Every path that is ever taken; each function's probabilities add to exactly 1."""
    routes = []
    for position, function in enumerate(functions):
        total = sum(Fraction(path.probability) for path in function.paths)
        routes += [
            NumberedPath(position, Fraction(path.probability) / total, tuple(dict.fromkeys(path.nodes)))
            for path in function.paths
            if path.probability
        ]
    return routes


def nodes_on(routes: Iterable[NumberedPath]) -> set[str]:
    return {node_id for route in routes for node_id in route.nodes}
