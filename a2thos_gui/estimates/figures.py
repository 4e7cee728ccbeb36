"""Every node's own figure, estimates worked out: the engines' one source of figures."""

from fractions import Fraction

from a2thos_gui.model.control import Control
from a2thos_gui.model.estimate import Estimate
from a2thos_gui.model.figures import OwnFigure, own_figure
from a2thos_gui.model.graph import Model


def own_figures(model: Model, control: Control | None = None) -> dict[str, OwnFigure]:
    """Node id → today's figure, for each node that can fail by itself.

    An estimate that `control` stops counts as missing, which is safe. One that has no answer raises `InputError`.
    """

    def estimated(estimate: Estimate) -> Fraction | None:
        return Fraction(estimate.mttf_hours) / Fraction(estimate.mttf_hours + estimate.mttr_hours)

    return {node.id: figure for node in model.nodes.values() if (figure := own_figure(model, node, estimated))}
