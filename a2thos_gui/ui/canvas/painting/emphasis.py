"""Which nodes and edges are highlighted, and which fade."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass
from enum import IntEnum, auto

from a2thos_gui.model.edits.structure import Edge
from a2thos_gui.model.graph import Model

_FADE_BESIDE_SELECTION = 0.16
"""Something is selected nearly all the time while one draws, so the rest must stay easy to read."""


class EdgeRole(IntEnum):
    """How an edge is coloured; later ones are painted over earlier ones."""

    GHOST = auto()
    """To or from a node that is not in use."""
    FADED = auto()
    PLAIN = auto()
    NEEDING = auto()
    """On a path from something that needs the selection."""
    NEEDED = auto()
    """On a path to something that the selection needs."""
    CYCLE = auto()


@dataclass(frozen=True)
class Emphasis:
    selected: Set[str] = frozenset()
    highlighted: Set[str] = frozenset()
    """Ringed, because a panel or a gesture points at them."""
    in_focus: Set[str] | None = None
    """If given, all other nodes fade."""
    needed: Set[str] = frozenset()
    needing: Set[str] = frozenset()
    cycle: Set[Edge] = frozenset()
    fade: float = 0.45
    """How far the colours of a faded node go towards the canvas's."""
    groups: Set[str] = frozenset()
    """The selected groups. Their frames are ringed in the place of their members."""

    @classmethod
    def around(cls, model: Model, selection: Set[str], *, fade: bool) -> "Emphasis":
        needed, needing = model.below(selection), model.above(selection)
        related = needed | needing
        in_focus = related if fade and len(related) > len(selection) else None
        return cls(selection, in_focus=in_focus, needed=needed, needing=needing, fade=_FADE_BESIDE_SELECTION)

    @classmethod
    def of_cycle(cls, cycle: Sequence[str]) -> "Emphasis":
        return cls(in_focus=set(cycle), cycle=set(zip(cycle, [*cycle[1:], cycle[0]], strict=True)))

    def edges(self, model: Model) -> Iterator[Edge]:
        """The highlighted edges."""
        yield from self.cycle
        yield from ((node_id, name) for node_id in self.needed for name in model.nodes[node_id].depends_on)
        yield from ((name, node_id) for node_id in self.needing for name in model.dependants[node_id])

    def is_faded(self, node_id: str) -> bool:
        return self.in_focus is not None and node_id not in self.in_focus

    def role(self, edge: Edge) -> EdgeRole:
        if edge[0] in self.needed:
            return EdgeRole.NEEDED
        if edge[1] in self.needing:
            return EdgeRole.NEEDING
        if self.in_focus is None:
            return EdgeRole.PLAIN
        if edge in self.cycle:
            return EdgeRole.CYCLE
        return EdgeRole.PLAIN if edge[0] in self.in_focus and edge[1] in self.in_focus else EdgeRole.FADED
