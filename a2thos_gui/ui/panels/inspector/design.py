"""The inspector's folds for how a service is judged, and for whether a node is there at all."""

from collections.abc import Callable
from decimal import Decimal

from a2thos_gui.model.graph import Basis, Model, Node, PartKind
from a2thos_gui.periods.hours import ALWAYS
from a2thos_gui.reporting.services import expected_loss
from a2thos_gui.text.hours import short_hours
from a2thos_gui.text.numbers import format_number
from a2thos_gui.text.prices import format_price
from a2thos_gui.ui.dialogs.model.settings import BASIS_NAMES
from a2thos_gui.ui.panels.inspector.inspected_nodes import InspectedNodes
from a2thos_gui.ui.widgets.boxes import column
from a2thos_gui.ui.widgets.editing.choice_box import SEVERAL, ChoiceBox, TickBox, common
from a2thos_gui.ui.widgets.editing.fields import Field
from a2thos_gui.ui.widgets.editing.fold import Fold
from a2thos_gui.ui.widgets.editing.form import Form, captioned
from a2thos_gui.ui.widgets.editing.hours_field import HoursField
from a2thos_gui.ui.widgets.editing.readers import describe_downtime_cost, read_downtime_cost
from a2thos_gui.ui.widgets.text import Hint

_KINDS = [("not given", None), *((kind.replace("_", " "), kind) for kind in PartKind)]


class ServiceFold(Fold):
    def __init__(self, inspected: InspectedNodes) -> None:
        cost = Field("Cost of an hour down", lambda text: read_downtime_cost(text, inspected.model.currency))
        loss, hours, basis = Hint(), HoursField("Service hours"), ChoiceBox("Judged on")
        cost.column.addWidget(loss)
        fields = (
            captioned("Cost of an hour down", cost, "The optimiser weighs the expected loss against the prices"),
            captioned("Service hours", hours, "Its figures and its target count only these hours"),
            captioned("Judged on", basis, "The figure that must reach its target"),
        )
        tip = "What an hour down costs, the hours that count, and the figure that its target is judged on"
        super().__init__("Cost of downtime, service hours", column(*fields, spacing=6), tip)
        self.cost, self.loss, self.hours, self.basis = cost, loss, hours, basis
        self._inspected = inspected
        cost.entered.connect(inspected.setter("Set the cost of an hour down of", "downtime_cost"))
        hours.entered.connect(inspected.setter("Set the service hours of", "service_hours"))
        basis.chosen.connect(inspected.setter("Choose the judged figure of", "basis"))
        self.opened.connect(cost.setFocus)

    def refresh(self, model: Model, nodes: list[Node]) -> None:
        cost, hours = common(node.downtime_cost for node in nodes), common(node.hours for node in nodes)
        basis = common(node.basis for node in nodes)
        self.cost.set_text(format_number(cost) if isinstance(cost, Decimal) else "")
        self.cost.edit.setPlaceholderText("Several" if cost is SEVERAL else "none, or such as 2000")
        self.hours.set_hours(None if hours is SEVERAL else nodes[0].service_hours)
        choices = [(f"{BASIS_NAMES[model.basis]}, as in the model", None), *((BASIS_NAMES[it], it) for it in Basis)]
        self.basis.show_choices(choices, basis)
        loss = self._loss(model, nodes)
        self.loss.say(loss and f"Expected loss: {loss}")
        clauses = _clauses(
            (cost, None, "costs", lambda: describe_downtime_cost(nodes[0].downtime_cost or Decimal(0), model.currency)),
            (loss, "", "", lambda: f"expected loss {loss}"),
            (hours, ALWAYS, "service hours", lambda: f"needed {short_hours(nodes[0].hours)}"),
            (basis, None, "judged figures", lambda: f"judged on {BASIS_NAMES[model.basis_of(nodes[0].id)]}"),
        )
        self.summarise(clauses)

    def _loss(self, model: Model, nodes: list[Node]) -> str:
        result = self._inspected.workspace.results.nodes.get(nodes[0].id)
        loss = None if result is None or len(nodes) > 1 else expected_loss(model, nodes[0].id, result)
        if loss is None:
            return ""
        amount = "…" if self._inspected.workspace.results.stale else format_price(loss, model.currency)
        return f"{amount} a {model.period}"


class PresenceFold(Fold):
    def __init__(self, inspected: InspectedNodes) -> None:
        optional = TickBox("Optional", "The optimiser decides whether to have it")
        left_out = TickBox("Left out", "It is not there today, so it is always down and costs nothing")
        hint, kind, form = Hint(), ChoiceBox("Kind of part"), Form()
        kind.setToolTip("It only chooses the icon on the canvas")
        form.add(None, optional, left_out)
        form.add(None, hint)
        form.add("Kind", kind)
        super().__init__("Optional, left out, kind", form, "Let the optimiser decide whether it is worth its price")
        self.optional, self.left_out, self.hint, self.kind = optional, left_out, hint, kind
        optional.ticked.connect(inspected.setter("Set Optional for", "optional"))
        left_out.ticked.connect(inspected.setter("Set Left out for", "left_out"))
        kind.chosen.connect(inspected.setter("Set the kind of", "kind"))

    def refresh(self, model: Model, nodes: list[Node]) -> None:
        optional, left_out = common(node.optional for node in nodes), common(node.left_out for node in nodes)
        kind = common(node.kind for node in nodes)
        self.optional.show_state(optional)
        self.left_out.show_state(left_out)
        self.kind.show_choices(_KINDS, kind)
        idle = all(node.id not in model.in_use and not node.left_out for node in nodes)
        if optional is True:
            self.hint.say("Optimise says whether it is worth its price. What only it needs goes with it.")
        elif left_out is True:
            self.hint.say("It is always down. The optimiser may bring it in only if it is optional.")
        else:
            self.hint.say("Tick Optional to have the optimiser decide whether it is worth its price.")
        clauses = _clauses(
            (optional, False, "", lambda: "some optional" if optional is SEVERAL else "optional"),
            (left_out, False, "", lambda: "some left out" if left_out is SEVERAL else "left out"),
            (idle, False, "", lambda: "left out with all that needs it"),
            (kind, None, "kinds", lambda: str(kind).replace("_", " ")),
        )
        self.summarise(clauses)


def _clauses(*settings: tuple[object, object, str, Callable[[], str]]) -> str:
    """A line from (value, its default, what to call values that differ, its wording), for those that are set."""
    clauses = [
        f"{plural} differ" if value is SEVERAL and plural else wording()
        for value, default, plural, wording in settings
        if value != default
    ]
    return "; ".join(clauses) + "." * bool(clauses)
