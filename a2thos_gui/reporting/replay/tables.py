"""A replay's tables, for the window, the terminal and the report."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction

from a2thos_gui.analysis.result import Verdict
from a2thos_gui.periods.frames import Frame
from a2thos_gui.replaying.result import Achieved, Breach, BreachKind, Replay
from a2thos_gui.reporting.palette import MARKS
from a2thos_gui.reporting.replay.wording import NO_OUTAGE, blame_clause, length, share_text
from a2thos_gui.reporting.table import (
    BLANK,
    NONE,
    Cell,
    Column,
    ColumnKind,
    Row,
    Table,
    count_cell,
    expected_cell,
    share_cell,
)
from a2thos_gui.text.lists import counted, listed
from a2thos_gui.text.moments import format_period

_DOWN = Column("Down", ColumnKind.MINUTES)
_FIGURES = tuple(Column(title, ColumnKind.SHARE) for title in ("Achieved", "Guaranteed", "Expected", "Target"))
_BREACH_WORDS = {BreachKind.ESTIMATE: "below its estimate", BreachKind.VIRTUAL: "down by itself"}


def seconds_cell(seconds: int | Fraction) -> Cell:
    return Cell(length(seconds), Fraction(seconds) / 60)


def overview_table(replay: Replay, frame: Frame) -> Table:
    """A row for each node, over the whole span."""
    columns = (
        Column("Service"),
        *_FIGURES,
        _DOWN,
        Column("Verdict"),
        Column("Common cause", ColumnKind.NUMBER, "From 0% for independent failures to 100% for the worst case."),
        Column(f"Worst {frame}"),
    )
    rows = []
    for node_id in replay.promised:
        results = [period.nodes[node_id] for period in replay.periods]
        whole = Achieved(sum(it.down_seconds for it in results), sum(it.counted_seconds for it in results), None)
        worst = max(range(len(results)), key=lambda at: results[at].down_seconds / (results[at].counted_seconds or 1))
        missed, cause = sum(it.met is False for it in results), replay.common_cause[node_id]
        verdict = _verdict(not missed, f"missed in {counted(missed, frame)}" if missed else "always kept")
        name = format_period(replay.periods[worst].dates, frame, short=True)
        rows.append(
            (
                Cell(node_id),
                *_figure_cells(replay, node_id, whole),
                NONE if results[0].target is None else verdict,
                NONE if cause is None or cause.share is None else Cell(share_text(cause.share), round(cause.share, 4)),
                Cell(f"{name}: {length(results[worst].down_seconds)}") if whole.down_seconds else Cell(NO_OUTAGE),
            )
        )
    return Table("What the services achieved", columns, rows).without_empty("Target", "Verdict", "Common cause")


def periods_table(replay: Replay, frame: Frame, node_ids: Iterable[str], *, only_bad: bool = False) -> Table:
    """A row for each of these nodes and each period; or only those that missed a target or a guarantee."""
    columns = (Column("Service"), Column(frame.capitalize()), *_FIGURES, _DOWN, Column("Verdict"))
    below = {(it.node_id, it.period): it for it in replay.below_guarantee}
    rows = []
    for node_id in node_ids:
        for index, period in enumerate(replay.periods):
            result, fell = period.nodes[node_id], below.get((node_id, index))
            if fell or result.met is False or not only_bad:
                rows.append(
                    (
                        Cell(node_id),
                        Cell(format_period(period.dates, frame, short=True), index),
                        *_figure_cells(replay, node_id, result),
                        NONE if result.met is None else _verdict(result.met, "kept" if result.met else "missed"),
                        Cell(blame_clause(replay, fell)) if fell else NONE,
                    )
                )
    table = Table(f"Each {frame}", (*columns, Column("Below its guarantee because")), rows)
    return table.without_empty("Target", "Verdict", "Below its guarantee because")


def parts_table(replay: Replay, most_periods: int = 4) -> tuple[Table, list[tuple[str, ...]]]:
    """A row for each part and each broken joint SLA, the most often broken first; and the parts of each row."""
    columns = (
        Column("Part"),
        Column("Outages", ColumnKind.NUMBER),
        _DOWN,
        Column("Measured", ColumnKind.SHARE, "Its share of the whole span without failures, maintenance aside."),
        Column("Verdict"),
        Column("When"),
    )
    breaches: dict[tuple[str, bool], list[Breach]] = defaultdict(list)
    for breach in replay.breaches:
        breaches[breach.name, breach.kind is BreachKind.JOINT_SLA].append(breach)
    rows: list[tuple[int, int, Row, tuple[str, ...]]] = []
    for part, record in replay.parts.items():
        found = breaches.get((part, False), [])
        if record.outage_count or found:
            cells = (count_cell(record.outage_count), seconds_cell(record.down_seconds), share_cell(record.measured))
            row = (Cell(part), *cells, *_breach_cells(found, most_periods))
        else:
            row = (Cell(part), count_cell(0), NONE, NONE, Cell(NO_OUTAGE), BLANK)
        rows.append((len(found), record.down_seconds, row, (part,)))
    for (name, joint), found in breaches.items():
        if joint:
            row = (Cell(f"{name} (joint SLA)"), NONE, NONE, NONE, *_breach_cells(found, most_periods))
            rows.append((len(found), 0, row, found[0].parts))
    rows.sort(key=lambda it: it[:2], reverse=True)
    return Table("What the parts achieved", columns, [it[2] for it in rows]), [it[3] for it in rows]


def _breach_cells(found: list[Breach], most: int) -> tuple[Cell, Cell]:
    if not found:
        return _verdict(True, "kept"), BLANK
    words = _BREACH_WORDS.get(found[0].kind, "broken" if any(it.certain for it in found) else "perhaps broken")
    names = [format_period(it.dates, it.frame, short=True) + "?" * (not it.certain) for it in reversed(found)]
    return _verdict(False, f"{words} in {counted(len(found), found[0].frame)}"), Cell(listed(names, most))


def _figure_cells(replay: Replay, node_id: str, result: Achieved) -> Row:
    promised = replay.promised[node_id]
    return (
        share_cell(result.achieved),
        share_cell(promised.guaranteed),
        expected_cell(promised.expected_unavailability),
        share_cell(promised.target),
        seconds_cell(result.down_seconds),
    )


def _verdict(good: bool, text: str) -> Cell:
    verdict = Verdict.MET if good else Verdict.MISSED
    return Cell(f"{MARKS[verdict]} {text}", verdict=verdict)
