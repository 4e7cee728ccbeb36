"""What went into the results: each part's figure with its source and terms, the joint SLAs and the service hours."""

from collections.abc import Mapping
from fractions import Fraction

from a2thos_gui.model.figures import OwnFigure
from a2thos_gui.model.graph import Model, Node
from a2thos_gui.model.terms_wording import describe_joint_sla, describe_terms
from a2thos_gui.periods.hours import ALWAYS
from a2thos_gui.reporting.downtime import length_cell
from a2thos_gui.reporting.services import LEFT_OUT
from a2thos_gui.reporting.table import NONE, Cell, Column, ColumnKind, Row, Table, share_cell
from a2thos_gui.text.durations import TimeBase
from a2thos_gui.text.hours import format_hours


def figures_table(model: Model, figures: Mapping[str, OwnFigure]) -> Table:
    """A row for each node that can fail by itself. Columns that would say nothing are left out."""
    columns = (
        Column("Part"),
        Column("Own figure", ColumnKind.SHARE),
        Column(
            "Down at most",
            ColumnKind.MINUTES,
            f"By failures alone, in the covered hours of {TimeBase(model.period).name}, or of the time frame named.",
        ),
        Column("Source"),
        Column("Terms"),
        Column("Measured", ColumnKind.SHARE, "From outage logs. Only the expected figure uses it."),
        Column("Group"),
    )
    groups = groups_by_node(model)

    def row(node_id: str, figure: OwnFigure) -> Row:
        frame, unknown = figure.frame or model.period, figure.missing or figure.left_out
        return (
            Cell(node_id),
            NONE if unknown else share_cell(figure.availability),
            NONE if figure.left_out else length_cell(1 - figure.availability, TimeBase(frame, figure.terms.covered)),
            Cell(_source(model, model.nodes[node_id], figure)),
            Cell(terms) if (terms := describe_terms(figure.terms, frame)) else NONE,
            share_cell(figure.measured),
            groups.get(node_id, NONE),
        )

    rows = [row(node_id, figure) for node_id, figure in figures.items() if _is_listed(model.nodes[node_id])]
    return Table("Figures", columns, rows).without_empty("Terms", "Measured", "Group")


def _is_listed(node: Node) -> bool:
    """A gate has a figure also when it is left out only with what needs it, and that says nothing."""
    return not node.virtual or node.left_out or node.unfinished


def groups_by_node(model: Model) -> dict[str, Cell]:
    return {node_id: Cell(group.name) for group in model.groups for node_id in group.nodes}


def joint_slas_table(model: Model) -> Table:
    in_force = set(model.joint_slas_in_force)
    rows = [
        (Cell(it.name), Cell(describe_joint_sla(it, model.period)), Cell("in force" if it in in_force else "lapsed"))
        for it in model.joint_slas
    ]
    return Table("Joint SLAs", (Column("Joint SLA"), Column("Promise"), Column("Today")), rows)


def service_hours_table(model: Model) -> Table:
    rows = [(Cell(it.id), Cell(format_hours(it.hours))) for it in model.nodes.values() if it.hours != ALWAYS]
    return Table("Service hours", (Column("Service"), Column("Service hours")), rows)


def _source(model: Model, node: Node, figure: OwnFigure) -> str:
    if figure.left_out:
        return LEFT_OUT
    if figure.missing:
        return "too few dependencies" if node.unfinished else "not known"
    if isinstance(node.availability, Fraction):
        source = "today's contract" if node.outsourced else "stated"
    elif node.estimate is not None:
        source = f"estimate: {node.estimate.title}"
    else:
        source = "lowest level on offer"
    if figure.long_run:
        source += " (a long-run mean)"
    return source if figure.frame is None else f"{source}, for a {figure.frame}"
