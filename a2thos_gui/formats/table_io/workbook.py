"""The rows of an XLSX workbook."""

import io
import re
import warnings
import zipfile
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from contextlib import closing
from decimal import Decimal
from functools import lru_cache
from typing import Any

import openpyxl
from openpyxl.utils import range_boundaries

from a2thos_gui.errors import InputError
from a2thos_gui.formats.files import check_size
from a2thos_gui.formats.table_io.rows import Row, Sheet, cell_name, trimmed_row
from a2thos_gui.runtime.control import Cancelled, Control
from a2thos_gui.text.escaping import GuardedText, is_error_value
from a2thos_gui.text.numbers import NumericCell
from a2thos_gui.text.prices import currency_of

_MOST_ROWS = 2**20
_MOST_CELLS = 20_000_000
_FORMULA_WITHOUT_VALUE = re.compile(rb"(?:</f>|<f [^<>]*/>)\s*(?:<v ?/>|<v></v>)?\s*</c>")
_MERGED_RANGE = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})""")
_ESCAPE = re.compile("_x(00[01][0-9A-Fa-f]|005F)_")
_LITERAL_IN_FORMAT = re.compile(r'"[^"]*"|\\.')


def read_workbook(data: bytes, control: Control, warn: Callable[[str], None] | None = None) -> list[Sheet]:
    """The visible sheets. A formula gives the value that was saved with it, and merged cells share their value."""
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
        parts = {name: archive.read(name) for name in archive.namelist() if name.endswith(".xml")}
    uncalculated = any(_FORMULA_WITHOUT_VALUE.search(part) for part in parts.values())
    # The streaming reader does not tell which cells are merged.
    merged = {name: _MERGED_RANGE.findall(part) for name, part in parts.items()}
    del parts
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
            for copied in _fill_merged_cells(rows, merged.get(sheet._worksheet_path, [])):
                control.check()
                characters += copied
                check_size(characters, "the text in the workbook")
            sheets.append(Sheet(sheet.title, rows))
    return sheets


def _fill_merged_cells(rows: list[Row], ranges: list[bytes]) -> Iterator[int]:
    """Copy each merged cell's value over its range. Yields the size of each step first, so that it can be refused."""
    if not ranges:
        return
    numbers = [row.number for row in rows]
    in_use = {column for row in rows for column, text in enumerate(row.cells) if text}
    for reference in ranges:
        left, top, right, bottom = (it or 1 for it in range_boundaries(reference.decode()))
        first = bisect_left(numbers, top)
        if numbers[first : first + 1] != [top] or not (text := rows[first].cell(left - 1)) or bottom < top:
            continue
        spanned = rows[first : bisect_right(numbers, bottom)]
        # Sideways, a figure or a price holds for each column; a title or a heading is only wide.
        amount = re.match(r"\W{0,2}\d", text) and any(spanned[0].cells[: left - 1] + spanned[0].cells[right:])
        columns = [it for it in range(left - 1, max(left, right) if amount else left) if it in in_use]
        yield len(spanned) * (len(spanned[0].cells) + right + len(columns) * len(text))
        for row in spanned:
            row.cells.extend([""] * (columns[-1] + 1 - len(row.cells)))
            for column in columns:
                row.cells[column] = text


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
        plain = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), value).strip()
        marked_as_text = is_error_value(plain) and cell.data_type == "s" and cell.style_array.quotePrefix
        return GuardedText(plain) if marked_as_text else plain
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value).removesuffix(" 00:00:00")
    # A spreadsheet keeps 15 digits; what lies beyond them is binary noise.
    number = Decimal(f"{value:.15g}") if isinstance(value, float) else Decimal(value)
    if not number.is_finite():
        return str(value)
    if "%" in cell.number_format and "%" in _LITERAL_IN_FORMAT.sub("", cell.number_format):
        return f"{number.scaleb(2):f}%"
    text = NumericCell(f"{number:f}")
    text.currency = _currency_shown(cell.number_format)
    return text


@lru_cache(maxsize=256)
def _currency_shown(number_format: str) -> str:
    # [$€-407] is a sign and a language, and [$-407] a language alone.
    return currency_of(re.sub(r"\[\$([^\]-]*)[^\]]*\]", r" \1 ", number_format).replace("\\", ""))
