"""Making a report and saving it."""

from collections.abc import Callable
from pathlib import Path

from a2thos_gui.formats.files import write_atomically
from a2thos_gui.formats.table_io.writer import delimited_text, xlsx_bytes
from a2thos_gui.model.graph import Model
from a2thos_gui.report.contents import outline_of
from a2thos_gui.report.html_page import html_page
from a2thos_gui.report.outline import ReportOutline
from a2thos_gui.report.request import ReportFormat, Request, format_of
from a2thos_gui.report.spreadsheets import sheets_of
from a2thos_gui.report.study import Study, make_study
from a2thos_gui.runtime.control import Control

PdfWriter = Callable[[ReportOutline, Control], bytes]
"""PDF needs Qt, which this package does not load, so the caller brings the writer."""


def save_report(model: Model, request: Request, path: Path, control: Control, pdf: PdfWriter) -> Study:
    """Save in one step, in the format that the extension names. After `Cancelled` or an error nothing is written."""
    file_format = format_of(path)
    study = make_study(model, request.suited_to(file_format), control)
    control.report("Writing the report", 0.9)
    match file_format:
        case ReportFormat.HTML:
            data = html_page(outline_of(study)).encode()
        case ReportFormat.PDF:
            data = pdf(outline_of(study), control)
        case ReportFormat.XLSX:
            data = xlsx_bytes(sheets_of(study, control))
        case ReportFormat.CSV:
            # Excel needs the byte-order mark to know that this is UTF-8.
            data = delimited_text(sheets_of(study, control)).encode("utf-8-sig")
    control.check()
    write_atomically(path, data)
    return study
