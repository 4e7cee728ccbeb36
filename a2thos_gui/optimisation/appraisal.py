"""What a given choice costs and gives. Importing this module loads no solver."""

from collections.abc import Iterable, Mapping
from decimal import Context, Decimal
from fractions import Fraction
from typing import NamedTuple

from a2thos_gui.analysis.engine import Analyser
from a2thos_gui.analysis.loss import loss_when_always_down
from a2thos_gui.analysis.result import NodeResult
from a2thos_gui.model.choice import Choice, apply_choice, cost_of
from a2thos_gui.model.graph import Model
from a2thos_gui.optimisation.result import total_of
from a2thos_gui.runtime.control import Control

_LOSS_DIGITS = Context(prec=12)
"""An expected figure is a float. Without its last digits, mirror images have equal losses."""


class Appraisal(NamedTuple):
    cost: Decimal
    """The prices."""
    downtime_cost: Decimal | None
    """The expected loss in one period; None if an expected figure that it needs was not reached."""
    nodes: Mapping[str, NodeResult]

    @property
    def total_cost(self) -> Decimal | None:
        return None if self.downtime_cost is None else total_of(self.cost, self.downtime_cost)


def appraise(
    model: Model,
    choice: Choice,
    nodes: Iterable[str] = (),
    *,
    analyser: Analyser | None = None,
    control: Control | None = None,
) -> Appraisal:
    """The choice's prices, its expected loss, and the results of the services and of any further `nodes`.

    Pass one `analyser` to a run of calls: each then works out only what differs from the last.
    """
    analysis = (analyser or Analyser()).analyse(apply_choice(model, choice), [*model.services, *nodes], control=control)
    down = {node_id: result.expected_unavailability for node_id, result in analysis.nodes.items()}
    return Appraisal(cost_of(model, choice), expected_loss(model, down), analysis.nodes)


def expected_loss(model: Model, unavailability: Mapping[str, float | None]) -> Decimal | None:
    """The money that downtime is expected to cost in one period; None if a figure that it needs is not given."""
    loss = Fraction(0)
    for node_id in model.services:
        if model.nodes[node_id].downtime_cost:
            if (down := unavailability.get(node_id)) is None:
                return None
            loss += loss_when_always_down(model, node_id) * Fraction(down)
    rounded = _LOSS_DIGITS.divide(*loss.as_integer_ratio()).normalize()
    return Decimal(f"{rounded:f}")
