"""Changes to a node's own settings, and to the period that they are stated for."""

from collections.abc import Callable, Iterable
from fractions import Fraction

from msgspec import UNSET, UnsetType

from a2thos_gui.model.estimate import History
from a2thos_gui.model.figures import offer_frame
from a2thos_gui.model.graph import Gate, Model, Node
from a2thos_gui.model.terms import JointSla
from a2thos_gui.periods.frames import Frame


def change_nodes(model: Model, node_ids: Iterable[str], change: Callable[[Node], Node]) -> Model:
    return model.with_nodes(change(model.nodes[node_id]) for node_id in node_ids)


def stated_frame(model: Model, node: Node) -> Frame:
    """The time frame of the figure that the node has today."""
    at_lowest_level = node.outsourced and node.availability is UNSET and node.estimate is None
    if node.availability is UNSET and isinstance(node.estimate, History) and node.estimate.per is not None:
        return node.estimate.per
    return offer_frame(model, node) if at_lowest_level else node.per or model.period


def with_frame(model: Model, node: Node, frame: Frame) -> Node:
    """The node with today's figure stated for `frame`. A history and a price list keep clear of each other's."""
    if isinstance(history := node.estimate, History) and (node.outsourced or history.per is not None):
        if node.availability is UNSET:
            return with_history_frame(model, node, frame)
        node = node.replace(estimate=history.replace(per=history.per or node.per or model.period))
    return node.replace(per=None if frame is model.period else frame)


def with_history_frame(model: Model, node: Node, frame: Frame) -> Node:
    """The node with each period of its history covering `frame`, while its contract and its levels keep theirs."""
    assert isinstance(node.estimate, History)
    if not node.outsourced:
        return node.replace(estimate=node.estimate.replace(per=None), per=None if frame is model.period else frame)
    shared = frame is (node.per or model.period) and frame is offer_frame(model, node)
    return node.replace(estimate=node.estimate.replace(per=None if shared else frame))


def as_buyer(node: Node) -> Node:
    """The node as it is to get a price list, which must not inherit the time frame of its history."""
    if node.outsourced or node.per is None or not isinstance(node.estimate, History):
        return node
    return node.replace(estimate=node.estimate.replace(per=node.estimate.per or node.per), per=None)


def with_figure(node: Node, figure: Fraction | UnsetType | None) -> Node:
    """The node with a typed figure. It takes the place of an estimate, except where the node is outsourced."""
    if figure == node.availability:
        return node
    keeps_estimate = figure is UNSET or node.outsourced
    return node.replace(availability=figure, contract=None, estimate=node.estimate if keeps_estimate else None)


def with_typed_figure(model: Model, node: Node, figure: Fraction | UnsetType | None) -> Node:
    """Like `with_figure`, for a figure typed in the time frame on show, which may so far have been the catalogue's."""
    frame = stated_frame(model, node)
    typed = with_figure(node, figure)
    if not isinstance(figure, Fraction) or frame is (node.per or model.period):
        return typed
    return with_frame(model, typed, frame)


def with_gate(node: Node, gate: Gate) -> Node:
    if gate is not Gate.K_OF_N:
        return node.replace(gate=gate, k=None)
    return node.replace(gate=gate, k=node.k or max(2, len(node.depends_on) // 2 + 1))


def nodes_with_figures(model: Model) -> set[str]:
    """The nodes with a figure that is stated for some time frame, today or in a scenario."""
    varied = {node_id for it in model.scenarios for node_id in (*it.availability, *it.options)}
    return varied | {
        node.id
        for node in model.nodes.values()
        if isinstance(node.availability, Fraction)
        or node.outsourced
        or node.terms is not None
        or (node.estimate is not None and not node.estimate.long_run)
    }


def with_period_alone(model: Model, period: Frame) -> Model:
    """The model with another period, while every SLA and offer stays stated for the time frame that it had."""

    def kept(per: Frame | None) -> Frame | None:
        return None if (per or model.period) is period else per or model.period

    # A catalogue's frame overrules its buyers' own, so it must stay as it is wherever they differ from it.
    overruled = {
        node.catalogue
        for node in model.nodes.values()
        if node.catalogue is not None
        and (node.per or model.period) is not (model.catalogues[node.catalogue].per or model.period)
    }
    catalogues = {
        name: catalogue if name in overruled else catalogue.replace(per=kept(catalogue.per))
        for name, catalogue in model.catalogues.items()
    }
    nodes = [model.nodes[node_id] for node_id in nodes_with_figures(model)]
    varied = model.with_nodes(node.replace(per=kept(node.per)) for node in nodes)

    def joints(joint_slas: Iterable[JointSla]) -> tuple[JointSla, ...]:
        return tuple(joint.replace(per=kept(joint.per)) for joint in joint_slas)

    scenarios = tuple(it.replace(joint_slas=it.joint_slas and joints(it.joint_slas)) for it in model.scenarios)
    return varied.replace(
        period=period, catalogues=catalogues, joint_slas=joints(model.joint_slas), scenarios=scenarios
    )
