"""Why a guarantee is what it is, as tables: the worst case's outages, the parts that matter, and the cut sets."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from a2thos_gui.analysis.result import NodeResult
from a2thos_gui.periods.frames import Frame
from a2thos_gui.reporting.downtime import length_cell, margin_cell, worst_base
from a2thos_gui.reporting.table import BLANK, NONE, Cell, Column, ColumnKind, Table, count_cell
from a2thos_gui.reporting.worst_case import with_causes
from a2thos_gui.runtime.control import Control
from a2thos_gui.text.durations import TimeBase
from a2thos_gui.text.figures import format_percent
from a2thos_gui.text.lists import listed

if TYPE_CHECKING:
    from a2thos_gui.analysis.importance.weak_points import WeakPoints

_MOST_NAMES = 100

EFFECT = Column(
    "Effect on the expected figure",
    ColumnKind.NUMBER,
    "The share of any downtime saved on the part that is saved for the service too, if parts fail independently.",
)


def effect_cell(importance: float) -> Cell:
    """A part's Birnbaum importance, in percent."""
    if importance > 0.9:
        return Cell(format_percent(importance, digits=2), importance)
    return Cell(f"{importance * 100:.4g}%" if importance >= 1e-6 or not importance else "under 0.0001%", importance)


def outages_table(results: Mapping[str, NodeResult], period: Frame, control: Control | None = None) -> Table:
    """A row for each outage of each service's worst case. Raises `Cancelled`."""
    rows = []
    for node_id, result in results.items():
        if control is not None:
            control.check()
        base = worst_base(result, period)
        rows += [
            (Cell(node_id), length_cell(outage.share, base), Cell(listed(with_causes(outage), _MOST_NAMES)))
            for outage in result.worst_case
        ]
    columns = (Column("Service"), Column("Outage", ColumnKind.MINUTES), Column("Down together"))
    return Table("Worst cases", columns, rows)


def parts_table(weak_points: "WeakPoints", base: TimeBase) -> Table:
    """The parts, those whose improvement gains most first."""
    gains, importance = weak_points.gains or {}, weak_points.birnbaum or {}
    single = set(weak_points.single_points or ())
    parts = sorted({**gains, **importance}, key=lambda part: (-gains.get(part, 0), -importance.get(part, 0)))
    columns = (
        Column("Part"),
        Column("Gain if it never failed", ColumnKind.MINUTES),
        EFFECT,
        Column("Single point of failure"),
    )
    rows = [
        (
            Cell(part),
            margin_cell(gains[part] * base.seconds / 60) if part in gains else NONE,
            effect_cell(importance[part]) if part in importance else NONE,
            Cell("yes") if part in single else BLANK,
        )
        for part in parts
    ]
    return Table("Parts", columns, rows)


def cut_sets_table(weak_points: "WeakPoints") -> Table:
    rows = [(count_cell(len(cut)), Cell(listed(cut, _MOST_NAMES))) for cut in weak_points.cut_sets or ()]
    columns = (Column("Size", ColumnKind.NUMBER), Column("Parts that take it down together"))
    return Table("Failure combinations", columns, rows)
