"""The paths of some functions in one list, so that a path is a position and a set of paths is a bit set."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from a2thos_gui.model.usage import Function


class NumberedPath(NamedTuple):
    """One path of a function: its share of that function's uses, and the nodes that must all be up for it."""

    function: int
    """Its function's position in the sequence that `numbered_paths` was given."""
    probability: Fraction
    nodes: tuple[str, ...]


def numbered_paths(functions: Sequence[Function]) -> list[NumberedPath]:
    """Every path that is ever taken, with each function's probabilities scaled to add to exactly 1."""
    paths = []
    for position, function in enumerate(functions):
        total = sum(Fraction(path.probability) for path in function.paths)
        paths += [
            NumberedPath(position, Fraction(path.probability) / total, tuple(dict.fromkeys(path.nodes)))
            for path in function.paths
            if path.probability
        ]
    return paths


def nodes_on(paths: Iterable[NumberedPath]) -> set[str]:
    return {node_id for path in paths for node_id in path.nodes}
