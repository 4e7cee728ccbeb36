"""Everything that a report says, worked out by the engines."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from fractions import Fraction

from a2thos_gui.analysis.engine import Analyser
from a2thos_gui.analysis.importance.weak_points import explain, single_points
from a2thos_gui.analysis.result import Analysis, NodeResult
from a2thos_gui.estimates.figures import own_figures
from a2thos_gui.model.figures import OwnFigure
from a2thos_gui.model.graph import Model, Point
from a2thos_gui.optimisation.queries.cheapest import optimise
from a2thos_gui.optimisation.queries.comparison import Comparison, compare
from a2thos_gui.optimisation.queries.frontier import frontier
from a2thos_gui.optimisation.queries.infeasibility import out_of_reach
from a2thos_gui.optimisation.queries.spares import Spares, weigh_spares
from a2thos_gui.optimisation.result import Frontier, Infeasibility, Optimisation, Status
from a2thos_gui.replaying.result import Replay
from a2thos_gui.reporting.choice import anything_to_choose
from a2thos_gui.reporting.options import ReportOptions
from a2thos_gui.reporting.pictures.pages import DrawingPart, fits_a_page, split_drawing
from a2thos_gui.reporting.replay.running import replay_files
from a2thos_gui.reporting.services import by_urgency
from a2thos_gui.reporting.single_points import SinglePoints, running_services
from a2thos_gui.reporting.small_print import small_print_sentences
from a2thos_gui.runtime.control import Cancelled, Control, Progress
from a2thos_gui.scene.layout.layered import complete
from a2thos_gui.usage.engine import analyse_usage
from a2thos_gui.usage.result import UsageResult

MOST_NODES_DRAWN = 400
MOST_WORST_CASES = 15
_MOST_SECONDS_FOR_EXTRAS = 10.0
"""For each piece that only explains the answer, and that is of use even when it is cut short."""


@dataclass(frozen=True)
class Drawing:
    """The nodes that the report draws, with their places and results."""

    parts: Sequence[DrawingPart]
    """Each can be read on one page."""
    results: Mapping[str, NodeResult]
    whole: Mapping[str, Point] | None
    """All nodes as the user arranged them, unless there are more than `MOST_NODES_DRAWN`."""


@dataclass(frozen=True)
class ReportData:
    model: Model
    options: ReportOptions
    day: date
    figures: Mapping[str, OwnFigure]
    analysis: Analysis
    """Of the services, under today's contracts."""
    usage: UsageResult
    single_points: SinglePoints = field(default_factory=dict)
    small_print: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """What the small print costs the most urgent services, in sentences."""
    gains: Mapping[str, Fraction] = field(default_factory=dict)
    """Where a target is missed and nothing can be bought: the most urgent guarantee's gain from each part."""
    drawing: Drawing | None = None
    optimisation: Optimisation | None = None
    infeasibility: Infeasibility | None = None
    spares: Spares | None = None
    """Under the optimum or, without one, under today's contracts."""
    frontier: Frontier | None = None
    """Of the most urgent service."""
    comparison: Comparison | None = None
    replay: Replay | None = None


def gather_report_data(model: Model, options: ReportOptions, control: Control | None = None) -> ReportData:
    """Run the engines, each within the time limit. Raises `Cancelled`: half a report is of no use."""
    outer = control or Control()
    limit, briefly, analyser = options.time_limit, min(options.time_limit, _MOST_SECONDS_FOR_EXTRAS), Analyser()
    figures = own_figures(model, _step(outer, "Working out the figures", 0))
    replay = None
    if options.logs is not None:
        replay = replay_files(model, options.logs, _step(outer, "Replaying the outage log", 0.02))
    analysis = analyser.analyse(model, control=_step(outer, "Analysing", 0.05).limited(limit))
    usage = analyse_usage(model, _step(outer, "Analysing as users see it", 0.15).limited(limit))
    ranked, running = by_urgency(analysis.nodes), set(running_services(model))
    finding = _step(outer, "Finding single points of failure", 0.18).limited(briefly)
    points = single_points(analyser, filter(running.__contains__, ranked), finding)
    weighing = _step(outer, "Weighing the small print", 0.2).limited(briefly)
    told = ranked[: MOST_WORST_CASES if options.worst_cases else 1]
    small_print = {it: small_print_sentences(model, it, analysis.nodes[it], weighing) for it in told}
    data = ReportData(model, options, date.today(), figures, analysis, usage, points, small_print, replay=replay)
    if not analysis.all_met and not anything_to_choose(model):
        ranking = _step(outer, "Finding weak points", 0.22).limited(briefly)
        data = replace(data, gains=explain(model, ranked[0], cut_limit=1, control=ranking).gains or {})
    if options.drawing and model.nodes:
        data = replace(data, drawing=_drawing(model, analysis, analyser, _step(outer, "Drawing", 0.25), limit))
    if options.choices and anything_to_choose(model):
        data = _with_choices(data, outer, briefly)
    if options.choices and (data.optimisation is not None or model.scenarios):
        comparing = _step(outer, "Comparing", 0.8)
        data = replace(data, comparison=compare(model, optimum=data.optimisation, time_limit=limit, control=comparing))
    if outer.cancelled:
        raise Cancelled
    return data


def _step(outer: Control, message: str, fraction: float) -> Control:
    outer.check()
    outer.report(message, fraction)

    def relay(progress: Progress) -> None:
        outer.report(f"{message}: {progress.message}", fraction)

    return replace(outer, on_progress=relay)


def _with_choices(data: ReportData, outer: Control, briefly: float) -> ReportData:
    model, limit, infeasibility = data.model, data.options.time_limit, None
    optimisation = optimise(model, time_limit=limit, control=_step(outer, "Optimising", 0.35))
    if optimisation.status is Status.INFEASIBLE:
        infeasibility = out_of_reach(model, time_limit=limit, control=_step(outer, "Finding what is out of reach", 0.5))
    spares = weigh_spares(model, optimisation.choice, time_limit=briefly, control=_step(outer, "Spares", 0.6))
    service = by_urgency(data.analysis.nodes)[0]
    steps = frontier(model, service, time_limit=briefly, control=_step(outer, "Cost against availability", 0.7))
    return replace(data, optimisation=optimisation, infeasibility=infeasibility, spares=spares, frontier=steps)


def _drawing(model: Model, analysis: Analysis, analyser: Analyser, control: Control, limit: float) -> Drawing:
    whole = complete(model, control) if len(model.nodes) <= MOST_NODES_DRAWN else None
    if whole is not None and fits_a_page(whole):
        parts = [DrawingPart(whole)]
    else:
        topmost = (node_id for node_id, above in model.dependants.items() if not above)
        parts = split_drawing(model, list(dict.fromkeys([*by_urgency(analysis.nodes), *topmost])), control)
    drawn = whole or [node_id for part in parts for node_id in part.centres]
    results = analyser.analyse(model, drawn, expected=False, control=control.limited(limit)).nodes
    return Drawing(parts, {**results, **analysis.nodes}, whole)
