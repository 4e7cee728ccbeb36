"""Why a guarantee is what it is, as tables: the worst case's outages, the parts that matter, and the cut sets."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from a2thos_gui.analysis.result import NodeResult
from a2thos_gui.periods.frames import Frame
from a2thos_gui.report.services import downtime_cell
from a2thos_gui.report.table import BLANK, NONE, Cell, Column, ColumnKind, Table, count_cell, minutes_cell
from a2thos_gui.runtime.control import Control
from a2thos_gui.text.lists import listed

if TYPE_CHECKING:
    from a2thos_gui.analysis.importance.weak_points import WeakPoints

_MOST_NAMES = 100


def outages_table(results: Mapping[str, NodeResult], period: Frame, control: Control | None = None) -> Table:
    """A row for each outage of each service's worst case. Raises `Cancelled`."""
    rows = []
    for node_id, result in results.items():
        if control is not None:
            control.check()
        rows += [
            (Cell(node_id), downtime_cell(outage.share, period), Cell(listed(outage.down, _MOST_NAMES)))
            for outage in result.worst_case
        ]
    columns = (Column("Service"), Column("Outage", ColumnKind.MINUTES), Column("Down together"))
    return Table("Worst cases", columns, rows)


def parts_table(weak_points: "WeakPoints", period: Frame) -> Table:
    """The parts, those whose improvement gains most first."""
    gains, importance = weak_points.gains or {}, weak_points.birnbaum or {}
    single = set(weak_points.single_points or ())
    parts = sorted({**gains, **importance}, key=lambda part: (-gains.get(part, 0), -importance.get(part, 0)))
    columns = (
        Column("Part"),
        Column("Gain if it never failed", ColumnKind.MINUTES),
        Column("Importance", ColumnKind.NUMBER),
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


def cut_sets_table(weak_points: "WeakPoints") -> Table:
    rows = [(count_cell(len(cut)), Cell(listed(cut, _MOST_NAMES))) for cut in weak_points.cut_sets or ()]
    columns = (Column("Size", ColumnKind.NUMBER), Column("Parts that take it down together"))
    return Table("Minimal cut sets", columns, rows)
