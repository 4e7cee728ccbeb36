"""What a scenario changes in one node's terms, service hours, presence, basis and cost of downtime."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtWidgets import QListWidget, QScrollArea, QWidget

from a2thos_gui.errors import InputError
from a2thos_gui.model.edits.nodes import stated_frame
from a2thos_gui.model.figures import levels_of
from a2thos_gui.model.graph import SCENARIO_NODE_FIELDS, Basis, Model, Node, Scenario
from a2thos_gui.model.terms import NO_TERMS, Terms
from a2thos_gui.reporting.choice import FIGURE_NAMES
from a2thos_gui.text.numbers import format_number
from a2thos_gui.ui.widgets.actions import make_button
from a2thos_gui.ui.widgets.boxes import column, fill, row, widget_of
from a2thos_gui.ui.widgets.editing.choice_box import ChoiceBox
from a2thos_gui.ui.widgets.editing.fields import Field, FigureField, finish_typing
from a2thos_gui.ui.widgets.editing.form import captioned
from a2thos_gui.ui.widgets.editing.hours_field import HoursField
from a2thos_gui.ui.widgets.editing.readers import read_downtime_cost
from a2thos_gui.ui.widgets.editing.terms_editor import TermsEditor
from a2thos_gui.ui.widgets.text import Hint

_Presence = tuple[bool | None, bool | None]
"""A node's entries under `optional` and `left_out`; None where it has none."""

_PRESENCES: dict[_Presence, str] = {
    (True, None): "optional: the optimiser decides",
    (None, False): "held in",
    (None, True): "held out",
}


class DesignPage(QWidget):
    """The fields show a node as the scenario has it. A value that is the model's own is no change, and is not kept."""

    def __init__(self, model: Model, scenario: Scenario, selection: Sequence[str]) -> None:
        super().__init__()
        self._model = model
        self._tables: dict[str, dict[str, Any]] = {name: dict(getattr(scenario, name)) for name in SCENARIO_NODE_FIELDS}
        changed = [node_id for table in self._tables.values() for node_id in table]
        self._ids = list(dict.fromkeys([*changed, *selection, *model.services, *model.nodes]))
        self._shown = 0
        self.nodes = QListWidget()
        self.nodes.setAccessibleName("Node")
        self.nodes.setUniformItemSizes(True)
        self.nodes.setFixedWidth(200)
        self.nodes.addItems([self._label(node_id) for node_id in self._ids])
        self.reset = make_button("Reset this node", self._reset)
        self.presence, self.basis = ChoiceBox("Optional or left out"), ChoiceBox("Judged on")
        self.cost = Field("Cost of an hour down", lambda text: read_downtime_cost(text, model.currency))
        self.cost.edit.setPlaceholderText("none, or such as 2000")
        self.hours, self.measured = HoursField("Service hours"), FigureField("Measured")
        self.terms, self._terms_hint = TermsEditor(), Hint()
        self._measured_row = captioned("Measured in the outage logs, for the expected figure", self.measured)
        left = column(
            captioned("Optional or left out", self.presence),
            captioned("Cost of an hour down", self.cost),
            captioned("Judged on", self.basis),
            captioned("Service hours", self.hours),
            self._measured_row,
            None,
            spacing=6,
        )
        columns = row(spacing=18, margins=(8, 0, 8, 0))
        columns.addLayout(left, 1)
        columns.addLayout(column(self.terms, self._terms_hint, None), 1)
        fields = QScrollArea(widgetResizable=True)
        fields.setFrameShape(QScrollArea.Shape.NoFrame)
        fields.setWidget(body := widget_of(columns))
        for widget in (body, fields.viewport()):
            widget.setAutoFillBackground(False)
        fill(self, row(column(self.nodes, self.reset), fields, grow=fields))
        self.presence.chosen.connect(self._set_presence)
        self.basis.chosen.connect(lambda basis: self._set("basis", basis))
        self.cost.entered.connect(lambda cost: self._set("downtime_cost", cost))
        self.hours.entered.connect(lambda hours: self._set("service_hours", hours))
        self.measured.entered.connect(lambda figure: self._set("measured", figure))
        self.terms.edited.connect(self._set_terms)
        self.nodes.setCurrentRow(0)
        self.nodes.currentRowChanged.connect(self._turn_to)
        self._show()

    def read_into(self, scenario: Scenario) -> Scenario:
        """The scenario with these changes. Raises `InputError`."""
        if not finish_typing(self):
            raise InputError(f'a field of "{self._node.id}" cannot be read; it says why')
        return scenario.replace(**{name: dict(table) for name, table in self._tables.items()})

    @property
    def _node(self) -> Node:
        return self._model.nodes[self._ids[self._shown]]

    def _value(self, name: str) -> Any:
        return self._tables[name].get(self._node.id, getattr(self._node, name))

    def _label(self, node_id: str) -> str:
        return node_id + (" (changed)" if any(node_id in table for table in self._tables.values()) else "")

    def _show(self) -> None:
        model, node = self._model, self._node
        own = ", ".join(word for word, it in (("optional", node.optional), ("left out", node.left_out)) if it)
        presences = {(None, None): f"as in the model: {own or 'present'}", **_PRESENCES}
        presence = self._tables["optional"].get(node.id), self._tables["left_out"].get(node.id)
        # A file may hold any pair of the two.
        words = "optional" if presence[0] else "not optional", "left out" if self._value("left_out") else "present"
        presences.setdefault(presence, ", and ".join(words))
        self.presence.show_choices(((label, value) for value, label in presences.items()), presence)
        bases = [(f"{FIGURE_NAMES[model.basis]}, by default", None), *((FIGURE_NAMES[it], it) for it in Basis)]
        self.basis.show_choices(bases, self._value("basis"))
        self.cost.set_text("" if (cost := self._value("downtime_cost")) is None else format_number(cost))
        self.hours.set_hours(self._value("service_hours"))
        self.measured.set_figure(self._value("measured"), model.period)
        self._measured_row.setVisible(node.measured is not None or node.id in self._tables["measured"])
        self.terms.set_terms(self._value("terms"), stated_frame(model, node))
        self.terms.setEnabled(not node.virtual)
        catalogue = model.catalogues.get(node.catalogue or "")
        if node.virtual:
            self._terms_hint.say("It has no figure of its own, so it has no terms.")
        elif (catalogue and catalogue.terms) or any(level.terms for level in levels_of(model, node)):
            self._terms_hint.say("The terms in its price list come before these. Vary those under Price lists.")
        else:
            self._terms_hint.say("")

    def _turn_to(self, number: int) -> None:
        # Text that cannot be read would be lost, or end up on another node.
        if number != self._shown and not finish_typing(self):
            self.nodes.setCurrentRow(self._shown)
        elif number != self._shown:
            self._shown = number
            self._show()

    def _set(self, name: str, value: object) -> None:
        self._put(name, value, keep=value != getattr(self._node, name))

    def _set_terms(self, terms: Terms) -> None:
        self._put("terms", None if terms == NO_TERMS else terms, keep=terms != (self._node.terms or NO_TERMS))

    def _set_presence(self, presence: _Presence) -> None:
        for name, value in zip(("optional", "left_out"), presence, strict=True):
            self._put(name, value, keep=value is not None)

    def _put(self, name: str, value: object, *, keep: bool) -> None:
        if keep:
            self._tables[name][self._node.id] = value
        else:
            self._tables[name].pop(self._node.id, None)
        self.nodes.item(self._shown).setText(self._label(self._node.id))

    def _reset(self) -> None:
        for field in self.findChildren(Field):
            field.revert()
        for name in self._tables:
            self._put(name, None, keep=False)
        self._show()
