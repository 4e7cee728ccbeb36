"""Dependencies that a table shows by its shape: indentation, outline numbers, a column for each tier, or marks."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from a2thos_gui.formats.importing.draft import MAX_DEPENDENCIES
from a2thos_gui.formats.importing.fields import is_blank
from a2thos_gui.formats.spreadsheets.cell_shapes import is_no
from a2thos_gui.formats.spreadsheets.names import LIST_SEPARATORS
from a2thos_gui.formats.spreadsheets.roles import COLUMN_NEEDS_ROW, INDENTED, ColumnRole
from a2thos_gui.formats.spreadsheets.sheet_table import SheetTable
from a2thos_gui.formats.table_io.rows import Row, trimmed_row
from a2thos_gui.text.spelling import tidy

_NUMBER = r"\d{1,4}(?:\.\d{1,4})*"
_BULLETS = re.compile(rf"(?:[│├└┗┣─━↳→•·▪]\s*|[-–>*+|\\.]+\s+|[-.>]{{2,}})+(?=\w)|(?P<number>{_NUMBER})\.?\s+(?=\w)")
_OF_THE_SERVICE = (ColumnRole.TARGET, ColumnRole.DOWNTIME_COST)

Link = tuple[str, str]
"""A node and one that it needs."""


class Unfolded(NamedTuple):
    lists: list[SheetTable]
    """Tables with a plain name in each row."""
    links: list[Link]


def unfold(table: SheetTable) -> Unfolded:
    if table.has(ColumnRole.TIER):
        return _unfold_tiers(table)
    name = table.columns[ColumnRole.NAME][0]
    links: list[Link] = []
    rows = _named_rows(table, name)
    if table.has(ColumnRole.KEY):
        _put_names_for_keys(table, name)
    if table.unit(name).measure == INDENTED:
        indented = _indented(table, rows, name)
        for row, (_, text) in zip(rows, indented, strict=True):
            row.cells[name] = text
        links += _nested((depth, table.name(row, name)) for row, (depth, _) in zip(rows, indented, strict=True))
    elif table.has(ColumnRole.OUTLINE):
        links += _nested(_outlined(table, rows))
    for column in table.all_of(ColumnRole.MARKS):
        if not (head := tidy(table.header.cell(column))):
            table.refuse(table.header, column, "a column of marks needs a node's name as its heading")
        marked = (table.name(row, name) for row in rows if not is_blank(mark := row.cell(column)) and not is_no(mark))
        reverse = table.unit(column).measure == COLUMN_NEEDS_ROW
        links += [(head, it) if reverse else (it, head) for it in marked if it.casefold() != head.casefold()]
    return Unfolded([table], links)


def is_indented(table: SheetTable, column: int) -> bool:
    """Whether the names form a tree. A stray space in front of a name makes none."""
    rows = _named_rows(table, column)
    depths = [depth for depth, _ in _indented(table, rows, column)]
    if not depths or depths[0] != min(depths):
        return False
    # One space is meant only if most rows have it, and in this column alone.
    deeper = [row for row, depth in zip(rows, depths, strict=True) if depth > depths[0]]
    usual = len(deeper) > 1 and 2 * len(deeper) >= len(rows) and all(len(row.indents) == 1 for row in deeper)
    return max(depths) > depths[0] + 1 or (usual and column == 0)


def is_outline(texts: Sequence[str]) -> bool:
    """Whether they are numbers such as 1, 1.1, 1.2, 2, each of which follows its parent."""
    seen: set[str] = set()
    for text in texts:
        number = text.rstrip(".")
        # A workbook keeps 1.10 as 1.1.
        again = number in seen and f"{number[:-1]}9" not in seen
        if again or not re.fullmatch(_NUMBER, number) or ("." in number and number.rpartition(".")[0] not in seen):
            return False
        seen.add(number)
    return any("." in it for it in seen)


def _named_rows(table: SheetTable, column: int) -> list[Row]:
    def is_footnote(row: Row) -> bool:
        return row.filled == 1 and (row.cells[-1].count(" ") > 4 or (table.width > 1 and row.cells[-1][0] == "*"))

    return [row for row in table.rows if row.cell(column) and not table.is_total(row) and not is_footnote(row)]


def _indented(table: SheetTable, rows: Sequence[Row], column: int) -> list[tuple[int, str]]:
    """Each row's depth, in spaces, and its name without the bullets or the outline number in front."""
    starts = [_BULLETS.match(row.cell(column)[:200]) for row in rows]
    numbered = is_outline([it["number"] for it in starts if it and it["number"]])
    entries = []
    for row, start in zip(rows, starts, strict=True):
        depth, name = row.indents.get(column, 0) + 2 * table.looks.outline.get(row.number, 0), row.cell(column)
        if start and (numbered or not start["number"]):
            depth += 2 * start["number"].count(".") if start["number"] else 1 + len(start[0])
            name = name[start.end() :]
        entries.append((depth, name))
    return entries


def _outlined(table: SheetTable, rows: list[Row]) -> Iterator[tuple[int, str]]:
    numbered = [(row, text.rstrip(".")) for row in rows if (text := table.text(row, ColumnRole.OUTLINE))]
    dotted = any("." in text for _, text in numbered)
    for row, text in numbered:
        if not re.fullmatch(_NUMBER, text):
            table.refuse(row, ColumnRole.OUTLINE, "this is neither a depth such as 2 nor a number such as 1.2")
        yield text.count(".") if dotted else int(text), table.name(row, ColumnRole.NAME)


def _nested(entries: Iterable[tuple[int, str]]) -> Iterator[Link]:
    """Each entry is needed by the nearest one above it that is less deep."""
    above: list[tuple[int, str]] = []
    for depth, name in entries:
        while above and above[-1][0] >= depth:
            above.pop()
        if above:
            yield above[-1][1], name
        above.append((depth, name))


def _put_names_for_keys(table: SheetTable, name: int) -> None:
    names: dict[str, str] = {}
    for row in table.rows:
        key = table.text(row, ColumnRole.KEY).casefold()
        if key and names.setdefault(key, row.cell(name)) != row.cell(name):
            table.refuse(row, ColumnRole.KEY, "another row has this key")
    for row in table.rows:
        for column in table.all_of(ColumnRole.DEPENDS_ON, ColumnRole.USED_BY):
            if text := row.cell(column):
                keys = [text] if text.casefold() in names else [it.strip() for it in LIST_SEPARATORS.split(text)]
                # The top of a tree often has the parent 0.
                row.cells[column] = "\n".join(names.get(it.casefold(), "" if it == "0" else it) for it in keys).strip()


def _unfold_tiers(table: SheetTable) -> Unfolded:
    """A list for each tier. A cell belongs to the nearest tier on its left, and a target to the row's first."""
    tiers = table.all_of(ColumnRole.TIER)
    others = {column: role for role, its in table.columns.items() for column in its if role is not ColumnRole.TIER}
    figures = table.all_of(ColumnRole.AVAILABILITY)
    lists: dict[tuple[int, int | None], SheetTable] = {}
    links: list[Link] = []
    path: dict[int, list[str]] = {}
    for row in table.rows:
        named = {it: _names_in(table, row, it) for it in tiers if not is_blank(row.cell(it))}
        if not named and table.gives(row, *others.values()):
            table.refuse(row, tiers[0], "the row has no name")
        if not named:
            continue
        first = min(named)
        # Empty cells before a row's first name mean "as above".
        path = {it: names for it, names in path.items() if it < first} | named
        links += [(a, b) for above, below in pairwise(path) if below >= first for a in path[above] for b in path[below]]
        if len(links) > MAX_DEPENDENCIES:
            table.refuse(row, None, f"the tiers expand to more dependencies than the limit of {MAX_DEPENDENCIES:,}")
        owners = {
            column: first if role in _OF_THE_SERVICE else max((it for it in named if it < column), default=first)
            for column, role in others.items()
        }
        for tier, names in named.items():
            figure = next((it for it in figures if owners[it] == tier and row.cell(it)), next(iter(figures), None))
            if (tier, figure) not in lists:
                columns = dict(table.columns)
                del columns[ColumnRole.TIER]
                columns |= {ColumnRole.NAME: [tier]} | ({} if figure is None else {ColumnRole.AVAILABILITY: [figure]})
                lists[tier, figure] = replace(table, columns=columns, rows=[])
            for name in names:
                cells = [
                    name if it == tier else text * (owners.get(it) == tier) and text
                    for it, text in enumerate(row.cells)
                ]
                lists[tier, figure].rows.append(trimmed_row(row.number, cells) or row)
    return Unfolded(list(lists.values()), list(dict.fromkeys(links)))


def _names_in(table: SheetTable, row: Row, column: int) -> list[str]:
    table.name(row, column)
    names = [name for it in LIST_SEPARATORS.split(row.cell(column)) if (name := tidy(it))]
    if len(names) > 100:
        table.refuse(row, column, "a tier's cell can hold at most 100 names")
    return names
