"""Cost against guarantee, as a table."""

from a2thos_gui.model.choice import picks_of, todays_choice
from a2thos_gui.model.graph import Model
from a2thos_gui.optimisation.result import Frontier
from a2thos_gui.report.services import downtime_cell
from a2thos_gui.report.table import NONE, Cell, Column, ColumnKind, Table, price_cell, share_cell, titled_with
from a2thos_gui.text.lists import listed


def frontier_table(model: Model, frontier: Frontier) -> Table:
    """A row for each point, in their order."""
    columns = (
        Column(titled_with("Cost", model.currency), ColumnKind.PRICE),
        Column("Guaranteed", ColumnKind.SHARE),
        Column("Down at most", ColumnKind.MINUTES),
        Column("Changes", hint="From the row above or, in the first, from today's contracts."),
    )
    rows = []
    steps = [picks_of(model, todays_choice(model)), *(point.choices for point in frontier.points)]
    for before, point in zip(steps, frontier.points, strict=False):
        changes = [
            f"{node_id} to {pick.name}" for node_id, pick in point.choices.items() if pick != before.get(node_id)
        ]
        downtime = downtime_cell(1 - point.guaranteed, model.period)
        rows.append(
            (price_cell(point.cost), share_cell(point.guaranteed), downtime, Cell(listed(changes)) if changes else NONE)
        )
    return Table(f"Cost against the guarantee of {frontier.node_id}", columns, rows)


def frontier_sentence(frontier: Frontier) -> str:
    """Whether the points are all that there are."""
    if not frontier.points:
        if frontier.complete:
            return "No choice on offer keeps the other targets."
        return "The search stopped before it found a choice that keeps the other targets."
    if frontier.complete:
        return "These are all the best trade-offs; each keeps the other targets."
    return "This is a sample, and better trade-offs may exist; each keeps the other targets."
