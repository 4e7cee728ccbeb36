"""The dialog in which one function or user class is edited as tables, and drawn as it is typed."""

from functools import partial

from PySide6.QtWidgets import QDialog, QLineEdit, QRadioButton, QStackedWidget, QWidget

from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.errors import InputError
from a2thos_gui.model.edits.usage import Entry, as_diagram, put_entry
from a2thos_gui.model.usage import Function
from a2thos_gui.ui.panels.users.forms import DiagramForm, PathsForm, ProfileForm, UsageForm, as_paths
from a2thos_gui.ui.widgets.actions import closing_buttons
from a2thos_gui.ui.widgets.boxes import column, row
from a2thos_gui.ui.widgets.editing.table import EditableTable
from a2thos_gui.ui.widgets.state_diagram import StateDiagram
from a2thos_gui.ui.widgets.text import Hint, ask, plain_label


class UsageDialog(QDialog):
    """OK makes one undo step. `is_new` says that the model does not have `entry` yet.

    A function has two forms, its paths and its diagram. Each keeps what was typed in it, and OK takes the one on show.
    """

    def __init__(self, parent: QWidget, workspace: Workspace, entry: Entry, *, is_new: bool) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self._original = self.entry = entry
        self._is_new = is_new
        self._kind = "function" if isinstance(entry, Function) else "user class"
        self.setWindowTitle(f"{'New' if is_new else 'Edit'} {self._kind}")
        self.name = QLineEdit(entry.id)
        self.name.setAccessibleName("Name")
        self.name.selectAll()
        self.hint = Hint()
        self.diagram = StateDiagram(f"Drawing of the {self._kind}")
        self._forms = QStackedWidget()
        self._typed_in: set[UsageForm] = set()
        label = plain_label("&Name", wrap=False)
        label.setBuddy(self.name)
        top = row(label, self.name, grow=self.name)
        self.form: UsageForm
        if isinstance(entry, Function):
            self._paths, self._moves = PathsForm(workspace.model), DiagramForm(workspace.model)
            top.addSpacing(12)
            top.addWidget(plain_label("Given as", wrap=False))
            self.form = self._moves if entry.is_diagram else self._paths
            for text, form in (("&paths", self._paths), ("&moves between steps", self._moves)):
                button = QRadioButton(text)
                button.setChecked(form is self.form)
                button.clicked.connect(partial(self._switch_to, form))
                top.addWidget(button)
                self._add(form)
        else:
            self.form = ProfileForm(workspace.model)
            self._add(self.form)
        self.form.fill(entry)
        if not is_new:
            self._typed_in.add(self.form)
        self._forms.setCurrentWidget(self.form)
        buttons, _ = closing_buttons(self, "OK")
        parts = top, self._forms, self.hint, self.diagram, buttons
        layout = column(*parts, grow=self._forms, spacing=8, margins=(12, 12, 12, 12))
        layout.setStretchFactor(self.diagram, 1)
        self.setLayout(layout)
        self.resize(820, 620)
        self._read()

    @property
    def table(self) -> EditableTable:
        return self.form.tables[0]

    def accept(self) -> None:
        self.form.commit()
        if not self._read():
            return
        old_id = None if self._is_new else self._original.id
        label = f"{'Add' if self._is_new else 'Edit'} {self._kind}"
        try:
            self._workspace.document.edit(label, put_entry(self._workspace.model, old_id, self.entry))
        except InputError as error:
            self.hint.warn(str(error))
        else:
            super().accept()

    def reject(self) -> None:
        self.form.commit()
        if self._read() and self.entry == self._original:
            super().reject()
            return
        answer = ask(self, self.windowTitle(), f"Keep your changes to this {self._kind}?", "Keep", "Discard")
        if answer == "Keep":
            self.accept()
        elif answer == "Discard":
            super().reject()

    def _add(self, form: UsageForm) -> None:
        self._forms.addWidget(form)
        for table in form.tables:
            table.edited.connect(self._take_edit)

    def _take_edit(self) -> None:
        self._typed_in.add(self.form)
        self._read()

    def _switch_to(self, form: UsageForm, _checked: bool = True) -> None:
        """A form that has nothing of the user's own yet starts from what the other says."""
        self.form.commit()
        if form is not self.form and form not in self._typed_in and isinstance(self.entry, Function):
            form.fill(as_diagram(self.entry) if form is self._moves else as_paths(self.entry))
        self.form = form
        self._forms.setCurrentWidget(form)
        self._read()

    def _read(self) -> bool:
        """Take in what is typed and draw it; whether all of it could be read."""
        self.entry, error, faults, drawing = self.form.read(self.name.text().strip())
        self.diagram.show_graph(*drawing)
        if error:
            self.hint.warn(error)
        elif faults:
            self.hint.warn(f"No figure yet: {faults[0]}.")
        else:
            self.hint.say("The shares add to 100%.")
        return not error
