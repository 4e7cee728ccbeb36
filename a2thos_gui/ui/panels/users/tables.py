"""The tables of the Users tab."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from a2thos_gui.model.edits.usage import Entry
from a2thos_gui.model.usage import Function
from a2thos_gui.reporting.table import Cell, Column, ColumnKind, Table
from a2thos_gui.reporting.usage import FIGURE_COLUMNS, figure_cells
from a2thos_gui.usage.result import Loss, UsageFigures, UsageResult, VisitKind

_LOSS_HINTS = {
    "Part": "The share of all visits that would be saved if this part never failed",
    "Function": "The share of all visits in which this function fails",
}


def overview_table(entries: Iterable[Entry], result: UsageResult) -> Table:
    rows = []
    for entry in entries:
        is_function = isinstance(entry, Function)
        figures = (result.functions if is_function else result.user_classes).get(entry.id) or UsageFigures()
        kind = Cell("function" if is_function else "user class")
        rows.append((Cell(entry.id), kind, *figure_cells(figures)))
    return Table("Functions and user classes", (Column("Name"), Column("Kind"), *FIGURE_COLUMNS), rows)


def paths_table(paths: Iterable[tuple[tuple[str, ...], Decimal | Fraction]], *, in_order: bool) -> Table:
    """The paths that a diagram comes to are sets of nodes, so they are not `in_order`."""
    rows = [(Cell((" → " if in_order else ", ").join(nodes)), _share(float(share))) for nodes, share in paths]
    first = Column("Path" if in_order else "Nodes that a use needs")
    return Table("Paths", (first, Column("Share of its uses", ColumnKind.SHARE)), rows)


def visits_table(kinds: Iterable[VisitKind]) -> Table:
    columns = (Column("Functions that a visit uses"), Column("Share of visits", ColumnKind.SHARE))
    rows = [(Cell(", ".join(functions) or "leaves at once"), _share(share)) for functions, share in kinds]
    return Table("Kinds of visit", columns, rows)


def losses_table(kind: str, losses: Iterable[Loss]) -> Table:
    columns = (Column(kind), Column("Share of visits lost", ColumnKind.SHARE, _LOSS_HINTS[kind]))
    return Table("Visits lost", columns, [(Cell(loss.name), _share(loss.share)) for loss in losses])


def _share(share: float) -> Cell:
    return Cell(f"{share * 100:.3g}%" if share >= 1e-6 or share == 0 else "under 0.0001%", share)
