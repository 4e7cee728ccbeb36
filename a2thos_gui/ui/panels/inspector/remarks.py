"""The inspector's short lines for what only some nodes have: joint SLAs, a measured figure, and doubts."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QToolButton, QWidget

from a2thos_gui.model.edits.doubts import without_doubt
from a2thos_gui.model.edits.terms import parts_for_joint_sla
from a2thos_gui.model.graph import Gate, Model, Node
from a2thos_gui.model.terms_wording import describe_joint_sla
from a2thos_gui.text.figures import format_percent
from a2thos_gui.ui import icons
from a2thos_gui.ui.dialogs.joint_slas import JointSlasDialog, add_joint_sla, delete_joint_sla, edit_joint_sla
from a2thos_gui.ui.panels.inspector.inspected_nodes import InspectedNodes
from a2thos_gui.ui.widgets.actions import edit_button, make_button
from a2thos_gui.ui.widgets.boxes import column, row
from a2thos_gui.ui.widgets.editing.choice_box import common
from a2thos_gui.ui.widgets.text import Hint

_MOST_LINES = 3
_Command = Callable[[], object]


class Remark(QWidget):
    """A line of text, with a button that removes what it tells of, and perhaps one that edits it."""

    def __init__(self, removing: str, editing: str = "") -> None:
        super().__init__()
        self._remove: _Command = lambda: None
        self._edit: _Command = lambda: None
        self.text = Hint()
        self.edit = edit_button(editing, lambda: self._edit())
        self.remove = QToolButton(autoRaise=True)
        self.remove.setIcon(icons.icon("close"))
        self.remove.setAccessibleName(removing)
        self.remove.setToolTip(removing)
        self.remove.clicked.connect(lambda: self._remove())
        line = row(self.text, self.edit, self.remove, grow=self.text, spacing=2)
        for button in (self.edit, self.remove):
            line.setAlignment(button, Qt.AlignmentFlag.AlignTop)
        self.setLayout(line)
        self.edit.setVisible(bool(editing))

    def tell(self, text: str, remove: _Command, edit: _Command = lambda: None) -> None:
        self._remove, self._edit = remove, edit
        self.text.say(text)
        self.text.setForegroundRole(QPalette.ColorRole.WindowText)
        self.show()


class Remarks(QWidget):
    def __init__(self, inspected: InspectedNodes) -> None:
        super().__init__()
        self._inspected = inspected
        self.doubts = [Remark("Clear the doubt") for _ in range(_MOST_LINES)]
        self.measured = Remark("Clear the measured figure")
        self.joint_slas = [Remark("Remove the joint SLA", "Edit the joint SLA") for _ in range(_MOST_LINES)]
        self.all = make_button("All joint SLAs…", lambda: JointSlasDialog(self.window(), inspected.workspace).open())
        self.add = make_button("Add a joint SLA…", lambda: add_joint_sla(self.window(), inspected.workspace))
        self.add.setToolTip("One promise for these parts together, such as 99.99% for two machines in different zones")
        self._parts = [*self.doubts, self.measured, *self.joint_slas, self.all, self.add]
        lines = column(*self._parts, spacing=6)
        for button in (self.all, self.add):
            lines.setAlignment(button, Qt.AlignmentFlag.AlignLeft)
        self.setLayout(lines)

    def refresh(self, model: Model, nodes: list[Node]) -> None:
        self._show_doubts(nodes)
        self._show_measured(nodes)
        self._show_joint_slas(model, nodes)
        self.setVisible(not all(part.isHidden() for part in self._parts))

    def _show_doubts(self, nodes: list[Node]) -> None:
        doubts = nodes[0].doubts if len(nodes) == 1 else ()
        for line, doubt in zip(self.doubts, doubts, strict=False):
            clear = partial(without_doubt, node_id=nodes[0].id, doubt=doubt)
            line.tell(f"Doubt: {doubt}", partial(self._inspected.workspace.try_edit, "Clear a doubt", clear))
        for line in self.doubts[len(doubts) :]:
            line.hide()

    def _show_measured(self, nodes: list[Node]) -> None:
        if (measured := common(node.measured for node in nodes)) is None:
            self.measured.hide()
            return
        what = f"Measured: {format_percent(measured)}" if isinstance(measured, Fraction) else "Some were measured"
        clear = partial(self._inspected.setter("Clear the measured figure of", "measured"), None)
        self.measured.tell(f"{what}. Only the expected figure uses that.", clear)

    def _show_joint_slas(self, model: Model, nodes: list[Node]) -> None:
        workspace, window = self._inspected.workspace, self.window()
        # Of the gates, only one with spares suggests a joint SLA.
        plain_gate = len(nodes) == 1 and nodes[0].virtual and nodes[0].gate is Gate.AND
        parts = set() if plain_gate else set(parts_for_joint_sla(model, [node.id for node in nodes]))
        joint_slas = [joint for joint in model.joint_slas if not parts.isdisjoint(joint.parts)]
        for line, joint in zip(self.joint_slas, joint_slas, strict=False):
            lapsed = "" if joint in model.joint_slas_in_force else " It has lapsed."
            line.tell(
                f"{joint.name}: {describe_joint_sla(joint, model.period)}.{lapsed}",
                partial(delete_joint_sla, workspace, joint.name),
                partial(edit_joint_sla, window, workspace, joint),
            )
        for line in self.joint_slas[len(joint_slas) :]:
            line.hide()
        self.all.setVisible(len(joint_slas) > _MOST_LINES)
        self.add.setVisible(len(parts) > 1 and all(set(joint.parts) != parts for joint in joint_slas))
