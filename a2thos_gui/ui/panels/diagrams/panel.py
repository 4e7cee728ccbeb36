"""The Diagrams tab."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QButtonGroup, QDialog, QRadioButton, QToolButton

from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.model.graph import Model
from a2thos_gui.model.projections import GUARANTEES
from a2thos_gui.reporting.palette import LIGHT, Palette
from a2thos_gui.reporting.pictures.diagrams import DiagramKind, diagram_picture
from a2thos_gui.ui.panels.diagrams.picture_view import PictureView, Prepared, prepare
from a2thos_gui.ui.printing.picture_files import FILTERS, save_picture
from a2thos_gui.ui.theme import colours
from a2thos_gui.ui.widgets.actions import make_action, make_button
from a2thos_gui.ui.widgets.boxes import column, fill, row
from a2thos_gui.ui.widgets.file_dialogs import choose_save_path
from a2thos_gui.ui.widgets.results.lazy_panel import LazyPanel
from a2thos_gui.ui.widgets.results.service_picker import ServicePicker
from a2thos_gui.ui.widgets.text import show_error
from a2thos_gui.ui.widgets.zoom_view import ZOOM_STEP


class _Subject(NamedTuple):
    model: Model
    service: str
    diagram: DiagramKind
    palette: Palette

    def same_as(self, other: "_Subject | None") -> bool:
        return other is not None and self[1:] == other[1:] and GUARANTEES.same(self.model, other.model)


class DiagramsPanel(LazyPanel):
    def __init__(self, workspace: Workspace, *, own_window: bool = False) -> None:
        super().__init__(
            "Diagrams", workspace.document.changed, workspace.view.service_changed, workspace.results.changed
        )
        self._workspace = workspace
        self._channel = "large diagram" if own_window else "diagram"
        self._asked: _Subject | None = None
        self._shown: _Subject | None = None
        self._large: QDialog | None = None
        self._picker = ServicePicker(workspace)
        self._kinds = {diagram: QRadioButton(diagram.value) for diagram in DiagramKind}
        self._kinds[DiagramKind.FAULT_TREE].setChecked(True)
        self._export = make_button("Export…", self.export, icon="export")
        self.view = PictureView("Diagram")
        zooming = row(
            _tool("Zoom out", "zoom-out", lambda: self.view.zoom_by(1 / ZOOM_STEP)),
            _tool("Zoom in", "zoom-in", lambda: self.view.zoom_by(ZOOM_STEP)),
            _tool("Fit the diagram", "fit", self.view.fit),
            None,
        )
        larger = [] if own_window else [make_button("Larger view", self._open_large)]
        controls = column(self._picker, row(*self._kinds.values()), zooming, row(*larger, self._export), None)
        fill(self, row(controls, self.view, grow=self.view))
        # Left to themselves, they would form one group with the buttons of the larger view.
        group = QButtonGroup(self)
        for button in self._kinds.values():
            group.addButton(button)
            button.toggled.connect(self.refresh_soon)
        self.view.clicked.connect(lambda node_id: workspace.view.select([node_id], reveal=True))
        workspace.view.selection_changed.connect(self._mark_selection)
        workspace.document.replaced.connect(self._start_afresh)
        self._mark_selection()

    @property
    def diagram(self) -> DiagramKind:
        return next(diagram for diagram, button in self._kinds.items() if button.isChecked())

    def refresh(self) -> None:
        self._picker.refresh()
        jobs, service = self._workspace.jobs, self._workspace.view.service
        self._export.setEnabled(service is not None)
        if service is None:
            jobs.discard(self._channel)
            self._fail("Draw a service, and its fault tree and block diagram appear here.")
            return
        subject = _Subject(self._workspace.model, service, self.diagram, colours())
        self.view.set_outdated(not subject.same_as(self._shown))
        if not self.view.outdated:
            jobs.discard(self._channel)
        if not self.view.outdated or (jobs.is_running(self._channel) and subject.same_as(self._asked)):
            return
        self._asked = subject
        jobs.start(
            self._channel,
            "Drawing the diagram",
            lambda control: prepare(diagram_picture(*subject, control)),
            lambda prepared: self._show(subject, prepared),
            on_error=self._fail,
        )

    def export(self) -> None:
        model, service, diagram = self._workspace.model, self._workspace.view.service, self.diagram
        if service is None:
            return
        path = choose_save_path(self, f"Export the {diagram.lower()}", f"{service[:80]} {diagram.lower()}.svg", FILTERS)
        if path is None:
            return
        self._workspace.jobs.start(
            f"export to {path}",
            "Exporting the diagram",
            lambda control: save_picture(diagram_picture(model, service, diagram, LIGHT, control), path),
            lambda _: self._workspace.notice.emit(f"The {diagram.lower()} is saved as {path.name}."),
            on_error=lambda message: show_error(self, "The diagram was not exported", message),
            lasting=True,
        )

    def changeEvent(self, event: QEvent) -> None:
        if event.type() is QEvent.Type.PaletteChange:
            self.refresh_soon()
        super().changeEvent(event)

    def _show(self, subject: _Subject, prepared: Prepared) -> None:
        before, self._shown = self._shown, subject
        self.view.show_picture(prepared)
        self.view.setAccessibleDescription(prepared.picture.title)
        # An edit leaves the view where the user put it.
        if before is None or (before.service, before.diagram) != (subject.service, subject.diagram):
            self.view.fit()

    def _fail(self, message: str) -> None:
        self._shown = None
        self.view.show_picture(None, message)

    def _start_afresh(self) -> None:
        self._fail("")
        self.refresh_soon()

    def _mark_selection(self) -> None:
        self.view.mark(self._workspace.view.selection)

    def _open_large(self) -> None:
        if self._large is None:
            self._large = QDialog(self, Qt.WindowType.Window)
            self._large.setWindowTitle("Diagrams")
            self._large.setLayout(row(DiagramsPanel(self._workspace, own_window=True)))
            self._large.resize(self.window().size() * 0.92)
        self._large.findChildren(DiagramsPanel)[0]._kinds[self.diagram].setChecked(True)
        self._large.show()
        self._large.activateWindow()


def _tool(text: str, icon: str, slot: Callable[[], object]) -> QToolButton:
    button = QToolButton(autoRaise=True)
    button.setAccessibleName(text)
    button.setDefaultAction(make_action(button, text, slot, icon=icon))
    return button
