"""Tables of nodes' own options, and of bundles: a row for each node and offer.

Each is brought into the columns of the window's own tables, and read as those are.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.spreadsheets.headings import ColumnRole
from a2thos_gui.formats.spreadsheets.names import Names
from a2thos_gui.formats.spreadsheets.prices import Prices
from a2thos_gui.formats.spreadsheets.sections import SheetTable
from a2thos_gui.formats.spreadsheets.typed_offers import CellError, read_bundles, read_options
from a2thos_gui.formats.table_io.rows import Row
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.figures import counts_in_percent
from a2thos_gui.text.lists import counted
from a2thos_gui.text.numbers import format_number

_OPTION_ROLES = (ColumnRole.LEVEL, ColumnRole.AVAILABILITY, ColumnRole.PRICE)
_BUNDLE_ROLES = (ColumnRole.BUNDLE, ColumnRole.PRICE, ColumnRole.NAME, ColumnRole.AVAILABILITY)


def import_options(section: SheetTable, names: Names, draft: Draft) -> None:
    """Give each node that the table names its own options."""
    by_node: dict[str, dict[tuple[str, ...], Row]] = defaultdict(dict)
    for row, texts in _plain_rows(section, ColumnRole.LEVEL, names, draft):
        by_node[texts[ColumnRole.NAME]].setdefault(tuple(texts[role] for role in _OPTION_ROLES), row)
    in_percent = counts_in_percent(section.text(row, ColumnRole.AVAILABILITY) for row in section.rows)
    for node_id, rows in by_node.items():
        with _naming_cell(section, list(rows.values()), _OPTION_ROLES):
            draft.add(node_id, options=read_options(list(rows), _frame_of(node_id, draft), in_percent=in_percent))
    section.report(draft, f"{counted(len(section.rows), 'option')} for {counted(len(by_node), 'node')}")


def import_bundles(section: SheetTable, names: Names, draft: Draft) -> None:
    """Add the table's bundles to the draft."""
    plain = _plain_rows(section, ColumnRole.BUNDLE, names, draft)
    rows = {tuple(texts[role] for role in _BUNDLE_ROLES): row for row, texts in plain}
    with _naming_cell(section, list(rows.values()), _BUNDLE_ROLES):
        bundles = read_bundles(list(rows), draft.base, lambda node_id: (node_id, _frame_of(node_id, draft)))
    draft.bundles |= {bundle.name: bundle for bundle in bundles}
    section.report(draft, counted(len(bundles), "bundle"))


def _plain_rows(
    section: SheetTable, offer: ColumnRole, names: Names, draft: Draft
) -> Iterator[tuple[Row, dict[ColumnRole, str]]]:
    """Each row with its node's id, its offer's name, its figure and its plain price.

    What the rows of one node, or of one bundle, have in common may be written in the first of them only.
    """
    price_column = section.columns[ColumnRole.PRICE][0]
    prices = Prices(section, [price_column], draft)
    group = ColumnRole.BUNDLE if offer is ColumnRole.BUNDLE else ColumnRole.NAME
    texts: dict[ColumnRole, str] = {}
    for row in section.rows:
        draft.control.check()
        named = {role: section.name(row, role) for role in (ColumnRole.NAME, offer)}
        named[group] = named[group] or texts.get(group, "")
        for role in (role for role, name in named.items() if not name):
            section.refuse(row, role, "the cell is empty")
        if offer is not group or named[group] != texts.get(group) or row.cell(price_column):
            texts[ColumnRole.PRICE] = format_number(prices.at(row, price_column))
        texts |= named | {ColumnRole.AVAILABILITY: section.cell(row, ColumnRole.AVAILABILITY)}
        yield row, texts | {ColumnRole.NAME: names.resolve(named[ColumnRole.NAME])}
    section.skip_other_columns(draft, [*texts, ColumnRole.CURRENCY, ColumnRole.BILLING])


@contextmanager
def _naming_cell(section: SheetTable, rows: Sequence[Row], roles: Sequence[ColumnRole]) -> Iterator[None]:
    """Give an error in the plain rows the place that its cell has in the file."""
    try:
        yield
    except CellError as error:
        section.refuse(rows[error.cell[0]], roles[error.cell[1]], error.cause)


def _frame_of(node_id: str, draft: Draft) -> Frame:
    stated, old = draft.stated.get(node_id, {}), draft.base.nodes.get(node_id)
    catalogue = draft.catalogues.get(stated.get("catalogue", ""))
    return Frame((catalogue and catalogue.per) or stated.get("per") or (old and old.per) or draft.period)
