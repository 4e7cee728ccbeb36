"""Making a report and saving it."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from a2thos_gui.formats.files import write_atomically
from a2thos_gui.formats.table_io.writer import tables_bytes
from a2thos_gui.model.graph import Model
from a2thos_gui.reporting.data import ReportData, gather_report_data
from a2thos_gui.reporting.document import ReportDocument
from a2thos_gui.reporting.html_page import html_page
from a2thos_gui.reporting.options import ReportFormat, ReportOptions, format_of
from a2thos_gui.reporting.sections import document_of
from a2thos_gui.reporting.spreadsheets import sheets_of
from a2thos_gui.runtime.control import Control

PdfWriter = Callable[[ReportDocument, Control], bytes]
"""PDF needs Qt, which this package does not load, so the caller brings the writer."""


def save_report(model: Model, options: ReportOptions, path: Path, control: Control, pdf: PdfWriter) -> ReportData:
    """Save in one step, in the format that the extension names. After `Cancelled` or an error nothing is written."""
    file_format = format_of(path)
    data = gather_report_data(model, replace(options, drawing=False) if file_format.tables_only else options, control)
    control.report("Writing the report", 0.9)
    if file_format.tables_only:
        content = tables_bytes(sheets_of(data, control), f".{file_format}")
    elif file_format is ReportFormat.PDF:
        content = pdf(document_of(data), control)
    else:
        content = html_page(document_of(data)).encode()
    control.check()
    write_atomically(path, content)
    return data
