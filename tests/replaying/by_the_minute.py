"""A replay as a plain count of every minute, to test against and to measure beside."""

from collections import Counter
from datetime import datetime

from a2thos_gui.estimates.figures import own_figures
from a2thos_gui.model.outages import time_zone_named
from a2thos_gui.periods.calendar import frame_around


def count_minutes(model, outages, start, end):
    """Minutes down and minutes counted of each (node, period start); and the (part, frame start) that broke its SLA.

    `start` and `end` are moments that should take in whole time frames.
    """
    zone, figures = time_zone_named(model.time_zone), own_figures(model)
    failed_at = {}
    for outage in outages:
        for moment in range(outage.start, outage.end, 60):
            failed_at.setdefault(moment, set()).add(outage.name)
    hours = {name: model.nodes[name].hours for name in model.services}
    terms = {name: (it.frame or model.period, it.terms.covered, it.terms.excused) for name, it in figures.items()}
    down, counted, failing, covered, states, starts = Counter(), Counter(), Counter(), Counter(), {}, {}
    for moment in range(start, end, 60):
        now = datetime.fromtimestamp(moment, zone)
        if now.date() not in starts:
            frames = {model.period, *(frame for frame, _, _ in terms.values())}
            starts[now.date()] = {frame: frame_around(now.date(), frame).start for frame in frames}
        minute, start_of = 1 << now.weekday() * 1440 + now.hour * 60 + now.minute, starts[now.date()]
        failed = frozenset(failed_at.get(moment, ()))
        if failed not in states:
            states[failed] = model.down_with(failed)
        for name, its_hours in hours.items():
            if its_hours & minute:
                counted[name, start_of[model.period]] += 1
                down[name, start_of[model.period]] += name in states[failed]
        for name, (frame, its_hours, excused) in terms.items():
            covered[name, start_of[frame]] += bool(its_hours & minute)
            if name in failed and not excused & minute:
                failing[name, start_of[frame]] += 1
    broken = {
        key
        for key, minutes in failing.items()
        if minutes - figures[key[0]].terms.allowance * 60 > (1 - figures[key[0]].availability) * covered[key]
    }
    return down, counted, broken
