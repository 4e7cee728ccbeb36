"""The figures that went into the results, and where each came from."""

from collections.abc import Mapping
from fractions import Fraction

from a2thos_gui.model.figures import OwnFigure, offer_frame
from a2thos_gui.model.graph import Model, Node
from a2thos_gui.report.services import downtime_cell
from a2thos_gui.report.table import NONE, Cell, Column, ColumnKind, Table, share_cell


def figures_table(model: Model, figures: Mapping[str, OwnFigure]) -> Table:
    """A row for each node that can fail by itself."""
    columns = (
        Column("Part"),
        Column("Own figure", ColumnKind.SHARE),
        Column("Down at most", ColumnKind.MINUTES),
        Column("Source"),
    )
    rows = [
        (
            Cell(node_id),
            NONE if figure.missing else share_cell(figure.availability),
            downtime_cell(figure.downtime, model.period),
            Cell(_source(model, model.nodes[node_id], figure)),
        )
        for node_id, figure in figures.items()
    ]
    return Table("Figures", columns, rows)


def _source(model: Model, node: Node, figure: OwnFigure) -> str:
    if figure.missing:
        return "too few dependencies" if node.unfinished else "not known"
    frame = node.per or model.period
    if isinstance(node.availability, Fraction):
        source = "today's contract" if node.outsourced else "stated"
    elif node.estimate is not None:
        source = f"estimate: {node.estimate.title}"
    else:
        source, frame = "lowest level on offer", offer_frame(model, node)
    if figure.long_run:
        return f"{source} (a long-run mean)"
    return source if frame is model.period else f"{source}, for a {frame}"
