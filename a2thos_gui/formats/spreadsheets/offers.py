"""Tables of nodes' own options, and of bundles: a row for each node and offer.

Each is brought into the columns of the window's own tables, and read as those are.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from a2thos_gui.errors import InputError
from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.importing.fields import is_blank, parse_frame
from a2thos_gui.formats.spreadsheets.leftovers import skip_rows
from a2thos_gui.formats.spreadsheets.names import Names
from a2thos_gui.formats.spreadsheets.prices import NOT_PRICED, Prices
from a2thos_gui.formats.spreadsheets.roles import ColumnRole
from a2thos_gui.formats.spreadsheets.sheet_table import SheetTable
from a2thos_gui.formats.spreadsheets.suppliers import supplier_prefixes
from a2thos_gui.formats.spreadsheets.term_cells import read_terms
from a2thos_gui.formats.spreadsheets.typed_offers import CellError, read_bundles, read_options
from a2thos_gui.formats.table_io.rows import Row
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.figures import counts_in_percent
from a2thos_gui.text.lists import counted, quoted
from a2thos_gui.text.numbers import format_number

_OPTION_ROLES = (ColumnRole.LEVEL, ColumnRole.AVAILABILITY, ColumnRole.PRICE)
_BUNDLE_ROLES = (ColumnRole.BUNDLE, ColumnRole.PRICE, ColumnRole.NAME, ColumnRole.AVAILABILITY)


def import_options(section: SheetTable, names: Names, draft: Draft) -> None:
    """Give each node that the table names its own options."""
    by_node: dict[str, dict[tuple[str, ...], Row]] = defaultdict(dict)
    suppliers = supplier_prefixes(section, ColumnRole.NAME)
    for row, texts in _plain_rows(section, ColumnRole.LEVEL, names, draft):
        texts[ColumnRole.LEVEL] = suppliers.get(row.number, "") + texts[ColumnRole.LEVEL]
        by_node[texts[ColumnRole.NAME]].setdefault(tuple(texts[role] for role in _OPTION_ROLES), row)
        _take_frame(section, row, texts[ColumnRole.NAME], draft)
    in_percent = counts_in_percent(section.text(row, ColumnRole.AVAILABILITY) for row in section.rows)
    for node_id, rows in by_node.items():
        frame = _frame_of(node_id, draft)
        with _naming_cell(section, list(rows.values()), _OPTION_ROLES):
            options = read_options(list(rows), frame, in_percent=in_percent)
        with_terms = []
        for option, row in zip(options, rows.values(), strict=True):
            terms, doubts = read_terms(section, row, frame)
            with_terms.append(option.replace(terms=terms))
            for doubt in doubts:
                draft.doubt(section.path, f"the level {quoted(option.name)}: {doubt}", node_id)
        draft.add(node_id, options=tuple(with_terms))
    count = sum(map(len, by_node.values()))
    section.report(draft, f"{counted(count, 'option')} for {counted(len(by_node), 'node')}")


def import_bundles(section: SheetTable, names: Names, draft: Draft) -> None:
    """Add the table's bundles to the draft."""
    plain = _plain_rows(section, ColumnRole.BUNDLE, names, draft)
    rows = {tuple(texts[role] for role in _BUNDLE_ROLES): row for row, texts in plain}
    with _naming_cell(section, list(rows.values()), _BUNDLE_ROLES):
        bundles = read_bundles(list(rows), draft.base, lambda node_id: (node_id, _frame_of(node_id, draft)))
    for row in rows.values():
        for doubt in read_terms(section, row, draft.period).doubts:
            draft.doubt(section.path, f"the bundle in {section.place(row)}: {doubt}")
    draft.bundles |= {bundle.name: bundle for bundle in bundles}
    section.report(draft, counted(len(bundles), "bundle"))


def _plain_rows(
    section: SheetTable, offer: ColumnRole, names: Names, draft: Draft
) -> Iterator[tuple[Row, dict[ColumnRole, str]]]:
    """Each row with its node's id, its offer's name, its figure and its plain price.

    What the rows of one node, or of one bundle, have in common may be written in the first of them only.
    """
    price_column = section.columns[ColumnRole.PRICE][0]
    for column in section.columns[ColumnRole.PRICE][1:]:
        section.refuse(section.header, column, "another column holds these prices; leave one out (--column)")
    prices = Prices(section, [price_column], draft)
    group = ColumnRole.BUNDLE if offer is ColumnRole.BUNDLE else ColumnRole.NAME
    texts: dict[ColumnRole, str] = {}
    remarks, unpriced = [], []
    for row in section.rows:
        draft.control.check()
        lone = row.filled == 1 and not names.find(section.cell(row, ColumnRole.NAME))
        if lone or (section.is_total(row) and not (section.cell(row, offer) and section.cell(row, ColumnRole.NAME))):
            remarks.append(row)
            continue
        named = {role: section.name(row, role) for role in (ColumnRole.NAME, offer)}
        named[group] = named[group] or texts.get(group, "")
        for role in (role for role, name in named.items() if not name):
            section.refuse(row, role, "the cell is empty")
        if offer is not group and (is_blank(row.cell(price_column)) or NOT_PRICED.fullmatch(row.cell(price_column))):
            texts |= named
            unpriced.append(section.place(row, price_column))
            continue
        if offer is not group or named[group] != texts.get(group) or row.cell(price_column):
            texts[ColumnRole.PRICE] = format_number(prices.at(row, price_column))
        texts |= named | {ColumnRole.AVAILABILITY: section.cell(row, ColumnRole.AVAILABILITY)}
        yield row, texts | {ColumnRole.NAME: names.resolve(named[ColumnRole.NAME])}
    prices.finish()
    skip_rows(section, "skipped what looks like a remark or a total", remarks, draft)
    draft.warn_of(section.path, "these name no price, so they are not on offer", unpriced, quote=False)


@contextmanager
def _naming_cell(section: SheetTable, rows: Sequence[Row], roles: Sequence[ColumnRole]) -> Iterator[None]:
    """Give an error in the plain rows the place that its cell has in the file."""
    try:
        yield
    except CellError as error:
        section.refuse(rows[error.cell[0]], roles[error.cell[1]], error.cause)


def _take_frame(section: SheetTable, row: Row, node_id: str, draft: Draft) -> None:
    """A node's options share its time frame, so one that the table names becomes the node's."""
    if per := section.text(row, ColumnRole.PER) or section.unit(ColumnRole.AVAILABILITY).per:
        try:
            if (frame := parse_frame(per)) is not _frame_of(node_id, draft):
                draft.add(node_id, per=frame)
        except InputError as error:
            section.refuse(row, ColumnRole.PER, error.cause)


def _frame_of(node_id: str, draft: Draft) -> Frame:
    stated, old = draft.stated.get(node_id, {}), draft.base.nodes.get(node_id)
    catalogue = draft.catalogues.get(stated.get("catalogue", ""))
    return Frame((catalogue and catalogue.per) or stated.get("per") or (old and old.per) or draft.period)
