"""The ranked lists of a service's weak points."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from heapq import nlargest
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from a2thos_gui.controller.explanation import WorstCaseExplanation
from a2thos_gui.reporting.downtime import length_cell, margin_cell
from a2thos_gui.reporting.table import Cell, Column, ColumnKind, Row, Table, count_cell, share_cell
from a2thos_gui.reporting.weak_points import EFFECT, effect_cell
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


def by_downtime(worst_case: WorstCaseExplanation) -> Ranking:
    ranked = _largest(worst_case.contributions)
    down, base = worst_case.timeline.end, worst_case.base
    columns = (_PART, Column("Share of the worst case", ColumnKind.SHARE), Column("Down for", ColumnKind.NUMBER))
    rows = [(Cell(part), _percent_cell(share), length_cell(share * down, base)) for part, share in ranked]
    if not rows:
        return _of_parts(worst_case.sentence, columns, rows)
    sentence = (
        f"{ranked[0][0]} is down for the most of {worst_case.node_id}'s worst case: "
        f"{base.downtime(ranked[0][1] * down)}."
    )
    if sum(share for _, share in ranked) > 1:
        sentence += " Parts that are down together share the same time, so the shares add up to more than 100%."
    return _of_parts(sentence + _cut_short(len(worst_case.contributions)), columns, rows)


def by_gain(worst_case: WorstCaseExplanation, weak_points: "WeakPoints") -> Ranking:
    if weak_points.gains is None:
        return _unavailable(weak_points)
    gains = {part: gain for part, gain in weak_points.gains.items() if gain}
    columns = (
        _PART,
        Column("Downtime saved", ColumnKind.NUMBER),
        Column("Guarantee then", ColumnKind.SHARE),
    )
    rows = [
        (Cell(part), margin_cell(gain * worst_case.base.seconds / 60), share_cell(worst_case.result.guaranteed + gain))
        for part, gain in _largest(gains)
    ]
    if not rows:
        return _of_parts(
            f"Improving any one part alone does not raise {worst_case.node_id}'s guarantee.", columns, rows
        )
    best, saved, then = (cell.text for cell in rows[0])
    sentence = (
        f"Improving {best} alone gains most: {worst_case.node_id} is then guaranteed {then}, "
        f"which saves {saved.removeprefix('+')} in {worst_case.base.name}."
    )
    if idle := len(weak_points.gains) - len(gains):
        sentence += f" Improving {counted(idle, 'other part')} gains nothing."
    return _of_parts(sentence + _cut_short(len(gains)), columns, rows)


def by_importance(worst_case: WorstCaseExplanation, weak_points: "WeakPoints") -> Ranking:
    if weak_points.birnbaum is None:
        return _unavailable(weak_points)
    rows = [(Cell(part), effect_cell(chance)) for part, chance in _largest(weak_points.birnbaum)]
    if not rows or not rows[0][1].value:
        return _of_parts(f"No one part moves {worst_case.node_id}'s expected figure.", (), ())
    part, effect = (cell.text for cell in rows[0])
    sentence = (
        f"{part} moves the expected figure most: if parts fail independently, {effect} of any downtime that it "
        f"saves is saved for {worst_case.node_id} too.{_cut_short(len(weak_points.birnbaum))}"
    )
    return _of_parts(sentence, (_PART, EFFECT), rows)


def single_points(worst_case: WorstCaseExplanation, weak_points: "WeakPoints") -> Ranking:
    if weak_points.single_points is None:
        return _unavailable(weak_points)
    node_id, count, down = worst_case.node_id, len(weak_points.single_points), worst_case.timeline.end
    shares = {part: worst_case.contributions.get(part, Fraction(0)) for part in weak_points.single_points}
    rows = [(Cell(part), length_cell(share * down, worst_case.base)) for part, share in _largest(shares)]
    sentence = f"{counted(count, 'part')} can take {node_id} down alone.{_cut_short(count)}"
    columns = (_PART, Column("Down in the worst case", ColumnKind.NUMBER, f"In {worst_case.base.name}."))
    return _of_parts(sentence if rows else f"No single part can take {node_id} down.", columns, rows)


def cut_sets(worst_case: WorstCaseExplanation, weak_points: "WeakPoints") -> Ranking:
    if weak_points.cut_sets is None:
        return _unavailable(weak_points)
    count, shown = weak_points.cut_count, len(weak_points.cut_sets)
    total = "an uncounted number of failure combinations" if count is None else counted(count, "failure combination")
    sentence = f"{worst_case.node_id} has {total}: the sets of parts that take it down together, with none to spare."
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
