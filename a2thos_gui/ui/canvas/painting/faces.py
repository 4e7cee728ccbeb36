"""What each node says. Worked out only for the nodes that are painted or pointed at."""

import re
from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

from a2thos_gui.analysis.result import NodeResult, Verdict
from a2thos_gui.controller.contracts import todays_picks
from a2thos_gui.controller.node_kinds import CONNECT_IT, is_part, is_unconnected
from a2thos_gui.controller.view_state import ColourBy
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.estimates.figures import known_availability, uses_estimate
from a2thos_gui.model.choice import Pick, picks_of, todays_choice
from a2thos_gui.model.figures import offer_frame, own_figure
from a2thos_gui.model.graph import Node, describe_gate
from a2thos_gui.report.palette import MARKS, Palette
from a2thos_gui.report.services import guarantee_cell
from a2thos_gui.report.wording import difference_sentence
from a2thos_gui.text.figures import format_downtime, format_expected, format_percent
from a2thos_gui.text.lists import listed
from a2thos_gui.ui.canvas.painting.colouring import (
    ByContribution,
    ByGuarantee,
    ByOutage,
    ByVerdict,
    Colouring,
    Swatch,
)
from a2thos_gui.ui.theme import blend

STALE_MARK = "…"

_LONGEST_LINE = 200
_LONGEST_NOTE = 600
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]")


class Face(NamedTuple):
    node: Node
    name: str
    swatch: Swatch
    gate: str = ""
    own: str = ""
    """Its own figure, with the level that it is bought at."""
    guarantee: str = ""
    mark: str = ""
    target: str = ""
    remark: str = ""
    """Shown in the place of the target."""
    level: str = ""
    """The level that the previewed choice takes."""
    changed: bool = False
    """That level is not today's."""
    stale: bool = False


def one_line(text: str) -> str:
    return _UNPRINTABLE.sub(" ", text[:_LONGEST_LINE])


class Faces:
    """A snapshot of the workspace, so it may be painted from on any thread."""

    def __init__(self, workspace: Workspace, palette: Palette) -> None:
        view = workspace.view
        self.model = workspace.model
        self.palette = palette
        self._preview = view.preview
        self._faces: dict[str, Face] = {}
        self._swatches: dict[str, Swatch] = {}
        self._dim: dict[Swatch, Swatch] = {}
        results = self._results_under_preview(workspace) if self._preview else workspace.results.nodes
        failed = (view.outage | view.switched_off) & self.model.nodes.keys()
        self.stale = workspace.results.stale and not (self._preview or failed or view.what_if)
        self._outdated = workspace.results.stale and not self._preview
        self.colouring: Colouring
        if failed or view.what_if:
            self.colouring = ByOutage(palette, results, self.model, failed)
        elif view.colour_by is ColourBy.GUARANTEE:
            self.colouring = ByGuarantee(palette, results)
        elif view.colour_by is ColourBy.CONTRIBUTION:
            self.colouring = ByContribution(palette, results, view.service)
        else:
            self.colouring = ByVerdict(palette, results)

    def swatch(self, node_id: str) -> Swatch:
        if (swatch := self._swatches.get(node_id)) is None:
            swatch = self.colouring.swatch(node_id)
            swatch = self._swatches[node_id] = self._dimmed(swatch) if self.stale else swatch
        return swatch

    def face(self, node_id: str) -> Face:
        if (face := self._faces.get(node_id)) is None:
            face = self._faces[node_id] = self._face(self.model.nodes[node_id])
        return face

    @cached_property
    def changed(self) -> frozenset[str]:
        """The nodes to which the previewed choice gives something else than they have today."""
        if self._preview is None:
            return frozenset()
        today = todays_picks(self.model)
        return frozenset(node_id for node_id, pick in self._preview.picks.items() if today.get(node_id) != pick)

    @cached_property
    def legend(self) -> tuple[Swatch, ...]:
        entries = self.colouring.legend
        if isinstance(self.colouring, ByVerdict):
            results = self.colouring.results.values()
            if not any(not result.exact and result.verdict is Verdict.UNDECIDED for result in results):
                entries = tuple(entry for entry in entries if entry.label != Verdict.UNDECIDED)
        if self.stale:
            entries += (Swatch("out of date", self.palette.line, self.palette.canvas, STALE_MARK),)
        return entries

    def description(self, node_id: str) -> str:
        """All that the node says and more, as lines of plain text."""
        face, node, period = self.face(node_id), self.model.nodes[node_id], self.model.period
        lines = [face.name]
        if node.depends_on or face.gate:
            lines.append(f"{face.gate.capitalize()}: {listed(node.depends_on) or 'nothing is connected yet'}")
        own = f"Its own figure: {face.own}" if face.own else "It cannot fail by itself."
        lines.append(CONNECT_IT if is_unconnected(node) else own)
        result = self.colouring.results.get(node_id)
        if result is not None:
            lines.append(f"Guaranteed: {face.guarantee}")
            lines.append(f"Down at most: {format_downtime(result.guaranteed, period)}")
            if result.expected_unavailability is not None:
                lines.append(f"Expected: {format_expected(result.expected_unavailability)}")
        if face.target:
            verdict = "" if result is None or result.met is None else f", {result.verdict}"
            lines.append(f"Target: {face.target}{verdict}")
        if result is not None and result.missing_figures:
            lines.append(f"Figures missing: {listed(result.missing_figures)}")
        if result is not None and result.rests_on_long_run:
            lines.append("It rests on a long-run mean, which is no floor for each period.")
        if result is not None and node.needed < len(node.depends_on):
            lines.append(difference_sentence(result))
        if face.stale:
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

    def _face(self, node: Node) -> Face:
        result = self.colouring.results.get(node.id)
        pick = None if self._preview is None else self._preview.picks.get(node.id)
        # A scenario's result carries the scenario's target.
        target = result.target if result is not None and self._preview is not None else node.target
        stale = self._outdated and result is not None
        return Face(
            node,
            one_line(node.id),
            self.swatch(node.id),
            gate="" if is_part(node) else describe_gate(node),
            own=one_line(self._own(node, pick)),
            guarantee="" if result is None else guarantee_cell(result).text,
            mark="" if result is None else STALE_MARK if stale else MARKS[result.verdict],
            target="" if target is None else format_percent(target, digits=8),
            remark=self.colouring.remark(node.id),
            level="" if pick is None else one_line(pick.name),
            changed=node.id in self.changed,
            stale=stale,
        )

    def _own(self, node: Node, previewed: Pick | None) -> str:
        model, today = self.model, self._todays_pick(node)
        if (pick := previewed or today) is not None:
            was = f"{today.name} → " if today is not None and today.name != pick.name else ""
            frame = offer_frame(model, node)
            return f"{was}{pick.name} {format_percent(pick.availability)}" + f" a {frame}" * (frame is not model.period)
        if is_unconnected(node):
            return "connect it"
        if node.unfinished:
            return "too few"
        if (figure := own_figure(model, node, known_availability)) is None:
            return ""
        if uses_estimate(node):
            return "estimate" if figure.missing else f"estimate {format_percent(figure.availability)}"
        if figure.missing:
            return "no figure"
        return format_percent(figure.availability) + f" a {node.per}" * (node.per not in (None, model.period))

    def _todays_pick(self, node: Node) -> Pick | None:
        if not node.outsourced:
            return None
        # Only the node's own bundle bears on it, and asking about the whole model would take long.
        bundles = tuple(bundle for bundle in self.model.bundles if bundle.name == node.contract)
        names = [node.id, *(name for bundle in bundles for name in bundle.availability)]
        part = self.model.replace(nodes={name: self.model.nodes[name] for name in names}, bundles=bundles)
        return picks_of(part, todays_choice(part)).get(node.id)

    def _dimmed(self, swatch: Swatch) -> Swatch:
        if swatch.plain:
            return swatch
        if swatch not in self._dim:
            stroke, fill = blend(swatch.stroke, self.palette.line, 0.65), blend(swatch.fill, self.palette.surface, 0.6)
            self._dim[swatch] = swatch._replace(stroke=stroke, fill=fill)
        return self._dim[swatch]
