"""The services table: each guarantee beside its target."""

from collections.abc import Iterable, Mapping
from fractions import Fraction

from a2thos_gui.analysis.result import NodeResult, Verdict
from a2thos_gui.model.graph import Model
from a2thos_gui.periods.frames import Frame
from a2thos_gui.report.palette import MARKS
from a2thos_gui.report.table import Cell, Column, ColumnKind, Row, Table, expected_cell, minutes_cell, share_cell
from a2thos_gui.text.durations import format_duration
from a2thos_gui.text.figures import format_percent

USUAL_SLAS = tuple(
    Fraction(percent) / 100
    for percent in ("90", "95", "97", "98", "99", "99.5", "99.9", "99.95", "99.99", "99.995", "99.999", "99.9999")
)

SERVICE_COLUMNS = (
    Column("Service"),
    Column("Guaranteed", ColumnKind.SHARE, "The least availability that the contracts allow, however failures fall."),
    Column("Down at most", ColumnKind.MINUTES, "The guarantee as downtime in one period."),
    Column("Expected", ColumnKind.SHARE, "The average if parts fail independently, each at its own figure."),
    Column("Target", ColumnKind.SHARE, "What has been promised."),
    Column("Margin", ColumnKind.MINUTES, "The downtime that the target allows in one period, less the worst case's."),
    Column("Verdict", hint="Room to spare means that the worst case uses at most half of what the target allows."),
    Column("Can promise", ColumnKind.SHARE, "The highest usual SLA figure that the guarantee covers."),
)


def safe_promise(guaranteed: Fraction) -> Fraction | None:
    """The highest usual SLA figure that the guarantee covers; None below the lowest."""
    return next((figure for figure in reversed(USUAL_SLAS) if figure <= guaranteed), None)


def margin_minutes(result: NodeResult, period: Frame) -> Fraction | None:
    """How much more downtime a period could hold before the target is missed; negative where it is."""
    return None if result.target is None else (result.guaranteed - result.target) * period.hours * 60


def guarantee_cell(result: NodeResult) -> Cell:
    """The guarantee, with "≥" where the true one may be higher."""
    return Cell(("" if result.exact else "≥ ") + format_percent(result.guaranteed), result.guaranteed)


def judged_cell(result: NodeResult) -> Cell:
    """The guarantee and its verdict's mark, for tables with no room for a verdict column."""
    cell = guarantee_cell(result)
    if result.target is None:
        return cell
    verdict = Verdict.MET if result.met else result.verdict
    mark = "?" if verdict is Verdict.UNDECIDED else MARKS[verdict]
    return Cell(f"{cell.text} {mark}", cell.value, verdict)


def verdict_cell(result: NodeResult) -> Cell:
    verdict = result.verdict
    return Cell(f"{MARKS[verdict]} {verdict}".strip(), verdict=verdict)


def downtime_cell(share: Fraction, period: Frame) -> Cell:
    """A share of the period as a length of time. Its value is in minutes."""
    return Cell(format_duration(share * period.seconds), share * period.hours * 60)


def service_row(node_id: str, result: NodeResult, period: Frame) -> Row:
    """One cell for each of `SERVICE_COLUMNS`."""
    return (
        Cell(node_id),
        guarantee_cell(result),
        downtime_cell(1 - result.guaranteed, period),
        expected_cell(result.expected_unavailability),
        share_cell(result.target),
        minutes_cell(margin_minutes(result, period)),
        verdict_cell(result),
        share_cell(safe_promise(result.guaranteed)),
    )


def services_table(model: Model, results: Mapping[str, NodeResult], node_ids: Iterable[str] | None = None) -> Table:
    """A row for each of `node_ids` that has a result; by default, for each of the model's services."""
    wanted = model.services if node_ids is None else node_ids
    rows = [service_row(node_id, results[node_id], model.period) for node_id in wanted if node_id in results]
    return Table("Services", SERVICE_COLUMNS, rows)


def without_idle_targets(table: Table) -> Table:
    """A services table, less the columns about targets if they would say nothing."""
    if any(cell.verdict not in (None, Verdict.NO_TARGET) for row in table.rows for cell in row):
        return table
    return table.without("Target", "Margin", "Verdict")


def by_urgency(results: Mapping[str, NodeResult]) -> list[str]:
    """The ids by rising margin, so the worst missed target comes first. Those with no target come last."""

    def urgency(node_id: str) -> tuple[bool, Fraction]:
        result = results[node_id]
        return result.target is None, result.guaranteed - (result.target or 0)

    return sorted(results, key=urgency)
