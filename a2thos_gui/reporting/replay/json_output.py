"""A replay as the JSON of `a2thos replay`."""

from datetime import datetime
from fractions import Fraction

from a2thos_gui.replaying.result import Achieved, Breach, BreachKind, Replay
from a2thos_gui.reporting.json_output import Json


def replay_json(replay: Replay) -> Json:
    def time(moment: int | None) -> str:
        return datetime.fromtimestamp(moment or 0, replay.zone).isoformat()

    def breaches(key: str, *kinds: BreachKind) -> list[Json]:
        return [{key: it.name} | _breach(it) for it in replay.breaches if it.kind in kinds]

    return {
        "periods": [
            {"start": it.dates.start.isoformat(), "nodes": {name: _achieved(each) for name, each in it.nodes.items()}}
            for it in replay.periods
        ],
        "broken": breaches("part", BreachKind.SLA, BreachKind.ESTIMATE),
        "common_cause": {name: None if it is None else it.share for name, it in replay.common_cause.items()},
        "broken_joint_slas": breaches("name", BreachKind.JOINT_SLA),
        "down_without_figure": breaches("node", BreachKind.VIRTUAL),
        "below_guarantee": [
            {
                "node": it.node_id,
                "start": replay.periods[it.period].dates.start.isoformat(),
                "because": list(dict.fromkeys(breach.name for breach in it.breaches)),
                "clocks_change": replay.periods[it.period].clocks_change,
            }
            for it in replay.below_guarantee
        ],
        "promised": {
            name: {
                "guaranteed": float(it.guaranteed),
                "expected": None if it.expected_unavailability is None else 1 - it.expected_unavailability,
                "target": _number(it.target),
            }
            for name, it in replay.promised.items()
        },
        "parts": {
            name: {
                "outages": it.outage_count,
                "down_minutes": _minutes(it.down_seconds),
                "measured": _number(it.measured),
            }
            for name, it in replay.parts.items()
        },
        "unmatched": dict(replay.unmatched),
        "still_open": [
            {"name": it.name, "start": time(it.start), "counted_until": time(it.end), "place": it.place}
            for it in replay.still_open
        ],
        "time_zone": str(replay.zone),
    }


def _achieved(result: Achieved) -> Json:
    return {"achieved": _number(result.achieved), "down_minutes": _minutes(result.down_seconds), "met": result.met}


def _breach(breach: Breach) -> Json:
    return {
        "start": breach.dates.start.isoformat(),
        "achieved": float(breach.achieved),
        "promised": float(breach.promised),
        "per": breach.frame.value,
        "down_minutes": _minutes(breach.down_seconds),
        "excused_minutes": _minutes(breach.excused_seconds),
        "estimate": breach.kind is BreachKind.ESTIMATE,
        "certain": breach.certain,
    }


def _number(share: Fraction | None) -> float | None:
    return None if share is None else float(share)


def _minutes(seconds: int) -> float:
    return seconds / 60 if seconds % 60 else seconds // 60
