"""Settling what each table is and what each of its columns holds: the user's word first, then our guess."""

from collections.abc import Sequence

from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.spreadsheets.cell_shapes import are_figures, is_name, mostly
from a2thos_gui.formats.spreadsheets.guessing import node_columns, price_roles, structure
from a2thos_gui.formats.spreadsheets.guessing.plausible import drop_implausible_roles, guess_units, pick_promise
from a2thos_gui.formats.spreadsheets.headings import columns_of, is_measured, kind_with
from a2thos_gui.formats.spreadsheets.roles import (
    INDENTED,
    LINK_ROLES,
    READ_BY,
    REPEATABLE,
    ColumnRole,
    TableKind,
    unit_of,
)
from a2thos_gui.formats.spreadsheets.sections import MOST_COLUMNS
from a2thos_gui.formats.spreadsheets.sheet_table import CLIPBOARD, SheetTable
from a2thos_gui.formats.table_io.columns import ROWS_SHOWN, SKIP, ColumnMeaning, TableView
from a2thos_gui.text.prices import is_price

# A hidden column that can only lower a result is still read.
_READ_IF_HIDDEN = {*LINK_ROLES, *READ_BY[TableKind.CATALOGUE_TERMS], *READ_BY[TableKind.RELATIONS]}
_READ_IF_HIDDEN |= {ColumnRole.NAME, ColumnRole.PER, ColumnRole.BILLING, ColumnRole.QUANTITY, ColumnRole.SERVICE_HOURS}
_OFFERS = (TableKind.PRICES, TableKind.OPTIONS, TableKind.BUNDLES)


def settle(tables: Sequence[SheetTable], draft: Draft) -> None:
    """A table that nothing can be made of ends as `TableKind.UNKNOWN`."""
    by_headings = {table for table in tables if table.kind is not TableKind.UNKNOWN}
    for table in tables:
        draft.control.check()
        if table.headings_at == SKIP or table.width > MOST_COLUMNS:
            table.kind, table.columns = TableKind.UNKNOWN, {}
            continue
        if table.kind is TableKind.PRICES:
            _join_headings(table)
        _take_answers(table, draft)
        drop_implausible_roles(table)
        table.kind = _kind(table)
        if table.kind not in (TableKind.PRICES, kind_with(table.columns.keys())):
            by_headings.discard(table)

    lists = [table for table in tables if table.kind is TableKind.NODES]
    mentioned = node_columns.mentioned_names(tables)
    for table in lists:
        node_columns.guess_names(table, mentioned)
    bought = {it.casefold() for table in lists for at in table.all_of(ColumnRole.CATALOGUE) for it in table.texts(at)}
    bought.update(map(str.casefold, draft.base.catalogues))
    known = structure.known_nodes(tables, draft)
    for table in tables:
        draft.control.check()
        if table.kind is TableKind.NODES:
            structure.guess_structure(table, known)
            node_columns.guess_the_rest(table)
        elif table.kind is TableKind.RELATIONS:
            _find_relation_types(table)
        elif table.kind in _OFFERS:
            price_roles.guess_offer_roles(table, bought, draft)
        pick_promise(table)

    # Beside known tables, one that is only guessed is more often a list of contacts or changes than a model.
    files_with_known = {table.path for table in by_headings}
    for table in tables:
        stands_alone = table.path not in files_with_known
        if not (table in by_headings or table.chosen or _is_convincing(table, stands_alone)):
            table.kind, table.columns, table.guesses = TableKind.UNKNOWN, {}, {}
        _drop_unread(table)
        guess_units(table)


def view_of(table: SheetTable) -> TableView:
    width = min(table.width, MOST_COLUMNS)
    roles = [table.role_of(column) for column in range(width)]
    meanings = [ColumnMeaning(it.value, table.unit(at).key) if it else ColumnMeaning() for at, it in enumerate(roles)]
    rows = [row._replace(cells=row.cells[:width]) for row in table.rows[:ROWS_SHOWN]]
    labels = [str(number) for number in table.turned_from]
    return TableView(
        table.title, table.header.cells[:width], rows, len(table.rows), meanings, table.headings_at, labels
    )


def _take_answers(table: SheetTable, draft: Draft) -> None:
    if draft.options.read_hidden:
        table.looks.hidden_columns.clear()
    for column in table.looks.hidden_columns & set(range(table.width)):
        if table.role_of(column) not in _READ_IF_HIDDEN:
            table.assign(column, None)
    answers = draft.options.tables.meanings(table.title, table.header.cells, list(map(str, table.turned_from)))
    for column in answers:
        table.assign(column, None)
    table.chosen = set(answers)
    for column, (key, unit) in answers.items():
        if key != SKIP:
            role = ColumnRole(key)
            others = [it for it in table.columns.get(role, ()) if it in answers or role in REPEATABLE]
            table.columns[role] = [*others, column]
            if unit:
                table.units[column] = unit_of(unit)


def _kind(table: SheetTable) -> TableKind:
    if table.path is CLIPBOARD and table.has(ColumnRole.AVAILABILITY, ColumnRole.LEVEL):
        return TableKind.PRICES  # In a file, "Name, Availability, Price" would list nodes.
    kind = kind_with(table.columns.keys())
    picked = {table.role_of(column) for column in table.chosen}
    if kind not in (None, TableKind.PRICES, TableKind.NODES):
        return kind or TableKind.UNKNOWN
    about_nodes = table.has(*LINK_ROLES, ColumnRole.TARGET, ColumnRole.GATE) or ColumnRole.NAME in picked
    if picked & {ColumnRole.PRICE, ColumnRole.LEVEL, ColumnRole.QUANTITY} and not about_nodes:
        return TableKind.PRICES
    if about_nodes or (kind is TableKind.NODES and not table.turned_from):
        return TableKind.NODES
    others = [
        it for it in range(table.width) if table.role_of(it) not in (ColumnRole.AVAILABILITY, ColumnRole.QUANTITY)
    ]
    figures = [it for it in others if are_figures(table.sample(it))]
    priced = table.has(ColumnRole.PRICE) or any(
        price_roles.holds_prices(table, it) for it in others if it not in figures
    )
    if kind is TableKind.PRICES and table.has(ColumnRole.LEVEL, ColumnRole.QUANTITY) and (priced or not table.rows):
        return kind
    offers = table.has(ColumnRole.AVAILABILITY) or bool(figures) or bool(table.turned_from)
    if priced and offers and not structure.has_references(table):
        return TableKind.PRICES
    has_names = any(mostly(table.sample(it), is_name) for it in others if table.role_of(it) is not ColumnRole.LEVEL)
    return TableKind.PRICES if kind is TableKind.PRICES and not has_names else TableKind.NODES


def _is_convincing(table: SheetTable, stands_alone: bool) -> bool:
    if table.kind is TableKind.PRICES:
        return stands_alone or (bool(table.turned_from) and table.has(ColumnRole.AVAILABILITY))
    if table.kind is not TableKind.NODES or not table.has(ColumnRole.NAME, ColumnRole.TIER):
        return False
    if table.has(ColumnRole.DEPENDS_ON, ColumnRole.USED_BY, ColumnRole.MARKS):
        return True
    says_more = table.has(*LINK_ROLES, ColumnRole.AVAILABILITY, ColumnRole.TARGET)
    headed = ColumnRole.NAME in columns_of(table.header.cells)
    return stands_alone and (says_more or headed or table.unit(ColumnRole.NAME).measure == INDENTED)


def _drop_unread(table: SheetTable) -> None:
    """Leave in `columns` just those that are read. What the user chose stays, to be refused if it is of no use."""
    several = set(REPEATABLE)
    if table.has(ColumnRole.TIER) or price_roles.has_figure_for_each_price(table):
        several.add(ColumnRole.AVAILABILITY)
    for role, columns in list(table.columns.items()):
        read = [it for it in columns if role is not ColumnRole.AVAILABILITY or not is_measured(table.header.cell(it))]
        read = [] if role not in READ_BY[table.kind] else (read or columns) if role in several else columns[:1]
        for column in set(columns).difference(read):
            table.assign(column, None)


def _join_headings(table: SheetTable) -> None:
    """A heading such as "Price" may span a second row that names each product or quantity."""
    if not table.rows or table.turned_from:
        return
    upper, lower = table.header, table.rows[0]
    own = {column: text for column, text in enumerate(lower.cells) if text not in ("", upper.cell(column))}
    levels = table.all_of(ColumnRole.LEVEL, ColumnRole.AVAILABILITY)
    if len(own) < 2 or any(map(is_price, own.values())) or not own.keys().isdisjoint(levels) or not levels:
        return
    if not any(price_roles.holds_prices(table, column) for column in own):
        return
    headings, above = [], ""
    for column in range(table.width):
        above = upper.cell(column) or above
        headings.append(f"{above} {own[column]}".strip() if column in own else upper.cell(column))
    table.header = upper._replace(cells=headings)
    table.columns = columns_of(headings)
    del table.rows[0]


def _find_relation_types(table: SheetTable) -> None:
    """Without their types, all relations would be read as dependencies, and in one direction."""
    if not table.has(ColumnRole.TYPE):
        for column in table.free_columns(*set(ColumnRole) - READ_BY[TableKind.RELATIONS]):
            if table.rows and all("::" in row.cell(column) for row in table.rows[:20]):
                table.assign(column, ColumnRole.TYPE)
                return
