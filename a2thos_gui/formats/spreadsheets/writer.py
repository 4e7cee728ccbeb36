"""Exporting a model as XLSX, CSV or TSV, and saying what cells cannot hold."""

import zipfile
from pathlib import Path

from a2thos_gui.formats.exporting import check_names, size_warning, warning_about
from a2thos_gui.formats.spreadsheets.export import tables_of
from a2thos_gui.formats.table_io.writer import LONGEST_TEXT, write_tables
from a2thos_gui.model.graph import Model
from a2thos_gui.runtime.control import Control
from a2thos_gui.text.spelling import tidy


def write(model: Model, path: Path, control: Control) -> list[str]:
    """Save the tables, and return warnings. Raises `InputError` for names that would not read back."""
    is_workbook = path.suffix.lower() == ".xlsx"
    tables = tables_of(model, dependencies_apart=is_workbook)
    warnings = check_names(model, lambda name: "" if "\0" in name else tidy(name))
    control.check()
    write_tables(path, tables)
    if is_workbook:
        from a2thos_gui.formats.table_io.sheet_builder import unpacked_size

        with zipfile.ZipFile(path) as archive:
            warnings += size_warning(unpacked_size(archive))
    long_notes = [node.id for node in model.nodes.values() if len(node.note) > LONGEST_TEXT]
    return warnings + warning_about("a spreadsheet's cell cannot hold all of a note", long_notes)
