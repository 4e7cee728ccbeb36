"""Giving a node an estimate, and taking it away. Each returns a new model."""

from fractions import Fraction

from msgspec import UNSET

from a2thos_gui.estimates.figures import known_availability
from a2thos_gui.estimates.practice_options import worthwhile_options
from a2thos_gui.model.catalogue import Option, is_from_practices
from a2thos_gui.model.edits.nodes import with_history_frame
from a2thos_gui.model.edits.offers import sign, todays_offers
from a2thos_gui.model.edits.references import without_stale_offers
from a2thos_gui.model.estimate import Estimate, History, Practices
from a2thos_gui.model.graph import Model, Node
from a2thos_gui.periods.frames import Frame


def with_estimate(
    model: Model, node_id: str, estimate: Estimate, *, frame: Frame | None = None, offer: bool = False
) -> Model:
    """The model with the node's figure coming from `estimate`.

    `frame` is what each period of a history covers. With `offer`, the worthwhile combinations of practices join the
    node's own options. Today's contract stands, and the estimate then waits beside it: see `by_its_estimate`.
    """
    node = model.nodes[node_id]
    if node.estimate is None:
        today = todays_offers(model, [node_id]).get(node_id)
        if today is not None and node.availability is UNSET and isinstance(estimate, History):
            # What was measured of a supplier does not end the contract at its lowest level, which must now be stated.
            node = sign(model, [node_id], today).nodes[node_id]
        elif today is None:
            node = node.replace(availability=UNSET, contract=None)
    node = node.replace(estimate=estimate)
    if frame is not None and isinstance(estimate, History):
        node = with_history_frame(model, node, frame)
    generated = worthwhile_options(estimate).options if offer and isinstance(estimate, Practices) else ()
    return _with_matching_contract(_with_options(model, node, generated), node_id)


def without_estimate(model: Model, node_id: str) -> Model:
    """The node's figure becomes "not known", unless it has a contract or levels on offer to fall back on."""
    model = _with_options(model, model.nodes[node_id].replace(estimate=None), ())
    node = model.nodes[node_id]
    # With no figure at all, a node that has dependencies would turn virtual and never fail.
    unknown = node.availability is UNSET and not node.outsourced
    return model.with_nodes([node.replace(availability=None)]) if unknown else model


def by_its_estimate(model: Model, node_id: str) -> Model:
    """Drop the contract or stated figure that comes before the node's estimate."""
    return _with_matching_contract(model.with_nodes([model.nodes[node_id].replace(availability=UNSET)]), node_id)


def _with_matching_contract(model: Model, node_id: str) -> Model:
    """If the figure comes from the estimate, name the option with that figure as the contract, to give it a price."""
    node = model.nodes[node_id]
    if node.availability is not UNSET:
        return model
    figure = known_availability(node.estimate) if isinstance(node.estimate, Practices) else None
    same = (option.name for option in filter(is_from_practices, node.options) if option.availability == figure)
    return model.with_nodes([node.replace(contract=next(same, None))])


def _with_options(model: Model, node: Node, generated: tuple[Option, ...]) -> Model:
    """The model with `node`, in which `generated` replaces the options made from practices before.

    A contract for a replaced option takes that option's new figure, or ends if the option has gone.
    """
    earlier = tuple(filter(is_from_practices, node.options))
    if earlier == generated:
        return model.with_nodes([node])
    node = node.replace(options=(*generated, *(option for option in node.options if option not in earlier)))
    signed = isinstance(node.availability, Fraction) and any(option.name == node.contract for option in earlier)
    renewed = next((option for option in generated if option.name == node.contract), None)
    if signed and renewed:
        node = node.replace(availability=renewed.availability)
    elif signed or (not node.outsourced and node.estimate is not None):
        node = node.replace(availability=UNSET, contract=None)
    return without_stale_offers(model.with_nodes([node]))
