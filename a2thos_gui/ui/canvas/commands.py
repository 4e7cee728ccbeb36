"""What the keys and menus do on the canvas."""

import math
from collections.abc import Callable, Sequence

from PySide6.QtCore import QPoint, QPointF, QRect, QSize
from PySide6.QtWidgets import QWidget

from a2thos_gui.controller.drawing_edits import Link
from a2thos_gui.model.edits import structure
from a2thos_gui.model.edits.structure import Edge, NodeTemplate
from a2thos_gui.model.graph import Gate, Point
from a2thos_gui.scene import alignment
from a2thos_gui.scene.geometry import ROW_PITCH, shifted, union
from a2thos_gui.ui.canvas.overlays.popups import NameEditor, NodePicker, QuickAdd
from a2thos_gui.ui.canvas.painting.graph import edge_path
from a2thos_gui.ui.canvas.pointer import Pointer
from a2thos_gui.ui.canvas.state import CanvasState

_NUDGE = 4
_PAN_PIXELS = 48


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
        self._pick(f"{node_id} needs…", names, lambda name: self._state.edits.link((node_id, name)))

    def pick_edge(self) -> None:
        node_id = self._state.selection[0]
        names = self._state.workspace.model.nodes[node_id].depends_on
        self._pick(f"Select the edge from {node_id} to…", names, lambda name: self._state.select_edge((node_id, name)))

    def rename(self, typed: str = "") -> None:
        """Edit the selected node's name, or start a new one with what was `typed`."""
        state, node_id = self._state, self._state.selection[0]
        self.keep_in_view()
        size = QSize(
            max(round(state.scene.rects[node_id].width * state.camera.zoom) - 8, 140),
            self.name_editor.sizeHint().height() + 2,
        )
        place = QRect(QPoint(), size)
        place.moveCenter(state.camera.to_view(shifted(state.scene.centres[node_id], (0, -16))).toPoint())

        def apply(name: str) -> bool:
            return node_id not in state.workspace.model.nodes or state.edits.rename(node_id, name)

        self.name_editor.open(node_id, place, apply)
        if typed:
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
        """Enter: switch the selection off or on in what-if mode, and else rename it."""
        if self._view.what_if:
            self._view.switch_off(self._view.switched_off.symmetric_difference(self._state.selection))
        elif len(self._state.selection) == 1:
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
        centres, selection = self._state.scene.centres, self._state.selection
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
            self._view.select([*(name for name in selection if extend and name != nearest), nearest])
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
        else:
            view.show_preview(None)

    def keep_in_view(self) -> None:
        camera = self._state.camera
        if selection := self._state.selection:
            box, seen = union(self._state.scene.rects[node_id] for node_id in selection), camera.visible
            if not seen.holds(box) and box.width < seen.width and box.height < seen.height:
                camera.bring_into_view(box)

    def _middle_of(self, edge: Edge) -> Point:
        middle = edge_path(self._state.scene.edges[edge]).pointAtPercent(0.5)
        return middle.x(), middle.y()

    def _selected_centres(self) -> dict[str, Point]:
        return {node_id: self._state.placement.centres[node_id] for node_id in self._state.selection}

    def _pick(self, heading: str, names: Sequence[str], pick: Callable[[str], object]) -> None:
        if not names:
            self._state.workspace.notice.emit("There is no node to choose from.")
            return
        below = shifted(self._state.scene.centres[self._state.selection[0]], (0, ROW_PITCH * 0.6))
        self.picker.open(heading, self._state.camera.to_view(below).toPoint(), names, pick)
