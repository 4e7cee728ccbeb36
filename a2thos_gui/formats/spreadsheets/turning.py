"""Tables whose headings run down the side, such as a price list with its levels across the top."""

from collections.abc import Collection
from typing import NamedTuple

from a2thos_gui.formats.importing.fields import is_blank
from a2thos_gui.formats.spreadsheets.cell_shapes import FIGURE_IN_NAME, are_figures, is_figure, mostly
from a2thos_gui.formats.spreadsheets.headings import columns_of, kind_of
from a2thos_gui.formats.spreadsheets.prices import reads_as_price
from a2thos_gui.formats.spreadsheets.roles import ColumnRole, TableKind
from a2thos_gui.formats.table_io.rows import Row, trimmed_row

_ROWS_SEARCHED = 60
_METALS = {"bronze", "silver", "gold", "platinum"}


class Turn(NamedTuple):
    top: int
    """The index of the table's first row."""
    side: int
    """The last column of headings."""
    levels: Collection[int] | None = None
    """The columns to keep; None for all."""


def find_turn(rows: list[Row], known_levels: Collection[str]) -> Turn | None:
    """Where levels stand across the top: their figures fill one row, and prices stand in the same columns."""
    rows = rows[:_ROWS_SEARCHED]
    top = next((index for index, row in enumerate(rows) if row.filled > 1), None)
    if top is None:
        return None
    for index, row in enumerate(rows[top:], start=top):
        roles = columns_of(row.cells)
        if len(roles) > 1 and roles.keys() & {ColumnRole.AVAILABILITY, ColumnRole.DEPENDS_ON, ColumnRole.LEVEL}:
            return None  # These are headings across the top.
        label = next(column for column, text in enumerate(row.cells) if text)
        labelled = label in roles.get(ColumnRole.AVAILABILITY, ())
        after = {column: text for column, text in enumerate(row.cells) if column and not is_blank(text)}
        # Under the levels' names, a figure may also be a downtime.
        loose = labelled and index > top and len(after) > 1 and all(map(rows[index - 1].cell, after))
        levels = [it for it, text in after.items() if is_figure(text) or (loose and text[0].isdigit())]
        if index == top and len(levels) < 2:
            names = {*known_levels, *_METALS}
            levels = [it for it, text in after.items() if _names_a_level(text, names)]
            if not are_figures([row.cells[it] for it in levels]) and _has_figure_row(rows[top + 1 :], levels):
                continue
        if len(levels) < 2:
            continue
        start = _top_of_block(rows, index, levels)
        if start < index and labelled:
            # Something with no figure yet is still one of them.
            named = [it for it, text in enumerate(rows[start].cells) if text and it > label and not row.cell(it)]
            levels = sorted(levels + named) if _lists_nodes(rows[start:], label) else levels
        others = [[it.cell(column) for column in levels] for it in rows[start:] if it is not row]
        priced = any(mostly(it, reads_as_price) and not are_figures(it) for it in others)
        headed = set().union(*columns_of(rows[start].cells).values()) if start < index else set()
        only_figures = sum(map(are_figures, others)) <= 1
        if headed.isdisjoint(levels) and (labelled or (priced and only_figures and _is_one_run(levels, rows[start:]))):
            return Turn(start, levels[0] - 1, levels)
        return None
    return None


def _lists_nodes(rows: list[Row], side: int) -> bool:
    return kind_of([row.cell(side) for row in rows]) is TableKind.NODES and not any(
        reads_as_price(row.cells[-1]) and not is_figure(row.cells[-1]) for row in rows
    )


def _names_a_level(text: str, names: Collection[str]) -> bool:
    inside = FIGURE_IN_NAME.search(text[:100])
    return text.casefold() in names or bool(inside and is_figure(inside[1]))


def _has_figure_row(rows: list[Row], columns: list[int]) -> bool:
    return any(are_figures([row.cell(it) for it in columns]) for row in rows)


def _top_of_block(rows: list[Row], index: int, levels: list[int]) -> int:
    """The highest row above `index` that has something over every level, with no title or gap between."""
    top = index
    while index and rows[index - 1].filled > 1 and rows[index - 1].number >= rows[index].number - 2:
        index -= 1
        if all(map(rows[index].cell, levels)):
            top = index
    return top


def _is_one_run(levels: list[int], rows: list[Row]) -> bool:
    """Levels stand side by side, and no column before them holds figures."""
    before = ([text for row in rows if (text := row.cell(it))] for it in range(levels[0]))
    return levels[-1] - levels[0] < 2 * len(levels) - 1 and not any(map(are_figures, before))


def turned(rows: list[Row], side: int) -> list[Row]:
    """The headings, and then a row for each further column. Several columns of headings are joined."""
    quantities = columns_of(rows[0].cells[: side + 1]).get(ColumnRole.QUANTITY, ())
    headings, first = [], ""
    for row in rows:
        parts = [
            f"from {text}" if it in quantities and text.isdecimal() else text
            for it, text in enumerate(row.cells[: side + 1])
        ]
        if parts and not parts[0] and any(parts) and row is not rows[0]:
            parts[0] = first
        first = parts[0] if parts and row is not rows[0] else ""
        headings.append(" ".join(filter(None, parts)))
    across = range(side + 1, max(len(row.cells) for row in rows))
    rest = (trimmed_row(column + 1, [row.cell(column) for row in rows]) for column in across)
    return [Row(side + 1, headings, len(headings)), *filter(None, rest)]
