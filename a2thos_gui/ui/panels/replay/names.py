"""The page on which a log's names are matched with nodes by hand."""

from collections.abc import Mapping

from PySide6.QtWidgets import QWidget

from a2thos_gui.analysis.result import Verdict
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.model.edits.replay import with_log_names
from a2thos_gui.model.outages import match_names
from a2thos_gui.reporting.palette import MARKS
from a2thos_gui.reporting.table import Cell, Column, ColumnKind, Table, count_cell
from a2thos_gui.text.lists import listed, quoted
from a2thos_gui.text.spelling import keyword, tidy
from a2thos_gui.ui.widgets.boxes import column, row
from a2thos_gui.ui.widgets.editing.choice_box import ChoiceBox
from a2thos_gui.ui.widgets.results.summary import Summary
from a2thos_gui.ui.widgets.results.table import ResultsTable
from a2thos_gui.ui.widgets.text import plain_label

_COLUMNS = (Column("Name in the log"), Column("Outages", ColumnKind.NUMBER), Column("Means"))
_UNMATCHED = Cell(f"{MARKS[Verdict.MISSING]} no part, so it is not counted", verdict=Verdict.MISSING)


class NamesPage(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._matches: Mapping[str, tuple[str, ...]] = {}
        self.table, self.box, self._hint = ResultsTable("Names in the log"), ChoiceBox("Means"), Summary(1, muted=True)
        self._name = plain_label(wrap=False)
        self._hint.say("A match is saved with the model.")
        self.box.setMinimumContentsLength(24)
        self.box.setMaxVisibleItems(16)
        self.box.setStyleSheet("combobox-popup: 0")
        self.box.setPlaceholderText("")
        self.table.chosen.connect(self._offer)
        self.table.opened.connect(self._open_list)
        self.box.chosen.connect(self._match)
        self.setLayout(column(row(self._name, self.box, self._hint, grow=self._hint), self.table, grow=self.table))

    def show_names(self, names: Mapping[str, int]) -> None:
        """Those that match nothing come first."""
        matches = self._matches = match_names(self._workspace.model, names)
        order = sorted(names, key=lambda it: (bool(matches[it]), -names[it], it))
        rows = [
            (Cell(it), count_cell(names[it]), Cell(listed(matches[it])) if matches[it] else _UNMATCHED) for it in order
        ]
        self.table.set_table(Table("Names in the log", _COLUMNS, rows), order)
        if self.table.current_key is None and order:
            self.table.set_current_key(order[0])
        self._offer(self.table.current_key)

    def _offer(self, name: object) -> None:
        meant = self._matches.get(str(name), ()) if name is not None else ()
        is_id = any(keyword(it) == keyword(str(name)) for it in meant)
        nodes = sorted(self._workspace.model.nodes.values(), key=lambda it: (it.virtual, it.id.casefold()))
        self.box.show_choices([("No part", None), *((it.id, it.id) for it in nodes)], next(iter(meant), None))
        self.box.setEnabled(name is not None and not is_id)
        self._name.setText("" if name is None else f"{quoted(tidy(str(name))[:40])} means")

    def _open_list(self) -> None:
        if self.box.isEnabled():
            self.box.setFocus()
            self.box.showPopup()

    def _match(self, node_id: str | None) -> None:
        if isinstance(name := self.table.current_key, str):
            self._workspace.try_edit(f"Match {quoted(name)}", lambda model: with_log_names(model, {name: node_id}))
