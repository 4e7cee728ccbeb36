"""A choice of levels and bundles: what it costs, and the model once it is signed."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from decimal import Context, Decimal
from fractions import Fraction
from functools import reduce
from typing import NamedTuple

from msgspec import UNSET, field

from a2thos_gui.model.catalogue import Bundle, Level
from a2thos_gui.model.figures import OwnFigure, levels_of, offer_frame, own_figure, terms_under, todays_terms
from a2thos_gui.model.graph import Model, Node
from a2thos_gui.model.value import Value
from a2thos_gui.periods.calendar import Measure, largest_share

_EXACT = Context(prec=60)
"""The default of 28 digits would round a sum of the longest prices allowed."""


class Choice(Value, frozen=True):
    """The bundles taken, the optional nodes left out, and a level for each other outsourced node in use."""

    levels: Mapping[str, str] = field(default_factory=dict)
    bundles: tuple[str, ...] = ()
    left_out: tuple[str, ...] = ()
    """In the model's order. Every other optional node is there."""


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


def left_out_by(model: Model, choice: Choice) -> frozenset[str]:
    """The nodes that the choice leaves out, and those that are left out whatever is chosen."""
    return frozenset(choice.left_out).union(name for name in model.left_out if not model.nodes[name].optional)


def picks_of(model: Model, choice: Choice) -> dict[str, Pick]:
    """Node id → what it gets under the choice, for the nodes in use and in the model's order."""
    picks = all_picks(model, choice)
    if not (left_out := left_out_by(model, choice)):
        return picks
    in_use = model.in_use_without(left_out)
    return {node_id: pick for node_id, pick in picks.items() if node_id in in_use}


def all_picks(model: Model, choice: Choice) -> dict[str, Pick]:
    """As `picks_of`, and also the nodes that are not in use but that a bundle is paid for all the same."""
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
    model = model.with_nodes(signed(model, model.nodes[name], pick) for name, pick in all_picks(model, choice).items())
    left_out = set(choice.left_out)
    changed = (node for node in model.nodes.values() if node.optional and node.left_out != (node.id in left_out))
    return model.with_nodes(node.replace(left_out=not node.left_out) for node in changed)


def signed(model: Model, node: Node, pick: Pick) -> Node:
    """The node with `pick` as today's contract, in the time frame that it was offered for."""
    frame = offer_frame(model, node)
    per = None if frame is model.period and node.per is None else frame
    # What was measured says nothing about another level.
    measured = node.measured if node.measured is not None and _holds(model, node, pick) else None
    return node.replace(availability=pick.availability, per=per, contract=pick.name, measured=measured)


def offered_figure(model: Model, node: Node, pick: Pick) -> OwnFigure:
    """What the node would promise, and on which terms, once `pick` is signed."""
    figure = own_figure(model, signed(model, node, pick), lambda _: None)
    assert figure is not None
    return figure


def todays_choice(model: Model) -> Choice:
    """Today's contracts as a choice. A node whose figure matches nothing on offer has no price and is left out."""
    bundles = [
        bundle
        for bundle in model.bundles
        if all(
            model.nodes[node_id].contract == bundle.name
            and _holds(model, model.nodes[node_id], Pick(bundle.name, availability, bundled=True))
            for node_id, availability in bundle.availability.items()
        )
        # Nodes that are not in use keep their contracts for their return, but only nodes in use are paid for.
        and any(node_id in model.in_use for node_id in bundle.availability)
    ]
    bundled = {node_id for bundle in bundles for node_id in bundle.availability}
    levels = {}
    for node in model.nodes.values():
        if node.outsourced and node.id not in bundled and node.id in model.in_use:
            matching = [
                level for level in levels_of(model, node) if _holds(model, node, Pick(level.name, level.availability))
            ]
            if matching:
                levels[node.id] = min(matching, key=lambda it: (it.name != node.contract, it.unit_price())).name
    left_out = tuple(node.id for node in model.nodes.values() if node.optional and node.left_out)
    return Choice(levels, tuple(bundle.name for bundle in bundles), left_out)


def _holds(model: Model, node: Node, offer: Pick) -> bool:
    """Whether the node's contract today promises the same as this offer."""
    if isinstance(node.availability, Fraction):
        frames = node.per or model.period, offer_frame(model, node)
        today, offered = (
            largest_share(Measure(it), model.period) if frames[0] is not frames[1] else 1 for it in frames
        )
        same_figure = (1 - node.availability) * today == (1 - offer.availability) * offered
    elif node.availability is UNSET and node.estimate is None:
        same_figure = offer.availability == min(level.availability for level in levels_of(model, node))
    else:
        return node.availability is UNSET and offer.name == node.contract
    if not same_figure:
        return False
    level = None if offer.bundled else _level(model, node.id, offer.name)
    return terms_under(model, node, level) == todays_terms(model, node)


def _taken(model: Model, choice: Choice) -> list[Bundle]:
    return [bundle for bundle in model.bundles if bundle.name in choice.bundles]


def _level(model: Model, node_id: str, name: str) -> Level:
    return next(level for level in levels_of(model, model.nodes[node_id]) if level.name == name)
