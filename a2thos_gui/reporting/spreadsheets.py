"""The report's tables, whole and with numbers as numbers, for XLSX and CSV."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from a2thos_gui.formats.table_io import writer
from a2thos_gui.reporting import wording
from a2thos_gui.reporting.cautions import caution_sentences
from a2thos_gui.reporting.changes import changes_table
from a2thos_gui.reporting.choice import optimum_sentence
from a2thos_gui.reporting.comparison import comparison_notes, comparison_table, guarantees_table
from a2thos_gui.reporting.data import ReportData
from a2thos_gui.reporting.figures import figures_table, joint_slas_table, service_hours_table
from a2thos_gui.reporting.frontier import frontier_sentence, frontier_table
from a2thos_gui.reporting.infeasibility import infeasibility_sentences
from a2thos_gui.reporting.order_list import order_table
from a2thos_gui.reporting.palette import MARKS
from a2thos_gui.reporting.replay.section import replay_notes, replay_tables
from a2thos_gui.reporting.services import services_table
from a2thos_gui.reporting.single_points import groups_table, single_points_sentence, single_points_table
from a2thos_gui.reporting.spares import spares_sentences, spares_table
from a2thos_gui.reporting.table import NONE, Cell, Column, ColumnKind, Table, titled_with
from a2thos_gui.reporting.usage import usage_notes, usage_tables
from a2thos_gui.reporting.weak_points import outages_table
from a2thos_gui.runtime.control import Control
from a2thos_gui.text.escaping import printable
from a2thos_gui.text.figures import format_percent


def sheets_of(data: ReportData, control: Control) -> list[writer.OutputTable]:
    """The services come first, so that a program that reads one table from a CSV file gets them."""
    services = services_table(data.model, data.analysis.nodes)
    return [sheet_of(table) for table in (services, *_other_tables(data, control)) if table.rows or table is services]


def _other_tables(data: ReportData, control: Control) -> Iterator[Table]:
    model, optimisation, comparison = data.model, data.optimisation, data.comparison
    if data.options.worst_cases:
        yield outages_table(data.analysis.nodes, model.period, control)
    yield from (single_points_table(model, data.single_points, data.figures), groups_table(model))
    yield from usage_tables(data.usage)
    if optimisation is not None and optimisation.choice is not None:
        yield order_table(model, optimisation.choice)
        yield changes_table(model, optimisation.choice, unchanged=True)
        yield replace(services_table(model, optimisation.nodes), title="Services after the change")
    if data.spares is not None:
        yield spares_table(model, data.spares, every_service=True)
    if data.frontier is not None:
        yield replace(frontier_table(model, data.frontier), title="Cost against availability")
    if comparison is not None:
        if comparison.today.choice is not None:
            yield replace(order_table(model, comparison.today.choice), title="Today's contracts")
        yield comparison_table(comparison, most_services=0)
        yield guarantees_table(comparison.services, comparison.variants)
    if data.replay is not None:
        yield from replay_tables(model, data.replay)
    yield from (figures_table(model, data.figures), joint_slas_table(model), service_hours_table(model))
    yield Table(
        "Notes", (Column("Notes and assumptions"),), [(Cell(note),) for note in dict.fromkeys(_notes(data)) if note]
    )


def _notes(data: ReportData) -> Iterator[str]:
    model, results = data.model, data.analysis.nodes
    yield f"{data.options.title}, {data.day.isoformat()}. {wording.targets_sentence(results.values())}"
    if data.optimisation is not None:
        yield optimum_sentence(model, data.optimisation)
        yield from () if data.spares is None else spares_sentences(model, data.spares, data.optimisation.cost)
    if data.frontier is not None:
        yield f"Cost against availability is for {data.frontier.node_id}. {frontier_sentence(data.frontier)}"
    yield single_points_sentence(model, data.single_points, data.figures)
    yield from (f"{node_id}: {it}" for node_id, sentences in data.small_print.items() for it in sentences)
    if data.infeasibility is not None:
        yield from infeasibility_sentences(data.infeasibility, model.period)
    yield from (*caution_sentences(model), *wording.caveats(results), *data.analysis.notes, *usage_notes(data.usage))
    if data.comparison is not None:
        yield from comparison_notes(data.comparison)
    if data.replay is not None:
        yield from replay_notes(model, data.replay)
    yield from wording.assumptions(model)


def sheet_of(table: Table) -> writer.OutputTable:
    header = [titled_with(it.title, "min" if it.kind is ColumnKind.MINUTES else "") for it in table.columns]
    rows = [*table.rows, *([table.total] if table.total else [])]
    values = [[_value(cell, column) for cell, column in zip(row, table.columns, strict=True)] for row in rows]
    return writer.OutputTable(table.title, header, values)


def _value(cell: Cell, column: Column) -> writer.Cell:
    if cell is NONE:
        return None
    if cell.verdict is not None and not column.numeric:
        return cell.text.lstrip("".join(MARKS.values())).strip()
    if cell.value is None or not column.numeric:
        return printable(cell.text) or None
    if not isinstance(cell.value, Fraction):
        return cell.value
    if column.kind is ColumnKind.SHARE:
        return Fraction(format_percent(cell.value, digits=6).removesuffix("%")) / 100
    return int(cell.value) if cell.value.denominator == 1 else float(f"{float(cell.value):.10g}")
