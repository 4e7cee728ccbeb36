"""Priced practices as rows of a node's option table, for the optimiser to weigh against contracts."""

from decimal import Decimal
from typing import NamedTuple

from a2thos_gui.estimates.practices import Forecast
from a2thos_gui.model.catalogue import IN_HOUSE, Option
from a2thos_gui.model.estimate import Practices
from a2thos_gui.model.estimate.practices import PracticeStatus

MOST_OPTIONS = 256


class _Combination(NamedTuple):
    price: Decimal
    gain: float
    names: tuple[str, ...]


class ParetoOptions(NamedTuple):
    options: tuple[Option, ...]
    """By rising price and figure, starting with today's practices."""
    complete: bool
    """False if there were more than `MOST_OPTIONS`, of which these are an even spread."""


def worthwhile_options(estimate: Practices) -> ParetoOptions:
    """The Pareto front of the priced practices: each combination that no other beats on both price and figure.

    Prices add, and so do gains in log A, so a combination that is beaten stays beaten whatever is added to both. The
    practices are therefore taken one at a time, keeping only the front of those so far, as Nemhauser and Ullmann (1969)
    do for the knapsack problem.
    """
    forecast = Forecast(estimate)
    front = [_Combination(estimate.price, 0.0, ())]
    complete = True
    for practice in estimate.practices:
        if practice.price is None or practice.status is PracticeStatus.IN_PLACE:
            continue
        gain = forecast.loss(practice.name)
        grown = [_Combination(it.price + practice.price, it.gain + gain, (*it.names, practice.name)) for it in front]
        candidates, front = sorted(front + grown, key=lambda it: (it.price, -it.gain)), []
        for candidate in candidates:
            if not front or candidate.gain > front[-1].gain:
                front.append(candidate)
        if len(front) > MOST_OPTIONS:
            complete = False
            front = [front[step * (len(front) - 1) // (MOST_OPTIONS - 1)] for step in range(MOST_OPTIONS)]
    options: list[Option] = []
    for price, _, names in front:
        availability = forecast.availability(names)
        if not options or availability > options[-1].availability:
            options.append(Option((" + ".join(names) or "as today") + IN_HOUSE, availability, price))
    return ParetoOptions(tuple(options), complete)
