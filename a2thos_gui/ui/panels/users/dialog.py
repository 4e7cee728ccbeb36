"""The dialog in which one function or user class is edited as a table, and drawn as it is typed."""

from PySide6.QtWidgets import QDialog, QLineEdit, QWidget

from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.errors import InputError
from a2thos_gui.model.edits.usage import Entry, put_entry
from a2thos_gui.model.usage import EXIT, START, Function
from a2thos_gui.ui.panels.users.cells import RowReader, move_rows, path_rows
from a2thos_gui.ui.panels.users.drawing import function_drawing, profile_drawing
from a2thos_gui.ui.widgets.actions import closing_buttons
from a2thos_gui.ui.widgets.boxes import column, row
from a2thos_gui.ui.widgets.editing.table import EditableTable
from a2thos_gui.ui.widgets.state_diagram import StateDiagram
from a2thos_gui.ui.widgets.text import Hint, ask, plain_label
from a2thos_gui.usage.problems import function_faults, profile_faults

_SPARE_NODE_COLUMNS = 3
_FUNCTION_HELP = "A row for each way the function can run: its share of all uses, and the nodes that it passes through."
_CLASS_HELP = "A row for each move that a visitor makes, from Start through the functions to Exit. Loops are allowed."


class UsageDialog(QDialog):
    """OK makes one undo step. `is_new` says that the model does not have `entry` yet."""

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
        if isinstance(entry, Function):
            self.table = EditableTable("Paths", [])
            self._make_room(path_rows(entry))
            self.table.set_rows(path_rows(entry))
        else:
            functions = [function.id for function in workspace.model.functions]
            self.table = EditableTable("Moves", ["From", "To", "Share"])
            self.table.completions = {0: [START, *functions], 1: [*functions, EXIT]}
            self.table.set_rows(move_rows(entry))
        self.table.edited.connect(self._read)
        buttons, _ = closing_buttons(self, "OK")
        label = plain_label("&Name", wrap=False)
        label.setBuddy(self.name)
        guide = plain_label(_FUNCTION_HELP if isinstance(entry, Function) else _CLASS_HELP, muted=True)
        parts = row(label, self.name), guide, self.table, self.hint, self.diagram, buttons
        layout = column(*parts, grow=self.table, spacing=8, margins=(12, 12, 12, 12))
        layout.setStretchFactor(self.diagram, 1)
        self.setLayout(layout)
        self.resize(780, 620)
        self._read()

    def accept(self) -> None:
        self.table.commit()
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
        self.table.commit()
        if self._read() and self.entry == self._original:
            super().reject()
            return
        answer = ask(self, self.windowTitle(), f"Keep your changes to this {self._kind}?", "Keep", "Discard")
        if answer == "Keep":
            self.accept()
        elif answer == "Discard":
            super().reject()

    def _read(self) -> bool:
        """Take in what is typed and draw it; whether every cell could be read."""
        model, name, reader = self._workspace.model, self.name.text().strip(), RowReader(self.table.rows())
        if isinstance(self.entry, Function):
            self._make_room(self.table.rows())
            self.entry = self.entry.replace(id=name, paths=reader.paths(model.nodes))
            faults, drawing = list(function_faults(self.entry)), function_drawing(self.entry)
        else:
            self.entry = self.entry.replace(id=name, moves=reader.moves([it.id for it in model.functions]))
            faults, drawing = list(profile_faults(self.entry)), profile_drawing(self.entry)
        self.table.mark_errors(reader.errors)
        self.diagram.show_graph(*drawing)
        if reader.errors:
            (number, _), cause = min(reader.errors.items())
            self.hint.warn(f"Row {number + 1}: {cause}")
        elif faults:
            self.hint.warn(f"No figure yet: {faults[0]}.")
        else:
            self.hint.say("The shares add to 100%.")
        return not reader.errors

    def _make_room(self, rows: list[list[str]]) -> None:
        used = max((position for cells in rows for position, text in enumerate(cells) if text), default=0)
        count = max(used + _SPARE_NODE_COLUMNS, len(self.table.grid.headers) - 1, 6)
        self.table.grid.set_headers(["Share", *(f"Node {number}" for number in range(1, count + 1))])
        self.table.completions = dict.fromkeys(range(1, count + 1), tuple(self._workspace.model.nodes))
