"""What downtime costs."""

from fractions import Fraction

from a2thos_gui.model.graph import Model
from a2thos_gui.periods.hours import WEEK_MINUTES


def loss_when_always_down(model: Model, node_id: str) -> Fraction:
    """The node's cost of an hour down, times its service hours in a usual period.

    Its expected loss in a period is this times its expected unavailability.
    """
    node = model.nodes[node_id]
    return Fraction(node.downtime_cost or 0) * model.period.hours * Fraction(node.hours.bit_count(), WEEK_MINUTES)
