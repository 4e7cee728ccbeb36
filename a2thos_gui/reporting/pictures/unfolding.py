"""A service's dependencies as a tree, for diagrams that cannot draw sharing as joined lines.

Each node is opened once, where it is nearest to the service, and only named wherever else it is needed. So the tree
has one branch for each dependency, however many paths the graph holds.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

from a2thos_gui.model.figures import OwnFigure
from a2thos_gui.model.graph import Model, Node
from a2thos_gui.model.traversal import reachable

MOST_BRANCHES = 3000


@dataclass(eq=False)
class Branch:
    """One occurrence of a node in the tree."""

    node: Node
    figure: OwnFigure | None
    uses: int
    """How many nodes below the service need this one directly."""
    repeat: bool = False
    """The node has dependencies, and another branch stands for them."""
    children: list["Branch"] = field(default_factory=list, repr=False)
    undrawn: int = 0
    """How many of the node's dependencies did not fit in the tree."""

    @property
    def shared(self) -> bool:
        return self.uses > 1

    @property
    def is_part(self) -> bool:
        """Nothing hangs below it. A k-of-n node that is short of inputs is down whatever they do."""
        return not self.node.depends_on or self.node.unfinished or self.node.left_out


def unfold(model: Model, figures: Mapping[str, OwnFigure], service: str, most: int = MOST_BRANCHES) -> list[Branch]:
    """At most `most` branches: the service's first, and each before its children."""

    def needs(node_id: str) -> tuple[str, ...]:
        return () if model.nodes[node_id].left_out else model.nodes[node_id].depends_on

    uses = Counter(name for node_id in reachable([service], needs) for name in needs(node_id))
    branches = [Branch(model.nodes[service], figures.get(service), 1)]
    opened = set()
    for branch in branches:
        if branch.is_part:
            continue
        if branch.node.id in opened:
            branch.repeat = True
            continue
        opened.add(branch.node.id)
        drawn = branch.node.depends_on[: most - len(branches)]
        branch.children = [Branch(model.nodes[name], figures.get(name), uses[name]) for name in drawn]
        branch.undrawn = len(branch.node.depends_on) - len(drawn)
        branches += branch.children
    return branches
