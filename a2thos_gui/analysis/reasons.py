"""What stands behind the figures of one analysis: the worst case, and the missing or long-run figures below a node."""

from collections.abc import Collection, Mapping
from fractions import Fraction

from a2thos_gui.analysis.guarantee.bounds import DowntimeBounds
from a2thos_gui.analysis.result import Outage, Reasons
from a2thos_gui.model.graph import Model


class MarkedParts:
    """Parts with some property, such as a missing figure. `above_them` holds them and all that depends on them."""

    def __init__(self, model: Model, parts: Collection[str]) -> None:
        self._model = model
        self._parts = parts
        self.above_them = model.above(parts)

    def under(self, node_id: str) -> tuple[str, ...]:
        """The marked parts at or below the node, sorted. The walk enters only nodes that lead to one."""
        reached = self.above_them & {node_id}
        stack = list(reached)
        while stack:
            fresh = self.above_them.intersection(self._model.nodes[stack.pop()].depends_on) - reached
            reached |= fresh
            stack += fresh
        return tuple(sorted(name for name in reached if name in self._parts))


class NodeReasons(Reasons):
    """The reasons of one node. `bounds` is None if the work stopped before it, and there is then no worst case."""

    def __init__(
        self, node_id: str, bounds: DowntimeBounds | None, missing: MarkedParts, long_run: MarkedParts
    ) -> None:
        self._node_id = node_id
        self._bounds = bounds
        self._missing = missing
        self._long_run = long_run
        self.rests_on_missing = node_id in missing.above_them
        self.rests_on_long_run = node_id in long_run.above_them

    def missing_figures(self) -> tuple[str, ...]:
        return self._missing.under(self._node_id)

    def long_run_figures(self) -> tuple[str, ...]:
        return self._long_run.under(self._node_id)

    def worst_case(self) -> tuple[Outage, ...]:
        return () if self._bounds is None else self._bounds.outages()

    def contributions(self) -> Mapping[str, Fraction]:
        if self._bounds is None:
            return {}
        return {part: time / self._bounds.lower for part, time in self._bounds.usage().items()}
