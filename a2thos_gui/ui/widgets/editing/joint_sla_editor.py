"""The fields of one joint SLA, and a dialog round them."""

from collections.abc import Callable, Collection, Sequence
from fractions import Fraction

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QLineEdit, QWidget

from a2thos_gui.errors import InputError
from a2thos_gui.model.edits.references import fresh_name
from a2thos_gui.model.graph import Model
from a2thos_gui.model.terms import JointSla
from a2thos_gui.model.terms_wording import describe_joint_sla
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.figures import format_figure, parse_figure
from a2thos_gui.text.lists import counted, quoted
from a2thos_gui.text.numbers import parse_count
from a2thos_gui.text.spelling import name_meant
from a2thos_gui.ui.widgets.actions import closing_buttons
from a2thos_gui.ui.widgets.boxes import column
from a2thos_gui.ui.widgets.editing.choice_box import ChoiceBox
from a2thos_gui.ui.widgets.editing.fields import FigureField
from a2thos_gui.ui.widgets.editing.form import Form
from a2thos_gui.ui.widgets.editing.table import EditableTable
from a2thos_gui.ui.widgets.text import Hint, plain_label

_INTRODUCTION = (
    "One promise for several parts together, such as 99.99% for two machines in different zones. It covers their own "
    "failures, and not their maintenance or anything that they need."
)


class JointSlaEditor(QWidget):
    """Starts on `joint`, or on a new one for `parts`. `taken` holds the names of the other joint SLAs."""

    def __init__(
        self, model: Model, joint: JointSla | None = None, parts: Sequence[str] = (), taken: Collection[str] = ()
    ) -> None:
        super().__init__()
        self._model, self._before, self._taken = model, joint, taken
        self._frame = (joint.per if joint else None) or model.period
        self.name = QLineEdit(joint.name if joint else fresh_name("Joint SLA 1", taken))
        self.name.setAccessibleName("Name of the joint SLA")
        self.parts = EditableTable("Parts of the joint SLA", ["Part"])
        self.parts.horizontalHeader().hide()
        self.parts.completions = {0: [node.id for node in model.nodes.values() if not node.virtual]}
        self.parts.set_rows([part] for part in (joint.parts if joint else parts))
        self.needed = QLineEdit(str(joint.needed if joint else 1))
        self.needed.setAccessibleName("How many must be up")
        self.needed.setMaximumWidth(56)
        self._of = plain_label(wrap=False)
        self.availability = FigureField("Joint availability")
        self.availability.set_figure(joint.availability if joint else None, self._frame)
        self.availability.edit.setPlaceholderText("such as 99.99%")
        self.frame = ChoiceBox("Time frame of the joint SLA")
        self.frame.show_choices([(f"a {each}", each) for each in Frame], self._frame)
        self.frame.chosen.connect(self._set_frame)
        self.hint = Hint()
        form = Form()
        form.add("Name", self.name)
        form.add("Parts", self.parts)
        form.add("At least", self.needed, self._of)
        form.add("Availability", self.availability)
        form.add("Stated for", self.frame)
        form.add(None, self.hint)
        self.setLayout(form)
        self.parts.fit_height(6)
        self.setFocusProxy(self.availability if joint or parts else self.parts)
        for changed in (self.name.textEdited, self.needed.textEdited, self.availability.edit.textEdited):
            changed.connect(self._echo)
        self.parts.edited.connect(self._echo)
        self._echo()

    def joint_sla(self) -> JointSla:
        """What the fields say. Raises `InputError`, and shows its cause."""
        self.parts.commit()
        try:
            return self._read()
        except InputError as error:
            # The figure's own field says what is wrong with it.
            said = self.availability.echo.warning and self.availability.echo.text()[1:] == error.cause[1:]
            self.hint.warn("" if said else f"{error.cause}.")
            raise

    def _read(self) -> JointSla:
        parts = self._read_parts()
        if not (name := " ".join(self.name.text().split())):
            raise InputError("a joint SLA needs a name")
        if name in self._taken:
            raise InputError(f"another joint SLA is already called {quoted(name)}")
        if not parts:
            raise InputError("type the parts that it covers, one in each row")
        if not self.needed.text().strip().isdecimal() or not 1 <= (needed := parse_count(self.needed.text())) <= len(
            parts
        ):
            raise InputError(f"it has {counted(len(parts), 'part')}, so from 1 to {len(parts):,} can be needed")
        per = None if self._frame is self._model.period else self._frame
        return JointSla(name=name, parts=parts, needed=needed, availability=self._read_figure(), per=per)

    def _read_parts(self) -> tuple[str, ...]:
        parts: dict[str, None] = {}
        self.parts.mark_errors({})
        for row, (text,) in enumerate(self.parts.rows()):
            try:
                if text:
                    parts[self._part_meant(text, parts)] = None
            except InputError as error:
                self.parts.mark_errors({(row, 0): error.cause})
                raise
        return tuple(parts)

    def _part_meant(self, text: str, earlier: Collection[str]) -> str:
        part = name_meant(text, self._model.nodes, "part")
        if part in earlier:
            raise InputError(f"{quoted(part)} is listed twice")
        if self._model.nodes[part].virtual:
            raise InputError(f"{quoted(part)} has no figure and cannot fail by itself; list the parts that it needs")
        return part

    def _read_figure(self) -> Fraction:
        text, before = self.availability.text, self._before
        if not text.strip():
            raise InputError("type the availability that is promised for them together")
        # The text may lack digits that the figure has.
        same_frame = before is not None and self._frame is (before.per or self._model.period)
        if before and same_frame and text == format_figure(before.availability, self._frame):
            return before.availability
        return parse_figure(text, self._frame)

    def _set_frame(self, frame: Frame) -> None:
        self._frame, text = frame, self.availability.text
        self.availability.set_figure(None, frame)
        self.availability.type_text(text)
        self._echo()

    def _echo(self) -> None:
        self._of.setText(f"of {sum(bool(text) for (text,) in self.parts.rows()):,} must be up")
        try:
            self.hint.say(f"The promise: {describe_joint_sla(self._read(), self._model.period)}.")
        except InputError as error:
            self.hint.warn(f"{error.cause}." if self.parts.grid.errors else "")


class JointSlaDialog(QDialog):
    """Hands the joint SLA to `take`, and stays open with all that was typed unless that answers True."""

    def __init__(self, parent: QWidget, editor: JointSlaEditor, take: Callable[[JointSla], bool], *, new: bool) -> None:
        super().__init__(parent)
        self.setWindowTitle("Add a joint SLA" if new else "Edit the joint SLA")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.editor, self._take = editor, take
        buttons, accept = closing_buttons(self, "Add" if new else "OK")
        accept.setDefault(True)
        introduction = plain_label(_INTRODUCTION, muted=True)
        self.setLayout(column(introduction, editor, None, buttons, spacing=12, margins=(16, 14, 16, 14)))
        self.resize(440, self.heightForWidth(440) + 60)
        editor.setFocus()

    def accept(self) -> None:
        try:
            joint = self.editor.joint_sla()
        except InputError:
            return
        if self._take(joint):
            super().accept()
