"""What a node promises by itself, and which levels it can be bought at."""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from msgspec import UNSET

from a2thos_gui.model.catalogue import Level, Tier, is_from_practices
from a2thos_gui.model.estimate import Estimate, History, Practices
from a2thos_gui.model.graph import Model, Node
from a2thos_gui.model.terms import NO_TERMS, Terms
from a2thos_gui.periods.calendar import Measure, largest_share
from a2thos_gui.periods.frames import Frame
from a2thos_gui.periods.hours import ALWAYS, Hours


class Budget(NamedTuple):
    """So much downtime for each minute, or each frame, that `measure` counts."""

    amount: Fraction
    measure: Measure


class OwnFigure(NamedTuple):
    """What a node promises by itself."""

    availability: Fraction
    """As stated, in its own time frame."""
    downtime: Fraction
    """No less than the share of any one period that the node itself can be down, for any cause, round the clock."""
    missing: bool = False
    long_run: bool = False
    """It rests on a long-run mean, which is no floor for each period."""
    frame: Frame | None = None
    """None for the model's period."""
    terms: Terms = NO_TERMS
    left_out: bool = False
    """The node is not in use, and so is always down."""
    measured: Fraction | None = None

    @property
    def mean(self) -> Fraction:
        """The long-run share of time without failures of its own, which is what the expected figure rests on."""
        return self.availability if self.measured is None else self.measured

    def failure_budget(self, period: Frame) -> Budget:
        return Budget(1 - self.availability, Measure(self.frame or period, self.terms.covered, self.terms.aligned))

    def maintenance_budget(self, period: Frame) -> Budget:
        return Budget(self.terms.allowance * 60, Measure(self.frame or period, None, self.terms.aligned))

    def maintenance_share(self, period: Frame) -> Fraction:
        """The share of all time that the maintenance allowance fills, if it is used in full."""
        return min(Fraction(1), self.terms.allowance / (self.frame or period).hours)

    def down_probability(self, period: Frame) -> Fraction:
        """The chance that the node itself is down at a time outside its maintenance windows."""
        if not self.terms.allowance:
            return 1 - self.mean
        return 1 - self.mean * (1 - self.maintenance_share(period))

    def worst_downtime(self, period: Frame, hours: Hours) -> Fraction:
        """As `downtime`, for a service that counts only `hours`. Each cause is taken in its own worst period."""
        excused = Budget(Fraction(1), Measure(period, self.terms.excused & hours))
        budgets = self.failure_budget(period), self.maintenance_budget(period), excused
        return min(Fraction(1), sum((amount * largest_share(it, period, hours) for amount, it in budgets), Fraction(0)))


MISSING = OwnFigure(Fraction(0), Fraction(1), missing=True)
LEFT_OUT = OwnFigure(Fraction(0), Fraction(1), left_out=True)


def levels_of(model: Model, node: Node) -> tuple[Level, ...]:
    """The levels of the node's catalogue, or its own options as levels with one price each."""
    if node.catalogue is not None:
        return model.catalogues[node.catalogue].levels
    return tuple(Level(it.name, it.availability, (Tier(1, it.price),), it.terms) for it in node.options)


def todays_level(model: Model, node: Node) -> Level | None:
    """The level whose terms the node has: its contract, or the first with its figure, or else with none its lowest."""
    levels = levels_of(model, node)
    if not isinstance(node.availability, Fraction):
        at_its_lowest = levels and node.availability is UNSET and node.estimate is None
        return min(levels, key=lambda level: level.availability) if at_its_lowest else None
    named = next((level for level in levels if level.name == node.contract), None)
    if named is not None and named.availability == node.availability:
        return named
    if any(it.name == node.contract and it.availability.get(node.id) == node.availability for it in model.bundles):
        return None
    return named or next((level for level in levels if level.availability == node.availability), None)


def todays_terms(model: Model, node: Node) -> Terms:
    """The small print of the figure that the node has today."""
    if not node.outsourced:
        return node.terms or NO_TERMS
    return terms_under(model, node, todays_level(model, node))


def terms_under(model: Model, node: Node, level: Level | None) -> Terms:
    """The node's terms at this level or, with None, under a bundle or a figure of its own. Terms are taken whole."""
    of_catalogue = None if node.catalogue is None else model.catalogues[node.catalogue].terms
    if level is None:
        return node.terms or of_catalogue or NO_TERMS
    return level.terms or of_catalogue or node.terms or NO_TERMS


def offer_frame(model: Model, node: Node) -> Frame:
    """The time frame of the figures in the node's levels and bundles."""
    catalogue_frame = None if node.catalogue is None else model.catalogues[node.catalogue].per
    return catalogue_frame or node.per or model.period


def own_figure(model: Model, node: Node, estimated: Callable[[Estimate], Fraction | None]) -> OwnFigure | None:
    """What the node promises today; None for a virtual node, which cannot fail by itself.

    The stated figure comes first, then the estimate, then the lowest level on offer. `estimated` gives None for
    an estimate that cannot be worked out.
    """
    if node.unfinished:
        return MISSING
    if node.availability is None:
        return _missing(model, node)
    if isinstance(node.availability, Fraction):
        return _figure(model, node, node.availability, node.per or model.period, _runs_in_house(node))
    if node.estimate is not None:
        availability = estimated(node.estimate)
        if availability is None:
            return _missing(model, node)
        # A long-run mean belongs to no time frame, so it is not stretched. A maintenance allowance does need one.
        frameless = node.estimate.long_run and not todays_terms(model, node).allowance
        own_frame = node.estimate.per if isinstance(node.estimate, History) else None
        frame = model.period if frameless else own_frame or node.per or model.period
        return _figure(model, node, availability, frame, node.estimate.long_run)
    if node.outsourced:
        lowest = min(level.availability for level in levels_of(model, node))
        return _figure(model, node, lowest, offer_frame(model, node))
    return None if node.depends_on else _missing(model, node)


def _missing(model: Model, node: Node) -> OwnFigure:
    # Its terms still count: a joint SLA can limit its failures, but not its maintenance.
    return _figure(model, node, Fraction(0), node.per or model.period)._replace(missing=True)


def _runs_in_house(node: Node) -> bool:
    """Whether the stated figure is that of an option made from operating practices, which no supplier promises."""
    return isinstance(node.estimate, Practices) and any(
        option.name == node.contract if node.contract else option.availability == node.availability
        for option in filter(is_from_practices, node.options)
    )


def _figure(model: Model, node: Node, availability: Fraction, frame: Frame, long_run: bool = False) -> OwnFigure:
    terms = todays_terms(model, node)
    if frame is model.period and terms is NO_TERMS:
        return OwnFigure(availability, 1 - availability, long_run=long_run, measured=node.measured)
    figure = _with_small_print(availability, frame, terms, model.period, long_run)
    return figure if node.measured is None else figure._replace(measured=node.measured)


@lru_cache(maxsize=4096)
def _with_small_print(availability: Fraction, frame: Frame, terms: Terms, period: Frame, long_run: bool) -> OwnFigure:
    own_frame, own_terms = None if frame is period else frame, NO_TERMS if terms == NO_TERMS else terms
    figure = OwnFigure(availability, Fraction(1), long_run=long_run, frame=own_frame, terms=own_terms)
    return figure._replace(downtime=figure.worst_downtime(period, ALWAYS))
