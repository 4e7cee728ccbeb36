"""Gathering a workbook's cells into sheets, within the limits that hold for every format."""

import re
import zipfile
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Sequence

from a2thos_gui.errors import InputError
from a2thos_gui.formats.files import check_size
from a2thos_gui.formats.table_io.rows import Looks, Row, Sheet, trimmed_row
from a2thos_gui.runtime.control import Control

MOST_COLUMNS = 2**14
MOST_ROWS = 2**20
INDENT = 2
"""How many spaces one step of a cell's indent counts as."""
_MOST_CELLS = 20_000_000

CellRange = tuple[int, int, int, int]
"""Left, top, right and bottom, each from 1."""


def unpacked_size(archive: zipfile.ZipFile) -> int:
    """zipfile never unpacks more than a part declares."""
    return sum(part.file_size for part in archive.infolist())


class SheetBuilder:
    """Call `add_row` for each row of a sheet, fill in `looks`, and then call `end_sheet`."""

    def __init__(self, control: Control, warn: Callable[[str], None] | None) -> None:
        self.sheets: list[Sheet] = []
        self.looks = Looks()
        self.warn = warn or (lambda _text: None)
        self._control = control
        self._rows: list[Row] = []
        self._cells = self._characters = 0

    def skip_hidden_sheet(self, name: str) -> None:
        self.warn(f'skipped the hidden sheet "{name}"')

    def spend(self, cells: int, number: int = 0) -> None:
        """Count cells against the limit before they are made."""
        self._control.check()
        self._cells += cells
        if self._cells > _MOST_CELLS or number > MOST_ROWS:
            raise InputError(f"the workbook spans more than the limit of {_MOST_CELLS:,} cells")

    def add_row(self, number: int, texts: Sequence[str], indents: dict[int, int] | None = None) -> None:
        """`texts` may still have spaces round them; those in front add to the indent."""
        self.spend(len(texts) + 1, number)
        cells, indents = list(texts), dict(indents or {})
        for column, text in enumerate(texts):
            if text and (text[0].isspace() or text[-1].isspace()):
                cells[column] = text.strip()
                indents[column] = indents.get(column, 0) + len(text) - len(text.lstrip())
        if row := trimmed_row(number, cells):
            self._count_text(sum(map(len, row.cells)))
            self._rows.append(row._replace(indents=indents) if indents else row)

    def end_sheet(self, name: str, merged: Iterable[CellRange] = ()) -> None:
        self._fill_merged_cells(list(merged))
        self.sheets.append(Sheet(name, self._rows, self.looks))
        self._rows, self.looks = [], Looks()

    def _count_text(self, characters: int) -> None:
        # A workbook stores a text once, however many cells show it.
        self._characters += characters
        check_size(self._characters, "the text in the workbook")

    def _fill_merged_cells(self, ranges: list[CellRange]) -> None:
        """Copy each merged cell's value over its range."""
        if not ranges:
            return
        rows, struck = self._rows, self.looks.struck
        numbers = [row.number for row in rows]
        in_use = {column for row in rows for column, text in enumerate(row.cells) if text}
        for left, top, right, bottom in ranges:
            self._control.check()
            first = bisect_left(numbers, top)
            if numbers[first : first + 1] != [top] or not (text := rows[first].cell(left - 1)) or bottom < top:
                continue
            spanned = rows[first : bisect_right(numbers, bottom)]
            # Sideways, a figure or a price holds for each column; a title or a heading is only wide.
            amount = re.match(r"\W{0,2}\d", text) and any(spanned[0].cells[: left - 1] + spanned[0].cells[right:])
            columns = [it for it in range(left - 1, max(left, right) if amount else left) if it in in_use]
            self._count_text(len(spanned) * (len(spanned[0].cells) + right + len(columns) * len(text)))
            for row in spanned:
                row.cells.extend([""] * (columns[-1] + 1 - len(row.cells)))
                for column in columns:
                    row.cells[column] = text
                    if (top, left - 1) in struck:
                        struck[row.number, column] = struck[top, left - 1]
