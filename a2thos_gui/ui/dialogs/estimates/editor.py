"""What the editors of all kinds of estimate share."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLayout, QSplitter, QWidget

from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.errors import InputError
from a2thos_gui.estimates.edits import with_estimate
from a2thos_gui.estimates.solution import SolvedEstimate
from a2thos_gui.model.estimate import Estimate
from a2thos_gui.model.graph import Model, Node
from a2thos_gui.model.terms_wording import stated_downtime
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.figures import format_percent
from a2thos_gui.text.lists import quoted
from a2thos_gui.ui.dialogs.estimates.input_table import InputColumn, InputTable, Unfinished
from a2thos_gui.ui.widgets.boxes import column, widget_of
from a2thos_gui.ui.widgets.editing.choice_box import combo_box
from a2thos_gui.ui.widgets.editing.fields import Field

E = TypeVar("E", bound=Estimate)
T = TypeVar("T")

CHANNEL = "estimate"
"""The channel of an open editor's background jobs, which end when it closes."""


class Snapshot(NamedTuple):
    """All that has been entered in an editor, readable or not."""

    fields: list[str]
    tables: list[list[list[str]]]
    choices: list[int]
    ticks: list[bool]


class Entry(Field, Generic[T]):
    """A field that is read as it is typed in."""

    def __init__(self, name: str, parse: Callable[[str], T], echo: Callable[[T], str]) -> None:
        super().__init__(name, lambda text: (value := parse(text), echo(value)) if text.strip() else (None, ""))
        self._parse = parse

    def value(self) -> T:
        name = self.edit.accessibleName()
        if not self.text.strip():
            raise Unfinished(f"fill in {quoted(name)}")
        try:
            return self._parse(self.text)
        except InputError as error:
            raise InputError(error.cause, name) from None

    def show_text(self, text: str) -> None:
        with QSignalBlocker(self.edit):
            self.set_text(text)
            self.revert()


class Editor(QWidget, Generic[E]):
    """The inputs of one kind of estimate. A subclass gives `build`, `read` and `write`."""

    introduction: ClassVar[str]
    dialog_size: ClassVar[tuple[int, int]] = 1160, 660

    typed = Signal()
    """The user has changed a field's text."""
    edited = Signal()
    """An edit is complete, and becomes one step of undo."""

    def __init__(self, workspace: Workspace, node: Node) -> None:
        super().__init__()
        self.workspace = workspace
        self.node = node
        self._fields: list[Entry[Any]] = []
        self._tables: list[InputTable] = []
        self._choices: list[QComboBox] = []
        self._ticks: list[QCheckBox] = []
        self.build()

    def build(self) -> None:
        """Make the inputs, with the `add_` methods so that undo covers them, and lay them out."""
        raise NotImplementedError

    @property
    def frame(self) -> Frame:
        """The time frame in which the figure is shown."""
        return self.workspace.model.period

    def read(self) -> E:
        """The estimate that the inputs describe. Raises `InputError`."""
        raise NotImplementedError

    def write(self, estimate: E) -> None:
        raise NotImplementedError

    def begin(self, template: E | None) -> None:
        """Start a new estimate, or start again from a template."""
        if template is not None:
            self.write(template)

    def echo(self, estimate: E) -> None:
        """After a table has been edited, show how its cells were read."""
        self.write(estimate)

    def show_results(self, estimate: E | None, solution: SolvedEstimate | None) -> None:
        """The estimate is None while the inputs cannot be read, and the solution until it has been worked out."""

    def applied(self, model: Model, estimate: E) -> Model:
        return with_estimate(model, self.node.id, estimate)

    def snapshot(self) -> Snapshot:
        return Snapshot(
            [field.text for field in self._fields],
            [table.typed_rows() for table in self._tables],
            [choice.currentIndex() for choice in self._choices],
            [tick.isChecked() for tick in self._ticks],
        )

    def restore(self, snapshot: Snapshot) -> None:
        for choice, index in zip(self._choices, snapshot.choices, strict=True):
            choice.setCurrentIndex(index)
        for tick, checked in zip(self._ticks, snapshot.ticks, strict=True):
            tick.setChecked(checked)
        for field, text in zip(self._fields, snapshot.fields, strict=True):
            field.show_text(text)
        for table, rows in zip(self._tables, snapshot.tables, strict=True):
            table.show_rows(rows)

    def add_field(self, form: QFormLayout, name: str, parse: Callable[[str], T], echo: Callable[[T], str]) -> Entry[T]:
        field = Entry(name, parse, echo)
        field.edit.textChanged.connect(self.typed)
        field.edit.editingFinished.connect(self.edited)
        form.addRow(name, field)
        self._fields.append(field)
        return field

    def add_table(self, name: str, *headings: InputColumn) -> InputTable:
        table = InputTable(name, headings)
        table.edited.connect(self.edited)
        self._tables.append(table)
        return table

    def add_choice(self, name: str, labels: Sequence[str]) -> QComboBox:
        """Its `activated` signal is the subclass's to connect."""
        choice = combo_box(name, labels)
        self._choices.append(choice)
        return choice

    def add_tick(self, text: str) -> QCheckBox:
        tick = QCheckBox(text)
        tick.clicked.connect(self.edited)
        self._ticks.append(tick)
        return tick

    def set_sides(self, inputs: QLayout, results: QWidget, input_share: int = 50) -> QWidget:
        """Put the inputs at the left, in `input_share` percent of the width, and return that side."""
        left = widget_of(inputs)
        splitter = QSplitter(childrenCollapsible=False, handleWidth=10)
        splitter.addWidget(left)
        splitter.addWidget(results)
        splitter.setSizes([100 * input_share, 100 * (100 - input_share)])
        self.setLayout(column(splitter))
        return left

    def set_beside_drawing(self, inputs: QLayout, drawing: QWidget, input_share: int = 50) -> None:
        enlarge = QCheckBox("Give the drawing the whole width")
        right = widget_of(column(drawing, enlarge))
        enlarge.toggled.connect(self.set_sides(inputs, right, input_share).setHidden)


def figure_text(availability: Fraction, frame: Frame) -> str:
    return f"{format_percent(availability)} = {stated_downtime(availability, frame)}"
