"""Plays an outage log through the graph, period by period."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime, timedelta, tzinfo

from a2thos_gui.analysis.engine import analyse, require_nodes
from a2thos_gui.errors import InputError
from a2thos_gui.estimates.figures import own_figures
from a2thos_gui.model.graph import Model
from a2thos_gui.model.outages import FIRST_YEAR, LAST_YEAR, LoggedOutage, OutageLog, match_names, time_zone_named
from a2thos_gui.periods.calendar import Dates, frames_touching
from a2thos_gui.periods.frames import Frame
from a2thos_gui.replaying.common_cause import common_causes
from a2thos_gui.replaying.history import OutageHistory
from a2thos_gui.replaying.result import BelowGuarantee, Replay
from a2thos_gui.runtime.control import Control
from a2thos_gui.text.lists import first_few

MAX_RESULTS = 2_000_000
"""Periods times nodes."""


def replay(
    model: Model,
    log: OutageLog,
    nodes: Iterable[str] | None = None,
    *,
    first_day: date | None = None,
    last_day: date | None = None,
    control: Control | None = None,
) -> Replay:
    """What `nodes`, by default the services, achieved in each period, and which parts broke their figures.

    The periods are whole ones, from that of `first_day` to that of `last_day`; by default from the first outage of one
    of the model's parts to the last. Raises `InputError` and `Cancelled`.
    """
    control = (control or Control()).quiet()
    wanted = list(dict.fromkeys(model.services if nodes is None else nodes))
    require_nodes(model, wanted)
    zone, last_time = time_zone_named(model.time_zone), log.last_time
    matches = match_names(model, (it.name for it in log.outages))
    rows: dict[str, list[LoggedOutage]] = defaultdict(list)
    for outage in log.outages:
        for node_id in matches[outage.name]:
            rows[node_id].append(outage if outage.end is not None else outage._replace(end=last_time))
    notes = list(log.notes)
    if absent := [node_id for node_id in rows if node_id not in model.in_use]:
        notes.append(f"The log names nodes that are not in use, and so count as always down: {first_few(absent)}.")
    rows = {node_id: found for node_id, found in rows.items() if node_id in model.in_use}
    unmatched = Counter(outage.name for outage in log.outages if not matches[outage.name])
    periods = _periods(
        model.period, zone, [it for found in rows.values() for it in found], first_day, last_day, unmatched
    )
    if len(periods) * len(wanted) > MAX_RESULTS:
        cause = f"{len(periods):,} periods of {len(wanted):,} nodes are more than the limit of {MAX_RESULTS:,} results"
        raise InputError(f"{cause}; replay a shorter span")

    figures = own_figures(model, control)
    history = OutageHistory(model, figures, rows, zone, periods)
    down = history.down_times(wanted, control)
    results = history.period_results(down)
    breaches = history.breaches(control)
    promised = analyse(model, wanted, control=control)
    below_guarantee: list[BelowGuarantee] = []
    for node_id in wanted:
        control.check()
        allowed = 1 - promised.nodes[node_id].guaranteed
        achieved = (period.nodes[node_id] for period in results)
        if bad := [index for index, it in enumerate(achieved) if it.down_seconds > allowed * it.counted_seconds]:
            below_guarantee += history.to_blame(node_id, bad, down[node_id])
    parts = {
        part: history.record(part) for part in model.nodes if part in rows or (part in figures and part in model.in_use)
    }
    measured = common_causes(model, parts, history.own, down, history.clock, history.span, control)
    control.check()
    return Replay(
        results,
        zone,
        promised.nodes,
        parts,
        tuple(breaches),
        tuple(below_guarantee),
        measured,
        dict(unmatched.most_common()),
        tuple(it._replace(end=last_time) for it in log.outages if it.end is None and matches[it.name]),
        (*notes, *promised.notes),
        history.timeline,
        history.down_throughout,
        history.audit.outages_in,
    )


def _periods(
    period: Frame,
    zone: tzinfo,
    outages: Sequence[LoggedOutage],
    first_day: date | None,
    last_day: date | None,
    unmatched: Mapping[str, int],
) -> list[Dates]:
    if not outages and (unmatched or first_day is None or last_day is None):
        names = f"; it names {first_few(unmatched)} (--match)" if unmatched else ""
        raise InputError(f"the log holds no outage of any part of this model{names}")
    # An outage that ends at midnight does not touch the day after.
    first = first_day or datetime.fromtimestamp(min(it.start for it in outages), zone).date()
    last = last_day or datetime.fromtimestamp(max(max(it.start, (it.end or 0) - 1) for it in outages), zone).date()
    if first > last:
        raise InputError(f"the span to replay starts on {first}, after its end on {last}")
    if first.year < FIRST_YEAR or last.year > LAST_YEAR:
        raise InputError(
            f"the span to replay, {first} to {last}, must lie within the years {FIRST_YEAR} to {LAST_YEAR}"
        )
    return list(frames_touching(Dates(first, last + timedelta(1)), period))
