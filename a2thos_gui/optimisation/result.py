"""What the optimiser and its other queries return."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction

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
    """The search stopped with neither a choice nor a proof."""


@dataclass(frozen=True)
class Optimisation:
    """The cheapest choice that was found, and what is proven about it."""

    status: Status
    cost: Decimal | None = None
    """The price of the choice."""
    lower_bound: Decimal | None = None
    """No choice that meets every target has a lower objective, which is the price."""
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


@dataclass(frozen=True)
class FrontierPoint:
    cost: Decimal
    guaranteed: Fraction
    choice: Choice
    choices: Mapping[str, Pick]


@dataclass(frozen=True)
class Frontier:
    """The Pareto frontier of cost against one node's guarantee."""

    node_id: str
    points: tuple[FrontierPoint, ...] = ()
    """By rising cost and rising guarantee. Each keeps the other targets."""
    complete: bool = False
    """Proven to be every best trade-off; if not, a sample. Complete and empty: the other targets are out of reach."""


@dataclass(frozen=True)
class BudgetAnswer:
    """The choice with the best margin that a budget buys."""

    status: Status
    """Infeasible: nothing costs so little while the other targets are met."""
    budget: Decimal
    node_id: str | None = None
    margin: Fraction | None = None
    """The smallest of guarantee minus target among the services asked about. A missing target counts as 0."""
    cost: Decimal | None = None
    choice: Choice | None = None
    choices: Mapping[str, Pick] = field(default_factory=dict)
    nodes: Mapping[str, NodeResult] = field(default_factory=dict)


@dataclass(frozen=True)
class Alternative:
    cost: Decimal
    choice: Choice
    choices: Mapping[str, Pick]
    nodes: Mapping[str, NodeResult]


@dataclass(frozen=True)
class Alternatives:
    """The few cheapest choices."""

    entries: tuple[Alternative, ...] = ()
    """By rising cost, the cheapest choice first. Each meets every target, and any two differ in some node."""
    proven: bool = False
    """No choice outside the list is cheaper than one in it, and a list that is short holds every choice there is."""


class Hindrance(StrEnum):
    """Why a part cannot be made better."""

    MISSING = "has no figure"
    FIXED = "has nothing else on offer"
    BEST_LEVEL = "is at the best level on offer"
    RESTRICTED = "is kept from a better level by a pin or an exclusion"
    BUNDLED = "can be better only under a choice of bundles that gains nothing in all"


@dataclass(frozen=True)
class Obstacle:
    """A part that keeps a service from its target."""

    node_id: str
    downtime: Fraction
    """The share of the period that the part is down in the service's worst case, under the best choice."""
    gain: Fraction
    """What the guarantee would gain if the part never failed."""
    hindrance: Hindrance


@dataclass(frozen=True)
class Shortfall:
    """A target that no choice reaches."""

    node_id: str
    target: Fraction
    best: Fraction
    """The highest guarantee that any choice gives this service, the other targets set aside."""
    proven: bool
    """If not, time ran out and a higher guarantee may exist."""
    choice: Choice
    obstacles: tuple[Obstacle, ...] = ()
    """The largest gain first."""


@dataclass(frozen=True)
class Infeasibility:
    """Why no choice meets every target."""

    status: Status
    """Feasible: nothing is out of reach. Infeasible: one of the three fields below says why. Or unknown."""
    shortfalls: tuple[Shortfall, ...] = ()
    """The targets that no choice reaches."""
    conflict: tuple[str, ...] = ()
    """Targets that can each be reached, but not together. Without any one of them the others can."""
    unsupplied: tuple[str, ...] = ()
    """Nodes whose pins and exclusions leave no choice at all."""
