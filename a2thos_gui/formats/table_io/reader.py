"""The sheets of a file, whether it is a workbook or text."""

from collections.abc import Callable
from pathlib import Path

from a2thos_gui.errors import InputError
from a2thos_gui.formats.encoding import read_text
from a2thos_gui.formats.files import naming_file, read_bytes
from a2thos_gui.formats.table_io.rows import NEVER_CALCULATED, UNCALCULATED, Sheet, cell_name, rows_of_text
from a2thos_gui.formats.table_io.workbook import is_workbook, read_workbook
from a2thos_gui.runtime.control import Control


def read_sheets(
    path: Path, encoding: str | None = None, warn: Callable[[str], None] | None = None, control: Control | None = None
) -> list[Sheet]:
    """The sheets of a workbook, or the one of a text file. `warn` hears of a guessed code page and of hidden sheets."""
    with naming_file(path):
        data = read_bytes(path)
        if not is_workbook(data):
            return [Sheet("", rows_of_text(read_text(data, encoding, warn), control=control))]
        sheets = read_workbook(data, control or Control(), warn)
        for sheet in sheets:
            for row in sheet.rows:
                if UNCALCULATED in row.cells:
                    cell = cell_name(row.number, row.cells.index(UNCALCULATED))
                    raise InputError(NEVER_CALCULATED, f'sheet "{sheet.name}", cell {cell}')
        return sheets
