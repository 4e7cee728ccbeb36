"""Results as the command line's JSON. Scripts rely on these keys, so none may ever change its name or meaning."""

import json
import math
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from a2thos_gui.analysis.result import NodeResult, Outage
from a2thos_gui.model.choice import Pick
from a2thos_gui.model.graph import Model
from a2thos_gui.model.problems import cautions
from a2thos_gui.optimisation.result import Frontier, Infeasibility, Optimisation
from a2thos_gui.periods.hours import ALWAYS
from a2thos_gui.reporting.services import expected_loss
from a2thos_gui.text.hours import WEEKDAYS, hours_entries
from a2thos_gui.text.lists import counted
from a2thos_gui.usage.result import FLOOR_ASSUMPTION, UsageFigures, UsageResult

if TYPE_CHECKING:
    from a2thos_gui.analysis.importance.weak_points import WeakPoints

Json = dict[str, Any]

MOST_NAMES = 500_000

_encode = json.JSONEncoder(allow_nan=False).encode


def dumps(document: Json) -> str:
    """ASCII, so that no console encoding can spoil it, with a line for each node or point."""

    def member(value: object) -> str:
        if isinstance(value, dict) and value:
            return "{\n" + ",\n".join(f"    {_encode(key)}: {_encode(it)}" for key, it in value.items()) + "\n  }"
        if isinstance(value, list) and value:
            return "[\n" + ",\n".join(f"    {_encode(it)}" for it in value) + "\n  ]"
        return _encode(value)

    return "{\n" + ",\n".join(f"  {_encode(key)}: {member(value)}" for key, value in document.items()) + "\n}"


def never_above(share: Fraction) -> float:
    """The float that prints as the highest decimal that is not above `share`.

    >>> never_above(Fraction("0.984")), never_above(1 - Fraction(1, 10**20))
    (0.984, 0.9999999999999999)
    """
    number = float(share)
    while Fraction(repr(number)) > share:
        number = math.nextafter(number, -math.inf)
    return number


def analysis_json(model: Model, nodes: Mapping[str, NodeResult], usage: UsageResult, first: Iterable[str] = ()) -> Json:
    """Where not every node's worst case can be listed, those named `first` have theirs."""
    document: Json = {"nodes": _nodes(nodes, first)}
    for node_id, result in nodes.items():
        if model.nodes[node_id].downtime_cost is not None:
            document["nodes"][node_id]["expected_loss"] = _price(expected_loss(model, node_id, result))
    if usage.functions or usage.user_classes:
        document |= {"functions": _uses(usage.functions), "user_classes": _uses(usage.user_classes)}
        document["usage_assumptions"] = [FLOOR_ASSUMPTION]
    return document


def cautions_json(model: Model) -> Json:
    """A key for the doubts and the problems of the contracts, if there are any."""
    found = [{"kind": it.kind.name.lower(), "node": it.node_id, "message": it.message} for it in cautions(model)]
    return {"cautions": found} if found else {}


def omissions(document: Json) -> list[str]:
    """A warning, if some nodes' lists are left out."""
    if count := sum(node["worst_case"] is None for node in document["nodes"].values()):
        return [f"the worst cases of {counted(count, 'node')} are too long to list; ask for one with analyse --explain"]
    return []


def explanation_json(node_id: str, weak_points: "WeakPoints") -> Json:
    gains = weak_points.gains
    return {
        "node": node_id,
        "cut_set_count": weak_points.cut_count,
        "cut_sets": weak_points.cut_sets,
        "single_points": weak_points.single_points,
        "importance": None if weak_points.birnbaum is None else dict(weak_points.birnbaum),
        "gains": None if gains is None else {part: never_above(gain) for part, gain in gains.items()},
    }


def optimisation_json(optimisation: Optimisation, infeasibility: Infeasibility | None) -> Json:
    document: Json = {
        "status": str(optimisation.status),
        "cost": _price(optimisation.cost),
        "lower_bound": _price(optimisation.lower_bound),
        "choices": _choices(optimisation.choices),
        "nodes": _nodes(optimisation.nodes),
        "left_out": sorted(optimisation.left_out),
        "downtime_cost": None if optimisation.cost is None else _price(optimisation.downtime_cost),
        "total_cost": _price(optimisation.total_cost),
    }
    if infeasibility is not None:
        document["out_of_reach"] = {
            it.node_id: {
                "best": never_above(it.best),
                "obstacles": [obstacle.node_id for obstacle in it.obstacles],
                "basis": str(it.basis),
            }
            for it in infeasibility.shortfalls
        }
    return document


def frontier_json(frontier: Frontier) -> Json:
    points = [
        {
            "cost": _price(point.cost),
            "guaranteed": never_above(point.guaranteed),
            "choices": _choices(point.choices),
            "expected": point.expected,
            "left_out": sorted(point.choice.left_out),
            "downtime_cost": _price(point.downtime_cost),
            "total_cost": _price(point.total_cost),
        }
        for point in frontier.points
    ]
    return {"points": points, "complete": frontier.complete, "basis": str(frontier.basis)}


def _nodes(results: Mapping[str, NodeResult], first: Iterable[str] = ()) -> Json:
    """The lists behind the figures grow with the square of a model's depth, so they stop at `MOST_NAMES`."""
    listed, room = set(), MOST_NAMES
    for node_id in dict.fromkeys([*first, *results]):
        if room <= 0:
            break
        result = results[node_id]
        listed.add(node_id)
        room -= len(result.missing_figures) + len(result.long_run_figures)
        room -= sum(len(outage.down) for outage in result.worst_case)
    return {node_id: _node(result, node_id in listed) for node_id, result in results.items()}


def _node(result: NodeResult, listed: bool) -> Json:
    """Unless the node is `listed`, its worst case is null, and so is each other list that has anything in it."""
    return {
        "guaranteed": never_above(result.guaranteed),
        "exact": result.exact,
        "target": _share(result.target),
        "met": result.met,
        "expected": result.expected,
        "expected_unavailability": result.expected_unavailability,
        "missing_figures": result.missing_figures if listed else None if result.rests_on_missing else (),
        "long_run_figures": result.long_run_figures if listed else None if result.rests_on_long_run else (),
        "worst_case": [_outage(it) for it in result.worst_case] if listed else None,
        "basis": str(result.basis),
        **_where_they_apply(result),
    }


def _where_they_apply(result: NodeResult) -> Json:
    keys: Json = {"left_out": True} if result.left_out else {}
    if result.hours != ALWAYS:
        keys["service_hours"] = hours_entries(result.hours)
    if (dates := result.worst_period) is not None:
        keys["worst_period"] = {
            "days": dates.days,
            "first_weekday": WEEKDAYS[dates.start.weekday()],
            "minutes": dates.minutes(result.hours),
        }
    if result.independent_unavailability not in (None, result.expected_unavailability):
        keys["independent_unavailability"] = result.independent_unavailability
    return keys


def _outage(outage: Outage) -> Json:
    causes = {part: cause.name.lower() for part, cause in outage.causes.items()}
    return {"down": outage.down, "share": float(outage.share), **({"causes": causes} if causes else {})}


def _uses(uses: Mapping[str, UsageFigures]) -> Json:
    return {
        name: {
            "guaranteed": _share(figures.guaranteed),
            "expected": figures.expected,
            "missing_figures": figures.missing_figures,
            "long_run_figures": figures.long_run_figures,
        }
        for name, figures in uses.items()
    }


def _choices(picks: Mapping[str, Pick]) -> Json:
    return {node_id: {"name": pick.name, "availability": _share(pick.availability)} for node_id, pick in picks.items()}


def _share(share: Fraction | None) -> float | None:
    return None if share is None else never_above(share)


def _price(price: Decimal | None) -> float | None:
    if price is None:
        return None
    return int(price) if price == int(price) else float(price)
