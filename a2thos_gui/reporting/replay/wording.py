"""What a replay found, in sentences."""

import math
from collections import defaultdict
from datetime import datetime, timedelta
from fractions import Fraction

from a2thos_gui.periods.frames import Frame
from a2thos_gui.replaying.result import BelowGuarantee, BreachKind, Replay
from a2thos_gui.text.durations import format_duration
from a2thos_gui.text.figures import format_percent
from a2thos_gui.text.lists import counted, first_few, listed, quoted
from a2thos_gui.text.moments import format_day, format_moment, format_period

NO_OUTAGE = "no outage recorded"
CONTRACTS = (BreachKind.SLA, BreachKind.JOINT_SLA)
_MOST_OPEN = 5
_VERBS = {
    BreachKind.SLA: ("broke its SLA", "broke their SLAs"),
    BreachKind.JOINT_SLA: ("(a joint SLA) was broken", "(joint SLAs) were broken"),
    BreachKind.ESTIMATE: ("fell short of its estimate", "fell short of their estimates"),
    BreachKind.VIRTUAL: (
        "failed by itself, though it has no figure",
        "failed by themselves, though they have no figure",
    ),
}
_UNSURE = ("may have broken its SLA", "may have broken their SLAs")


def length(seconds: int | Fraction) -> str:
    return format_duration(Fraction(seconds))


def rounded_share(share: float | Fraction) -> Fraction:
    """A common-cause share, rounded up to a tenth of a percent."""
    return Fraction(math.ceil(round(float(share) * 1000, 6)), 1000)


def share_text(share: float | Fraction) -> str:
    return f"{float(rounded_share(share) * 100):g}%"


def span_text(replay: Replay, frame: Frame) -> str:
    first, last = (format_period(replay.periods[at].dates, frame) for at in (0, -1))
    return first if first == last else f"{first} to {last}"


def verdict_sentence(replay: Replay, frame: Frame) -> str:
    periods = replay.periods
    judged = [name for name, it in replay.promised.items() if it.target is not None]
    missed = [name for name in judged if any(it.nodes[name].met is False for it in periods)]
    bad = sum(any(it.nodes[name].met is False for name in missed) for it in periods)
    span = f"({span_text(replay, frame)}, {replay.zone})"
    if not judged:
        return f"The log covers {counted(len(periods), frame)} {span}; no service has a target."
    if not missed:
        return f"{'The' if len(judged) == 1 else 'Every'} target was kept in {_of(len(periods), replay, frame)} {span}."
    return f"A target was missed in {_of(bad, replay, frame)} {span}, by {listed(missed)}."


def suppliers_sentence(replay: Replay) -> str:
    broken = [it for it in replay.breaches if it.kind in CONTRACTS and it.certain]
    unsure = [it.name for it in replay.breaches if it.kind in CONTRACTS and not it.certain]
    maybe = f" That of {listed(list(dict.fromkeys(unsure)))} may have been, by its own billing period." * bool(unsure)
    if not broken:
        return f"No SLA is shown to have been broken.{maybe}"
    names = list(dict.fromkeys(it.name for it in broken))
    times = "once" if len(broken) == 1 else f"{len(broken):,} times"
    return f"{'An SLA was' if len(names) == 1 else 'SLAs were'} broken {times}, by {listed(names)}.{maybe}"


def period_sentence(replay: Replay, frame: Frame, node_id: str, index: int) -> str:
    """One node in one period, and who let it fall below its guarantee if it did."""
    period, promised = replay.periods[index], replay.promised[node_id]
    result, when = period.nodes[node_id], f"{'On' if frame is Frame.DAY else 'In'} {format_period(period.dates, frame)}"
    if (achieved := result.achieved) is None:
        return f"{when}, {node_id} had no service hours."
    text = f"{when}, {node_id} achieved {format_percent(achieved)}"
    text += f" (down {length(result.down_seconds)})" if result.down_seconds else f" ({NO_OUTAGE})"
    if result.target is not None:
        text += f" and {'kept' if result.met else 'missed'} its target of {format_percent(result.target)}"
    guarantee = format_percent(promised.guaranteed)
    for below in replay.below_guarantee:
        if (below.node_id, below.period) == (node_id, index):
            return f"{text}. It fell below its guarantee of {guarantee} because {blame_clause(replay, below)}."
    if result.met is False:
        return f"{text}. It stayed within its guarantee of {guarantee}: the contracts allow this."
    return f"{text}."


def blame_clause(replay: Replay, below: BelowGuarantee) -> str:
    names: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)
    for breach in below.breaches:
        names[_VERBS[breach.kind] if breach.certain else _UNSURE][breach.name] = None
    if names:
        return listed([f"{listed(its)} {verbs[len(its) > 1]}" for verbs, its in names.items()], 5)
    if replay.periods[below.period].clocks_change:
        return "the clocks changed, which a guarantee does not allow for"
    return "of downtime that no single breach explains"


def unmatched_sentence(replay: Replay) -> str:
    if not (names := replay.unmatched):
        return ""
    rows, verb = counted(sum(names.values()), "outage"), "matches" if len(names) == 1 else "match"
    return f"{counted(len(names), 'name')} in the log {verb} no part, which leaves out {rows}: {first_few(names)}."


def caution_sentences(replay: Replay) -> list[str]:
    """All that could make the result look better or worse than it was."""
    sentences = [unmatched_sentence(replay)]
    for outage in replay.still_open[:_MOST_OPEN]:
        start, end = (format_moment(it or 0, replay.zone) for it in (outage.start, outage.end))
        sentences.append(
            f"The outage of {quoted(outage.name)} from {start} is still open ({outage.place}); "
            f"it is counted up to the log's last time, {end}."
        )
    if more := replay.still_open[_MOST_OPEN:]:
        sentences.append(f"Also still open: {first_few([it.place for it in more], quote=False)}.")
    if silent := [part for part, record in replay.parts.items() if not record.outage_count]:
        sentences.append(f"{NO_OUTAGE.capitalize()} for {first_few(silent)}; that counts as up, but proves nothing.")
    if (after := replay.periods[-1].dates.end) > datetime.now(replay.zone).date():
        sentences.append(f"The span runs to {format_day(after - timedelta(1))}; the time still to come counts as up.")
    return [*filter(None, sentences), *replay.notes]


def common_cause_sentence(replay: Replay) -> str:
    """Of the service to which a common cause mattered most; empty if it could matter to none."""
    known = {name: it for name, it in replay.common_cause.items() if it is not None and it.share is not None}
    if not known:
        return ""
    name = max(known, key=lambda it: known[it].observed - known[it].independent)
    cause, seconds = known[name], sum(it.nodes[name].counted_seconds for it in replay.periods)
    observed, independent, worst = (length(round(it * seconds)) for it in cause[:3])
    return (
        f"{name} was down for {observed}, where independent failures predict {independent} and the worst case allows "
        f"{worst}: a common cause of {share_text(cause.share or 0)}, from {counted(cause.outage_count, 'outage')}."
    )


def _of(count: int, replay: Replay, frame: Frame) -> str:
    total = len(replay.periods)
    if total == 1:
        return f"the one {frame}"
    return f"all {counted(total, frame)}" if count == total else f"{count:,} of {counted(total, frame)}"
