"""A binary decision diagram as flat arrays, and the probabilities that it gives."""

from array import array
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from a2thos_gui.model.control import Control

_NODES_BETWEEN_CHECKS = 50_000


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
