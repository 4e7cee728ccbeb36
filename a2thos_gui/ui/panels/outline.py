"""Every node by name, services first, and the box that finds one."""

import re
from itertools import groupby

from PySide6.QtCore import (
    QAbstractListModel,
    QEvent,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QObject,
    QSize,
    Qt,
)
from PySide6.QtGui import QKeyEvent, QShowEvent
from PySide6.QtWidgets import QLineEdit, QListView, QWidget

from a2thos_gui.analysis.result import Verdict
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.model.graph import Model
from a2thos_gui.report.palette import MARKS
from a2thos_gui.scene.card import is_part
from a2thos_gui.text.lists import counted
from a2thos_gui.ui.icons import icon
from a2thos_gui.ui.theme import verdict_tone
from a2thos_gui.ui.widgets.boxes import column
from a2thos_gui.ui.widgets.editing.text_grid import Index
from a2thos_gui.ui.widgets.text import Hint, tooltip

_ROOT = QModelIndex()
_FLAGS = QItemSelectionModel.SelectionFlag
_DIGITS = re.compile(r"\d+")


class _NodeListModel(QAbstractListModel):
    def __init__(self, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self.ids: list[str] = []

    def replace(self, node_ids: list[str]) -> None:
        if node_ids != self.ids:
            self.beginResetModel()
            self.ids = node_ids
            self.endResetModel()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.ids)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> object:
        node = self._workspace.model.nodes.get(self.ids[index.row()])
        if node is None:
            return None
        results = self._workspace.results
        result = results.nodes.get(node.id) if node.target is not None else None
        verdict = Verdict.NO_TARGET if result is None else result.verdict
        if role == Qt.ItemDataRole.DisplayRole:
            return f"{' '.join(node.id.split())}  {MARKS[verdict]}".rstrip()
        if role == Qt.ItemDataRole.DecorationRole:
            kind = "part" if is_part(node) else node.gate.replace("_", "-")
            return icon("service" if node.target is not None else kind)
        if role == Qt.ItemDataRole.ForegroundRole and verdict is not Verdict.NO_TARGET and not results.stale:
            return verdict_tone(verdict).stroke
        if role == Qt.ItemDataRole.ToolTipRole:
            return tooltip("\n".join(filter(None, (node.id, verdict.capitalize() if result else "", node.note))))
        return None


class OutlinePanel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._following = False
        self._sorted: list[str] = []
        self._sorted_from: list[str] = []
        self.search = QLineEdit(placeholderText="Find a node", clearButtonEnabled=True)
        self.search.setAccessibleName("Find a node")
        self.search.addAction(icon("find"), QLineEdit.ActionPosition.LeadingPosition)
        self.search.textChanged.connect(self._refresh)
        self.search.returnPressed.connect(self._next_match)
        self.search.installEventFilter(self)
        self._names = _NodeListModel(workspace, self)
        self.list = QListView(uniformItemSizes=True)
        self.list.setAccessibleName("Nodes")
        self.list.setSelectionMode(QListView.SelectionMode.ExtendedSelection)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setLayoutMode(QListView.LayoutMode.Batched)
        self.list.setBatchSize(1000)
        self.list.setIconSize(QSize(16, 16))
        self.list.setSpacing(1)
        self.list.setMinimumSize(120, 60)
        self.list.setModel(self._names)
        self.list.selectionModel().selectionChanged.connect(self._select)
        self.list.activated.connect(self._select)
        self._hint = Hint()
        self.setLayout(column(self.search, self._hint, self.list, grow=self.list, margins=(8, 2, 4, 4)))
        workspace.document.changed.connect(self._follow_model)
        workspace.document.replaced.connect(self.search.clear)
        workspace.document.replaced.connect(self.list.scrollToTop)
        workspace.view.selection_changed.connect(self._follow_selection)
        workspace.results.changed.connect(self.list.viewport().update)

    @property
    def shown(self) -> list[str]:
        return self._names.ids

    def start_search(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() is QEvent.Type.KeyPress:
            if event.key() == Qt.Key.Key_Down and self.shown:
                self.list.setFocus()
                self._workspace.view.select(self.shown[:1], reveal=True)
                return True
            if event.key() == Qt.Key.Key_Escape:
                self.search.clear()
        return False

    def _follow_model(self, before: Model, after: Model) -> None:
        if before.nodes is not after.nodes:
            self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        model = self._workspace.model
        if (node_ids := list(model.nodes)) != self._sorted_from:
            self._sorted_from, self._sorted = node_ids, sorted(node_ids, key=_natural_order)
        services = set(model.services)
        names = sorted(self._sorted, key=lambda name: name not in services)
        if wanted := self.search.text().strip().casefold():
            ranks = {name: rank for name in names if (rank := _rank(wanted, name, model.nodes[name].note)) is not None}
            names = sorted(ranks, key=ranks.__getitem__)
        self._hint.say(counted(len(names), "match", "matches") if wanted else "")
        self._names.replace(names)
        self.list.viewport().update()
        self._follow_selection()

    def _follow_selection(self) -> None:
        if self._following or not self.isVisible():
            return
        selected = set(self._workspace.view.selection)
        rows = [row for row, name in enumerate(self.shown) if name in selected] if selected else []
        selection = QItemSelection()
        for _, run in groupby(enumerate(rows), key=lambda pair: pair[1] - pair[0]):
            span = [row for _, row in run]
            selection.select(self._names.index(span[0]), self._names.index(span[-1]))
        self._following = True
        if rows:
            self.list.selectionModel().setCurrentIndex(self._names.index(rows[0]), _FLAGS.NoUpdate)
        self.list.selectionModel().select(selection, _FLAGS.ClearAndSelect)
        self._following = False

    def _select(self) -> None:
        if not self._following:
            spans = self.list.selectionModel().selection().toList()
            self._following = True
            names = [name for span in spans for name in self.shown[span.top() : span.bottom() + 1]]
            self._workspace.view.select(names, reveal=True)
            self._following = False

    def _next_match(self) -> None:
        if self.shown:
            selection = self._workspace.view.selection
            at = self.shown.index(selection[0]) if len(selection) == 1 and selection[0] in self.shown else -1
            self._workspace.view.select([self.shown[(at + 1) % len(self.shown)]], reveal=True)


def _natural_order(name: str) -> str:
    """Srv2 before Srv10."""
    return _DIGITS.sub(lambda digits: digits[0].zfill(12), name.casefold())


def _rank(wanted: str, name: str, note: str) -> int | None:
    folded = name.casefold()
    if wanted in folded:
        return 0 if folded == wanted else 1 if folded.startswith(wanted) else 2
    return 3 if wanted in note.casefold() else None
