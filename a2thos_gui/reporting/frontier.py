"""Cost against availability, as a table, in sentences, and as what a chart of it marks."""

from decimal import Decimal
from typing import NamedTuple

from a2thos_gui.analysis.result import NodeResult
from a2thos_gui.model.choice import Choice, left_out_by, picks_of, todays_choice
from a2thos_gui.model.graph import Basis, Model
from a2thos_gui.optimisation.result import Frontier, FrontierPoint
from a2thos_gui.reporting.choice import FIGURE_NAMES
from a2thos_gui.reporting.choice_costs import cost_cells, cost_columns, has_downtime_cost, per_period
from a2thos_gui.reporting.table import NONE, Cell, Column, ColumnKind, Table, expected_cell, share_cell
from a2thos_gui.text.figures import format_percent
from a2thos_gui.text.lists import listed

TITLE = "Cost against availability"
TODAY, OPTIMUM = "Today", "Optimum"


class Landmark(NamedTuple):
    """A choice that a chart of the frontier names, such as today's."""

    name: str
    cost: Decimal
    """The prices."""
    result: NodeResult | FrontierPoint


def unavailability(figures: NodeResult | FrontierPoint, basis: Basis) -> float | None:
    return float(1 - figures.guaranteed) if basis is Basis.GUARANTEED else figures.expected_unavailability


def frontier_table(model: Model, frontier: Frontier) -> Table:
    """A row for each point, in their order."""
    with_loss = has_downtime_cost(model)
    columns = (
        *cost_columns(model, with_loss),
        Column("Guaranteed", ColumnKind.SHARE),
        Column("Expected", ColumnKind.SHARE),
        Column("Changes", hint="From the row above or, in the first, from today's contracts."),
    )
    rows = []
    for before, point in zip(
        [todays_choice(model), *(it.choice for it in frontier.points)], frontier.points, strict=False
    ):
        steps = list(steps_between(model, before, point.choice).values())
        figures = share_cell(point.guaranteed), expected_cell(point.expected_unavailability)
        costs = cost_cells(point.cost, point.downtime_cost, with_loss)
        rows.append((*costs, *figures, Cell(listed(steps)) if steps else NONE))
    return Table(f"{TITLE} of {frontier.node_id}", columns, rows)


def steps_between(model: Model, before: Choice, after: Choice) -> dict[str, str]:
    """Node id → what becomes of it on the way from one choice to the other, such as "db to gold"."""
    was_out, is_out = left_out_by(model, before), left_out_by(model, after)
    was_there, is_there = model.in_use_without(was_out), model.in_use_without(is_out)
    steps = {name: f"{name} left out" for name in after.left_out if name in was_there}
    steps |= {name: f"{name} taken in" for name in before.left_out if name in is_there}
    had = picks_of(model, before)
    for name, pick in picks_of(model, after).items():
        if pick != had.get(name):
            steps[name] = f"{steps[name]} at {pick.name}" if name in steps else f"{name} to {pick.name}"
    return steps


def frontier_sentence(frontier: Frontier) -> str:
    """Whether the points are all that there are."""
    if not frontier.points:
        if frontier.complete:
            return "No choice on offer keeps the other targets."
        return "The search stopped before it found a choice that keeps the other targets."
    figure = FIGURE_NAMES[frontier.basis]
    if frontier.complete:
        return f"These are all the best choices for {figure}; each keeps the other targets."
    return (
        f"This is a sample of the best choices for {figure}, and better ones may exist; each keeps the other targets."
    )


def first_on_target(model: Model, frontier: Frontier) -> FrontierPoint | None:
    """The cheapest point that meets the node's own target, if it has one."""
    target = model.nodes[frontier.node_id].target
    return None if target is None else next((it for it in frontier.points if it.judged >= target), None)


def frontier_target_sentence(model: Model, frontier: Frontier) -> str:
    """What it costs to reach the node's target; empty if it has none."""
    target = model.nodes[frontier.node_id].target
    if target is None or not frontier.points:
        return ""
    named = f"the target of {format_percent(target)}"
    if (point := first_on_target(model, frontier)) is None:
        return f"No point reaches {named}."
    return f"The first point that reaches {named} costs {per_period(model, point.cost)}."
