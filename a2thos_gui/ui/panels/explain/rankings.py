"""The ranked lists of a service's weak points."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from heapq import nlargest
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from a2thos_gui.controller.explanation import WorstCaseExplanation
from a2thos_gui.periods.frames import Frame
from a2thos_gui.report.services import downtime_cell
from a2thos_gui.report.table import Cell, Column, ColumnKind, Row, Table, count_cell, minutes_cell, share_cell
from a2thos_gui.text.lists import counted

if TYPE_CHECKING:
    from a2thos_gui.analysis.importance.weak_points import WeakPoints

Number = TypeVar("Number", Fraction, float)

MOST_ROWS = 500
_PART = Column("Part")


class Ranking(NamedTuple):
    sentence: str
    table: Table
    parts: Sequence[tuple[str, ...]]
    """For each row, the parts that it is about."""
    bar_column: int | None = None


def by_downtime(worst_case: WorstCaseExplanation, period: Frame) -> Ranking:
    ranked = _largest(worst_case.contributions)
    down = worst_case.timeline.end
    columns = (_PART, Column("Share of the worst case", ColumnKind.SHARE), Column("Down for", ColumnKind.NUMBER))
    rows = [(Cell(part), _percent_cell(share), downtime_cell(share * down, period)) for part, share in ranked]
    sentence = (
        f"Which parts are down during {worst_case.node_id}'s worst case. Parts that fail together share the same "
        f"time, so the shares can add up to more than 100%.{_cut_short(len(worst_case.contributions))}"
    )
    return _of_parts(sentence if rows else worst_case.sentence, columns, rows)


def by_gain(worst_case: WorstCaseExplanation, weak_points: "WeakPoints", period: Frame) -> Ranking:
    if weak_points.gains is None:
        return _unavailable(weak_points)
    gains = {part: gain for part, gain in weak_points.gains.items() if gain}
    columns = (
        _PART,
        Column(f"Downtime saved a {period}", ColumnKind.NUMBER),
        Column("Guarantee then", ColumnKind.SHARE),
    )
    rows = [
        (Cell(part), minutes_cell(gain * period.hours * 60), share_cell(worst_case.result.guaranteed + gain))
        for part, gain in _largest(gains)
    ]
    sentence = f"What {worst_case.node_id}'s guarantee gains if one part alone is improved."
    if idle := len(weak_points.gains) - len(gains):
        sentence += f" Improving {counted(idle, 'other part')} gains nothing."
    sentence += _cut_short(len(gains))
    nothing = f"Improving any one part alone does not raise {worst_case.node_id}'s guarantee."
    return _of_parts(sentence if rows else nothing, columns, rows)


def by_importance(worst_case: WorstCaseExplanation, weak_points: "WeakPoints") -> Ranking:
    if weak_points.birnbaum is None:
        return _unavailable(weak_points)
    columns = (_PART, Column("Birnbaum importance", ColumnKind.NUMBER))
    rows = [(Cell(part), Cell(f"{chance:.4g}", chance)) for part, chance in _largest(weak_points.birnbaum)]
    sentence = (
        f"The chance that a part is what decides whether {worst_case.node_id} is up, if parts fail independently. "
        f"It is how much the expected figure moves with the part's own.{_cut_short(len(weak_points.birnbaum))}"
    )
    return _of_parts(sentence, columns, rows)


def single_points(worst_case: WorstCaseExplanation, weak_points: "WeakPoints", period: Frame) -> Ranking:
    if weak_points.single_points is None:
        return _unavailable(weak_points)
    node_id, count, down = worst_case.node_id, len(weak_points.single_points), worst_case.timeline.end
    shares = {part: worst_case.contributions.get(part, Fraction(0)) for part in weak_points.single_points}
    rows = [(Cell(part), downtime_cell(share * down, period)) for part, share in _largest(shares)]
    sentence = f"{counted(count, 'part')} can take {node_id} down alone.{_cut_short(count)}"
    columns = (_PART, Column("Down in the worst case", ColumnKind.NUMBER))
    return _of_parts(sentence if rows else f"No single part can take {node_id} down.", columns, rows)


def cut_sets(worst_case: WorstCaseExplanation, weak_points: "WeakPoints") -> Ranking:
    if weak_points.cut_sets is None:
        return _unavailable(weak_points)
    count, shown = weak_points.cut_count, len(weak_points.cut_sets)
    total = "an uncounted number of minimal cut sets" if count is None else counted(count, "minimal cut set")
    sentence = f"{worst_case.node_id} has {total}: the smallest groups of parts that together take it down."
    if shown != count:
        sentence += f" The {shown:,} smallest are listed."
    rows = [(count_cell(len(cut)), Cell(", ".join(cut) or "none: it is always down")) for cut in weak_points.cut_sets]
    return Ranking(
        sentence, Table("", (Column("Size", ColumnKind.NUMBER), Column("Parts")), rows), weak_points.cut_sets
    )


def _largest(values: Mapping[str, Number]) -> list[tuple[str, Number]]:
    return nlargest(MOST_ROWS, values.items(), key=lambda item: float(item[1]))


def _cut_short(count: int) -> str:
    return f" The first {MOST_ROWS} of {count:,} are listed." if count > MOST_ROWS else ""


def _percent_cell(share: Fraction) -> Cell:
    return Cell(f"{float(share):.1%}" if share >= Fraction(1, 1000) else "under 0.1%", share)


def _of_parts(sentence: str, columns: tuple[Column, ...], rows: Sequence[Row]) -> Ranking:
    return Ranking(sentence, Table("", columns, rows), [(row[0].text,) for row in rows], bar_column=1)


def _unavailable(weak_points: "WeakPoints") -> Ranking:
    return Ranking(" ".join(weak_points.notes) or "This was not worked out.", Table("", (), ()), ())
