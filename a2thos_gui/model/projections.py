"""Which fields of a model each engine reads.

The window hands an engine a projection of the model, in which every other field is blank, and keeps the answer for
as long as the projection stays the same. So an engine cannot come to depend on a field whose edits would not run it
again. A new field of `Model`, `Node` or `Scenario` joins one of the sets below; a test fails until it has.
"""

from collections.abc import Set
from operator import attrgetter

from msgspec.structs import asdict

from a2thos_gui.model.figures import offer_frame
from a2thos_gui.model.graph import Model, Node

# A name stands for the field of that name in `Model` and in `Node` alike.
_GRAPH = {"nodes", "id", "gate", "k", "depends_on", "left_out"}
_PROMISES = {"target", "basis", "service_hours", "downtime_cost"}
_FIGURES = {"period", "catalogues", "availability", "per", "measured", "estimate", "catalogue", "options", "contract"}
_SMALL_PRINT = {"terms", "joint_slas", "bundles", "common_cause"}
"""A contract that names a bundle has other terms than one that names a level."""
_PURCHASING = {"currency", "pinned", "excluded", "optional"}
_USERS = {"functions", "user_classes"}
_LOGS = {"time_zone", "log_names"}
UNREAD = {"name", "note", "layout", "groups", "kind", "doubts"}
"""For people only. Of a scenario, the comparison reads all but the note."""


class Projection:
    """The part of a model that one engine reads."""

    def __init__(self, fields: Set[str], *, outlives_contracts: bool = False) -> None:
        """With `outlives_contracts`, answers hold whatever the outsourced nodes have today."""
        self.fields, self._outlives_contracts = fields, outlives_contracts
        self._model_blanks = {name: blank for name, blank in asdict(Model()).items() if name not in fields}
        self._node_blanks = {name: blank for name, blank in asdict(Node("")).items() if name not in fields}
        self._unread_of = attrgetter(*self._node_blanks)
        self._all_blank = self._unread_of(Node(""))

    def of(self, model: Model) -> Model:
        """What the engine is given. Never put it back into the document, which would lose the blanked fields."""
        return self._settings(model, {node.id: self._node(node) for node in model.nodes.values()})

    def same(self, one: Model, other: Model) -> bool:
        """Whether an answer for one model holds for the other. Quick, since an edit shares its untouched nodes."""
        if len(one.nodes) != len(other.nodes) or self._settings(one, {}) != self._settings(other, {}):
            return False
        return one.nodes is other.nodes or all(
            self._compared(one, ours) == self._compared(other, theirs)
            for ours, theirs in zip(one.nodes.values(), other.nodes.values(), strict=True)
            if ours is not theirs
        )

    def _settings(self, model: Model, nodes: dict[str, Node]) -> Model:
        scenarios = tuple(scenario.replace(note="") for scenario in model.scenarios)
        return model.replace(nodes=nodes, scenarios=scenarios).replace(**self._model_blanks)

    def _compared(self, model: Model, node: Node) -> Node:
        if self._outlives_contracts and node.outsourced and node.measured is None:
            # Signing a level writes its time frame into the node, so that frame is spelt out before and after.
            node = node.replace(availability=None, contract=None, per=offer_frame(model, node))
        if self._outlives_contracts and node.optional:
            node = node.replace(left_out=False)
        return self._node(node)

    def _node(self, node: Node) -> Node:
        return node if self._unread_of(node) == self._all_blank else node.replace(**self._node_blanks)


GUARANTEES = Projection(_GRAPH | _PROMISES | _FIGURES | _SMALL_PRINT)
"""Guarantees, expected figures, worst cases and weak points."""
USAGE = Projection(GUARANTEES.fields | _USERS)
REPLAY = Projection(GUARANTEES.fields | _LOGS)
OPTIMISER = Projection(GUARANTEES.fields | _PURCHASING, outlives_contracts=True)
"""Every search for a choice. Today's contracts only break ties, so the answers outlive applying one of them."""
COMPARISON = Projection(OPTIMISER.fields | {"scenarios"})
"""Today's contracts beside the other ways to buy."""
