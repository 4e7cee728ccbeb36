"""What stands behind the figures of one analysis: the worst case, and the missing or long-run figures below a node."""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from fractions import Fraction

from a2thos_gui.analysis.guarantee.bounds import DowntimeBounds
from a2thos_gui.analysis.guarantee.causes import OutageCauses
from a2thos_gui.analysis.result import Outage, Reasons
from a2thos_gui.model.graph import Model
from a2thos_gui.model.traversal import reachable


class MarkedParts:
    """Parts with some property, such as a missing figure. `above_them` holds them and all that depends on them."""

    def __init__(self, model: Model, parts: Collection[str]) -> None:
        self._model = model
        self._parts = parts
        self.above_them = model.above(parts)

    def under(self, node_id: str) -> tuple[str, ...]:
        """The marked parts at or below the node, sorted. The walk enters only nodes that lead to one."""
        reached = reachable([node_id], lambda name: self.above_them.intersection(self._model.nodes[name].depends_on))
        return tuple(sorted(name for name in reached if name in self._parts))


@dataclass(eq=False, repr=False)
class NodeReasons(Reasons):
    """The reasons of one node. `bounds` is None if the work stopped before it, and there is then no worst case."""

    node_id: str
    bounds: DowntimeBounds | None
    missing: MarkedParts
    long_run: MarkedParts
    causes: Callable[[], OutageCauses] | None = None
    """For a node with small print below it."""

    def missing_figures(self) -> tuple[str, ...]:
        return self.missing.under(self.node_id)

    def long_run_figures(self) -> tuple[str, ...]:
        return self.long_run.under(self.node_id)

    def worst_case(self) -> tuple[Outage, ...]:
        outages = () if self.bounds is None else self.bounds.outages()
        return outages if self.causes is None else self.causes().outages(outages)

    def contributions(self) -> Mapping[str, Fraction]:
        if self.bounds is None:
            return {}
        times: dict[str, Fraction] = self.bounds.usage() if self.causes is None else defaultdict(Fraction)
        for parts, share in () if self.causes is None else self.worst_case():
            for part in parts:
                times[part] += share
        return {part: time / self.bounds.lower for part, time in times.items()}
