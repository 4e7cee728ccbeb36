"""What showing results costs beside working them out: python -m tests.benchmarks.reports [SIZE]."""

import io
import sys
import time

from PySide6.QtGui import QGuiApplication
from rich.console import Console
from rich.table import Table
from rich.text import Text

from a2thos_gui.analysis.engine import analyse
from a2thos_gui.cli.terminal import Terminal
from a2thos_gui.formats.table_io.writer import xlsx_bytes
from a2thos_gui.reporting import json_output
from a2thos_gui.reporting.data import gather_report_data
from a2thos_gui.reporting.html_page import html_page
from a2thos_gui.reporting.options import ReportOptions
from a2thos_gui.reporting.sections import document_of
from a2thos_gui.reporting.services import services_table
from a2thos_gui.reporting.spreadsheets import sheets_of
from a2thos_gui.runtime.control import Control
from a2thos_gui.ui.printing.report_pdf import report_pdf
from a2thos_gui.usage.result import UsageResult
from tests.support import seeded_model


def timed(name, work):
    wall, processor = time.perf_counter(), time.process_time()
    result = work()
    print(f"| {name} | {time.perf_counter() - wall:.2f} | {time.process_time() - processor:.2f} |", flush=True)
    return result


def with_rich(table):
    baseline = Table(*(column.title for column in table.columns))
    for row in table.rows:
        baseline.add_row(*(Text(cell.text) for cell in row))
    Console(file=io.StringIO(), width=160).print(baseline)


def main(argv):
    size = int(argv[0]) if argv else 10_000
    model = seeded_model("estate", size)
    _application = QGuiApplication(["benchmark", "-platform", "offscreen"])
    print(f"| estate {size} | seconds | processor seconds |\n| --- | --- | --- |")
    results = timed("analysing every node", lambda: analyse(model, model.nodes).nodes)
    table = timed("their rows", lambda: services_table(model, results, results))
    timed("the rows as a terminal table", lambda: Terminal(io.StringIO()).table(table))
    timed("baseline: the same with rich's table", lambda: with_rich(table))
    timed(
        "as JSON, with every worst case",
        lambda: json_output.dumps(json_output.analysis_json(model, results, UsageResult())),
    )
    data = timed("the report's analysis and drawing", lambda: gather_report_data(model, ReportOptions("Benchmark")))
    timed("writing HTML", lambda: html_page(document_of(data)))
    timed("writing PDF", lambda: report_pdf(document_of(data), Control()))
    timed("writing XLSX, with every worst case", lambda: xlsx_bytes(sheets_of(data, Control())))


if __name__ == "__main__":
    main(sys.argv[1:])
