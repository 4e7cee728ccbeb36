"""Saving the tables for a claim, with nothing else of the model in the file."""

from datetime import date
from pathlib import Path

from a2thos_gui import __version__
from a2thos_gui.errors import InputError
from a2thos_gui.formats.files import write_atomically
from a2thos_gui.formats.table_io.writer import OutputTable, tables_bytes
from a2thos_gui.model.graph import Model
from a2thos_gui.replaying.result import Replay
from a2thos_gui.reporting.document import Paragraph, ReportDocument, Section
from a2thos_gui.reporting.html_page import html_page
from a2thos_gui.reporting.options import ReportFormat, format_of
from a2thos_gui.reporting.replay.claims import CLAIM_KEY, breaches_by_supplier, claim_table
from a2thos_gui.reporting.replay.wording import span_text
from a2thos_gui.reporting.saving import PdfWriter
from a2thos_gui.reporting.spreadsheets import sheet_of
from a2thos_gui.runtime.control import Control
from a2thos_gui.text.lists import first_few, listed, quoted
from a2thos_gui.text.moments import format_day
from a2thos_gui.text.spelling import keyword


def save_claim(
    model: Model, replay: Replay, supplier: str | None, path: Path, control: Control, pdf: PdfWriter
) -> list[str]:
    """Save one supplier's table, or with None each one's. Gives their names; with none, nothing is written."""
    file_format, found = format_of(path), breaches_by_supplier(model, replay)
    names = [it for it in found if supplier is None or keyword(it) == keyword(supplier)]
    names = [supplier] if supplier in names else names
    if found and not names:
        raise InputError(f"no supplier called {quoted(supplier or '')} broke an SLA; {first_few(found)} did")
    if not names:
        return []
    tables = [claim_table(model, replay, name, found[name], for_spreadsheet=file_format.tables_only) for name in names]
    if file_format.tables_only:
        key = OutputTable("Notes", ["Notes"], [[CLAIM_KEY]])
        content = tables_bytes([*map(sheet_of, tables), key], f".{file_format}")
    else:
        sections = [Section(table.title, [Paragraph(CLAIM_KEY, small=True), table]) for table in tables]
        subtitle = f"{format_day(date.today())} · {span_text(replay, model.period)} · times in {replay.zone}"
        document = ReportDocument("Broken SLAs", listed(names), subtitle, sections, f"A²THOS {__version__}")
        content = pdf(document, control) if file_format is ReportFormat.PDF else html_page(document).encode()
    control.check()
    write_atomically(path, content)
    return names
