"""The services table: each service's two figures beside its target."""

from collections.abc import Collection, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction

from a2thos_gui.analysis.loss import loss_when_always_down
from a2thos_gui.analysis.result import NodeResult, Verdict
from a2thos_gui.model.graph import Basis, Model
from a2thos_gui.periods.frames import Frame
from a2thos_gui.periods.hours import ALWAYS
from a2thos_gui.reporting.choice_costs import price_column, rounded_forecast
from a2thos_gui.reporting.downtime import (
    judged_base,
    length_cell,
    margin_cell,
    margin_minutes,
    margin_share,
    worst_base,
)
from a2thos_gui.reporting.palette import MARKS
from a2thos_gui.reporting.table import NONE, Cell, Column, ColumnKind, Row, Table, expected_cell, price_cell, share_cell
from a2thos_gui.text.durations import TimeBase
from a2thos_gui.text.figures import format_percent

USUAL_SLAS = tuple(
    Fraction(percent) / 100
    for percent in ("90", "95", "97", "98", "99", "99.5", "99.9", "99.95", "99.99", "99.995", "99.999", "99.9999")
)
LEFT_OUT = "left out"


def safe_promise(figure: Fraction, target: Fraction | None = None) -> Fraction | None:
    """The highest that the figure covers, of the usual SLA figures and the target; None if it covers none."""
    return max((it for it in (*USUAL_SLAS, target) if it is not None and it <= figure), default=None)


def expected_loss(model: Model, node_id: str, result: NodeResult) -> Decimal | None:
    """In one period, to the cent; None without a cost of downtime or an expected figure."""
    if model.nodes[node_id].downtime_cost is None or result.expected_unavailability is None:
        return None
    loss = loss_when_always_down(model, node_id) * Fraction(result.expected_unavailability)
    return Decimal(round(loss * 100)) / 100


def guarantee_cell(result: NodeResult) -> Cell:
    """The guarantee, with "≥" where the true one may be higher."""
    if result.left_out:
        return Cell(LEFT_OUT, result.guaranteed)
    return Cell(("" if result.exact else "≥ ") + format_percent(result.guaranteed), result.guaranteed)


def expected_figure_cell(result: NodeResult) -> Cell:
    return NONE if result.left_out else expected_cell(result.expected_unavailability)


def verdict_cell(result: NodeResult, *, name_basis: bool = False) -> Cell:
    """It names the expected figure if it rests on that. Beside such verdicts, `name_basis` names the guarantee too."""
    verdict = result.verdict
    text = f"{_mark(result)} {LEFT_OUT if result.left_out else verdict}".strip()
    if result.target is not None and not result.left_out and (name_basis or _on_expected(result)):
        text = f"{text.removesuffix(' to spare')} ({result.basis})"
    return Cell(text, verdict=verdict)


def verdict_line(result: NodeResult, period: Frame) -> str:
    """The verdict by itself, such as "✗ Target missed by 6 h 43 min" or "✓ Met on the expected figure"."""
    if result.left_out:
        return "Left out" if result.target is None else f"{_mark(result)} Left out, so its target is missed"
    line, margin = f"{_mark(result)} {result.verdict.capitalize()}".strip(), margin_share(result)
    if margin is not None and result.verdict is Verdict.MISSED:
        line += f" by {judged_base(result, period).length(-margin)}"
    elif margin == 0:
        line += " exactly"
    return f"{line} on the expected figure" if _on_expected(result) else line


class ServiceRows:
    """The columns that these services need, and a row for any one of them."""

    def __init__(self, model: Model, results: Mapping[str, NodeResult], node_ids: Collection[str]) -> None:
        self._model, self._results = model, results
        shown = [results[node_id] for node_id in node_ids]
        self._any_on_expected = any(map(_on_expected, shown))
        self._other_bases = any(map(_has_own_base, shown))
        self._losses = any(model.nodes[node_id].downtime_cost is not None for node_id in node_ids)
        self.columns = self._columns()

    def row(self, node_id: str) -> Row:
        result, period = self._results[node_id], self._model.period
        base, loss = worst_base(result, period), expected_loss(self._model, node_id, result)
        return (
            Cell(node_id),
            guarantee_cell(result),
            NONE if result.left_out else length_cell(1 - result.guaranteed, base),
            expected_figure_cell(result),
            share_cell(result.target),
            margin_cell(margin_minutes(result, period)),
            verdict_cell(result, name_basis=self._any_on_expected),
            _promise_cell(result),
            *([price_cell(loss and rounded_forecast(loss))] if self._losses else []),
            *([NONE if result.left_out else Cell(_short_name(base))] if self._other_bases else []),
        )

    def _columns(self) -> tuple[Column, ...]:
        model, share, minutes = self._model, ColumnKind.SHARE, ColumnKind.MINUTES
        within = "the period that it is counted in" if self._other_bases else TimeBase(model.period).name
        judged = "the figure named in the verdict" if self._any_on_expected else "the guarantee"
        independent = "The average if parts fail independently, each at its own figure"
        if model.common_cause:
            independent += f", but for a common cause {format_percent(model.common_cause)} of the time"
        room = "Room to spare means at most half the downtime that the target allows."
        loss = price_column(model, "Expected loss", "The expected downtime, at its cost of an hour.")
        counted = Column("Counted in", hint="The kind of period, and the hours, that its worst case is counted in.")
        return (
            Column("Service"),
            Column("Guaranteed", share, "The least availability that the contracts allow, however failures fall."),
            Column("Down at most", minutes, f"The guarantee as downtime in {within}."),
            Column("Expected", share, f"{independent}."),
            Column("Target", share, "What has been promised."),
            Column("Margin", minutes, f"The downtime that the target allows, less that of {judged}."),
            Column("Verdict", hint=f"Judged on {'the figure named' if self._any_on_expected else judged}. {room}"),
            Column("Can promise", share, f"The highest usual SLA figure, or the target, that {judged} covers."),
            *([loss] if self._losses else []),
            *([counted] if self._other_bases else []),
        )


def services_table(model: Model, results: Mapping[str, NodeResult], node_ids: Iterable[str] | None = None) -> Table:
    """A row for each of `node_ids` that has a result; by default, for each of the model's services."""
    wanted = [node_id for node_id in (model.services if node_ids is None else node_ids) if node_id in results]
    rows = ServiceRows(model, results, wanted)
    return Table("Services", rows.columns, [rows.row(node_id) for node_id in wanted])


def times_sentence(results: Iterable[NodeResult], period: Frame) -> str:
    """The basis of the worst downtimes in a services table."""
    names = {worst_base(result, period).name for result in results if not result.left_out}
    if len(names) > 1:
        return 'Times are for the period under "Counted in".'
    return f"Times are for {names.pop()}." if names else ""


def without_idle_targets(table: Table) -> Table:
    """A services table, less the columns about targets if they would say nothing."""
    if any(cell.verdict not in (None, Verdict.NO_TARGET) for row in table.rows for cell in row):
        return table
    return table.without("Target", "Margin", "Verdict")


def by_urgency(results: Mapping[str, NodeResult]) -> list[str]:
    """The ids by rising margin, so the worst missed target comes first. Those with no target come last."""

    def urgency(node_id: str) -> tuple[bool, bool, bool, float]:
        result = results[node_id]
        judged = result.judged
        # Floats sort far quicker, and `met` keeps the least shortfall ahead of a target that is met exactly.
        margin = float(result.guaranteed if judged is None else judged) - float(result.target or 0)
        return result.target is None, bool(result.met), result.left_out, margin

    return sorted(results, key=urgency)


def _has_own_base(result: NodeResult) -> bool:
    return result.worst_period is not None or result.hours != ALWAYS


def _on_expected(result: NodeResult) -> bool:
    return result.basis is Basis.EXPECTED and result.target is not None and not result.left_out


def _mark(result: NodeResult) -> str:
    # "≥" stands for a guarantee that may be higher, which says nothing of an expected figure that was not reached.
    return "?" if result.verdict is Verdict.UNDECIDED and _on_expected(result) else MARKS[result.verdict]


def _promise_cell(result: NodeResult) -> Cell:
    if not _on_expected(result):
        return share_cell(safe_promise(result.guaranteed, result.target))
    promise = None if result.judged is None else safe_promise(result.judged, result.target)
    return NONE if promise is None else Cell(f"{format_percent(promise)} on average", promise)


def _short_name(base: TimeBase) -> str:
    name = TimeBase(base.period, ALWAYS, base.dates).name.removeprefix("a ")
    return name if base.hours == ALWAYS else f"{name}, service hours"
