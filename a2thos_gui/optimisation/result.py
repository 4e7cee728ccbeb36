"""What an optimisation returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum

from a2thos_gui.analysis.result import NodeResult
from a2thos_gui.model.choice import Choice, Pick


class Status(StrEnum):
    OPTIMAL = "optimal"
    """Proven: no cheaper choice meets every target."""
    FEASIBLE = "feasible"
    """The choice meets every target; a cheaper one may exist."""
    INFEASIBLE = "infeasible"
    """Proven: no choice meets every target."""
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Optimisation:
    status: Status
    cost: Decimal | None = None
    lower_bound: Decimal | None = None
    choice: Choice | None = None
    choices: Mapping[str, Pick] = field(default_factory=dict)
    """The same choice, node by node."""
    nodes: Mapping[str, NodeResult] = field(default_factory=dict)
    """The services under that choice."""

    @property
    def gap(self) -> float | None:
        """The largest share of the cost that a better choice could still save."""
        if self.cost is None or self.lower_bound is None:
            return None
        return float((self.cost - self.lower_bound) / self.cost) if self.cost else 0.0
