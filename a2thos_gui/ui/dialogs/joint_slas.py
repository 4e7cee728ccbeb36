"""Adding, editing and removing joint SLAs, and the list of them all."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.model.edits.terms import parts_for_joint_sla, remove_joint_sla, set_joint_sla
from a2thos_gui.model.terms import JointSla
from a2thos_gui.model.terms_wording import describe_joint_sla
from a2thos_gui.reporting.table import Cell, Column, Table
from a2thos_gui.text.lists import listed
from a2thos_gui.ui.dialogs.model.editor import EditorDialog
from a2thos_gui.ui.widgets.actions import make_button
from a2thos_gui.ui.widgets.boxes import column, row
from a2thos_gui.ui.widgets.editing.joint_sla_editor import JointSlaDialog, JointSlaEditor
from a2thos_gui.ui.widgets.results.table import ResultsTable

_INTRODUCTION = (
    "A joint SLA is one promise for several parts together, and it is how a spare raises a guarantee. It lapses "
    "while one of its parts is left out."
)
_COLUMNS = (Column("Name"), Column("Today"), Column("Promise"), Column("Parts"))


def add_joint_sla(parent: QWidget, workspace: Workspace) -> None:
    """Start one for the selected parts."""
    workspace.finish_typing()
    _open(parent, workspace, None, parts_for_joint_sla(workspace.model, workspace.view.selection))


def edit_joint_sla(parent: QWidget, workspace: Workspace, joint: JointSla) -> None:
    _open(parent, workspace, joint, ())


def delete_joint_sla(workspace: Workspace, name: str) -> None:
    workspace.try_edit(f"Remove the joint SLA {name}", lambda model: remove_joint_sla(model, name))


def _open(parent: QWidget, workspace: Workspace, before: JointSla | None, parts: Sequence[str]) -> None:
    name = None if before is None else before.name

    def take(joint: JointSla) -> bool:
        label = f"{'Add' if before is None else 'Edit'} the joint SLA {joint.name}"
        return workspace.try_edit(label, lambda model: set_joint_sla(model, joint, name))

    taken = {joint.name for joint in workspace.model.joint_slas if joint.name != name}
    JointSlaDialog(parent, JointSlaEditor(workspace.model, before, parts, taken), take, new=before is None).open()


class JointSlasDialog(EditorDialog):
    def __init__(self, parent: QWidget, workspace: Workspace) -> None:
        super().__init__(parent, workspace, "Joint SLAs", _INTRODUCTION)
        self.resize(840, 360)
        self.table = ResultsTable("Joint SLAs")
        self.table.set_empty_text("There is none yet. Add one here, or select parts and choose Add a joint SLA.")
        self.table.opened.connect(self._edit)
        self.table.selectionModel().selectionChanged.connect(self._enable)
        self._for_one = [make_button("Edit…", self._edit), make_button("Remove", self._remove, icon="delete")]
        add = make_button("Add…", lambda: add_joint_sla(self, workspace), icon="add")
        self.body.addLayout(row(self.table, column(add, *self._for_one, None), grow=self.table, spacing=10))
        self.follow_model(self._show, self.table)

    def _show(self) -> None:
        model = self.workspace.model
        in_force = {joint.name for joint in model.joint_slas_in_force}
        rows = [
            (
                Cell(joint.name),
                Cell("in force" if joint.name in in_force else "lapsed"),
                Cell(describe_joint_sla(joint, model.period, name_parts=False)),
                Cell(listed(joint.parts, 12)),
            )
            for joint in model.joint_slas
        ]
        self.table.set_table(Table("Joint SLAs", _COLUMNS, rows), keys=[joint.name for joint in model.joint_slas])
        if self.table.current_key is None and model.joint_slas:
            self.table.set_current_key(model.joint_slas[0].name)
        self._enable()

    def _enable(self) -> None:
        for button in self._for_one:
            button.setEnabled(self.table.current_key is not None)

    def _edit(self) -> None:
        for joint in self.workspace.model.joint_slas:
            if joint.name == self.table.current_key:
                edit_joint_sla(self, self.workspace, joint)

    def _remove(self) -> None:
        delete_joint_sla(self.workspace, str(self.table.current_key))
