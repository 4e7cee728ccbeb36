"""Why a node's figures are what they are: its cut sets, its weak points, and what improving each part would gain."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from typing import TypeVar

from a2thos_gui.analysis.bdd.bdd import Bdd, threshold_bdd
from a2thos_gui.analysis.bdd.cut_sets import CutSets
from a2thos_gui.analysis.engine import TOO_LARGE, require_nodes, why_stopped
from a2thos_gui.analysis.fault_tree.module_tree import Core, Module, Part, Threshold, TooLarge, bottom_up
from a2thos_gui.analysis.guarantee.cut_search import CutSearch
from a2thos_gui.analysis.importance.gains import gains
from a2thos_gui.analysis.incremental import IncrementalState
from a2thos_gui.errors import InputError
from a2thos_gui.estimates.figures import own_figures
from a2thos_gui.model.graph import Model
from a2thos_gui.runtime.control import Cancelled, Control

T = TypeVar("T")
N = TypeVar("N", float, Fraction)

_SECONDS_FOR_EACH_PIECE = 30.0
"""Where the caller sets no time limit."""


@dataclass(frozen=True)
class WeakPoints:
    """Each piece is None where it is out of reach, and `notes` then says why."""

    cut_count: int | None = None
    """How many minimal cut sets there are."""
    cut_sets: tuple[tuple[str, ...], ...] | None = None
    """The smallest of them, smallest first."""
    single_points: tuple[str, ...] | None = None
    """The parts that take the node down alone."""
    birnbaum: Mapping[str, float] | None = None
    """Part id → how much likelier the node is to be down with the part down than with it up; largest first."""
    gains: Mapping[str, Fraction] | None = None
    """Part id → the rise in the guarantee if that part alone improves; largest first."""
    notes: tuple[str, ...] = ()


def explain(
    model: Model,
    node_id: str,
    *,
    cut_limit: int = 200,
    improvement: Fraction = Fraction(1),
    control: Control | None = None,
) -> WeakPoints:
    """The node's insight, with up to `cut_limit` cut sets listed.

    For the gains, a part loses the share `improvement` of its downtime: at 1 it never fails. If `control` says stop,
    the pieces that are ready come back. Raises `InputError`.
    """
    require_nodes(model, [node_id])
    if not 0 <= improvement <= 1:
        raise InputError("an improvement is a share of a part's downtime, from 0 to 1")
    control = control or Control()
    study = _Study(model, node_id, control)
    notes = []

    def piece(name: str, work: Callable[[Control], T], share: float = 1.0) -> T | None:
        control.report(f"Working out the {name}")
        left = control.seconds_left
        try:
            control.check()
            return work(control.limited(_SECONDS_FOR_EACH_PIECE if left is None else left * share))
        except TooLarge:
            cause = TOO_LARGE
        except Cancelled:
            cause = why_stopped(control)
        notes.append(f"There is no answer on the {name}: {cause}.")
        return None

    single_points = piece("single points of failure", study.single_points)
    rises = piece("gains from improving each part", lambda control: study.gains(improvement, control), 0.5)
    birnbaum = piece("Birnbaum importance of the parts", study.birnbaum)
    count, cuts = piece("minimal cut sets", lambda control: study.cut_sets(cut_limit, control)) or (None, None)
    return WeakPoints(count, cuts, single_points, birnbaum, rises, tuple(notes))


class _Study:
    """Its methods raise `TooLarge` and `Cancelled`."""

    def __init__(self, model: Model, node_id: str, control: Control) -> None:
        self._node_id = node_id
        self._work = IncrementalState()
        self._work.follow(model, own_figures(model, control))
        self._diagram_of: dict[Module, Bdd] = {}

    def single_points(self, control: Control) -> tuple[str, ...]:
        parts, stack = [], [self._work.block(self._node_id, control)]
        for block in stack:
            if isinstance(block, Part):
                parts.append(block.id)
            elif isinstance(block, Core):
                stack += [block.inputs[index] for index in CutSearch(block.circuit).single_cuts(control)]
            elif block.failures == 1:
                stack += block.inputs
        return tuple(sorted(parts))

    def gains(self, improvement: Fraction, control: Control) -> dict[str, Fraction]:
        self._work.block(self._node_id, control)
        return self._ranked(gains(self._work.solution(self._node_id, control, None), improvement, control), Fraction(0))

    def birnbaum(self, control: Control) -> dict[str, float]:
        blocks = bottom_up(self._work.block(self._node_id, control))
        diagrams = self._diagrams(control)
        down: dict[Module, float] = {}
        for block in blocks:
            control.check()
            if isinstance(block, Part):
                down[block] = self._work.chance[block.id]
            else:
                down[block] = diagrams[block].probability([down[each] for each in block.inputs], control)
        slopes = {blocks[-1]: 1.0}
        for block in reversed(blocks):
            control.check()
            if block.inputs:
                theirs = diagrams[block].slopes([down[each] for each in block.inputs], control)
                for each, slope in zip(block.inputs, theirs, strict=True):
                    slopes[each] = slopes[block] * min(1.0, max(0.0, slope))
        return self._ranked({block.id: slope for block, slope in slopes.items() if isinstance(block, Part)}, 0.0)

    def cut_sets(self, limit: int, control: Control) -> tuple[int, tuple[tuple[str, ...], ...]]:
        cut_sets = CutSets(self._work.block(self._node_id, control), self._diagrams(control), control)
        return cut_sets.count, cut_sets.smallest(limit, control)

    def _diagrams(self, control: Control) -> Mapping[Module, Bdd]:
        of_threshold = cache(threshold_bdd)
        for block in bottom_up(self._work.block(self._node_id, control)):
            if isinstance(block, Part) or block in self._diagram_of:
                continue
            if isinstance(block, Threshold):
                self._diagram_of[block] = of_threshold(block.failures, len(block.inputs), control)
            elif (diagram := self._work.diagrams.of(block.circuit, control, thorough=True)) is not None:
                self._diagram_of[block] = diagram
            else:
                raise TooLarge
        return self._diagram_of

    def _ranked(self, values: Mapping[str, N], otherwise: N) -> dict[str, N]:
        by_name = {part: values.get(part, otherwise) for part in self._parts}
        return dict(sorted(by_name.items(), key=lambda item: item[1], reverse=True))

    @cached_property
    def _parts(self) -> list[str]:
        return sorted(self._work.model.below([self._node_id]) & self._work.figures.keys())
