"""Making a report and saving it."""

from collections.abc import Callable
from pathlib import Path

from a2thos_gui.formats.files import write_atomically
from a2thos_gui.formats.table_io.writer import delimited_text, xlsx_bytes
from a2thos_gui.model.graph import Model
from a2thos_gui.report.data import ReportData, gather_report_data
from a2thos_gui.report.document import ReportDocument
from a2thos_gui.report.html_page import html_page
from a2thos_gui.report.options import ReportFormat, ReportOptions, format_of
from a2thos_gui.report.sections import document_of
from a2thos_gui.report.spreadsheets import sheets_of
from a2thos_gui.runtime.control import Control

PdfWriter = Callable[[ReportDocument, Control], bytes]
"""PDF needs Qt, which this package does not load, so the caller brings the writer."""


def save_report(model: Model, request: ReportOptions, path: Path, control: Control, pdf: PdfWriter) -> ReportData:
    """Save in one step, in the format that the extension names. After `Cancelled` or an error nothing is written."""
    file_format = format_of(path)
    data = gather_report_data(model, request.suited_to(file_format), control)
    control.report("Writing the report", 0.9)
    match file_format:
        case ReportFormat.HTML:
            content = html_page(document_of(data)).encode()
        case ReportFormat.PDF:
            content = pdf(document_of(data), control)
        case ReportFormat.XLSX:
            content = xlsx_bytes(sheets_of(data, control))
        case ReportFormat.CSV:
            # Excel needs the byte-order mark to know that this is UTF-8.
            content = delimited_text(sheets_of(data, control)).encode("utf-8-sig")
    control.check()
    write_atomically(path, content)
    return data
