"""What a scenario changes in how parts fail together: the joint SLAs and the common cause."""

from collections.abc import Sequence
from fractions import Fraction

from PySide6.QtWidgets import QListWidget, QWidget

from a2thos_gui.errors import InputError
from a2thos_gui.model.graph import Model, Scenario
from a2thos_gui.model.terms import JointSla
from a2thos_gui.model.terms_wording import describe_joint_sla
from a2thos_gui.text.figures import format_proportion
from a2thos_gui.ui.widgets.actions import make_button
from a2thos_gui.ui.widgets.boxes import column, fill, row
from a2thos_gui.ui.widgets.editing.fields import Field
from a2thos_gui.ui.widgets.editing.form import captioned
from a2thos_gui.ui.widgets.editing.joint_sla_editor import JointSlaDialog, JointSlaEditor
from a2thos_gui.ui.widgets.editing.readers import COMMON_CAUSE_HINT, read_common_cause
from a2thos_gui.ui.widgets.text import Hint, plain_label


class TogetherPage(QWidget):
    def __init__(self, model: Model, scenario: Scenario, selection: Sequence[str]) -> None:
        super().__init__()
        self._model = model
        self._parts = [node_id for node_id in selection if not model.nodes[node_id].virtual]
        self._joint_slas = list(model.joint_slas if scenario.joint_slas is None else scenario.joint_slas)
        self._share = model.common_cause if scenario.common_cause is None else scenario.common_cause
        self.common_cause = Field("Common cause", read_common_cause)
        self.common_cause.edit.setPlaceholderText("none, or such as 5%")
        self.common_cause.edit.setMaximumWidth(200)
        self.common_cause.set_text(format_proportion(float(self._share)) if self._share else "")
        self.common_cause.entered.connect(self._set_share)
        self.joint_slas = QListWidget()
        self.joint_slas.setAccessibleName("Joint SLAs")
        self.add = make_button("Add…", lambda: self._edit(None))
        self.edit = make_button("Edit…", lambda: self._edit(self.joint_slas.currentRow()))
        self.remove = make_button("Remove", self._remove)
        self.joint_slas.itemDoubleClicked.connect(self.edit.click)
        self.joint_slas.currentRowChanged.connect(self._enable)
        body = row(self.joint_slas, column(self.add, self.edit, self.remove, None), grow=self.joint_slas)
        cause = captioned("Common cause", self.common_cause)
        fill(self, column(cause, Hint(COMMON_CAUSE_HINT), plain_label("Joint SLAs"), body, grow=body, spacing=6))
        self._list(0)

    def read_into(self, scenario: Scenario) -> Scenario:
        """The scenario with what is not as in the model. Raises `InputError`."""
        if not self.common_cause.commit():
            raise InputError(self.common_cause.echo.text(), "common cause")
        model, joint_slas = self._model, tuple(self._joint_slas)
        return scenario.replace(
            joint_slas=None if joint_slas == model.joint_slas else joint_slas,
            common_cause=None if self._share == model.common_cause else self._share,
        )

    def _set_share(self, share: Fraction) -> None:
        self._share = share

    def _list(self, current: int) -> None:
        self.joint_slas.clear()
        self.joint_slas.addItems(
            [f"{it.name}: {describe_joint_sla(it, self._model.period)}" for it in self._joint_slas]
        )
        self.joint_slas.setCurrentRow(min(current, len(self._joint_slas) - 1))
        self._enable()

    def _enable(self) -> None:
        for button in (self.edit, self.remove):
            button.setEnabled(self.joint_slas.currentRow() >= 0)

    def _edit(self, number: int | None) -> None:
        """With None, add one."""
        joint = None if number is None else self._joint_slas[number]
        place = len(self._joint_slas) if number is None else number

        def take(edited: JointSla) -> bool:
            self._joint_slas[place : place + 1] = [edited]
            self._list(place)
            return True

        editor = JointSlaEditor(
            self._model, joint, self._parts, {it.name for it in self._joint_slas if it is not joint}
        )
        JointSlaDialog(self, editor, take, new=joint is None).open()

    def _remove(self) -> None:
        del self._joint_slas[number := self.joint_slas.currentRow()]
        self._list(number)
