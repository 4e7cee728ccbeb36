"""Every node's own figure, estimates worked out: the engines' one source of figures."""

from fractions import Fraction

from msgspec import UNSET

from a2thos_gui.errors import InputError, node_place
from a2thos_gui.estimates.solving import solve, solved
from a2thos_gui.model.edits.nodes import with_figure
from a2thos_gui.model.estimate import Estimate
from a2thos_gui.model.figures import LEFT_OUT, OwnFigure, own_figure
from a2thos_gui.model.graph import Model, Node
from a2thos_gui.runtime.control import Cancelled, Control


def own_figures(model: Model, control: Control | None = None) -> dict[str, OwnFigure]:
    """Node id → today's figure, for each node that can fail by itself or is not in use.

    An estimate that `control` stops counts as missing, which is safe. One that has no answer raises `InputError`.
    """

    def estimated(estimate: Estimate) -> Fraction | None:
        try:
            return solve(estimate, control).availability
        except Cancelled:
            return None

    figures = {}
    for node in model.nodes.values():
        try:
            figure = own_figure(model, node, estimated) if node.id in model.in_use else LEFT_OUT
        except InputError as error:
            raise InputError(error.cause, f"{node_place(node.id)}, estimate") from None
        if figure is not None:
            figures[node.id] = figure
    return figures


def without_failing_estimates(model: Model, control: Control | None = None) -> tuple[Model, dict[str, str]]:
    """The model with "not known" in place of each estimate that has no answer, and node id → why it has none.

    The engines then still answer for everything else. Where no estimate fails, the model is the same object.
    """
    failures = {}
    for node in filter(uses_estimate, model.nodes.values()):
        try:
            own_figure(model, node, lambda estimate: solve(estimate, control).availability)
        except InputError as error:
            failures[node.id] = error.cause
        except Cancelled:
            continue
    unknown = [with_figure(model.nodes[node_id], None) for node_id in failures]
    return (model.with_nodes(unknown) if unknown else model), failures


def uses_estimate(node: Node) -> bool:
    """Whether today's figure comes from the node's estimate. A stated figure, such as a contract's, comes first."""
    return node.estimate is not None and node.availability is UNSET


def known_availability(estimate: Estimate) -> Fraction | None:
    """An estimate's figure for display, at once: None if it has none, or is a chain or net not yet worked out."""
    try:
        solution = solved(estimate)
    except InputError:
        return None
    return None if solution is None else solution.availability
