"""A frontier, drawn on an axis of nines."""

from collections.abc import Sequence
from decimal import Decimal

from a2thos_gui.analysis.result import NodeResult
from a2thos_gui.model.graph import Basis, Model
from a2thos_gui.optimisation.result import Frontier, FrontierPoint
from a2thos_gui.reporting.axes import NinesAxis
from a2thos_gui.reporting.choice_costs import costs_text, price_column
from a2thos_gui.reporting.frontier import Landmark, unavailability
from a2thos_gui.text.figures import format_expected, format_percent
from a2thos_gui.ui.widgets.charts import Axis, Guide, LineChart, Point, Series


def draw_frontier(
    chart: LineChart, model: Model, frontier: Frontier, landmarks: Sequence[Landmark], budget: Decimal | None
) -> list[FrontierPoint | None]:
    """Gives the choice that each of the chart's numbered points stands for, or None for today's contracts."""
    basis, target = frontier.basis, model.nodes[frontier.node_id].target
    (other,) = set(Basis) - {basis}
    judged = [(it, down) for it in frontier.points if (down := unavailability(it, basis)) is not None]
    beside = [(it, down) for it in frontier.points if (down := unavailability(it, other)) is not None]
    marks = [(it, down) for it in landmarks if (down := unavailability(it.result, basis)) is not None]
    nines = NinesAxis([*(it[1] for it in (*judged, *beside, *marks)), *([] if target is None else [float(1 - target)])])

    def point(cost: Decimal, down: float, text: str = "") -> Point:
        return Point(float(cost), nines.height(down), text)

    series = [Series(basis.capitalize(), [point(it.cost, y, describe_point(model, it)) for it, y in judged], step=True)]
    if beside:
        series.append(Series(other.capitalize(), [point(it.cost, y) for it, y in beside], background=True))
    for (name, cost, result), down in marks:
        loss = result.downtime_cost if isinstance(result, FrontierPoint) else None
        series.append(
            Series(name, [point(cost, down, f"{name}: {_describe(model, cost, loss, result)}")], landmark=True)
        )
    guides = [] if target is None else [Guide(f"Target {format_percent(target)}", nines.height(float(1 - target)))]
    guides += [] if budget is None else [Guide("Budget", float(budget), vertical=True)]
    up = Axis(f"Availability against {price_column(model, 'prices').title}", nines.label, ticks=nines.ticks)
    chart.set_series(series, Axis(), up, guides)
    return [
        *(it for it, _ in judged),
        *(it.result if isinstance(it.result, FrontierPoint) else None for it, _ in marks),
    ]


def describe_point(model: Model, point: FrontierPoint) -> str:
    return _describe(model, point.cost, point.downtime_cost, point)


def _describe(model: Model, cost: Decimal, loss: Decimal | None, figures: NodeResult | FrontierPoint) -> str:
    down = figures.expected_unavailability
    expected = "" if down is None else f" and {format_expected(down)} expected"
    return f"{format_percent(figures.guaranteed)} guaranteed{expected}, for {costs_text(model, cost, loss)}"
