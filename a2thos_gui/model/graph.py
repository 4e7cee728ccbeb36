"""The model: nodes, what they depend on, and everything that is saved with them."""

from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from functools import cached_property

from msgspec import UNSET, UnsetType, field

from a2thos_gui.errors import CycleError
from a2thos_gui.model.catalogue import Bundle, Catalogue, Option
from a2thos_gui.model.estimate import Estimate
from a2thos_gui.model.groups import Group
from a2thos_gui.model.terms import JointSla, Terms
from a2thos_gui.model.traversal import reachable
from a2thos_gui.model.usage import Function, UserClass
from a2thos_gui.model.value import Value
from a2thos_gui.periods.frames import Frame
from a2thos_gui.periods.hours import Hours
from a2thos_gui.text.hours import hours_of
from a2thos_gui.text.lists import counted

Point = tuple[float, float]
"""The centre of a node on the canvas; y grows downwards."""


class Gate(StrEnum):
    AND = "and"
    OR = "or"
    K_OF_N = "k_of_n"


class Basis(StrEnum):
    """The figure that a target is judged on."""

    GUARANTEED = "guaranteed"
    EXPECTED = "expected"


class PartKind(StrEnum):
    """What sort of thing a part is. It only chooses an icon."""

    SERVER = "server"
    DATABASE = "database"
    NETWORK = "network"
    SITE = "site"
    OUTSIDE_SERVICE = "outside_service"


class Node(Value, frozen=True):
    """A service or a part. It is up when it works itself and enough of its dependencies are up."""

    id: str
    gate: Gate = Gate.AND
    k: int | None = None
    depends_on: tuple[str, ...] = ()
    availability: Fraction | UnsetType | None = UNSET
    """None is "not known", which promises nothing. UNSET is "not given": see `figures.own_figure`."""
    per: Frame | None = None
    terms: Terms | None = None
    """The small print of its figure, unless its level or catalogue has some: see `figures.todays_terms`."""
    measured: Fraction | None = None
    """The long-run availability that outage logs show. The expected figure takes it in place of the promised one."""
    estimate: Estimate | None = None
    catalogue: str | None = None
    options: tuple[Option, ...] = ()
    contract: str | None = None
    """The level or bundle that today's figure stands for, which settles its price, its terms and if it is a mean."""
    pinned: str | None = None
    """The level or bundle that the optimiser must take."""
    excluded: tuple[str, ...] = ()
    """The levels and bundles that the optimiser must not take."""
    optional: bool = False
    """The optimiser decides whether to have it."""
    left_out: bool = False
    """It is not there today, so it is always down."""
    target: Fraction | None = None
    basis: Basis | None = None
    """With None, the model's."""
    service_hours: tuple[str, ...] = ()
    """Its own results and target count only these hours. Those of the nodes that need it are not affected."""
    downtime_cost: Decimal | None = None
    """The money lost in an hour down."""
    kind: PartKind | None = None
    note: str = ""
    doubts: tuple[str, ...] = ()
    """What an import could not settle about it, until the user clears it."""
    log_names: tuple[str, ...] = ()
    """What outage logs call it, besides its id."""

    @property
    def needed(self) -> int:
        """How many of the dependencies must be up; never more than there are (see `unfinished`)."""
        count = len(self.depends_on)
        if self.gate is Gate.AND:
            return count
        return min(count, 1 if self.gate is Gate.OR else self.k or count)

    @property
    def unfinished(self) -> bool:
        """A k-of-n node that is still short of k dependencies. It promises nothing, whatever its figure."""
        return self.k is not None and self.k > len(self.depends_on)

    @property
    def outsourced(self) -> bool:
        return self.catalogue is not None or bool(self.options)

    @property
    def virtual(self) -> bool:
        """It has dependencies and no figure of any kind, so it cannot fail by itself."""
        return self.availability is UNSET and bool(self.depends_on) and not self.outsourced and self.estimate is None

    @property
    def declared_service(self) -> bool:
        return self.target is not None or self.downtime_cost is not None

    @property
    def hours(self) -> Hours:
        """The hours that its results count."""
        return hours_of(self.service_hours)


class Scenario(Value, frozen=True):
    """A named variant of the model. Each table replaces the entries that it names and leaves the rest."""

    name: str
    note: str = ""
    optimise: bool = True
    """Whether it is judged by its cheapest choice; if not, by its contracts as they stand."""
    availability: dict[str, Fraction | None] = field(default_factory=dict)
    targets: dict[str, Fraction | None] = field(default_factory=dict)
    catalogues: dict[str, Catalogue] = field(default_factory=dict)
    options: dict[str, tuple[Option, ...]] = field(default_factory=dict)
    choices: dict[str, str] = field(default_factory=dict)
    """Node id → the level or bundle that it takes and is pinned to."""
    terms: dict[str, Terms | None] = field(default_factory=dict)
    measured: dict[str, Fraction | None] = field(default_factory=dict)
    service_hours: dict[str, tuple[str, ...]] = field(default_factory=dict)
    optional: dict[str, bool] = field(default_factory=dict)
    left_out: dict[str, bool] = field(default_factory=dict)
    """An optional node that is named here, and not under `optional`, is held in or out."""
    basis: dict[str, Basis | None] = field(default_factory=dict)
    downtime_cost: dict[str, Decimal | None] = field(default_factory=dict)
    joint_slas: tuple[JointSla, ...] | None = None
    """In place of all the model's."""
    common_cause: Fraction | None = None


SCENARIO_NODE_FIELDS = ("terms", "measured", "service_hours", "optional", "left_out", "basis", "downtime_cost")
"""The tables of a scenario that simply set the node field of the same name."""
SCENARIO_NODE_TABLES = ("availability", "targets", "options", "choices", *SCENARIO_NODE_FIELDS)
"""All its tables that go by node id."""


class Model(Value, frozen=True, dict=True):
    """One study. Never change its mappings in place: threads and undo steps share them."""

    nodes: Mapping[str, Node] = field(default_factory=dict)
    name: str = ""
    note: str = ""
    period: Frame = Frame.MONTH
    currency: str = ""
    basis: Basis = Basis.GUARANTEED
    common_cause: Fraction = Fraction(0)
    """The share of the time in which outages fall as badly as they can, not independently. For the expected figure."""
    time_zone: str = ""
    """The IANA name of the clock that outage logs are converted to; empty for UTC."""
    doubts: tuple[str, ...] = ()
    """What an import could not settle, where that is about no one node."""
    catalogues: Mapping[str, Catalogue] = field(default_factory=dict)
    bundles: tuple[Bundle, ...] = ()
    joint_slas: tuple[JointSla, ...] = ()
    scenarios: tuple[Scenario, ...] = ()
    functions: tuple[Function, ...] = ()
    user_classes: tuple[UserClass, ...] = ()
    groups: tuple[Group, ...] = ()
    layout: Mapping[str, Point] = field(default_factory=dict)

    def with_nodes(self, nodes: Iterable[Node]) -> "Model":
        """The model with these nodes added, or put in the place of those with the same ids."""
        return self.replace(nodes={**self.nodes, **{node.id: node for node in nodes}})

    @cached_property
    def dependants(self) -> Mapping[str, list[str]]:
        """Node id → the nodes that depend on it directly."""
        above: dict[str, list[str]] = {node_id: [] for node_id in self.nodes}
        for node in self.nodes.values():
            for dependency in node.depends_on:
                above[dependency].append(node.id)
        return above

    @cached_property
    def bottom_up(self) -> tuple[str, ...]:
        """Every id, each after all that it depends on. Raises `CycleError`."""
        waiting = {node.id: len(node.depends_on) for node in self.nodes.values()}
        order = [node_id for node_id, count in waiting.items() if count == 0]
        for node_id in order:
            for dependant in self.dependants[node_id]:
                waiting[dependant] -= 1
                if waiting[dependant] == 0:
                    order.append(dependant)
        if len(order) < len(self.nodes):
            raise CycleError(self._cycle_among({node_id for node_id, count in waiting.items() if count}))
        return tuple(order)

    @cached_property
    def services(self) -> tuple[str, ...]:
        """The nodes with a target or a cost of downtime; if there are none, those that nothing depends on."""
        promised = tuple(node.id for node in self.nodes.values() if node.declared_service)
        return promised or tuple(node_id for node_id, above in self.dependants.items() if not above)

    @cached_property
    def left_out(self) -> frozenset[str]:
        return frozenset(node.id for node in self.nodes.values() if node.left_out)

    @cached_property
    def in_use(self) -> Set[str]:
        """The nodes that are there today. Only they are paid for."""
        return self.in_use_without(self.left_out)

    def in_use_without(self, left_out: Set[str]) -> Set[str]:
        """The nodes that a service, or a node that nothing depends on, reaches through nodes that are not left out."""
        if not left_out:
            return self.nodes.keys()
        tops = (node.id for node in self.nodes.values() if node.declared_service or not self.dependants[node.id])
        starts = (name for name in tops if name not in left_out)
        return set(reachable(starts, lambda name: (it for it in self.nodes[name].depends_on if it not in left_out)))

    @cached_property
    def joint_slas_in_force(self) -> tuple[JointSla, ...]:
        """Those whose parts are all in use. An unfinished gate, which is always down, voids one too."""
        return tuple(
            joint
            for joint in self.joint_slas
            if all(part in self.in_use and not self.nodes[part].unfinished for part in joint.parts)
        )

    def basis_of(self, node_id: str) -> Basis:
        return self.nodes[node_id].basis or self.basis

    def below(self, node_ids: Iterable[str]) -> set[str]:
        """These nodes and all that they need, directly or not."""
        reached = set(node_ids)
        stack = list(reached)
        while stack:
            fresh = [name for name in self.nodes[stack.pop()].depends_on if name not in reached]
            reached.update(fresh)
            stack += fresh
        return reached

    def above(self, node_ids: Iterable[str]) -> set[str]:
        """These nodes and all that need them, directly or not."""
        reached = set(node_ids)
        stack = list(reached)
        while stack:
            fresh = [name for name in self.dependants[stack.pop()] if name not in reached]
            reached.update(fresh)
            stack += fresh
        return reached

    def down_with(self, failed: Iterable[str]) -> set[str]:
        """Every node that is down while exactly the `failed` ones fail by themselves."""
        down = {*failed, *self.left_out}
        for node_id in self.bottom_up:
            node = self.nodes[node_id]
            if node.unfinished or sum(name not in down for name in node.depends_on) < node.needed:
                down.add(node_id)
        return down

    def same_but_for_layout(self, other: "Model") -> bool:
        """Whether the two differ at most in their drawing positions. For results, see `projections`."""
        return self is other or self.replace(layout=other.layout) == other

    def _cycle_among(self, stuck: set[str]) -> list[str]:
        # Every stuck node needs another stuck one, so a walk through them must come back on itself.
        step_of: dict[str, int] = {}
        node_id = next(name for name in self.nodes if name in stuck)
        while node_id not in step_of:
            step_of[node_id] = len(step_of)
            node_id = next(name for name in self.nodes[node_id].depends_on if name in stuck)
        return list(step_of)[step_of[node_id] :]


def model_of(nodes: Iterable[Node], **settings: object) -> Model:
    """A model of these nodes, unchecked; `settings` are its other fields."""
    return Model(nodes={node.id: node for node in nodes}).replace(**settings)


def describe_gate(node: Node) -> str:
    if node.gate is Gate.K_OF_N:
        return f"needs {node.k} of {len(node.depends_on)}"
    return "needs all" if node.gate is Gate.AND else "needs any one"


def describe_contents(model: Model) -> str:
    """What a model holds, such as "6 nodes, 5 dependencies"."""
    dependencies = sum(len(node.depends_on) for node in model.nodes.values())
    parts = [counted(len(model.nodes), "node"), counted(dependencies, "dependency", "dependencies")]
    return ", ".join([*parts, counted(len(model.catalogues), "catalogue")] if model.catalogues else parts)
