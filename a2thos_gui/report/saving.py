"""Making a report and saving it."""

from collections.abc import Callable
from pathlib import Path

from a2thos_gui.formats.files import write_atomically
from a2thos_gui.formats.tables.writer import write_tables
from a2thos_gui.model.control import Control
from a2thos_gui.model.graph import Model
from a2thos_gui.report.contents import outline_of
from a2thos_gui.report.html_page import html_page
from a2thos_gui.report.outline import Outline
from a2thos_gui.report.request import Format, Request, format_of
from a2thos_gui.report.spreadsheets import sheets_of
from a2thos_gui.report.study import Study, make_study

PdfWriter = Callable[[Outline, Control], bytes]
"""PDF needs Qt, which this package does not load, so the caller brings the writer."""


def save_report(model: Model, request: Request, path: Path, control: Control, pdf: PdfWriter) -> Study:
    """Save in one step, in the format that the extension names. After `Cancelled` or an error nothing is written."""
    file_format = format_of(path)
    study = make_study(model, request.suited_to(file_format), control)
    control.report("Writing the report", 0.9)
    if file_format.tables_only:
        sheets = sheets_of(study)
        control.check()
        write_tables(path, sheets)
    else:
        outline = outline_of(study)
        data = pdf(outline, control) if file_format is Format.PDF else html_page(outline).encode()
        control.check()
        write_atomically(path, data)
    return study
