"""Why a guarantee is what it is, as tables: the worst case's outages, the parts that matter, and the cut sets."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from a2thos_gui.analysis.result import NodeResult
from a2thos_gui.model.frames import Frame
from a2thos_gui.report.services import downtime_cell
from a2thos_gui.report.table import BLANK, NONE, Cell, Column, Kind, Table, count_cell, minutes_cell
from a2thos_gui.report.timeline import timeline_of
from a2thos_gui.report.wording import listed

if TYPE_CHECKING:
    from a2thos_gui.analysis.insight import Insight

_MOST_NAMES = 100


def outages_table(results: Mapping[str, NodeResult], period: Frame) -> Table:
    """A row for each outage of each service's worst case."""
    rows = [
        (Cell(node_id), downtime_cell(span.end - span.start, period), Cell(listed(span.down, _MOST_NAMES)))
        for node_id, result in results.items()
        for span in timeline_of(result.worst_case).outages
    ]
    return Table("Worst cases", (Column("Service"), Column("Outage", Kind.MINUTES), Column("Down together")), rows)


def parts_table(insight: "Insight", period: Frame) -> Table:
    """The parts, those whose improvement gains most first."""
    gains, importance, single = insight.gains or {}, insight.birnbaum or {}, set(insight.single_points or ())
    parts = sorted({**gains, **importance}, key=lambda part: (-gains.get(part, 0), -importance.get(part, 0)))
    columns = (
        Column("Part"),
        Column("Gain if it never failed", Kind.MINUTES),
        Column("Importance", Kind.NUMBER),
        Column("Single point of failure"),
    )
    rows = [
        (
            Cell(part),
            minutes_cell(gains[part] * period.hours * 60) if part in gains else NONE,
            Cell(f"{importance[part]:.4g}", importance[part]) if part in importance else NONE,
            Cell("yes") if part in single else BLANK,
        )
        for part in parts
    ]
    return Table("Parts", columns, rows)


def cut_sets_table(insight: "Insight") -> Table:
    rows = [(count_cell(len(cut)), Cell(listed(cut, _MOST_NAMES))) for cut in insight.cut_sets or ()]
    return Table("Minimal cut sets", (Column("Size", Kind.NUMBER), Column("Parts that take it down together")), rows)
