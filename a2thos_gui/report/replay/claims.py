"""For each supplier, the broken SLAs with the outages behind them: a table to send with a claim."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import timedelta
from itertools import accumulate

from a2thos_gui.analysis.result import Verdict
from a2thos_gui.model.graph import Model
from a2thos_gui.model.terms_wording import describe_joint_sla, describe_terms
from a2thos_gui.replay.result import Breach, BreachKind, Replay
from a2thos_gui.report.replay.tables import seconds_cell
from a2thos_gui.report.replay.wording import CONTRACTS
from a2thos_gui.report.table import BLANK, Cell, Column, ColumnKind, Row, Table, share_cell
from a2thos_gui.text.lists import listed
from a2thos_gui.text.moments import format_moment, format_period

CLAIM_KEY = (
    "Each broken SLA is followed by its outages. Entries that overlap are one outage, and an outage is cut off at the "
    "ends of the time frame. Counted is the downtime in covered hours and outside maintenance windows; that of a whole "
    "time frame is also less any maintenance allowance."
)
_LONGEST_TITLE = 100


def breaches_by_supplier(model: Model, replay: Replay) -> dict[str, list[Breach]]:
    """A supplier is a catalogue, or else the part's group, or else the part. Nobody promised an estimate."""
    groups = {node_id: group.name for group in model.groups for node_id in group.nodes}
    found: dict[str, list[Breach]] = defaultdict(list)
    for breach in replay.breaches:
        if breach.kind in CONTRACTS:
            names = {model.nodes[part].catalogue or groups.get(part, part) for part in breach.parts}
            found[names.pop() if len(names) == 1 else breach.name].append(breach)
    return dict(sorted(found.items(), key=lambda it: -len(it[1])))


def claim_table(model: Model, replay: Replay, supplier: str, breaches: Sequence[Breach]) -> Table:
    columns = (
        Column("Part"),
        Column(f"From ({replay.zone})"),
        Column(f"To ({replay.zone})"),
        *(Column(title, ColumnKind.MINUTES) for title in ("Down", "Counted", "Allowed")),
        *(Column(title, ColumnKind.SHARE) for title in ("Promised", "Achieved")),
        Column("Terms applied, or entry in the log"),
    )
    entries = _LogEntries(replay)
    rows = [row for breach in sorted(breaches, key=lambda it: it.name) for row in _rows(model, replay, breach, entries)]
    return Table(supplier, columns, rows)


class _LogEntries:
    """Finds the rows of the log behind an outage, without going through all of a part's rows each time."""

    def __init__(self, replay: Replay) -> None:
        self._parts = replay.parts
        self._open = {(it.name, it.start) for it in replay.still_open}
        self._latest_ends: dict[str, list[int]] = {}

    def describe(self, parts: Sequence[str], start: int, end: int) -> str:
        texts = []
        for part in parts:
            rows = self._parts[part].outages if part in self._parts else ()
            if part not in self._latest_ends:
                self._latest_ends[part] = list(accumulate((it.end or 0 for it in rows), max))
            first, last = (
                bisect_left(self._latest_ends[part], start + 1),
                bisect_left(rows, end, key=lambda it: it.start),
            )
            for row in rows[first:last]:
                if (row.end or 0) > start:
                    text = f"{row.title[:_LONGEST_TITLE]} ({row.place})" if row.title else row.place
                    texts.append(text + ", still open" * ((row.name, row.start) in self._open))
        return listed(list(dict.fromkeys(texts)), 3)


def _rows(model: Model, replay: Replay, breach: Breach, entries: _LogEntries) -> Iterator[Row]:
    joints = model.joint_slas if breach.kind is BreachKind.JOINT_SLA else ()
    promise = next((describe_joint_sla(it, model.period) for it in joints if it.name == breach.name), "")
    terms = promise or describe_terms(breach.terms, breach.frame) or "all hours count"
    doubt = "" if breach.certain else "; counted by the calendar, so check it against the billing period"
    yield (
        Cell(breach.name),
        Cell(breach.dates.start.isoformat()),
        Cell((breach.dates.end - timedelta(1)).isoformat()),
        seconds_cell(breach.down_seconds),
        seconds_cell(breach.down_seconds - breach.excused_seconds),
        seconds_cell((1 - breach.promised) * breach.covered_seconds),
        share_cell(breach.promised),
        share_cell(breach.achieved)._replace(verdict=Verdict.MISSED),
        Cell(f"SLA for {format_period(breach.dates, breach.frame)}: {terms}{doubt}"),
    )
    for start, end, counted in replay.outages_in(breach):
        times = (Cell(format_moment(it, replay.zone)) for it in (start, end))
        source = Cell(entries.describe(breach.parts, start, end))
        yield BLANK, *times, seconds_cell(end - start), seconds_cell(counted), BLANK, BLANK, BLANK, source
