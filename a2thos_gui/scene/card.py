"""What a node says in a drawing, and in which colours."""

from typing import NamedTuple

from msgspec import UNSET

from a2thos_gui.model.graph import Gate, Node


class Swatch(NamedTuple):
    """A node's colours, with the legend's word and mark for them."""

    label: str
    stroke: str
    fill: str
    mark: str = ""
    plain: bool = False
    """It says nothing about the node, and has no entry in the legend."""


class Card(NamedTuple):
    """The texts of one node, ready to show."""

    node: Node
    name: str
    swatch: Swatch
    gate: str = ""
    own: str = ""
    """Its own figure, with the level that it is bought at."""
    guarantee: str = ""
    mark: str = ""
    target: str = ""
    remark: str = ""
    """Shown in the place of the target."""
    level: str = ""
    """The level that the previewed choice takes."""
    changed: bool = False
    """That level is not today's."""
    stale: bool = False


def is_part(node: Node) -> bool:
    """Whether its gate says nothing yet, so that the node is better shown as a part."""
    return _can_fail(node) and not node.depends_on and node.gate is Gate.AND


def is_unconnected(node: Node) -> bool:
    """Whether it is a service or a gate as it comes from the palette, which wants dependencies more than a figure."""
    return not (node.depends_on or _can_fail(node))


def _can_fail(node: Node) -> bool:
    return node.availability is not UNSET or node.outsourced or node.estimate is not None
