"""A choice of levels and bundles: what it costs, and the model once it is signed."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from decimal import Context, Decimal
from fractions import Fraction
from functools import reduce
from typing import NamedTuple

from msgspec import UNSET, field

from a2thos_gui.model.catalogue import Bundle, Level
from a2thos_gui.model.figures import levels_of, offer_frame
from a2thos_gui.model.graph import Model, Node
from a2thos_gui.model.value import Value
from a2thos_gui.periods.frames import worst_downtime

_EXACT = Context(prec=60)
"""The default of 28 digits would round a sum of the longest prices allowed."""


class Choice(Value, frozen=True):
    """The bundles taken, and a level for each outsourced node outside them."""

    levels: Mapping[str, str] = field(default_factory=dict)
    bundles: tuple[str, ...] = ()


class Pick(NamedTuple):
    """What one node gets: a level, or its share of a bundle."""

    name: str
    availability: Fraction
    bundled: bool = False


class OrderLine(NamedTuple):
    source: str
    """The catalogue's name, the node's id for an option of its own, or empty for a bundle."""
    name: str
    nodes: tuple[str, ...]
    quantity: int
    list_price: Decimal
    """Of one unit, before any quantity discount."""
    unit_price: Decimal

    @property
    def total(self) -> Decimal:
        return _EXACT.multiply(self.quantity, self.unit_price)

    @property
    def discount(self) -> Decimal:
        return _EXACT.multiply(self.quantity, _EXACT.subtract(self.list_price, self.unit_price))


def discount_group(model: Model, catalogue_name: str) -> tuple[str, str]:
    """Equal for the catalogues whose same-named levels count together."""
    pool = model.catalogues[catalogue_name].pool
    return ("catalogue", catalogue_name) if pool is None else ("pool", pool)


def allowed_levels(model: Model, node: Node) -> tuple[Level, ...]:
    """The levels that the node's pin and exclusions leave."""
    levels = levels_of(model, node)
    return tuple(level for level in levels if node.pinned in (None, level.name) and level.name not in node.excluded)


def allowed_bundles(model: Model) -> tuple[Bundle, ...]:
    """The bundles that no pin or exclusion of their nodes rules out."""

    def allows(node: Node, name: str) -> bool:
        # Where a level and a bundle share a name, the name means the level.
        if any(level.name == name for level in levels_of(model, node)):
            return node.pinned is None
        return node.pinned in (None, name) and name not in node.excluded

    return tuple(b for b in model.bundles if all(allows(model.nodes[node_id], b.name) for node_id in b.availability))


def picks_of(model: Model, choice: Choice) -> dict[str, Pick]:
    """Node id → what it gets under the choice, in the model's order."""
    picks = {
        node_id: Pick(bundle.name, availability, bundled=True)
        for bundle in _taken(model, choice)
        for node_id, availability in bundle.availability.items()
    }
    for node_id, name in choice.levels.items():
        picks[node_id] = Pick(name, _level(model, node_id, name).availability)
    return {node_id: picks[node_id] for node_id in model.nodes if node_id in picks}


def order_list(model: Model, choice: Choice) -> list[OrderLine]:
    """What to order: a line for each catalogue level, own option and bundle."""
    buyers: dict[tuple[str, str], list[str]] = defaultdict(list)
    counted: Counter[tuple[tuple[str, str], str]] = Counter()
    own_options = []
    for node in model.nodes.values():
        if (name := choice.levels.get(node.id)) is None:
            continue
        if node.catalogue is None:
            price = _level(model, node.id, name).unit_price()
            own_options.append(OrderLine(node.id, name, (node.id,), 1, price, price))
        else:
            buyers[node.catalogue, name].append(node.id)
            counted[discount_group(model, node.catalogue), name] += 1
    lines = []
    for (catalogue, name), node_ids in sorted(buyers.items()):
        level = _level(model, node_ids[0], name)
        price = level.unit_price(counted[discount_group(model, catalogue), name])
        lines.append(OrderLine(catalogue, name, tuple(node_ids), len(node_ids), level.unit_price(), price))
    bundles = [OrderLine("", b.name, tuple(b.availability), 1, b.price, b.price) for b in _taken(model, choice)]
    return lines + own_options + bundles


def cost_of(model: Model, choice: Choice) -> Decimal:
    return reduce(_EXACT.add, (line.total for line in order_list(model, choice)), Decimal(0))


def apply_choice(model: Model, choice: Choice) -> Model:
    """The model with the choice as today's contracts."""
    return model.with_nodes(signed(model, model.nodes[name], pick) for name, pick in picks_of(model, choice).items())


def signed(model: Model, node: Node, pick: Pick) -> Node:
    """The node with `pick` as today's contract, in the time frame that it was offered for."""
    frame = offer_frame(model, node)
    per = None if frame is model.period and node.per is None else frame
    return node.replace(availability=pick.availability, per=per, contract=pick.name)


def todays_choice(model: Model) -> Choice:
    """Today's contracts as a choice. A node whose figure matches nothing on offer has no price and is left out."""
    bundles = [
        bundle
        for bundle in model.bundles
        if all(
            model.nodes[node_id].contract == bundle.name
            and _holds(model, model.nodes[node_id], bundle.name, availability)
            for node_id, availability in bundle.availability.items()
        )
    ]
    bundled = {node_id for bundle in bundles for node_id in bundle.availability}
    levels = {}
    for node in model.nodes.values():
        if node.outsourced and node.id not in bundled:
            matching = [
                level for level in levels_of(model, node) if _holds(model, node, level.name, level.availability)
            ]
            if matching:
                levels[node.id] = min(matching, key=lambda it: (it.name != node.contract, it.unit_price())).name
    return Choice(levels, tuple(bundle.name for bundle in bundles))


def _holds(model: Model, node: Node, name: str, offered: Fraction) -> bool:
    """Whether the node's contract today promises the same as this offer."""
    if isinstance(node.availability, Fraction):
        today = worst_downtime(node.availability, node.per or model.period, model.period)
        return today == worst_downtime(offered, offer_frame(model, node), model.period)
    if node.availability is UNSET and node.estimate is None:
        return offered == min(level.availability for level in levels_of(model, node))
    return node.availability is UNSET and name == node.contract


def _taken(model: Model, choice: Choice) -> list[Bundle]:
    return [bundle for bundle in model.bundles if bundle.name in choice.bundles]


def _level(model: Model, node_id: str, name: str) -> Level:
    return next(level for level in levels_of(model, model.nodes[node_id]) if level.name == name)
