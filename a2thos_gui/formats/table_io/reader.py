"""The sheets of a file, whether it is a workbook or text. openpyxl loads only for a workbook."""

from collections.abc import Callable
from pathlib import Path

from a2thos_gui.formats.encoding import read_text
from a2thos_gui.formats.files import naming_file, read_bytes
from a2thos_gui.formats.table_io.rows import ZIP_MARK, Sheet, rows_of_text
from a2thos_gui.runtime.control import Control


def read_sheets(path: Path, encoding: str | None = None, warn: Callable[[str], None] | None = None) -> list[Sheet]:
    """The sheets of an XLSX workbook, or the one of a text file. `warn` hears of a guessed code page."""
    with naming_file(path):
        data = read_bytes(path)
        if data.startswith(ZIP_MARK):
            from a2thos_gui.formats.table_io.workbook import read_workbook

            return read_workbook(data, Control(), warn)
        return [Sheet("", rows_of_text(read_text(data, encoding, warn)))]
