"""A binary decision diagram as flat arrays, and the probabilities that it gives."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from math import prod
from typing import NamedTuple

from a2thos_gui.analysis.fault_tree.module_tree import TooLarge
from a2thos_gui.runtime.control import Control

_MOST_THRESHOLD_NODES = 2_000_000


class BddLevel(NamedTuple):
    """The nodes that ask about one input, and where each leads if that is down and if it is up."""

    input: int
    nodes: Sequence[int]
    if_down: Sequence[int]
    if_up: Sequence[int]


class Bdd:
    """Node 0 is "up", node 1 is "down" and node 2 is the top. Levels come top down, and `inputs` has each one's input.

    The levels are stored end to end, since thousands of BDDs with arrays for each would slow the garbage collector.
    """

    def __init__(self, levels: Iterable[BddLevel]) -> None:
        self.inputs, self._starts = array("i"), array("i", [0])
        self._nodes, self._if_down, self._if_up = array("i"), array("i"), array("i")
        for level in levels:
            self.inputs.append(level.input)
            self._nodes.extend(level.nodes)
            self._if_down.extend(level.if_down)
            self._if_up.extend(level.if_up)
            self._starts.append(len(self._nodes))
        self.size = len(self._nodes) + 2

    def nodes_at(self, level: int) -> Iterator[tuple[int, int, int]]:
        """Each node of that level, and where it leads if the input is down and if it is up."""
        span = slice(self._starts[level], self._starts[level + 1])
        return zip(self._nodes[span], self._if_down[span], self._if_up[span], strict=True)

    def probability(self, down: Sequence[float], control: Control) -> float:
        """The probability that the top is down, if input i is down with probability `down[i]`, independently."""
        return self._probabilities(down, control)[2]

    def exact_probability(self, down: Sequence[Fraction], control: Control) -> Fraction:
        """As `probability`. Over the product of all the denominators, every node's is a whole number."""
        scale = prod(down[index].denominator for index in self.inputs)
        below = [0, scale] + [0] * (self.size - 2)
        for level in reversed(range(len(self.inputs))):
            control.check()
            chance, whole = down[self.inputs[level]].as_integer_ratio()
            for node, high, low in self.nodes_at(level):
                below[node] = (chance * below[high] + (whole - chance) * below[low]) // whole
        return Fraction(below[2], scale)

    def derivatives(self, down: Sequence[float], control: Control) -> list[float]:
        """The partial derivative of `probability` by each input's probability: that input's Birnbaum importance.

        It is the sum, over the input's nodes, of the probability of reaching the node times the difference between its
        two branches. One pass up and one pass down give them all.
        """
        below = self._probabilities(down, control)
        reached = array("d", [0.0]) * self.size
        reached[2] = 1.0
        derivatives = [0.0] * len(down)
        for level, index in enumerate(self.inputs):
            control.check()
            chance = down[index]
            for node, high, low in self.nodes_at(level):
                reached[high] += reached[node] * chance
                reached[low] += reached[node] * (1 - chance)
                derivatives[index] += reached[node] * (below[high] - below[low])
        return derivatives

    def _probabilities(self, down: Sequence[float], control: Control) -> Sequence[float]:
        """For each node, the probability of ending at "down" from there: the Shannon expansion, bottom up."""
        below = array("d", [0.0]) * self.size
        below[1] = 1.0
        for level in reversed(range(len(self.inputs))):
            control.check()
            chance = down[self.inputs[level]]
            rest = 1 - chance
            for node, high, low in self.nodes_at(level):
                below[node] = chance * below[high] + rest * below[low]
        return below


def threshold_bdd(failures: int, width: int, control: Control) -> Bdd:
    """The BDD of a gate that is down when `failures` of its `width` inputs are. Raises `TooLarge` and `Cancelled`.

    It is a grid, with a node for each count of inputs seen down and seen up that leaves the gate undecided.
    """
    spare = width - failures
    if failures * (spare + 1) > _MOST_THRESHOLD_NODES:
        raise TooLarge

    def node(down: int, up: int) -> int:
        return 1 if down == failures else 0 if up > spare else 2 + down * (spare + 1) + up

    levels = []
    for index in range(width):
        control.check()
        counts = range(max(0, index - spare), min(index + 1, failures))
        nodes = array("i", [node(down, index - down) for down in counts])
        if_down = array("i", [node(down + 1, index - down) for down in counts])
        levels.append(BddLevel(index, nodes, if_down, array("i", [node(down, index - down + 1) for down in counts])))
    return Bdd(levels)
