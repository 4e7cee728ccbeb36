"""Reading spreadsheets. All their tables are read together, since one may refer to another's nodes.

Tables are found (`sections`), their columns are given roles (`guessing`), their cells are made plain (`tidying`), they
are read by their kind, and what was not read is accounted for (`leftovers`).
"""

from collections.abc import Sequence
from itertools import islice

from a2thos_gui.errors import InputError
from a2thos_gui.formats.files import naming_file
from a2thos_gui.formats.importing.draft import Draft, Source
from a2thos_gui.formats.spreadsheets import contracts, offers, price_list, relations
from a2thos_gui.formats.spreadsheets.guessing.settling import settle, view_of
from a2thos_gui.formats.spreadsheets.headings import columns_of, kind_of, misspelt_role
from a2thos_gui.formats.spreadsheets.leftovers import account_for, report_unseen
from a2thos_gui.formats.spreadsheets.names import Names, check_name_count
from a2thos_gui.formats.spreadsheets.node_list import NodeLists
from a2thos_gui.formats.spreadsheets.prices import each
from a2thos_gui.formats.spreadsheets.roles import ColumnRole, TableKind
from a2thos_gui.formats.spreadsheets.sections import MOST_COLUMNS, first_header, sections_of
from a2thos_gui.formats.spreadsheets.sheet_table import SheetTable
from a2thos_gui.formats.spreadsheets.tidying import tidy_table
from a2thos_gui.formats.spreadsheets.visible import Unseen, visible_rows
from a2thos_gui.formats.table_io.columns import SKIP
from a2thos_gui.formats.table_io.rows import Sheet, each_row, likely_separators, rows_of_text
from a2thos_gui.formats.table_io.workbook import is_workbook, read_workbook
from a2thos_gui.model.rules import MAX_NODES
from a2thos_gui.periods.frames import Frame

_EXPECTED = (
    'no row of known headings was found: a node list has the headings "name" and "depends on" or "availability"; a '
    'price list "availability" and a column of prices for each product; a CMDB export "parent", "child" and "type". '
    "For any other table, say what its columns hold (--column)"
)


def read(sources: Sequence[Source], draft: Draft) -> None:
    """Add the files' tables to the draft."""
    sheets: list[tuple[list[SheetTable], list[Unseen]]] = []
    for source in sources:
        with naming_file(source.path):
            before = len(sheets)
            for sheet in _sheets(source, draft):
                rows, unseen = visible_rows(sheet, read_hidden=draft.options.read_hidden)
                if found := list(sections_of(sheet._replace(rows=rows), source.path, draft)):
                    sheets.append((found, unseen))
            if len(sheets) == before:
                raise InputError("it shows no cell with anything in it")
    tables = [table for found, _ in sheets for table in found]
    settle(tables, draft)
    draft.tables += map(view_of, tables)
    draft.options.tables.check_used(draft.tables)
    for source in sources:
        _check_readable([table for table in tables if table.path == source.path])
    for table in tables:
        if table.kind is not TableKind.UNKNOWN:
            tidy_table(table, draft)
    for found, unseen in sheets:
        report_unseen(found, unseen, draft)
    _read_by_kind(tables, draft)
    names = {name.casefold() for name in (*draft.base.nodes, *draft.stated)}
    for table in tables:
        account_for(table, names, draft)
    if draft.billing_frame not in (None, draft.period):
        cause = f"the prices are for {each(draft.billing_frame or '')}, but the model's period is a {draft.period}"
        draft.doubt(None, f"{cause}; convert them (--prices-per) before you add other prices or a cost of downtime")


def _read_by_kind(tables: Sequence[SheetTable], draft: Draft) -> None:
    """In this order, so that the order of the files and sheets does not matter."""
    found = {kind: [table for table in tables if table.kind is kind] for kind in TableKind}
    for table in found[TableKind.SETTINGS]:
        contracts.read_settings(table, draft)
    for table in found[TableKind.NODES]:
        # Targets are for the model's period, so a heading such as "target per year" sets it.
        if period := table.unit(ColumnRole.TARGET).per:
            with naming_file(table.path):
                draft.set_period(Frame(period))
    names = Names(draft)
    naming = (TableKind.OPTIONS, TableKind.BUNDLES, TableKind.JOINT_SLAS, TableKind.GROUPS)
    lists = NodeLists(found[TableKind.NODES], [table for kind in naming for table in found[kind]], names, draft)
    lists.read()
    draft.begin_account()
    items = relations.read(found[TableKind.RELATIONS], names, draft)
    for table in found[TableKind.PRICES]:
        price_list.read(table, draft)
    for table in found[TableKind.CATALOGUE_TERMS]:
        contracts.read_catalogue_terms(table, draft)
    for table in found[TableKind.OPTIONS]:
        offers.import_options(table, names, draft)
    for table in found[TableKind.BUNDLES]:
        offers.import_bundles(table, names, draft)
    for table in found[TableKind.JOINT_SLAS]:
        contracts.read_joint_slas(table, names, draft)
    for table in found[TableKind.GROUPS]:
        contracts.read_groups(table, names, draft)
    lists.settle_blank_figures(items)
    lists.settle_hours()
    draft.warn_of(None, "names that differ only in letter case are read as one", names.respelt, quote=False)


def _sheets(source: Source, draft: Draft) -> list[Sheet]:
    if is_workbook(source.data):
        return read_workbook(source.data, draft.control, lambda text: draft.warn(source.path, text))
    return [_text_sheet(draft.text_of(source), draft)]


def _check_readable(tables: Sequence[SheetTable]) -> None:
    """Refuse a file of which nothing can be made."""
    if all(table.kind is TableKind.UNKNOWN for table in tables):
        for table in (it for it in tables if it.headings_at != SKIP):
            if table.width > MOST_COLUMNS:
                table.refuse(table.header, None, f"a table can have at most {MOST_COLUMNS} columns")
            for column, heading in enumerate(table.header.cells):
                if (role := misspelt_role(heading)) is not None:
                    table.refuse(table.header, column, f'unknown heading "{heading}"; did you mean "{role}"?')
            raise InputError(_EXPECTED, file=str(table.path))


def _text_sheet(text: str, draft: Draft) -> Sheet:
    """The separator is the one under which the headings make sense, whatever the cells hold."""
    best: str | None = None
    headings: list[str] = []
    sample = text[: 1 << 14]
    for separator in likely_separators(text):
        try:
            # The extra quotation mark closes a cell that the sample may have cut.
            rows = rows_of_text(sample + '\n"' * (sample.count('"') % 2), separator)
        except InputError:
            continue
        if (index := first_header(rows)) is not None and len(rows[index].cells) > len(headings):
            best, headings = separator, rows[index].cells
    stream = each_row(text, best, draft.control)
    rows = list(islice(stream, 2 * MAX_NODES))
    # A node list that is far too long is refused before the rest of it is read.
    if kind_of(headings) is TableKind.NODES and len(columns := columns_of(headings)[ColumnRole.NAME]) == 1:
        check_name_count(rows, columns[0])
    return Sheet("", [*rows, *stream])
