"""The figures of nodes that rest on small print: the calendar, terms, service hours, joint SLAs and a common cause.

The guarantee is the least over every real period. The node's module tree gets a leaf for each joint SLA and each time
slot, and is solved once for each kind of period that can be the worst.

The expected unavailability is (1 − β)·min(U, W) + β·W, with β the common-cause share, U the probability under
independence and W the long-run worst case. Both are taken for each set of open maintenance windows, and averaged over
the service's hours. docs/terms.md has the reasons.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeVar

from a2thos_gui.analysis.bdd.probability import exact_probability, probability
from a2thos_gui.analysis.fault_tree.left_out import without_left_out
from a2thos_gui.analysis.fault_tree.module_tree import Module, Part
from a2thos_gui.analysis.guarantee.bounds import DowntimeBounds, solve
from a2thos_gui.analysis.guarantee.budgets import Contracts, LeafValues, share_of_period
from a2thos_gui.analysis.incremental import MOST_GATES, IncrementalState
from a2thos_gui.analysis.result import PERIOD, ExpectedDowntime
from a2thos_gui.analysis.shared_work import SharedWork, TreeStages
from a2thos_gui.model.figures import OwnFigure
from a2thos_gui.model.graph import Model
from a2thos_gui.model.terms import NO_TERMS
from a2thos_gui.periods.calendar import Dates, Measure, depends_on_the_calendar, worst_periods
from a2thos_gui.periods.frames import Frame
from a2thos_gui.periods.hours import ALWAYS, NEVER, Hours, slots_within
from a2thos_gui.runtime.control import Control

N = TypeVar("N", float, Fraction)


@dataclass(eq=False, slots=True, repr=False)
class PeriodBounds(DowntimeBounds):
    """Bounds as shares of the service hours of one real period."""

    dates: Dates | None = None
    by_the_calendar: bool = True
    """False where every period gives the same."""


class SmallPrintState(IncrementalState):
    """An `IncrementalState` that knows small print. Nodes with none below them are left to the plain method."""

    def __init__(self) -> None:
        super().__init__()
        self.contracts = Contracts(Frame.MONTH, {}, {})
        self.with_small_print: set[str] = set()
        """The nodes whose worst case needs more words than "these parts fail"."""
        self._own_guarantee: set[str] = set()
        self._own_expected: set[str] = set()
        self._stretched: set[str] = set()
        self._worst_period: Dates | None = None
        self._trees: dict[str, TreeStages] = {}
        self._period_bounds: dict[str, DowntimeBounds] = {}
        self._expected: dict[str, ExpectedDowntime] = {}
        self._shared = SharedWork(self.contracts, (), self.node_trees)

    def update(self, model: Model, figures: Mapping[str, OwnFigure]) -> None:
        earlier_model, earlier = self.model, self.contracts
        joint_slas = {joint.name: joint for joint in model.joint_slas_in_force}
        graph, figures = without_left_out(model, figures)
        super().update(graph, figures)
        self.contracts = Contracts(model.period, figures, joint_slas)
        self._forget_changed(earlier_model, earlier)

        special = {part: it for part, it in figures.items() if it.frame is not None or it.terms is not NO_TERMS}
        in_joint_slas = {part for joint in joint_slas.values() for part in joint.parts}
        excusable = {part for part, it in special.items() if it.terms.allowance or it.terms.excused}
        self._shared = SharedWork(self.contracts, excusable, self.node_trees)
        # Where one period is the worst for every part at once, each part's own worst downtime is exact as it stands.
        unexcused = [part for part, it in special.items() if not it.terms.excused]
        measures = frozenset(it.measure for part in unexcused for it in self.contracts.budgets(part, ALWAYS))
        self._worst_period, *others = worst_periods(model.period, ALWAYS, measures) if measures else [None]
        above = self.model.above
        self._stretched = above(part for part in unexcused if special[part].downtime != 1 - special[part].availability)
        self._own_guarantee = above(in_joint_slas | (special.keys() if others else special.keys() - unexcused))
        self._own_guarantee.update(node.id for node in model.nodes.values() if node.service_hours)
        with_windows = {part for part, it in special.items() if it.terms.windows}
        self._own_expected = set(model.nodes) if model.common_cause else above(in_joint_slas | with_windows)
        left_out = model.nodes.keys() - model.in_use if model.left_out else ()
        self.with_small_print = self._own_guarantee | self._stretched | above(left_out)

    def drop_unfinished(self) -> None:
        super().drop_unfinished()
        for node_id in [node_id for node_id, bounds in self._period_bounds.items() if not bounds.exact]:
            del self._period_bounds[node_id]
        self._shared.drop_unfinished()

    def known_bounds(self, node_id: str) -> DowntimeBounds | None:
        return self._period_bounds.get(node_id) if node_id in self._own_guarantee else super().known_bounds(node_id)

    def known_expected(self, node_id: str) -> ExpectedDowntime | None:
        if node_id in self._own_expected:
            return self._expected.get(node_id)
        plain = self.known_unavailability(node_id)
        return None if plain is None else ExpectedDowntime(plain, plain)

    def worst_period(self, node_id: str, bounds: DowntimeBounds | None) -> Dates | None:
        """A real period in which `bounds` hold; None where every period gives the same."""
        if isinstance(bounds, PeriodBounds):
            return bounds.dates if bounds.by_the_calendar else None
        return self._worst_period if node_id in self._stretched and node_id not in self._own_guarantee else None

    def bounds_of(self, node_id: str, control: Control, seconds_per_core: float | None) -> DowntimeBounds:
        if node_id not in self._own_guarantee:
            return super().bounds_of(node_id, control, seconds_per_core)
        by_period = self.bounds_by_period(node_id, control, seconds_per_core)
        worst = max(by_period, key=lambda bounds: bounds.lower)
        if (upper := max(bounds.upper for bounds in by_period)) > worst.upper:
            worst = PeriodBounds(worst.module, worst.lower, upper, worst.inputs, worst.packing, worst.dates)
        self._period_bounds[node_id] = worst
        return worst

    def bounds_by_period(self, node_id: str, control: Control, seconds_per_core: float | None) -> list[PeriodBounds]:
        """The bounds of a decomposed node in each kind of period that can be its worst. Raises `Cancelled`."""
        trees, hours, period = self._trees_of(node_id, control), self.model.nodes[node_id].hours, self.model.period
        packer, contracts = self.packer(control, seconds_per_core), self.contracts
        if (tree := trees.with_time_slots) is None:
            # Counting all excused time as failure is safe, but proves no outage.
            downtime, memo = self._shared.values(
                ("safe", hours), lambda it: self.figures[it].worst_downtime(period, hours)
            )
            return [PeriodBounds(Part(node_id), Fraction(0), solve(trees.plain, downtime, packer, PERIOD, memo).upper)]
        measures: frozenset[Measure] = self._shared.gathered(
            tree, hours, lambda leaf: frozenset(it.measure for it in contracts.budgets(leaf, hours))
        )
        varies = depends_on_the_calendar(period, hours, measures)
        found = []
        for dates in worst_periods(period, hours, measures):
            downtime, memo = self._shared.values((hours, dates), share_of_period(contracts, dates, hours))
            it = solve(tree, downtime, packer, PERIOD, memo)
            if trees.with_joint_slas is None:
                found.append(PeriodBounds(Part(node_id), Fraction(0), it.upper))
            else:
                found.append(PeriodBounds(it.module, it.lower, it.upper, it.inputs, it.packing, dates, varies))
        return found

    def expected(self, node_id: str, control: Control, *, thorough: bool) -> ExpectedDowntime | None:
        """Of a decomposed node; None if it is too large. Raises `Cancelled`."""
        if node_id not in self._own_expected:
            self.unavailability(node_id, control, thorough=thorough)
            return self.known_expected(node_id)
        tree = self.module_tree(node_id, control)

        def independent(windows: frozenset[Hours]) -> float | None:
            down, memo = self._shared.values(("independent", windows), lambda part: self.probability_of(part, windows))
            return probability(tree, down, self.bdds, control, memo, thorough=thorough)

        if (found := self._mixed(node_id, independent, float, control)) is not None:
            self._expected[node_id] = ExpectedDowntime(*(min(1.0, each) for each in found))
        return self._expected.get(node_id)

    def exact_expected(self, node_id: str, control: Control) -> Fraction | None:
        """The expected unavailability with nothing rounded. Slow, so only for a figure that sits on its target."""
        tree, period = self.module_tree(node_id, control), self.model.period

        def independent(windows: frozenset[Hours]) -> Fraction | None:
            def down(part: str) -> Fraction:
                figure = self.figures[part]
                return PERIOD if figure.terms.windows in windows else figure.down_probability(period)

            return exact_probability(tree, LeafValues(down), self.bdds, control)

        found = self._mixed(node_id, independent, Fraction, control)
        return None if found is None else found[0]

    def window_slots(self, node_id: str, control: Control) -> list[tuple[Fraction, frozenset[Hours]]]:
        """The node's service hours by which maintenance windows below it are open: a share of them, and those."""
        hours = self.model.nodes[node_id].hours
        windows: frozenset[Hours] = self._shared.gathered(
            self.module_tree(node_id, control),
            "windows",
            lambda it: frozenset({self.figures[it].terms.windows} - {NEVER}),
        )
        slots = slots_within(hours, tuple(sorted(windows)))
        return [(Fraction(slot.bit_count(), hours.bit_count()), open_windows) for slot, open_windows in slots]

    def probability_of(self, part: str, windows: frozenset[Hours]) -> float:
        """The probability that a part is down by itself while these maintenance windows are open."""
        return 1.0 if windows and self.figures[part].terms.windows in windows else self.down_probability[part]

    def _mixed(
        self,
        node_id: str,
        independent: Callable[[frozenset[Hours]], N | None],
        number: Callable[[Fraction], N],
        control: Control,
    ) -> tuple[N, N] | None:
        """The expected unavailability with the common cause, and without it."""
        beta, plain = number(self.model.common_cause), self.module_tree(node_id, control)
        tree = self._trees_of(node_id, control).with_joint_slas
        if tree is None:
            return None
        with_cause = without_cause = number(Fraction(0))
        for share, windows in self.window_slots(node_id, control):
            control.check()
            if (chance := independent(windows)) is None:
                return None
            worst = chance
            if beta or tree is not plain:
                bounds = self._long_run_bounds(tree, windows, control)
                if not bounds.exact:
                    control.check()
                    return None
                worst = number(bounds.upper)
            without_cause += number(share) * min(chance, worst)
            with_cause += number(share) * ((1 - beta) * min(chance, worst) + beta * worst)
        return with_cause, without_cause

    def _long_run_bounds(self, tree: Module, windows: frozenset[Hours], control: Control) -> DowntimeBounds:
        downtime, memo = self._shared.values(
            ("long run", windows), lambda it: self.contracts.long_run_downtime(it, windows)
        )
        return solve(tree, downtime, self.packer(control, None), PERIOD, memo)

    def _trees_of(self, node_id: str, control: Control) -> TreeStages:
        plain, node = self.module_tree(node_id, control), self.model.nodes[node_id]
        trees = self._trees.get(node_id)
        if trees is None or trees.plain is not plain:
            # The window asks for every node, and a deep graph would give each of them a large tree of its own.
            if self._shared.gates_made > MOST_GATES and not node.declared_service and self.model.dependants[node_id]:
                return TreeStages(plain, None, None)
            trees = self._trees[node_id] = self._shared.stages(plain, node.hours, control)
        self._shared.staged_trees.update(filter(None, trees))
        return trees

    def _forget_changed(self, model: Model, contracts: Contracts) -> None:
        """Drop what was true of this earlier model and these contracts, but is no longer."""
        if not self._trees and not self._period_bounds and not self._expected:
            return
        now, figures = self.model, contracts.figures
        if (model.period, model.common_cause, contracts.joint_slas) != (
            now.period,
            now.common_cause,
            self.contracts.joint_slas,
        ):
            self._trees, self._period_bounds, self._expected = {}, {}, {}
            return
        other_terms = (part for part, it in self.figures.items() if part in figures and it.terms != figures[part].terms)
        other_hours = {
            node.id
            for node in now.nodes.values()
            if node.id in model.nodes and node.service_hours != model.nodes[node.id].service_hours
        }
        # A reshaped node may get its old plain tree back later, after terms have changed while it was not above them.
        reshaped = {node_id for node_id, trees in self._trees.items() if trees.plain is not self.known_tree(node_id)}
        for node_id in now.above(other_terms) | other_hours | reshaped:
            self._trees.pop(node_id, None)
        for node_id in self.outdated | other_hours:
            self._period_bounds.pop(node_id, None)
            self._expected.pop(node_id, None)
