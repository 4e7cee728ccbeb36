"""The limits on downtime that contracts set, each as a leaf of the fault tree.

Every row of the guarantee's linear programme is "these cut sets together last no longer than this". So a joint SLA or a
time slot needs no solver of its own: it becomes one more leaf, which the cut sets that use it have to include.
"""

from collections.abc import Callable, Mapping
from enum import StrEnum
from fractions import Fraction
from typing import Generic, TypeVar

from a2thos_gui.model.figures import Budget, OwnFigure
from a2thos_gui.model.terms import JointSla
from a2thos_gui.periods.calendar import Dates, Measure, size_in
from a2thos_gui.periods.frames import Frame
from a2thos_gui.periods.hours import NEVER, Hours, within

T = TypeVar("T")

_MARK = "\ud800"
"""Starts the id of each leaf that is no node. It is half of a character, which no model file can hold."""
_WHOLE = Fraction(1)


class LeafKind(StrEnum):
    """What a leaf stands for. The values go into the leaves' ids."""

    PART = ""
    """A part being down for any cause. Its id is the node's."""
    FAILURE = "f"
    """A part's own failure alone, which is all that a joint SLA counts."""
    NO_FAILURE = "n"
    """The same part being down for any other cause."""
    JOINT = "j"
    """Time that counts against a joint SLA."""
    SLOT = "s"
    """The clock being in some hours of the week."""
    SWITCH = "w"
    """A fact about a choice, such as which terms a part has. Its budget is the whole period or nothing."""


def leaf_id(kind: LeafKind, owner: str) -> str:
    return owner if kind is LeafKind.PART else f"{_MARK}{kind}{owner}"


def leaf_meaning(leaf: str) -> tuple[LeafKind, str]:
    """The kind and the owner that `leaf_id` was given."""
    return (LeafKind(leaf[1]), leaf[2:]) if leaf[0] == _MARK else (LeafKind.PART, leaf)


def slot_leaf(hours: Hours) -> str:
    return leaf_id(LeafKind.SLOT, f"{hours:x}")


def slot_hours(owner: str) -> Hours:
    return int(owner, 16)


def part_budgets(kind: LeafKind, figure: OwnFigure, period: Frame, hours: Hours) -> tuple[Budget, ...]:
    """What limits a leaf of a part, for a service that counts `hours`.

    Hours in which the part is excused are left to the time slots, unless they are all the hours that count.
    """
    if kind is LeafKind.FAILURE:
        return (figure.failure_budget(period),)
    if figure.left_out or within(hours, figure.terms.excused):
        return (Budget(_WHOLE, Measure(period, hours)),)
    failure = (figure.failure_budget(period),) if kind is LeafKind.PART else ()
    return (*failure, figure.maintenance_budget(period)) if figure.terms.allowance else failure


def long_run_downtime(kind: LeafKind, figure: OwnFigure, period: Frame, in_a_window: bool) -> Fraction:
    """The share of all time for which a leaf of a part may be down, by its stated or measured figure."""
    if kind is LeafKind.FAILURE:
        return 1 - figure.mean
    if in_a_window or figure.left_out:
        return _WHOLE
    return min(_WHOLE, figure.maintenance_share(period) + (1 - figure.mean if kind is LeafKind.PART else 0))


class Contracts:
    """The figures and the joint SLAs that are in force, and what they allow each leaf."""

    def __init__(self, period: Frame, figures: Mapping[str, OwnFigure], joint_slas: Mapping[str, JointSla]) -> None:
        self.period = period
        self.figures = figures
        self.joint_slas = joint_slas

    def budgets(self, leaf: str, hours: Hours) -> tuple[Budget, ...]:
        """Their sum is the leaf's limit in one period, for a service that counts `hours`."""
        kind, owner = leaf_meaning(leaf)
        if kind is LeafKind.SLOT:
            return (Budget(_WHOLE, Measure(self.period, slot_hours(owner))),)
        if kind is LeafKind.JOINT:
            joint = self.joint_slas[owner]
            return (Budget(1 - joint.availability, Measure(joint.per or self.period)),)
        return part_budgets(kind, self.figures[owner], self.period, hours)

    def long_run_downtime(self, leaf: str, windows: frozenset[Hours]) -> Fraction:
        """The leaf's limit in the long run, at a time when exactly these maintenance windows are open."""
        kind, owner = leaf_meaning(leaf)
        if kind is LeafKind.JOINT:
            return 1 - self.joint_slas[owner].availability
        figure = self.figures[owner]
        return long_run_downtime(kind, figure, self.period, figure.terms.windows in windows)

    def excused(self, leaf: str) -> Hours:
        """The hours in which the leaf is down for free."""
        kind, owner = leaf_meaning(leaf)
        return self.figures[owner].terms.excused if kind in (LeafKind.PART, LeafKind.NO_FAILURE) else NEVER


def share_of_period(contracts: Contracts, dates: Dates, hours: Hours) -> Callable[[str], Fraction]:
    """Leaf id → the share of a service's `hours` in the period `dates` for which the leaf may be down."""
    counted = dates.minutes(hours)

    def share(leaf: str) -> Fraction:
        minutes = sum(amount * size_in(measure, dates) for amount, measure in contracts.budgets(leaf, hours))
        return min(_WHOLE, Fraction(minutes, counted))

    return share


class LeafValues(dict[str, T], Generic[T]):
    """Leaf id → a value that is worked out when it is first asked for."""

    def __init__(self, value_of: Callable[[str], T]) -> None:
        self._value_of = value_of

    def __missing__(self, leaf: str) -> T:
        value = self[leaf] = self._value_of(leaf)
        return value
