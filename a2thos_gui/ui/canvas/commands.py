"""What the keys and menus do on the canvas."""

import math
from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QPoint, QPointF, QRect, QSize
from PySide6.QtWidgets import QWidget

from a2thos_gui.controller.drawing_edits import Link
from a2thos_gui.model.edits import structure
from a2thos_gui.model.edits.structure import Edge, NodeTemplate
from a2thos_gui.model.graph import Gate, Point
from a2thos_gui.scene import alignment
from a2thos_gui.scene.card import has_own_figure
from a2thos_gui.scene.geometry import ROW_PITCH, Rect, shifted, union
from a2thos_gui.ui.canvas.overlays.popups import NameEditor, NodePicker, QuickAdd
from a2thos_gui.ui.canvas.painting.graph import edge_path
from a2thos_gui.ui.canvas.pointer import Pointer
from a2thos_gui.ui.canvas.state import CanvasState

_NUDGE = 4
_PAN_PIXELS = 48
_NARROWEST_EDITOR, _WIDEST_EDITOR = 160, 260


class Commands:
    """Those that act on the selection are offered only while it suits them: see `CanvasActions`."""

    def __init__(self, state: CanvasState, pointer: Pointer, canvas: QWidget) -> None:
        self._state = state
        self._pointer = pointer
        self._canvas = canvas
        self._view = state.workspace.view
        self.name_editor = NameEditor(canvas)
        self.kinds = QuickAdd(canvas)
        self.picker = NodePicker(canvas)
        state.node_wanted.connect(self.offer_node)
        state.camera.changed.connect(self.name_editor.finish)
        for popup in (self.kinds, self.picker):
            state.placement.changed.connect(popup.dismiss)
        state.workspace.document.replaced.connect(self.name_editor.dismiss)

    @property
    def spot(self) -> Point:
        """Where the user is working: at the pointer, or else in the middle of the view."""
        camera, position = self._state.camera, self._pointer.position
        return camera.visible.centre if position is None else camera.to_scene(position)

    def add(self, kind: NodeTemplate, name: str = "") -> bool:
        """Add a node on the selected edge, or else in the middle of the view."""
        state = self._state
        if state.selected_edge is None:
            added = state.edits.add(kind, state.edits.free_place(state.camera.visible.centre), name)
        else:
            edge = state.selected_edge
            added = state.edits.insert_new(kind, edge, state.edits.free_place(self._middle_of(edge)), name)
        if added:
            self._canvas.setFocus()
            self.keep_in_view()
        return added

    def insert(self, kind: NodeTemplate) -> None:
        """From the toolbar or the menu: a gate goes over the selected nodes, if there are several."""
        if len(self._state.selection) > 1 and kind not in (NodeTemplate.SERVICE, NodeTemplate.PART):
            self._state.edits.put_under(self._state.selection, kind)
            self._canvas.setFocus()
            self.keep_in_view()
        else:
            self.add(kind)

    def quick_add(self) -> None:
        if not self._canvas.isVisible():  # The start screen covers it until the first edit.
            self.add(NodeTemplate.SERVICE)
        elif (edge := self._state.selected_edge) is not None:
            near = self._state.camera.to_view(self._middle_of(edge)).toPoint()
            self.kinds.open(f"Between {edge[0]} and {edge[1]}…", near, NodeTemplate.PART, self.add)
        else:
            self.offer_node(self.spot)

    def offer_node(self, centre: Point, link: Link | None = None, heading: str = "Add a node") -> None:
        def add(kind: NodeTemplate, name: str) -> bool:
            added = self._state.edits.add(kind, self._state.edits.free_place(centre), name, link)
            self.keep_in_view()
            return added

        first = NodeTemplate.PART if self._state.workspace.model.nodes else NodeTemplate.SERVICE
        self.kinds.open(heading, self._state.camera.to_view(centre).toPoint(), first, add)

    def offer_dependency(self) -> None:
        node_id = self._state.selection[0]
        below = shifted(self._state.scene.centres[node_id], (0, ROW_PITCH))
        self.offer_node(below, lambda model, new_id: structure.connect(model, (node_id, new_id)), f"{node_id} needs…")

    def pick_dependency(self) -> None:
        node_id, model = self._state.selection[0], self._state.workspace.model
        valid = structure.possible_ends(model, node_id, as_dependant=True)
        names = sorted(valid, key=str.casefold)
        self.pick(f"{node_id} needs…", names, lambda name: self._state.edits.link((node_id, name)))

    def pick_edge(self) -> None:
        node_id = self._state.selection[0]
        names = self._state.workspace.model.nodes[node_id].depends_on
        self.pick(f"Select the edge from {node_id} to…", names, lambda name: self._state.select_edge((node_id, name)))

    def rename(self, typed: str = "") -> None:
        """Edit the name of the selected node or group, or start a new one with what was `typed`."""
        state, node_id, group = self._state, self._state.selection[0], self._state.sole_group
        if group is None:
            rect = state.scene.rects[node_id]
            self._edit(
                "Node name", node_id, rect, -16, lambda name: self._gone([node_id]) or state.edits.rename(node_id, name)
            )
        else:
            frame = state.scene.frames[group]
            rect = frame.toggle._replace(
                right=min(frame.rect.right, frame.rect.left + _WIDEST_EDITOR / state.camera.zoom)
            )
            self._edit("Group name", group, rect, 0, partial(state.group_edits.rename, group))
        if typed:
            self.name_editor.insert(typed)

    @property
    def takes_a_figure(self) -> bool:
        """Whether a typed figure would mean the same for all that is selected."""
        nodes = self._state.workspace.model.nodes
        return self._state.sole_group is None and len({has_own_figure(nodes[it]) for it in self._state.selection}) == 1

    def type_figure(self, typed: str) -> None:
        state, node_ids = self._state, self._state.selection
        what = "Availability" if has_own_figure(state.workspace.model.nodes[node_ids[0]]) else "Target"
        rect = state.scene.rects[node_ids[-1]]
        self._edit(what, "", rect, 16, lambda text: self._gone(node_ids) or state.edits.set_figure(node_ids, text))
        self.name_editor.show_caption(what)
        self.name_editor.insert(typed)

    def delete(self) -> None:
        if self._state.selected_edge is not None:
            self._state.edits.unlink(self._state.selected_edge)
        else:
            self._state.edits.delete(self._state.selection)

    def paste(self) -> None:
        self._state.clipboard.paste(self.spot)
        self.keep_in_view()

    def on_selection(self, act: Callable[[list[str]], object]) -> Callable[[], None]:
        """A command that acts on the selected nodes, and then shows what is selected."""

        def command() -> None:
            act(self._state.selection)
            self.keep_in_view()

        return command

    def set_gate(self, gate: Gate, k: int | None = None) -> None:
        self._state.edits.set_gate(self._state.selection, gate, k)

    def align(self, side: alignment.Side) -> None:
        self._state.edits.move(alignment.align(self._selected_centres(), side), "Align")

    def distribute(self, axis: int) -> None:
        self._state.edits.move(alignment.distribute(self._selected_centres(), axis), "Distribute")

    def toggle_isolation(self) -> None:
        selection = self._state.selection
        wanted = selection[0] if len(selection) == 1 else None
        self._view.isolate(None if wanted == self._view.isolated else wanted)

    def activate(self) -> None:
        """Enter: switch the selection off or on in what-if mode; else expand it or rename it."""
        state, group = self._state, self._state.sole_group
        if self._view.what_if and group is not None:
            self._view.toggle_together(self._view.selection)
        elif self._view.what_if:
            self._view.switch_off(self._view.switched_off.symmetric_difference(self._state.selection))
        elif group is not None and state.scene.frames[group].collapsed:
            state.group_edits.collapse([group], collapsed=False)
        elif group is not None or len(state.selection) == 1:
            self.rename()

    def nudge(self, direction: Point, *, far: bool) -> None:
        """Move the selection a little, or the view if nothing is selected."""
        if not (centres := self._selected_centres()):
            self._state.camera.pan(QPointF(*direction) * -_PAN_PIXELS * (5 if far else 1))
            return
        step = (alignment.GRID if self._state.grid else _NUDGE) * (5 if far else 1)
        moves = {name: shifted(centre, (direction[0] * step, direction[1] * step)) for name, centre in centres.items()}
        self._state.edits.move(moves, "Nudge", merge_key=("nudge", frozenset(moves)))
        self.keep_in_view()

    def step(self, direction: Point, *, extend: bool) -> None:
        """Select the nearest node that way; with nothing selected, the one nearest to the middle of the view."""
        scene, selection = self._state.scene, self._state.selection
        centres = {node_id: rect.centre for node_id, rect in scene.rects.items()}
        x, y = centres[selection[-1]] if selection else self._state.camera.visible.centre

        def effort(node_id: str) -> float:
            across, down = centres[node_id][0] - x, centres[node_id][1] - y
            if not selection:
                return math.hypot(across, down)
            ahead, aside = across * direction[0] + down * direction[1], across * direction[1] - down * direction[0]
            # Rows are long and close together: sideways keeps to the row, and up or down takes the next one.
            return ahead + abs(aside) * (4 if direction[0] else 0.5) if ahead > 0 else math.inf

        nearest = min(centres, key=effort, default=None)
        if nearest is not None and effort(nearest) < math.inf:
            if (group := scene.hidden.get(nearest)) is not None and not extend:
                self._view.select_group(group)
            else:
                reached = [nearest] if group is None else scene.members(group)
                self._view.select([*(name for name in selection if extend and name not in reached), *reached])
            self._state.camera.bring_into_view(self._state.scene.rects[nearest])

    def escape(self) -> None:
        """Back out of the innermost thing that is going on."""
        state, view = self._state, self._view
        if self._pointer.cancel():
            return
        if state.cycle is not None:
            state.show_cycle(None)
        elif view.what_if:
            view.set_what_if(False)
        elif view.selection or state.selected_edge is not None:
            view.select(())
            state.select_edge(None)
        elif view.isolated is not None:
            view.isolate(None)
            view.show_overview(state.is_large)
        else:
            view.show_preview(None)

    def keep_in_view(self) -> None:
        self._view.show_overview(False)
        camera = self._state.camera
        if selection := self._state.selection:
            box, seen = union(self._state.scene.rects[node_id] for node_id in selection), camera.visible
            if not seen.holds(box) and box.width < seen.width and box.height < seen.height:
                camera.bring_into_view(box)

    def _edit(self, what: str, text: str, rect: Rect, below_middle: float, apply: Callable[[str], bool]) -> None:
        self._view.show_overview(False)
        camera = self._state.camera
        if not camera.visible.holds(rect):
            camera.bring_into_view(rect)
        width = max(round(rect.width * camera.zoom) - 8, _NARROWEST_EDITOR)
        place = QRect(QPoint(), QSize(width, self.name_editor.sizeHint().height() + 2))
        place.moveCenter(camera.to_view(shifted(rect.centre, (0, below_middle))).toPoint())
        place.moveLeft(max(0, min(place.left(), self._canvas.width() - width)))
        self.name_editor.open(what, text, place, apply)

    def _gone(self, node_ids: Sequence[str]) -> bool:
        return any(node_id not in self._state.workspace.model.nodes for node_id in node_ids)

    def _middle_of(self, edge: Edge) -> Point:
        middle = edge_path(self._state.scene.edges[edge]).pointAtPercent(0.5)
        return middle.x(), middle.y()

    def _selected_centres(self) -> dict[str, Point]:
        return {node_id: self._state.placement.centres[node_id] for node_id in self._state.selection}

    def pick(self, heading: str, names: Sequence[str], pick: Callable[[str], object]) -> None:
        if not names:
            self._state.workspace.notice.emit("There is no node to choose from.")
            return
        below = shifted(self._state.scene.rects[self._state.selection[0]].centre, (0, ROW_PITCH * 0.6))
        self.picker.open(heading, self._state.camera.to_view(below).toPoint(), names, pick)
