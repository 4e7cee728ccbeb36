"""Today's contracts, matched with what is on offer."""

from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from a2thos_gui.model.choice import Choice, Pick, cost_of, picks_of, todays_choice
from a2thos_gui.model.graph import Model
from a2thos_gui.model.projections import COMPARISON


class TodaysContracts(NamedTuple):
    choice: Choice
    picks: Mapping[str, Pick]
    cost: Decimal | None
    """None where some contract has no listed price."""


_latest: tuple[Model, TodaysContracts] | None = None


def match_contracts(model: Model) -> TodaysContracts:
    """Find each outsourced node's level and the total price. For a worker thread, since it is slow for many nodes."""
    global _latest
    choice = todays_choice(model)
    picks = picks_of(model, choice)
    priced = all(node.id in picks for node in model.nodes.values() if node.outsourced and node.id in model.in_use)
    contracts = TodaysContracts(choice, picks, cost_of(model, choice) if priced else None)
    _latest = model, contracts
    return contracts


def todays_picks(model: Model) -> Mapping[str, Pick]:
    """Node id → its level today. Quick if `match_contracts` has just run on this model."""
    if (latest := _latest) is not None and COMPARISON.same(latest[0], model):
        return latest[1].picks
    return picks_of(model, todays_choice(model))
