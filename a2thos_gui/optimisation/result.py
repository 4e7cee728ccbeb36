"""What the optimiser and its other queries return."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Context, Decimal
from enum import StrEnum
from fractions import Fraction

from a2thos_gui.analysis.result import NodeResult
from a2thos_gui.model.choice import Choice, Pick
from a2thos_gui.model.graph import Basis

_EXACT = Context(prec=80)


def total_of(cost: Decimal, downtime_cost: Decimal) -> Decimal:
    """Prices plus expected loss, with every digit of the prices."""
    return _EXACT.add(cost, downtime_cost) if downtime_cost else cost


class WithTotalCost:
    """A result with prices and an expected loss, either of which may not be known."""

    cost: Decimal | None
    downtime_cost: Decimal | None

    @property
    def total_cost(self) -> Decimal | None:
        return None if self.cost is None or self.downtime_cost is None else total_of(self.cost, self.downtime_cost)


class Status(StrEnum):
    OPTIMAL = "optimal"
    """Proven: no cheaper choice meets every target; with a cost of downtime, none by more than 0.01% of the total."""
    FEASIBLE = "feasible"
    """The choice meets every target; a cheaper one may exist."""
    INFEASIBLE = "infeasible"
    """Proven: no choice meets every target."""
    UNKNOWN = "unknown"
    """The search stopped with neither a choice nor a proof."""


@dataclass(frozen=True)
class Optimisation(WithTotalCost):
    """The cheapest choice that was found, and what is proven about it."""

    status: Status
    cost: Decimal | None = None
    """The price of the choice."""
    lower_bound: Decimal | None = None
    """No choice that meets every target has a lower total."""
    choice: Choice | None = None
    choices: Mapping[str, Pick] = field(default_factory=dict)
    """The same choice, for each outsourced node in use."""
    nodes: Mapping[str, NodeResult] = field(default_factory=dict)
    """The services under that choice."""
    left_out: tuple[str, ...] = ()
    """The nodes that are left out, by the choice or for good, in the model's order; not those that go with them."""
    downtime_cost: Decimal = Decimal(0)
    """The expected loss in one period."""

    @property
    def gap(self) -> float | None:
        """The largest share of the total that a better choice could still save."""
        if (total := self.total_cost) is None or self.lower_bound is None:
            return None
        return float((total - self.lower_bound) / total) if total else 0.0


@dataclass(frozen=True)
class FrontierPoint(WithTotalCost):
    cost: Decimal
    """The prices alone."""
    guaranteed: Fraction
    choice: Choice
    choices: Mapping[str, Pick]
    expected_unavailability: float | None = None
    """None only where the basis is the guarantee and this figure was not reached."""
    basis: Basis = Basis.GUARANTEED
    downtime_cost: Decimal | None = Decimal(0)
    """The expected loss of all services; None if it was not reached."""

    @property
    def expected(self) -> float | None:
        return None if self.expected_unavailability is None else 1 - self.expected_unavailability

    @property
    def judged(self) -> Fraction:
        """The figure that the frontier goes by."""
        if self.basis is Basis.GUARANTEED or self.expected_unavailability is None:
            return self.guaranteed
        return 1 - Fraction(f"{self.expected_unavailability:.12g}")


@dataclass(frozen=True)
class Frontier:
    """The Pareto frontier of prices against the figure that one node is judged on."""

    node_id: str
    points: tuple[FrontierPoint, ...] = ()
    """By rising price and rising figure. Each keeps the other targets."""
    complete: bool = False
    """Proven to be every best trade-off; if not, a sample. Complete and empty: the other targets are out of reach."""
    basis: Basis = Basis.GUARANTEED


@dataclass(frozen=True)
class BudgetAnswer(WithTotalCost):
    """The choice with the best margin that a budget buys."""

    status: Status
    """Infeasible: nothing costs so little while the other targets are met."""
    budget: Decimal
    node_id: str | None = None
    margin: Fraction | None = None
    """The smallest of judged figure minus target among the services asked about. A missing target counts as 0."""
    cost: Decimal | None = None
    choice: Choice | None = None
    choices: Mapping[str, Pick] = field(default_factory=dict)
    nodes: Mapping[str, NodeResult] = field(default_factory=dict)
    """Both figures and the basis of each service."""
    downtime_cost: Decimal | None = Decimal(0)
    """The expected loss, which the budget does not limit; None if it was not reached."""


@dataclass(frozen=True)
class Alternative:
    cost: Decimal
    choice: Choice
    choices: Mapping[str, Pick]
    nodes: Mapping[str, NodeResult]
    """Both figures and the basis of each service."""
    downtime_cost: Decimal = Decimal(0)

    @property
    def total_cost(self) -> Decimal:
        return total_of(self.cost, self.downtime_cost)


@dataclass(frozen=True)
class Alternatives:
    """The few cheapest choices."""

    entries: tuple[Alternative, ...] = ()
    """By rising total, the cheapest choice first. Each meets every target, and any two differ in some node."""
    proven: bool = False
    """No choice outside the list is cheaper than one in it, and a list that is short holds every choice there is."""


class Hindrance(StrEnum):
    """Why a part cannot be made better."""

    MISSING = "has no figure"
    FIXED = "has nothing else on offer"
    BEST_LEVEL = "is at the best level on offer"
    RESTRICTED = "is kept from a better level by a pin or an exclusion"
    BUNDLED = "can be better only under a choice of bundles that gains nothing in all"
    TERMS = "can have a higher figure only on terms that gain nothing in all"
    LEFT_OUT = "is left out"


@dataclass(frozen=True)
class Obstacle:
    """A part that keeps a service from its target."""

    node_id: str
    downtime: Fraction
    """The share of the period that the part is down in the service's worst case, under the best choice.

    Where the service is judged on its expected figure, the share of all time that the part is expected to be down.
    """
    gain: Fraction
    """What the figure that the service is judged on would gain if the part never failed."""
    hindrance: Hindrance


@dataclass(frozen=True)
class Shortfall(WithTotalCost):
    """A target that no choice reaches."""

    node_id: str
    target: Fraction
    best: Fraction
    """The highest figure, on its `basis`, that any choice gives this service, the other targets set aside."""
    proven: bool
    """If not, time ran out and a higher figure may exist."""
    choice: Choice
    obstacles: tuple[Obstacle, ...] = ()
    """The largest gain first."""
    basis: Basis = Basis.GUARANTEED
    result: NodeResult | None = None
    """Both of the service's figures under `choice`."""
    cost: Decimal | None = None
    """The price of `choice`, which buys the best of everything. A cheaper one may do as well."""
    downtime_cost: Decimal | None = Decimal(0)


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
