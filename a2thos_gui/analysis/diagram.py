"""A binary decision diagram as flat arrays, and the probabilities that it gives."""

from array import array
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from a2thos_gui.model.control import Control

_NODES_BETWEEN_CHECKS = 50_000
_MOST_THRESHOLD_NODES = 2_000_000


class OutOfReach(Exception):
    """The diagram would outgrow the memory that is set aside for it."""


class Layer(NamedTuple):
    """The nodes that ask about one input, and where each leads if that is down and if it is up."""

    input: int
    nodes: Sequence[int]
    if_down: Sequence[int]
    if_up: Sequence[int]


class Diagram(NamedTuple):
    """Node 0 is "up", node 1 is "down" and node 2 is the top. Layers come top down."""

    size: int
    layers: Sequence[Layer]

    def probability(self, down: Sequence[float], control: Control) -> float:
        """That the top is down, if each input is so with its probability in `down`, independently."""
        return self._probabilities(down, control)[2]

    def slopes(self, down: Sequence[float], control: Control) -> list[float]:
        """The derivative of `probability` by each input's."""
        below = self._probabilities(down, control)
        reached = array("d", [0.0]) * self.size
        reached[2] = 1.0
        slopes = [0.0] * len(down)
        for index, nodes, if_down, if_up in self._checked(self.layers, control):
            chance = down[index]
            for node, high, low in zip(nodes, if_down, if_up, strict=True):
                reached[high] += reached[node] * chance
                reached[low] += reached[node] * (1 - chance)
                slopes[index] += reached[node] * (below[high] - below[low])
        return slopes

    def _probabilities(self, down: Sequence[float], control: Control) -> Sequence[float]:
        below = array("d", [0.0]) * self.size
        below[1] = 1.0
        for index, nodes, if_down, if_up in self._checked(self.layers[::-1], control):
            chance = down[index]
            rest = 1 - chance
            for node, high, low in zip(nodes, if_down, if_up, strict=True):
                below[node] = chance * below[high] + rest * below[low]
        return below

    def _checked(self, layers: Sequence[Layer], control: Control) -> Iterator[Layer]:
        for layer in layers:
            if self.size > _NODES_BETWEEN_CHECKS:
                control.check()
            yield layer


def threshold_diagram(failures: int, width: int, control: Control) -> Diagram:
    """Of a gate that is down when `failures` of its `width` inputs are. Raises `OutOfReach` and `Cancelled`."""
    spare = width - failures
    if failures * (spare + 1) > _MOST_THRESHOLD_NODES:
        raise OutOfReach

    def node(down: int, up: int) -> int:
        return 1 if down == failures else 0 if up > spare else 2 + down * (spare + 1) + up

    layers = []
    for index in range(width):
        control.check()
        counts = range(max(0, index - spare), min(index + 1, failures))
        nodes = array("i", [node(down, index - down) for down in counts])
        if_down = array("i", [node(down + 1, index - down) for down in counts])
        layers.append(Layer(index, nodes, if_down, array("i", [node(down, index - down + 1) for down in counts])))
    return Diagram(2 + failures * (spare + 1), layers)
