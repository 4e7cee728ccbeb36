"""The rows for a node's gate, its own figure and its target."""

from fractions import Fraction

from msgspec import UNSET, UnsetType
from PySide6.QtCore import QObject

from a2thos_gui.errors import InputError
from a2thos_gui.estimates.figures import known_availability, uses_estimate
from a2thos_gui.model.edits.nodes import stated_frame, with_figure, with_frame, with_gate, with_typed_figure
from a2thos_gui.model.figures import own_figure, todays_terms
from a2thos_gui.model.graph import Gate, Model, Node
from a2thos_gui.model.rules import MAX_NODES
from a2thos_gui.model.terms import NO_TERMS
from a2thos_gui.periods.frames import Frame
from a2thos_gui.periods.hours import ALWAYS
from a2thos_gui.scene.card import is_part, is_unconnected
from a2thos_gui.text.figures import format_percent
from a2thos_gui.ui.panels.inspector.estimate import EstimateRows
from a2thos_gui.ui.panels.inspector.inspected_nodes import InspectedNodes
from a2thos_gui.ui.widgets.editing.choice_box import SEVERAL, ChoiceBox, TickBox, common
from a2thos_gui.ui.widgets.editing.fields import Field, FigureField
from a2thos_gui.ui.widgets.editing.form import Form
from a2thos_gui.ui.widgets.text import Hint

_GATES = [("Needs all", Gate.AND), ("Needs any one", Gate.OR), ("Needs k of n", Gate.K_OF_N)]


class FigureRows(QObject):
    def __init__(self, inspected: InspectedNodes, form: Form) -> None:
        super().__init__(form)
        self._inspected = inspected
        self._form = form
        self.gate = ChoiceBox("Gate")
        self.gate.chosen.connect(lambda gate: inspected.edit_each("Set the gate of", lambda it: with_gate(it, gate)))
        self.k = Field("How many must be up", self._read_k)
        self.k.entered.connect(lambda k: inspected.edit_each("Set k of", lambda node: node.replace(k=k)))
        self.availability = FigureField("Own availability", "covered hours")
        self.availability.entered.connect(self._set_figure)
        self.frame = ChoiceBox("Time frame of the own availability")
        self.frame.setToolTip("The time frame that the SLA states its figure for")
        self.frame.chosen.connect(self._set_frame)
        self.unknown = TickBox(
            "Not known", "It can fail, but nobody has promised how little; it then counts as always down"
        )
        self.unknown.clicked.connect(self._set_unknown)
        self.hint = Hint()
        self.target = FigureField("Target")
        self.target.entered.connect(self._set_target)
        form.add("Gate", self.gate)
        form.add("Needs", self.k)
        form.add("Availability", self.availability)
        form.add("", self.unknown)
        form.add("Stated for", self.frame)
        form.add("", self.hint)
        self.estimate = EstimateRows(inspected, form)
        form.add("Target", self.target)

    def refresh(self, model: Model, nodes: list[Node]) -> None:
        gate = common(node.gate for node in nodes)
        self.gate.show_choices(_GATES, gate)
        self._form.show_row(self.gate, gate is not Gate.AND or any(node.depends_on for node in nodes))
        self._form.show_row(self.k, gate is Gate.K_OF_N)
        k = common(node.k for node in nodes)
        self.k.set_text(str(k) if isinstance(k, int) else "")
        self.k.edit.setPlaceholderText("Several")

        frame = common(stated_frame(model, node) for node in nodes)
        figure = common(node.availability for node in nodes)
        covered = common(ALWAYS if node.virtual else todays_terms(model, node).covered for node in nodes)
        self.availability.frames_differ = SEVERAL in (frame, covered)
        self.availability.set_figure(
            figure if isinstance(figure, Fraction) else None,
            frame if isinstance(frame, Frame) else model.period,
            covered if isinstance(covered, int) else ALWAYS,
        )
        placeholder, hint = ("Several", "") if figure is SEVERAL else _without_figure(model, nodes)
        self.availability.edit.setPlaceholderText(placeholder)
        self.frame.show_choices([(f"a {each}", each) for each in Frame], frame)
        self._form.show_row(self.frame, not all(node.virtual for node in nodes))
        # A catalogue's own time frame holds for its levels, whatever the node says.
        self.frame.setEnabled(not any(_has_catalogues_frame(model, node) for node in nodes))
        self._form.show_row(self.unknown, not isinstance(figure, Fraction))
        self.unknown.show_state(common(node.availability is None for node in nodes))
        self.hint.say(_in_the_worst_period(model, nodes) if isinstance(figure, Fraction) else hint)
        self.estimate.refresh(nodes[0] if len(nodes) == 1 else None)

        target = common(node.target for node in nodes)
        hours = common(node.hours for node in nodes)
        self.target.frames_differ = hours is SEVERAL
        self.target.set_figure(
            target if isinstance(target, Fraction) else None, model.period, hours if isinstance(hours, int) else ALWAYS
        )
        self.target.edit.setPlaceholderText("Several" if target is SEVERAL else "nothing promised")

    def _read_k(self, text: str) -> tuple[object, str]:
        typed = text.strip()
        if not (typed.isdecimal() and len(typed) < 10 and 1 <= int(typed) <= MAX_NODES):
            raise InputError("type how many of its dependencies must be up, such as 2")
        count = common(len(node.depends_on) for node in self._inspected.nodes)
        if not isinstance(count, int):
            return int(typed), ""
        return int(typed), f"needs {int(typed)} of {count}" + (": connect more to it" if int(typed) > count else "")

    def _set_figure(self, figure: Fraction | None) -> None:
        self._set_availability(UNSET if figure is None else figure, emptied=figure is None)

    def _set_unknown(self) -> None:
        self._set_availability(UNSET if all(node.availability is None for node in self._inspected.nodes) else None)

    def _set_availability(self, figure: Fraction | UnsetType | None, *, emptied: bool = False) -> None:
        model = self._inspected.model
        if any(with_figure(node, figure).estimate is not node.estimate for node in self._inspected.nodes):
            self._inspected.workspace.notice.emit(
                "This takes the place of the estimate. Undo brings the estimate back."
            )

        def change(node: Node) -> Node:
            changed = with_typed_figure(model, node, figure)
            # A part whose figure is deleted stays a part, and does not turn into a gate with nothing under it.
            return with_figure(changed, None) if emptied and is_part(node) and not is_part(changed) else changed

        self._inspected.edit_each("Set the availability of", change)

    def _set_frame(self, frame: Frame) -> None:
        model = self._inspected.model
        self._inspected.edit_each("Set the time frame of", lambda node: with_frame(model, node, frame))

    def _set_target(self, target: Fraction | None) -> None:
        self._inspected.edit_each("Set the target of", lambda node: node.replace(target=target))


def _without_figure(model: Model, nodes: list[Node]) -> tuple[str, str]:
    """What an empty field means for these nodes: a placeholder, and a line below it."""
    node = nodes[0]
    if node.availability is None and node.depends_on:
        return (
            "99.9% or 43 min",
            "It counts as down. Give it a figure, or untick Not known if it cannot fail by itself.",
        )
    if node.availability is None:
        return "99.9% or 43 min", "Until it has a figure, it counts as down."
    if len(nodes) > 1 and all(it.outsourced and not uses_estimate(it) for it in nodes):
        return "their lowest levels", ""
    if len(nodes) > 1 or node.availability is not UNSET:
        return "99.9% or 43 min", ""
    if is_unconnected(node):
        return "only if it can fail by itself", "Connect what it needs first."
    figure = own_figure(model, node.replace(k=None), known_availability)
    if uses_estimate(node):
        known = "" if figure is None or figure.missing else f": {format_percent(figure.availability)}"
        return f"estimated{known}", ""
    if figure is None:
        return "cannot fail by itself", ""
    if figure.missing:
        return "99.9% or 43 min", "Until it has a figure, it counts as down."
    return f"lowest level: {format_percent(figure.availability)}", ""


def _has_catalogues_frame(model: Model, node: Node) -> bool:
    at_lowest_level = node.availability is UNSET and node.estimate is None
    return at_lowest_level and node.catalogue is not None and model.catalogues[node.catalogue].per is not None


def _in_the_worst_period(model: Model, nodes: list[Node]) -> str:
    """What the stated figure comes to, where its time frame makes that less. With terms, the result tells."""
    if common((node.per, todays_terms(model, node)) for node in nodes) is SEVERAL:
        return ""
    figure = own_figure(model, nodes[0].replace(k=None), known_availability)
    if figure is None or figure.downtime == 1 - figure.availability or figure.terms != NO_TERMS:
        return ""
    return f"That is {format_percent(1 - figure.downtime)} in the worst {model.period}."
