"""What the user is looking at. The canvas and the panels share it; none of it is saved or undone."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum

from PySide6.QtCore import QObject, Signal

from a2thos_gui.analysis.result import NodeResult
from a2thos_gui.controller.document import Document
from a2thos_gui.model.choice import Choice, Pick
from a2thos_gui.model.graph import Model


class ColourBy(StrEnum):
    VERDICT = "Target verdict"
    GUARANTEE = "Guarantee"
    CONTRIBUTION = "Share of the service's downtime"


@dataclass(frozen=True)
class Preview:
    """A choice shown on the nodes before it is applied."""

    title: str
    """Plain text, such as "Cheapest choice: 5,800 EUR, proven"."""
    picks: Mapping[str, Pick]
    results: Mapping[str, NodeResult]
    choice: Choice | None = None
    """None where it cannot be applied to the open model as it is."""


class ViewState(QObject):
    selection_changed = Signal()
    service_changed = Signal()
    display_changed = Signal()
    """Any of `colour_by`, `lit`, `outage`, `what_if`, `switched_off` and `isolated`."""
    preview_changed = Signal()
    reveal_requested = Signal(object)
    """Node ids that the canvas should bring into view."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._service: str | None = None
        self.selection: tuple[str, ...] = ()
        self.colour_by = ColourBy.VERDICT
        self.lit: frozenset[str] = frozenset()
        """Nodes that a panel is pointing at."""
        self.outage: frozenset[str] = frozenset()
        """Parts that a panel shows as failed for a moment; the canvas marks them and all that they take down."""
        self.what_if = False
        """While on, a click on a node switches it off or on."""
        self.switched_off: frozenset[str] = frozenset()
        self.isolated: str | None = None
        """The node whose dependencies alone are shown."""
        self.preview: Preview | None = None
        document.changed.connect(self._follow)
        document.replaced.connect(self._start_afresh)

    @property
    def service(self) -> str | None:
        """The node that the explaining panels are about: the one last chosen, or else the first service."""
        model = self._document.model
        return self._service if self._service in model.nodes else next(iter(model.services), None)

    def set_service(self, node_id: str) -> None:
        before, self._service = self.service, node_id
        if self.service != before:
            self.service_changed.emit()

    def select(self, node_ids: Iterable[str], *, reveal: bool = False) -> None:
        """Select these nodes. A service that is selected alone also becomes `service`."""
        model = self._document.model
        selection = tuple(node_id for node_id in dict.fromkeys(node_ids) if node_id in model.nodes)
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()
        if len(selection) == 1 and selection[0] in model.services:
            self.set_service(selection[0])
        if reveal and selection:
            self.reveal_requested.emit(selection)

    def light(self, node_ids: Iterable[str]) -> None:
        self._display(lit=frozenset(node_ids))

    def show_outage(self, node_ids: Iterable[str]) -> None:
        self._display(outage=frozenset(node_ids))

    def set_what_if(self, on: bool) -> None:
        self._display(what_if=on, switched_off=self.switched_off if on else frozenset())

    def switch_off(self, node_ids: Iterable[str]) -> None:
        self._display(switched_off=frozenset(node_ids))

    def isolate(self, node_id: str | None) -> None:
        self._display(isolated=node_id)

    def set_colour_by(self, colour_by: ColourBy) -> None:
        self._display(colour_by=colour_by)

    def show_preview(self, preview: Preview | None) -> None:
        if preview is not self.preview:
            self.preview = preview
            self.preview_changed.emit()

    def _display(self, **values: object) -> None:
        if any(getattr(self, name) != value for name, value in values.items()):
            for name, value in values.items():
                setattr(self, name, value)
            self.display_changed.emit()

    def _follow(self, before: Model, after: Model) -> None:
        if before.same_logic(after):
            return
        self.show_preview(None)
        self._display(
            lit=frozenset(),
            outage=frozenset(),
            switched_off=frozenset(node_id for node_id in self.switched_off if node_id in after.nodes),
            isolated=self.isolated if self.isolated in after.nodes else None,
        )
        self.select(self.selection)

    def _start_afresh(self) -> None:
        self._service = None
        self.select(())
        self._display(what_if=False, switched_off=frozenset(), isolated=None)
        self.service_changed.emit()
