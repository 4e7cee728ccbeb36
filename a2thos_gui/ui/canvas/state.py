"""What the parts of one canvas share: the scene that follows the model, and the gesture under way."""

from dataclasses import replace

from PySide6.QtCore import QObject, QPointF, Signal

from a2thos_gui.controller.clipboard import Clipboard
from a2thos_gui.controller.drawing_edits import DrawingEdits
from a2thos_gui.controller.group_edits import GroupEdits
from a2thos_gui.controller.placement import Placement
from a2thos_gui.controller.view_state import ColourBy
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.errors import CycleError
from a2thos_gui.model.edits.structure import Edge
from a2thos_gui.model.graph import Model
from a2thos_gui.model.groups import GroupTree
from a2thos_gui.reporting.pictures.drawing import signposts_of
from a2thos_gui.scene.card_shapes import ZOOM_FOR_ALL, ZOOM_FOR_FIGURES
from a2thos_gui.scene.geometry import Rect, union
from a2thos_gui.scene.scene import Scene
from a2thos_gui.scene.signposts import TIER_PIXELS
from a2thos_gui.ui.canvas.gestures.base import Gesture
from a2thos_gui.ui.canvas.painting.cards import CanvasCards
from a2thos_gui.ui.canvas.painting.emphasis import Emphasis
from a2thos_gui.ui.theme import colours
from a2thos_gui.ui.widgets.camera import Camera

_FIT_MARGIN = 14
_READING_ZOOM = 0.4
_MOST_BOXES_AT_A_GLANCE = 60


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
        self.camera = Camera(self, _FIT_MARGIN)
        self.placement = Placement(workspace, self)
        self.edits = DrawingEdits(workspace, self.placement)
        self.group_edits = GroupEdits(workspace, self.edits)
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
        self.placement.rearranged.connect(self._take_in)
        workspace.document.replaced.connect(lambda: view.show_overview(self.is_large))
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
            model, centres = self.placement.drawn, self.placement.centres
            if centres != self._scene.centres or not _same_lines(model, self._scene_model):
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
            if groups := self.selected_groups:
                framed = {node_id for name in groups for node_id in self.scene.members(name)}
                self._emphasis = replace(self._emphasis, selected=selected - framed, groups=frozenset(groups))
        return self._emphasis

    @property
    def is_large(self) -> bool:
        """Whether the whole drawing has too much in it to be read at once."""
        model = self.workspace.model
        hidden = GroupTree(model.groups).hidden()
        return len(model.nodes) - len(hidden) + len(set(hidden.values())) > _MOST_BOXES_AT_A_GLANCE

    @property
    def selected_groups(self) -> list[str]:
        """The group that was picked or, among several selected nodes, the outermost groups that are selected whole."""
        view = self.workspace.view
        if not self.workspace.model.groups or (view.group is None and len(view.selection) < 2):
            return []
        scene = self.scene
        groups = [view.group] if view.group is not None else scene.tree.covered_by(view.selection)
        return [name for name in groups if name in scene.frames]

    @property
    def sole_group(self) -> str | None:
        """The selected group, if nothing is selected besides."""
        groups = self.selected_groups
        return groups[0] if len(groups) == 1 and len(self.scene.members(groups[0])) == len(self.selection) else None

    @property
    def selection(self) -> list[str]:
        """The selected nodes that are on show."""
        centres, nodes = self.placement.centres, self.workspace.model.nodes
        return [node_id for node_id in self.workspace.view.selection if node_id in centres and node_id in nodes]

    def begin(self, gesture: Gesture | None) -> None:
        """Start a gesture; None cancels the one under way."""
        self.gesture = gesture
        if gesture is not None:
            self.workspace.view.show_overview(False)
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
        self.camera.fit(self._extent())

    def stay_fitted(self) -> None:
        """Signposts take more or less room as the canvas and the results change."""
        if self.camera.fitted is not None and (box := self._extent()) != self.camera.fitted:
            self.camera.fit(box)

    def zoom_by(self, factor: float, about: QPointF | None = None) -> None:
        """Zoom, but never so far out that the drawing is lost."""
        self.camera.zoom_by(factor, about, least=min(0.1, self.camera.zoom_to_fit(self.scene.bounds) / 2))

    def reveal(self, node_ids: tuple[str, ...]) -> None:
        """Bring nodes into view, large enough to read if they then fit."""
        view = self.workspace.view
        if node_ids == (view.isolated,):
            return  # Its dependencies are fitted into view as soon as they are laid out.
        view.show_overview(False)
        if any(node_id not in self.placement.centres for node_id in node_ids):
            view.isolate(None)
        rects = self.scene.rects
        if not (places := [rects[node_id] for node_id in node_ids if node_id in rects]):
            return
        box, camera = union(places), self.camera
        wanted = camera.zoom if camera.zoom >= ZOOM_FOR_FIGURES else 1.2 * ZOOM_FOR_ALL
        zoom = wanted if len(places) == 1 else min(wanted, camera.zoom_to_fit(box))
        if zoom != camera.zoom or not camera.visible.holds(box):
            camera.centre_on(box.centre, zoom)

    def _extent(self) -> Rect:
        box = self.scene.bounds
        zoom = self.camera.zoom_to_fit(box)
        # Making room for the signposts shrinks the drawing, and they may then need another tier.
        tops = (post.rect.top - TIER_PIXELS / zoom for post in signposts_of(self.scene, self.cards, zoom) if post.foot)
        return box._replace(top=min(tops, default=box.top))

    def _take_in(self) -> None:
        """Fit the drawing; but one node's dependencies are there to be read, from that node down."""
        self.fit()
        if (top := self.scene.rects.get(self.workspace.view.isolated or "")) and self.camera.zoom < ZOOM_FOR_FIGURES:
            bounds, half = self.scene.bounds, self.camera.size / (2 * _READING_ZOOM)
            x = min(max(top.centre[0], bounds.left + half.width()), bounds.right - half.width())
            x = x if bounds.width > 2 * half.width() else bounds.centre[0]
            self.camera.centre_on((x, top.top + 2 * half.height()), _READING_ZOOM)
            self.camera.bring_into_view(top)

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


def _same_lines(one: Model, other: Model) -> bool:
    """Whether they have the same edges, frames and brackets."""
    if (one.groups, one.joint_slas) != (other.groups, other.joint_slas):
        return False
    nodes = other.nodes
    return len(one.nodes) == len(nodes) and all(
        node_id in nodes and node.depends_on == nodes[node_id].depends_on for node_id, node in one.nodes.items()
    )
