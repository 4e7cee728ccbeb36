"""A sheet as its user sees it: without hidden rows, struck-through text, or the rules and fences of Markdown."""

import re
from itertools import pairwise
from typing import NamedTuple

from a2thos_gui.formats.table_io.rows import Looks, Row, Sheet, cell_name, trimmed_row

_FENCE = re.compile(r"(?:```|~~~)\w*")
_RULE = re.compile(r"(?::?-{2,}:?|:-:?|-:|)")


class Unseen(NamedTuple):
    """A row that is left out, or whose cell in `column` has lost struck-through text."""

    row: Row
    why: str
    column: int | None = None

    @property
    def words(self) -> str:
        if self.column is None:
            return f"row {self.row.number} ({next(filter(None, self.row.cells))[:60]})"
        return f"cell {cell_name(self.row.number, self.column)} ({self.row.cell(self.column)[:60]})"


def visible_rows(sheet: Sheet, *, read_hidden: bool) -> tuple[list[Row], list[Unseen]]:
    if sheet.looks is None:
        return _without_markdown(sheet.rows), []
    if read_hidden:
        return sheet.rows, []
    looks, rows, unseen = sheet.looks, [], []
    with_struck = {number for number, _ in looks.struck}
    for row in sheet.rows:
        # A group of rows that is folded away is still part of the table.
        if row.number in looks.hidden_rows and row.number not in looks.outline:
            unseen.append(Unseen(row, "hidden rows"))
        elif row.number not in with_struck:
            rows.append(row)
        elif _is_struck_out(row, looks):
            unseen.append(Unseen(row, "struck-through rows"))
        else:
            struck = [it for it in range(len(row.cells)) if (row.number, it) in looks.struck]
            unseen += [Unseen(row, "struck-through text", column) for column in struck]
            cells = [looks.struck.get((row.number, column), text) for column, text in enumerate(row.cells)]
            if rest := trimmed_row(row.number, cells):
                rows.append(rest._replace(indents=row.indents))
    return rows, unseen


def _is_struck_out(row: Row, looks: Looks) -> bool:
    """People strike out the whole row, or only its name. One struck figure or price is a correction."""
    filled = [column for column, text in enumerate(row.cells) if text]
    struck = [column for column in filled if looks.struck.get((row.number, column)) == ""]
    named = [column for column in filled if any(map(str.isalpha, row.cells[column]))]
    return 2 * len(struck) > len(filled) or any(column in struck for column in named[:1])


def _without_markdown(rows: list[Row]) -> list[Row]:
    def is_rule(row: Row) -> bool:
        return row.cells[-1][-1] in "-:" and len(row.cells) > 1 and all(map(_RULE.fullmatch, row.cells))

    headers = {above.number for above, row in pairwise(rows) if is_rule(row)}
    kept = [row for row in rows if not is_rule(row) and not (len(row.cells) == 1 and _FENCE.fullmatch(row.cells[0]))]
    if not headers:
        return kept
    # Its cells are padded to line up, and may be bold.
    return [Row(row.number, [re.sub(r"^(\*\*|`)(.+)\1$", r"\2", it) for it in row.cells], row.width) for row in kept]
