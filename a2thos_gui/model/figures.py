"""What a node promises by itself, and which levels it can be bought at."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from a2thos_gui.model.catalogue import Level, Tier, is_from_practices
from a2thos_gui.model.estimate import Estimate, Practices
from a2thos_gui.model.graph import Model, Node
from a2thos_gui.periods.frames import Frame, worst_downtime


class OwnFigure(NamedTuple):
    availability: Fraction
    """As stated, in its own time frame. The expected figure uses this."""
    downtime: Fraction
    """The largest share of the model's period that the node itself can be down. The guarantee uses this."""
    missing: bool = False
    long_run: bool = False
    """It rests on a long-run mean, which is no floor for each period."""


MISSING = OwnFigure(Fraction(0), Fraction(1), missing=True)


def levels_of(model: Model, node: Node) -> tuple[Level, ...]:
    """The levels of the node's catalogue, or its own options as levels with one price each."""
    if node.catalogue is not None:
        return model.catalogues[node.catalogue].levels
    return tuple(Level(option.name, option.availability, (Tier(1, option.price),)) for option in node.options)


def offer_frame(model: Model, node: Node) -> Frame:
    """The time frame of the figures in the node's levels and bundles."""
    catalogue_frame = None if node.catalogue is None else model.catalogues[node.catalogue].per
    return catalogue_frame or node.per or model.period


def offered_figure(model: Model, node: Node, availability: Fraction) -> OwnFigure:
    """What the node would promise under a supplier's level or bundle that states `availability`."""
    return _figure(model, node, availability, offer_frame(model, node))


def own_figure(model: Model, node: Node, estimated: Callable[[Estimate], Fraction | None]) -> OwnFigure | None:
    """What the node promises today; None for a virtual node, which cannot fail by itself.

    The stated figure comes first, then the estimate, then the lowest level on offer. `estimated` gives None for
    an estimate that cannot be worked out.
    """
    if node.unfinished or node.availability is None:
        return MISSING
    if isinstance(node.availability, Fraction):
        return _figure(model, node, node.availability, node.per or model.period, _runs_in_house(node))
    if node.estimate is not None:
        availability = estimated(node.estimate)
        if availability is None:
            return MISSING
        # A long-run mean belongs to no time frame, so it is not stretched.
        frame = model.period if node.estimate.long_run else node.per or model.period
        return _figure(model, node, availability, frame, node.estimate.long_run)
    if node.outsourced:
        return offered_figure(model, node, min(level.availability for level in levels_of(model, node)))
    return None if node.depends_on else MISSING


def _runs_in_house(node: Node) -> bool:
    """Whether the stated figure is that of an option made from operating practices, which no supplier promises."""
    return isinstance(node.estimate, Practices) and any(
        option.name == node.contract if node.contract else option.availability == node.availability
        for option in filter(is_from_practices, node.options)
    )


def _figure(model: Model, node: Node, availability: Fraction, frame: Frame, long_run: bool = False) -> OwnFigure:
    if node.unfinished:
        return MISSING
    return OwnFigure(availability, worst_downtime(availability, frame, model.period), long_run=long_run)
