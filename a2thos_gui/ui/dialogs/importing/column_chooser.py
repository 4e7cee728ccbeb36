"""A table's real cells, with a chooser over each column for what it holds. It serves any set of roles."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from a2thos_gui.formats.table_io.columns import (
    NO_HEADINGS,
    SKIP,
    ColumnMeaning,
    ColumnRule,
    HeadingRule,
    RoleSpec,
    TableAnswers,
    TableView,
)
from a2thos_gui.formats.table_io.rows import column_letters
from a2thos_gui.text.lists import counted
from a2thos_gui.ui.widgets.boxes import column, row, widget_of
from a2thos_gui.ui.widgets.editing.choice_box import ChoiceBox
from a2thos_gui.ui.widgets.text import plain_label, tooltip

_LEAVE_OUT = RoleSpec(SKIP, "Leave out")
_ABOVE_CELLS = 2
"""The rows of the choosers and of the headings."""
_HEADING_ROWS_OFFERED = 20
_LONGEST_CELL = 200
_WIDEST_COLUMN = 260


class ColumnChooser(QWidget):
    """On `changed`, read the files again with `answers`, and pass what was read to `show_tables`."""

    changed = Signal()

    def __init__(self, roles: Sequence[RoleSpec]) -> None:
        super().__init__()
        self._roles = {role.key: role for role in (_LEAVE_OUT, *roles)}
        self._tables: Sequence[TableView] = ()
        self._shown: TableView | None = None
        self._columns: dict[tuple[str, int], ColumnMeaning] = {}
        self._headings: dict[str, str] = {}
        self._choosers: list[tuple[ChoiceBox, ChoiceBox]] = []

        self._which, self._place = ChoiceBox("Table"), ChoiceBox("Headings")
        for box in (self._which, self._place):
            box.setSizeAdjustPolicy(ChoiceBox.SizeAdjustPolicy.AdjustToContents)
        self._which.setMaximumWidth(2 * _WIDEST_COLUMN)
        self._count = plain_label(muted=True, wrap=False)
        self._grid = QTableWidget()
        self._grid.setWordWrap(False)
        self._grid.setTabKeyNavigation(False)
        self._grid.setAccessibleName("Cells of the table")
        self._grid.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self._grid.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self._grid.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self._grid.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self._grid.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        top = row(self._which, self._place, None, self._count)
        self.setLayout(column(top, self._grid, grow=self._grid, margins=(0, 4, 0, 0)))
        self._which.chosen.connect(self._show_table)
        self._place.chosen.connect(self._move_headings)

    @property
    def answers(self) -> TableAnswers:
        """Only what the user has changed, so that the rest is still guessed."""
        columns = tuple(ColumnRule(table, position, meaning) for (table, position), meaning in self._columns.items())
        return TableAnswers(columns, tuple(HeadingRule(*it) for it in self._headings.items()))

    def show_tables(self, tables: Sequence[TableView]) -> None:
        """The table that was on show stays so."""
        self._tables = tables
        names = [table.name for table in tables]
        index = names.index(self._shown.name) if self._shown and self._shown.name in names else 0
        titles = [(f"{_title(it, tables)} ({at + 1} of {len(tables)})", at) for at, it in enumerate(tables)]
        self._which.show_choices(titles, index)
        self._which.setVisible(len(tables) > 1)
        if tables:
            self._show_table(index)

    def _show_table(self, index: int) -> None:
        before, table = self._shown, self._tables[index]
        self._shown = table
        self._place.show_choices(_places(table.headings_at), table.headings_at)
        self._place.setVisible(bool(table.headings_at) and table.name.number == 1)
        rows = counted(table.row_count, "column" if table.labels else "row")
        self._count.setText(rows if len(table.rows) == table.row_count else f"The first {len(table.rows)} of {rows}")
        labels = table.labels or [column_letters(it) for it in range(len(table.headings))]
        # The choosers stay while they fit, so that the keyboard's focus does too.
        if before is None or (before.labels, len(before.headings)) != (table.labels, len(table.headings)):
            self._make_choosers(labels)
        self._fill(table)
        for position, meaning in enumerate(table.meanings):
            self._show_meaning(position, meaning)
        has_units = any(self._roles[it.role].units for it in table.meanings)
        self._grid.setRowHeight(0, (self._place.sizeHint().height() + 2) * (1 + has_units) + 4)

    def _make_choosers(self, labels: Sequence[str]) -> None:
        self._grid.setRowCount(0)
        self._grid.setRowCount(_ABOVE_CELLS)
        self._grid.setColumnCount(len(labels))
        self._grid.setHorizontalHeaderLabels([f"Row {it}" if it.isdecimal() else it for it in labels])
        self._choosers = []
        before: QWidget = self._grid
        for position, label in enumerate(labels):
            role, unit = ChoiceBox(f"What column {label} holds"), ChoiceBox(f"Unit of column {label}")
            role.setMaxVisibleItems(30)
            role.chosen.connect(partial(self._choose_role, position))
            unit.chosen.connect(partial(self._choose_unit, position))
            self._grid.setCellWidget(0, position, widget_of(column(role, unit, None, spacing=2, margins=(2, 2, 2, 0))))
            self._choosers.append((role, unit))
            self.setTabOrder(before, role)
            self.setTabOrder(role, unit)
            before = unit

    def _fill(self, table: TableView) -> None:
        grid = self._grid
        grid.setRowCount(len(table.rows) + _ABOVE_CELLS)
        numbers = [column_letters(it.number - 1) if table.labels else str(it.number) for it in table.rows]
        grid.setVerticalHeaderLabels(["Read as", "Heading", *numbers])
        bold, muted = self.font(), self.palette().brush(QPalette.ColorRole.PlaceholderText)
        bold.setBold(True)
        for position, (heading, meaning) in enumerate(zip(table.headings, table.meanings, strict=True)):
            texts = [" " * min(it.indents.get(position, 0), 40) + it.cell(position) for it in table.rows]
            for number, text in enumerate([heading, *texts], start=1):
                item = QTableWidgetItem(text[:_LONGEST_CELL].replace("\n", " ⏎ "))
                item.setFlags(Qt.ItemFlag.ItemIsEnabled)
                item.setToolTip(tooltip(text[: 5 * _LONGEST_CELL]) if len(text) > 20 else "")
                if number == 1:
                    item.setFont(bold)
                if meaning.role == SKIP:
                    item.setForeground(muted)
                grid.setItem(number, position, item)

    def _show_meaning(self, position: int, meaning: ColumnMeaning) -> None:
        role_box, unit_box = self._choosers[position]
        role = self._roles[meaning.role]
        role_box.show_choices([(it.label, it.key) for it in self._roles.values()], role.key)
        unit_box.show_choices([(label, key) for key, label in role.units.items()], meaning.unit)
        unit_box.setVisible(bool(role.units))
        items = filter(None, (self._grid.item(it, position) for it in range(1, min(30, self._grid.rowCount()))))
        measure = self.fontMetrics().horizontalAdvance
        cells = min(_WIDEST_COLUMN, max(measure(it.text()) for it in items) * 11 // 10 + 20)
        self._grid.setColumnWidth(
            position, max(cells, *(measure(it.currentText()) + 44 for it in (role_box, unit_box)))
        )

    def _choose_role(self, position: int, role: str) -> None:
        self._answer(position, ColumnMeaning(role))

    def _choose_unit(self, position: int, unit: str) -> None:
        assert self._shown is not None
        meaning = self._columns.get((self._shown.name.key, position), self._shown.meanings[position])
        self._answer(position, meaning._replace(unit=unit))

    def _answer(self, position: int, meaning: ColumnMeaning) -> None:
        assert self._shown is not None
        self._columns[self._shown.name.key, position] = meaning
        self._show_meaning(position, meaning)
        self.changed.emit()

    def _move_headings(self, place: str) -> None:
        assert self._shown is not None
        name = self._shown.name
        self._headings[name.sheet_key] = place
        if (place.isalpha() and len(place) == 1) or self._shown.labels:
            # The table is turned, so its columns are others.
            self._columns = {key: it for key, it in self._columns.items() if key[0] != name.key}
        self.changed.emit()


def _title(table: TableView, tables: Sequence[TableView]) -> str:
    name = table.name
    shows_file = not name.sheet or any(it.name.file != name.file for it in tables)
    shows_number = any(it.name.sheet_key == name.sheet_key and it.name != name for it in tables)
    return ", ".join(filter(None, [name.file * shows_file, name.sheet, f"table {name.number}" * shows_number]))


def _places(current: str) -> list[tuple[str, object]]:
    rows = sorted({*range(1, _HEADING_ROWS_OFFERED + 1), int(current) if current.isdecimal() else 1})
    letters = sorted({*"ABC", current if len(current) == 1 and current.isalpha() else "A"})
    return [
        ("Leave this sheet out", SKIP),
        ("No headings", NO_HEADINGS),
        *((f"Headings down column {it}", it) for it in letters),
        *((f"Headings in row {it}", str(it)) for it in rows),
    ]
