"""What a diagram is made of. All text is plain."""

from enum import Enum, auto
from typing import NamedTuple


class VertexShape(Enum):
    ROUNDED = auto()
    CIRCLE = auto()
    """Stretched sideways to hold its label."""
    BOX = auto()
    BAR = auto()
    """A filled box."""


class VertexTone(Enum):
    PLAIN = auto()
    GOOD = auto()
    BAD = auto()
    ACCENT = auto()


class Vertex(NamedTuple):
    id: str
    label: str = ""
    shape: VertexShape = VertexShape.ROUNDED
    tone: VertexTone = VertexTone.PLAIN
    detail: str = ""
    """A second, quieter line."""
    on_top: bool = False
    """Its cycle is drawn as starting here. A cycle with no such vertex starts at the first that is listed."""


class Arrow(NamedTuple):
    source: str
    target: str
    label: str = ""
    blocking: bool = False
    """It ends in a ring, as a Petri net's inhibitor arc does."""
