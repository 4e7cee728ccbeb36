"""What the parts of one canvas share: the scene that follows the model, and the gesture under way."""

from PySide6.QtCore import QObject, QPointF, Signal

from a2thos_gui.controller.clipboard import Clipboard
from a2thos_gui.controller.drawing_edits import DrawingEdits
from a2thos_gui.controller.placement import Placement
from a2thos_gui.controller.view_state import ColourBy
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.errors import CycleError
from a2thos_gui.model.edits.structure import Edge
from a2thos_gui.model.graph import Model
from a2thos_gui.scene.card_shapes import ZOOM_FOR_ALL, ZOOM_FOR_FIGURES
from a2thos_gui.scene.geometry import union
from a2thos_gui.scene.scene import Scene
from a2thos_gui.ui.canvas.gestures.base import Gesture
from a2thos_gui.ui.canvas.painting.cards import CanvasCards
from a2thos_gui.ui.canvas.painting.emphasis import Emphasis
from a2thos_gui.ui.theme import colours
from a2thos_gui.ui.widgets.camera import Camera

_FIT_MARGINS = 14, 40
"""Round a fitted drawing, and below it, where the legend is."""


class CanvasState(QObject):
    """The scene, cards and emphasis are made when next asked for, so a burst of signals costs one rebuild."""

    changed = Signal()
    """The canvas needs painting again."""
    mode_changed = Signal()
    """What the banners, the legend or the commands go by has changed."""
    node_wanted = Signal(object, object, str)
    """(where, its `Link`, a heading): a gesture ended on empty canvas, and the user should choose a new node."""

    def __init__(self, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self.workspace = workspace
        self.camera = Camera(self, _FIT_MARGINS)
        self.placement = Placement(workspace, self)
        self.edits = DrawingEdits(workspace, self.placement)
        self.clipboard = Clipboard(workspace, self.placement, self.edits)
        self.grid = False
        self.gesture: Gesture | None = None
        self.selected_edge: Edge | None = None
        self.cycle: CycleError | None = None
        """The cycle that a refused edge would have closed, while it is shown."""
        self._scene = Scene()
        self._scene_model = Model()
        self._scene_is_current = False
        self._cards: CanvasCards | None = None
        self._emphasis: Emphasis | None = None

        view = workspace.view
        self.placement.changed.connect(self._follow_model)
        self.placement.rearranged.connect(self.fit)
        self.edits.cycle_refused.connect(self.show_cycle)
        self.camera.changed.connect(self.changed)
        view.selection_changed.connect(self._follow_selection)
        view.reveal_requested.connect(self.reveal)
        view.service_changed.connect(self._follow_service)
        for signal in (view.display_changed, view.preview_changed, workspace.results.changed):
            signal.connect(self.restyle)

    @property
    def scene(self) -> Scene:
        if not self._scene_is_current:
            model, centres = self.placement.model, self.placement.centres
            if centres != self._scene.centres or not _same_edges(model, self._scene_model):
                self._scene = Scene.of(model, centres, self._scene)
            self._scene_model, self._scene_is_current = model, True
        return self._scene

    @property
    def cards(self) -> CanvasCards:
        if self._cards is None or self._cards.palette is not colours():
            self._cards = CanvasCards(self.workspace, colours())
        return self._cards

    @property
    def emphasis(self) -> Emphasis:
        if self.gesture is not None and self.gesture.emphasis is not None:
            return self.gesture.emphasis
        if self._emphasis is None:
            view, selected = self.workspace.view, frozenset(self.selection)
            if self.cycle is not None:
                self._emphasis = Emphasis.of_cycle(self.cycle.cycle)
            elif view.highlighted:
                self._emphasis = Emphasis(selected, view.highlighted, in_focus=view.highlighted)
            else:
                # An outage or a previewed choice is about the whole drawing, so none of it may fade.
                fade = not (view.what_if or view.outage or view.preview)
                self._emphasis = Emphasis.around(self.workspace.model, selected, fade=fade)
        return self._emphasis

    @property
    def selection(self) -> list[str]:
        """The selected nodes that are on show."""
        centres, nodes = self.placement.centres, self.workspace.model.nodes
        return [node_id for node_id in self.workspace.view.selection if node_id in centres and node_id in nodes]

    def begin(self, gesture: Gesture | None) -> None:
        """Start a gesture; None cancels the one under way."""
        self.gesture = gesture
        self.changed.emit()

    def select_edge(self, edge: Edge | None) -> None:
        if edge is not None:
            self.workspace.view.select(())
        if edge != self.selected_edge:
            self.selected_edge = edge
            self._announce()

    def show_cycle(self, error: CycleError | None) -> None:
        if error is not self.cycle:
            self.cycle, self._emphasis = error, None
            self._announce()

    def show_grid(self, on: bool) -> None:
        self.grid = on
        self.changed.emit()

    def restyle(self) -> None:
        self._cards = self._emphasis = None
        self._announce()

    def fit(self) -> None:
        self.camera.fit(self.scene.bounds)

    def zoom_by(self, factor: float, about: QPointF | None = None) -> None:
        """Zoom, but never so far out that the drawing is lost."""
        self.camera.zoom_by(factor, about, least=min(0.1, self.camera.zoom_to_fit(self.scene.bounds) / 2))

    def reveal(self, node_ids: tuple[str, ...]) -> None:
        """Bring nodes into view, large enough to read if they then fit."""
        if any(node_id not in self.placement.centres for node_id in node_ids):
            self.workspace.view.isolate(None)
        rects = self.scene.rects
        if not (places := [rects[node_id] for node_id in node_ids if node_id in rects]):
            return
        box, camera = union(places), self.camera
        wanted = camera.zoom if camera.zoom >= ZOOM_FOR_FIGURES else 1.4 * ZOOM_FOR_ALL
        zoom = wanted if len(places) == 1 else min(wanted, camera.zoom_to_fit(box))
        if zoom != camera.zoom or not camera.visible.holds(box):
            camera.centre_on(box.centre, zoom)

    def _follow_model(self) -> None:
        self._scene_is_current = False
        self.gesture = self.cycle = None
        self.camera.hold_still()
        if self.selected_edge is not None:
            dependant, dependency = self.selected_edge
            shown = dependant in self.placement.centres and dependency in self.placement.centres
            if not shown or dependency not in self.placement.model.nodes[dependant].depends_on:
                self.selected_edge = None
        if self._cards is not None and not self._cards.model.same_but_for_layout(self.placement.model):
            self._cards = None
        self._emphasis = None
        self._announce()

    def _follow_selection(self) -> None:
        self.selected_edge = self.cycle = self._emphasis = None
        self._announce()

    def _follow_service(self) -> None:
        if self.workspace.view.colour_by is ColourBy.CONTRIBUTION:
            self.restyle()

    def _announce(self) -> None:
        self.mode_changed.emit()
        self.changed.emit()


def _same_edges(one: Model, other: Model) -> bool:
    nodes = other.nodes
    return len(one.nodes) == len(nodes) and all(
        node_id in nodes and node.depends_on == nodes[node_id].depends_on for node_id, node in one.nodes.items()
    )
