"""What stands behind the figures of one analysis."""

from collections.abc import Collection, Mapping
from fractions import Fraction

from a2thos_gui.analysis.guarantee.bounds import DowntimeBounds
from a2thos_gui.analysis.result import Outage, Reasons
from a2thos_gui.model.graph import Model


class Marked:
    """Some parts of a model, and all that rests on them."""

    def __init__(self, model: Model, parts: Collection[str]) -> None:
        self._model = model
        self._parts = parts
        self.resting = model.above(parts)

    def under(self, node_id: str) -> tuple[str, ...]:
        reached = self.resting & {node_id}
        stack = list(reached)
        while stack:
            fresh = self.resting.intersection(self._model.nodes[stack.pop()].depends_on) - reached
            reached |= fresh
            stack += fresh
        return tuple(sorted(name for name in reached if name in self._parts))


class NodeReasons(Reasons):
    def __init__(self, node_id: str, solution: DowntimeBounds | None, missing: Marked, long_run: Marked) -> None:
        self._node_id = node_id
        self._solution = solution
        self._missing = missing
        self._long_run = long_run
        self.rests_on_missing = node_id in missing.resting
        self.rests_on_long_run = node_id in long_run.resting

    def missing_figures(self) -> tuple[str, ...]:
        return self._missing.under(self._node_id)

    def long_run_figures(self) -> tuple[str, ...]:
        return self._long_run.under(self._node_id)

    def worst_case(self) -> tuple[Outage, ...]:
        return () if self._solution is None else self._solution.outages()

    def contributions(self) -> Mapping[str, Fraction]:
        if self._solution is None:
            return {}
        return {part: time / self._solution.lower for part, time in self._solution.usage().items()}
