"""Which column of a node list holds the names, the figures and the gates."""

import re
from collections.abc import Sequence, Set
from contextlib import suppress

from a2thos_gui.errors import InputError
from a2thos_gui.formats.importing.fields import gate_fields
from a2thos_gui.formats.spreadsheets.cell_shapes import are_figures, is_figure, is_name, mostly
from a2thos_gui.formats.spreadsheets.headings import columns_of, is_measured, misspelt_role, words_of
from a2thos_gui.formats.spreadsheets.names import pieces_of
from a2thos_gui.formats.spreadsheets.roles import READ_BY, ColumnRole, TableKind
from a2thos_gui.formats.spreadsheets.sheet_table import SheetTable

NOT_READ = frozenset(ColumnRole) - READ_BY[TableKind.NODES]
_OTHER_SHARES = re.compile(
    r"cpu|mem|disk|load|util|usage|cover|complet|progress|score|satisf|share|vat|rate", re.IGNORECASE
)


def mentioned_names(tables: Sequence[SheetTable]) -> set[str]:
    """All that the columns of dependencies name, in lower case."""
    roles = ColumnRole.DEPENDS_ON, ColumnRole.USED_BY, ColumnRole.PARENT, ColumnRole.CHILD
    cells = {text for table in tables for column in table.all_of(*roles) for text in table.texts(column)}
    return {name for cell in cells for name in (cell.casefold(), *pieces_of(cell))}


def guess_names(table: SheetTable, mentioned: Set[str]) -> None:
    """Put the column of names first among those that might be, or find it by its cells."""
    if columns := table.columns.get(ColumnRole.NAME):
        if len(columns) > 1:
            # Of "id" and "name", say, the one that the dependencies refer to.
            hits = {it: len(mentioned & {text.casefold() for text in table.texts(it)}) for it in columns}
            marks = {it for it in columns if not mostly(table.sample(it), lambda text: is_name(text) or len(text) > 1)}
            columns.sort(key=lambda it: (-hits[it], it in marks, table.rows and not table.sample(it)))
    elif not table.has(ColumnRole.TIER):
        free = table.free_columns(*NOT_READ - {ColumnRole.PARENT}, ColumnRole.CATALOGUE)
        texts = [it for it in free if mostly(table.sample(it), is_name)]
        hits = {it: len(mentioned & {text.casefold() for text in table.texts(it)}) for it in texts}
        if texts:
            # Every row has a name, but few have dependencies.
            column = max(texts, key=lambda it: (hits[it], sum(1 for _ in table.texts(it))))
            table.assign(column, ColumnRole.NAME, "" if hits[column] else "read as the names")


def guess_the_rest(table: SheetTable) -> None:
    for column in table.all_of(ColumnRole.TYPE):
        # A column headed "type" or "redundancy" gives the gates if it holds nothing else.
        with suppress(InputError):
            if [gate_fields(text) for text in table.texts(column)] and not table.has(ColumnRole.GATE):
                table.assign(column, ColumnRole.GATE)
    if table.has(ColumnRole.AVAILABILITY, ColumnRole.CATALOGUE) and not _only_measured(table):
        return
    figures = [
        column
        for column in table.free_columns(*NOT_READ)
        if _holds_figures(table, column)
        and not (misspelt_role(heading := table.header.cell(column)) or _OTHER_SHARES.search(heading))
    ]
    figures = [it for it in figures if not is_measured(table.header.cell(it))] or figures * (not _only_measured(table))
    if not figures:
        return
    # Every part has a figure, and only a few services have a target. Of two full columns, the lower is safer.
    counts = {it: sum(1 for _ in table.texts(it)) for it in figures}
    figures.sort(key=lambda it: (-counts[it], sorted(text.replace(",", ".") for text in table.sample(it))))
    table.assign(figures[0], ColumnRole.AVAILABILITY, "read as the availability")
    if len(figures) == 2 and counts[figures[1]] < counts[figures[0]] and not table.has(ColumnRole.TARGET):
        table.assign(figures[1], ColumnRole.TARGET, "read as the target")


def _holds_figures(table: SheetTable, column: int) -> bool:
    """Whole numbers such as 99 are figures only if a word of their heading says so."""
    texts = table.sample(column)
    headed = ColumnRole.AVAILABILITY in columns_of(words_of(table.header.cell(column)))
    return are_figures(texts) or (headed and mostly(texts, is_figure))


def _only_measured(table: SheetTable) -> bool:
    columns = table.all_of(ColumnRole.AVAILABILITY)
    return bool(columns) and all(is_measured(table.header.cell(it)) for it in columns)
