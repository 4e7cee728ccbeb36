"""What the small print costs a node, and what its joint SLAs gain it."""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from a2thos_gui.analysis.engine import require_nodes
from a2thos_gui.analysis.result import PERIOD
from a2thos_gui.analysis.small_print import SmallPrintState
from a2thos_gui.estimates.figures import own_figures
from a2thos_gui.model.figures import OwnFigure
from a2thos_gui.model.graph import Model
from a2thos_gui.model.terms import NO_TERMS
from a2thos_gui.periods.hours import ALWAYS
from a2thos_gui.runtime.control import Control


class SmallPrintEffect(NamedTuple):
    """The node's guarantee with one kind of small print taken away. Each is None where it has none of that kind."""

    without_terms: Fraction | None = None
    """If every figure below it held round the clock, with no maintenance left out and by the calendar's frames."""
    without_joint_slas: Fraction | None = None
    without_service_hours: Fraction | None = None


def small_print_effect(model: Model, node_id: str, control: Control | None = None) -> SmallPrintEffect:
    """A figure that cannot be worked out exactly is None too. Raises `InputError` and `Cancelled`."""
    require_nodes(model, [node_id])
    control, state = control or Control(), SmallPrintState()
    figures, node = own_figures(model, control), model.nodes[node_id]
    below = model.below([node_id]) & figures.keys()

    def guarantee(varied: Model, its_figures: Mapping[str, OwnFigure]) -> Fraction | None:
        state.update(varied, its_figures)
        state.module_tree(node_id, control)
        bounds = state.bounds_of(node_id, control, None)
        control.check()
        return PERIOD - bounds.upper if bounds.exact else None

    bare = {part: figures[part]._replace(terms=NO_TERMS) for part in below if figures[part].terms is not NO_TERMS}
    bare = {part: it._replace(downtime=it.worst_downtime(model.period, ALWAYS)) for part, it in bare.items()}
    has_joint_slas = any(len(below.intersection(it.parts)) >= it.failures for it in model.joint_slas_in_force)
    return SmallPrintEffect(
        guarantee(model, figures | bare) if bare else None,
        guarantee(model.replace(joint_slas=()), figures) if has_joint_slas else None,
        guarantee(model.with_nodes([node.replace(service_hours=())]), figures) if node.hours != ALWAYS else None,
    )
