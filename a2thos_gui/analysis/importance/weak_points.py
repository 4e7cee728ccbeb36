"""Why a node's figures are what they are: its cut sets, its weak points, and what improving each part would gain."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, partial
from typing import TypeVar

from a2thos_gui.analysis.bdd.bdd import Bdd, threshold_bdd
from a2thos_gui.analysis.bdd.cut_sets import CutSets
from a2thos_gui.analysis.engine import TOO_LARGE, Analyser, require_nodes, why_stopped
from a2thos_gui.analysis.fault_tree.module_tree import Core, Module, Part, Threshold, TooLarge, bottom_up
from a2thos_gui.analysis.guarantee.budgets import Contracts, LeafValues, leaf_meaning, share_of_period
from a2thos_gui.analysis.guarantee.cut_search import CutSearch
from a2thos_gui.analysis.importance.gains import gains
from a2thos_gui.analysis.small_print import SmallPrintState
from a2thos_gui.errors import InputError
from a2thos_gui.estimates.figures import own_figures
from a2thos_gui.model.figures import OwnFigure
from a2thos_gui.model.graph import Model
from a2thos_gui.periods.hours import Hours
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
    """The node's weak points, with up to `cut_limit` cut sets listed.

    For the gains, a part loses the share `improvement` of its failures: at 1 it never fails. If `control` says stop,
    the pieces that are ready come back. Raises `InputError`.
    """
    require_nodes(model, [node_id])
    if not 0 <= improvement <= 1:
        raise InputError("an improvement is a share of a part's downtime, from 0 to 1")
    control = control or Control()
    measures = _ImportanceMeasures(model, node_id, control)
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

    single = piece("single points of failure", measures.single_points)
    rises = piece("gains from improving each part", lambda control: measures.gains(improvement, control), 0.5)
    birnbaum = piece("parts' effects on the expected figure", measures.birnbaum)
    count, cuts = piece("failure combinations", lambda control: measures.cut_sets(cut_limit, control)) or (None, None)
    return WeakPoints(count, cuts, single, birnbaum, rises, tuple(notes))


def single_points(analyser: Analyser, node_ids: Iterable[str], control: Control) -> dict[str, tuple[str, ...]]:
    """The parts that take each node down alone, in the model that was last analysed.

    A node that is too large, or not reached in time, has no entry.
    """
    found = {}
    with suppress(Cancelled):
        for node_id in node_ids:
            control.check()
            with suppress(TooLarge):
                found[node_id] = _single_cuts(analyser.module_tree(node_id, control), control)
    return found


def _single_cuts(tree: Module, control: Control) -> tuple[str, ...]:
    """The cut sets of one part: from the top down, follow each input that takes its module down alone."""
    parts, stack = [], [tree]
    for module in stack:
        if isinstance(module, Part):
            parts.append(module.id)
        elif isinstance(module, Core):
            stack += [module.inputs[index] for index in CutSearch(module.circuit).single_cuts(control)]
        elif module.failures == 1:
            stack += module.inputs
    return tuple(sorted(parts))


class _ImportanceMeasures:
    """The pieces of `WeakPoints`, which share one tree and its BDDs. Each raises `TooLarge` and `Cancelled`."""

    def __init__(self, model: Model, node_id: str, control: Control) -> None:
        self._node_id = node_id
        self._state = SmallPrintState()
        self._state.update(model, own_figures(model, control))
        self._tree = partial(self._state.module_tree, node_id)
        self._bdd_of: dict[Module, Bdd] = {}

    def single_points(self, control: Control) -> tuple[str, ...]:
        return _single_cuts(self._tree(control), control)

    def gains(self, improvement: Fraction, control: Control) -> dict[str, Fraction]:
        """A part's failures shrink, and its terms stay. Another kind of period may then be the worst."""
        state, hours = self._state, self._state.model.nodes[self._node_id].hours
        figures = LeafValues(lambda part: _improved(state.figures[part], improvement))
        improved = Contracts(state.model.period, figures, state.contracts.joint_slas)
        by_period = state.bounds_by_period(self._node_id, control, None)
        worst_with = self._ranked({}, Fraction(0))
        for bounds in by_period:
            if bounds.dates is None:
                raise TooLarge
            falls = gains(bounds, share_of_period(improved, bounds.dates, hours), control)
            of_part = {leaf_meaning(leaf)[1]: fall for leaf, fall in falls.items()}
            worst_with = {part: max(it, bounds.upper - of_part.get(part, 0)) for part, it in worst_with.items()}
        worst = max(bounds.upper for bounds in by_period)
        return self._ranked({part: worst - it for part, it in worst_with.items()}, Fraction(0))

    def birnbaum(self, control: Control) -> dict[str, float]:
        """The derivative of the node's unavailability under independence by each part's (Birnbaum, 1969).

        It is averaged over the service's hours. In its own maintenance window a part's figure counts for nothing.
        """
        importance: dict[str, float] = defaultdict(float)
        for share, windows in self._state.window_slots(self._node_id, control):
            for part, derivative in self._derivatives(windows, control).items():
                if self._state.figures[part].terms.windows not in windows:
                    importance[part] += float(share) * derivative
        return self._ranked(importance, 0.0)

    def _derivatives(self, windows: frozenset[Hours], control: Control) -> dict[str, float]:
        """One pass up gives each module's probability. One pass down applies the chain rule: a part's derivative is the
        product of those on its path from the top.
        """
        modules = bottom_up(self._tree(control))
        bdds = self._bdds(control)
        down: dict[Module, float] = {}
        for module in modules:
            control.check()
            if isinstance(module, Part):
                down[module] = self._state.probability_of(module.id, windows)
            else:
                down[module] = bdds[module].probability([down[each] for each in module.inputs], control)
        derivatives = {modules[-1]: 1.0}
        for module in reversed(modules):
            control.check()
            if module.inputs:
                theirs = bdds[module].derivatives([down[each] for each in module.inputs], control)
                for each, derivative in zip(module.inputs, theirs, strict=True):
                    derivatives[each] = derivatives[module] * min(1.0, max(0.0, derivative))
        return {module.id: derivative for module, derivative in derivatives.items() if isinstance(module, Part)}

    def cut_sets(self, limit: int, control: Control) -> tuple[int, tuple[tuple[str, ...], ...]]:
        cut_sets = CutSets(self._tree(control), self._bdds(control), control)
        return cut_sets.count, cut_sets.smallest(limit, control)

    def _bdds(self, control: Control) -> Mapping[Module, Bdd]:
        of_threshold = cache(threshold_bdd)
        for module in bottom_up(self._tree(control)):
            if isinstance(module, Part) or module in self._bdd_of:
                continue
            if isinstance(module, Threshold):
                self._bdd_of[module] = of_threshold(module.failures, len(module.inputs), control)
            elif (bdd := self._state.bdds.of(module.circuit, control, thorough=True)) is not None:
                self._bdd_of[module] = bdd
            else:
                raise TooLarge
        return self._bdd_of

    def _ranked(self, values: Mapping[str, N], otherwise: N) -> dict[str, N]:
        """Every part below the node with its value or `otherwise`; largest first, and by id among equals."""
        parts = sorted(self._state.model.below([self._node_id]) & self._state.figures.keys())
        by_name = {part: values.get(part, otherwise) for part in parts}
        return dict(sorted(by_name.items(), key=lambda item: item[1], reverse=True))


def _improved(figure: OwnFigure, improvement: Fraction) -> OwnFigure:
    return figure._replace(availability=1 - (1 - figure.availability) * (1 - improvement))
