"""For each supplier, the broken SLAs with the outages behind them: a table to send with a claim."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import timedelta
from fractions import Fraction
from itertools import accumulate

from a2thos_gui.analysis.result import Verdict
from a2thos_gui.model.graph import Model
from a2thos_gui.model.terms_wording import describe_joint_sla, describe_terms
from a2thos_gui.replaying.result import Breach, BreachKind, Replay
from a2thos_gui.reporting.replay.wording import CONTRACTS
from a2thos_gui.reporting.table import BLANK, Cell, Column, ColumnKind, Row, Table, share_cell
from a2thos_gui.text.durations import format_duration
from a2thos_gui.text.figures import format_percent
from a2thos_gui.text.lists import listed
from a2thos_gui.text.moments import format_moment, format_period, format_stretch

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


def claim_table(
    model: Model, replay: Replay, supplier: str, breaches: Sequence[Breach], *, for_spreadsheet: bool = False
) -> Table:
    """A page has room for one column of times, where a spreadsheet gets the start and the end apart."""
    columns = (
        Column("Part"),
        *(Column(f"{title} ({replay.zone})") for title in ("When", "From", "To")),
        *(Column(title, ColumnKind.MINUTES) for title in ("Down", "Counted", "Allowed")),
        Column("Achieved", ColumnKind.SHARE),
        Column("Terms, or log entry"),
    )
    entries = _LogEntries(replay)
    rows = [row for breach in sorted(breaches, key=lambda it: it.name) for row in _rows(model, replay, breach, entries)]
    unwanted = columns[1:2] if for_spreadsheet else columns[2:4]
    return Table(supplier, columns, rows).without(*(it.title for it in unwanted))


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
        Cell(format_period(breach.dates, breach.frame)),
        Cell(breach.dates.start.isoformat()),
        Cell((breach.dates.end - timedelta(1)).isoformat()),
        _exact_cell(breach.down_seconds),
        _exact_cell(breach.down_seconds - breach.excused_seconds),
        _exact_cell((1 - breach.promised) * breach.covered_seconds),
        share_cell(breach.achieved)._replace(verdict=Verdict.MISSED),
        Cell(f"SLA of {format_percent(breach.promised)} a {breach.frame}: {terms}{doubt}"),
    )
    for start, end, counted in replay.outages_in(breach):
        zone = replay.zone
        times = map(Cell, (format_stretch(start, end, zone), format_moment(start, zone), format_moment(end, zone)))
        source = Cell(entries.describe(breach.parts, start, end))
        yield BLANK, *times, _exact_cell(end - start), _exact_cell(counted), BLANK, BLANK, source


def _exact_cell(seconds: int | Fraction) -> Cell:
    """To the second: a claim must not overstate a downtime by rounding it up."""
    return Cell(format_duration(Fraction(seconds), most_units=4), Fraction(seconds) / 60)
