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


class LineKey(NamedTuple):
    """The legend's entry for a kind of line."""

    label: str
    colour: str
    dashed: bool = False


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
    expected: str = ""
    """The expected figure, where it is shown in the place of the guarantee."""
    ghost: bool = False
    """The node is not in use."""
    has_terms: bool = False


class GroupCard(NamedTuple):
    """What a group's frame or box says."""

    name: str
    swatch: Swatch
    """That of the member which fares worst."""
    contents: str
    summary: str
    """How the members with that swatch fare, if it says anything."""
    ghost: bool


def is_part(node: Node) -> bool:
    """Whether its gate says nothing yet, so that the node is better shown as a part."""
    return has_own_figure(node) and not node.depends_on and node.gate is Gate.AND


def is_unconnected(node: Node) -> bool:
    """Whether it is a service or a gate as it comes from the palette, which wants dependencies more than a figure."""
    return not (node.depends_on or has_own_figure(node))


def has_own_figure(node: Node) -> bool:
    return node.availability is not UNSET or node.outsourced or node.estimate is not None
