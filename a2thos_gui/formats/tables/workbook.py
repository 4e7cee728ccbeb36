"""The rows of an XLSX workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import closing
from decimal import Decimal
from typing import Any

import openpyxl

from a2thos_gui.formats.files import check_size
from a2thos_gui.formats.tables.cells import Number
from a2thos_gui.formats.tables.rows import Row, Sheet, cell_name, trimmed_row
from a2thos_gui.model.control import Cancelled, Control
from a2thos_gui.model.errors import InputError

_MOST_ROWS = 2**20
_MOST_CELLS = 20_000_000
_FORMULA_WITHOUT_VALUE = re.compile(rb"(?:</f>|<f [^<>]*/>)\s*(?:<v ?/>|<v></v>)?\s*</c>")
_ESCAPE = re.compile("_x(00[01][0-9A-Fa-f])_")
_LITERAL_IN_FORMAT = re.compile(r'"[^"]*"|\\.')


def read_workbook(data: bytes, control: Control, warn: Callable[[str], None] | None = None) -> list[Sheet]:
    """The visible sheets. A formula gives the value that was saved with it."""
    try:
        with warnings.catch_warnings():
            # They are about styles and extensions, which say nothing about the cells' values.
            warnings.filterwarnings("ignore", module="openpyxl")
            return _read(data, control, warn)
    except (InputError, Cancelled):
        raise
    except Exception as error:  # openpyxl passes on whatever a damaged part happens to raise.
        raise InputError("this is not an XLSX workbook, or it is damaged; save it again as XLSX or CSV") from error


def unpacked_size(archive: zipfile.ZipFile) -> int:
    return sum(part.file_size for part in archive.infolist())


def _read(data: bytes, control: Control, warn: Callable[[str], None] | None) -> list[Sheet]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # zipfile never unpacks more than a part declares.
        check_size(unpacked_size(archive), "the unpacked workbook")
        parts = [name for name in archive.namelist() if "worksheets/" in name]
        uncalculated = any(_FORMULA_WITHOUT_VALUE.search(archive.read(name)) for name in parts)
    sheets = []
    cells_left, characters = _MOST_CELLS, 0
    formulas = _open(data, values=False) if uncalculated else None
    with closing(_open(data, values=True)) as book:
        for sheet in book.worksheets:
            if sheet.sheet_state != "visible":
                if warn is not None:
                    warn(f'skipped the hidden sheet "{sheet.title}"')
                continue
            rows: list[Row] = []
            written = _cells(formulas[sheet.title]) if formulas is not None else None
            for number, cells in enumerate(_cells(sheet), start=1):
                control.check()
                cells_left -= len(cells) + 1
                if cells_left < 0 or number > _MOST_ROWS:
                    raise InputError(f"the workbook spans more than the limit of {_MOST_CELLS:,} cells")
                if written is not None:
                    _check_calculated(sheet.title, number, cells, next(written))
                if row := trimmed_row(number, [_text(cell) for cell in cells]):
                    # A workbook stores a text once, however many cells show it.
                    characters += sum(map(len, row.cells))
                    check_size(characters, "the text in the workbook")
                    rows.append(row)
            sheets.append(Sheet(sheet.title, rows))
    return sheets


def _open(data: bytes, *, values: bool) -> Any:
    return openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)


def _cells(sheet: Any) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # Some programs state too small a size, which would cut rows off.
    yield from sheet.iter_rows()


def _check_calculated(title: str, number: int, cells: tuple[Any, ...], written: tuple[Any, ...]) -> None:
    for column, (cell, source) in enumerate(zip(cells, written, strict=True)):
        if source.data_type == "f" and cell.value is None and cell.data_type == "n":
            cause = "its formula was never calculated; open the workbook in a spreadsheet program and save it"
            raise InputError(cause, f'sheet "{title}", cell {cell_name(number, column)}')


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, str):
        return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), value).strip()
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value).removesuffix(" 00:00:00")
    # A spreadsheet keeps 15 digits; what lies beyond them is binary noise.
    number = Decimal(f"{value:.15g}") if isinstance(value, float) else Decimal(value)
    if not number.is_finite():
        return str(value)
    if "%" in cell.number_format and "%" in _LITERAL_IN_FORMAT.sub("", cell.number_format):
        return f"{number.scaleb(2):f}%"
    return Number(f"{number:f}")
