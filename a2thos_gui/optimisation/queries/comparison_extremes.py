"""The two ends of a comparison: the least that can be bought, and the best."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from a2thos_gui.model.choice import (
    Choice,
    Pick,
    allowed_bundles,
    allowed_levels,
    cost_of,
    left_out_by,
    offered_figure,
)
from a2thos_gui.model.graph import Basis, Model
from a2thos_gui.periods.hours import ALWAYS, NEVER, Hours
from a2thos_gui.runtime.control import Control


def leanest_design(model: Model, control: Control) -> tuple[Model, tuple[str, ...]]:
    """The model with nothing left to choose but levels and nothing to go by but prices, and the nodes it leaves out.

    Optional nodes go, the dearest first, for as long as every service can still run and `control` does not say stop.
    """
    optional = [node.id for node in model.nodes.values() if node.optional]
    whole = model.with_nodes(model.nodes[name].replace(optional=False, left_out=False) for name in optional)
    least = {
        node.id: min((level.unit_price() for level in allowed_levels(model, node)), default=Decimal(0))
        for node in (model.nodes.values() if optional else ())
    }

    def saving(node_id: str) -> Decimal:
        gone = () if control.should_stop else whole.in_use - whole.in_use_without(whole.left_out | {node_id})
        return sum((least[name] for name in gone), Decimal(0))

    running = set(model.services) - whole.down_with(())
    out: set[str] = set()
    for node_id in sorted(optional, key=saving, reverse=True):
        if not control.should_stop and running.isdisjoint(whole.down_with([*out, node_id])):
            out.add(node_id)
    lean = whole.with_nodes(whole.nodes[name].replace(left_out=True) for name in out)
    # A target of nothing keeps a service in use, even where the node above it is left out.
    target = Fraction(0) if lean.left_out else None
    services = (node for node in lean.nodes.values() if node.declared_service)
    lean = lean.with_nodes(it.replace(target=target, basis=Basis.GUARANTEED, downtime_cost=None) for it in services)
    return lean, tuple(filter(out.__contains__, optional))


def all_best(model: Model, valid: Choice) -> Choice | None:
    """Every optional node, each node at its best level, then each bundle that is better or cheaper and nowhere worse.

    The best level allows the least downtime, terms included, in the hours that the services above the node count.
    `valid` shows which bundles can supply the nodes that may take no level. None if some node is left without.
    """
    in_use, hours = model.in_use_without(left_out_by(model, Choice())), _hours_needed(model)

    def downtime(node_id: str, pick: Pick) -> Fraction:
        figure, counted = offered_figure(model, model.nodes[node_id], pick), hours.get(node_id) or ALWAYS
        return figure.downtime if counted == ALWAYS else figure.worst_downtime(model.period, counted)

    bought = [node for node in model.nodes.values() if node.outsourced and node.id in in_use]
    best = {
        node.id: min(
            (downtime(node.id, Pick(it.name, it.availability)), -it.availability, it.unit_price(), it.name)
            for it in levels
        )
        for node in bought
        if (levels := allowed_levels(model, node))
    }
    lacking = {node.id for node in bought} - best.keys()
    taken = [it for it in model.bundles if it.name in valid.bundles and not lacking.isdisjoint(it.availability)]
    covered = {node_id for bundle in taken for node_id in bundle.availability}
    offers = [bundle for bundle in allowed_bundles(model) if covered.isdisjoint(bundle.availability)]
    for bundle in offers:
        if (lacking - covered) & bundle.availability.keys() and covered.isdisjoint(bundle.availability):
            taken.append(bundle)
            covered |= bundle.availability.keys()
    if not lacking <= covered:
        return None

    def choice_with(names: Iterable[str], bundled: set[str]) -> Choice:
        return Choice({node_id: it[-1] for node_id, it in best.items() if node_id not in bundled}, tuple(names))

    choice = choice_with((bundle.name for bundle in taken), covered)
    gains = {
        bundle.name: [
            best[name][0] - downtime(name, Pick(bundle.name, figure, bundled=True))
            for name, figure in bundle.availability.items()
            if name in best
        ]
        for bundle in offers
    }
    for bundle in sorted(offers, key=lambda it: (-sum(gains[it.name]), it.price)):
        if min(gains[bundle.name], default=-1) >= 0 and covered.isdisjoint(bundle.availability):
            bundled = choice_with((*choice.bundles, bundle.name), covered | bundle.availability.keys())
            if any(gains[bundle.name]) or cost_of(model, bundled) < cost_of(model, choice):
                choice, covered = bundled, covered | bundle.availability.keys()
    return choice


def _hours_needed(model: Model) -> dict[str, Hours]:
    """Node id → the hours that some service above it counts. Empty where every service counts them all."""
    if not any(model.nodes[name].service_hours for name in model.services):
        return {}
    hours = {name: model.nodes[name].hours for name in model.services}
    for node_id in reversed(model.bottom_up):
        for name in model.nodes[node_id].depends_on:
            hours[name] = hours.get(name, NEVER) | hours.get(node_id, NEVER)
    return hours
