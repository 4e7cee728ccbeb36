"""What the user is looking at. The canvas and the panels share it; none of it is saved or undone."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum

from PySide6.QtCore import QObject, Signal

from a2thos_gui.analysis.result import NodeResult
from a2thos_gui.controller.document import Document
from a2thos_gui.model.choice import Choice, Pick
from a2thos_gui.model.edits.structure import renamed
from a2thos_gui.model.graph import Model
from a2thos_gui.model.groups import GroupTree
from a2thos_gui.model.projections import COMPARISON


class ColourBy(StrEnum):
    VERDICT = "Target verdict"
    GUARANTEE = "Guarantee"
    EXPECTED = "Expected figure"
    CONTRIBUTION = "Share of the service's downtime"


@dataclass(frozen=True)
class ChoicePreview:
    """A choice shown on the nodes before it is applied."""

    title: str
    """Plain text, such as "Cheapest choice: 5,800 EUR, proven"."""
    picks: Mapping[str, Pick]
    results: Mapping[str, NodeResult]
    choice: Choice | None = None
    """None where it cannot be applied to the open model as it is."""
    not_in_use: frozenset[str] = frozenset()
    """The nodes that the choice does without: those left out, and what only they need."""


class ViewState(QObject):
    selection_ending = Signal()
    """The user is about to select something else: the last moment to apply what was typed for these nodes."""
    selection_changed = Signal()
    service_changed = Signal()
    display_changed = Signal()
    """Any of `colour_by`, `highlighted`, `outage`, `what_if`, `switched_off`, `isolated` and `overview`."""
    preview_changed = Signal()
    reveal_requested = Signal(object)
    """Node ids that the canvas should bring into view."""
    focus_requested = Signal()
    """The canvas should take the keyboard."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._service: str | None = None
        self.selection: tuple[str, ...] = ()
        self.group: str | None = None
        """The group that was picked as such. Its members are the selection."""
        self.colour_by = ColourBy.VERDICT
        self.highlighted: frozenset[str] = frozenset()
        """Nodes that a panel is pointing at."""
        self.outage: frozenset[str] = frozenset()
        """Parts that a panel shows as failed for a moment; the canvas marks them and all that they take down."""
        self.what_if = False
        """While on, a click on a node switches it off or on."""
        self.switched_off: frozenset[str] = frozenset()
        self.isolated: str | None = None
        """The node whose dependencies alone are shown."""
        self.overview = False
        """While on, the canvas lists the services in the place of the drawing."""
        self.preview: ChoicePreview | None = None
        document.changed.connect(self._follow)
        document.closing.connect(self._forget)
        document.replaced.connect(self.service_changed)

    @property
    def service(self) -> str | None:
        """The node that the explaining panels are about: the one last chosen, or else the first service."""
        model = self._document.model
        return self._service if self._service in model.nodes else next(iter(model.services), None)

    def set_service(self, node_id: str) -> None:
        """Choose a service. A canvas that shows the overview, or one node's dependencies alone, moves to it."""
        self._note_service(node_id)
        if self.overview or self.isolated is not None:
            self.isolate(node_id)

    def suggest_service(self, node_id: str) -> None:
        """Make it `service` unless one has been chosen. The canvas stays where it is."""
        if self._service is None:
            self._note_service(node_id)

    def select_group(self, name: str, *, reveal: bool = False) -> None:
        self.selection_ending.emit()
        if name in (tree := GroupTree(self._document.model.groups)).groups:
            self._set_selection(tree.members(name), name)
            if reveal and self.selection:
                self.reveal_requested.emit(self.selection)

    def select(self, node_ids: Iterable[str], *, reveal: bool = False) -> None:
        """Select these nodes. A service that is selected alone also becomes `service`."""
        wanted = tuple(dict.fromkeys(node_ids))
        if wanted != self.selection:
            before = self._document.model
            self.selection_ending.emit()
            new_ids = renamed(before, self._document.model)
            wanted = tuple(new_ids.get(node_id, node_id) for node_id in wanted)
        self._set_selection(wanted)
        if reveal and self.selection == (self.service,):
            self.set_service(self.selection[0])
        if reveal and self.selection:
            self.reveal_requested.emit(self.selection)

    def highlight(self, node_ids: Iterable[str]) -> None:
        self._display(highlighted=frozenset(node_ids))

    def show_outage(self, node_ids: Iterable[str]) -> None:
        self._display(outage=frozenset(node_ids))

    def set_what_if(self, on: bool) -> None:
        self._display(
            what_if=on, switched_off=self.switched_off if on else frozenset(), overview=self.overview and not on
        )

    def switch_off(self, node_ids: Iterable[str]) -> None:
        self._display(switched_off=frozenset(node_ids))

    def toggle_together(self, node_ids: Collection[str]) -> None:
        """Switch all these off or, if they all are, on again."""
        off = self.switched_off
        self.switch_off(off.difference(node_ids) if off.issuperset(node_ids) else off.union(node_ids))

    def isolate(self, node_id: str | None) -> None:
        self._display(isolated=node_id, overview=False)

    def show_overview(self, on: bool) -> None:
        if on:
            self.set_what_if(False)
        self._display(overview=on)

    def set_colour_by(self, colour_by: ColourBy) -> None:
        self._display(colour_by=colour_by)

    def show_preview(self, preview: ChoicePreview | None) -> None:
        if preview is not self.preview:
            self.preview = preview
            self.preview_changed.emit()

    def _note_service(self, node_id: str) -> None:
        before, self._service = self.service, node_id
        if self.service != before:
            self.service_changed.emit()

    def _set_selection(self, node_ids: Iterable[str], group: str | None = None) -> None:
        model = self._document.model
        selection = tuple(node_id for node_id in node_ids if node_id in model.nodes)
        if (selection, group) != (self.selection, self.group):
            self.selection, self.group = selection, group
            self.selection_changed.emit()
        if len(selection) == 1 and selection[0] in model.services:
            self._note_service(selection[0])

    def _display(self, **values: object) -> None:
        if any(getattr(self, name) != value for name, value in values.items()):
            for name, value in values.items():
                setattr(self, name, value)
            self.display_changed.emit()

    def _follow(self, before: Model, after: Model) -> None:
        group_before = self.group
        if self.group is not None and before.groups != after.groups:
            tree = GroupTree(after.groups)
            if self.group not in tree.groups or set(tree.members(self.group)) != set(self.selection):
                self.group = None
        # A preview may be any row of the comparison, so it holds for just as long as the comparison does.
        if COMPARISON.same(before, after):
            if self.group != group_before:
                self.selection_changed.emit()
            return
        new_ids = renamed(before, after)

        def kept(node_ids: Iterable[str | None]) -> tuple[str, ...]:
            return tuple(new for old in node_ids if old is not None and (new := new_ids.get(old, old)) in after.nodes)

        # Everything is brought up to date before anyone is told, so that no listener meets a node that has gone.
        selection_before, self.selection = self.selection, kept(self.selection)
        service_before, self._service = self._service, next(iter(kept([self._service])), None)
        had_preview, self.preview = self.preview is not None, None
        self._display(
            highlighted=frozenset(),
            outage=frozenset(),
            switched_off=frozenset(kept(self.switched_off)),
            isolated=next(iter(kept([self.isolated])), None),
        )
        if had_preview:
            self.preview_changed.emit()
        if (self.selection, self.group) != (selection_before, group_before):
            self.selection_changed.emit()
        if self._service != service_before:
            self.service_changed.emit()
        self._set_selection(self.selection, self.group)

    def _forget(self) -> None:
        self._service = None
        self._set_selection(())
        self.show_preview(None)
        self._display(
            highlighted=frozenset(),
            outage=frozenset(),
            what_if=False,
            switched_off=frozenset(),
            isolated=None,
            overview=False,
        )
