"""The canvas's commands as actions, for the menu bar, the toolbar and the context menu."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from a2thos_gui.model.edits.structure import NodeTemplate
from a2thos_gui.model.graph import Gate
from a2thos_gui.scene.alignment import ACROSS, DOWN, Side
from a2thos_gui.ui.canvas.commands import Commands
from a2thos_gui.ui.canvas.group_commands import GroupCommands
from a2thos_gui.ui.canvas.painting.kinds import template_icon
from a2thos_gui.ui.canvas.state import CanvasState
from a2thos_gui.ui.widgets.actions import make_action

_Way = TypeVar("_Way")
_Key = QKeySequence.StandardKey
_Slot = Callable[[], object]
_Condition = Callable[[int], bool]
"""Whether an action is offered while this many nodes are selected."""
_ZOOM_STEP = 1.25
_MOST_K_OFFERED = 9
_ADD_TEXTS = {
    NodeTemplate.SERVICE: "Add a &service",
    NodeTemplate.PART: "Add a par&t",
    NodeTemplate.AND: "Add “Needs &all”",
    NodeTemplate.OR: "Add “Needs any &one”",
    NodeTemplate.K_OF_N: "Add “Needs &k of n”",
}
_JOINT_SLA_ACTION = "add-joint-sla"
"""The object name of the window's action, which belongs to another feature."""
_SIDES = {
    Side.LEFT: "&Left",
    Side.CENTRE: "&Centres",
    Side.RIGHT: "&Right",
    Side.TOP: "&Top",
    Side.MIDDLE: "&Middles",
    Side.BOTTOM: "&Bottom",
}


class CanvasActions(QObject):
    """Keys that mean something in a text field or a table work only while the canvas itself has the focus."""

    def __init__(self, state: CanvasState, commands: Commands, groups: GroupCommands, canvas: QWidget) -> None:
        super().__init__(canvas)
        self._state = state
        self._commands = commands
        self._groups = groups
        self._canvas = canvas
        self._conditions: list[tuple[QAction, _Condition]] = []
        self._make_editing()
        self._make_inserting()
        self._make_grouping()
        self._make_arranging()
        self._make_viewing()
        state.mode_changed.connect(self._enable)
        self._enable()

    def context_menu(self, *, on_node: bool) -> QMenu:
        clipboard = [self.cut, self.copy, self.duplicate, self.delete]
        if on_node and self._state.sole_group is not None:
            sections = [[self.rename, *self.grouping], self.combining[2:], clipboard]
        elif on_node:
            joint = self._canvas.window().findChild(QAction, _JOINT_SLA_ACTION)
            several = len(self._state.selection) > 1
            combining = [*self.combining, joint] if joint is not None and several else self.combining
            sections = [
                [self.rename, self.gate, *self.flags],
                self.connecting[1:3],
                combining,
                self.grouping,
                clipboard,
            ]
            sections += [[self.isolate, *self.lining_up]]
        elif self._state.selected_edge is not None:
            sections = [self.connecting[:1], [self.delete]]
        else:
            sections = [self.connecting[:1], [self.paste, self.select_all], [self.arrange, self.fit]]
        menu = QMenu(self._canvas)
        for section in sections:
            menu.addSeparator()
            menu.addActions([action for action in section if action.isEnabled()])
        menu.aboutToHide.connect(menu.deleteLater)
        return menu

    def _make_editing(self) -> None:
        state, commands, make = self._state, self._commands, self._on_canvas
        clipboard, select = state.clipboard, state.workspace.view.select
        self.cut = make("Cu&t", lambda: clipboard.cut(state.selection, state.selected_groups), _Key.Cut, _some, "cut")
        self.copy = make(
            "&Copy", lambda: clipboard.copy(state.selection, state.selected_groups), _Key.Copy, _some, "copy"
        )
        self.paste = make("&Paste", commands.paste, _Key.Paste, icon="paste")
        duplicate = commands.on_selection(lambda node_ids: clipboard.duplicate(node_ids, state.selected_groups))
        self.duplicate = make("D&uplicate", duplicate, "Ctrl+D", _some, "duplicate")
        self.delete = make("&Delete", commands.delete, "Del", lambda n: n > 0 or bool(state.selected_edge), "delete")
        self.delete.setShortcuts([QKeySequence("Del"), QKeySequence("Backspace")])
        self.rename = make("Rena&me", commands.rename, "F2", lambda n: n == 1 or state.sole_group is not None)
        self.select_all = make("Select &all", lambda: select(state.placement.centres), _Key.SelectAll)
        self._gates = QMenu("&Gate", self._canvas)
        self._gates.aboutToShow.connect(self._list_gates)
        self.gate = self._when(self._gates.menuAction(), _some)
        self.flags = [
            self._flag(
                "Opt&ional",
                "optional",
                "The optimiser decides whether to have it",
                "Make {} optional",
                "Make {} required",
            ),
            self._flag("L&eft out", "left_out", "It is not there today", "Leave out {}", "Take in {}"),
        ]

    def _make_inserting(self) -> None:
        edits, commands, make = self._state.edits, self._commands, self._on_canvas
        self.adding = {}
        for kind, text in _ADD_TEXTS.items():
            action = self.adding[kind] = make_action(self, text, partial(commands.insert, kind), tip=kind.hint)
            action.setIcon(template_icon(kind))
            action.setIconText(kind.label)
        self.connecting = [
            make("A&dd a node…", commands.quick_add, "Tab", icon="add"),
            make("Add what &it needs…", commands.offer_dependency, "Ctrl+Return", _one),
            make("Co&nnect to…", commands.pick_dependency, "Ctrl+J", _one),
            make("Select an &edge…", commands.pick_edge, "Ctrl+Shift+J", _one),
        ]
        self.connecting[1].setShortcuts([QKeySequence("Ctrl+Return"), QKeySequence("Ctrl+Enter")])
        in_series = commands.on_selection(partial(edits.put_under, kind=NodeTemplate.AND))
        in_parallel = commands.on_selection(partial(edits.put_under, kind=NodeTemplate.OR))
        self.combining = [
            make("Put unde&r “Needs all”", in_series, "Ctrl+Shift+A", _several),
            make("&Put under “Needs any one”", in_parallel, "Ctrl+Shift+O", _several),
            make("Add a redundant t&win", commands.on_selection(edits.add_twins), "Ctrl+T", _some),
        ]

    def _make_grouping(self) -> None:
        groups, make, workspace = self._groups, self._on_canvas, self._state.workspace
        self._collapse = make("C&ollapse the group", groups.toggle, "Ctrl+Shift+C", lambda _: bool(groups.meant))
        self.grouping = [
            make("&Group", groups.add, "Ctrl+G", _some, "group"),
            make("&Ungroup", groups.ungroup, "Ctrl+Shift+G", lambda _: bool(groups.meant)),
            self._collapse,
            make(
                "&Move to a group…",
                groups.pick_target,
                "Ctrl+Shift+M",
                lambda n: n > 0 and bool(workspace.model.groups),
            ),
        ]

    def _make_arranging(self) -> None:
        state, commands = self._state, self._commands
        tip = "Lay the drawing out in layers, services at the top"
        self.arrange = self._anywhere("&Arrange", self._in_drawing(state.placement.arrange), "Ctrl+L", "arrange", tip)
        self._when(self.arrange, lambda _: bool(state.placement.centres))
        self.lining_up = [
            self._submenu("A&lign", commands.align, _SIDES, _several),
            self._submenu("Distri&bute", commands.distribute, {ACROSS: "&Across", DOWN: "&Down"}, lambda n: n > 2),
        ]

    def _make_viewing(self) -> None:
        state, view = self._state, self._state.workspace.view
        zoom_in = self._anywhere("Zoom &in", self._in_drawing(partial(state.zoom_by, _ZOOM_STEP)), "Ctrl++", "zoom-in")
        zoom_in.setShortcuts([QKeySequence("Ctrl++"), QKeySequence("Ctrl+=")])
        zoom_out = self._anywhere(
            "Zoom &out", self._in_drawing(partial(state.zoom_by, 1 / _ZOOM_STEP)), "Ctrl+-", "zoom-out"
        )
        actual = self._anywhere(
            "Actual si&ze", self._in_drawing(lambda: state.zoom_by(1 / state.camera.zoom)), "Ctrl+1"
        )
        self.fit = self._anywhere("&Fit", self._in_drawing(state.fit), "Ctrl+0", "fit", "Show the whole drawing")
        self.zooming = [zoom_in, zoom_out, actual, self.fit]
        self.overview = self._anywhere("All ser&vices", lambda: view.show_overview(not view.overview), "Ctrl+2")
        self.overview.setCheckable(True)
        self._when(self.overview, lambda _: bool(state.workspace.model.nodes))
        self.isolate = self._on_canvas(
            "S&how only what it needs",
            self._commands.toggle_isolation,
            "Ctrl+Shift+F",
            lambda n: n == 1 or bool(view.isolated),
        )

    def _in_drawing(self, slot: _Slot) -> _Slot:
        """A command that first leaves the overview of the services."""

        def command() -> None:
            self._state.workspace.view.show_overview(False)
            slot()

        return command

    def _flag(self, text: str, field: str, tip: str, set_label: str, clear_label: str) -> QAction:
        """Ticked while every selected node has the field set."""

        def toggle() -> None:
            on = action.isChecked()
            self._state.edits.set_flag(self._state.selection, set_label if on else clear_label, **{field: on})

        action = make_action(self, text, toggle, tip=tip)
        action.setCheckable(True)
        action.setData(field)
        return self._when(action, _some)

    def _on_canvas(
        self, text: str, slot: _Slot, shortcut: str | _Key, condition: _Condition | None = None, icon: str = ""
    ) -> QAction:
        action = self._anywhere(text, slot, shortcut, icon)
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        return action if condition is None else self._when(action, condition)

    def _anywhere(self, text: str, slot: _Slot, shortcut: str | _Key, icon: str = "", tip: str = "") -> QAction:
        action = make_action(self, text, slot, shortcut=shortcut, icon=icon, tip=tip)
        self._canvas.addAction(action)
        return action

    def _submenu(self, title: str, act: Callable[[_Way], None], ways: dict[_Way, str], when: _Condition) -> QAction:
        menu = QMenu(title, self._canvas)
        menu.addActions([self._when(make_action(self, text, partial(act, way)), when) for way, text in ways.items()])
        return self._when(menu.menuAction(), when)

    def _when(self, action: QAction, condition: _Condition) -> QAction:
        self._conditions.append((action, condition))
        return action

    def _enable(self) -> None:
        selection, view, nodes = self._state.selection, self._state.workspace.view, self._state.workspace.model.nodes
        count = len(selection)
        for action, condition in self._conditions:
            action.setEnabled(condition(count))
        for action in self.flags:
            action.setChecked(count > 0 and all(getattr(nodes[node_id], action.data()) for node_id in selection))
        self.overview.setChecked(view.overview)
        self._collapse.setText("E&xpand the group" if self._groups.would_expand else "C&ollapse the group")
        leaves = view.isolated is not None and (count != 1 or view.selection[0] == view.isolated)
        self.isolate.setText("S&how all nodes" if leaves else "S&how only what it needs")

    def _list_gates(self) -> None:
        nodes = [self._state.workspace.model.nodes[node_id] for node_id in self._state.selection]
        fewest = min((len(node.depends_on) for node in nodes), default=0)
        gates: list[tuple[str, Gate, int | None]] = [("Needs &all", Gate.AND, None), ("Needs any &one", Gate.OR, None)]
        gates += [(f"Needs &{k} of them", Gate.K_OF_N, k) for k in range(2, min(max(fewest, 2), _MOST_K_OFFERED) + 1)]
        self._gates.clear()
        for text, gate, k in gates:
            action = make_action(self._gates, text, partial(self._commands.set_gate, gate, k))
            action.setCheckable(True)
            action.setChecked(all((node.gate, node.k) == (gate, k) for node in nodes))
            self._gates.addAction(action)


def _some(count: int) -> bool:
    return count > 0


def _one(count: int) -> bool:
    return count == 1


def _several(count: int) -> bool:
    return count > 1
