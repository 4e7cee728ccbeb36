"""Finding the tables on a sheet: below a title, between empty rows, one under another, or on their side."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from a2thos_gui.errors import InputError
from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.spreadsheets.cell_shapes import is_figure, is_name, is_tick
from a2thos_gui.formats.spreadsheets.headings import columns_of, kind_of
from a2thos_gui.formats.spreadsheets.prices import split_billing_frame
from a2thos_gui.formats.spreadsheets.roles import ColumnRole, TableKind
from a2thos_gui.formats.spreadsheets.sheet_table import SheetTable
from a2thos_gui.formats.spreadsheets.turning import Turn, find_turn, turned
from a2thos_gui.formats.table_io.columns import NO_HEADINGS, SKIP, TableName
from a2thos_gui.formats.table_io.rows import Looks, Row, Sheet, column_letters
from a2thos_gui.text.prices import without_currency, without_scale

MOST_COLUMNS = 256
_MOST_TITLE_ROWS = 50
_SPLIT_NUMBER = re.compile(r"(?:^|\0)\d+\0\d+ ?%?(?:\0|$)")
_UNITS_LABEL = re.compile(r"units?|einheit|eenheid|unité|unidad|[(\[][^\d()\[\]]*[)\]]", re.IGNORECASE)
_UNIT_WORDS = re.compile(
    r"(?:[%/ ]|\b(?:in|percent|min|minutes?|minuten|h|hrs|hours|std|stunden|net|netto|per (?:server|unit))\b\.?)*+",
    re.IGNORECASE,
)


def first_header(rows: list[Row]) -> int | None:
    """Where the first row of known headings is. A title can pass for one, so a row with more of them wins."""
    best, most = None, 0
    for index, row in enumerate(rows[:_MOST_TITLE_ROWS]):
        if kind_of(row.cells) is not None and (known := len(columns_of(row.cells))) > most:
            best, most = index, known
            if known > 1:
                break
    return best


def sections_of(sheet: Sheet, path: Path, draft: Draft) -> Iterator[SheetTable]:
    """The tables on a sheet. A further one starts with known headings after an empty row or a title."""
    if not sheet.rows:
        return
    place = draft.options.tables.headings_at(TableName(path.name, sheet.name))
    if place is None:
        levels = {level.name.casefold() for it in draft.base.catalogues.values() for level in it.levels}
        turn = find_turn(sheet.rows, levels)
    elif len(place) == 1 and place.isalpha():
        turn = Turn(next((at for at, row in enumerate(sheet.rows) if row.filled > 1), 0), ord(place) - ord("A"))
    else:
        turn = None
    if turn is not None:
        end = next((it for it in range(turn.top + 1, len(sheet.rows)) if _starts_next(sheet.rows, it)), None)
        yield _turned_table(sheet._replace(rows=sheet.rows[:end]), path, turn, draft)
        if end is not None:
            rest = _upright_tables(sheet._replace(rows=sheet.rows[end:]), path, None, draft)
            yield from (replace(table, number=table.number + 1) for table in rest)
    else:
        yield from _upright_tables(sheet, path, place, draft)


def _starts_next(rows: list[Row], index: int) -> bool:
    return rows[index].number > rows[index - 1].number + 1 and _starts_table(rows[index])


def _upright_tables(sheet: Sheet, path: Path, place: str | None, draft: Draft) -> Iterator[SheetTable]:
    rows = sheet.rows
    start = _start(rows, place)
    section = _section(sheet, rows[start] if start >= 0 else Row(0, []), path)
    section.titles = rows[: max(start, 0)]
    if place is None and len(above := [row for row in section.titles if row.filled > 1]) > 1:
        # What stands above known headings may be a table whose own are not known.
        yield _widened(replace(_section(sheet, above[0], path), rows=above[1:], headings_at=str(above[0].number)))
        section.number, section.titles = 2, [row for row in section.titles if row.filled <= 2]
    section.headings_at = SKIP if place == SKIP else str(section.header.number or NO_HEADINGS)
    is_known = section.kind is not TableKind.UNKNOWN and place != SKIP
    last_gap = -1
    for index in range(start + 1, len(rows)):
        draft.control.check()
        row = rows[index]
        if index and row.number > rows[index - 1].number + 1:
            last_gap = index
        if row.cells == section.header.cells:
            continue
        titled = bool(section.rows) and last_gap >= index - 1 and section.rows[-1].filled == 1
        if (
            (last_gap == index or titled)
            and place != SKIP
            and (_starts_table(row) or _starts_matrix(rows, index, section))
        ):
            titles = section.rows[-1:] if titled else []
            if titled and _is_title(section.rows[-1], last_gap == index):
                section.rows.pop()
            yield _widened(section)
            section = replace(_section(sheet, row, path), number=section.number + 1, titles=titles)
        else:
            if is_known and not sheet.name and row.width > section.header.width:
                _check_width(section, row)
            section.rows.append(row)
    yield _widened(section)


def _start(rows: list[Row], place: str | None) -> int:
    """The index of the row of headings; -1 for none."""
    if place == NO_HEADINGS:
        return -1
    if place is not None and place.isdecimal():
        return next((index for index, row in enumerate(rows) if row.number >= int(place)), len(rows) - 1)
    top = rows[:_MOST_TITLE_ROWS]
    widest = max(row.filled for row in top)
    likely = next(index for index, row in enumerate(top) if 2 * row.filled > widest)
    known = first_header(rows)
    if known is not None and not (known > likely and any(map(is_figure, rows[known].cells))):
        return known
    return likely - 1 if likely == 0 and any(map(is_figure, rows[0].cells)) else likely


def _section(sheet: Sheet, header: Row, path: Path) -> SheetTable:
    kind = kind_of(header.cells[:MOST_COLUMNS]) or TableKind.UNKNOWN
    if len(header.cells) > MOST_COLUMNS and kind is not TableKind.UNKNOWN:
        raise InputError(f"a table can have at most {MOST_COLUMNS} columns", f"row {header.number}")
    columns = columns_of(header.cells[:MOST_COLUMNS])
    return SheetTable(kind, path, sheet.name, header, columns, looks=sheet.looks or Looks())


def _widened(section: SheetTable) -> SheetTable:
    """With a heading, if only an empty one, over every column that holds anything."""
    width = max((len(row.cells) for row in section.rows), default=0)
    section.header = section.header._replace(cells=section.header.cells + [""] * (width - section.width))
    _take_units_row(section)
    return section


def _take_units_row(section: SheetTable) -> None:
    """A row of units under the headings becomes a part of them."""
    if not (section.rows and any(section.header.cells)) or section.width > MOST_COLUMNS:
        return
    headings = section.header.cells
    units = {column: text for column, text in enumerate(section.rows[0].cells) if text}
    named = section.all_of(ColumnRole.NAME, ColumnRole.LEVEL)
    first = named[0] if named else next(column for column, text in enumerate(headings) if text)
    if first in units and not _UNITS_LABEL.fullmatch(units.pop(first)):
        return
    units = {column: text.strip("()[] ") for column, text in units.items()}
    # A heading that spans several columns is divided by the row under it, which is no unit then.
    if units and all(_is_unit(it) and headings[at] and headings.count(headings[at]) == 1 for at, it in units.items()):
        cells = [f"{it} ({units[at]})" if at in units else it for at, it in enumerate(headings)]
        section.header = section.header._replace(cells=cells)
        section.kind, section.columns = kind_of(cells) or TableKind.UNKNOWN, columns_of(cells)
        del section.rows[0]


def _is_unit(text: str) -> bool:
    rest = split_billing_frame(without_currency(without_scale(text[:100])))[0]
    return len(text) < 100 and bool(_UNIT_WORDS.fullmatch(rest)) and text != "/"


def _turned_table(sheet: Sheet, path: Path, turn: Turn, draft: Draft) -> SheetTable:
    body = sheet.rows[turn.top :]
    rows = [row for row in body if len(row.cells) > turn.side + 1] or body
    if len(rows) > MOST_COLUMNS:
        raise InputError(f"a table with its headings down the side can have at most {MOST_COLUMNS} rows")
    header, *columns = turned(rows, turn.side)
    section = _section(sheet, header, path)
    hidden = set() if draft.options.read_hidden else section.looks.hidden_columns
    left_out = {
        it.number for it in columns if it.number - 1 in hidden or (turn.levels and it.number - 1 not in turn.levels)
    }
    for is_hidden in (False, True):
        names = [f"column {column_letters(it - 1)}" for it in sorted(left_out) if (it - 1 in hidden) == is_hidden]
        what = "hidden columns (--read-hidden)" if is_hidden else "columns that are no level, and may hold small print"
        draft.leave_out(path, what, names, quote=False, doubt=not is_hidden)
    section.rows = [it for it in columns if it.number not in left_out]
    section.titles = sheet.rows[: turn.top] + [row for row in body if len(row.cells) <= turn.side + 1]
    section.turned_from = [row.number for row in rows]
    position = {number: index for index, number in enumerate(section.turned_from)}
    comments = {(at + 1, position[row]): it for (row, at), it in section.looks.comments.items() if row in position}
    section.looks, section.headings_at = Looks(comments=comments), column_letters(turn.side)
    return section


def _starts_table(row: Row) -> bool:
    if any(text[:1].isdigit() for text in row.cells):
        return False
    return len(columns_of(row.cells)) > 1 and kind_of(row.cells) is not None


def _starts_matrix(rows: list[Row], index: int, before: SheetTable) -> bool:
    def has_ticks(some: list[Row]) -> bool:
        return any(is_tick(text) for row in some for text in row.cells)

    is_heading = rows[index].filled > 1 and all(is_name(it) for it in rows[index].cells if it)
    return is_heading and has_ticks(rows[index + 1 : index + 2]) and not has_ticks(before.rows[-_MOST_TITLE_ROWS:])


def _is_title(row: Row, stands_apart: bool) -> bool:
    # A lone name with an empty row after it may as well be the last part of the table before.
    titles = ("nodes", "dependencies", "catalogues", "prices", *(kind.value.casefold() for kind in TableKind))
    return not stands_apart or row.cells[-1].casefold() in titles


def _check_width(section: SheetTable, row: Row) -> None:
    """An unquoted separator inside a cell shifts every later cell into the wrong column."""
    if row.filled > 1 and (len(row.cells) > section.header.width or _SPLIT_NUMBER.search("\0".join(row.cells))):
        cause = f"it has {row.width} cells, but there are {section.header.width} headings"
        section.refuse(row, None, f'{cause}; put quotes round a cell that holds the separator, such as "99,9"')
