"""Every node by name, services first and then the groups, and the box that finds one."""

import re
from itertools import groupby
from typing import NamedTuple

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
from PySide6.QtGui import QColor, QFont, QKeyEvent, QPainter, QShowEvent
from PySide6.QtWidgets import QLineEdit, QListView, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from a2thos_gui.analysis.result import Verdict
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.model.graph import Model
from a2thos_gui.model.groups import GroupTree
from a2thos_gui.reporting.palette import MARKS
from a2thos_gui.scene.card import is_part
from a2thos_gui.text.lists import counted
from a2thos_gui.ui.icons import icon
from a2thos_gui.ui.theme import colours, verdict_tone
from a2thos_gui.ui.widgets.boxes import column
from a2thos_gui.ui.widgets.editing.text_grid import Index
from a2thos_gui.ui.widgets.text import Hint, tooltip

_ROOT = QModelIndex()
_FLAGS = QItemSelectionModel.SelectionFlag
_DIGITS = re.compile(r"\d+")


_INDENT, _DEEPEST_INDENT = 12, 4


class _Rows(NamedTuple):
    names: list[str]
    groups: set[int]
    """The rows that are groups; the others are nodes."""
    depths: dict[int, int]
    """Of the rows that lie inside a group."""


class _NodeListModel(QAbstractListModel):
    def __init__(self, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self.rows = _Rows([], set(), {})

    def replace(self, rows: _Rows) -> None:
        if rows != self.rows:
            self.beginResetModel()
            self.rows = rows
            self.endResetModel()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows.names)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> object:
        name, model = self.rows.names[index.row()], self._workspace.model
        if role == Qt.ItemDataRole.UserRole:
            return min(self.rows.depths.get(index.row(), 0), _DEEPEST_INDENT)
        if index.row() in self.rows.groups:
            return _group_data(name, role)
        if (node := model.nodes.get(name)) is None:
            return None
        results = self._workspace.results
        result = results.nodes.get(node.id) if node.target is not None else None
        verdict = Verdict.NO_TARGET if result is None else result.verdict
        if role == Qt.ItemDataRole.DisplayRole:
            return f"{' '.join(node.id.split())}  {MARKS[verdict]}".rstrip()
        if role == Qt.ItemDataRole.DecorationRole:
            kind = "part" if is_part(node) else node.gate.replace("_", "-")
            kind = kind if node.kind is None else f"kind-{node.kind.replace('_', '-')}"
            return icon("service" if node.declared_service else kind)
        if role == Qt.ItemDataRole.ForegroundRole and verdict is not Verdict.NO_TARGET and not results.stale:
            return verdict_tone(verdict).stroke
        if role == Qt.ItemDataRole.ForegroundRole and node.id not in model.in_use:
            return QColor(colours().line)
        if role == Qt.ItemDataRole.ToolTipRole:
            state = "Not in use" if node.id not in model.in_use else verdict.capitalize() if result else ""
            return tooltip("\n".join(filter(None, (node.id, state, node.note))))
        return None


def _group_data(name: str, role: int) -> object:
    if role == Qt.ItemDataRole.DisplayRole:
        return " ".join(name.split())
    if role == Qt.ItemDataRole.FontRole:
        font = QFont()
        font.setWeight(QFont.Weight.DemiBold)
        return font
    if role == Qt.ItemDataRole.ToolTipRole:
        return tooltip(f"The group {name}")
    return icon("group") if role == Qt.ItemDataRole.DecorationRole else None


class _Indenting(QStyledItemDelegate):
    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        indented = QStyleOptionViewItem(option)
        indented.rect = option.rect.adjusted(_INDENT * index.data(Qt.ItemDataRole.UserRole), 0, 0, 0)
        super().paint(painter, indented, index)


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
        self.list.setItemDelegate(_Indenting(self))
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
        return self._names.rows.names

    def start_search(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() is QEvent.Type.KeyPress:
            if event.key() == Qt.Key.Key_Down and self.shown:
                self.list.setFocus()
                self._go_to(0)
                return True
            if event.key() == Qt.Key.Key_Escape:
                self.search.clear()
        return False

    def _follow_model(self, before: Model, after: Model) -> None:
        if before.nodes is not after.nodes or before.groups != after.groups:
            self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        model = self._workspace.model
        wanted = self.search.text().strip().casefold()
        if (node_ids := list(model.nodes)) != self._sorted_from:
            self._sorted_from, self._sorted = node_ids, sorted(node_ids, key=_natural_order)
        services = set(model.services)
        names = sorted(self._sorted, key=lambda name: name not in services)
        rows = _matching(model, names, wanted) if wanted else _nested(model, names, services)
        self._hint.say(counted(len(rows.names), "match", "matches") if wanted else "")
        self._names.replace(rows)
        self.list.viewport().update()
        self._follow_selection()

    def _follow_selection(self) -> None:
        if self._following or not self.isVisible():
            return
        rows = self._selected_rows()
        selection = QItemSelection()
        for _, run in groupby(enumerate(rows), key=lambda pair: pair[1] - pair[0]):
            span = [row for _, row in run]
            selection.select(self._names.index(span[0]), self._names.index(span[-1]))
        self._following = True
        if rows:
            self.list.selectionModel().setCurrentIndex(self._names.index(rows[0]), _FLAGS.NoUpdate)
        self.list.selectionModel().select(selection, _FLAGS.ClearAndSelect)
        self._following = False

    def _selected_rows(self) -> list[int]:
        view, groups = self._workspace.view, self._names.rows.groups
        if view.group is not None:
            return [row for row in groups if self.shown[row] == view.group]
        selected = set(view.selection)
        return (
            [row for row, name in enumerate(self.shown) if name in selected and row not in groups] if selected else []
        )

    def _select(self) -> None:
        if not self._following:
            spans = self.list.selectionModel().selection().toList()
            self._following = True
            self._go_to(*(row for span in spans for row in range(span.top(), span.bottom() + 1)))
            self._following = False

    def _go_to(self, *rows: int) -> None:
        view, groups = self._workspace.view, self._names.rows.groups
        if len(rows) == 1 and rows[0] in groups:
            view.select_group(self.shown[rows[0]], reveal=True)
            return
        tree = GroupTree(self._workspace.model.groups)
        each = (tree.members(self.shown[row]) if row in groups else [self.shown[row]] for row in rows)
        view.select([node_id for node_ids in each for node_id in node_ids], reveal=True)

    def _next_match(self) -> None:
        """Go to the first match, or to the one after that which is selected, and carry on in the drawing."""
        if self.shown:
            rows = self._selected_rows()
            self._go_to((rows[0] + 1) % len(self.shown) if len(rows) == 1 else 0)
            self._workspace.view.focus_requested.emit()


def _matching(model: Model, node_ids: list[str], wanted: str) -> _Rows:
    """The nodes and groups that match, the best first."""
    entries = [(name, model.nodes[name].note, False) for name in node_ids] + [
        (it.name, "", True) for it in model.groups
    ]
    ranked = [
        (rank, name, is_group) for name, note, is_group in entries if (rank := _rank(wanted, name, note)) is not None
    ]
    ranked.sort(key=lambda entry: entry[0])
    return _Rows([name for _, name, _ in ranked], {row for row, entry in enumerate(ranked) if entry[2]}, {})


def _nested(model: Model, node_ids: list[str], services: set[str]) -> _Rows:
    """The services outside any group, then each group over its members, and then the other nodes."""
    if not model.groups:
        return _Rows(node_ids, set(), {})
    tree = GroupTree(sorted(model.groups, key=lambda group: _natural_order(group.name)))
    inside = tree.sorted_into(node_ids)
    rows = _Rows([node_id for node_id in inside[None] if node_id in services], set(), {})
    depths: dict[str | None, int] = {None: -1}
    for name in tree.top_down:
        first, depth = len(rows.names), depths[tree.groups[name].parent] + 1
        rows.names.extend([name, *inside[name]])
        rows.groups.add(first)
        rows.depths.update(dict.fromkeys(range(first, len(rows.names)), depth + 1))
        rows.depths[first] = depths[name] = depth
    rows.names.extend(node_id for node_id in inside[None] if node_id not in services)
    return rows


def _natural_order(name: str) -> str:
    """Srv2 before Srv10."""
    return _DIGITS.sub(lambda digits: digits[0].zfill(12), name.casefold())


def _rank(wanted: str, name: str, note: str) -> int | None:
    folded = name.casefold()
    if wanted in folded:
        return 0 if folded == wanted else 1 if folded.startswith(wanted) else 2
    return 3 if wanted in note.casefold() else None
