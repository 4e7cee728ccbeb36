"""The canvas's cards. They add what only the window has: a previewed choice, stale results and tooltips."""

from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property

from a2thos_gui.analysis.result import NodeResult
from a2thos_gui.controller.connecting_advice import CONNECT_IT
from a2thos_gui.controller.contracts import todays_picks
from a2thos_gui.controller.view_state import ColourBy
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.model.choice import Pick
from a2thos_gui.model.graph import Node
from a2thos_gui.report.palette import Palette
from a2thos_gui.report.pictures.cards import Cards
from a2thos_gui.report.pictures.colouring import ByContribution, ByGuarantee, ByOutage, ByVerdict, Colouring
from a2thos_gui.report.wording import difference_sentence
from a2thos_gui.scene.card import Card, Swatch, is_unconnected
from a2thos_gui.scene.colours import blend
from a2thos_gui.text.figures import format_downtime, format_expected
from a2thos_gui.text.lists import listed

STALE_MARK = "…"

_LONGEST_NOTE = 600


class CanvasCards(Cards):
    """A snapshot of the workspace, so it may be painted from on any thread."""

    def __init__(self, workspace: Workspace, palette: Palette) -> None:
        view = workspace.view
        self.model = workspace.model
        self._preview = view.preview
        self._swatches: dict[str, Swatch] = {}
        self._dim: dict[Swatch, Swatch] = {}
        results = self._results_under_preview(workspace) if self._preview else workspace.results.nodes
        failed = (view.outage | view.switched_off) & self.model.nodes.keys()
        self.stale = workspace.results.stale and not (self._preview or failed or view.what_if)
        self._outdated = workspace.results.stale and not self._preview
        colouring: Colouring
        if failed or view.what_if:
            colouring = ByOutage(palette, results, self.model, failed)
        elif view.colour_by is ColourBy.GUARANTEE:
            colouring = ByGuarantee(palette, results)
        elif view.colour_by is ColourBy.CONTRIBUTION:
            colouring = ByContribution(palette, results, view.service)
        else:
            colouring = ByVerdict(palette, results)
        super().__init__(self.model, colouring)
        if self.stale:
            self.legend += (Swatch("out of date", palette.line, palette.canvas, STALE_MARK),)

    def swatch(self, node_id: str) -> Swatch:
        if (swatch := self._swatches.get(node_id)) is None:
            swatch = self.colouring.swatch(node_id)
            swatch = self._swatches[node_id] = self._dimmed(swatch) if self.stale else swatch
        return swatch

    @cached_property
    def changed(self) -> frozenset[str]:
        """The nodes to which the previewed choice gives something else than they have today."""
        if self._preview is None:
            return frozenset()
        today = todays_picks(self.model)
        return frozenset(node_id for node_id, pick in self._preview.picks.items() if today.get(node_id) != pick)

    def description(self, node_id: str) -> str:
        """The node's tooltip, as lines of plain text."""
        card, node, period = self.card(node_id), self.model.nodes[node_id], self.model.period
        lines = [card.name]
        if node.depends_on or card.gate:
            lines.append(f"{card.gate.capitalize()}: {listed(node.depends_on) or 'nothing is connected yet'}")
        own = f"Its own figure: {card.own}" if card.own else "It cannot fail by itself."
        lines.append(CONNECT_IT if is_unconnected(node) else own)
        result = self.colouring.results.get(node_id)
        if result is not None:
            lines.append(f"Guaranteed: {card.guarantee}")
            lines.append(f"Down at most: {format_downtime(result.guaranteed, period)}")
            if result.expected_unavailability is not None:
                lines.append(f"Expected: {format_expected(result.expected_unavailability)}")
        if card.target:
            verdict = "" if result is None or result.met is None else f", {result.verdict}"
            lines.append(f"Target: {card.target}{verdict}")
        if result is not None:
            if result.missing_figures:
                lines.append(f"Figures missing: {listed(result.missing_figures)}")
            if result.rests_on_long_run:
                lines.append("It rests on a long-run mean, which is no floor for each period.")
            if node.needed < len(node.depends_on):
                lines.append(difference_sentence(result))
        if card.stale:
            lines.append("These results are out of date.")
        if node.pinned is not None:
            lines.append(f"Pinned to {node.pinned}")
        if node.note:
            lines.append(f"Note: {node.note[:_LONGEST_NOTE]}{'…' if len(node.note) > _LONGEST_NOTE else ''}")
        return "\n".join(filter(None, lines))

    def _results_under_preview(self, workspace: Workspace) -> Mapping[str, NodeResult]:
        """Today's result still holds for a node that the choice does not touch."""
        preview = self._preview
        assert preview is not None
        if preview.choice is None or workspace.results.stale:
            return preview.results
        touched = self.model.above(self.changed)
        return {name: it for name, it in workspace.results.nodes.items() if name not in touched} | dict(preview.results)

    def _make(self, node: Node, previewed: Pick | None = None) -> Card:
        pick = None if self._preview is None else self._preview.picks.get(node.id)
        card = super()._make(node, pick)
        if self._outdated and card.guarantee:
            return card._replace(mark=STALE_MARK, stale=True)
        return card if pick is None else card._replace(level=pick.name, changed=node.id in self.changed)

    def _target(self, node: Node) -> Fraction | None:
        # A scenario's result carries the scenario's target.
        result = None if self._preview is None else self.colouring.results.get(node.id)
        return node.target if result is None else result.target

    def _dimmed(self, swatch: Swatch) -> Swatch:
        if swatch.plain:
            return swatch
        if swatch not in self._dim:
            stroke, fill = blend(swatch.stroke, self.palette.line, 0.65), blend(swatch.fill, self.palette.surface, 0.6)
            self._dim[swatch] = swatch._replace(stroke=stroke, fill=fill)
        return self._dim[swatch]
