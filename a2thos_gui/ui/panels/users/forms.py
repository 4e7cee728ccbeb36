"""The tables in which a function's paths, its interaction diagram or a user class's moves are typed."""

from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from PySide6.QtWidgets import QLayout, QWidget

from a2thos_gui.errors import InputError
from a2thos_gui.model.edits.usage import Entry
from a2thos_gui.model.graph import Model
from a2thos_gui.model.rules import check_step_count
from a2thos_gui.model.usage import BEGIN, END, EXIT, START, Function, FunctionPath, UserClass
from a2thos_gui.runtime.control import Cancelled, Control
from a2thos_gui.ui.panels.users.cells import RowReader, move_rows, path_rows, step_rows
from a2thos_gui.ui.panels.users.drawing import Drawing, diagram_drawing, paths_drawing, profile_drawing
from a2thos_gui.ui.widgets.boxes import column, row
from a2thos_gui.ui.widgets.editing.table import EditableTable
from a2thos_gui.ui.widgets.text import plain_label
from a2thos_gui.usage.paths import paths_of
from a2thos_gui.usage.problems import function_faults, profile_faults

_PATHS_HELP = "A row for each way the function can run: its share of all uses, and the nodes that it passes through."
_MOVES_HELP = "A row for each move, from Begin through nodes or steps to End. Loops are allowed."
_STEPS_HELP = "Name a step here only if it needs several nodes or none, or a node comes twice."
_CLASS_HELP = "A row for each move that a visitor makes, from Start through the functions to Exit. Loops are allowed."
_MOVE_HEADERS = ("From", "To", "Share")
_SECONDS_TO_CONVERT = 0.5


class FormReading(NamedTuple):
    entry: Entry
    """As far as it could be read."""
    error: str
    """Why it cannot be kept as it is typed; empty if it can."""
    faults: list[str]
    """Why it would have no figure."""
    drawing: Drawing


class UsageForm(QWidget):
    def __init__(self, model: Model, *tables: EditableTable) -> None:
        super().__init__()
        self._model = model
        self.tables = tables

    def fill(self, entry: Entry) -> None:
        raise NotImplementedError

    def read(self, name: str) -> FormReading:
        """Also marks the cells that cannot be read."""
        raise NotImplementedError

    def commit(self) -> None:
        for table in self.tables:
            table.commit()


class ProfileForm(UsageForm):
    def __init__(self, model: Model) -> None:
        self._moves = EditableTable("Moves", _MOVE_HEADERS)
        super().__init__(model, self._moves)
        self._functions = [function.id for function in model.functions]
        self._moves.completions = {0: [START, *self._functions], 1: [*self._functions, EXIT]}
        self.setLayout(_explained(_CLASS_HELP, self._moves))

    def fill(self, entry: Entry) -> None:
        self._moves.set_rows(move_rows(entry.moves))

    def read(self, name: str) -> FormReading:
        reader = RowReader(self._moves.rows())
        entry = UserClass(name, reader.moves(self._functions, START, EXIT, "function"))
        return FormReading(entry, _mark(self._moves, reader), list(profile_faults(entry)), profile_drawing(entry))


class PathsForm(UsageForm):
    def __init__(self, model: Model) -> None:
        self._paths = _NodeRows("Paths", "Share", model, least=6, spare=3)
        super().__init__(model, self._paths)
        self.setLayout(_explained(_PATHS_HELP, self._paths))

    def fill(self, entry: Entry) -> None:
        assert isinstance(entry, Function)
        self._paths.make_room(path_rows(entry))
        self._paths.set_rows(path_rows(entry))

    def read(self, name: str) -> FormReading:
        self._paths.make_room(self._paths.rows())
        reader = RowReader(self._paths.rows())
        entry = Function(name, reader.paths(self._model.nodes))
        return FormReading(entry, _mark(self._paths, reader), list(function_faults(entry)), paths_drawing(entry))


class DiagramForm(UsageForm):
    def __init__(self, model: Model) -> None:
        self._moves = EditableTable("Moves", _MOVE_HEADERS)
        self._steps = _NodeRows("Steps", "Step", model, least=3, spare=1)
        super().__init__(model, self._moves, self._steps)
        halves = row(_explained(_MOVES_HELP, self._moves), _explained(_STEPS_HELP, self._steps), spacing=12)
        for half in (0, 1):
            halves.setStretch(half, 1)
        self.setLayout(halves)

    def fill(self, entry: Entry) -> None:
        assert isinstance(entry, Function)
        self._steps.make_room(step_rows(entry))
        self._steps.set_rows(step_rows(entry))
        self._moves.set_rows(move_rows(entry.moves))

    def read(self, name: str) -> FormReading:
        self._steps.make_room(self._steps.rows())
        step_reader, move_reader = RowReader(self._steps.rows()), RowReader(self._moves.rows())
        steps = step_reader.steps(self._model.nodes)
        stops = list(dict.fromkeys([*(step.id for step in steps), *self._model.nodes]))
        self._moves.completions = {0: [BEGIN, *stops], 1: [*stops, END]}
        entry = Function(name, steps=steps, moves=move_reader.moves(stops, BEGIN, END, "node or step"))
        errors = _mark(self._steps, step_reader, "Steps, row"), _mark(self._moves, move_reader, "Moves, row")
        try:
            check_step_count(entry)
        except InputError as error:
            return FormReading(entry, f"{error.cause}.", [], ([], []))
        faults = list(function_faults(entry)) if entry.is_diagram else ["it has no move yet"]
        return FormReading(entry, errors[0] or errors[1], faults, diagram_drawing(entry))


class _NodeRows(EditableTable):
    """Rows of one leading cell and then any number of nodes."""

    def __init__(self, name: str, first: str, model: Model, *, least: int, spare: int) -> None:
        super().__init__(name, [])
        self._first, self._node_ids, self._least, self._spare = first, tuple(model.nodes), least, spare

    def make_room(self, rows: list[list[str]]) -> None:
        used = max((position for cells in rows for position, text in enumerate(cells) if text), default=0)
        count = max(used + self._spare, len(self.grid.headers) - 1, self._least)
        self.grid.set_headers([self._first, *(f"Node {number}" for number in range(1, count + 1))])
        self.completions = dict.fromkeys(range(1, count + 1), self._node_ids)


def as_paths(diagram: Function) -> Function:
    """The paths that a diagram comes to, rounded; none if it has a problem or would hold the window up."""
    if not any(function_faults(diagram)):
        with suppress(Cancelled, InputError):
            check_step_count(diagram)
            shares = paths_of(diagram, Control().limited(_SECONDS_TO_CONVERT))
            paths = (FunctionPath(Decimal(f"{float(share):.9g}"), nodes) for nodes, share in shares.items())
            return Function(diagram.id, tuple(paths))
    return Function(diagram.id)


def _explained(text: str, table: EditableTable) -> QLayout:
    return column(plain_label(text, muted=True), table, grow=table, spacing=8)


def _mark(table: EditableTable, reader: RowReader, row_word: str = "Row") -> str:
    """Mark the cells that could not be read, and say what is wrong with the first."""
    table.mark_errors(reader.errors)
    if not reader.errors:
        return ""
    (number, _), cause = min(reader.errors.items())
    return f"{row_word} {number + 1}: {cause}"
