"""The canvas's cards. They add what only the window has: a previewed choice, what-if and stale results."""

from collections.abc import Mapping, Set
from fractions import Fraction
from functools import cached_property

from a2thos_gui.analysis.result import NodeResult
from a2thos_gui.controller.contracts import todays_picks
from a2thos_gui.controller.view_state import ColourBy
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.model.choice import Pick
from a2thos_gui.model.figures import levels_of, terms_under
from a2thos_gui.model.graph import Node
from a2thos_gui.model.terms import Terms
from a2thos_gui.reporting.palette import Palette
from a2thos_gui.reporting.pictures.cards import Cards
from a2thos_gui.reporting.pictures.colouring import (
    ByContribution,
    ByExpected,
    ByGuarantee,
    ByOutage,
    ByVerdict,
    Colouring,
)
from a2thos_gui.scene.card import Card, Swatch
from a2thos_gui.scene.colours import blend

STALE_MARK = "…"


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
            # In an outage that a panel points at, a part may be down for maintenance, and not have failed.
            colouring = ByOutage(palette, results, self.model, failed, "the cause" if view.outage else "failed")
        elif view.colour_by is ColourBy.GUARANTEE:
            colouring = ByGuarantee(palette, results)
        elif view.colour_by is ColourBy.EXPECTED:
            colouring = ByExpected(palette, results)
        elif view.colour_by is ColourBy.CONTRIBUTION:
            colouring = ByContribution(palette, results, view.service)
        else:
            colouring = ByVerdict(palette, results)
        super().__init__(self.model, colouring)
        if self.stale:
            self.legend += (Swatch("out of date", palette.line, palette.canvas, STALE_MARK),)

    def swatch(self, node_id: str) -> Swatch:
        if (swatch := self._swatches.get(node_id)) is None:
            swatch = super().swatch(node_id)
            swatch = self._swatches[node_id] = self._dimmed(swatch) if self.stale else swatch
        return swatch

    @cached_property
    def changed(self) -> frozenset[str]:
        """The nodes to which the previewed choice gives another level, or that it takes in or leaves out."""
        if self._preview is None:
            return frozenset()
        today = todays_picks(self.model)
        bought = frozenset(node_id for node_id, pick in self._preview.picks.items() if today.get(node_id) != pick)
        nodes, in_use = self.model.nodes, self.model.in_use
        return bought | {it for it, node in nodes.items() if node.optional and (it in in_use) == (it in self.ghosts)}

    @cached_property
    def ghosts(self) -> Set[str]:
        return super().ghosts if self._preview is None else self._preview.not_in_use

    def terms_of(self, node: Node) -> Terms:
        if self._preview is None or (pick := self._preview.picks.get(node.id)) is None or node.id not in self.changed:
            return super().terms_of(node)
        return terms_under(
            self.model, node, next((it for it in levels_of(self.model, node) if it.name == pick.name), None)
        )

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
        if self._outdated and card.guarantee and not card.ghost:
            return card._replace(mark=STALE_MARK, stale=True)
        return card._replace(level="" if pick is None else pick.name, changed=node.id in self.changed)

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
