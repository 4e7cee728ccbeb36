"""One fault tree for all choices, in which only the leaves' values depend on the choice.

Whatever a choice can take away is a leaf that is then down for the whole period: a node that is left out, or a joint
SLA that has lapsed. Hours in which only some of a node's offers excuse it hang on a *switch*, a leaf that is down for
the whole period under those offers and never under the others. The rest is as in `analysis/small_print.py`.
"""

from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from a2thos_gui.analysis.bdd.probability import BddCache
from a2thos_gui.analysis.fault_tree.module_tree import Module, Part, TooLarge, bottom_up
from a2thos_gui.analysis.guarantee.budgets import (
    LeafKind,
    LeafValues,
    leaf_id,
    leaf_meaning,
    long_run_downtime,
    part_budgets,
    slot_hours,
)
from a2thos_gui.analysis.guarantee.joint_slas import JointSlas
from a2thos_gui.analysis.guarantee.solver import DowntimeSolver
from a2thos_gui.analysis.guarantee.time_slots import Excuse, TimeSlots
from a2thos_gui.analysis.lru_cache import LruCache
from a2thos_gui.analysis.result import PERIOD
from a2thos_gui.model.figures import Budget, OwnFigure
from a2thos_gui.model.terms import NO_TERMS
from a2thos_gui.optimisation.offers import ABSENT, Offers
from a2thos_gui.periods.calendar import Dates, Measure, size_in, worst_periods
from a2thos_gui.periods.hours import ALWAYS, NEVER, Hours, time_slots, within
from a2thos_gui.runtime.control import Cancelled, Control

BEST, WORST = -2, -3
"""Two more states, in which each leaf has the least or the most that any open state gives it."""

_MOST_STATES_REMEMBERED = 2_000_000


def owner_of(leaf: str) -> str:
    """The variable or part whose state settles the leaf's value."""
    kind, owner = leaf_meaning(leaf)
    if kind is LeafKind.SWITCH:
        return owner.partition(" ")[2]
    return leaf if kind in (LeafKind.JOINT, LeafKind.SLOT) else owner


class LeafTable:
    """The value of each leaf in each state of its owner. `value` gives it from the leaf and the owner's figure."""

    def __init__(self, offers: Offers, value: Callable[[str, OwnFigure], Fraction]) -> None:
        self._offers, self._value = offers, value
        self.values = LeafValues(self._by_state)
        """Leaf → its values, indexed by state."""
        self.floats = LeafValues(lambda leaf: tuple(map(float, self.values[leaf])))
        self.steps = LeafValues(lambda leaf: sorted({self.values[leaf][it] for it in self.open_states(leaf)}))
        """Leaf → the values that the search can give it, least first."""
        self.heights = LeafValues(lambda leaf: [high - low for low, high in pairwise([Fraction(0), *self.steps[leaf]])])

    def is_open(self, leaf: str) -> bool:
        return self._offers.is_open(owner_of(leaf))

    def open_states(self, leaf: str) -> list[int]:
        return self._offers.open_states(owner_of(leaf)) if self.is_open(leaf) else [0]

    def _by_state(self, leaf: str) -> tuple[Fraction, ...]:
        values = [self._value(leaf, it) for it in _figures_of(self._offers, leaf)]
        reachable = [values[state] for state in self.open_states(leaf)]
        return (*values[:ABSENT], max(reachable), min(reachable), values[ABSENT])


class Packed(NamedTuple):
    """One instance of the guarantee's programme: a tree, and its leaves' budgets as shares of the time."""

    tree: Module
    budgets: LeafTable


class WindowSlot(NamedTuple):
    """The share of a service's hours in which the same maintenance windows are open."""

    share: Fraction
    chances: LeafTable
    """The probability that each part is down."""
    long_run: Packed | None
    """The long-run worst case; None where neither a common cause nor a joint SLA makes it count."""


class ChoiceTrees:
    """The trees of `nodes`. Its methods raise `Cancelled`, also where a tree would be too large."""

    def __init__(self, offers: Offers, nodes: Iterable[str], control: Control) -> None:
        self.offers, self.model = offers, offers.model
        fullest = offers.fullest
        gone = (fullest.nodes[name].replace(depends_on=()) for name in fullest.nodes.keys() - fullest.in_use)
        self.solver = DowntimeSolver(fullest.with_nodes(gone), nodes, control, offers.figures)
        self.bdds = BddCache()
        self.remembered: LruCache[object, Fraction | float] = LruCache(_MOST_STATES_REMEMBERED)
        """Figures by the states below their node, since one choice differs little from the last."""
        self._with_terms = {name for name, it in offers.figures.items() if any(f.terms is not NO_TERMS for f in it)}
        self._special = self._with_terms | {name for name, it in offers.figures.items() if any(f.frame for f in it)}
        self._joint_slas = JointSlas(offers.joint_slas.values(), self._with_terms)
        self._time_slots: dict[Hours, TimeSlots] = {}
        self._tables: dict[object, LeafTable] = {}
        self._periods: dict[str, list[Packed]] = {}
        self._slots: dict[str, list[WindowSlot]] = {}
        self._variables: dict[str, list[str]] = {}

    def periods(self, node_id: str, control: Control) -> list[Packed]:
        """The node's programme in each kind of period that can be its worst, under any choice."""
        if node_id not in self._periods:
            hours, period = self.model.nodes[node_id].hours, self.model.period
            tree = self._with_joint_slas(node_id, control)
            if self._with_terms:
                if hours not in self._time_slots:
                    self._time_slots[hours] = TimeSlots(hours, self._excuses)
                tree = _rewritten(self._time_slots[hours], tree, control)
            measures = {Measure(period)}
            for leaf in leaves_of(tree) if self._special else ():
                for figure in _figures_of(self.offers, leaf):
                    measures.update(it.measure for it in self._budgets(leaf, figure, hours))
            dates = worst_periods(period, hours, frozenset(measures))
            self._periods[node_id] = [Packed(tree, self._shares(hours, it)) for it in dates]
        return self._periods[node_id]

    def window_slots(self, node_id: str, control: Control) -> list[WindowSlot]:
        """The node's service hours, by which of the windows that any choice can bring are open."""
        if node_id not in self._slots:
            hours, plain = self.model.nodes[node_id].hours, self.solver.module_tree(node_id)
            tree = self._with_joint_slas(node_id, control)
            parts = self._with_terms.intersection(leaves_of(plain))
            windows = sorted({it.terms.windows for part in parts for it in self.offers.figures[part]} - {NEVER})
            slots = []
            for slot in time_slots(hours, windows):
                chances, long_run = self._in_windows(frozenset(it for it in windows if within(slot, it)))
                packed = Packed(tree, long_run) if self.model.common_cause or tree is not plain else None
                slots.append(WindowSlot(Fraction(slot.bit_count(), hours.bit_count()), chances, packed))
            self._slots[node_id] = slots
        return self._slots[node_id]

    def variables_below(self, node_id: str, control: Control) -> list[str]:
        """The variables on which the node's figures depend."""
        if node_id not in self._variables:
            leaves = leaves_of(self.solver.module_tree(node_id))
            leaves += leaves_of(self._with_joint_slas(node_id, control)) if self.offers.joint_slas else []
            owners = dict.fromkeys(map(owner_of, leaves))
            self._variables[node_id] = [it for it in owners if it in self.offers.variables]
        return self._variables[node_id]

    def _with_joint_slas(self, node_id: str, control: Control) -> Module:
        plain = self.solver.module_tree(node_id)
        return _rewritten(self._joint_slas, plain, control) if self.offers.joint_slas else plain

    def _excuses(self, leaf: str) -> list[Excuse]:
        kind, owner = leaf_meaning(leaf)
        if kind not in (LeafKind.PART, LeafKind.NO_FAILURE):
            return []
        excused = sorted({it.terms.excused for it in self.offers.figures[owner][:ABSENT]})
        if len(excused) == 1:
            return [Excuse(excused[0])]
        return [Excuse(hours, leaf_id(LeafKind.SWITCH, f"{hours:x} {owner}")) for hours in excused]

    def _budgets(self, leaf: str, figure: OwnFigure, hours: Hours) -> tuple[Budget, ...]:
        kind, owner = leaf_meaning(leaf)
        period = self.model.period
        if kind is LeafKind.SLOT:
            return (Budget(PERIOD, Measure(period, slot_hours(owner))),)
        if kind is LeafKind.SWITCH:
            on = figure.terms.excused == slot_hours(owner.partition(" ")[0])
            return (Budget(PERIOD, Measure(period, hours)),) if on else ()
        return part_budgets(LeafKind.PART if kind is LeafKind.JOINT else kind, figure, period, hours)

    def _shares(self, hours: Hours, dates: Dates) -> LeafTable:
        counted = dates.minutes(hours)

        def share(leaf: str, figure: OwnFigure) -> Fraction:
            if hours == ALWAYS and leaf in self.model.nodes and leaf not in self._special:
                return figure.downtime
            minutes = sum(amount * size_in(measure, dates) for amount, measure in self._budgets(leaf, figure, hours))
            return min(PERIOD, Fraction(minutes, counted))

        return self._table((hours, dates), share)

    def _in_windows(self, windows: frozenset[Hours]) -> tuple[LeafTable, LeafTable]:
        period = self.model.period

        def chance(_: str, figure: OwnFigure) -> Fraction:
            return PERIOD if figure.terms.windows in windows else figure.down_probability(period)

        def long_run(leaf: str, figure: OwnFigure) -> Fraction:
            kind = LeafKind.PART if leaf in self.offers.joint_slas else leaf_meaning(leaf)[0]
            return long_run_downtime(kind, figure, period, figure.terms.windows in windows)

        return self._table(("chances", windows), chance), self._table(("long run", windows), long_run)

    def _table(self, key: object, value: Callable[[str, OwnFigure], Fraction]) -> LeafTable:
        if key not in self._tables:
            self._tables[key] = LeafTable(self.offers, value)
        return self._tables[key]


def leaves_of(tree: Module) -> list[str]:
    return [module.id for module in bottom_up(tree) if isinstance(module, Part)]


def _figures_of(offers: Offers, leaf: str) -> list[OwnFigure]:
    """Those of the leaf's owner. A time slot has none, and its value reads nothing from the one that it is given."""
    return offers.figures.get(owner_of(leaf)) or [OwnFigure(PERIOD, Fraction(0))] * 2


def _rewritten(rewriter: JointSlas | TimeSlots, tree: Module, control: Control) -> Module:
    try:
        return rewriter.rewritten(tree, control)
    except TooLarge:
        raise Cancelled from None
