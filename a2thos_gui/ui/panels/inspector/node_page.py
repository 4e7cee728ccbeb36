"""The inspector's page for one node, or for many at once."""

from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QFrame, QWidget

from a2thos_gui.errors import InputError
from a2thos_gui.model.edits.references import rename_node
from a2thos_gui.text.lists import listed
from a2thos_gui.ui.panels.inspector.design import PresenceFold, ServiceFold
from a2thos_gui.ui.panels.inspector.figures import FigureRows
from a2thos_gui.ui.panels.inspector.inspected_nodes import InspectedNodes
from a2thos_gui.ui.panels.inspector.remarks import Remarks
from a2thos_gui.ui.panels.inspector.result import ReasonLabel, ResultCard
from a2thos_gui.ui.panels.inspector.supplier import SupplierRows
from a2thos_gui.ui.panels.inspector.terms import TermsFold
from a2thos_gui.ui.widgets.boxes import column, widget_of
from a2thos_gui.ui.widgets.editing.choice_box import common
from a2thos_gui.ui.widgets.editing.fields import Field, NoteField
from a2thos_gui.ui.widgets.editing.form import Form
from a2thos_gui.ui.widgets.text import Hint, heading


class NodePage(QWidget):
    def __init__(self, inspected: InspectedNodes, parent: QWidget) -> None:
        super().__init__(parent)
        self._inspected = inspected
        self.name = Field("Name", self._read_name)
        self.name.edit.setFont(heading("", 1.15).font())
        self.name.entered.connect(self._rename)
        self._count = heading("", 1.15)
        self._names = Hint()
        self.card = ResultCard(inspected.workspace)
        self.reason = ReasonLabel(inspected.workspace)
        self.note = NoteField("Note", lines=2, most_lines=6)
        self.note.entered.connect(
            lambda note: inspected.edit_each("Edit the note on", lambda it: it.replace(note=note))
        )
        form = Form()
        rule = QFrame(frameShape=QFrame.Shape.HLine, frameShadow=QFrame.Shadow.Plain)
        rule.setForegroundRole(QPalette.ColorRole.Mid)
        self.setLayout(column(self.name, self._count, self._names, self.card, form, rule, self.reason, spacing=8))
        self.figures = FigureRows(inspected, form)
        self.terms, self.service, self.presence = TermsFold(inspected), ServiceFold(inspected), PresenceFold(inspected)
        self.folds = self.terms, self.service, self.presence
        form.add(None, widget_of(column(*self.folds, spacing=0)))
        self.remarks = Remarks(inspected)
        form.add(None, self.remarks)
        self.supplier = SupplierRows(inspected, form)
        form.add("Note", self.note)

    def refresh(self) -> None:
        inspected = self._inspected
        model, nodes = inspected.model, inspected.nodes
        alone = len(nodes) == 1
        self.name.setVisible(alone)
        self.card.setVisible(alone)
        self._count.setVisible(not alone)
        self.name.set_text(nodes[0].id)
        self._count.setText(inspected.title)
        self._names.say("" if alone else f"{listed(inspected.ids, 6)}. A change here applies to all of them.")
        self.figures.refresh(model, nodes)
        self.terms.refresh()
        for rows in (self.service, self.presence, self.remarks, self.supplier):
            rows.refresh(model, nodes)
        note = common(node.note for node in nodes)
        self.note.set_text(note if isinstance(note, str) else "")
        self.note.setPlaceholderText("" if isinstance(note, str) else "Several")
        self.card.show_node(inspected.ids[0])
        self.reason.show_nodes(inspected.ids)

    def _read_name(self, text: str) -> tuple[object, str]:
        if not (name := " ".join(text.split())):
            raise InputError("a node needs a name")
        if name in self._inspected.model.nodes and (name,) != self._inspected.ids:
            raise InputError(f'another node is already called "{name}"')
        return name, ""

    def _rename(self, name: str) -> None:
        self._inspected.edit("Rename", lambda model, node_ids: rename_node(model, node_ids[0], name))
