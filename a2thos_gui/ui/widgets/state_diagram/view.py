"""The diagram's widget. A worker thread lays it out both downwards and across, and the better fit is shown."""

from collections.abc import Iterable

from PySide6.QtGui import QHideEvent, QPainter, QResizeEvent, QShowEvent

from a2thos_gui.controller.jobs import Jobs
from a2thos_gui.model.graph import Point
from a2thos_gui.scene.geometry import Rect, span
from a2thos_gui.ui.printing.painting import paint_shapes
from a2thos_gui.ui.theme import colours
from a2thos_gui.ui.widgets.state_diagram.layout import TOO_LARGE, DiagramLayout, LayoutRequest, place
from a2thos_gui.ui.widgets.state_diagram.parts import Arrow, Vertex
from a2thos_gui.ui.widgets.state_diagram.picture import StatePicture
from a2thos_gui.ui.widgets.zoom_view import ZoomView

MOST_VERTICES = 150
_MOST_ARROWS = 500
_GAIN_WORTH_TURNING = 1.1


class StateDiagram(ZoomView):
    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.setMinimumHeight(140)
        self.jobs = Jobs(self)
        self.picture: StatePicture | None = None
        self._orientations: list[StatePicture] = []
        self._waiting: list[StatePicture] = []
        self._placed: tuple[list[LayoutRequest], list[DiagramLayout]] = [], []

    def show_graph(self, vertices: Iterable[Vertex], arrows: Iterable[Arrow]) -> None:
        """Every arrow must join two of the vertices."""
        vertices, arrows = list(vertices), list(arrows)
        if not vertices or len(vertices) > MOST_VERTICES or len(arrows) > _MOST_ARROWS:
            self.show_message(TOO_LARGE if vertices else "")
            return
        self._waiting = [StatePicture(vertices, arrows, across=it) for it in (False, True)]
        names = {vertex.id: vertex.label for vertex in vertices}
        self.setAccessibleDescription("; ".join(f"{names[a.source]} to {names[a.target]} {a.label}" for a in arrows))
        self.jobs.discard()
        if self.isVisible():
            self._place()

    def show_message(self, text: str) -> None:
        self.jobs.discard()
        self.picture, self._orientations, self._waiting, self.message = None, [], [], text
        self.setAccessibleDescription(text)
        self.update()

    @property
    def bounds(self) -> Rect | None:
        return None if self.picture is None else self.picture.bounds

    @property
    def outdated(self) -> bool:
        return bool(self._waiting)

    def paint_picture(self, painter: QPainter, seen: Rect) -> None:
        if self.picture is not None:
            paint_shapes(painter, self.picture.draw(colours()))

    def text_at(self, point: Point) -> str | None:
        under = zip(self.picture.vertices, self.picture.boxes, strict=True) if self.picture else ()
        return next((f"{it.label}\n{it.detail}".strip() for it, box in under if box.holds(span([point]))), None)

    def showEvent(self, event: QShowEvent) -> None:
        self._place()

    def hideEvent(self, event: QHideEvent) -> None:
        self.jobs.discard()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._orientations:
            self._choose_orientation()

    def _place(self) -> None:
        if not (requests := [picture.request for picture in self._waiting]):
            return
        if requests == self._placed[0]:
            self._show(self._placed[1])
            return
        self.message = "Drawing…"
        self.update()
        self.jobs.start(
            "diagram",
            "Drawing",
            lambda control: [place(request, control) for request in requests],
            self._show,
            on_error=self.show_message,
        )

    def _show(self, layouts: list[DiagramLayout]) -> None:
        for picture, layout in zip(self._waiting, layouts, strict=True):
            picture.arrange(layout)
        self._orientations, self._waiting, self.message = self._waiting, [], ""
        self._placed = [picture.request for picture in self._orientations], layouts
        self._choose_orientation()

    def _choose_orientation(self) -> None:
        before, (down, across) = self.picture, self._orientations
        turned = self.camera.zoom_to_fit(across.bounds) > _GAIN_WORTH_TURNING * self.camera.zoom_to_fit(down.bounds)
        self.picture = across if turned else down
        if before is None or (before.across, len(before.vertices)) != (turned, len(down.vertices)):
            self.fit()
        self.update()
