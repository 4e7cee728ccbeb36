"""Everything that a report says, worked out by the engines."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date

from a2thos_gui.analysis.engine import Analyser
from a2thos_gui.analysis.result import Analysis, NodeResult
from a2thos_gui.estimates.figures import own_figures
from a2thos_gui.model.figures import OwnFigure
from a2thos_gui.model.graph import Model, Point
from a2thos_gui.optimisation.queries.cheapest import optimise
from a2thos_gui.optimisation.queries.comparison import Comparison, compare
from a2thos_gui.optimisation.queries.infeasibility import out_of_reach
from a2thos_gui.optimisation.result import Infeasibility, Optimisation, Status
from a2thos_gui.report.options import ReportOptions
from a2thos_gui.report.services import by_urgency
from a2thos_gui.runtime.control import Cancelled, Control, Progress
from a2thos_gui.scene.layout.layered import complete, part_of
from a2thos_gui.usage.engine import analyse_usage
from a2thos_gui.usage.result import UsageResult

MOST_NODES_DRAWN = 400


@dataclass(frozen=True)
class Drawing:
    """The nodes that the report draws, with their places and results."""

    centres: Mapping[str, Point]
    results: Mapping[str, NodeResult]
    only: str | None = None
    """The service whose dependencies alone are drawn, where the whole model is too large."""


@dataclass(frozen=True)
class ReportData:
    model: Model
    options: ReportOptions
    day: date
    figures: Mapping[str, OwnFigure]
    analysis: Analysis
    """Of the services, under today's contracts."""
    usage: UsageResult
    drawing: Drawing | None = None
    optimisation: Optimisation | None = None
    infeasibility: Infeasibility | None = None
    comparison: Comparison | None = None


def gather_report_data(model: Model, options: ReportOptions, control: Control | None = None) -> ReportData:
    """Run the engines, each within the time limit. Raises `Cancelled`: half a report is of no use."""
    outer = control or Control()

    def step(message: str, fraction: float) -> Control:
        outer.check()
        outer.report(message, fraction)

        def relay(progress: Progress) -> None:
            outer.report(f"{message}: {progress.message}", fraction)

        return replace(outer, on_progress=relay)

    limit, analyser = options.time_limit, Analyser()
    figures = own_figures(model, step("Working out the figures", 0))
    analysis = analyser.analyse(model, control=step("Analysing", 0.05).limited(limit))
    usage = analyse_usage(model, step("Analysing as users see it", 0.2).limited(limit))
    drawing = optimisation = infeasibility = comparison = None
    if options.drawing:
        drawing = _drawing(model, analysis, analyser, step("Drawing", 0.25), limit)
    outsourced = any(node.outsourced for node in model.nodes.values())
    if options.choices and outsourced:
        optimisation = optimise(model, time_limit=limit, control=step("Optimising", 0.35))
        if optimisation.status is Status.INFEASIBLE:
            infeasibility = out_of_reach(model, time_limit=limit, control=step("Finding what is out of reach", 0.6))
    if options.choices and (outsourced or model.scenarios):
        comparison = compare(model, optimum=optimisation, time_limit=limit, control=step("Comparing", 0.7))
    if outer.cancelled:
        raise Cancelled
    return ReportData(
        model, options, date.today(), figures, analysis, usage, drawing, optimisation, infeasibility, comparison
    )


def _drawing(model: Model, analysis: Analysis, analyser: Analyser, control: Control, limit: float) -> Drawing | None:
    drawn, only = model, None
    if len(model.nodes) > MOST_NODES_DRAWN:
        only = by_urgency(analysis.nodes)[0]
        drawn = part_of(model, model.below([only])).replace(layout={})
    if not 0 < len(drawn.nodes) <= MOST_NODES_DRAWN:
        return None
    results = analyser.analyse(model, drawn.nodes, expected=False, control=control.limited(limit)).nodes
    return Drawing(complete(drawn, control), {**results, **analysis.nodes}, only)
